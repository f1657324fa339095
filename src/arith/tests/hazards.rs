use crate::arith::{Enclosure, Function, Hazards, Iv, Precise};
use crate::testing::{FUNCTIONS, for_all, function, function_value, power_value, real, with_member};

fn hazards(function: Function, x: &impl Enclosure) -> Hazards {
    function.hazards(x, &x.apply(function))
}

#[track_caller]
fn check_definedness(hazards: Hazards, is_defined: bool) {
    if is_defined {
        assert!(!hazards.has(Hazards::NOWHERE));
    } else {
        assert!(hazards.has(Hazards::UNDEFINED) && !hazards.is_lipschitz());
    }
}

#[test]
fn hazards_of_functions_miss_no_bad_point() {
    for_all(12_000, (function(), with_member()), |(function, (a, x))| {
        let is_steep = match function {
            Function::Sqrt | Function::Cbrt => x == 0.0,
            Function::Asin | Function::Acos | Function::Acosh => x.abs() == 1.0,
            _ => false,
        };
        for found in [hazards(function, &a), hazards(function, &Precise::from_iv(a, 64))] {
            check_definedness(found, function_value(function, &real(x)).is_some());
            assert!(!(is_steep && found.is_lipschitz()));
            assert!(function != Function::Abs || x != 0.0 || found.has(Hazards::KINK));
            assert!(!function.is_harmless() || found == Hazards::NONE);
        }
    });
}

#[test]
fn hazards_of_divisors_and_powers_miss_no_bad_point() {
    for_all(8000, (with_member(), with_member()), |((a, x), (b, y))| {
        check_definedness(Hazards::of_divisor(&a), x != 0.0);
        let found = Hazards::of_power(&a, &b);
        check_definedness(found, power_value(&real(x), &real(y)).is_some());
        assert!(x != 0.0 || !found.is_lipschitz());
    });
    // 0^0 is neither proved nor excluded.
    assert_eq!(Hazards::of_power(&Iv::ZERO, &Iv::ZERO).only(Hazards::UNDEFINED), Hazards::POLE);
}

#[test]
fn a_pole_of_the_tangent_is_a_hazard() {
    let x = Iv::known(1.5, 1.6);
    assert_eq!(hazards(Function::Tan, &x), Hazards::POLE);
    assert_eq!(hazards(Function::Tan, &Precise::from_iv(x, 64)), Hazards::POLE);
}

#[test]
fn hazards_are_not_raised_needlessly() {
    for function in FUNCTIONS {
        let x = if function == Function::Acosh { Iv::known(1.1, 9.0) } else { Iv::known(0.1, 0.9) };
        assert_eq!(hazards(function, &x), Hazards::NONE);
    }
    assert_eq!(hazards(Function::Sqrt, &Iv::NON_NEGATIVE), Hazards::RIM);
    assert!(hazards(Function::Log, &Iv::NON_POSITIVE).has(Hazards::NOWHERE));
    assert!(hazards(Function::Abs, &Iv::UNIT).is_lipschitz());
    assert!(Hazards::of_divisor(&Iv::ZERO).has(Hazards::NOWHERE));
}
