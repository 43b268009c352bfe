//! The symbols of a production.

use std::fmt;

use proc_macro2::{Ident, TokenStream};

use super::{AnyOrder, Bound, Flags, Length, Operator, SortId, TokenId, name_of};
use crate::diagnostic::Place;
use crate::span::Span;

/// One symbol, with what was written before it.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// What it matches.
    pub kind: SymbolKind,
    /// Its field name. Only a production's own symbols have one, and the clauses of an `any_order` among those.
    pub label: Option<Ident>,
    /// Whether `~` joins it to the symbol before it in the same production or group.
    pub tight: bool,
    /// Whether `#[operand]` stands before it.
    pub operand: bool,
    /// Whether `#[spanned]` does. An optional hands that to what is inside it, and a sort without a type needs none.
    pub spanned: bool,
    /// What its `#[field(..)]` attributes put on its field.
    pub field_attributes: TokenStream,
    /// Where it starts.
    pub span: Span,
    /// All of it after its label, unless it is made up, lies inside an alias or comes from a generic argument.
    pub place: Option<Place>,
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
    /// `(A | B C)`: any other choice. Each alternative is a group, even of one symbol.
    Either(Vec<Symbol>),
    /// `X?`
    Optional(Box<Symbol>),
    /// `X*`, `X+`, `X{3}`, `X ** ","` and the like.
    List(Box<List>),
    /// `any_order(X, Y?)`
    AnyOrder(AnyOrder),
    /// `(X Y)`. Parentheses around a single symbol are dropped.
    Group(Vec<Symbol>),
    /// `&X` if `positive`, else `!X`. A position test is its own X. See [`Lookahead`](super::Lookahead).
    Lookahead {
        /// Whether one of `lexemes` must come next, or none may.
        positive: bool,
        /// X, or its alternatives if it is a choice.
        lexemes: Vec<Lexeme>,
        /// Those of its alternatives that are no lexemes.
        tests: Vec<super::Test>,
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
    /// The levels after `>=` and `>`, below which no operator may make the node.
    pub bounds: Vec<Bound>,
    /// What the `#[set]` and `#[unset]` before it, and before the symbols around it, do to the flags of its node.
    pub flags: Flags,
}

/// A repetition.
#[derive(Clone, Debug)]
pub struct List {
    /// What is repeated. It can match the empty text only in `X ++ ","`.
    pub element: Symbol,
    /// The alternatives for what stands between elements; empty if nothing does.
    pub separator: Vec<Lexeme>,
    /// How many elements it may have. One with a separator has no count.
    pub length: Length,
    /// Whether a separator may end it.
    pub trailing: bool,
    /// Whether `#[no_skip]` forbids layout between its elements and separators.
    pub tight: bool,
}

impl Symbol {
    /// A symbol with nothing before it.
    pub fn new(kind: SymbolKind, span: Span) -> Self {
        let field_attributes = TokenStream::new();
        Self { kind, label: None, tight: false, operand: false, spanned: false, field_attributes, span, place: None }
    }

    /// The symbols of a sequence that take text, which are all but the lookaheads.
    pub fn parts(symbols: &[Self]) -> impl DoubleEndedIterator<Item = &Self> + Clone {
        symbols.iter().filter(|symbol| !matches!(symbol.kind, SymbolKind::Lookahead { .. }))
    }

    /// The symbols directly inside this one.
    pub fn inner(&self) -> &[Self] {
        match &self.kind {
            SymbolKind::Optional(inner) => std::slice::from_ref(inner),
            SymbolKind::List(list) => std::slice::from_ref(&list.element),
            SymbolKind::Group(symbols) | SymbolKind::Either(symbols) => symbols,
            SymbolKind::AnyOrder(any) => &any.clauses,
            _ => &[],
        }
    }

    /// The same, to change them.
    pub fn inner_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            SymbolKind::Optional(inner) => std::slice::from_mut(inner),
            SymbolKind::List(list) => std::slice::from_mut(&mut list.element),
            SymbolKind::Group(symbols) | SymbolKind::Either(symbols) => symbols,
            SymbolKind::AnyOrder(any) => &mut any.clauses,
            _ => &mut [],
        }
    }

    /// The rows of symbols directly inside this one: one for each alternative of a choice, and otherwise just one.
    pub fn sequences(&self) -> impl Iterator<Item = &[Self]> {
        let is_row = !matches!(self.kind, SymbolKind::Either(_));
        self.inner().chunks(if is_row { self.inner().len().max(1) } else { 1 })
    }

    /// The literals and tokens that it mentions itself: those of a list are its separators.
    pub fn lexemes(&self) -> &[Lexeme] {
        match &self.kind {
            SymbolKind::Lexeme(lexeme) => std::slice::from_ref(lexeme),
            SymbolKind::Choice(lexemes) | SymbolKind::Lookahead { lexemes, .. } => lexemes,
            SymbolKind::List(list) => &list.separator,
            _ => &[],
        }
    }

    /// Whether this is its label, which has no `r#`.
    pub fn has_label(&self, name: &str) -> bool {
        self.label.as_ref().is_some_and(|label| name_of(label) == name)
    }

    /// The sort that it is, if it is one.
    pub fn sort(&self) -> Option<SortId> {
        if let SymbolKind::Sort(used) = &self.kind { Some(used.sort) } else { None }
    }

    /// Calls `visit` on this symbol and on every symbol inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.inner().iter().for_each(|inner| inner.walk(visit));
    }

    /// Whether this symbol, or any inside it, passes the test.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.inner().iter().any(|inner| inner.any(test))
    }

    /// Whether it matches some text that needs only these sorts, and no literal or token unless `lexemes`.
    pub fn derives(&self, lexemes: bool, sorts: &dyn Fn(SortId) -> bool) -> bool {
        match &self.kind {
            SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => lexemes,
            SymbolKind::Sort(used) => sorts(used.sort),
            SymbolKind::Either(alternatives) => alternatives.iter().any(|it| it.derives(lexemes, sorts)),
            SymbolKind::Optional(_) => true,
            SymbolKind::List(list) if list.length.allows(0) => true,
            _ => self.inner().iter().all(|inner| inner.derives(lexemes, sorts)),
        }
    }

    /// Whether a guard can read it: its text, its presence or its length needs no node to be built.
    pub fn is_readable(&self) -> bool {
        use SymbolKind::{Choice, Sort};
        let inner = self.when_present();
        matches!(self.kind, SymbolKind::List(_))
            || matches!(inner.kind, SymbolKind::Lexeme(_) | Choice(_))
            || !self.any(&|it| matches!(it.kind, Sort(_) | Choice(_) | SymbolKind::Lexeme(Lexeme::Token(_))))
    }
}

impl SortUse {
    /// A sort with no restriction.
    pub fn of(sort: SortId) -> Self {
        Self { sort, without: Vec::new(), without_deep: Vec::new(), bounds: Vec::new(), flags: Flags::default() }
    }
}

/// As a grammar writes it.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}{}", self.text, if self.any_case { "i" } else { "" })
    }
}

impl Literal {
    /// Text that matches only as it is.
    pub fn exact(text: impl Into<String>) -> Self {
        Self { text: text.into(), any_case: false }
    }

    /// `$Name`, which stands for a sort or a token under `#![placeholders]`.
    pub fn placeholder(name: &Ident) -> Self {
        Self::exact(format!("${}", name_of(name)))
    }

    /// Whether some text matches both.
    pub fn is_same_word(&self, other: &Self) -> bool {
        let (one, two) = (self.text.as_bytes(), other.text.as_bytes());
        // Thousands of keywords are compared in pairs, and most differ in their first letter.
        if matches!((one, two), ([a @ ..128, ..], [b @ ..128, ..]) if *a | 0x20 != *b | 0x20) {
            return false;
        }
        one == two || (self.any_case || other.any_case) && self.text.to_lowercase() == other.text.to_lowercase()
    }

    /// Whether it is spelled like a name, and so cannot end in the middle of one.
    pub fn is_word(&self) -> bool {
        !self.text.starts_with(char::is_numeric) && self.text.chars().all(|c| c.is_alphanumeric() || c == '_')
    }
}
