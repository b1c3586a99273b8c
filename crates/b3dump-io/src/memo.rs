//! Results that are worked out once for a run, by whichever thread needs them first.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

/// A value for each key, made the first time that it is asked for and then kept.
///
/// Threads that ask for the same key wait for the one that is making its value. Threads that ask
/// for other keys don't.
///
/// ```
/// use b3dump_io::Memo;
///
/// let lengths = Memo::default();
/// assert_eq!(*lengths.get("floor.tga", || 9), 9);
/// // The key has its value, so this closure is not run.
/// assert_eq!(*lengths.get("floor.tga", || 0), 9);
/// ```
#[derive(Debug)]
pub struct Memo<K, V> {
    slots: Mutex<HashMap<K, Slot<V>>>,
}

/// The place for one value, which can be filled while the map is unlocked.
type Slot<V> = Arc<OnceLock<Arc<V>>>;

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            slots: Mutex::default(),
        }
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    /// The value of `key`, from `make` if it has none yet.
    ///
    /// `make` may ask for other keys, but not for its own: it would wait for itself.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let slot = self.slot(key);
        Arc::clone(slot.get_or_init(|| Arc::new(make())))
    }

    fn slot(&self, key: K) -> Slot<V> {
        // A thread that panicked can't have left a half-made value in the map.
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(slots.entry(key).or_default())
    }
}
