//! Arithmetic with proved error bounds: the layer that everything trusted stands on.
//!
//! Every type here obeys the inclusion principle: if the operands contain some numbers and the
//! operation is defined at them, the result contains its exact value. The processor always
//! rounds to nearest; outward rounding is done by [`round`]. Overflow and NaN mean
//! "no information".

pub(crate) mod angle;
mod ball;
mod cartesian;
mod complex;
mod constant;
pub(crate) mod dots;
mod elementary;
mod exact;
mod function;
mod growth;
mod hazards;
mod interval;
pub(crate) mod kernels;
mod laurent;
mod number;
mod precise;
pub(crate) mod preimage;
mod real;
pub(crate) mod round;
mod scaled;
mod special;
mod taylor;
#[cfg(test)]
mod tests;

pub(crate) use ball::Ball;
pub(crate) use cartesian::Cartesian;
pub(crate) use complex::Complex;
pub(crate) use constant::Constant;
pub(crate) use exact::Exact;
pub(crate) use function::{Function, Zeros};
pub(crate) use growth::Growth;
pub(crate) use hazards::{Domain, Hazards};
pub(crate) use interval::Iv;
pub(crate) use laurent::Laurent;
pub(crate) use number::{Enclosure, Number};
pub(crate) use precise::Precise;
pub(crate) use real::Real;
pub(crate) use scaled::Scaled;
pub(crate) use special::{Family, Parameter, Special};
pub(crate) use taylor::Taylor;
