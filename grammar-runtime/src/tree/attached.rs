//! The comments that stand before a node.

use alloc::vec::Vec;

use super::{Node, NodeRef, Shaped};
use crate::print::Comment;

/// A node of a grammar in which some `skip` has `#[attach]`.
pub trait Attached {
    /// What those skips matched between this node and the token before it. `input` is the text that was parsed.
    ///
    /// All nodes that start with one token have the same, and a node that was built by hand has none.
    fn attached<'a>(&self, input: &'a str) -> Vec<Comment<'a>>;
}

/// A sort of such a grammar.
#[diagnostic::on_unimplemented(
    message = "nothing is attached to a `{Self}`",
    note = "write `#[attach]` before a `skip`"
)]
pub trait Attaching {}

impl<'i, T: Shaped<'i> + Attaching> Attached for Node<T> {
    fn attached<'a>(&self, input: &'a str) -> Vec<Comment<'a>> {
        before(self, input)
    }
}

/// Without `#[attach]`, no node has any.
impl Attached for NodeRef<'_, '_> {
    fn attached<'a>(&self, input: &'a str) -> Vec<Comment<'a>> {
        self.node.attached_in(input)
    }
}

#[inline]
pub(super) fn before<'i, 'a, T: Shaped<'i>>(node: &Node<T>, input: &'a str) -> Vec<Comment<'a>> {
    if const { T::SETTINGS.attached.is_empty() } {
        return Vec::new();
    }
    let &[_, start, end] = node.words() else { return Vec::new() };
    let offset = node.span().start.saturating_sub(end as usize);
    T::grammar().0.skipped_by(T::SETTINGS.attached, input, start as usize..end as usize, offset)
}
