//! A map for caches, which never holds more than its share of `wallet.cache_size`.

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::hash::Hash;

use foldhash::HashMap;

use crate::config::settings::CACHE_SIZE;

/// What the allocator and a hash table add to each thing kept, generously.
pub const OVERHEAD: usize = 96;

/// It may use `1 / SHARES` of the setting, and starts afresh when that is full.
pub struct Bounded<K, V, const SHARES: usize> {
    kept: RefCell<HashMap<K, V>>,
    bytes: Cell<usize>,
}

impl<K, V, const SHARES: usize> Default for Bounded<K, V, SHARES> {
    fn default() -> Self {
        Self { kept: RefCell::default(), bytes: Cell::new(0) }
    }
}

impl<K: Hash + Eq, V: Clone, const SHARES: usize> Bounded<K, V, SHARES> {
    /// `load` gives the value, and the bytes that it and the key hold on the heap.
    pub fn get<Q>(&self, key: &Q, load: impl FnOnce() -> (V, usize)) -> V
    where
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        if let Some(value) = self.kept.borrow().get(key) {
            return value.clone();
        }
        let (value, heap) = load();
        let (bytes, most) =
            (heap + 2 * size_of::<(K, V)>() + OVERHEAD, CACHE_SIZE.get() * 1024 / SHARES);
        // A cache that cannot grow does without.
        if bytes <= most && self.kept.borrow_mut().try_reserve(1).is_ok() {
            if self.bytes.get() + bytes > most {
                self.clear();
            }
            self.bytes.set(self.bytes.get() + bytes);
            self.kept.borrow_mut().insert(key.to_owned(), value.clone());
        }
        value
    }

    pub fn clear(&self) {
        self.kept.take();
        self.bytes.set(0);
    }
}
