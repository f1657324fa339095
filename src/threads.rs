//! Running a list of jobs on the solver's threads.

use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::{Scope, ThreadPool, ThreadPoolBuilder};

use crate::mode::Site;
use crate::watch::Watch;

/// The calling thread and some of rayon's. The caller works too, since waking a thread in its
/// place would take as long as a short job.
pub(crate) struct Threads {
    /// `None` for as many as rayon's current pool has.
    count: Option<usize>,
    pool: OnceLock<Option<ThreadPool>>,
    watch: Watch,
}

impl Threads {
    pub(crate) fn new(count: Option<usize>, watch: &Watch) -> Self {
        Self { count, pool: OnceLock::new(), watch: watch.clone() }
    }

    /// `items.map(job)`, on the calling thread alone unless more are `worthwhile`.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        worthwhile: bool,
        job: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        if worthwhile { self.map_in_parallel(items, job) } else { items.into_iter().map(job).collect() }
    }

    /// Each thread takes the next item as soon as it is free.
    fn map_in_parallel<T: Send, R: Send>(&self, items: Vec<T>, job: impl Fn(T) -> R + Sync) -> Vec<R> {
        let helpers =
            self.count.unwrap_or_else(rayon::current_num_threads).min(items.len()).saturating_sub(1);
        let results = Mutex::new(items.iter().map(|_| None).collect::<Vec<Option<R>>>());
        let queue = Mutex::new(items.into_iter().enumerate());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            while let Some((i, item)) = next() {
                let result = job(item);
                results.lock().unwrap_or_else(PoisonError::into_inner)[i] = Some(result);
            }
        };
        match self.count {
            _ if helpers == 0 => work(),
            None => rayon::in_place_scope(|scope| self.share(scope, helpers, &work)),
            Some(count) => {
                match self.pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(count - 1).build().ok()) {
                    Some(pool) => pool.in_place_scope(|scope| self.share(scope, helpers, &work)),
                    // The system has refused threads.
                    None => work(),
                }
            }
        }
        results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect()
    }

    /// A helper in a bad floating-point mode takes no item, and cancels the run.
    fn share<'a>(&'a self, scope: &Scope<'a>, helpers: usize, work: &'a (impl Fn() + Sync)) {
        for _ in 0..helpers {
            scope.spawn(|_| {
                if self.watch.inspect_mode(Site::Pool) {
                    work();
                }
            });
        }
        work();
    }
}
