use proptest::sample::select;
use rug::Float;

use crate::arith::{Complex, Function, Iv, Number};
use crate::testing::{around, for_applicable, function, moderate, real, unit_point};

/// A complex number in MPFR, with principal branches.
#[derive(Clone, Debug)]
struct Point(Float, Float);

impl Point {
    fn new(re: f64, im: f64) -> Self {
        Self(real(re), real(im))
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.clone() + &other.0, self.1.clone() + &other.1)
    }

    fn times(&self, other: &Self) -> Self {
        let (Self(a, b), Self(c, d)) = (self.clone(), other);
        Self(a.clone() * c - b.clone() * d, a * d + b * c)
    }

    fn scaled(&self, re: f64, im: f64) -> Self {
        self.times(&Self::new(re, im))
    }

    fn exp(&self) -> Self {
        let (size, (sin, cos)) = (self.0.clone().exp(), self.1.clone().sin_cos(real(0.0)));
        Self(cos * &size, sin * size)
    }

    fn log(&self) -> Self {
        Self(self.0.clone().hypot(&self.1).ln(), self.1.clone().atan2(&self.0))
    }

    fn recip(&self) -> Self {
        let norm = self.0.clone().square() + self.1.clone().square();
        Self(self.0.clone() / &norm, -self.1.clone() / norm)
    }

    fn apply(&self, function: Function) -> Self {
        use Function::*;
        let shifted = |z: &Self, by: f64| z.plus(&Self::new(by, 0.0));
        let rotated = |function| self.scaled(0.0, 1.0).apply(function).scaled(0.0, -1.0);
        let divided = |z: Self, by: Float| Self(z.0 / &by, z.1 / by);
        let sign = if self.0 < 0 { -1.0 } else { 1.0 };
        match function {
            Exp => self.exp(),
            Log => self.log(),
            Log2 => divided(self.log(), real(2.0).ln()),
            Log10 => divided(self.log(), real(10.0).ln()),
            Sqrt => self.log().scaled(0.5, 0.0).exp(),
            Cbrt => divided(self.scaled(sign, 0.0).log(), real(3.0)).exp().scaled(sign, 0.0),
            Sinh => self.exp().plus(&self.exp().recip().scaled(-1.0, 0.0)).scaled(0.5, 0.0),
            Cosh => self.exp().plus(&self.exp().recip()).scaled(0.5, 0.0),
            Tanh => self.apply(Sinh).times(&self.apply(Cosh).recip()),
            Asinh => self.plus(&shifted(&self.times(self), 1.0).apply(Sqrt)).log(),
            Acosh => self.plus(&shifted(&self.times(self), -1.0).apply(Sqrt)).log(),
            Atanh => shifted(self, 1.0)
                .times(&shifted(&self.scaled(-1.0, 0.0), 1.0).recip())
                .log()
                .scaled(0.5, 0.0),
            Sin => rotated(Sinh),
            Cos => self.scaled(0.0, 1.0).apply(Cosh),
            Tan => rotated(Tanh),
            Asin => rotated(Asinh),
            Atan => rotated(Atanh),
            Acos => Self(real(0.0).acos(), real(0.0)).plus(&self.apply(Asin).scaled(-1.0, 0.0)),
            Abs => self.scaled(sign, 0.0),
            Sign => Self::new(sign, 0.0),
            _ => unreachable!("the others have stored values"),
        }
    }
}

/// Sees the rectangle's sides through the bound on |re - shift| + |im|, and returns its size.
#[track_caller]
fn check(rectangle: &Complex<Iv>, value: &Point) -> Option<f64> {
    for shift in [0.0, -100.0, 100.0] {
        let bound = rectangle.minus(&rectangle.like(shift)).modulus()?.mag();
        // The oracle's own rounding can turn an exact zero into a tiny number.
        let size = (value.0.clone() - shift).abs() + value.1.clone().abs() - 1e-80;
        assert!(size <= bound, "{rectangle:?} misses {value:?}");
    }
    Some(rectangle.modulus()?.mag())
}

fn rectangle() -> impl proptest::strategy::Strategy<Value = (Complex<Iv>, Point)> {
    use proptest::strategy::Strategy;
    let heights = select(&[0.0, 1e-6, 0.01, 0.2, 0.7, 2.0][..]);
    (moderate(), around(), heights, unit_point()).prop_map(|(x, offsets, height, share)| {
        (Complex::new(offsets.shifted_tightly(x), Iv::within(height)), Point::new(x, height * share))
    })
}

#[test]
fn complex_operations_enclose() {
    for_applicable(2000, (rectangle(), rectangle()), |((a, z), (b, w))| {
        check(&a.plus(&b), &z.plus(&w))?;
        check(&a.minus(&b), &z.plus(&w.scaled(-1.0, 0.0)))?;
        check(&a.times(&b), &z.times(&w))?;
        check(&a.squared(), &z.times(&z))?;
        check(&a.powi(3), &z.times(&z).times(&z))?;
        check(&a.over(&b), &z.times(&w.recip()))?;
        check(&b.powi(-2), &w.times(&w).recip())?;
        check(&b.pow(&a), &w.log().times(&z).exp()).map(drop)
    });
}

#[test]
fn complex_functions_enclose_their_continuations() {
    for_applicable(6000, (function(), rectangle()), |(function, (a, z))| {
        check(&a.apply(function), &z.apply(function)).map(drop)
    });
}

#[test]
fn small_rectangles_have_small_images() {
    for function in crate::testing::FUNCTIONS {
        let x = if function == Function::Acosh { 1.5 } else { 0.5 };
        let image = Complex::new(Iv::around(x, 1e-6), Iv::within(1e-6)).apply(function);
        let size = check(&image, &Point::new(x, 1e-6).apply(function)).unwrap();
        assert!(size <= function.nearest(x).abs() + 1e-4, "{function:?}");
    }
}

#[test]
fn poles_and_branch_points_end_the_continuation() {
    use Function::*;
    let at = |x: f64, height: f64| Complex::new(Iv::around(x, 0.01), Iv::within(height));
    let singularities = [
        (&[Sqrt, Cbrt, Log, Log2, Log10, Abs, Sign][..], at(0.0, 0.01)),
        (&[Sqrt, Log, Acosh, Asin, Atanh], at(-2.0, 0.01)),
        (&[Asin, Acos, Acosh, Atanh], at(1.0, 0.01)),
        (&[Tan], at(1.57, 0.01)),
        (&[Atan, Asinh], at(0.0, 1.0)),
        (&[Tanh], at(0.0, 1.58)),
    ];
    for (functions, z) in singularities {
        functions.iter().for_each(|&function| assert!(z.apply(function).modulus().is_none(), "{function:?}"));
    }
    let (pole, one) = (at(0.0, 0.01).recip(), at(1.0, 0.0));
    for spoilt in
        [one.plus(&pole), one.times(&pole), pole.powu(0), pole.negated(), pole.apply(Sin), one.least(&one)]
    {
        assert!(spoilt.modulus().is_none());
    }
}
