//! The sizes past which input is refused. A later release may raise them.

/// Unknowns in a system.
pub const VARIABLES: usize = 10_000;
/// Unknowns for the methods that take n^2 memory and n^3 time. The float solver refuses more, and the
/// verified one goes on with its sparse methods alone if the system is square.
pub const DENSE_VARIABLES: usize = 1000;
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
/// The finest resolution of a branch.
pub const RESOLUTION: f64 = 1e-12;
/// Threads.
pub const THREADS: usize = 1024;
/// Boxes in an answer. A search that finds more stops, and the rest is `pending`.
pub const ANSWER_BOXES: usize = 1_000_000;
/// Sides in all the boxes that a search holds, found or waiting. It stops likewise.
pub const SIDES: usize = 1 << 28;
/// Steps in a certificate.
pub const CERTIFICATE_STEPS: usize = 10_000_000;
/// Bytes in a problem file.
pub const FILE_BYTES: usize = 256 << 20;
/// Numbers, names and signs in the formulas of a problem file.
pub const TOKENS: usize = 5_000_000;
/// Brackets and operators that are open at once in a formula.
pub const NESTING: usize = 100_000;
/// Steps taken to read a problem file, with its loops, sums and functions written out.
pub const EXPANSION: usize = 5_000_000;
/// Bits in all the very long exact constants of a problem file, counted at each use.
pub const CONSTANT_BITS: usize = 1 << 28;
/// Axes of a tensor in a problem file.
pub const TENSOR_AXES: usize = 32;
/// Coefficients in all the tensors of a problem file.
pub const FILE_COEFFICIENTS: usize = 16_000_000;
/// Inequalities in a problem file.
pub const FILE_INEQUALITIES: usize = 10_000;
/// Bytes in a name in a problem file.
pub const NAME_BYTES: usize = 1000;
/// The size of a Bessel function's order, and of the other parameters of an orthogonal polynomial.
pub const ORDER: u32 = 2000;
/// The degree of an orthogonal polynomial.
pub const DEGREE: u32 = 20_000;
/// Bessel functions and orthogonal polynomials in a system that differ in order or degree.
pub const SPECIAL_FUNCTIONS: usize = 2000;
/// Arguments of a function that a `.eqs` file defines.
pub const ARGUMENTS: usize = 1000;
/// Derivatives inside one another.
pub const DERIVATIVES: usize = 16;
/// Loops, sums and function calls inside one another.
pub const BLOCK_NESTING: usize = 64;
