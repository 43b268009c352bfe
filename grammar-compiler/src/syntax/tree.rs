//! A grammar as it was written.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};

use super::Cursor;
use crate::grammar::{Associativity, Literal};

/// The contents of one `grammar!` block.
#[derive(Default)]
pub(crate) struct Block {
    /// The `#![..]` attributes.
    pub attributes: Vec<Attribute>,
    pub definitions: Vec<Definition>,
    pub skips: Vec<Body>,
    /// The attributes of each skip.
    pub skip_attributes: Vec<Vec<Attribute>>,
    pub soft: Vec<(Literal, Span)>,
    pub priorities: Vec<Priority>,
    /// The attributes on `soft` and `priority` items.
    pub other_attributes: Vec<Attribute>,
    /// Whether text was skipped that may define or use anything.
    pub incomplete: bool,
    /// The names in text that was skipped.
    pub skipped_names: BTreeSet<String>,
    /// Whether it has a `use`, or a definition without a name, so that any name may be meant to exist.
    pub has_unseen_names: bool,
}

/// An item that gives a name.
pub(crate) enum Definition {
    Sort(Sort),
    Token(Token),
}

/// `#[name ..]`
#[derive(Clone)]
pub(crate) struct Attribute {
    /// Its path, or nothing if that is not a single name.
    pub name: String,
    /// Where its path starts.
    pub span: Span,
    /// What follows the name.
    pub rest: Cursor,
    /// All of it, as an outer attribute.
    pub tokens: TokenStream,
}

pub(crate) struct Sort {
    /// A struct sort's attributes are all here, and its production has none.
    pub attributes: Vec<Attribute>,
    pub public: bool,
    pub name: Ident,
    pub is_struct: bool,
    pub is_generic: bool,
    pub productions: Vec<Production>,
    /// Whether a production was skipped or, for a struct sort, whether it lacks its `=`.
    pub incomplete: bool,
}

pub(crate) struct Production {
    pub attributes: Vec<Attribute>,
    /// `_` for a bracket.
    pub name: Ident,
    pub body: Body,
}

pub(crate) struct Token {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    /// What follows `:`, which is empty only after an error.
    pub ty: Option<TokenStream>,
    pub matcher: Matcher,
}

pub(crate) enum Matcher {
    Pattern(Body),
    Extern(TokenStream),
}

/// Sequences of terms with `|` between them.
#[derive(Clone)]
pub(crate) struct Body {
    /// There is at least one.
    pub alternatives: Vec<Vec<Term>>,
    /// Where each `|` stands.
    pub bars: Vec<Span>,
    /// Where it starts.
    pub span: Span,
    /// Whether an error was reported in or before it.
    pub doubtful: bool,
}

/// A symbol of a production, or a part of a pattern.
#[derive(Clone)]
pub(crate) struct Term {
    pub kind: TermKind,
    /// Where it starts, after any label.
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub label: Option<Ident>,
    /// The `~` before it.
    pub tilde: Option<Span>,
    /// How many groups and operators nest in it, at most [`MAX_DEPTH`](super::MAX_DEPTH).
    pub height: usize,
    /// Whether it is a guess after an error, and so gets no errors of its own.
    pub doubtful: bool,
}

#[derive(Clone)]
pub(crate) enum TermKind {
    Literal(Literal),
    Regex(String),
    /// A name, and the `<` of any arguments.
    Name(Ident, Option<Span>),
    Group(Body),
    Optional(Box<Term>),
    Repeat(Box<Repeat>),
    Lookahead {
        positive: bool,
        term: Box<Term>,
    },
    Minus(Box<Term>, Vec<Exclusion>),
    /// Something whose error is already reported.
    Broken,
}

/// `X*`, `X ++? ","` and the like.
#[derive(Clone)]
pub(crate) struct Repeat {
    pub element: Term,
    /// Where the operator stands.
    pub span: Span,
    pub at_least_one: bool,
    pub separator: Option<Term>,
    pub trailing: bool,
}

/// One thing after `-` or `--`.
#[derive(Clone)]
pub(crate) struct Exclusion {
    /// Where the `-` stands.
    pub span: Span,
    pub deep: bool,
    pub target: Excluded,
}

#[derive(Clone)]
pub(crate) enum Excluded {
    /// One or more names with `::` between them.
    Path(Vec<Ident>),
    Word(Literal, Span),
}

pub(crate) struct Priority {
    pub sort: Ident,
    pub levels: Vec<Level>,
}

pub(crate) struct Level {
    pub associativity: Option<Associativity>,
    pub members: Vec<Member>,
}

/// `Bin::Add` or `Set.left`
pub(crate) struct Member {
    pub path: Vec<Ident>,
    pub left_side: bool,
}

impl Body {
    /// The terms of all alternatives.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.alternatives.iter().flatten()
    }

    /// How many groups and operators nest in it.
    pub fn height(&self) -> usize {
        self.terms().map(|term| term.height).max().unwrap_or(0)
    }
}
