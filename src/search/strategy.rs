//! Which tools the search uses on a system, and how hard. No choice here affects the guarantee.

use crate::arith::round::power_of_two;
use crate::linear::{COST_OF_A_SPARSE_STEP, cost_of_inverse, is_sparse};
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
    pub(super) is_sparse: bool,
    /// A rough cost in nanoseconds of one box on the tape.
    pub(super) tape_cost: usize,
    pub(super) proof_cost: usize,
}

impl Strategy {
    /// Each figure is the best of a few tried on the benchmark.
    pub(super) fn new(system: &System, max_bits: u32) -> Self {
        let (n, nodes) = (system.size(), system.graph.len());
        let operations: usize = (0..).take(nodes).map(|node| system.graph.op(node).cost()).sum();
        let tensors = system.equations.iter().filter_map(|row| row.tensor(&system.graph));
        let coefficients: usize = tensors.map(|tensor| tensor.coefficients().len()).sum();
        let (tape_cost, is_sparse) = (8 * operations + 2 * n * coefficients, is_sparse(system));
        let solve_cost = if is_sparse {
            tape_cost + COST_OF_A_SPARSE_STEP * system.elimination_order().products
        } else {
            cost_of_inverse(n)
        };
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
            trimming: power_of_two(match (coefficients, n) {
                (0, _) => -26,
                (_, ..=2) => -38,
                _ => -19,
            }),
            is_sparse,
            tape_cost,
            proof_cost: 4 * (tape_cost + solve_cost),
        }
    }
}
