//! A choice between two pieces, of which only the chosen one need be defined.
//!
//! Everything that runs the tape takes each node to be defined at a root. So where a piece is not
//! chosen, each of its operations that can have a hazard is handed a harmless constant instead.

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::arith::{Domain, Function, Hazards};
use crate::tape::{NodeId, Op};

impl Lowering<'_> {
    /// `if_negative` where `test` is negative, and `otherwise` elsewhere.
    pub(super) fn choice(
        &mut self,
        test: NodeId,
        if_negative: NodeId,
        otherwise: NodeId,
    ) -> Result<NodeId, String> {
        let switch = self.graph.node(Op::Unary(Function::Side, test));
        let first = self.guarded(if_negative, |own, harmless| Op::Select(switch, own, harmless))?;
        let second = self.guarded(otherwise, |own, harmless| Op::Select(switch, harmless, own))?;
        Ok(self.graph.node(Op::Select(switch, first, second)))
    }

    /// The operand that decides an operation's hazards, and a value of it that has none.
    fn critical_operand(&mut self, node: NodeId) -> Option<(usize, f64)> {
        let op = self.graph.op(node);
        let (position, harmless) = match op {
            Op::Divide(..) | Op::Angle(..) => (1, 1.0),
            Op::IntegerPower(_, ..0) | Op::Power(..) => (0, 1.0),
            Op::Unary(function, _) if !function.is_harmless() => (0, function.ordinary_point()),
            Op::Special { index, .. } if !matches!(self.graph.special_at(index).domain(), Domain::Line) => {
                (0, 1.0)
            }
            _ => return None,
        };
        // A constant divisor decides for a quotient that varies.
        let decisive = if let Op::Divide(_, divisor) = op { divisor } else { node };
        let is_safe = !self.graph.varies(decisive) && {
            let (value, hazards) = self.constant_value(decisive);
            hazards == Hazards::NONE && (decisive == node || Hazards::of_divisor(&value) == Hazards::NONE)
        };
        (!is_safe).then_some((position, harmless))
    }

    /// Whether the node itself can be undefined, or not smooth, on account of its operands.
    pub(super) fn is_critical(&mut self, node: NodeId) -> bool {
        self.critical_operand(node).is_some()
    }

    /// A copy of `piece` in which `guard` stands between each critical operand and its user.
    fn guarded(&mut self, piece: NodeId, guard: impl Fn(NodeId, NodeId) -> Op) -> Result<NodeId, String> {
        for node in self.needs_guard.len() as NodeId..=piece {
            let inherits = self.graph.op(node).operands().any(|operand| self.needs_guard[operand as usize]);
            let needs_guard = inherits || self.is_critical(node);
            self.needs_guard.push(needs_guard);
        }
        if !self.needs_guard[piece as usize] {
            return Ok(piece);
        }
        let copy = self.rewritten(piece, FxHashMap::default(), |this, node, op| {
            this.needs_guard[node as usize].then_some(())?;
            let (position, harmless) = this.critical_operand(node)?;
            let own = op.operands().nth(position).expect("the position is that of an operand");
            let harmless = this.literal(harmless);
            let guarded = this.graph.node(guard(own, harmless));
            Some(match op {
                Op::Divide(a, _) => Op::Divide(a, guarded),
                Op::Angle(y, _) => Op::Angle(y, guarded),
                Op::Power(_, exponent) => Op::Power(guarded, exponent),
                _ => op.with_operands(|_| guarded),
            })
        });
        self.check_size().map(|()| copy)
    }
}
