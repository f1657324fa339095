//! The inner kernels, and the transformation's share of the core's peak rate of multiply-adds.

use std::hint::black_box;
use std::time::Instant;

use criterion::{Criterion, Throughput};
use vroots::internals::kernels::{self, Job};
use wide::f64x4;

const DEGREE: usize = 64;
const PROBLEM: &str = "x in [-1, 1]\ny in [-1, 1]\nexp(x - y^2)*sin(10*(x + x*y)) = 0.1\ncos(8*x - y) = y";

/// Enough independent chains to fill both FMA units, and the multiply-adds that they do.
fn peak() -> (Job<'static>, usize) {
    const CHAINS: usize = 12;
    const STEPS: usize = 8192;
    let job = || {
        let (factor, term) = black_box((f64x4::splat(0.5), f64x4::splat(1.0)));
        let mut sums = black_box([f64x4::ONE; CHAINS]);
        for _ in 0..STEPS {
            sums = sums.map(|sum| sum.mul_add(factor, term));
        }
        sums.iter().map(|sum| sum.reduce_add()).sum()
    };
    (Box::new(job), 4 * CHAINS * STEPS)
}

/// The best rate of each job. They take turns, so that both meet the same clock speed.
fn best_rates(mut jobs: [(Job, usize); 2]) -> [f64; 2] {
    let mut best = [0.0f64; 2];
    for _ in 0..5000 {
        for ((job, operations), best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            black_box(job());
            *best = best.max(*operations as f64 / start.elapsed().as_secs_f64());
        }
    }
    best
}

fn main() -> vroots::Result<()> {
    let [peak, product] = best_rates([peak(), kernels::product(DEGREE)]);
    println!(
        "2-D transformation at degree {DEGREE}: {:.1} of a peak {:.1} billion multiply-adds a second, or {:.0}%",
        product / 1e9,
        peak / 1e9,
        100.0 * product / peak
    );

    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("product");
    for degree in [8, 16, DEGREE, 256] {
        let (mut job, operations) = kernels::product(degree);
        group.throughput(Throughput::Elements(operations as u64));
        group.bench_function(format!("degree {degree}"), |bencher| bencher.iter(&mut job));
    }
    group.finish();
    kernels::for_each(&PROBLEM.parse()?, DEGREE, |name, mut job| {
        criterion.bench_function(name, |bencher| bencher.iter(&mut job));
    });
    criterion.final_summary();
    Ok(())
}
