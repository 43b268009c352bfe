//! The fields of one node as a flat list, which code that knows no sort can read.

#![allow(unsafe_code)]

use alloc::string::String;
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
pub struct Converted<'t, 'i> {
    pub(crate) value: &'t (dyn Debug + Sync + 'i),
    token: &'static ErasedToken,
    invariant: PhantomData<fn(&'i ()) -> &'i ()>,
}

/// What is known of a [`TokenType`] at run time.
struct ErasedToken {
    id: usize,
    identity: fn() -> TypeId,
    equal: unsafe fn(*const (), *const ()) -> bool,
    show: unsafe fn(*const ()) -> Option<String>,
    is_read_from: unsafe fn(*const (), &str) -> bool,
}

/// # Safety
///
/// Both point to a `K::Value`, for one lifetime.
unsafe fn equal<K: TokenType>(left: *const (), right: *const ()) -> bool {
    // SAFETY: The caller's promise. The comparison is written for any lifetime.
    unsafe { *left.cast::<K::Value<'_>>() == *right.cast::<K::Value<'_>>() }
}

/// # Safety
///
/// It points to a `K::Value`.
unsafe fn show<K: TokenType>(value: *const ()) -> Option<String> {
    // SAFETY: The caller's promise. The function is written for any lifetime.
    K::show(unsafe { &*value.cast::<K::Value<'_>>() })
}

/// # Safety
///
/// It points to a `K::Value`.
unsafe fn is_read_from<K: TokenType>(value: *const (), text: &str) -> bool {
    // SAFETY: The caller's promise. The function is written for any two lifetimes.
    K::is_read_from(unsafe { &*value.cast::<K::Value<'_>>() }, text)
}

impl<'t, 'i> Converted<'t, 'i> {
    pub(super) fn new<K: TokenType>(value: &'t K::Value<'i>) -> Self {
        let token = &const {
            ErasedToken {
                id: K::ID,
                identity: TypeId::of::<K>,
                equal: equal::<K>,
                show: show::<K>,
                is_read_from: is_read_from::<K>,
            }
        };
        Self { value, token, invariant: PhantomData }
    }

    pub(crate) fn show(&self) -> Option<String> {
        // SAFETY: The value is of this token's type.
        unsafe { (self.token.show)(ptr::from_ref(self.value).cast()) }
    }

    pub(crate) fn is_read_from(&self, text: &str) -> bool {
        // SAFETY: The value is of this token's type.
        unsafe { (self.token.is_read_from)(ptr::from_ref(self.value).cast(), text) }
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
