//! The problem in the form that the checker takes: what was read, with nothing that the solver adds.

use rug::Rational;

use super::{Bound, Problem};
use crate::arith::{Constant, Function as Own};
use crate::check::problem::{Function, Id, Node, Parsed, Tensor};
use crate::polynomial::Basis;
use crate::tape::{Graph, NodeId, Op};

struct Writer(Vec<Node>);

impl Writer {
    fn add(&mut self, node: Node) -> Id {
        self.0.push(node);
        self.0.len() - 1
    }

    fn number(&mut self, value: impl Into<Rational>) -> Id {
        self.add(Node::Number(value.into()))
    }

    /// `join` of a function's value and a constant.
    fn with(&mut self, function: Function, a: Id, constant: Id, join: fn(Id, Id) -> Node) -> Node {
        join(self.add(Node::Apply(function, a)), constant)
    }

    /// The checker has few functions. The others are formulas in those, with the same domains.
    fn function(&mut self, function: Own, a: Id) -> Option<Node> {
        let from = |value, constant| Node::Subtract(constant, value);
        #[rustfmt::skip]
        let same = [
            (Own::Sqrt, Function::Sqrt), (Own::Cbrt, Function::Cbrt), (Own::Exp, Function::Exp),
            (Own::Log, Function::Log), (Own::Sin, Function::Sin), (Own::Cos, Function::Cos),
            (Own::Asin, Function::Asin), (Own::Atan, Function::Atan), (Own::Sinh, Function::Sinh),
            (Own::Cosh, Function::Cosh), (Own::Tanh, Function::Tanh), (Own::Asinh, Function::Asinh),
            (Own::Acosh, Function::Acosh), (Own::Atanh, Function::Atanh), (Own::Erf, Function::Erf),
            (Own::Abs, Function::Abs), (Own::Floor, Function::Floor), (Own::Signum, Function::Sign),
            (Own::Side, Function::Side),
        ];
        Some(match function {
            Own::Tan => {
                let cosine = self.add(Node::Apply(Function::Cos, a));
                self.with(Function::Sin, a, cosine, Node::Divide)
            }
            Own::Log2 | Own::Log10 => {
                let base = self.number(if function == Own::Log2 { 2 } else { 10 });
                let unit = self.add(Node::Apply(Function::Log, base));
                self.with(Function::Log, a, unit, Node::Divide)
            }
            Own::Acos => {
                let (pi, two) = (self.add(Node::Pi), self.number(2));
                let right_angle = self.add(Node::Divide(pi, two));
                self.with(Function::Asin, a, right_angle, from)
            }
            Own::Expm1 | Own::Erfc | Own::Log1p => {
                let one = self.number(1);
                match function {
                    Own::Expm1 => self.with(Function::Exp, a, one, Node::Subtract),
                    Own::Erfc => self.with(Function::Erf, a, one, from),
                    _ => Node::Apply(Function::Log, self.add(Node::Add(one, a))),
                }
            }
            Own::Ceil => {
                let negated = self.add(Node::Negate(a));
                Node::Negate(self.add(Node::Apply(Function::Floor, negated)))
            }
            _ => Node::Apply(same.into_iter().find(|pair| pair.0 == function)?.1, a),
        })
    }

    /// `None` for a function that the checker has not.
    fn node(&mut self, graph: &Graph, op: Op, id: impl Fn(NodeId) -> Id) -> Option<Node> {
        Some(match op {
            Op::Constant(index) => match graph.constant_at(index) {
                Constant::Pi => Node::Pi,
                Constant::E => Node::Apply(Function::Exp, self.number(1)),
                constant => Node::Number(constant.to_rational()?),
            },
            Op::Tensor { index, along: None } => {
                let tensor = graph.tensor_at(index);
                let (extents, coefficients) = (tensor.extents().to_vec(), tensor.coefficients().to_vec());
                Node::Tensor(Box::new(Tensor {
                    is_chebyshev: tensor.basis() == Basis::Chebyshev,
                    extents,
                    coefficients,
                }))
            }
            Op::Add(a, b) => Node::Add(id(a), id(b)),
            Op::Subtract(a, b) => Node::Subtract(id(a), id(b)),
            Op::Multiply(a, b) => Node::Multiply(id(a), id(b)),
            Op::Divide(a, b) => Node::Divide(id(a), id(b)),
            Op::Negate(a) => Node::Negate(id(a)),
            Op::Square(a) => Node::Power(id(a), 2),
            Op::IntegerPower(a, exponent) => {
                Node::Power(id(a), Some(exponent).filter(|&k| k > i32::MIN + 1)?)
            }
            Op::Power(a, b) => Node::RealPower(id(a), id(b)),
            Op::Angle(y, x) => Node::Angle(id(y), id(x)),
            Op::Select(switch, a, b) => Node::Select(id(switch), id(a), id(b)),
            Op::Unary(function, a) => self.function(function, id(a))?,
            // (a + b - |a - b|) / 2.
            Op::Min(a, b) => {
                let (gap, sum) = (self.add(Node::Subtract(id(a), id(b))), self.add(Node::Add(id(a), id(b))));
                let double = self.with(Function::Abs, gap, sum, |size, sum| Node::Subtract(sum, size));
                Node::Divide(self.add(double), self.number(2))
            }
            Op::Variable | Op::Tensor { .. } | Op::Special { .. } => return None,
        })
    }
}

impl Problem {
    /// An error names what the checker has no rule for.
    pub(crate) fn parsed(&self) -> Result<Parsed, String> {
        self.check_square("the checker").map_err(|error| error.to_string())?;
        let (parts, n) = (&*self.0, self.0.names.len());
        let node_of = |bound: &Bound| if let Bound::Finite(node, _) = *bound { Some(node) } else { None };
        let roots = (parts.equations.iter().copied())
            .chain(parts.conditions.iter().map(|condition| condition.root))
            .chain(parts.sides.iter().flatten().filter_map(node_of));
        let (mut writer, mut ids): (_, Vec<Id>) =
            (Writer(vec![Node::Variable; n]), (0..parts.graph.len()).collect());
        for node in
            parts.graph.ancestors(roots, &mut Vec::new()).into_iter().filter(|&node| node as usize >= n)
        {
            let op = parts.graph.op(node);
            let unknown = || format!("the checker has no rule for {}", parts.graph.name_of(op));
            let written =
                writer.node(&parts.graph, op, |operand| ids[operand as usize]).ok_or_else(unknown)?;
            ids[node as usize] = writer.add(written);
        }
        let id = |node: NodeId| ids[node as usize];
        let sides: Vec<[Option<Id>; 2]> =
            parts.sides.iter().map(|side| side.map(|bound| node_of(&bound).map(id))).collect();
        let mut conditions: Vec<(Id, bool)> =
            parts.conditions.iter().map(|own| (id(own.root), own.strict)).collect();
        for (x, &[lo, hi]) in sides.iter().enumerate() {
            let excesses =
                lo.map(|lo| Node::Subtract(lo, x)).into_iter().chain(hi.map(|hi| Node::Subtract(x, hi)));
            conditions.extend(excesses.map(|excess| (writer.add(excess), false)));
        }
        Ok(Parsed {
            nodes: writer.0,
            equations: parts.equations.iter().map(|&root| id(root)).collect(),
            conditions,
            sides,
        })
    }
}
