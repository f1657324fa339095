//! The sizes past which input is refused. A later release may raise them.

/// Unknowns in a system. Newton's matrices take n^2 memory and n^3 time.
pub const VARIABLES: usize = 1000;
/// Distinct operations in a system.
pub const OPERATIONS: usize = 2_000_000;
/// The size of an integer exponent.
pub const EXPONENT: u32 = 1_000_000;
/// The size of the power of ten in a decimal, and its number of digits.
pub const DECIMAL_EXPONENT: u32 = 100_000;
/// Coefficients in one tensor.
pub const TENSOR_COEFFICIENTS: usize = 4_000_000;
/// A tensor's degree in one variable.
pub const TENSOR_DEGREE: usize = 200_000;
/// Bits of `max_precision`.
pub const PRECISION: u32 = 1 << 20;
/// Significant digits of a root.
pub const DIGITS: u32 = 1_000_000;
/// Threads.
pub const THREADS: usize = 1024;
/// Boxes in an answer. A search that finds more stops, and the rest is `pending`.
pub const ANSWER_BOXES: usize = 1_000_000;
