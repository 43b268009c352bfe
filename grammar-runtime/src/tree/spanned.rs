//! The values of `#[spanned]` symbols: nodes around what is no sort, and the ranges of literals.
//!
//! They are no nodes to a walk, to `Debug` or to the printer, which all see just the value.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use super::ids::Numbered;
use super::node::{AnyValue, Holds, narrow};
use super::shape::{Dismantle, Shape};
use super::view::Part;
use super::{Children, Choice2, Choice3, Choice4, Choice5, Choice6, Copier, Dismantler, Held, Node, Parts, Settings};

/// The [`Node`] of a `#[spanned]` symbol whose value has a type of your own, or from another crate, in it.
///
/// It has all that a `Node` has. A plain `Node<T>` needs a [`Tree`](super::Tree), which no crate can implement for the types of others.
pub type Spanned<T> = Node<T, AnyValue>;

impl<T> Node<T, AnyValue> {
    /// A [`Spanned`] built by hand that stands for this part of the input.
    ///
    /// # Panics
    ///
    /// As [`Node::with_span`] does.
    pub fn spanning(value: T, span: Range<usize>) -> Self {
        let (start, end) = narrow(span);
        Self::boxed(value, start, end)
    }
}

/// Lets a `Node` hold these types, whose parameters stand in brackets.
macro_rules! leaves {
    ($([$($parameter:ident)*] $ty:ty),* $(,)?) => {$(
        impl<$($parameter),*> Held for $ty {
            type Threads = PhantomData<Self>;
            type Borrowing<'i> = Self;
            const SETTINGS: Settings = Settings { ids: true, ..Settings::PLAIN };
        }

        impl<$($parameter),*> Numbered for $ty {}
    )*};
}

leaves! {
    [] &str, [] String, [] Box<str>, [] Cow<'_, str>, [] bool, [] char, [] f32, [] f64,
    [] i8, [] i16, [] i32, [] i64, [] i128, [] isize, [] u8, [] u16, [] u32, [] u64, [] u128, [] usize,
    [A] Option<A>, [A] Vec<A>, [A B] Choice2<A, B>, [A B C] Choice3<A, B, C>, [A B C D] Choice4<A, B, C, D>,
    [A B C D E] Choice5<A, B, C, D, E>, [A B C D E F] Choice6<A, B, C, D, E, F>,
}

#[cfg(target_has_atomic = "ptr")]
leaves!([] alloc::sync::Arc<str>);

macro_rules! tuples {
    ($last:ident) => {};
    ($first:ident $($rest:ident)*) => {
        leaves!([$first $($rest)*] ($first, $($rest),*));
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);

/// Lets a node of text be compared with a literal, as the text itself can.
macro_rules! texts {
    ($($ty:ty),*) => {$(
        impl PartialEq<&str> for Node<$ty> {
            fn eq(&self, text: &&str) -> bool {
                **self == *text
            }
        }
    )*};
}

texts!(&str, String);

/// The shape of a node around a value of the shape `S`.
pub struct Around<S>(PhantomData<S>);

impl<'i, V, K: Holds<V>, S: Shape<'i, V>> Shape<'i, Node<V, K>> for Around<S> {
    fn view<'t>(field: &'t Node<V, K>, parts: &mut Parts<'t, 'i>) {
        S::view(field, parts);
    }

    fn children_mut<'t>(field: &'t mut Node<V, K>, children: &mut Children<'t, 'i>) {
        // An empty one moves inside its parent, as the node of a sort does.
        if let Some(start) = children.before.filter(|&start| field.span().start < start as usize) {
            field.set_bounds(start, start);
        }
        S::children_mut(field, children);
    }

    fn copy(field: &Node<V, K>, copier: &mut Copier<'i>) -> Node<V, K> {
        field.with_value(S::copy(field, copier))
    }
}

impl<'a, V, K: Holds<V>, S: Dismantle<'a, V>> Dismantle<'a, Node<V, K>> for Around<S> {
    #[inline]
    fn dismantle(field: Node<V, K>, dismantler: &mut Dismantler<'a>) {
        S::dismantle(dismantler.unpack(field), dismantler);
    }
}

/// The shape of a literal's range.
pub struct Bytes;

impl<'i> Shape<'i, Range<usize>> for Bytes {
    fn view<'t>(field: &'t Range<usize>, parts: &mut Parts<'t, 'i>) {
        parts.0.push(Part::Span(field));
    }

    fn copy(field: &Range<usize>, _: &mut Copier<'i>) -> Range<usize> {
        field.clone()
    }
}

impl<V> Dismantle<'_, V> for Bytes {}
