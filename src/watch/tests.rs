mod steps;

use std::time::{Duration, Instant};

use super::{Pacer, Watch, Watched};
use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::linear::Preconditioner;
use crate::tape::{NodeId, Slots, System};
use crate::testing::problem;
use crate::{Cancel, Expr, Problem, Stop};

/// Every operation on numbers this long asks the watch.
const LONG: u32 = 1 << 16;

fn cancellable() -> (Cancel, Watch) {
    let cancel = Cancel::new();
    (cancel.clone(), Watch::new(None, Some(cancel), None))
}

fn point(bits: u32) -> [Precise; 2] {
    [0.75, 1.5].map(|x| Precise::from_iv(Iv::point(x), bits))
}

fn plain_slopes(system: &System, bits: u32) -> Slots<Precise> {
    let mut slots = system.precise_slots(bits);
    system.enclose_slopes(&mut slots, point(bits));
    slots
}

#[test]
fn a_run_is_cut_short_only_once_a_computation_has_been_told() {
    let (cancel, watch) = cancellable();
    let pacer = Pacer::new(&watch);
    cancel.cancel();
    assert!(pacer.allows(1, 53) && watch.cut_short().is_none());
    assert!(!pacer.allows(1, LONG) && !pacer.allows(0, 53));
    assert_eq!(watch.clone().cut_short(), Some(Stop::Cancelled));
}

#[test]
fn watched_numbers_give_the_plain_intervals() {
    let formula: Expr = "-sin(x)/y + x^y*pi - min(x, y)^3 + (x - 0.1)^-2 + x^2".parse().unwrap();
    let tensor = Expr::chebyshev_tensor(&ndarray::array![[0.1, 0.0, 2.0], [3.0, -0.7, 0.0]]).unwrap();
    let square = Problem::builder().variable("x", 0, 2).variable("y", 0, 2);
    let problem = square.equation(formula).equation(tensor).build().unwrap();
    let (system, watch) = (problem.system(), Watch::default());
    let pacer = Pacer::new(&watch);
    let mut slots = Watched::slots(&system.graph, 200, &pacer);
    assert!(system.enclose_slopes(&mut slots, point(200).map(|x| Watched::new(x, &pacer))).is_lipschitz());
    let (watched, plain) = (Watched::finish(&slots).unwrap(), plain_slopes(system, 200));
    assert!((0..system.graph.len() as NodeId).all(|node| watched[node] == plain[node]));
    assert_eq!(watched.zero(), plain.zero());
}

#[test]
fn an_interruption_between_two_operations_leaves_no_information() {
    let ((cancel, watch), problem) = (cancellable(), problem("x in [0, 1]; x"));
    let pacer = Pacer::new(&watch);
    let slots = Watched::slots(&problem.system().graph, LONG, &pacer);
    let two = Watched::new(Precise::from_iv(Iv::point(2.0), LONG), &pacer);
    assert!(two.squared().above(3.0));
    cancel.cancel();
    let lost = two.squared();
    assert!(lost.to_iv() == Iv::ENTIRE && lost.possibly_zero() && !lost.at_least(0.0) && !lost.at_most(0.0));
    assert!(!lost.to_precise().is_bounded() && Watched::finish(&slots).is_none());
}

#[test]
fn an_interrupted_preconditioner_claims_nothing() {
    let ((cancel, watch), problem) = (cancellable(), problem("x in [0, 2]; y in [0, 2]; x*y = 1; x = y"));
    let (system, slopes) = (problem.system(), plain_slopes(problem.system(), LONG));
    let inverse = Preconditioner::new(system, &slopes, &watch).unwrap();
    let products = || [inverse.newton_step(&point(LONG)), inverse.residue(system, &slopes)].concat();
    assert!(products().iter().all(Precise::is_bounded));
    cancel.cancel();
    assert_eq!(products().iter().map(Precise::to_iv).collect::<Vec<_>>(), [Iv::ENTIRE; 6]);
    assert!(Preconditioner::new(system, &slopes, &watch).is_none());
}

#[test]
fn only_a_large_answer_brings_the_deadline_nearer() {
    let watch = Watch::new(Some(Instant::now() + Duration::from_secs(3600)), None, None);
    watch.reserve_time_for(10_000, 2);
    assert!(watch.reserve().is_zero() && !watch.is_interrupted());
    watch.reserve_time_for(u32::MAX as usize, 1000);
    assert_eq!(watch.interruption(), Some(Stop::Timeout));
}
