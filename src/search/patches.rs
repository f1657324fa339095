//! The sets of equations that are relaxed together: a block, or the parts of a large one.

use std::sync::OnceLock;

use crate::contract::Patch;
use crate::tape::{NodeId, System};

/// A tableau is dense, so a patch has at most so many equations, and is dropped past so many entries.
const MOST_ROWS: usize = 128;
const MOST_ENTRIES: usize = 1 << 20;

/// For each block, made when they are first needed.
#[derive(Default)]
pub(super) struct Patches(OnceLock<Vec<OnceLock<Vec<Patch>>>>);

impl Patches {
    pub(super) fn of(&self, system: &System, rank: usize) -> &[Patch] {
        let blocks = &system.layout().blocks;
        self.0.get_or_init(|| blocks.iter().map(|_| OnceLock::new()).collect())[rank].get_or_init(|| {
            let (rows, seen) = (&blocks[rank].rows, &mut Vec::new());
            let patch = |rows: &[usize]| {
                let roots: Vec<NodeId> = rows.iter().map(|&i| system.equations[i].root).collect();
                Patch::new(system, &roots, seen)
            };
            let patches = rows.chunks(rows.len().div_ceil(rows.len().div_ceil(MOST_ROWS))).map(patch);
            patches.filter(|patch| (1..=MOST_ENTRIES).contains(&patch.size())).collect()
        })
    }
}
