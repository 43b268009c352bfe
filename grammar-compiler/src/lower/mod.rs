//! Lowers a grammar to plain productions whose symbols carry masks.
//!
//! Lists, groups and choices become *helpers*: nonterminals that stand for no sort. A production with optional parts
//! becomes several *variants*. Afterwards three things are known without parsing:
//!
//! - **Emptiness.** A nonterminal derives only the empty text or never does. The exception is a
//!   `Maybe`, which stands only between symbols that take text. So each production knows which
//!   of its symbols its spines run through.
//! - **Operands.** Where an operand lies inside a helper, the helper is copied for that use, and
//!   the operand's mask stands on the operand itself.
//! - **Gaps.** Which layout may come before a token is part of its terminal.

mod any_order;
mod context;
mod expand;
mod flags;
mod hiding;
mod layout;
mod line_tests;
mod lists;
pub mod operators;
pub mod priorities;
mod sequence;
pub mod shapes;
pub mod spines;
mod tails;
mod variants;

use bindwise_runtime::tables::forms::{Amount, Role};

use crate::span::Span;

use crate::collections::{BitSet, Set};
use crate::diagnostic::Diagnostic;
pub use crate::grammar::Lookahead;
use crate::grammar::{Action, Ending, Grammar, LanguageId, Lexeme, Operator, ProductionId, SortId};
pub use bindwise_runtime::derivation::Side;
pub use hiding::{FindHiding, Hiding, NextTest};
pub use layout::PlainRule;
use shapes::KeyId;

/// Something that a rule may forbid of a node. [`crate::masks`] turns facts into bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// This operator is on that spine, and has an operand on that side.
    Open(Side, Operator),
    /// This operator is on that spine.
    Stands(Side, Operator),
    /// A `#[longest]` node is on that spine, with an open tail of this kind.
    Tail(Side, KeyId, Tail),
    /// A `#[shortest]` node is on the right spine, with more elements than it needs.
    Long(KeyId),
    /// The first token breaks this lookahead.
    Starts(usize),
    /// The node is a list of clauses of an `any_order`, and has the one with this index.
    Seen(usize),
    /// The node is made by one of these operators.
    Root(Vec<Operator>),
}

/// What would continue an open *tail*: a list or an optional at the end of a node, which could take more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    /// A further element, with its separator if the list has one.
    More,
    /// The outermost element of a separated list, or the optional itself.
    Fresh,
}

impl Fact {
    /// The spine along which it passes up, if any.
    pub fn spine(&self) -> Option<Side> {
        match self {
            Self::Open(side, _) | Self::Stands(side, _) | Self::Tail(side, ..) => Some(*side),
            Self::Long(_) => Some(Side::Right),
            Self::Starts(_) => Some(Side::Left),
            Self::Root(_) | Self::Seen(_) => None,
        }
    }
}

/// A lexeme, together with what may stand before and after it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Terminal {
    /// What it matches, or `None` for the end of the input.
    pub lexeme: Option<Lexeme>,
    /// Whether no layout may come before it.
    pub tight: bool,
    /// Otherwise, the language whose layout may.
    pub layout: LanguageId,
    /// Whether it is a literal that stays usable as a name.
    pub soft: bool,
    /// What it does just before a word character.
    pub ending: Ending,
    /// Whether it may end in the middle of a word all the same, as `~` follows it.
    pub glued: bool,
}

/// A symbol of a plain production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PlainSymbol {
    /// An index into [`Lowered::terminals`].
    Terminal(usize),
    /// An index into [`Lowered::nonterminals`].
    Nonterminal(usize),
}

/// A symbol in its place, with its masks.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The symbol.
    pub symbol: PlainSymbol,
    /// What its node must not carry.
    pub forbidden: BitSet,
    /// What makes the tree a `NonAssociative` error if its node carries it.
    pub non_associative: BitSet,
}

/// How a node's count follows from its children. It is a list's length, or whether an optional is present.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Count {
    /// 0
    Zero,
    /// 1
    #[default]
    One,
    /// The first child's.
    Same,
    /// One more than the first child's.
    OneMore,
}

/// A production of the lowered grammar.
#[derive(Clone, Debug, Default)]
pub struct Plain {
    /// What it makes.
    pub nonterminal: usize,
    /// Its symbols.
    pub symbols: Vec<Occurrence>,
    /// The positions of its first and last symbol that take text.
    pub ends: Option<(usize, usize)>,
    /// What it adds to its node's mask.
    pub own: BitSet,
    /// Whether it only wraps a node, whose root bits then pass up.
    pub wraps: bool,
    /// Whether it adds a clause to those of an `any_order`, whose root bits then pass up.
    pub gathers: bool,
    /// The lookaheads that the token after it has to obey.
    pub followed_by: Vec<usize>,
    /// The lookaheads after `~`, which test the text and not the next token: how many symbols precede each, and its index.
    pub texts: Vec<(usize, usize)>,
    /// Its other lookaheads whose X can hide. Once the tables are built, only those are left that have to look at the text.
    pub nexts: Vec<NextTest>,
    /// The slots of the `#[no_skip]` lists that are open tails of a `#[longest]` node.
    pub glued_tails: Vec<usize>,
    /// Whether it ends a `#[longest]` node at a line break, and so only if the next token cannot go on inside.
    pub yields: bool,
    /// Whether it is empty, and only makes a test before another production's symbol.
    pub is_probe: bool,
    /// Its layout rules.
    pub layout: Vec<PlainRule>,
    /// Whether it has `#[ignore_layout]`.
    pub ignores_layout: bool,
    /// Its index into [`Lowered::actions`].
    pub action: Option<usize>,
    /// For each part as it was written, its position in `symbols`.
    pub slots: Vec<Option<usize>>,
    /// The alternative of a choice of any symbols, or the clause of an `any_order`, that it comes from.
    pub alternative: usize,
    /// How its count comes about.
    pub count: Count,
    /// The user's production, if it makes a node or a bracket.
    pub source: Option<ProductionId>,
    /// Which of that production's signs it has.
    pub sign: Option<ProductionId>,
}

/// What a nonterminal stands for.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The sort, if it is one or a copy of one.
    pub sort: Option<SortId>,
    /// Whether it is a copy that has only one operator's sign.
    pub is_sign: bool,
    /// What it derives.
    pub role: Role,
    /// How much of that.
    pub extent: Amount,
    /// The first production that needed it.
    pub origin: ProductionId,
    /// Its indices into [`Lowered::productions`].
    pub productions: Vec<usize>,
}

/// A grammar as plain productions.
#[derive(Clone, Debug, Default)]
pub struct Lowered {
    /// The terminals. The first is the end of the input.
    pub terminals: Vec<Terminal>,
    /// The nonterminals. The first ones are the entry points, each followed by the end of the input.
    pub nonterminals: Vec<Nonterminal>,
    /// How many entry points there are.
    pub entries: usize,
    /// The productions that derive some text.
    pub productions: Vec<Plain>,
    /// What generated code has to build.
    pub actions: Vec<Action>,
    /// The lookaheads that productions refer to.
    pub lookaheads: Vec<Lookahead>,
    /// What the X of each can hide behind. Those that lowering adds have no entry.
    pub hiding: Vec<Hiding>,
    /// The terminals that can begin a production which opens with a lookahead that looks at the text.
    pub tested_first: BitSet,
    /// The meaning of each member of a mask, until [`crate::masks`] replaces them with bits.
    pub facts: Set<Fact>,
}

impl Lowered {
    /// A symbol's number among all symbols, of which the terminals come first.
    pub fn index_of(&self, symbol: PlainSymbol) -> usize {
        match symbol {
            PlainSymbol::Terminal(id) => id,
            PlainSymbol::Nonterminal(id) => self.terminals.len() + id,
        }
    }

    /// The index of the clause that ends a production, if that makes a list of the clauses of an `any_order`.
    pub fn clause_added_by(&self, plain: &Plain) -> Option<usize> {
        let last = plain.symbols.last().filter(|_| self.nonterminals[plain.nonterminal].extent == Amount::Clauses)?;
        let PlainSymbol::Nonterminal(clause) = last.symbol else { return None };
        Some(self.productions[*self.nonterminals[clause].productions.first()?].alternative)
    }

    /// The user's production that this one comes from.
    fn origin(&self, plain: &Plain) -> ProductionId {
        plain.source.unwrap_or(self.nonterminals[plain.nonterminal].origin)
    }

    /// Where to point for a fault in this production.
    pub fn span(&self, grammar: &Grammar, production: usize) -> Span {
        grammar.production(self.origin(&self.productions[production])).span
    }
}

/// Lowers `grammar`.
///
/// # Errors
///
/// If its priorities contradict each other, or it is too large.
pub fn lower(grammar: &Grammar, find_hiding: FindHiding) -> Result<Lowered, Vec<Diagnostic>> {
    let priorities = priorities::Priorities::new(grammar)?;
    let shapes = shapes::Shapes::new(grammar);
    let spines = spines::Spines::new(grammar, &shapes);
    expand::expand(grammar, &shapes, &spines, &priorities, find_hiding).map_err(|error| vec![error])
}
