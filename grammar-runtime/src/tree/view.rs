//! The fields of one node as a flat list, which code that knows no sort can read.

#![allow(unsafe_code)]

use alloc::string::String;
use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt::{self, Debug, Formatter};
use core::ops::Range;
use core::ptr;

use super::sort::AnyNode;
use super::{Node, Shaped, TokenType};

/// One entry of the list. The members of an option, a list or a tuple are the entries after it.
#[derive(Clone, Copy)]
pub(super) enum Part<'t, 'i> {
    Node(&'t AnyNode<'i>),
    Text(&'t str),
    /// The place of a literal, which does not count for equality.
    Span(&'t Range<usize>),
    Flag(bool),
    Converted(&'t dyn Converted<'i>),
    None,
    Some,
    List(usize),
    Tuple(usize),
    /// The variant with this index of a `Choice2` or the like.
    Alternative(usize),
}

impl<'t, 'i> Part<'t, 'i> {
    pub fn converted<K: TokenType>(value: &'t K::Value<'i>) -> Self {
        // SAFETY: A `ValueOf` is transparent.
        Self::Converted(unsafe { &*ptr::from_ref(value).cast::<ValueOf<'i, K>>() })
    }

    /// How many of the values that follow lie directly inside this one.
    pub fn members(&self) -> usize {
        match *self {
            Self::Some | Self::Alternative(_) => 1,
            Self::List(members) | Self::Tuple(members) => members,
            _ => 0,
        }
    }
}

/// The value of any typed token. Nothing but [`ValueOf`] implements it.
pub(super) trait Converted<'i>: Debug {
    fn token(&self) -> TypeId;
    fn equals(&self, other: &dyn Converted<'i>) -> bool;
    fn show(&self) -> Option<String>;
    fn is_read_from(&self, text: &str) -> bool;
}

/// A value that knows its token.
#[repr(transparent)]
struct ValueOf<'i, K: TokenType>(K::Value<'i>);

impl<'i, K: TokenType> Converted<'i> for ValueOf<'i, K> {
    fn token(&self) -> TypeId {
        TypeId::of::<K>()
    }

    fn equals(&self, other: &dyn Converted<'i>) -> bool {
        // SAFETY: `'i` is invariant in a trait object, so a value of the same token is a `Self`.
        other.token() == self.token() && self.0 == unsafe { &*ptr::from_ref(other).cast::<Self>() }.0
    }

    fn show(&self) -> Option<String> {
        K::show(&self.0)
    }

    fn is_read_from(&self, text: &str) -> bool {
        K::is_read_from(&self.0, text)
    }
}

impl<K: TokenType> Debug for ValueOf<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Collects fields in source order.
#[derive(Default)]
pub struct Parts<'t, 'i>(pub(super) Vec<Part<'t, 'i>>);

impl<'t, 'i> Parts<'t, 'i> {
    /// The nodes in the fields of `node`, in source order. This list is only scratch space, and stays empty.
    pub(super) fn children_of(&mut self, node: &'t AnyNode<'i>) -> impl DoubleEndedIterator<Item = &'t AnyNode<'i>> {
        node.view(self);
        self.0.drain(..).filter_map(|part| if let Part::Node(child) = part { Some(child) } else { None })
    }

    /// Adds a node.
    pub fn node<T: Shaped<'i>>(&mut self, node: &'t Node<T>) {
        self.0.push(Part::Node(node));
    }

    /// Adds a token's text.
    pub fn text(&mut self, text: &&'t str) {
        self.0.push(Part::Text(text));
    }
}
