//! The identities of nodes, and tables that they are the keys of.

use alloc::collections::btree_map::{self, BTreeMap};
use core::fmt;
use core::ops::{Index, IndexMut};

use super::node::{AnyValue, Holds};
use super::{Held, Node, NodeMut, NodeRef};
use crate::engine::{Options, Start};

/// Tells a node from the others of its parse.
///
/// A parse numbers its nodes upwards in the order in which they are complete, so its root has the last id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct NodeId(u32);

impl NodeId {
    /// The id of every node that was built by hand.
    pub const NONE: Self = Self(u32::MAX);

    /// Where a parse starts, unless [`Options::first_id`] says otherwise.
    pub const FIRST: Self = Self(0);

    /// The id with this number.
    pub const fn new(index: u32) -> Self {
        Self(index)
    }

    /// Its number, for a table of your own.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The id after this one. That of a root is the first that its parse has left free.
    #[must_use]
    pub const fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

impl From<u32> for NodeId {
    fn from(index: u32) -> Self {
        Self(index)
    }
}

impl<N: Identified> From<&N> for NodeId {
    fn from(node: &N) -> Self {
        node.id()
    }
}

impl fmt::Debug for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::NONE { f.write_str("NodeId::NONE") } else { write!(f, "NodeId({})", self.0) }
    }
}

impl<State> Options<State> {
    /// Sets the id of the first node, for a grammar with `#![ids]`. A parse that runs out of ids gets a `Limit` error.
    #[must_use]
    pub fn first_id(self, id: impl Into<NodeId>) -> Self {
        Self { start: Start { first_id: id.into().0, ..self.start }, ..self }
    }
}

/// A node that has a [`NodeId`].
pub trait Identified {
    /// Its id, which is the same whenever its input is parsed. A clone keeps it.
    fn id(&self) -> NodeId;
}

/// A value whose nodes have ids.
#[diagnostic::on_unimplemented(
    message = "a `Node<{Self}>` has no id",
    note = "write `#![ids]` in its `grammar!` block"
)]
pub trait Numbered: Held {}

impl<T: Numbered> Identified for Node<T> {
    #[inline]
    fn id(&self) -> NodeId {
        self.stored_id()
    }
}

impl<T> Identified for Node<T, AnyValue> {
    #[inline]
    fn id(&self) -> NodeId {
        self.stored_id()
    }
}

/// Without `#![ids]`, every node has [`NodeId::NONE`].
impl Identified for NodeRef<'_, '_> {
    fn id(&self) -> NodeId {
        self.node.stored_id()
    }
}

/// Without `#![ids]`, every node has [`NodeId::NONE`].
impl Identified for NodeMut<'_, '_> {
    fn id(&self) -> NodeId {
        self.node.stored_id()
    }
}

impl<T, K: Holds<T>> Node<T, K> {
    #[inline]
    pub(super) fn stored_id(&self) -> NodeId {
        self.words().first().map_or(NodeId::NONE, |&id| NodeId(id))
    }
}

/// What a pass has found out about nodes, by their ids. A key is a [`NodeId`], or a reference to a node.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct NodeMap<T>(BTreeMap<NodeId, T>);

impl<T> NodeMap<T> {
    /// An empty table.
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Sets a node's value, and returns the one that it had.
    ///
    /// # Panics
    ///
    /// For [`NodeId::NONE`], which would mix up all nodes that were built by hand.
    #[track_caller]
    pub fn insert(&mut self, node: impl Into<NodeId>, value: T) -> Option<T> {
        self.0.insert(key(node.into()), value)
    }

    /// A node's place in the table.
    ///
    /// # Panics
    ///
    /// As [`insert`](Self::insert) does.
    #[track_caller]
    pub fn entry(&mut self, node: impl Into<NodeId>) -> btree_map::Entry<'_, NodeId, T> {
        self.0.entry(key(node.into()))
    }

    /// A node's value.
    pub fn get(&self, node: impl Into<NodeId>) -> Option<&T> {
        self.0.get(&node.into())
    }

    /// The same, to change.
    pub fn get_mut(&mut self, node: impl Into<NodeId>) -> Option<&mut T> {
        self.0.get_mut(&node.into())
    }

    /// Whether a node has a value.
    pub fn contains_key(&self, node: impl Into<NodeId>) -> bool {
        self.get(node).is_some()
    }

    /// Takes a node's value out.
    pub fn remove(&mut self, node: impl Into<NodeId>) -> Option<T> {
        self.0.remove(&node.into())
    }

    /// How many nodes have a value.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether none has.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The ids and their values, in the order of the ids.
    pub fn iter(&self) -> btree_map::Iter<'_, NodeId, T> {
        self.0.iter()
    }

    /// The values, in the same order.
    pub fn values(&self) -> btree_map::Values<'_, NodeId, T> {
        self.0.values()
    }
}

#[track_caller]
fn key(id: NodeId) -> NodeId {
    assert!(id != NodeId::NONE, "this node has no id: it was built by hand, or its grammar lacks `#![ids]`");
    id
}

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for NodeMap<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T, Key: Into<NodeId>> Index<Key> for NodeMap<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, node: Key) -> &T {
        self.get(node).expect("the table has no value for this node")
    }
}

impl<T, Key: Into<NodeId>> IndexMut<Key> for NodeMap<T> {
    #[track_caller]
    fn index_mut(&mut self, node: Key) -> &mut T {
        self.get_mut(node).expect("the table has no value for this node")
    }
}

impl<T, Key: Into<NodeId>> Extend<(Key, T)> for NodeMap<T> {
    fn extend<I: IntoIterator<Item = (Key, T)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(node, value)| _ = self.insert(node, value));
    }
}

impl<T, Key: Into<NodeId>> FromIterator<(Key, T)> for NodeMap<T> {
    fn from_iter<I: IntoIterator<Item = (Key, T)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<T> IntoIterator for NodeMap<T> {
    type Item = (NodeId, T);
    type IntoIter = btree_map::IntoIter<NodeId, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'m, T> IntoIterator for &'m NodeMap<T> {
    type Item = (&'m NodeId, &'m T);
    type IntoIter = btree_map::Iter<'m, NodeId, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
