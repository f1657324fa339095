//! Values that are made on demand, and shared among threads.

use std::hash::Hash;
use std::ops::Deref;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lru::LruCache;
use rustc_hash::FxBuildHasher;

/// Keeps the values that were used last. It takes no memory for those that were never asked for.
#[derive(Debug)]
pub(crate) struct Cache<K: Hash + Eq, V> {
    slots: Mutex<LruCache<K, Arc<OnceLock<V>>, FxBuildHasher>>,
    capacity: usize,
}

/// A value, which stays valid after the cache has dropped it.
pub(crate) struct Cached<V>(Arc<OnceLock<V>>);

impl<K: Hash + Eq, V> Cache<K, V> {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { slots: Mutex::new(LruCache::unbounded_with_hasher(FxBuildHasher)), capacity }
    }

    /// Only threads that want the same key wait for `compute`, so it must not ask for that key.
    pub(crate) fn get(&self, key: K, compute: impl FnOnce() -> V) -> Cached<V> {
        let slot = self.slot(key);
        slot.get_or_init(compute);
        Cached(slot)
    }

    fn slot(&self, key: K) -> Arc<OnceLock<V>> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(slots.get_or_insert(key, Arc::default));
        if slots.len() > self.capacity {
            slots.pop_lru();
        }
        slot
    }
}

impl<V> Deref for Cached<V> {
    type Target = V;

    fn deref(&self) -> &V {
        self.0.get().expect("a slot is filled before it is handed out")
    }
}

#[cfg(test)]
#[test]
fn a_value_is_kept_until_it_is_the_least_recently_used() {
    let cache = Cache::new(2);
    let values = [('a', 1), ('b', 2), ('a', 3), ('c', 4), ('a', 5), ('b', 6)]
        .map(|(key, fresh)| cache.get(key, || fresh));
    assert_eq!(values.map(|value| *value), [1, 2, 1, 4, 1, 6]);
}
