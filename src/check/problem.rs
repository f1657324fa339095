//! The problem, as the checker is given it.

use rug::Rational;

/// The place of a node. Operands come before their users, and variable i is node i.
pub(crate) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Function {
    Sqrt, Cbrt, Exp, Log, Sin, Cos, Asin, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Erf, Abs, Floor,
    /// -1, 0 or 1.
    Sign,
    /// -1 below zero, and else 1.
    Side,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Variable,
    Number(Rational),
    Pi,
    Tensor(Box<Tensor>),
    Add(Id, Id),
    Subtract(Id, Id),
    Multiply(Id, Id),
    Divide(Id, Id),
    Negate(Id),
    /// The exponent is above `i32::MIN + 1`, so that a derivative's can be negated.
    Power(Id, i32),
    /// Of a base that is not negative. 0^0 is neither a value nor certainly undefined.
    RealPower(Id, Id),
    Apply(Function, Id),
    /// `atan2(y, x)`.
    Angle(Id, Id),
    /// The second where the first, a [`Function::Side`], is negative, and else the third.
    Select(Id, Id, Id),
}

/// A polynomial in all the variables, with its coefficients in row-major order.
#[derive(Clone, Debug)]
pub(crate) struct Tensor {
    pub(crate) is_chebyshev: bool,
    pub(crate) extents: Vec<usize>,
    pub(crate) coefficients: Vec<f64>,
}

/// A root is a point at which all that the equations are computed from is defined, and they are zero.
pub(crate) struct Parsed {
    pub(crate) nodes: Vec<Node>,
    pub(crate) equations: Vec<Id>,
    /// Each must be defined and negative, or also zero if it is not strict. The bounds are among them.
    pub(crate) conditions: Vec<(Id, bool)>,
    /// For each variable, the constants that bound it.
    pub(crate) sides: Vec<[Option<Id>; 2]>,
}

impl Parsed {
    pub(super) fn operands(&self, node: Id) -> Vec<Id> {
        use Node::*;
        match self.nodes[node] {
            Variable | Number(_) | Pi => vec![],
            Tensor(_) => (0..self.sides.len()).collect(),
            Negate(a) | Power(a, _) | Apply(_, a) => vec![a],
            Add(a, b) | Subtract(a, b) | Multiply(a, b) | Divide(a, b) | RealPower(a, b) | Angle(a, b) => {
                vec![a, b]
            }
            Select(switch, a, b) => vec![switch, a, b],
        }
    }

    /// In order, with the roots themselves.
    pub(super) fn ancestors(&self, roots: &[Id]) -> Vec<Id> {
        let (mut found, mut pending) = (std::collections::BTreeSet::new(), roots.to_vec());
        while let Some(node) = pending.pop() {
            pending.extend(found.insert(node).then(|| self.operands(node)).into_iter().flatten());
        }
        found.into_iter().collect()
    }
}
