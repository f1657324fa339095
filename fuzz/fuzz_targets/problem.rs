//! Any bytes, in any format, give a problem or an error with a place.

#![no_main]

use vroots::{Error, Expr, Format, Problem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in [Format::Detect, Format::Eqs, Format::Json, Format::Minibex] {
        if let Err(error) = Problem::parse(bytes, format) {
            assert!(matches!(error, Error::Syntax { .. }), "no place in: {error}");
        }
    }
    let _ = String::from_utf8_lossy(bytes).parse::<Expr>();
});
