//! Expressions as users build them.

mod decimal;
mod functions;
mod operators;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use ndarray::{ArrayBase, Data, Dimension};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::Result;
use crate::arith::{Constant, Family, Function};
use crate::mode::BadMode;
use crate::polynomial::{Basis, Polynomial};

/// A function of named variables. Cloning is cheap, and shares the work of evaluation.
///
/// Nothing is simplified in a way that changes where an expression is defined.
///
/// ```
/// use vroots::Expr;
///
/// let (x, y) = (Expr::var("x"), Expr::var("y"));
/// let f = x.sin() * &y - 1.0;
/// let g = y.powi(2) - Expr::decimal("2.1")?;
/// # Ok::<(), vroots::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr(Arc<Node>);

pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(crate) operands: SmallVec<[Expr; 2]>,
    /// The most derivatives inside one another.
    derivatives: u8,
    /// Whether it is computed from a [`Kind::Mark`].
    has_mark: bool,
    /// Whether its form shows that it takes only integer values.
    is_integer: bool,
    /// The floating-point mode that may have spoilt a number in it, for `build` to report.
    bad_mode: Option<BadMode>,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Variable(Box<str>),
    Constant(Constant),
    /// Infinite or NaN: an infinity can be a bound, and all else is an error.
    NotFinite(f64),
    ImaginaryUnit,
    Tensor(Arc<Polynomial>),
    Negate,
    Unary(Function),
    Binary(Operator),
    /// Of its parameters, and last its argument.
    Special(Family),
    /// The second operand where the first is negative, and elsewhere the third.
    Choice,
    /// Of the first operand by the second, with the number of derivatives that this makes. If the second
    /// is a placeholder, a third is put in its place afterwards.
    Derivative(usize),
    /// The first operand in a real problem, and the second in a complex one.
    RealOrComplex,
    /// Its operand, as something that a derivative can be taken by.
    Mark,
    /// An unknown of its own, inside one derivative.
    Placeholder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Angle,
}

impl Expr {
    /// The variable of this name, which the problem must declare.
    pub fn var(name: &str) -> Self {
        Self::leaf(Kind::Variable(name.into()))
    }

    /// Exactly the decimal written, such as `"0.1"` or `"-2.5e-300"`.
    /// An `f64` such as `0.1` means that double instead.
    pub fn decimal(text: &str) -> Result<Self> {
        decimal::parse(text).map(Self::constant)
    }

    /// Exactly pi.
    pub fn pi() -> Self {
        Self::constant(Constant::Pi)
    }

    /// Exactly the base of the natural logarithm.
    pub fn e() -> Self {
        Self::constant(Constant::E)
    }

    /// The imaginary unit, for a problem with a [complex unknown](crate::ProblemBuilder::complex_variable).
    pub fn i() -> Self {
        Self::leaf(Kind::ImaginaryUnit)
    }

    /// The polynomial with these Chebyshev coefficients. Axis i belongs to the problem's
    /// variable i, which is not rescaled to the box.
    pub fn chebyshev_tensor<S: Data<Elem = f64>, D: Dimension>(
        coefficients: &ArrayBase<S, D>,
    ) -> Result<Self> {
        Self::tensor(Basis::Chebyshev, coefficients)
    }

    /// Like [`Self::chebyshev_tensor`], in the basis of monomials.
    pub fn power_tensor<S: Data<Elem = f64>, D: Dimension>(coefficients: &ArrayBase<S, D>) -> Result<Self> {
        Self::tensor(Basis::Power, coefficients)
    }

    /// An integer power, of a base of any sign.
    #[must_use]
    pub fn powi(&self, exponent: i32) -> Self {
        self.pow(exponent)
    }

    /// A power. Unless the exponent is an integer constant, it is undefined for a negative base.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        Self::binary(Operator::Power, self.clone(), exponent.into())
    }

    /// The smaller of two values.
    #[must_use]
    pub fn min(&self, other: impl Into<Self>) -> Self {
        Self::binary(Operator::Min, self.clone(), other.into())
    }

    /// The larger of two values.
    #[must_use]
    pub fn max(&self, other: impl Into<Self>) -> Self {
        Self::binary(Operator::Max, self.clone(), other.into())
    }

    /// The names of the variables that it uses, sorted. A tensor names none.
    ///
    /// ```
    /// let expr: vroots::Expr = "y * sin(x) = pi * y".parse()?;
    /// assert_eq!(expr.variables(), ["x", "y"]);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn variables(&self) -> Vec<&str> {
        let (mut names, mut seen, mut pending) = (BTreeSet::new(), FxHashSet::default(), vec![self]);
        while let Some(expr) = pending.pop() {
            if let Kind::Variable(name) = &expr.0.kind {
                names.insert(&**name);
            } else if !expr.is_shared() || seen.insert(Arc::as_ptr(&expr.0)) {
                pending.extend(&expr.0.operands);
            }
        }
        names.into_iter().collect()
    }

    pub(crate) fn apply(&self, function: Function) -> Self {
        match self.as_constant().and_then(|x| function.rational(&x.to_rational()?)) {
            Some(value) => Self::folded(value, self.bad_mode()),
            None => Self::operation(Kind::Unary(function), [self.clone()]),
        }
    }

    pub(crate) fn constant(constant: Constant) -> Self {
        Self::leaf(Kind::Constant(constant))
    }

    /// The value, if this is a constant or rational arithmetic on constants.
    pub(crate) fn as_constant(&self) -> Option<&Constant> {
        match &self.0.kind {
            Kind::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<i32> {
        let &Constant::Double(x) = self.as_constant()? else { return None };
        Some(x as i32).filter(|&whole| f64::from(whole) == x)
    }

    pub(crate) fn node(&self) -> &Node {
        &self.0
    }

    /// Whether another expression or handle may lead to the same node.
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    pub(crate) fn bad_mode(&self) -> Option<BadMode> {
        self.0.bad_mode
    }

    fn leaf(kind: Kind) -> Self {
        Self::leaf_from(kind, None)
    }

    /// A leaf computed from numbers that were made in the mode `inherited`.
    fn leaf_from(kind: Kind, inherited: Option<BadMode>) -> Self {
        let bad_mode = match kind {
            Kind::Constant(_) | Kind::Tensor(_) => inherited.or_else(BadMode::detect),
            _ => None,
        };
        let is_integer = matches!(kind, Kind::Constant(Constant::Double(x)) if x.fract() == 0.0);
        Self(Arc::new(Node {
            kind,
            operands: SmallVec::new(),
            derivatives: 0,
            has_mark: false,
            is_integer,
            bad_mode,
        }))
    }

    fn operation(kind: Kind, operands: impl IntoIterator<Item = Self>) -> Self {
        let operands: SmallVec<[Self; 2]> = operands.into_iter().collect();
        let bad_mode = operands.iter().find_map(Self::bad_mode);
        let inner = operands.iter().map(|operand| operand.0.derivatives).max().unwrap_or(0);
        let derivatives = inner.saturating_add(matches!(kind, Kind::Derivative(_)).into());
        let has_mark = matches!(kind, Kind::Mark) || operands.iter().any(|operand| operand.0.has_mark);
        let are_integers = |first: usize| operands[first..].iter().all(|operand| operand.0.is_integer);
        let is_integer = match kind {
            Kind::Unary(function) => function.jumps(),
            Kind::Binary(Operator::Divide | Operator::Power | Operator::Angle) => false,
            Kind::Binary(_) | Kind::Negate => are_integers(0),
            Kind::Choice => are_integers(1),
            _ => false,
        };
        Self(Arc::new(Node { kind, operands, derivatives, has_mark, is_integer, bad_mode }))
    }

    fn tensor<S: Data<Elem = f64>, D: Dimension>(
        basis: Basis,
        coefficients: &ArrayBase<S, D>,
    ) -> Result<Self> {
        let polynomial = Polynomial::new(basis, coefficients.view().into_dyn())?;
        Ok(Self::leaf(Kind::Tensor(Arc::new(polynomial))))
    }
}

/// Frees with a loop, since recursion would overflow the stack on a long sum.
impl Drop for Node {
    fn drop(&mut self) {
        let take_orphans = |node: &mut Self| {
            std::mem::take(&mut node.operands).into_iter().filter_map(|operand| Arc::into_inner(operand.0))
        };
        let mut orphans: Vec<Self> = take_orphans(self).collect();
        while let Some(mut node) = orphans.pop() {
            orphans.extend(take_orphans(&mut node));
        }
    }
}

/// Shows only the outermost operation: an expression may be huge.
impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.kind {
            Kind::Variable(name) => write!(f, "Expr({name})"),
            Kind::Constant(constant) => write!(f, "Expr({})", constant.interval().mid()),
            Kind::NotFinite(x) => write!(f, "Expr({x})"),
            Kind::ImaginaryUnit => write!(f, "Expr(i)"),
            Kind::Tensor(polynomial) => write!(f, "Expr(tensor {:?})", polynomial.extents()),
            Kind::Negate => write!(f, "Expr(-..)"),
            Kind::Unary(function) => write!(f, "Expr({function:?}(..))"),
            Kind::Binary(operator) => write!(f, "Expr({operator:?}(..))"),
            Kind::Special(family) => write!(f, "Expr({family:?}(..))"),
            Kind::Choice => write!(f, "Expr(if(..))"),
            Kind::Derivative(_) => write!(f, "Expr(diff(..))"),
            Kind::RealOrComplex | Kind::Mark | Kind::Placeholder => write!(f, "Expr((..))"),
        }
    }
}
