//! Collecting and checking the parts of a problem.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::sides::{lower_side, outer_box};
use super::{Parts, Problem};
use crate::arith::Iv;
use crate::complex::{Analytic, consequences, in_blocks};
use crate::mode::{self, Site};
use crate::tape::{self, ComplexGraph, Condition, Graph, Lowering, NodeId, Splitter};
use crate::{Error, Expr, Place, Result, limits};

const UNORDERED: &str = "an inequality cannot compare complex values: take `re`, `im` or `abs` of them";

/// Collects the parts of a [`Problem`]. Faults are reported by [`Self::build`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder {
    names: Vec<String>,
    roles: Vec<Role>,
    equations: Vec<Expr>,
    inequalities: Vec<(Expr, bool)>,
}

/// What a name is declared as, with its bounds.
#[derive(Clone, Debug)]
enum Role {
    Real([Expr; 2]),
    Parameter([Expr; 2]),
    Complex([[Expr; 2]; 2]),
}

impl Role {
    fn sides(&self) -> &[[Expr; 2]] {
        match self {
            Self::Real(side) | Self::Parameter(side) => std::slice::from_ref(side),
            Self::Complex(sides) => sides,
        }
    }
}

/// Equations and conditions on a real graph.
struct Lowered {
    graph: Graph,
    equations: Vec<NodeId>,
    conditions: Vec<Condition>,
    implied: Vec<NodeId>,
}

impl ProblemBuilder {
    /// Declares the next unknown and its closed interval. The bounds are constant expressions,
    /// or infinite doubles.
    pub fn variable(self, name: &str, lower: impl Into<Expr>, upper: impl Into<Expr>) -> Self {
        self.declare(name, Role::Real([lower.into(), upper.into()]))
    }

    /// Declares a complex unknown, with the bounds of its real and imaginary parts. All functions
    /// in the problem then take their principal values.
    ///
    /// ```
    /// use vroots::{Expr, Problem};
    ///
    /// let z = Expr::var("z");
    /// let builder = Problem::builder().complex_variable("z", [-2, 2], [-2, 2]);
    /// let problem = builder.equation(z.powi(3) - Expr::i()).build()?;
    /// assert_eq!(problem.variables(), ["re(z)", "im(z)"]);
    /// assert_eq!(vroots::solve(&problem)?.roots().len(), 3);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn complex_variable(self, name: &str, re: [impl Into<Expr>; 2], im: [impl Into<Expr>; 2]) -> Self {
        self.declare(name, Role::Complex([re.map(Into::into), im.map(Into::into)]))
    }

    /// Declares a value that is known only to lie in an interval. It is a coordinate of the answer,
    /// whose [branches](crate::Status::Branch) are proved for all its values at once.
    ///
    /// ```
    /// use vroots::{Expr, Problem};
    ///
    /// let builder = Problem::builder().variable("x", 0, 9).parameter("p", 4, 9);
    /// let solution = vroots::solve(&builder.equation(Expr::var("x").powi(2) - Expr::var("p")).build()?)?;
    /// let x = solution.branches()[0].bounds()[0];
    /// assert!(1.99 <= x.inf() && x.inf() <= 2.0 && 3.0 <= x.sup() && x.sup() <= 3.01);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn parameter(self, name: &str, lower: impl Into<Expr>, upper: impl Into<Expr>) -> Self {
        self.declare(name, Role::Parameter([lower.into(), upper.into()]))
    }

    fn declare(mut self, name: &str, role: Role) -> Self {
        self.names.push(name.to_owned());
        self.roles.push(role);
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
        let (names, owners) = self.coordinates();
        check_names(&self.names, |i| i)?;
        check_names(&names, |i| owners[i])?;
        let mut lowering = Lowering::new(&names);
        let mut sides = Vec::new();
        for (i, side) in self.roles.iter().flat_map(Role::sides).enumerate() {
            let side = lower_side(&mut lowering, &names[i], side);
            sides.push(side.map_err(|cause| Error::at(Place::Variable(owners[i]), cause))?);
        }
        let is_complex = names.len() > self.names.len();
        let (Lowered { graph, equations, conditions, implied }, analytic) = if is_complex {
            self.lower_complex(lowering.graph, &outer_box(&sides))?
        } else {
            (self.lower(lowering)?, None)
        };
        let declared = self.names.iter().zip(&self.roles);
        let parameters: Vec<String> = declared
            .filter(|(_, role)| matches!(role, Role::Parameter(_)))
            .map(|(name, _)| name.clone())
            .collect();
        check_shape(equations.len(), names.len(), parameters.len())?;
        Ok(Problem(Arc::new(Parts {
            names,
            parameters,
            sides,
            graph,
            equations,
            conditions,
            implied,
            is_complex,
            analytic,
            system: OnceLock::new(),
            all_equations: OnceLock::new(),
        })))
    }

    /// The real coordinates' names, and for each the place of its declaration.
    fn coordinates(&self) -> (Vec<String>, Vec<usize>) {
        let of = |(i, name): (usize, &String)| match self.roles[i] {
            Role::Complex(_) => vec![(format!("re({name})"), i), (format!("im({name})"), i)],
            _ => vec![(name.clone(), i)],
        };
        self.names.iter().enumerate().flat_map(of).unzip()
    }

    fn lower<'a>(&'a self, mut lowering: Lowering<'a>) -> Result<Lowered> {
        let mut equations = Vec::new();
        for (i, expr) in self.equations.iter().enumerate() {
            equations.push(lowering.add(expr).map_err(|cause| Error::at(Place::Equation(i), cause))?);
        }
        let mut conditions = Vec::new();
        for (i, &(ref expr, strict)) in self.inequalities.iter().enumerate() {
            let root = lowering.add(expr).map_err(|cause| Error::at(Place::Inequality(i), cause))?;
            conditions.push(Condition { root, strict });
        }
        Ok(Lowered { graph: lowering.graph, equations, conditions, implied: Vec::new() })
    }

    /// Onto `real`, where an equation becomes two unless its form shows it to be real or imaginary.
    fn lower_complex(&self, real: Graph, domain: &[Iv]) -> Result<(Lowered, Option<Analytic>)> {
        let mut lowering = Lowering::new(&self.names);
        let unit = lowering.imaginary_unit();
        let mut whole = self.lower(lowering)?;
        for root in whole.equations.iter_mut().filter(|_| self.names.len() == 1) {
            *root = in_blocks(&mut whole.graph, *root).unwrap_or(*root);
        }
        let mut coordinates = 0;
        let parts = |role: &Role| {
            let first = coordinates;
            coordinates += role.sides().len() as NodeId;
            if coordinates > first + 1 {
                tape::Parts::new(first, first + 1)
            } else {
                tape::Parts::real(first)
            }
        };
        let mut complex =
            ComplexGraph { graph: whole.graph, unit, variables: self.roles.iter().map(parts).collect() };
        let is_analytic = Analytic::suits(&complex, &whole.equations);
        let implied = consequences(&mut complex, &whole.equations, is_analytic);
        let mut splitter = Splitter::new(&complex, real, domain);
        let (mut equations, mut conditions) = (Vec::new(), whole.conditions.clone());
        for (i, &root) in whole.equations.iter().enumerate() {
            equations
                .extend(splitter.of(root).map_err(|cause| Error::at(Place::Equation(i), cause))?.parts());
        }
        for (i, condition) in conditions.iter_mut().enumerate() {
            let real = splitter
                .of(condition.root)
                .and_then(|parts| parts.as_real().copied().ok_or(UNORDERED.into()));
            condition.root = real.map_err(|cause| Error::at(Place::Inequality(i), cause))?;
        }
        let implied = splitter.parts(&implied).unwrap_or_default();
        let lowered = Lowered { graph: splitter.graph, equations, conditions, implied };
        let is_analytic = is_analytic && lowered.equations.len() == domain.len();
        Ok((lowered, is_analytic.then(|| Analytic::new(complex, whole.equations, whole.conditions, domain))))
    }

    fn check_mode(&self) -> Result<()> {
        mode::check()?;
        let inequalities = self.inequalities.iter().map(|(expr, _)| expr);
        let mut parts =
            self.roles.iter().flat_map(Role::sides).flatten().chain(&self.equations).chain(inequalities);
        parts.find_map(Expr::bad_mode).map_or(Ok(()), |mode| Err(mode.error(Site::Expression)))
    }
}

/// `owner` gives the place of a name's declaration.
fn check_names(names: &[String], owner: impl Fn(usize) -> usize) -> Result<()> {
    if names.len() > limits::VARIABLES {
        return Err(Error::invalid(format!(
            "there are {} variables; the limit is {}",
            names.len(),
            limits::VARIABLES
        )));
    }
    let mut seen = FxHashSet::default();
    match names.iter().position(|name| name.is_empty() || !seen.insert(name)) {
        Some(i) if names[i].is_empty() => Err(Error::at(Place::Variable(owner(i)), "the name is empty")),
        Some(i) => Err(Error::at(Place::Variable(owner(i)), format!("`{}` is declared twice", names[i]))),
        None => Ok(()),
    }
}

fn check_shape(equations: usize, coordinates: usize, parameters: usize) -> Result<()> {
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    let fault = if coordinates == parameters {
        "a system needs at least one of each: declare each unknown with its interval".to_owned()
    } else if equations == 0 {
        "a system needs at least one of each: add an equation".to_owned()
    } else if equations != coordinates && equations.max(coordinates) > limits::DENSE_VARIABLES {
        format!(
            "a system that has parameters or is not square may have at most {} of each",
            limits::DENSE_VARIABLES
        )
    } else {
        return Ok(());
    };
    let (equations, unknowns) = (count(equations, "equation"), count(coordinates - parameters, "unknown"));
    Err(Error::invalid(format!("{equations} for {unknowns}, but {fault}")))
}
