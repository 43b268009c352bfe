//! The symbols of a production.

use proc_macro2::{Ident, Span};

use super::{Operator, SortId, TokenId};

/// One symbol, with what was written before it.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// What it matches.
    pub kind: SymbolKind,
    /// Its field name. Only a production's own symbols have one, never a nested symbol.
    pub label: Option<Ident>,
    /// Whether `~` joins it to the symbol before it in the same production or group.
    pub tight: bool,
    /// Whether `#[operand]` stands before it.
    pub operand: bool,
    /// Where it starts.
    pub span: Span,
}

/// What a [`Symbol`] matches.
#[derive(Clone, Debug)]
pub enum SymbolKind {
    /// A literal or a token.
    Lexeme(Lexeme),
    /// A sort.
    Sort(SortUse),
    /// `("+" | "-")`: two or more literals or untyped tokens.
    Choice(Vec<Lexeme>),
    /// `X?`
    Optional(Box<Symbol>),
    /// `X*`, `X+`, `X ** ","` and the like.
    List(Box<List>),
    /// `(X Y)`. Parentheses around a single symbol are dropped.
    Group(Vec<Symbol>),
    /// `&X` if `positive`, else `!X`.
    Lookahead {
        /// Whether one of `lexemes` must come next, or none may.
        positive: bool,
        /// X, or its alternatives if it is a choice.
        lexemes: Vec<Lexeme>,
    },
}

/// Something that the scanner matches.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lexeme {
    /// Fixed text.
    Literal(Literal),
    /// A named token.
    Token(TokenId),
}

/// `"text"` or `"text"i`. The text is never empty in a production.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// The text as written.
    pub text: String,
    /// Whether it matches in any letter case.
    pub any_case: bool,
}

/// A sort as a symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SortUse {
    /// The sort.
    pub sort: SortId,
    /// The operators after `-`, which may not make the node.
    pub without: Vec<Operator>,
    /// The operators after `--`, which may make neither the node nor its operands at any depth.
    pub without_deep: Vec<Operator>,
}

/// A repetition.
#[derive(Clone, Debug)]
pub struct List {
    /// What is repeated. It never matches the empty text.
    pub element: Symbol,
    /// The alternatives for what stands between elements; empty if nothing does.
    pub separator: Vec<Lexeme>,
    /// Whether it needs an element.
    pub at_least_one: bool,
    /// Whether a separator may end it.
    pub trailing: bool,
    /// Whether `#[no_skip]` forbids layout between its elements and separators.
    pub tight: bool,
}

impl Symbol {
    /// The symbols of a sequence that take text, which are all but the lookaheads.
    pub fn parts(symbols: &[Self]) -> impl DoubleEndedIterator<Item = &Self> + Clone {
        symbols.iter().filter(|symbol| !matches!(symbol.kind, SymbolKind::Lookahead { .. }))
    }

    /// Whether a guard can read it: its text, its presence or its length needs no node to be built.
    pub fn is_readable(&self) -> bool {
        let mut has_values = false;
        self.walk(&mut |inner| {
            has_values |= matches!(
                inner.kind,
                SymbolKind::Sort(_) | SymbolKind::Choice(_) | SymbolKind::Lexeme(Lexeme::Token(_))
            );
        });
        let inner = if let SymbolKind::Optional(inner) = &self.kind { inner } else { self };
        !has_values
            || matches!(self.kind, SymbolKind::List(_))
            || matches!(inner.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_))
    }

    /// Calls `visit` on this symbol and on every symbol inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            SymbolKind::Optional(inner) => inner.walk(visit),
            SymbolKind::List(list) => list.element.walk(visit),
            SymbolKind::Group(symbols) => symbols.iter().for_each(|symbol| symbol.walk(visit)),
            _ => {}
        }
    }
}

impl Literal {
    /// Whether some text matches both.
    pub fn is_same_word(&self, other: &Self) -> bool {
        self.text == other.text
            || (self.any_case || other.any_case) && self.text.to_lowercase() == other.text.to_lowercase()
    }

    /// Whether it is spelled like a name, and so cannot end in the middle of one.
    pub fn is_word(&self) -> bool {
        !self.text.starts_with(char::is_numeric) && self.text.chars().all(|c| c.is_alphanumeric() || c == '_')
    }
}
