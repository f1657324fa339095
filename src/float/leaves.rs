//! The search with one set of proxies (Algorithm 2), and the final zoom.

use smallvec::SmallVec;

use crate::Stop;
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::boxes::Bounds;
use crate::limits::ANSWER_BOXES;
use crate::proxy::{Affine, Chebyshev, Rounding};
use crate::subdivide::{Cell, Step, Subdivider};
use crate::watch::Watch;

/// No side is split below this share of its region, where a double root drowns in the error.
const FLOOR: f64 = power_of_two(-26);
/// The floors rise by this factor for each crowd of loose leaves, so a curve ends in five crowds.
const COARSENING: f64 = 32.0;
/// The final zoom's "eps = 0". A trace of the error stays, so that the base case still ends it.
const FINAL_ERROR: f64 = power_of_two(-30);
/// The cells that one final zoom may examine, for each variable. A multiple root needs a few dozen.
const FINAL_CELLS: usize = 128;

pub(super) type Point = SmallVec<[f64; 4]>;
pub(super) type Points = SmallVec<[Point; 1]>;

/// A box in which the search reached its base case.
pub(super) struct Leaf {
    pub(super) bounds: Bounds,
    pub(super) middle: Point,
    /// Whether the proxies are linear there, with one well-conditioned root. If not, it is loose.
    pub(super) isolated: bool,
    cell: Cell,
}

pub(super) struct Searcher<'a> {
    subdivider: Subdivider<'a>,
    watch: &'a Watch,
    n: usize,
    stack: Vec<Cell>,
    floors: Vec<f64>,
    no_floors: Vec<f64>,
    pub(super) boxes: u64,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(n: usize, watch: &'a Watch) -> Self {
        // Only what is small beside the error is trimmed, since the proxies give the last digits.
        let subdivider = Subdivider::new(n, Rounding::Ignored, 0.0, watch);
        Self {
            subdivider,
            watch,
            n,
            stack: Vec::new(),
            floors: Vec::new(),
            no_floors: vec![0.0; n],
            boxes: 0,
        }
    }

    /// Adds to `leaves` the boxes that hold the roots of anything within the proxies' errors.
    pub(super) fn search(
        &mut self,
        region: &[Iv],
        proxies: Vec<Chebyshev>,
        leaves: &mut Vec<Leaf>,
    ) -> Result<(), Stop> {
        // A multiple root leaves a few loose boxes along each axis; a curve leaves any number.
        let crowd = 64 << self.n.min(6);
        let frames: Vec<Affine> = region.iter().map(|&side| Affine::onto(side)).collect();
        let mut loose = 0_usize;
        self.begin(self.subdivider.start(&frames, proxies));
        while let Some(cell) = self.stack.pop() {
            self.watch.take_box()?;
            self.boxes += 1;
            let Some(leaf) = self.examine(cell) else { continue };
            loose += usize::from(!leaf.isolated);
            if !leaf.isolated && loose.is_multiple_of(crowd) {
                self.floors.iter_mut().for_each(|floor| *floor *= COARSENING);
            }
            leaves.push(leaf);
            if leaves.len() >= ANSWER_BOXES {
                return Err(Stop::TooManyRoots);
            }
        }
        Ok(())
    }

    /// Adds to `points` the roots of the leaf's proxies themselves. After an interruption they mean nothing.
    pub(super) fn zoom(&mut self, leaf: Leaf, points: &mut Points) {
        let mut cell = leaf.cell;
        cell.scale_errors(FINAL_ERROR);
        self.begin(cell);
        for _ in 0..FINAL_CELLS * self.n {
            let Some(cell) = self.stack.pop().filter(|_| !self.watch.is_interrupted()) else { return };
            if let Some(end) = self.examine(cell) {
                points.push(end.middle);
                self.subdivider.recycle(end.cell);
            }
        }
    }

    fn begin(&mut self, cell: Cell) {
        self.floors.clear();
        self.floors.extend(cell.bounds().map(|side| 2.0 * FLOOR * (0.5 * side.hi() - 0.5 * side.lo())));
        self.stack.clear();
        self.stack.push(cell);
    }

    /// Reduces the cell, and then drops it, splits it onto the stack, or returns it as a leaf.
    fn examine(&mut self, mut cell: Cell) -> Option<Leaf> {
        let mut step = self.subdivider.step(&mut cell, &self.floors);
        let is_loose = matches!(step, Step::Fine | Step::Exhausted { isolated: false });
        if is_loose && (0..self.n).all(|axis| cell.zoom(axis) <= 4.0 * FLOOR) {
            // The floors also hold the reductions back, as they do for a root on the region's edge.
            step = self.subdivider.step(&mut cell, &self.no_floors);
            if matches!(step, Step::Split(_)) {
                step = Step::Fine;
            }
        }
        let isolated = match step {
            Step::Exhausted { isolated } => isolated,
            Step::Fine => false,
            Step::Excluded => {
                self.subdivider.recycle(cell);
                return None;
            }
            Step::Split(axis) => {
                self.stack.extend(self.subdivider.split(cell, axis).into_iter().rev().flatten());
                return None;
            }
        };
        let (bounds, middle) = (0..self.n).map(|axis| self.subdivider.remainder(&cell, axis)).unzip();
        Some(Leaf { bounds, middle, isolated, cell })
    }
}
