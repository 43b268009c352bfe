//! A map that only grows.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;
use core::iter::Zip;
use core::ops::Index;

use super::set::{Ordered, Set};
use super::sorting::Sorting;

/// A hash map with no way to remove one key. It is listed in the order of its keys, so no hash reaches the output.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

impl<K, V> Map<K, V> {
    /// An empty map, which has allocated nothing.
    pub const fn new() -> Self {
        Self { keys: Set::new(), values: Vec::new() }
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The memory that the map has taken, without what its keys and values own.
    pub fn bytes(&self) -> usize {
        self.values.capacity() * (size_of::<K>() + size_of::<V>()) + self.keys.index.bytes()
    }

    /// Removes all keys.
    pub fn clear(&mut self) {
        self.keys.values.clear();
        self.keys.index.clear();
        self.values.clear();
    }

    /// The keys and their values, to be changed, in the order in which they were added.
    pub fn lists_mut(&mut self) -> (&[K], &mut [V]) {
        (&self.keys.values, &mut self.values)
    }
}

impl<K: Eq + Hash, V> Map<K, V> {
    /// Whether the map has this key.
    pub fn contains_key<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    /// The value of a key.
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values.as_slice()[self.keys.id(key)?])
    }

    /// The value of a key, to be changed.
    pub fn get_mut<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        Some(&mut self.values.as_mut_slice()[self.keys.id(key)?])
    }

    /// Sets the value of a key, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let id = self.keys.intern(key);
        if id < self.values.len() {
            return Some(core::mem::replace(&mut self.values.as_mut_slice()[id], value));
        }
        self.values.push(value);
        None
    }

    /// The value of a key, which `make` gives if the key is new.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let id = self.keys.intern(key);
        if id == self.values.len() {
            self.values.push(make(&self.keys[id]));
        }
        &mut self.values.as_mut_slice()[id]
    }

    /// The value of a key, which is the default if the key is new.
    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }
}

/// Each of these sorts the keys.
impl<K: Ord, V> Map<K, V> {
    /// The keys, from the least.
    pub fn keys(&self) -> Ordered<'_, K> {
        self.keys.iter()
    }

    /// The values, from that of the least key.
    pub fn values(&self) -> Ordered<'_, V> {
        self.keys.in_order(&self.values)
    }

    /// The keys and their values, from the least key.
    pub fn iter(&self) -> Zip<Ordered<'_, K>, Ordered<'_, V>> {
        self.keys().zip(self.values())
    }

    /// The keys and their values, from the least key.
    pub fn into_entries(mut self) -> Vec<(K, V)> {
        let mut entries = Vec::with_capacity(self.len());
        while let (Some(key), Some(value)) = (self.keys.values.pop(), self.values.pop()) {
            entries.push((key, value));
        }
        entries.order_by(&|first, second| first.0 < second.0);
        entries
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Eq + Hash + Borrow<Q>, Q: Eq + Hash + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key was added")
    }
}

impl<'a, K: Ord, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Zip<Ordered<'a, K>, Ordered<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;

    use super::*;

    #[test]
    fn agrees_with_a_b_tree() {
        let (mut map, mut peer) = (Map::new(), BTreeMap::new());
        for step in 0..2000_u32 {
            let key = step.wrapping_mul(2_654_435_761) % 701;
            assert_eq!(map.get(&key), peer.get(&key));
            if step % 3 == 0 {
                assert_eq!(map.insert(key, step), peer.insert(key, step));
            } else {
                *map.get_or_default(key) += step;
                *peer.entry(key).or_default() += step;
            }
        }
        assert!(map.iter().eq(&peer));
        assert!(map.keys().eq(peer.keys()) && map.values().eq(peer.values()));
        assert_eq!(map.clone().into_entries(), Vec::from_iter(peer));
        map.clear();
        assert_eq!((map.len(), map.get(&0)), (0, None));
    }
}
