//! How a tool has its say in a step of the parser.

use super::{Breach, Entry, Refusal};

/// A rule that a reading has broken.
#[derive(Clone, Copy)]
pub(crate) enum Objection {
    /// A priority, an exclusion or a lookahead.
    Restriction,
    /// The clause of an `any_order` that begins with the next token from this offset on has come before.
    RepeatedClause { after: u32 },
    /// A `non_assoc` or a `non_nested`. The parser lets such a reading live, so that the error can show its brackets.
    NonAssociative,
    /// A layout rule, by the first token of `culprit`, or if `is_inside` by one of its later lines.
    Layout { breach: Breach, culprit: Entry, is_inside: bool },
    /// The user's code refuses the node on these bytes.
    Context { refusal: Refusal, start: u32, end: u32 },
}

/// How soon a step finds out that a reading is wrong. More care takes more time, and changes no tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Care {
    /// It may be a few tokens later.
    Usual,
    /// Every token is held against the layout rules that are open, not only the first of a line.
    Layout,
    /// Every token is tried before it is taken.
    Tokens,
    /// Both, and the tables leave out no step that a layout rule would refuse, so that the rule is heard.
    Full,
}

/// Decides what the grammar leaves to the caller of a step. A [`Care`] is the guide that goes by the grammar alone.
pub(crate) trait Guide {
    fn care(&self) -> Care;

    /// Whether the reading lives on all the same. Nothing overrules the user's code, nor repeats a clause.
    fn allows(&mut self, objection: Objection) -> bool {
        matches!(objection, Objection::NonAssociative)
    }

    /// The step has completed all that needs no next token, and goes on to that token.
    fn before_token(&mut self) {}
}

impl Guide for Care {
    fn care(&self) -> Care {
        *self
    }
}
