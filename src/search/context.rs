//! What every thread of one search shares.

use std::ops::Range;
use std::sync::Arc;

use super::diagnose::is_small;
use super::patches::Patches;
use super::strategy::Strategy;
use super::work::Harvest;
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::complex::Analytic;
use crate::tape::System;
use crate::threads::Threads;
use crate::watch::Watch;
use crate::{Problem, Progress, Solver};

pub(crate) struct Context<'a> {
    solver: &'a Solver,
    pub(super) system: &'a System,
    /// The problem's equations, if `system` is one of their cases.
    pub(super) original: Option<&'a System>,
    /// Which of them it is.
    case: usize,
    pub(super) is_complex: bool,
    pub(super) analytic: Option<&'a Analytic>,
    /// The problem's box, which sets the scale.
    pub(super) domain: &'a [Iv],
    pub(super) watch: &'a Watch,
    pub(super) max_bits: u32,
    pub(super) strategy: Strategy,
    pub(super) patches: Patches,
    /// This search's part of the progress report.
    span: Range<f64>,
    threads: Arc<Threads>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(solver: &'a Solver, system: &'a System, domain: &'a [Iv], watch: &'a Watch) -> Self {
        let max_bits = solver.max_precision;
        Self {
            solver,
            system,
            original: None,
            case: 0,
            is_complex: false,
            analytic: None,
            domain,
            watch,
            max_bits,
            strategy: Strategy::new(system, max_bits),
            patches: Patches::default(),
            span: 0.0..1.0,
            threads: Arc::new(Threads::new(solver.threads, watch)),
        }
    }

    /// With what the problem's complex form tells.
    pub(crate) fn knowing(self, problem: &'a Problem) -> Self {
        Self { is_complex: problem.is_complex(), analytic: problem.analytic(), ..self }
    }

    pub(super) fn for_case(&self, cases: &'a [System], index: usize) -> Self {
        let share = 1.0 / cases.len() as f64;
        Self {
            system: &cases[index],
            original: Some(self.system),
            case: index,
            strategy: Strategy::new(&cases[index], self.max_bits),
            patches: Patches::default(),
            span: index as f64 * share..(index + 1) as f64 * share,
            threads: Arc::clone(&self.threads),
            ..*self
        }
    }

    /// Whether Pellet's test is there to count what stays open.
    pub(super) fn can_count(&self) -> bool {
        self.analytic.is_some() && self.max_bits > f64::MANTISSA_DIGITS
    }

    /// Boxes of a few ulps with all the roots of a small one. That takes far less than searching it.
    pub(super) fn narrowed_by_counting(&self, bounds: &[Iv]) -> Option<Vec<Bounds>> {
        let analytic = self.analytic.filter(|_| self.can_count() && is_small(self, bounds))?;
        analytic.choices(self.watch)?.get(self.case)?.narrowed(bounds, self.max_bits, self.watch)
    }

    pub(super) fn resolution(&self) -> f64 {
        self.solver.resolution
    }

    pub(super) fn original_system(&self) -> &'a System {
        self.original.unwrap_or(self.system)
    }

    pub(crate) fn threads(&self) -> &Threads {
        &self.threads
    }

    /// `items.map(job)`, on the solver's threads if that is `worthwhile`.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        worthwhile: bool,
        job: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        self.threads.map(items, worthwhile, job)
    }

    pub(super) fn report(&self, harvest: &Harvest) {
        if let Some(observer) = &self.solver.observer {
            observer(Progress {
                fraction: (self.span.end - harvest.open_share() * (self.span.end - self.span.start))
                    .clamp(0.0, 1.0),
                boxes: harvest.statistics.boxes,
                roots: harvest.proofs.len(),
            });
        }
    }
}
