//! Refuses a target on which the bounds would not hold.
//!
//! The kernels take a product's exact rounding error from a fused multiply-add. Without that
//! instruction, `wide` silently rounds twice, and the error comes out as zero.

// Rustdoc gets no RUSTFLAGS, and makes no code.
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "fma"),
    all(target_arch = "aarch64", target_feature = "neon"),
    doc,
    doctest,
)))]
compile_error!(
    "vroots needs fused multiply-add. On x86-64, build with \
     `RUSTFLAGS=-Ctarget-cpu=x86-64-v3 TARGET_CPU=x86-64-v3`."
);
