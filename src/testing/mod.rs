//! What the unit tests share: a seeded runner, inputs, and oracles that use none of our arithmetic.

mod claims;
mod formula;
mod inputs;
mod oracle;
mod polynomial;
mod tensor;

use std::any::Any;
use std::cell::Cell;
use std::fmt::Debug;

use proptest::strategy::{BoxedStrategy, Strategy};
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub(crate) use claims::{Known, assert_claims_hold, long, summary};
pub(crate) use formula::{Gap, Planted, formula, planted_system, problem_of};
pub(crate) use inputs::{FUNCTIONS, around, double, function, moderate, unit_point, with_member};
pub(crate) use oracle::{
    assert_bounds_closely, assert_holds, function_value, holds, power_value, rational, real, to_odd,
};
pub(crate) use polynomial::{integers, long_integer, multiplied, value_and_slope};
pub(crate) use tensor::{Tensor, basis, tensor};

use crate::Problem;

/// An input of any type, so that proptest's runner is compiled once and not for every test.
trait Input: Any + Debug {}

impl<T: Any + Debug> Input for T {}

/// Checks `property` on the same `cases` inputs in every run.
pub(crate) fn for_all<S: Strategy + 'static>(cases: u32, inputs: S, property: impl Fn(S::Value)) {
    for_applicable(cases, inputs, |input| {
        property(input);
        Some(())
    });
}

/// Like [`for_all`], for a property that returns `None` where it says nothing. That must not be
/// nearly always, or the test would pass with nothing checked.
pub(crate) fn for_applicable<S: Strategy + 'static>(
    cases: u32,
    inputs: S,
    property: impl Fn(S::Value) -> Option<()>,
) {
    let inputs = inputs.prop_map(|input| Box::new(input) as Box<dyn Input>).boxed();
    run(cases, &inputs, &|input| property(*input.downcast().unwrap()));
}

fn run(cases: u32, inputs: &BoxedStrategy<Box<dyn Input>>, property: &dyn Fn(Box<dyn Any>) -> Option<()>) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    };
    let applied = Cell::new(0);
    let outcome = TestRunner::new(config).run(inputs, |input| {
        applied.set(applied.get() + u32::from(property(input).is_some()));
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
    assert!(10 * applied.get() >= cases, "only {} of {cases} cases applied", applied.get());
}

/// A problem from `.eqs` statements that are separated by semicolons.
pub(crate) fn problem(statements: &str) -> Problem {
    statements.replace(';', "\n").parse().unwrap()
}
