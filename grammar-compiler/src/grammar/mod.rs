//! The resolved grammar: every name is an id, and every later stage reads it.

mod action;
mod any_order;
mod choice;
mod context;
mod flags;
mod format;
pub(crate) mod guess;
mod layout;
mod lookahead;
mod operator;
mod origin;
mod pattern;
pub mod rust;
mod symbol;
pub mod text;
mod trees;
mod value;
mod word_characters;
pub(crate) mod words;

use proc_macro2::{Ident, TokenStream};

use crate::collections::Set;
use crate::diagnostic::Place;
pub use crate::diagnostic::{Level, Lint, Lints};
pub use crate::span::FragmentId;
use crate::span::Span;
pub use action::UserAction;
pub use any_order::{AnyOrder, FieldOf};
pub use bindwise_runtime::tables::forms::Length;
pub use choice::{Alternative, CHOICE_VARIANTS, Tagging};
pub use context::ContextRules;
pub use flags::{FlagSet, Flags};
pub use format::{FormatSettings, Hint, Wish};
pub use layout::{Layout, LayoutRule, Operation, RuleKind, WrittenLayout};
pub use lookahead::{Lookahead, Test};
pub use operator::{Associativity, Bound, Operator, OperatorRef, PriorityLevel, PriorityLine};
pub use origin::{
    CodeKind, Export, ExportedCode, GenericProduction, Instance, LanguageId, Origin, Parameter, Source, Sources,
};
pub use pattern::{Conversion, Pattern, Remembered, Skip, Token};
pub use rust::name_of;
pub use symbol::{Lexeme, List, Literal, SortUse, Symbol, SymbolKind};
pub use trees::TreeSettings;
pub use value::{Action, Value};
pub use word_characters::{Ending, WordCharacters};

/// An index into [`Grammar::sorts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortId(pub usize);

/// An index into [`Grammar::productions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionId(pub usize);

/// An index into [`Grammar::tokens`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenId(pub usize);

/// The contents of one `grammar!` block.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The sorts, in source order.
    pub sorts: Vec<Sort>,
    /// The productions of all sorts, in source order.
    pub productions: Vec<Production>,
    /// The named tokens.
    pub tokens: Vec<Token>,
    /// The layout patterns.
    pub skips: Vec<Skip>,
    /// The keywords that stay usable as names, each in one language.
    pub soft: Vec<(Literal, LanguageId)>,
    /// The names of the flags.
    pub flags: Vec<String>,
    /// The type in the `state` item.
    pub state: Option<TokenStream>,
    /// The type in the `context` item, which actions get as `cx`.
    pub cx_type: Option<TokenStream>,
    /// The `priority` lines.
    pub priorities: Vec<PriorityLine>,
    /// The productions that are one operator for each production of a sort in them, with that sort.
    pub sign_sorts: Vec<(ProductionId, SortId)>,
    /// The levels that `#![..]` sets for the whole block.
    pub lints: Lints,
    /// Whether `#![unicode_escapes]` lets `\u0041` stand for `A` anywhere in the input.
    pub unicode_escapes: bool,
    /// What `#![word_characters(..)]` says.
    pub word_characters: WordCharacters,
    /// Whether `#![placeholders]` lets `$Name` stand for a sort or a token in the input.
    pub placeholders: bool,
    /// The fragments that it takes in.
    pub sources: Sources,
    /// The fragment that it is.
    pub export: Option<Export>,
    /// The settings of `#![format(..)]`.
    pub format: FormatSettings,
    /// What it asks of its generated types.
    pub trees: TreeSettings,
}

/// A kind of node, which becomes an enum or a struct.
#[derive(Clone, Debug)]
pub struct Sort {
    /// The name of the generated type.
    pub name: Ident,
    /// Where its name stands.
    pub span: Span,
    /// Whether it can match the empty text.
    pub can_be_empty: bool,
    /// What its `#[display_name(..)]` has parse errors call it.
    pub display_name: Option<String>,
    /// Whether it is an entry point.
    pub public: bool,
    /// Whether it was written `Name = symbols;`.
    pub is_struct: bool,
    /// The type that its actions build in place of nodes, if it has one.
    pub value_type: Option<TokenStream>,
    /// Its productions, brackets included.
    pub productions: Vec<ProductionId>,
    /// The attributes that pass through to the generated type.
    pub attributes: TokenStream,
    /// The levels set on this sort.
    pub lints: Lints,
    /// If it is an instance of a generic sort, whose name it then has, what makes it one.
    pub instance: Option<Instance>,
}

/// One way to write a sort.
#[derive(Clone, Debug)]
pub struct Production {
    /// The sort that it makes.
    pub sort: SortId,
    /// The variant's name, a struct sort's own name, or `None` for a bracket.
    pub name: Option<Ident>,
    /// Where its name or `_` stands.
    pub span: Span,
    /// The token before which an attribute can go: its name, or the `pub` of a struct sort.
    pub start: Span,
    /// What it matches. `#[no_skip]` is already spelled out as `~`.
    pub symbols: Vec<Symbol>,
    /// Its `#[longest]` or `#[shortest]`, and where that stands.
    pub extent: Option<(Extent, Span)>,
    /// All of that attribute.
    pub extent_place: Option<Place>,
    /// What its `#[when]` and `#[unless]` ask of the flags.
    pub condition: Flags,
    /// Whether it has `#[prefer]`.
    pub preferred: bool,
    /// What follows its `=>`.
    pub action: Option<UserAction>,
    /// Its layout attributes.
    pub layout: Layout,
    /// Its guards, counts and updates.
    pub context: ContextRules,
    /// What `#[format]` asks of its symbols: the block's, then its sort's, then its own.
    pub hints: Vec<Hint>,
    /// The attributes that pass through to the generated variant.
    pub attributes: TokenStream,
    /// The levels set on this production.
    pub lints: Lints,
    /// Where it was written.
    pub origin: Origin,
}

/// How much an open-ended production takes when it nests in its own kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The inner node takes all it can.
    Longest,
    /// The inner node takes as little as it can.
    Shortest,
}

impl Grammar {
    /// The sort with this id.
    pub fn sort(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }

    /// The production with this id.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.0]
    }

    /// The token with this id.
    pub fn token(&self, id: TokenId) -> &Token {
        &self.tokens[id.0]
    }

    /// Whether it has a state, a guard or a count.
    pub fn has_context(&self) -> bool {
        self.state.is_some() || self.productions.iter().any(|production| !production.context.is_empty())
    }

    /// The ids of all sorts.
    pub fn sort_ids(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.len()).map(SortId)
    }

    /// The ids of all productions.
    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(ProductionId)
    }

    /// Whether a literal of this language's productions stays usable as a name.
    pub fn is_soft(&self, literal: &Literal, language: LanguageId) -> bool {
        self.soft.iter().any(|(soft, own)| *own == language && soft.is_same_word(literal))
    }

    /// Calls `visit` on every literal and token that the productions mention.
    pub fn each_lexeme<'a>(&'a self, visit: &mut dyn FnMut(&'a Production, &'a Lexeme)) {
        for production in &self.productions {
            production.walk(&mut |symbol| symbol.lexemes().iter().for_each(|lexeme| visit(production, lexeme)));
        }
    }

    /// The tokens that the productions mention.
    pub fn tokens_in_productions(&self) -> Set<TokenId> {
        let mut found = Set::new();
        self.each_lexeme(&mut |_, lexeme| found.extend(if let Lexeme::Token(id) = lexeme { Some(*id) } else { None }));
        found
    }

    /// Whether a symbol can match the empty text.
    pub fn can_be_empty(&self, symbol: &Symbol) -> bool {
        symbol.derives(false, &|sort| self.sort(sort).can_be_empty)
    }

    /// The `pub` sorts. The runtime names an entry point by its position here.
    pub fn entries(&self) -> impl Iterator<Item = SortId> {
        self.sort_ids().filter(|&id| self.sort(id).public)
    }

    /// The `extern` tokens with their functions. The runtime names one by its position here.
    pub fn externs(&self) -> impl Iterator<Item = (TokenId, &TokenStream)> {
        self.tokens.iter().enumerate().filter_map(|(index, token)| match &token.pattern {
            Pattern::Extern(path) => Some((TokenId(index), path)),
            _ => None,
        })
    }
}

impl Production {
    /// The symbols that take text, which are all but the lookaheads.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Symbol> + Clone {
        Symbol::parts(&self.symbols)
    }

    /// Calls `visit` on each of its symbols, at every depth.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Symbol)) {
        self.symbols.iter().for_each(|symbol| symbol.walk(visit));
    }
}
