//! The fields of one node as a flat list, which code that knows no sort can read.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ptr;

use super::sort::AnyNode;
use super::{Node, Sort, TokenType};

/// A value without others inside it, or the head of one whose members follow it.
#[derive(Clone, Copy)]
pub(super) enum Part<'t, 'i> {
    Node(&'t AnyNode<'i>),
    Text(&'i str),
    Flag(bool),
    Converted(Converted<'t, 'i>),
    None,
    Some,
    List(usize),
    Tuple(usize),
}

impl Part<'_, '_> {
    /// How many of the values that follow lie directly inside this one.
    pub fn members(&self) -> usize {
        match *self {
            Self::Some => 1,
            Self::List(members) | Self::Tuple(members) => members,
            _ => 0,
        }
    }
}

/// The value of a typed token.
#[derive(Clone, Copy)]
pub(super) struct Converted<'t, 'i> {
    pub value: &'t (dyn Debug + Sync + 'i),
    token: &'static ErasedToken,
    invariant: PhantomData<fn(&'i ()) -> &'i ()>,
}

/// What is known of a [`TokenType`] at run time.
struct ErasedToken {
    id: usize,
    identity: fn() -> TypeId,
    equal: unsafe fn(*const (), *const ()) -> bool,
}

/// # Safety
///
/// Both point to a `K::Value`, for one lifetime.
unsafe fn equal<K: TokenType>(left: *const (), right: *const ()) -> bool {
    // SAFETY: The caller's promise. The comparison is written for any lifetime.
    unsafe { *left.cast::<K::Value<'_>>() == *right.cast::<K::Value<'_>>() }
}

impl<'t, 'i> Converted<'t, 'i> {
    pub fn new<K: TokenType>(value: &'t K::Value<'i>) -> Self {
        let token = &const { ErasedToken { id: K::ID, identity: TypeId::of::<K>, equal: equal::<K> } };
        Self { value, token, invariant: PhantomData }
    }
}

impl PartialEq for Converted<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        let same_token = self.token.id == other.token.id && (self.token.identity)() == (other.token.identity)();
        // SAFETY: Both values are of this token's type for `'i`.
        same_token && unsafe { (self.token.equal)(ptr::from_ref(self.value).cast(), ptr::from_ref(other.value).cast()) }
    }
}

/// Collects fields in source order.
#[derive(Default)]
pub struct Parts<'t, 'i>(pub(super) Vec<Part<'t, 'i>>);

impl<'t, 'i> Parts<'t, 'i> {
    /// Adds a node.
    pub fn node<T: Sort<'i>>(&mut self, node: &'t Node<T>) {
        self.0.push(Part::Node(node));
    }

    /// Adds a token's text.
    pub fn text(&mut self, text: &&'i str) {
        self.0.push(Part::Text(text));
    }
}
