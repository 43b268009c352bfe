//! A node is stored as its value. Like equality, that leaves the span out.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::stack;
use crate::tree::{Node, Tree};

impl<T: Tree + Serialize> Serialize for Node<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        stack::has_room().map_err(ser::Error::custom)?;
        T::serialize(self, serializer)
    }
}

impl<'de, T: Tree + Deserialize<'de>> Deserialize<'de> for Node<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        stack::has_room().map_err(de::Error::custom)?;
        T::deserialize(deserializer).map(Self::new)
    }
}
