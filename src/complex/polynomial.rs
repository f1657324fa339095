//! All roots of polynomials in one complex unknown, with no search.
//!
//! A polynomial that is not zero has at most as many roots as its degree. So boxes that lie apart, and
//! are proved to hold that many together, hold them all.

use std::sync::Arc;

use rustfft::num_complex::Complex64;

use super::aberth::{self, CONVERGED, OCTAVES};
use super::disc::Pellet;
use super::floating::Floating;
use super::reduced::rounded;
use super::{Analytic, Choice, Holomorphic};
use crate::Statistics;
use crate::arith::round::{STEP, UNIT, power_of_two};
use crate::arith::{Ball, Cartesian, Enclosure, Iv, Number, Precise};
use crate::boxes::{Bounds, hull, touching_groups};
use crate::certify::{Proof, Prover};
use crate::contract::NoRoot;
use crate::tape::{NodeId, Slots, System, complex_slots};
use crate::threads::Threads;
use crate::watch::Watch;

/// Rounds with no new root, in doubles and in higher precision, where a multiple root converges slowly.
const PATIENCE: [usize; 2] = [24, 300];
/// So many boxes are one task for a thread.
const BATCH: usize = 32;

struct Factor {
    function: Arc<Holomorphic>,
    /// A bound on it.
    degree: usize,
    is_repeated: bool,
}

/// The factors of a numerator that is a polynomial.
pub(crate) struct Polynomials<'a> {
    factors: Vec<Factor>,
    /// Whether the one factor is the equation itself.
    is_whole: bool,
    max_bits: u32,
    threads: &'a Threads,
    watch: &'a Watch,
}

/// Every root in the box is proved, or in an open box.
pub(crate) struct Roots {
    pub(crate) proofs: Vec<Proof>,
    /// Around multiple roots and clusters.
    pub(crate) open: Vec<Bounds>,
    pub(crate) statistics: Statistics,
}

/// A box with so many roots of a factor, and the proof if that is one.
struct Counted {
    bounds: Bounds,
    count: usize,
    proof: Option<Proof>,
}

impl Holomorphic {
    /// p/p' at a point.
    fn correction<N: Number>(&self, slots: &mut Slots<N>, steps: &[NodeId], z: N) -> N {
        slots.set([z]);
        slots.run(&self.system.graph, steps);
        let row = &self.system.equations[0];
        slots[row.root].over(&slots[row.partials[0]])
    }

    /// The steps of p and p' that are constant, and those that are not.
    fn steps(&self) -> (Vec<NodeId>, Vec<NodeId>) {
        let (graph, row) = (&self.system.graph, &self.system.equations[0]);
        let (nodes, depends) =
            (graph.ancestors([row.root, row.partials[0]], &mut Vec::new()), graph.dependence());
        nodes.into_iter().partition(|&node| !depends[node as usize])
    }

    fn enclosing_slots<E: Enclosure>(&self, zero: E, constant_steps: &[NodeId]) -> Slots<Cartesian<E>> {
        let mut slots = complex_slots(&self.system.graph, self.unit, zero, E::constant, |value| value);
        slots.run(&self.system.graph, constant_steps);
        slots
    }

    /// The correction, if its enclosure has some digits or is below the rounding of `z`.
    fn sure_correction<E: Enclosure>(
        &self,
        slots: &mut Slots<Cartesian<E>>,
        steps: &[NodeId],
        z: Complex64,
    ) -> Option<Complex64> {
        let point = Cartesian::new(z.re, z.im).map(|&x| slots.zero().first().like(x));
        let correction = self.correction(slots, steps, point);
        let doubt: f64 = correction.parts().map(|part| part.to_iv().width()).sum();
        let guess = rounded(&correction);
        (doubt.is_finite() && doubt <= (power_of_two(-12) * guess.l1_norm()).max(UNIT * z.l1_norm()))
            .then_some(guess)
    }

    /// In doubles, and for the roots that those leave open in as many bits as each step needs.
    fn propose(&self, degree: usize, max_bits: u32, watch: &Watch) -> Option<Vec<Complex64>> {
        let (constant_steps, steps) = self.steps();
        let mut floats = self.enclosing_slots(Precise::zero(128), &constant_steps).map(Floating::of);
        let mut in_doubles = |z| {
            (!watch.is_interrupted())
                .then(|| self.correction(&mut floats, &steps, Floating::from_complex(z)).in_unit(0))
        };
        let (mut roots, mut open) = (aberth::starts(degree, &mut in_doubles)?, (0..degree).collect());
        aberth::iterate(&mut roots, &mut open, PATIENCE[0], &mut in_doubles)?;

        let (mut balls, mut precise) = (None, Vec::new());
        aberth::iterate(&mut roots, &mut open, PATIENCE[1], &mut |z| {
            (!watch.is_interrupted()).then_some(())?;
            let balls = balls.get_or_insert_with(|| self.enclosing_slots(Ball::exact(0.0), &constant_steps));
            self.sure_correction(balls, &steps, z).or_else(|| {
                (0..).take_while(|level| 256 << level <= max_bits && !watch.is_interrupted()).find_map(
                    |level| {
                        if precise.len() == level {
                            precise.push(self.enclosing_slots(Precise::zero(256 << level), &constant_steps));
                        }
                        self.sure_correction(&mut precise[level], &steps, z)
                    },
                )
            })
        })?;
        open.is_empty().then_some(roots)
    }
}

impl<'a> Polynomials<'a> {
    /// `None` unless the problem has one unknown, and its numerator is a polynomial.
    pub(crate) fn of(
        analytic: &Analytic,
        max_bits: u32,
        threads: &'a Threads,
        watch: &'a Watch,
    ) -> Option<Self> {
        let choices = (analytic.equations.len() == 1).then(|| analytic.choices(watch)).flatten()?;
        let degrees: Vec<u32> = choices.iter().map(|choice| choice.degree()).collect::<Option<_>>()?;
        let factor = |(choice, degree): (&Choice, u32)| {
            let function = Arc::new(Holomorphic::new(choice, watch)?);
            Some(Factor { function, degree: degree as usize, is_repeated: choice.exponent != Some(1) })
        };
        let factors = choices.iter().zip(degrees).map(factor).collect::<Option<_>>()?;
        Some(Self {
            factors,
            is_whole: matches!(&choices[..], [only] if only.nodes == analytic.equations),
            max_bits,
            threads,
            watch,
        })
    }

    /// In about nanoseconds, if doubles suffice.
    pub(crate) fn cost(&self) -> usize {
        let of = |Factor { function, degree, .. }: &Factor| {
            degree.saturating_mul(40 * (degree + function.real.operations()))
        };
        self.factors.iter().map(of).fold(0, usize::saturating_add)
    }

    /// The roots of the problem's `system` in `bounds`, unless some factor's are not all found.
    pub(crate) fn roots(&self, system: &System, bounds: &[Iv]) -> Option<Roots> {
        let mut counted = Vec::new();
        for Factor { function, degree, is_repeated } in &self.factors {
            let own = self.all_roots(function, *degree)?.into_iter();
            counted.extend(own.map(|found| Counted { proof: found.proof.filter(|_| !is_repeated), ..found }));
        }
        let statistics = Statistics { boxes: counted.len() as u64, ..Statistics::default() };
        counted.retain(|found| {
            found.bounds.iter().zip(bounds).all(|(side, &bounds)| side.meet(bounds).is_some())
        });
        let mut roots = Roots { proofs: Vec::new(), open: Vec::new(), statistics };
        let confirm = |prover: &mut Prover, found: Counted| {
            let proof = match found.proof {
                Some(_) if !self.is_whole => prover.prove(&mut found.bounds.clone())?,
                proof => proof,
            };
            let Some(mut proof) = proof else { return Ok(Err(found.bounds)) };
            let bits = if proof.has_nearest_point(bounds) {
                0
            } else {
                proof.tighten_precisely(system, self.max_bits, self.watch)
            };
            Ok::<_, NoRoot>(Ok((proof, bits)))
        };
        for outcome in self.in_batches(system, counted, confirm).into_iter().flatten() {
            match outcome {
                Ok((proof, bits)) => {
                    roots.statistics.precision = roots.statistics.precision.max(bits);
                    roots.proofs.push(proof);
                }
                Err(open) => roots.open.push(open),
            }
        }
        Some(roots)
    }

    fn in_batches<T: Send, R: Send>(
        &self,
        system: &System,
        mut items: Vec<T>,
        job: impl Fn(&mut Prover, T) -> R + Sync,
    ) -> Vec<R> {
        let is_slow = items.len() * system.operations() > 1 << 16;
        let batches = std::iter::from_fn(|| {
            (!items.is_empty()).then(|| items.split_off(items.len().saturating_sub(BATCH)))
        });
        let run = |batch: Vec<T>| {
            let mut prover = Prover::new(system).watching(self.watch);
            batch.into_iter().map(|item| job(&mut prover, item)).collect::<Vec<R>>()
        };
        self.threads.map(batches.collect(), is_slow, run).into_iter().flatten().collect()
    }

    fn all_roots(&self, function: &Arc<Holomorphic>, degree: usize) -> Option<Vec<Counted>> {
        let around = |z: &Complex64| -> Bounds {
            let radius = 16.0 * CONVERGED * z.l1_norm().max((-OCTAVES).exp2());
            [z.re, z.im].map(|x| Iv::around(x, radius))[..].into()
        };
        let roots = function.propose(degree, self.max_bits, self.watch)?;
        let boxes: Vec<Bounds> = roots.iter().map(around).collect();
        let count = |prover: &mut Prover, group: Vec<usize>| {
            let (all, first) = (hull(group.iter().map(|&i| &boxes[i][..])), roots[group[0]]);
            let mut point = [first.re, first.im].map(|x| Iv::around(x, STEP * first.l1_norm()));
            let proved =
                |proof: Proof| Counted { bounds: proof.enclosure().collect(), count: 1, proof: Some(proof) };
            if let Some(Ok(Some(proof))) = (group.len() == 1).then(|| prover.prove(&mut point)) {
                return Some(proved(proof));
            }
            all.iter().all(|side| side.is_bounded()).then_some(())?;
            let (pellet, disc) = Pellet::around(function, &all, self.max_bits, self.watch)?;
            let bounds = pellet.locate(&disc).iter().map(Enclosure::to_iv).collect();
            Some(pellet.proof(&disc, &all).map_or(Counted { bounds, count: disc.count, proof: None }, proved))
        };
        let groups = touching_groups(degree, |i| &boxes[i]);
        let counted: Vec<Counted> =
            self.in_batches(&function.real, groups, count).into_iter().collect::<Option<_>>()?;
        are_all(&counted, degree).then_some(counted)
    }
}

fn are_all(counted: &[Counted], degree: usize) -> bool {
    touching_groups(counted.len(), |i| &counted[i].bounds).len() == counted.len()
        && counted.iter().map(|found| found.count).sum::<usize>() == degree
}

#[cfg(test)]
#[test]
fn roots_are_all_there_only_if_they_lie_apart_and_make_up_the_degree() {
    let found =
        |lo: f64, count| Counted { bounds: [Iv::known(lo, lo + 1.0); 2][..].into(), count, proof: None };
    assert!(are_all(&[found(0.0, 1), found(2.0, 2)], 3));
    assert!(!are_all(&[found(0.0, 1), found(2.0, 1)], 3) && !are_all(&[found(0.0, 1), found(1.0, 2)], 3));
}
