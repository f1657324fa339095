//! Holding an answer against the complete list of a problem's roots.

use rug::{Assign, Float};

use crate::{PreciseRoot, Root, Solution, Status};

/// A number with so many bits that its rounding decides no test.
pub(crate) fn long<T>(value: T) -> Float
where
    Float: Assign<T>,
{
    Float::with_val(3000, value)
}

/// A root and its multiplicity.
pub(crate) type Known = (Vec<Float>, u32);

fn is_in_box(root: &Root, point: &[Float]) -> bool {
    root.bounds().iter().zip(point).all(|(side, x)| *x >= side.inf() && *x <= side.sup())
}

fn is_in_digits(root: &PreciseRoot, point: &[Float]) -> bool {
    root.bounds().iter().zip(point).all(|([lo, hi], x)| lo <= x && x <= hi)
}

/// No root is lost, and no status, multiplicity, count or precise enclosure is false.
#[track_caller]
pub(crate) fn assert_claims_hold(solution: &Solution, roots: &[Known], name: &str) {
    for (point, _) in roots {
        let holders = || solution.roots().iter().filter(|found| is_in_box(found, point));
        assert!(holders().count() > 0, "{name} lost {point:.50?}\n{solution}");
        let claims = |found: &&Root| found.status().is_proved() || found.at_least().is_some();
        assert!(holders().filter(claims).count() <= 1, "{name} claims {point:.50?} twice\n{solution}");
    }
    for found in solution.roots() {
        let inside: Vec<&Known> = roots.iter().filter(|root| is_in_box(found, &root.0)).collect();
        let count_in = |digits| inside.iter().filter(|root| is_in_digits(digits, &root.0)).count();
        let (least, most) = match found.status() {
            Status::Unique => (1, 1),
            Status::Boundary => (0, 1),
            _ => (found.at_least().unwrap_or(0), found.at_most().unwrap_or(u32::MAX)),
        };
        let is_true = (least..=most).contains(&(inside.len() as u32))
            && found.multiplicity().is_none_or(|order| inside.iter().all(|root| root.1 == order))
            && found
                .precise()
                .into_iter()
                .chain(found.precise_box())
                .all(|own| count_in(own) == inside.len())
            && found.members().iter().all(|member| count_in(member) == 1)
            && inside
                .iter()
                .all(|root| found.members().iter().filter(|m| is_in_digits(m, &root.0)).count() <= 1);
        assert!(is_true, "{name} has {inside:.50?} in {found:?}");
    }
}

/// Each box in a word: its status with any multiplicity, or its counts, as in `unique^2 1..3 0..`.
pub(crate) fn summary(solution: &Solution) -> String {
    let number = |count: Option<u32>| count.map_or(String::new(), |count| count.to_string());
    let word = |root: &Root| match (root.status(), root.multiplicity()) {
        (Status::Undecided, _) => format!("{}..{}", root.at_least().unwrap_or(0), number(root.at_most())),
        (status, Some(order)) => format!("{status}^{order}"),
        (status, None) => status.to_string(),
    };
    solution.roots().iter().map(word).collect::<Vec<_>>().join(" ")
}
