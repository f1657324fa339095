//! Equations given as closures.

use std::fmt;

use super::source::{Source, advance};
use crate::arith::Iv;
use crate::watch::Watch;
use crate::{Error, Place, Result, limits};

type OnPoint<'a> = Box<dyn Fn(&[f64]) -> f64 + 'a>;
type OnGrid<'a> = Box<dyn Fn(&[Vec<f64>], &mut [f64]) + 'a>;

enum Closure<'a> {
    Point(OnPoint<'a>),
    Grid(OnGrid<'a>),
}

/// n closures in n unknowns on a box, for [`FloatSolver::solve_functions`](crate::FloatSolver::solve_functions).
///
/// They are called on the caller's thread, and only at points of the box. They may return NaN
/// where they are undefined.
#[must_use]
pub struct Functions<'a> {
    sides: Vec<[f64; 2]>,
    names: Vec<String>,
    closures: Vec<Closure<'a>>,
}

impl<'a> Functions<'a> {
    /// No functions yet, on the box with these lower and upper bounds.
    pub fn on(sides: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { sides: sides.into_iter().collect(), names: Vec::new(), closures: Vec::new() }
    }

    /// Names the unknowns in the answer, in order. Those left out are `x1`, `x2` and so on, by position.
    ///
    /// ```
    /// let system = vroots::Functions::on([[0.0, 1.0]; 2]).named(["t"]).function(|p| p[0]).function(|p| p[1]);
    /// assert_eq!(vroots::FloatSolver::new().solve_functions(&system)?.variables(), ["t", "x2"]);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn named(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.names = names.into_iter().map(Into::into).collect();
        self
    }

    /// Adds the equation `function(point) = 0`.
    pub fn function(mut self, function: impl Fn(&[f64]) -> f64 + 'a) -> Self {
        self.closures.push(Closure::Point(Box::new(function)));
        self
    }

    /// Adds an equation that is evaluated a whole grid at a time, as array libraries prefer.
    ///
    /// The closure gets the coordinates along each axis, and fills in the values on their product
    /// in row-major order: the last axis runs fastest.
    pub fn grid_function(mut self, function: impl Fn(&[Vec<f64>], &mut [f64]) + 'a) -> Self {
        self.closures.push(Closure::Grid(Box::new(function)));
        self
    }

    pub(super) fn variables(&self) -> Vec<String> {
        let name = |i: usize| self.names.get(i).cloned().unwrap_or_else(|| format!("x{}", i + 1));
        (0..self.sides.len()).map(name).collect()
    }

    pub(super) fn domain(&self) -> Result<Vec<Iv>> {
        let (functions, unknowns) = (self.closures.len(), self.sides.len());
        if functions != unknowns || !(1..=limits::DENSE_VARIABLES).contains(&unknowns) {
            return Err(Error::invalid(format!(
                "the number of functions is {functions} and of intervals {unknowns}, but a system needs as \
                 many of each, from 1 to {}",
                limits::DENSE_VARIABLES
            )));
        }
        let side = |(i, &[lo, hi]): (usize, &[f64; 2])| {
            let cause = if !(lo.is_finite() && hi.is_finite()) {
                "the float solver needs finite bounds"
            } else if lo > hi {
                "write the lower bound first"
            } else {
                return Ok(Iv::known(lo, hi));
            };
            Err(Error::at(Place::Variable(i), format!("the interval is [{lo}, {hi}]; {cause}")))
        };
        self.sides.iter().enumerate().map(side).collect()
    }
}

impl Source for &Functions<'_> {
    fn sample(&mut self, equation: usize, axes: &[Vec<f64>], values: &mut [f64], watch: &Watch) {
        let function = match &self.closures[equation] {
            Closure::Grid(function) => return function(axes, values),
            Closure::Point(function) => function,
        };
        let order: Vec<usize> = (0..axes.len()).filter(|&axis| axes[axis].len() > 1).collect();
        let mut index = vec![0; axes.len()];
        let mut point: Vec<f64> = axes.iter().map(|axis| axis[0]).collect();
        // A closure may be slow, so the watch is asked before every call.
        for value in values.iter_mut().take_while(|_| !watch.is_interrupted()) {
            *value = function(&point);
            let changed = advance(&mut index, &order, axes).unwrap_or(0);
            order[changed..].iter().for_each(|&axis| point[axis] = axes[axis][index[axis]]);
        }
    }
}

impl fmt::Debug for Functions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Functions").field("sides", &self.sides).finish_non_exhaustive()
    }
}
