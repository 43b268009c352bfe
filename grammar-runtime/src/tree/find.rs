//! Finds a typed node in the lossless tree of its text.

use super::{Node, NodeRef, Sort};
use crate::syntax::{Syntax, SyntaxNode};

impl Syntax {
    /// The place of a typed node that was parsed from the same text.
    pub fn find<'i, T: Sort<'i>>(&self, node: &Node<T>) -> Option<SyntaxNode<'_>> {
        self.find_any(node.walk().next()?)
    }

    /// The same for a node of any sort, as a walk gives it.
    pub fn find_any(&self, node: NodeRef<'_, '_>) -> Option<SyntaxNode<'_>> {
        self.node_over(node.span(), &|it| it.sort() == node.sort() && it.production() == node.variant())
    }
}
