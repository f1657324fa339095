//! The inner kernels, on fixed inputs, for `benches/kernels.rs`.

use std::hint::black_box;

use crate::Problem;
use crate::arith::Iv;
use crate::contract::{Contractor, Newton, Propagator};
use crate::proxy::{Affine, Builder, Chebyshev, Request, Rounding, Transformer, bare_product};
use crate::watch::Watch;

/// A job to time. Its result depends on all its work.
pub type Job<'a> = Box<dyn FnMut() -> f64 + 'a>;

fn square_tensor(degree: usize) -> Chebyshev {
    let coefficients: Vec<f64> = (0..(degree + 1).pow(2)).map(|i| (i as f64).sin()).collect();
    Chebyshev::new(&[degree + 1; 2], &coefficients, 0.0)
}

/// The triangular product along both axes of a 2-D tensor, and the multiply-adds that it needs.
pub fn product(degree: usize) -> (Job<'static>, usize) {
    let needed = (degree + 1).pow(2) * (degree + 2);
    (Box::new(bare_product(square_tensor(degree), Affine { alpha: 0.3, beta: 0.6 })), needed)
}

/// Calls `time` with the name and the job of each other kernel. The problem's box must be bounded.
pub fn for_each(problem: &Problem, degree: usize, mut time: impl FnMut(&str, Job<'_>)) {
    let (system, domain, watch) = (problem.system(), problem.outer_box(), Watch::default());

    let (tensor, mut halves) = (square_tensor(degree), [Chebyshev::default(), Chebyshev::default()]);
    let mut transformer = Transformer::new(Rounding::Counted, &watch);
    let halve = || {
        transformer.halve(black_box(&tensor), 0, halves.each_mut(), [true; 2]);
        halves[0].total()
    };
    time("halve, with masses and error", Box::new(halve));

    let frames: Vec<Affine> = domain.iter().map(|&side| Affine::onto(side)).collect();
    let request = Request {
        log2_tolerance: -24.0,
        max_degree: 128,
        max_size: 1 << 16,
        max_bits: 53,
        seeks_roots: false,
    };
    let mut builder = Builder::new(system, &watch);
    let build = || {
        builder
            .build(&system.equations[0], black_box(&frames), request)
            .map_or(f64::NAN, |built| built.proxy.error)
    };
    time("build a proxy", Box::new(build));

    let contractors: [(&str, &mut dyn Contractor); 2] =
        [("propagate", &mut Propagator::new(system)), ("interval Newton", &mut Newton::new(system))];
    for (name, contractor) in contractors {
        let mut region: Vec<Iv> = domain.clone();
        let contract = || {
            region.copy_from_slice(black_box(&domain));
            contractor.contract(&mut region).map_or(0.0, |()| region[0].width())
        };
        time(name, Box::new(contract));
    }
}
