//! Which tools the search uses on a system, and how hard. No choice here affects the guarantee.

use crate::arith::round::power_of_two;
use crate::proxy::Request;
use crate::tape::System;

pub(super) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    /// Whether some equation is a coefficient tensor, which the tape's contractors handle badly.
    pub(super) is_dense: bool,
    /// The depth at which proxies are first tried, unless doubles fail sooner.
    pub(super) first_proxy_depth: u32,
    pub(super) request: Request,
    /// The share of a proxy's variation that one trimming may drop.
    pub(super) trimming: f64,
    /// How many sides are shaved in each box.
    pub(super) shaved_sides: usize,
    pub(super) slices: usize,
    /// A rough cost in nanoseconds of one box on the tape.
    pub(super) tape_cost: usize,
    pub(super) proof_cost: usize,
}

impl Strategy {
    pub(super) fn new(system: &System, max_bits: u32) -> Self {
        let n = system.size();
        let is_dense = system.graph.has_tensors();
        let coefficients: usize = system
            .equations
            .iter()
            .filter_map(|row| row.tensor(&system.graph))
            .map(|tensor| tensor.coefficients().len())
            .sum();
        let tape_cost = 8 * system.graph.len() + n * n * n / 2 + 2 * n * coefficients;
        Self {
            is_dense,
            first_proxy_depth: if is_dense { 0 } else { knob("PD", if n <= 3 { 0.0 } else { 1e9 }) as u32 },
            request: Request {
                log2_tolerance: -knob("TOL", 24.0),
                max_degree: knob("DEG", 64.0) as usize,
                max_size: knob("SIZE", 4096.0) as usize,
                max_bits,
                seeks_roots: true,
            },
            trimming: power_of_two(-knob("TRIM", 28.0) as i32),
            shaved_sides: knob("SH", if n > 4 { n as f64 } else { 0.0 }) as usize,
            slices: knob("SL", 4.0) as usize,
            tape_cost,
            proof_cost: 4 * tape_cost,
        }
    }
}
