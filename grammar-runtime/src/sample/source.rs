//! What sentences are made from: a grammar's tables, and the few facts that parsing does not need.

use crate::ParseError;
use crate::engine::Language;

/// A `pub` sort of a grammar: one that has a `parse` function.
///
/// Use it as a bound. It is not meant to be implemented by hand.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a `pub` sort of a grammar", label = "not an entry point")]
pub trait EntryPoint {
    #[doc(hidden)]
    fn source() -> Source<'static>;
}

/// One entry point of one grammar.
#[derive(Clone, Copy)]
pub struct Source<'t> {
    /// The grammar's parser.
    pub language: &'t Language<'t>,
    /// The index of the entry point.
    pub entry: usize,
    /// What the tables leave out.
    pub notes: Notes<'t>,
    /// Parses a text as an entry point, values included, and drops the tree.
    pub parse: &'t (dyn Fn(usize, &str) -> Result<(), ParseError> + Sync),
    /// Whether a text of this terminal converts to its type.
    pub converts: fn(u16, &str) -> bool,
}

/// Kept apart from the tables, so that a program which only parses does not carry it.
#[derive(Clone, Copy, Debug)]
pub struct Notes<'t> {
    /// The `#[example]` texts of a terminal, or of the number of terminals plus an `extern` token.
    pub examples: &'t [(u16, &'t str)],
    /// The bits of the masks that stand for `-` or for a lookahead.
    pub explicit_bits: &'t [u64],
    /// The user's productions with `--`, `#[operand]`, a guard or a count, whose effects cannot be told from those of priorities.
    pub entangled: &'t [u16],
}
