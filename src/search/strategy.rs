//! Which tools the search uses on a system, and how hard. No choice here affects the guarantee.

use crate::arith::round::power_of_two;
use crate::proxy::Request;
use crate::tape::System;

#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    /// Whether some equation is a coefficient tensor, which the tape's contractors handle badly.
    pub(super) is_dense: bool,
    /// Whether a step on the tape costs more than a step on proxies.
    pub(super) has_long_tape: bool,
    /// The splits between two looks at the tape's overestimation.
    pub(super) review_interval: u32,
    pub(super) request: Request,
    /// The share of a proxy's variation that one trimming may drop.
    pub(super) trimming: f64,
    /// The splits for which the polytope is left alone after it has not helped; `None` for always.
    pub(super) polytope_rest: Option<u32>,
    /// How many sides are shaved in each box.
    pub(super) shaved_sides: usize,
    pub(super) slices: usize,
    /// A rough cost in nanoseconds of one box on the tape.
    pub(super) tape_cost: usize,
    pub(super) proof_cost: usize,
}

impl Strategy {
    /// Each figure is the best of a few tried on the benchmark.
    pub(super) fn new(system: &System, max_bits: u32) -> Self {
        let (n, nodes) = (system.size(), system.graph.len());
        let tensors = system.equations.iter().filter_map(|row| row.tensor(&system.graph));
        let coefficients: usize = tensors.map(|tensor| tensor.coefficients().len()).sum();
        let tape_cost = 8 * nodes + n * n * n / 2 + 2 * n * coefficients;
        Self {
            is_dense: system.graph.has_tensors(),
            // A cell's cost grows about fourfold with each variable.
            has_long_tape: n <= 4 && nodes > 32 << (2 * n),
            review_interval: 2 * n as u32,
            // The proxy only has to isolate roots; and 4,096 coefficients stay in the first cache.
            request: Request {
                log2_tolerance: -24.0,
                max_degree: 64,
                max_size: 4096,
                max_bits,
                seeks_roots: true,
            },
            // A narrow candidate saves passes over a large tensor; a low degree saves more in 3-D.
            trimming: power_of_two(if coefficients > 0 && n <= 2 { -38 } else { -26 }),
            // The polytope costs n^3 for each pivot round, which long chains of equations never repay.
            polytope_rest: (3..=12).contains(&n).then_some(4),
            // Shaving carries information along such chains, while small systems gain more from splits.
            shaved_sides: if n > 12 {
                n
            } else if n > 4 {
                2
            } else {
                0
            },
            slices: if n > 12 { 8 } else { 6 },
            tape_cost,
            proof_cost: 4 * tape_cost,
        }
    }
}
