//! A map for what a connection remembers. A value goes when a change that it watches arrives, or
//! when the caches together outgrow `wallet.cache_size`.

mod budget;
mod topic;

use std::borrow::Borrow;
use std::cell::{Cell, OnceCell, RefCell};
use std::hash::Hash;
use std::rc::Rc;

use foldhash::HashMap;

pub use topic::{Topic, Watch};

/// What the allocator and a hash table add to each thing kept, generously.
pub const OVERHEAD: usize = 96;

struct Entry<V> {
    value: V,
    watch: Watch,
    bytes: u32,
    was_used: Cell<bool>,
}

struct Entries<K, V> {
    by_key: RefCell<HashMap<K, Entry<V>>>,
    bytes: Cell<usize>,
}

impl<K, V> Entries<K, V> {
    fn release(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() - bytes);
        budget::give_back(bytes);
    }
}

impl<K, V> Drop for Entries<K, V> {
    fn drop(&mut self) {
        self.release(self.bytes.get());
    }
}

impl<K: Hash + Eq, V> budget::Tenant for Entries<K, V> {
    fn bytes(&self) -> usize {
        self.bytes.get()
    }

    fn evict(&self) {
        let mut by_key = self.by_key.borrow_mut();
        let evicted = by_key.extract_if(|_, entry| budget::is_evicted(entry.was_used.take()));
        self.release(evicted.map(|(_, entry)| entry.bytes as usize).sum());
        if by_key.len() < by_key.capacity() / 3 {
            let mut smaller = HashMap::default();
            if smaller.try_reserve(by_key.len()).is_ok() {
                smaller.extend(by_key.drain());
                *by_key = smaller;
            }
        }
    }
}

pub struct Cache<K, V>(OnceCell<Rc<Entries<K, V>>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(OnceCell::new())
    }
}

impl<K: Hash + Eq + 'static, V: Clone + 'static> Cache<K, V> {
    #[inline]
    pub fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let by_key = self.0.get()?.by_key.borrow();
        let entry = by_key.get(key).filter(|entry| entry.watch.is_current())?;
        entry.was_used.set(true);
        Some(entry.value.clone())
    }

    /// `heap` is what the key and the value hold there. A cache that cannot grow does without.
    pub fn keep(&self, key: K, value: V, heap: usize, mut watch: Watch) {
        let entries = self.0.get_or_init(|| {
            let entries = Rc::new(Entries { by_key: RefCell::default(), bytes: Cell::new(0) });
            budget::join(Rc::downgrade(&entries) as _);
            entries
        });
        if let Some(old) = entries.by_key.borrow_mut().remove(&key) {
            entries.release(old.bytes as usize);
        }
        let size = heap + watch.finish() + 2 * size_of::<(K, Entry<V>)>() + OVERHEAD;
        let Some(bytes) = u32::try_from(size).ok().filter(|_| budget::take(size)) else { return };
        let mut by_key = entries.by_key.borrow_mut();
        if by_key.try_reserve(1).is_err() {
            return budget::give_back(size);
        }
        entries.bytes.set(entries.bytes.get() + size);
        by_key.insert(key, Entry { value, watch, bytes, was_used: Cell::new(false) });
    }

    /// `load` names the topics that it reads, and gives the value and `keep`'s `heap`.
    #[inline]
    pub fn get<Q>(&self, key: &Q, load: impl FnOnce(&mut Watch) -> (V, usize)) -> V
    where
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        self.find(key).unwrap_or_else(|| {
            let mut watch = Watch::new();
            let (value, heap) = load(&mut watch);
            self.keep(key.to_owned(), value.clone(), heap, watch);
            value
        })
    }
}
