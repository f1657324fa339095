//! What has paid on this problem: which contractors, and splits of which sides. No choice here affects
//! the guarantee, and all work is counted, not timed.
//!
//! Each tool has accounts in nanoseconds. It pays for its work, and earns the boxes that its narrowing
//! saves. A tool in debt rests until a small allowance has cleared the debt. So one that never helps
//! takes only that share of the time, and is still tried as the search moves on.
//!
//! The tasks of a round each get an equal share of the balances and the same [`Plan`], and their
//! ledgers are added up in order. So threads do not change the answer.

#[cfg(test)]
mod tests;

use smallvec::SmallVec;

/// Each tool has so many accounts, for cases in which its use is likely to differ.
const GRADES: usize = 12;
/// Log2 of the volume by which a box has shrunk counts as this much if the box is gone.
pub(super) const BITS_OF_AN_EXCLUSION: f64 = 3.0;
/// The share of a box's cost that a tool is given each time it could run.
const ALLOWANCE: f32 = 0.03;
/// A task starts with savings of at most so many boxes, so that an early success is soon forgotten.
const MOST_SAVINGS: f32 = 16.0;
/// What a split gains at most, as when its part is then excluded.
const MOST_BITS_OF_A_SPLIT: f32 = 4.0;
/// A side's first splits count as average ones, up to this number.
const PRESUMED_SPLITS: f32 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Tool {
    Newton,
    Relaxation,
    Shaving,
    /// A proof with a dense inverse, on a sparse system. One that succeeds is free.
    Inverse,
}

const TOOLS: usize = 4;

impl Tool {
    /// The boxes that one bit saves. Much of what shaving gains, the next split would have given too.
    fn worth(self) -> f32 {
        match self {
            Self::Newton | Self::Inverse => 1.0,
            Self::Relaxation => 3.0,
            Self::Shaving => 0.6,
        }
    }
}

/// Bits gained, and the nanoseconds or splits that they took.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    bits: f32,
    price: f32,
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self { bits: self.bits + other.bits, price: self.price + other.price }
    }
}

/// What earlier rounds advise.
#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// Their whole cost.
    pub(super) spent: usize,
    /// That of an average box.
    box_cost: f32,
    /// For each tool, a factor on what it earns.
    rates: [f32; TOOLS],
    /// Whether shaving has gained bits more cheaply than the relaxation.
    pub(super) shaves_first: bool,
    /// A factor on each side's influence; none before the first split.
    pub(super) weights: SmallVec<[f32; 4]>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ledger {
    pub(super) plan: Plan,
    balances: [[f32; GRADES]; TOOLS],
    tools: [Tally; TOOLS],
    /// For each side, what narrowing has gained just after a split there.
    splits: SmallVec<[Tally; 4]>,
}

impl Ledger {
    fn account(&mut self, tool: Tool, grade: usize) -> &mut f32 {
        &mut self.balances[tool as usize][grade.min(GRADES - 1)]
    }

    /// Pays the allowance, and tells whether the tool is out of debt.
    pub(super) fn affords(&mut self, tool: Tool, grade: usize) -> bool {
        let allowance = ALLOWANCE * self.plan.box_cost * self.plan.rates[tool as usize];
        *self.account(tool, grade) += allowance;
        !self.is_in_debt(tool, grade)
    }

    pub(super) fn is_in_debt(&mut self, tool: Tool, grade: usize) -> bool {
        *self.account(tool, grade) < 0.0
    }

    pub(super) fn enter(&mut self, tool: Tool, grade: usize, cost: usize, bits: f64) {
        let (bits, price) = (bits as f32, cost as f32);
        // Boxes are cheap while the relaxation rests, but those that it saves would have paid for it too.
        let box_cost = self.plan.box_cost.max(if matches!(tool, Tool::Relaxation) { price } else { 0.0 });
        *self.account(tool, grade) += tool.worth() * self.plan.rates[tool as usize] * bits * box_cost - price;
        self.tools[tool as usize] = self.tools[tool as usize].plus(Tally { bits, price });
    }

    pub(super) fn enter_split(&mut self, axis: usize, sides: usize, bits: f64) {
        self.splits.resize(sides, Tally::default());
        self.splits[axis] =
            self.splits[axis].plus(Tally { bits: (bits as f32).min(MOST_BITS_OF_A_SPLIT), price: 1.0 });
    }

    /// Takes the balances out, and returns the ledger that each of so many tasks starts with.
    pub(super) fn divide(&mut self, tasks: usize, spent: usize, box_cost: usize, sides: usize) -> Self {
        let (box_cost, [_, relaxation, shaving, _]) = (box_cost as f32, self.tools);
        let share = |balance: f32| (balance / tasks as f32).min(MOST_SAVINGS * box_cost);
        let shaves_first = 0.5 * shaving.bits * relaxation.price >= relaxation.bits * shaving.price;
        // The more sides there are, the more splits it takes to do a strong tool's work.
        let strong = (sides - 1) as f32 / (sides + 3) as f32;
        Self {
            plan: Plan {
                spent,
                box_cost,
                rates: [1.0, strong, strong, 1.0],
                shaves_first,
                weights: self.weights(),
            },
            balances: std::mem::take(&mut self.balances).map(|accounts| accounts.map(share)),
            ..Self::default()
        }
    }

    /// The square of what a split of each side has gained, relative to the average split.
    fn weights(&self) -> SmallVec<[f32; 4]> {
        let all = self.splits.iter().copied().fold(Tally::default(), Tally::plus);
        let relative = |side: &Tally| {
            (side.bits * all.price / all.bits + PRESUMED_SPLITS) / (side.price + PRESUMED_SPLITS)
        };
        self.splits.iter().filter(|_| all.bits > 0.0).map(|side| relative(side) * relative(side)).collect()
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        let balances = self.balances.as_flattened_mut().iter_mut().zip(other.balances.as_flattened());
        balances.for_each(|(own, other)| *own += other);
        self.splits.resize(self.splits.len().max(other.splits.len()), Tally::default());
        let tallies =
            self.tools.iter_mut().zip(&other.tools).chain(self.splits.iter_mut().zip(&other.splits));
        tallies.for_each(|(own, &other)| *own = own.plus(other));
    }
}
