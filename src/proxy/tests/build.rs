use proptest::collection::vec;
use proptest::sample::select;

use super::sample::frame;
use super::{assert_approximates, mapped_point, point};
use crate::arith::Iv;
use crate::proxy::build::Built;
use crate::proxy::ellipse::lebesgue;
use crate::proxy::sample::Sampler;
use crate::proxy::{Affine, Builder, Refusal, Request};
use crate::testing::{Tensor, for_applicable, formula, problem, problem_of, real, tensor};
use crate::watch::Watch;
use crate::{Expr, Problem};

const REQUEST: Request =
    Request { log2_tolerance: -24.0, max_degree: 48, max_size: 1024, max_bits: 53, seeks_roots: false };

fn build(problem: &Problem, frames: &[Affine], request: Request) -> Result<Built, Refusal> {
    let system = problem.system();
    Builder::new(system, &Watch::default()).build(&system.equations[0], frames, request)
}

#[track_caller]
fn check(built: &Built, t: &[f64], value: rug::Float) {
    assert_approximates(&built.proxy, t, &(value >> built.exponent));
    assert!(built.proxy.error <= built.proxy.total() / 65536.0);
}

#[test]
fn a_proxy_in_doubles_is_within_its_error() {
    let inputs = (formula(2), vec(frame(), 2), select(&[-18.0, -30.0, -60.0][..]), vec(point(), 3));
    for_applicable(1200, inputs, |(f, frames, log2_tolerance, points)| {
        let problem = problem_of(2, |x| vec![f.expr(x)])?;
        let built = build(&problem, &frames, Request { log2_tolerance, ..REQUEST }).ok()?;
        points
            .iter()
            .try_for_each(|t| f.value(&mapped_point(&frames, t)).map(|value| check(&built, t, value)))
    });
}

#[test]
fn a_proxy_in_mpfr_is_within_its_error() {
    // Each disguise defeats doubles: by cancellation, underflow or overflow.
    let disguises = select(&[(1e30, 0), (1e34, 0), (0.0, -1500), (0.0, 1500)][..]);
    for_applicable(
        150,
        (formula(1), frame(), disguises, vec(point(), 3)),
        |(f, frame, (added, exponent), points)| {
            let problem =
                problem_of(1, |x| vec![(f.expr(x) + added - added) * Expr::from(2).powi(exponent)])?;
            let request = Request { max_bits: 256, max_degree: 24, ..REQUEST };
            let built = build(&problem, &[frame], request).ok().filter(|built| built.bits > 0)?;
            for t in points {
                check(&built, &t, f.value(&mapped_point(&[frame], &t))? << exponent);
            }
            Some(())
        },
    );
}

#[test]
fn a_proxy_of_a_tensor_inside_an_expression_is_within_its_error() {
    for_applicable(60, (tensor(2, 5), vec(frame(), 2), point()), |(tensor, frames, t): (Tensor, _, _)| {
        let problem = problem_of(2, |x| vec![Expr::chebyshev_tensor(&tensor.array()).unwrap() * x[0].cos()])?;
        let x = mapped_point(&frames, &t);
        let value = tensor.value(crate::polynomial::Basis::Chebyshev, &x) * x[0].clone().cos();
        check(&build(&problem, &frames, REQUEST).ok()?, &t, value);
        Some(())
    });
}

#[test]
fn a_range_from_a_proxy_holds_the_values() {
    for_applicable(400, (formula(1), frame(), point()), |(f, frame, t)| {
        let problem = problem_of(1, |x| vec![f.expr(x) + 1e4 - 1e4])?;
        let (system, watch) = (problem.system(), Watch::default());
        let range = Builder::new(system, &watch).range(&system.equations[0], &[frame], REQUEST)?;
        let value = f.value(&mapped_point(&[frame], &t))?;
        assert!(*range.lo() <= value && value <= *range.hi());
        Some(())
    });
}

#[test]
fn the_samples_radius_counts_with_the_lebesgue_constants() {
    let problem = problem("x in [0, 1]; y in [0, 1]; x^9 * y^5 + 1e6 - 1e6; y");
    let (system, frames) = (problem.system(), [Affine::IDENTITY; 2]);
    let mut ranges = system.interval_slots();
    system.run_values(&mut ranges, [Iv::UNIT; 2]);
    let radius = Sampler::default().sample(&system.graph, &system.equations[0], &frames, &[10, 6], &ranges).1;
    let error = build(&problem, &frames, REQUEST).unwrap().proxy.error;
    assert!(error >= radius * lebesgue(9).lo() * lebesgue(5).lo());
}

#[test]
fn samples_taken_one_by_one_count_their_widths() {
    // In 128 bits the sum keeps about 21 bits of x.
    let (problem, frames) = (problem("x in [0, 1]; x + 1e32 - 1e32"), [Affine { alpha: 0.7, beta: 0.1 }]);
    let built = build(&problem, &frames, Request { max_bits: 128, ..REQUEST }).unwrap();
    check(&built, &[1.0], real(0.7) + 0.1);
    assert!(built.bits == 128 && built.proxy.error > 1e-9);
}

#[test]
fn what_samples_cannot_see_is_refused() {
    let refusal = |equation: &str, seeks_roots| {
        let problem = problem(&format!("x in [-1, 1]; {equation}"));
        build(&problem, &[Affine::IDENTITY], Request { seeks_roots, ..REQUEST }).err()
    };
    for hidden in
        ["1 - 2*exp(-1e12*(x - 0.123)^2)", "x + 0/(x - 0.123)", "abs(x - 0.123)", "x + 0*sqrt(x + 0.999)"]
    {
        assert_eq!(refusal(hidden, true), Some(Refusal::TooWide), "{hidden}");
    }
    assert!(refusal("x + 0*sin(1/(pi - pi))", true).is_some());
    assert_eq!(refusal("x + 1e30 - 1e30", true), Some(Refusal::Imprecise));
    assert_eq!((refusal("x + 2", true), refusal("x + 2", false)), (Some(Refusal::NoRoot), None));
    assert_eq!(refusal("sqrt(x - 2)", true), Some(Refusal::NoRoot));
}

#[test]
fn a_proxy_at_a_given_precision_is_within_its_error() {
    for_applicable(100, (formula(1), frame(), point()), |(f, frame, t)| {
        let (problem, watch) = (problem_of(1, |x| vec![f.expr(x)])?, Watch::default());
        let system = problem.system();
        let built = Builder::new(system, &watch).build_in(&system.equations[0], &[frame], 64).ok()?;
        assert_approximates(
            &built.proxy,
            &t,
            &(f.value(&mapped_point(&[frame], &t)).unwrap() >> built.exponent),
        );
        Some(())
    });
}
