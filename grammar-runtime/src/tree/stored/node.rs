//! A node is stored as its value. Like equality, that leaves the span out, unless its block has `#![serde(spans)]`.

use alloc::string::String;
use core::marker::PhantomData;
use core::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Load, Loaded, Own, Store, Storing, stack};
use crate::engine::frame::mark_repaired;
use crate::tree::Node;
use crate::tree::marks::BLANK_WORDS;
use crate::tree::node::Holds;

/// A node with its place.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Node")]
struct Placed<V> {
    span: Range<u32>,
    id: Option<u32>,
    /// The gap before it, in the text that was parsed.
    layout: Option<Range<u32>>,
    repaired: bool,
    value: V,
}

/// The same in a format that names its fields, and so can do without those that say nothing.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Node")]
struct Named<V> {
    span: Range<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    id: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    layout: Option<Range<u32>>,
    #[serde(default, skip_serializing_if = "core::ops::Not::not")]
    repaired: bool,
    value: V,
}

/// The shape of a node around a value of the shape `S`.
pub struct Around<S, const SPANS: bool>(PhantomData<S>);

impl<V, K: Holds<V>, S: Store<V>, const SPANS: bool> Store<Node<V, K>> for Around<S, SPANS> {
    fn store<W: Serializer>(node: &Node<V, K>, serializer: W) -> Result<W::Ok, W::Error> {
        stack::has_room().map_err(ser::Error::custom)?;
        if const { !SPANS && !K::SETTINGS.stores_spans } {
            return S::store(node, serializer);
        }
        let (span, repaired, value) =
            (node.span().start as u32..node.span().end as u32, node.is_repaired(), Storing::<S, V>::new(node));
        let id = node.words().first().copied().filter(|&id| id != BLANK_WORDS[0]);
        let layout = if let &[_, start, end] = node.words() { Some(start..end) } else { None };
        if serializer.is_human_readable() {
            Named { span, id, layout, repaired, value }.serialize(serializer)
        } else {
            Placed { span, id, layout, repaired, value }.serialize(serializer)
        }
    }
}

impl<'de, V, K: Holds<V>, S: Load<'de, V>, const SPANS: bool> Load<'de, Node<V, K>> for Around<S, SPANS> {
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<Node<V, K>, D::Error> {
        stack::has_room().map_err(de::Error::custom)?;
        if const { !SPANS && !K::SETTINGS.stores_spans } {
            return S::load(deserializer).map(|value| Node::boxed(value, 0, 0));
        }
        let Placed::<Loaded<S, V>> { span, id, layout, repaired, value } = if deserializer.is_human_readable() {
            let Named { span, id, layout, repaired, value } = Named::deserialize(deserializer)?;
            Placed { span, id, layout, repaired, value }
        } else {
            Placed::deserialize(deserializer)?
        };
        if span.start > span.end {
            return Err(de::Error::custom("a node's span ends before it starts"));
        }
        let (start, end) = if repaired { mark_repaired(span.start, span.end) } else { (span.start, span.end) };
        let (mut node, layout) = (Node::boxed(value.0, start, end), layout.unwrap_or_default());
        node.set_words(&[id.unwrap_or(BLANK_WORDS[0]), layout.start, layout.end]);
        Ok(node)
    }
}

impl<T: Serialize, K: Holds<T>> Serialize for Node<T, K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Around::<Own<'static, 0>, false>::store(self, serializer)
    }
}

impl<'de, T: Deserialize<'de>, K: Holds<T>> Deserialize<'de> for Node<T, K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Around::<Own<'static, 0>, false>::load(deserializer)
    }
}

/// The shape of the type in `#![text(..)]`, which needs none of serde's traits.
pub struct Text;

impl<V: AsRef<str>> Store<V> for Text {
    fn store<S: Serializer>(value: &V, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(value.as_ref())
    }
}

impl<'de, V: for<'a> From<&'a str>> Load<'de, V> for Text {
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error> {
        String::deserialize(deserializer).map(|text| V::from(&text))
    }
}
