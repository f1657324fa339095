//! A problem: equations, a box, and side conditions.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::arith::{Ball, Enclosure, Hazards, Iv, Number};
use crate::expr::Kind;
use crate::mode::{self, Site};
use crate::tape::{Condition, Graph, Lowering, NodeId, System};
use crate::watch::{Pacer, Watch};
use crate::{Error, Expr, Place, Result, Stop, limits};

/// n equations in n unknowns on a closed box. Cloning is cheap.
///
/// ```
/// use vroots::{Expr, Problem};
///
/// let x = Expr::var("x");
/// let problem = Problem::builder().variable("x", 0, Expr::pi()).equation(x.cos() - &x).build()?;
/// assert_eq!(problem.variables(), ["x"]);
/// # Ok::<(), vroots::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    names: Vec<String>,
    sides: Vec<[Bound; 2]>,
    graph: Graph,
    equations: Vec<NodeId>,
    conditions: Vec<Condition>,
    system: OnceLock<System>,
}

/// One end of a variable's interval.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bound {
    Infinite,
    /// A constant node, with an enclosure of its value.
    Finite(NodeId, Ball),
}

/// Collects the parts of a [`Problem`]. Faults are reported by [`Self::build`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder {
    names: Vec<String>,
    sides: Vec<[Expr; 2]>,
    equations: Vec<Expr>,
    inequalities: Vec<(Expr, bool)>,
}

impl Problem {
    /// Starts an empty problem.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    /// The unknowns' names, in order.
    pub fn variables(&self) -> &[String] {
        &self.0.names
    }

    /// The search box, rounded outward.
    pub fn domain(&self) -> Vec<inari::Interval> {
        self.outer_box().into_iter().map(Into::into).collect()
    }

    /// Each equation's value at `point`, to about double precision, with no proof.
    /// It is NaN where the equation is undefined.
    pub fn residuals(&self, point: &[f64]) -> Result<Vec<f64>> {
        mode::check()?;
        self.check_point(point)?;
        let system = self.system();
        let (mut floats, mut balls) = (system.float_slots(), system.ball_slots());
        system.run_values(&mut floats, point.iter().copied());
        system.run_values(&mut balls, point.iter().map(|&x| Ball::exact(x)));
        let best = |node: NodeId| {
            let float = floats[node];
            if balls[node].is_known() && !float.is_nan() { balls[node].head } else { float }
        };
        Ok(system.equations.iter().map(|row| best(row.root)).collect())
    }

    pub(crate) fn check_point(&self, point: &[f64]) -> Result<()> {
        let (given, needed) = (point.len(), self.0.names.len());
        if given == needed {
            Ok(())
        } else {
            Err(Error::invalid(format!(
                "the point has {given} coordinates, but the problem has {needed} variables"
            )))
        }
    }

    /// Derivatives are added on first use, so their cost counts as solving.
    pub(crate) fn system(&self) -> &System {
        self.0.system.get_or_init(|| System::new(self.0.graph.clone(), &self.0.equations, &self.0.conditions))
    }

    /// Like [`Self::system`], unless the run is stopped while the derivatives are added.
    pub(crate) fn try_system(&self, watch: &Watch) -> Result<&System, Stop> {
        let Parts { system, graph, equations, conditions, .. } = &*self.0;
        if let Some(system) = system.get() {
            return Ok(system);
        }
        let built = System::try_new(graph.clone(), equations, conditions, &Pacer::new(watch));
        built.map(|built| system.get_or_init(|| built)).ok_or(watch.cut_short().unwrap_or(Stop::Cancelled))
    }

    /// The lower and upper bound of each variable.
    pub(crate) fn sides(&self) -> &[[Bound; 2]] {
        &self.0.sides
    }

    pub(crate) fn outer_box(&self) -> Vec<Iv> {
        let enclosure = |bound: Bound| match bound {
            Bound::Infinite => Iv::ENTIRE,
            Bound::Finite(_, value) => value.to_iv(),
        };
        self.sides().iter().map(|&[lo, hi]| Iv::new(enclosure(lo).lo(), enclosure(hi).hi())).collect()
    }
}

impl ProblemBuilder {
    /// Declares the next unknown and its closed interval. The bounds are constant expressions,
    /// or infinite doubles.
    pub fn variable(mut self, name: &str, lower: impl Into<Expr>, upper: impl Into<Expr>) -> Self {
        self.names.push(name.to_owned());
        self.sides.push([lower.into(), upper.into()]);
        self
    }

    /// Adds the equation `expr = 0`.
    pub fn equation(mut self, expr: impl Into<Expr>) -> Self {
        self.equations.push(expr.into());
        self
    }

    /// Adds the side condition `left <= right`. A root that certainly breaks it, or at which it
    /// is undefined, is dropped; one too close to tell has the status `boundary`.
    pub fn less_or_equal(mut self, left: impl Into<Expr>, right: impl Into<Expr>) -> Self {
        self.inequalities.push((left.into() - right, false));
        self
    }

    /// Adds the side condition `left < right`, like [`Self::less_or_equal`].
    pub fn less(mut self, left: impl Into<Expr>, right: impl Into<Expr>) -> Self {
        self.inequalities.push((left.into() - right, true));
        self
    }

    /// Checks the parts and makes the problem.
    pub fn build(self) -> Result<Problem> {
        self.check_mode()?;
        self.check_names()?;
        let mut lowering = Lowering::new(&self.names);
        let mut sides = Vec::new();
        for (i, (name, side)) in self.names.iter().zip(&self.sides).enumerate() {
            sides.push(
                lower_side(&mut lowering, name, side)
                    .map_err(|cause| Error::at(Place::Variable(i), cause))?,
            );
        }
        let mut equations = Vec::new();
        for (i, expr) in self.equations.iter().enumerate() {
            equations.push(lowering.add(expr).map_err(|cause| Error::at(Place::Equation(i), cause))?);
        }
        let mut conditions = Vec::new();
        for (i, &(ref expr, strict)) in self.inequalities.iter().enumerate() {
            let root = lowering.add(expr).map_err(|cause| Error::at(Place::Inequality(i), cause))?;
            conditions.push(Condition { root, strict });
        }
        self.check_square()?;
        let graph = lowering.graph;
        Ok(Problem(Arc::new(Parts {
            names: self.names,
            sides,
            graph,
            equations,
            conditions,
            system: OnceLock::new(),
        })))
    }

    fn check_mode(&self) -> Result<()> {
        mode::check()?;
        let inequalities = self.inequalities.iter().map(|(expr, _)| expr);
        let mut parts = self.sides.iter().flatten().chain(&self.equations).chain(inequalities);
        parts.find_map(Expr::bad_mode).map_or(Ok(()), |mode| Err(mode.error(Site::Expression)))
    }

    fn check_names(&self) -> Result<()> {
        if self.names.len() > limits::VARIABLES {
            return Err(Error::invalid(format!(
                "there are {} variables; the limit is {}",
                self.names.len(),
                limits::VARIABLES
            )));
        }
        let mut seen = FxHashSet::default();
        match self.names.iter().position(|name| name.is_empty() || !seen.insert(name)) {
            Some(i) if self.names[i].is_empty() => Err(Error::at(Place::Variable(i), "the name is empty")),
            Some(i) => Err(Error::at(Place::Variable(i), format!("`{}` is declared twice", self.names[i]))),
            None => Ok(()),
        }
    }

    fn check_square(&self) -> Result<()> {
        let (equations, unknowns) = (self.equations.len(), self.names.len());
        let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        let mend = match equations.cmp(&unknowns) {
            _ if unknowns == 0 => "declare each unknown with its interval",
            std::cmp::Ordering::Equal => return Ok(()),
            std::cmp::Ordering::Less => "add an equation, or make an unknown a constant",
            std::cmp::Ordering::Greater => "remove an equation, or declare another unknown",
        };
        let (equations, unknowns) = (count(equations, "equation"), count(unknowns, "unknown"));
        Err(Error::invalid(format!(
            "{equations} for {unknowns}, but a system needs as many of each, and at least one: {mend}"
        )))
    }
}

fn lower_side<'a>(
    lowering: &mut Lowering<'a>,
    name: &str,
    side: &'a [Expr; 2],
) -> Result<[Bound; 2], String> {
    let mut lower_bound = |expr: &'a Expr, infinity: f64| {
        match expr.node().kind {
            Kind::NotFinite(x) if x == infinity => return Ok((Bound::Infinite, None)),
            Kind::NotFinite(x) if x == -infinity => {
                return Err(format!(
                    "the interval of `{name}` is empty: -inf can only be its lower bound, and inf its upper"
                ));
            }
            _ => {}
        }
        let node = lowering.add(expr).map_err(|cause| format!("in a bound of `{name}`, {cause}"))?;
        if lowering.graph.varies(node) {
            return Err(format!("a bound of `{name}` uses a variable; bounds must be constants"));
        }
        let (value, hazards) = lowering.constant_value(node);
        if hazards.has(Hazards::UNDEFINED) {
            return Err(format!("a bound of `{name}` is not certainly defined"));
        }
        if !value.to_iv().is_bounded() {
            return Err(format!(
                "a bound of `{name}` is beyond the largest double, 1.8e308; write inf for no bound"
            ));
        }
        let head = value.to_iv().mid();
        let rest = value.minus(&value.like(head)).to_iv();
        let ball = if rest == Iv::ZERO { Ball::exact(head) } else { Ball::offset(head, rest) };
        Ok((Bound::Finite(node, ball), Some(value)))
    };
    let (lo, lo_value) = lower_bound(&side[0], f64::NEG_INFINITY)?;
    let (hi, hi_value) = lower_bound(&side[1], f64::INFINITY)?;
    match lo_value.zip(hi_value) {
        Some((lo, hi)) if lo.lo() > hi.hi() => {
            Err(format!("the interval of `{name}` is reversed and so empty: write the lower bound first"))
        }
        _ => Ok([lo, hi]),
    }
}
