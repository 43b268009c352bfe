//! Shows a lossless tree, with a line for each node and token.

use alloc::vec;
use core::fmt::{Debug, Display, Formatter, Result};

use super::{Syntax, SyntaxElement, SyntaxNode, SyntaxToken};

/// Deeper lines tell their depth as a number, so that the output stays linear.
const MOST_INDENTED: usize = 64;

/// Every node and token with its span, and then the errors.
impl Debug for Syntax {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{:#?}", self.root())?;
        self.errors.iter().try_for_each(|error| writeln!(f, "error {:?}: {}", error.span(), error.message()))
    }
}

/// Its text.
impl Display for Syntax {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(self.text())
    }
}

impl SyntaxNode<'_> {
    fn write_all(self, f: &mut Formatter<'_>) -> Result {
        let mut pending = vec![(0, SyntaxElement::Node(self))];
        while let Some((depth, element)) = pending.pop() {
            write!(f, "{:1$}", "", 2 * depth.min(MOST_INDENTED))?;
            if depth > MOST_INDENTED {
                write!(f, "[{depth}] ")?;
            }
            writeln!(f, "{element:?}")?;
            pending.extend(element.as_node().iter().flat_map(SyntaxNode::elements).rev().map(|it| (depth + 1, it)));
        }
        Ok(())
    }
}

/// Its sort, production and span. The alternate form, `{:#?}`, has a line for everything inside it too.
impl Debug for SyntaxNode<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if f.alternate() {
            return self.write_all(f);
        }
        let (sort, production) = (self.sort(), self.production());
        f.write_str(sort)?;
        if production != sort && !production.is_empty() {
            write!(f, "::{production}")?;
        }
        write!(f, " {:?}{}", self.span(), if self.is_error() { " error" } else { "" })
    }
}

impl Debug for SyntaxToken<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self.is_literal() {
            true => write!(f, "{:?} {:?}", self.name(), self.span())?,
            false => write!(f, "{} {:?}", self.name(), self.span())?,
        }
        if self.is_missing() {
            return f.write_str(" missing");
        } else if !self.is_literal() || self.text() != self.name() {
            write!(f, " {:?}", self.text())?;
        }
        f.write_str(if self.is_skipped() { " skipped" } else { "" })
    }
}

impl Debug for SyntaxElement<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Token(token) => token.fmt(f),
        }
    }
}
