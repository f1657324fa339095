//! Excluding boxes that reach to infinity, by the terms that grow fastest.
//!
//! At a point of the box, let t be the largest size of a far coordinate. Those coordinates are
//! then t u, with u in [-1, 1] and one of them at ±1. The contractor subdivides the directions u
//! until, in each part, some equation is non-zero for all t.

use super::{Contractor, NoRoot};
use crate::arith::round::power_of_two;
use crate::arith::{Growth, Iv};
use crate::tape::System;

/// Sides that reach past this size are far. Smaller ones are better served by splitting.
const FAR: f64 = power_of_two(64);
/// The most directions tried in one call.
const BUDGET: usize = 256;

pub(crate) struct FarField<'a>(pub(crate) &'a System);

impl FarField<'_> {
    fn excludes(&self, region: &[Iv], far: &[usize]) -> bool {
        let start = far.iter().map(|&axis| region[axis].mig()).fold(0.0, f64::max);
        if start < 1.0 {
            return false;
        }
        let signs = |side: Iv| {
            Iv::known(if side.lo() < 0.0 { -1.0 } else { 0.0 }, if side.hi() > 0.0 { 1.0 } else { 0.0 })
        };
        let all: Vec<Iv> = far.iter().map(|&axis| signs(region[axis])).collect();
        let mut pending = Vec::new();
        for (largest, sign) in
            (0..far.len()).flat_map(|i| [(i, -1.0), (i, 1.0)]).filter(|&(i, sign)| all[i].contains(sign))
        {
            let mut directions = all.clone();
            directions[largest] = Iv::point(sign);
            pending.push(directions);
        }

        let system = self.0;
        let mut slots = system.interval_slots().map(|&constant| Growth::new(0, constant, start));
        let mut point: Vec<Growth> = region.iter().map(|&side| Growth::new(0, side, start)).collect();
        for _ in 0..BUDGET {
            let Some(mut directions) = pending.pop() else { return true };
            far.iter().zip(&directions).for_each(|(&axis, &u)| point[axis] = Growth::new(1, u, start));
            system.run_values(&mut slots, point.iter().copied());
            if system.equations.iter().all(|row| slots[row.root].possibly_zero()) {
                let widest =
                    (0..far.len()).max_by(|&i, &j| directions[i].width().total_cmp(&directions[j].width()));
                let Some(i) = widest.filter(|&i| directions[i].width() > 1e-6) else { return false };
                let u = directions[i];
                directions[i] = Iv::new(u.lo(), u.mid());
                pending.push(directions.clone());
                directions[i] = Iv::new(u.mid(), u.hi());
                pending.push(directions);
            }
        }
        false
    }
}

impl Contractor for FarField<'_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        let far: Vec<usize> = (0..region.len()).filter(|&axis| region[axis].mag() > FAR).collect();
        if !far.is_empty() && self.excludes(region, &far) { Err(NoRoot) } else { Ok(()) }
    }
}
