//! The traits that generated types implement, and nodes whose sort is known only at run time.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr;

use super::{Children, Copier, Dismantler, Node, NodeId, Parts, Settings};
use crate::engine::Language;
use crate::print::{Comment, PrintError};

/// A type that a [`Node`] can hold: one that `grammar!` generated, or a standard one that a `#[spanned]` symbol has.
///
/// Use it as a bound. It is not meant to be implemented by hand. A sort that holds an action's value is one only if
/// that value is `Send` and `Sync`, though a `Node` can hold it in any case.
pub trait Tree: Held<Threads: Send + Sync> + Send + Sync {}

impl<T: Held<Threads: Send + Sync> + Send + Sync> Tree for T {}

/// A [`Tree`] that can be part of a tree parsed from a `&'i str`. Walks need this bound.
///
/// It is not meant to be implemented by hand.
pub trait Sort<'i>: Shaped<'i> + Tree {
    /// The text that `Display` prints, which parses back to an equal tree.
    ///
    /// # Errors
    ///
    /// If no text expresses this tree. `Display` then prints the nearest that it can.
    fn try_to_string(&self) -> Result<String, PrintError> {
        self.pretty_print(usize::MAX)
    }

    /// The same in lines of at most `width` characters, where the grammar lets them break.
    ///
    /// # Errors
    ///
    /// If no text expresses this tree.
    fn pretty_print(&self, width: usize) -> Result<String, PrintError> {
        super::print::print(self, 0..0, width).into_result()
    }
}

impl<'i, T: Shaped<'i> + Tree> Sort<'i> for T {}

/// A type that is `Send` or `Sync` only if `T` is. No other crate can name this trait, and so none can implement it.
pub trait Vouches<T> {}

impl<T: Send + Sync> Vouches<T> for () {}

impl<T> Vouches<T> for PhantomData<T> {}

/// What a [`Tree`] is, apart from `Send` and `Sync`.
#[diagnostic::on_unimplemented(note = "a `#[spanned]` value of any other type is a `bindwise::Spanned<{Self}>`")]
pub trait Held: Sized {
    /// Says whether its nodes are `Send` and `Sync`. It is `()` wherever they are sure to be, since to ask that of
    /// `Self` makes rustc recurse through all sorts, which in a large grammar is past its limit.
    #[doc(hidden)]
    type Threads: Vouches<Self>;

    /// This type, borrowing from another input.
    #[doc(hidden)]
    type Borrowing<'i>;

    /// What its nodes have besides their spans.
    #[doc(hidden)]
    const SETTINGS: Settings = Settings::PLAIN;

    /// Hands over the nodes in its fields.
    #[doc(hidden)]
    #[inline]
    fn dismantle<'a>(self, _: &mut Dismantler<'a>)
    where
        Self: 'a,
    {
    }
}

/// What a [`Sort`] is, apart from `Send` and `Sync`.
pub trait Shaped<'i>: Held + 'i {
    /// Identifies the sort at run time. The bound makes sure that it and `'i` determine `Self`.
    #[doc(hidden)]
    type Identity: Held<Borrowing<'i> = Self> + 'static;

    #[doc(hidden)]
    const NAME: &'static str;

    /// Each variant's name and then its labels, with spaces between.
    #[doc(hidden)]
    const VARIANTS: &'static [&'static str];

    /// Whether it has a printer, which it lacks if it can hold the value of an action.
    #[doc(hidden)]
    const PRINTS: bool = true;

    /// An index into `VARIANTS`.
    #[doc(hidden)]
    fn variant_index(&self) -> usize {
        0
    }

    /// Lists its fields.
    #[doc(hidden)]
    fn view<'t>(&'t self, _: &mut Parts<'t, 'i>) {}

    /// Lists the nodes in its fields.
    #[doc(hidden)]
    fn children_mut<'t>(&'t mut self, _: &mut Children<'t, 'i>) {}

    /// Copies its fields, first to last.
    #[doc(hidden)]
    fn copy_fields(&self, copier: &mut Copier<'i>) -> Self;

    /// Its grammar, and its index among the sorts.
    #[doc(hidden)]
    fn grammar() -> (&'static Language<'static>, usize) {
        no_parser()
    }
}

/// The body of a function in a block that had errors, which therefore never runs.
pub fn no_parser() -> ! {
    panic!("the grammar has errors")
}

/// The same in place of a grammar and the index of a sort.
pub fn no_grammar() -> (&'static Language<'static>, usize) {
    no_parser()
}

/// Stands for a typed token, or for a sort with a type. A value's type that lacks a trait is reported here, and only here.
pub trait TokenType: 'static {
    /// The type of the token's values.
    type Value<'i>: Clone + Debug + PartialEq + 'i;

    /// What `#[print_with]` or `Display` makes of a value.
    fn show(_: &Self::Value<'_>) -> Option<String> {
        None
    }

    /// Whether a text that the token matches converts to this value.
    fn is_read_from(_: &Self::Value<'_>, _: &str) -> bool {
        false
    }
}

/// A variant's entry in [`Shaped::VARIANTS`].
#[derive(Clone, Copy)]
pub(super) struct Variant(&'static str);

impl Variant {
    pub fn of<'i, T: Shaped<'i>>(value: &T) -> Self {
        Self(T::VARIANTS[value.variant_index()])
    }

    pub fn name(self) -> &'static str {
        self.0.split_once(' ').map_or(self.0, |(name, _)| name)
    }

    pub fn labels(self) -> core::str::Split<'static, char> {
        let mut words = self.0.split(' ');
        words.next();
        words
    }

    pub fn has_labels(self) -> bool {
        self.0.contains(' ')
    }
}

/// A `Node` of any sort.
pub(super) type AnyNode<'i> = dyn ErasedNode<'i> + 'i;

/// What the loops over a tree ask of a node. Nothing but `Node` implements it.
pub(super) trait ErasedNode<'i> {
    fn identity(&self) -> TypeId;
    fn sort(&self) -> &'static str;
    fn variant(&self) -> Variant;
    fn variant_index(&self) -> usize;
    fn span(&self) -> Range<usize>;
    fn is_repaired(&self) -> bool;
    fn stored_id(&self) -> NodeId;
    fn attached_in<'a>(&self, input: &'a str) -> Vec<Comment<'a>>;
    fn move_to(&mut self, offset: u32);
    fn view<'t>(&'t self, parts: &mut Parts<'t, 'i>);
    fn children_mut<'t>(&'t mut self, children: &mut Children<'t, 'i>);
    fn copy(&self, copier: &mut Copier<'i>) -> Box<AnyNode<'i>>;
}

impl<'i, T: Shaped<'i>> ErasedNode<'i> for Node<T> {
    fn identity(&self) -> TypeId {
        TypeId::of::<T::Identity>()
    }

    fn sort(&self) -> &'static str {
        T::NAME
    }

    fn variant(&self) -> Variant {
        Variant::of::<T>(self)
    }

    fn variant_index(&self) -> usize {
        T::variant_index(self)
    }

    fn span(&self) -> Range<usize> {
        Node::span(self)
    }

    fn is_repaired(&self) -> bool {
        Node::is_repaired(self)
    }

    fn stored_id(&self) -> NodeId {
        Node::stored_id(self)
    }

    fn attached_in<'a>(&self, input: &'a str) -> Vec<Comment<'a>> {
        super::attached::before(self, input)
    }

    fn move_to(&mut self, offset: u32) {
        self.set_bounds(offset, offset);
    }

    fn view<'t>(&'t self, parts: &mut Parts<'t, 'i>) {
        T::view(self, parts);
    }

    fn children_mut<'t>(&'t mut self, children: &mut Children<'t, 'i>) {
        T::children_mut(self, children);
    }

    fn copy(&self, copier: &mut Copier<'i>) -> Box<AnyNode<'i>> {
        Box::new(copier.rebuild(self))
    }
}

impl<'i> AnyNode<'i> {
    /// Whether this is a `Node<T>`, lifetime included: `'i` is invariant in a trait object, and
    /// two `Shaped<'i>` with one identity are the same type.
    fn is<T: Shaped<'i>>(&self) -> bool {
        self.identity() == TypeId::of::<T::Identity>()
    }

    pub fn downcast_ref<T: Shaped<'i>>(&self) -> Option<&Node<T>> {
        // SAFETY: It is a `Node<T>`.
        self.is::<T>().then(|| unsafe { &*ptr::from_ref(self).cast() })
    }

    pub fn downcast_mut<T: Shaped<'i>>(&mut self) -> Option<&mut Node<T>> {
        // SAFETY: It is a `Node<T>`.
        self.is::<T>().then(|| unsafe { &mut *ptr::from_mut(self).cast() })
    }

    pub fn downcast<T: Shaped<'i>>(self: Box<Self>) -> Option<Node<T>> {
        // SAFETY: It is a `Node<T>`.
        self.is::<T>().then(|| *unsafe { Box::from_raw(Box::into_raw(self).cast()) })
    }
}
