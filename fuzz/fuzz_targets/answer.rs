//! Any answer that opens can be written in each form, and opens again.

#![no_main]

use vroots::Solution;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(solution) = Solution::from_json(bytes) else { return };
    let _ = (solution.to_string(), solution.to_csv());
    let again = Solution::from_json(solution.to_json()).expect("a written answer opens");
    for (root, same) in solution.roots().iter().zip(again.roots()) {
        assert_eq!((root.point(), root.bounds()), (same.point(), same.bounds()));
    }
});
