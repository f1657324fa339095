//! A problem: equations, a box, and side conditions.

mod builder;
mod parsed;
mod sides;

use std::sync::{Arc, OnceLock};

pub use self::builder::ProblemBuilder;
pub(crate) use self::sides::Bound;
use crate::arith::{Ball, Constant, Iv};
use crate::complex::Analytic;
use crate::linear::independent_rows;
use crate::tape::{Condition, Graph, NodeId, System};
use crate::watch::{Pacer, Watch};
use crate::{Error, Result, Stop, mode};

/// Equations on a closed box. Cloning is cheap.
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
    /// Of the real coordinates.
    names: Vec<String>,
    parameters: Vec<String>,
    sides: Vec<[Bound; 2]>,
    graph: Graph,
    /// The real equations.
    equations: Vec<NodeId>,
    conditions: Vec<Condition>,
    /// Further nodes that are zero at every root.
    implied: Vec<NodeId>,
    is_complex: bool,
    analytic: Option<Analytic>,
    system: OnceLock<System>,
    all_equations: OnceLock<System>,
}

impl Problem {
    /// Starts an empty problem.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    /// The coordinates' names, in declared order: unknowns and parameters, with `re(z)` and `im(z)` for
    /// a complex unknown z.
    pub fn variables(&self) -> &[String] {
        &self.0.names
    }

    /// The coordinates that are parameters.
    pub fn parameters(&self) -> &[String] {
        &self.0.parameters
    }

    /// Whether it has a complex unknown.
    pub fn is_complex(&self) -> bool {
        self.0.is_complex
    }

    /// The search box, rounded outward.
    pub fn domain(&self) -> Vec<inari::Interval> {
        self.outer_box().into_iter().map(Into::into).collect()
    }

    /// Each equation's value at `point`, to about double precision, with no proof.
    /// It is NaN where the equation is undefined. A complex one has two values, the real part first.
    pub fn residuals(&self, point: &[f64]) -> Result<Vec<f64>> {
        mode::check()?;
        self.check_point(point)?;
        let system = self.all_equations();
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

    /// Whether there are fewer equations than coordinates, so that the roots form branches.
    pub(crate) fn is_family(&self) -> bool {
        self.0.equations.len() < self.0.names.len()
    }

    pub(crate) fn is_overdetermined(&self) -> bool {
        self.0.equations.len() > self.0.names.len()
    }

    pub(crate) fn missing_equations(&self) -> usize {
        self.0.names.len().saturating_sub(self.0.parameters.len() + self.0.equations.len())
    }

    /// For a `user` that needs as many equations as coordinates.
    pub(crate) fn check_square(&self, user: &str) -> Result<()> {
        let lack = match () {
            () if self.is_overdetermined() => "more equations than unknowns",
            () if !self.is_family() => return Ok(()),
            () if self.0.parameters.is_empty() => "fewer equations than unknowns",
            () => "parameters",
        };
        Err(Error::invalid(format!("{user} does not take a system with {lack}")))
    }

    /// The complex form, if every unknown is complex and has one analytic equation.
    pub(crate) fn analytic(&self) -> Option<&Analytic> {
        self.0.analytic.as_ref()
    }

    /// One row for each equation, however many they are.
    pub(crate) fn all_equations(&self) -> &System {
        let Parts { graph, equations, conditions, all_equations, .. } = &*self.0;
        if equations.len() == graph.variables() {
            return self.system();
        }
        all_equations.get_or_init(|| System::new(graph.clone(), equations, conditions))
    }

    /// The square system that is searched. Derivatives are added on first use, so their cost counts
    /// as solving.
    pub(crate) fn system(&self) -> &System {
        let build = || self.squared(&Pacer::default());
        self.0.system.get_or_init(|| build().unwrap_or_else(|| unreachable!("no watch stops that pacer")))
    }

    /// Like [`Self::system`], unless the run is stopped while the derivatives are added.
    pub(crate) fn try_system(&self, watch: &Watch) -> Result<&System, Stop> {
        if let Some(system) = self.0.system.get() {
            return Ok(system);
        }
        let built =
            self.squared(&Pacer::new(watch)).ok_or_else(|| watch.cut_short().unwrap_or(Stop::Cancelled))?;
        Ok(self.0.system.get_or_init(|| built))
    }

    /// Too few equations are made up with 0 = 0. Of too many, the surplus is only propagated.
    fn squared(&self, pacer: &Pacer) -> Option<System> {
        let Parts { names, parameters, equations, conditions, implied, .. } = &*self.0;
        if self.is_overdetermined() {
            return self.subsystem(&independent_rows(self.all_equations(), &self.outer_box(), pacer)?, pacer);
        }
        let (mut graph, mut padded) = (self.0.graph.clone(), equations.clone());
        padded.resize_with(names.len(), || graph.constant(&Constant::Double(0.0)));
        let places: Vec<usize> = (0..names.len()).filter(|&j| parameters.contains(&names[j])).collect();
        let system = System::try_new(graph, &padded, conditions, pacer)?.implying(implied);
        Some(system.into_family(names.len() - equations.len(), &places))
    }

    /// The equations in those `rows`, which are sorted, with the others implied.
    pub(crate) fn subsystem(&self, rows: &[usize], pacer: &Pacer) -> Option<System> {
        let Parts { graph, equations, conditions, .. } = &*self.0;
        let those = |are_chosen: bool| -> Vec<NodeId> {
            let places = (0..equations.len()).filter(|i| rows.binary_search(i).is_ok() == are_chosen);
            places.map(|i| equations[i]).collect()
        };
        Some(System::try_new(graph.clone(), &those(true), conditions, pacer)?.implying(&those(false)))
    }

    /// The lower and upper bound of each variable.
    pub(crate) fn sides(&self) -> &[[Bound; 2]] {
        &self.0.sides
    }

    pub(crate) fn outer_box(&self) -> Vec<Iv> {
        sides::outer_box(self.sides())
    }
}
