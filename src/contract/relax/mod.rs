//! A linear relaxation of some equations, bounded face by face.
//!
//! The [strips] around the [terms] make each equation linear in the variables and in one error for
//! each nonlinear term. For each face of the box, the [simplex] method proposes a combination of those
//! equations. Any combination is true, so only its evaluation is trusted.

mod curve;
mod simplex;
mod strips;
mod terms;
#[cfg(test)]
mod tests;

use self::simplex::{Outcome, Simplex};
use self::strips::Strips;
use self::terms::{Term, TermId, Terms};
use super::{NoRoot, bits_gained};
use crate::arith::{Iv, preimage};
use crate::tape::{NodeId, Slots, System};
use crate::watch::Pacer;

/// A face is not tried once a feasible point has come this far towards it, from the middle.
const NEAR_A_FACE: f64 = 0.6;
/// A proposal that leaves more than this share of the way to a face is not worth checking.
const WORTH_CHECKING: f64 = 0.99;
/// A square system has two. A long sum has far more, and could not move them all.
const FACES_PER_ROW: usize = 8;

/// Some equations, read once for all boxes.
pub(crate) struct Patch {
    terms: Terms,
    /// The first terms are these variables.
    variables: Vec<usize>,
    /// The terms that are no sums: the variables, and those whose errors are more than rounding.
    columns: usize,
    curves: usize,
}

#[derive(Default)]
pub(crate) struct Relaxation {
    strips: Strips,
    simplex: Simplex,
    /// For each row of the simplex method, its equation and that equation's factor.
    rows: Vec<(TermId, f64)>,
    /// The offsets that are left to each variable.
    offsets: Vec<Iv>,
    /// The columns and signs that may yet move a face.
    faces: Vec<(usize, f64)>,
    weights: Vec<f64>,
    row: Vec<f64>,
    /// In about nanoseconds, since this was last reset.
    pub(crate) work: usize,
}

impl Patch {
    pub(crate) fn new(system: &System, equations: &[NodeId], seen: &mut Vec<bool>) -> Self {
        let terms = Terms::new(&system.graph, system.constants(), equations, seen);
        let variable = |(term, _): &(Term, _)| if let Term::Variable(j) = term { Some(*j) } else { None };
        let variables = terms.list.iter().map_while(variable).collect();
        let columns = terms.list.iter().filter(|(term, _)| !matches!(term, Term::Sum(..))).count();
        let curves = terms.list.iter().filter(|(term, _)| matches!(term, Term::Curve(..))).count();
        Self { terms, variables, columns, curves }
    }

    /// The entries of its tableau.
    pub(crate) fn size(&self) -> usize {
        self.columns * self.terms.equations.len()
    }
}

impl Relaxation {
    /// Narrows `region`, keeping every root, and returns about the bits gained. `values` must hold each
    /// node's value at all of those roots.
    pub(crate) fn contract(
        &mut self,
        patch: &Patch,
        values: &Slots<Iv>,
        region: &mut [Iv],
        pacer: &Pacer,
    ) -> Result<f64, NoRoot> {
        self.start(patch, values, region);
        let outcome = self.move_faces(patch, pacer);
        self.work += std::mem::take(&mut self.simplex.work);
        outcome?;
        let mut bits = 0.0;
        for ((&j, offsets), strip) in patch.variables.iter().zip(&self.offsets).zip(&self.strips.strips) {
            let side = region[j].meet(*offsets + Iv::point(strip.centre)).ok_or(NoRoot)?;
            bits += bits_gained(std::mem::replace(&mut region[j], side), side);
        }
        Ok(bits)
    }

    fn start(&mut self, patch: &Patch, values: &Slots<Iv>, region: &[Iv]) {
        self.strips.fit(&patch.terms, values, region);
        self.work += 300 + 10 * self.strips.size() + 40 * patch.columns + 150 * patch.curves;
        let variables = &self.strips.strips[..patch.variables.len()];
        self.offsets.splice(.., variables.iter().map(|strip| Iv::within(strip.radius)));
        let movable = (0..variables.len()).filter(|&j| variables[j].radius.is_finite());
        self.faces.splice(.., movable.flat_map(|j| [(j, -1.0), (j, 1.0)]));
        self.rows.clear();
        self.simplex.reset(patch.columns);
        patch.terms.equations.iter().for_each(|&equation| self.add_row(patch, equation));
    }

    /// Gives the simplex method an equation, unless it says nothing. Each error is scaled to [-1, 1].
    fn add_row(&mut self, patch: &Patch, equation: TermId) {
        self.strips.carry_down([(equation, 1.0)].into_iter(), &mut self.weights);
        let (mut middle, mut slack) = (-self.strips.strips[equation].centre, 0.0);
        self.row.clear();
        for ((&weight, strip), (term, _)) in
            self.weights.iter().zip(&self.strips.strips).zip(&patch.terms.list)
        {
            let size = if weight == 0.0 { 0.0 } else { weight * strip.error_radius };
            middle -= weight * strip.error_centre;
            if matches!(term, Term::Sum(..)) { slack += size.abs() } else { self.row.push(size) }
        }
        self.work += 3 * self.weights.len();
        let scale = 1.0 / self.row.iter().fold(slack, |largest: f64, size| largest.max(size.abs()));
        if scale.is_normal() && (middle * scale).is_finite() {
            self.simplex.add_row(self.row.iter().map(|size| size * scale), (middle * scale, slack * scale));
            self.rows.push((equation, scale));
        }
    }

    /// The face that the last point is nearest to, since that takes the fewest pivots.
    fn next_face(&mut self) -> Option<(usize, f64)> {
        let heights = self.faces.iter().map(|&(j, sign)| sign * self.simplex.value(j));
        let (nearest, _) = heights.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(self.faces.swap_remove(nearest))
    }

    fn move_faces(&mut self, patch: &Patch, pacer: &Pacer) -> Result<(), NoRoot> {
        for _ in 0..FACES_PER_ROW * self.rows.len() {
            let Some((j, sign)) = self.next_face() else { break };
            self.simplex.aim_at(j, sign);
            match self.simplex.maximise(pacer) {
                Outcome::Infeasible(row) => return self.narrow(patch, Some(row), j),
                Outcome::Optimal => {
                    self.faces.retain(|&(k, sign)| sign * self.simplex.value(k) < NEAR_A_FACE)
                }
                Outcome::Unfinished if pacer.is_cut_short() => break,
                Outcome::Unfinished => {}
            }
            if sign * self.simplex.value(j) < WORTH_CHECKING {
                self.narrow(patch, None, j)?;
                let (left, radius) = (self.offsets[j], self.strips.strips[j].error_radius);
                self.simplex.set_range(j, (left.mid() / radius, 0.5 * left.width() / radius));
            }
        }
        Ok(())
    }

    /// Narrows a variable by the combination of the equations that a row or the objective stands for.
    ///
    /// At a root each equation is zero, so its offset is minus its centre. A variable's offset is its error.
    fn narrow(&mut self, patch: &Patch, row: Option<usize>, variable: usize) -> Result<(), NoRoot> {
        let strips = &self.strips;
        let parts =
            || self.simplex.combination(row).map(|(i, weight)| (self.rows[i].0, weight * self.rows[i].1));
        let (rounding, count) = (strips.carry_down(parts(), &mut self.weights), patch.variables.len());
        let centre =
            |(term, weight): (TermId, f64)| Iv::point(weight) * Iv::point(strips.strips[term].centre);
        let known = parts().map(centre).fold(rounding, |sum, part| sum - part);
        let of_variables = known - strips.errors(&self.weights, count..self.weights.len());
        let others = (0..count).filter(|&j| j != variable && self.weights[j] != 0.0);
        let own = others.fold(of_variables, |rest, j| rest - Iv::point(self.weights[j]) * self.offsets[j]);
        self.work += 2 * strips.size() + 4 * count + 8 * self.rows.len();
        let slope = Iv::point(self.weights[variable]);
        self.offsets[variable] = preimage::factor(self.offsets[variable], slope, own).ok_or(NoRoot)?;
        Ok(())
    }
}
