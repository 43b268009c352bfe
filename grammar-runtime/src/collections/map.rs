//! An ordered map that only grows.

use alloc::vec::{self, Vec};
use core::borrow::Borrow;
use core::ops::Index;

use super::search_tree::SearchTree;
use super::set::{Ordered, Set};
use super::sorting::arrange;

/// Like a `BTreeMap`, with no way to remove one key.
#[derive(Clone)]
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
        self.values.capacity() * (size_of::<K>() + size_of::<V>() + SearchTree::BYTES_PER_KEY)
    }

    /// Removes all keys, and keeps the memory.
    pub fn clear(&mut self) {
        self.keys.keys.clear();
        self.keys.tree.clear();
        self.values.clear();
    }

    /// The keys, from the least.
    pub fn keys(&self) -> Ordered<'_, K> {
        self.keys.iter()
    }

    /// The values, from that of the least key.
    pub fn values(&self) -> Ordered<'_, V> {
        Ordered::new(&self.values, &self.keys.tree)
    }

    /// The keys and their values, to be changed, in the order in which they were added.
    pub fn lists_mut(&mut self) -> (&[K], &mut [V]) {
        (&self.keys.keys, &mut self.values)
    }

    /// Whether the map has this key.
    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    /// The value of a key.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values.as_slice()[self.keys.index_of(key)?])
    }

    /// The value of a key, to be changed.
    pub fn get_mut<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        Some(&mut self.values.as_mut_slice()[self.keys.index_of(key)?])
    }

    /// The keys and their values, from the least key.
    pub fn iter(&self) -> Entries<'_, K, V> {
        Entries { map: self, order: self.keys.tree.in_order().into_iter() }
    }

    /// The keys and their values, from the least key.
    pub fn into_entries(self) -> Vec<(K, V)> {
        let (Set { mut keys, tree }, mut values) = (self.keys, self.values);
        let mut entries = Vec::with_capacity(keys.len());
        while let (Some(key), Some(value)) = (keys.pop(), values.pop()) {
            entries.push((key, value));
        }
        let mut order = tree.in_order();
        for index in &mut order {
            *index = entries.len() - 1 - *index;
        }
        arrange(order, &mut |first, second| entries.swap(first, second));
        entries
    }
}

impl<K: Ord, V> Map<K, V> {
    /// Sets the value of a key, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let index = self.keys.add(key);
        if index < self.values.len() {
            return Some(core::mem::replace(&mut self.values.as_mut_slice()[index], value));
        }
        self.values.push(value);
        None
    }

    /// The value of a key, which `make` gives if the key is new.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let index = self.keys.add(key);
        if index == self.values.len() {
            self.values.push(make(&self.keys.keys.as_slice()[index]));
        }
        &mut self.values.as_mut_slice()[index]
    }

    /// The value of a key, which is the default if the key is new.
    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Borrow<Q>, Q: Ord + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key was added")
    }
}

impl<'a, K, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Entries<'a, K, V>;

    fn into_iter(self) -> Entries<'a, K, V> {
        self.iter()
    }
}

/// The keys of a map and their values, from the least key.
pub struct Entries<'a, K, V> {
    map: &'a Map<K, V>,
    order: vec::IntoIter<usize>,
}

impl<'a, K, V> Iterator for Entries<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<(&'a K, &'a V)> {
        let index = self.order.next()?;
        Some((&self.map.keys.keys.as_slice()[index], &self.map.values.as_slice()[index]))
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
