//! Bounded tables of results, shared between threads.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use isotopy_base::Instant;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Result;

/// Each table is split into this many parts with a lock each, so that threads seldom meet.
const SHARDS: usize = 16;
/// The weight at which a shard forgets whatever it has not been asked for since the last time.
const GENERATION: usize = 1024;
/// A value weighs one, and one more for each this many bytes.
const BYTES_PER_WEIGHT: usize = 1024;
/// A huge result is costly to compute again, so its size counts for no more than this.
const MAX_WEIGHT: usize = GENERATION / 16;
/// The least time that a thread idles before it repeats another's work.
const LEAST_WAIT: Duration = Duration::from_millis(20);
/// It also idles for as long as that work has already taken, up to this.
const MOST_EXTRA_WAIT: Duration = Duration::from_millis(200);
/// How long an idle thread sleeps before it looks for the value again.
const POLL: Duration = Duration::from_micros(20);
/// The most waits that may be nested on one stack.
const NESTING: u32 = 12;

/// No table is left half-changed by a panic, so a poisoned lock is still good.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How much of a table's room a value takes.
pub(crate) trait Weigh {
    /// About how many bytes it holds.
    fn bytes(&self) -> usize;
}

/// Two generations of entries. One that is asked for moves to the young; when that is full, the old
/// is dropped. The alignment keeps the locks of two shards off one cache line.
#[repr(align(128))]
struct Shard<K, V> {
    young: FxHashMap<K, V>,
    old: FxHashMap<K, V>,
    weight: usize,
    running: Vec<Run<K>>,
}

/// A computation that is under way.
struct Run<K> {
    key: K,
    thread: ThreadId,
    start: Instant,
}

impl<K: Hash + Eq, V: Clone + Weigh> Shard<K, V> {
    fn get(&mut self, key: &K) -> Option<V> {
        if let Some(value) = self.young.get(key) {
            return Some(value.clone());
        }
        let (key, value) = self.old.remove_entry(key)?;
        Some(self.insert(key, value))
    }

    fn insert(&mut self, key: K, value: V) -> V {
        if self.weight >= GENERATION {
            self.old = std::mem::take(&mut self.young);
            self.weight = 0;
        }
        self.weight += 1 + (value.bytes() / BYTES_PER_WEIGHT).min(MAX_WEIGHT);
        self.young.entry(key).or_insert(value).clone()
    }
}

/// A cache of a pure function. No lock is held while a value is computed.
pub(crate) struct Memo<K, V> {
    shards: Box<[Mutex<Shard<K, V>>]>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        let shard = |_| {
            let (young, old) = Default::default();
            Mutex::new(Shard { young, old, weight: 0, running: Vec::new() })
        };
        Self { shards: (0..SHARDS).map(shard).collect() }
    }
}

impl<K: Hash + Eq + Clone, V: Clone + Weigh> Memo<K, V> {
    fn shard(&self, key: &K) -> &Mutex<Shard<K, V>> {
        &self.shards[(FxBuildHasher.hash_one(key) >> 32) as usize % SHARDS]
    }

    pub fn get(&self, key: &K) -> Option<V> {
        lock(self.shard(key)).get(key)
    }

    /// The value for `key`. Threads that ask at the same time each compute it.
    pub fn cheap(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        let shard = self.shard(key);
        let found = lock(shard).get(key);
        found.unwrap_or_else(|| {
            let value = compute();
            lock(shard).insert(key.clone(), value)
        })
    }

    /// The value for `key`. If another thread is computing it, this one works on the pool
    /// meanwhile.
    ///
    /// Under work stealing the other thread may itself be waiting for a job lower on this stack.
    /// So a thread idles only for a bounded time and then computes the value too, which can waste
    /// work but cannot deadlock.
    pub fn costly(&self, key: &K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        thread_local!(static WAITS: Cell<u32> = const { Cell::new(0) });
        let shard = self.shard(key);
        let mut idle_time_left = None;
        let me = loop {
            let mut guard = lock(shard);
            if let Some(value) = guard.get(key) {
                return Ok(value);
            }
            let me = thread::current().id();
            let runs = || guard.running.iter().filter(|run| run.key == *key);
            let idle = runs().next().map(|run| {
                idle_time_left
                    .get_or_insert_with(|| run.start.elapsed().min(MOST_EXTRA_WAIT) + LEAST_WAIT)
            });
            // A thread never waits for a run lower on its own stack.
            let may_wait = WAITS.get() < NESTING && runs().all(|run| run.thread != me);
            let Some(idle) = idle.filter(|idle| may_wait && !idle.is_zero()) else {
                guard.running.push(Run { key: key.clone(), thread: me, start: Instant::now() });
                break me;
            };
            drop(guard);
            // Time spent on other jobs of the pool does not count as idle.
            WAITS.set(WAITS.get() + 1);
            let worked = rayon::yield_now() == Some(rayon::Yield::Executed);
            WAITS.set(WAITS.get() - 1);
            if !worked {
                let start = Instant::now();
                thread::sleep(POLL);
                *idle = idle.saturating_sub(start.elapsed());
            }
        };
        let value = compute();
        let mut guard = lock(shard);
        guard.running.retain(|run| run.thread != me || run.key != *key);
        Ok(guard.insert(key.clone(), value?))
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    impl Weigh for u64 {
        fn bytes(&self) -> usize {
            8
        }
    }

    #[test]
    fn tables_are_bounded_and_keep_what_is_used() {
        let memo = Memo::<u64, u64>::default();
        for key in 0..200_000 {
            assert_eq!(memo.cheap(&key, || 2 * key), 2 * key);
            assert_eq!(memo.get(&0), Some(0));
        }
        let held = |shard| {
            let shard: MutexGuard<Shard<u64, u64>> = lock(shard);
            shard.young.len() + shard.old.len()
        };
        assert!(memo.shards.iter().map(held).sum::<usize>() <= 2 * SHARDS * GENERATION);
    }

    #[test]
    fn nested_parallel_work_does_not_deadlock() {
        let memo = Memo::<u64, u64>::default();
        let slow = |term: u64| {
            thread::sleep(Duration::from_micros(200));
            term
        };
        let ask = |task: u64| {
            let key = task % 5;
            let sum =
                memo.costly(&key, || Ok((0..40).into_par_iter().map(slow).sum::<u64>() + key));
            assert_eq!(sum, Ok(780 + key));
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(7).build().unwrap();
        pool.install(|| (0..500).into_par_iter().for_each(ask));
    }
}
