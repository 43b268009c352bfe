//! Where the items of a composed grammar come from, and what the grammar gives to others.

use proc_macro2::{Ident, TokenStream};

use super::{FragmentId, Lint, Literal, Symbol, TokenId};
use crate::diagnostic::Place;
use crate::span::Span;

/// Items with one layout and one set of keywords. The default is the block's own, and each embedded fragment has another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LanguageId(pub usize);

/// Where an item was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// Its fragment, or `None` for the block itself.
    pub fragment: Option<FragmentId>,
    /// Whose layout and keywords it has.
    pub language: LanguageId,
}

/// The texts that a grammar is made of.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// The last token of the block itself.
    pub end: Option<Span>,
    /// All that it reaches, each after those that it uses.
    pub fragments: Vec<Source>,
    /// The name of each alias, and where that stands.
    pub aliases: Vec<(Ident, Span)>,
    /// Each `soft` word, and the text to remove with it.
    pub soft: Vec<(Literal, Place)>,
    /// The pattern of each token, if it is written as one.
    pub patterns: Vec<Option<Place>>,
}

/// A fragment that a block takes in.
#[derive(Clone, Debug)]
pub struct Source {
    /// Its name.
    pub name: Ident,
    /// The first `use` of the block that leads to it.
    pub used_at: Span,
    /// What its `#![allow(..)]` names.
    pub allowed: Vec<Lint>,
}

/// What a block with `fragment Name;` or `export Name;` gives to others.
#[derive(Clone, Debug)]
pub struct Export {
    /// The name that they `use`.
    pub name: Ident,
    /// Whether the block generates a parser as well.
    pub parses: bool,
    /// Its doc comments.
    pub docs: TokenStream,
    /// A name that no other fragment has.
    pub id: Ident,
    /// What their blocks are handed, but for a last `true`, or `false` if this one has errors.
    pub parcel: TokenStream,
    /// Its own tokens that name Rust items, each with the number that others know it by.
    pub tokens: Vec<(usize, TokenId)>,
    /// The code of its own guards, counts and updates.
    pub code: Vec<ExportedCode>,
    /// The type in its own `state` item, unless that is a primitive one.
    pub state: Option<TokenStream>,
    /// The `use` items that lead to more Rust items: the position and the path of each.
    pub routes: Vec<(usize, TokenStream)>,
}

impl Export {
    /// Whether it has Rust items, and so is a type as well as a macro.
    pub fn has_type(&self) -> bool {
        !self.tokens.is_empty() || !self.code.is_empty() || self.state.is_some() || !self.routes.is_empty()
    }
}

/// The code of one attribute, as a function that the users of a fragment call.
#[derive(Clone, Debug)]
pub struct ExportedCode {
    /// Which attribute it is.
    pub kind: CodeKind,
    /// The labels that it reads, and the state.
    pub parameters: Vec<(Ident, Parameter)>,
    /// Its body.
    pub code: TokenStream,
}

/// An attribute with Rust code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeKind {
    /// `#[guard]`
    Guard,
    /// `#[count]`
    Count,
    /// `#[update]`
    Update,
}

/// What the code of an attribute reads.
#[derive(Clone, Debug)]
pub enum Parameter {
    /// The text of literals or of a choice.
    Text,
    /// Whether optional literals are there.
    Flag,
    /// The length of a list.
    List,
    /// The value of the token with this name.
    Token(String),
    /// One of those, if it is there.
    Optional(Box<Parameter>),
    /// The state.
    State,
}

/// What makes a sort an instance of a generic one.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The name of its type, if it cannot share one with the other instances.
    pub type_name: Ident,
    /// The generic sort's parameters.
    pub parameters: Vec<Ident>,
    /// What each stands for.
    pub arguments: Vec<Symbol>,
    /// The generic sort's productions, in the order of this sort's.
    pub productions: Vec<GenericProduction>,
}

/// A production of a generic sort.
#[derive(Clone, Debug)]
pub struct GenericProduction {
    /// As it was written.
    pub text: String,
    /// For each of its symbols, the parameters in it, first to last.
    pub parameters: Vec<Vec<usize>>,
}
