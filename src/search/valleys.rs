//! Resolving long chains of open boxes with the [`Valley`] contractor.

use super::Context;
use super::diagnose::is_tiny_at_origin;
use super::work::Aside;
use crate::arith::Iv;
use crate::boxes::{Bounds, hull, sides, touching_groups};
use crate::contract::Valley;

/// More open boxes than this, for each variable, are not just the neighbours of a multiple root.
const CHAIN_PER_VARIABLE: usize = 8;

/// A chain that bends too much to be one valley is tried in up to 2^this pieces.
const HALVINGS: u32 = 10;

/// A curve of roots looks like a valley that never narrows. So many attempts may fail, which is
/// enough to reach the smallest pieces; and each success pays for this many more.
const FAILURES: [usize; 2] = [HALVINGS as usize + 6, 4];

struct Drain<'a> {
    context: &'a Context<'a>,
    failures_left: usize,
    narrowed: Vec<Bounds>,
    rest: Vec<Aside>,
}

/// Takes the valleys out of `aside`, and returns boxes that hold all their roots.
///
/// Touching is no guide here, since the search cuts gaps into a chain wherever it just can.
pub(super) fn drain(context: &Context, aside: &mut Vec<Aside>, was_crowded: bool) -> Vec<Bounds> {
    if aside.is_empty() || !(was_crowded || aside.len() > CHAIN_PER_VARIABLE * context.domain.len()) {
        return Vec::new();
    }
    let mut drain = Drain { context, failures_left: FAILURES[0], narrowed: Vec::new(), rest: Vec::new() };
    drain.chain(aside, HALVINGS);
    *aside = drain.rest;
    drain.narrowed
}

impl Drain<'_> {
    fn chain(&mut self, chain: &mut [Aside], halvings: u32) {
        if self.failures_left == 0 || self.context.watch.is_interrupted() {
            return self.rest.extend_from_slice(chain);
        }
        self.failures_left -= 1;
        let merged = hull(chain.iter().map(|member| &member.bounds[..]));
        match narrow(self.context, &merged) {
            Some(parts) if is_progress(&merged, &parts) => {
                self.failures_left += 1 + FAILURES[1];
                descend(self.context, parts, &mut self.narrowed);
            }
            None if halvings > 0 && chain.len() > CHAIN_PER_VARIABLE => {
                sides(chain, |member| &member.bounds)
                    .into_iter()
                    .for_each(|half| self.chain(half, halvings - 1));
            }
            _ => self.rest.extend_from_slice(chain),
        }
    }
}

/// The contractor's parts, with those that touch merged.
fn narrow(context: &Context, bounds: &[Iv]) -> Option<Vec<Bounds>> {
    let parts =
        Valley { system: context.system, watch: context.watch, max_bits: context.max_bits }.narrow(bounds)?;
    let groups = touching_groups(parts.len(), |i| &parts[i]);
    Some(groups.iter().map(|group| hull(group.iter().map(|&i| &parts[i][..]))).collect())
}

fn is_progress(before: &[Iv], parts: &[Bounds]) -> bool {
    let length = |bounds: &[Iv]| bounds.iter().map(|side| side.width()).fold(0.0, f64::max);
    parts.iter().map(|part| length(part)).sum::<f64>() < 0.5 * length(before)
}

/// Narrows each part for as long as it shrinks, which at the origin could be too long.
fn descend(context: &Context, mut open: Vec<Bounds>, narrowed: &mut Vec<Bounds>) {
    while let Some(part) = open.pop() {
        match if is_tiny_at_origin(context, &part) { None } else { narrow(context, &part) } {
            Some(parts) if is_progress(&part, &parts) => open.extend(parts),
            _ => narrowed.push(part),
        }
    }
}
