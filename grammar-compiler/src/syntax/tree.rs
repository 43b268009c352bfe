//! A grammar as it was written.

use proc_macro2::{Ident, Span, TokenStream};

use super::{Alias, Cursor};
use crate::collections::Set;
use crate::grammar::{Associativity, ExportedCode, GenericProduction, Literal, Origin};

/// The contents of one `grammar!` block.
#[derive(Clone, Default)]
pub(crate) struct Block {
    /// The `#![..]` attributes.
    pub attributes: Vec<Attribute>,
    pub header: Option<Header>,
    pub uses: Vec<Use>,
    pub definitions: Vec<Definition>,
    pub aliases: Vec<Alias>,
    pub skips: Vec<Skip>,
    pub soft: Vec<Soft>,
    pub priorities: Vec<Priority>,
    pub states: Vec<State>,
    /// If it is a fragment, the functions for the code in its own attributes.
    pub code: Vec<ExportedCode>,
    /// What `use` items dropped or renamed.
    pub retired: Vec<Retired>,
    /// The attributes on items that are neither sorts, tokens nor skips.
    pub other_attributes: Vec<Attribute>,
    /// Whether text was skipped that may define or use anything.
    pub incomplete: bool,
    /// The names in text that was skipped.
    pub skipped_names: Set<String>,
    /// Whether any name may be meant to exist: it is only a fragment, or a `use` or a definition was not understood.
    pub has_unseen_names: bool,
}

/// `fragment Name;`, or `export Name;` if it `parses`.
#[derive(Clone)]
pub(crate) struct Header {
    pub name: Ident,
    pub parses: bool,
    pub docs: TokenStream,
}

#[derive(Clone)]
pub(crate) struct Use {
    pub path: TokenStream,
    /// Where the path ends.
    pub span: Span,
    pub embedded: bool,
    pub changes: Vec<Change>,
}

/// In the braces of a `use`: an item or one of its productions gets a new name, or else is dropped.
#[derive(Clone)]
pub(crate) struct Change {
    pub item: Ident,
    pub production: Option<Ident>,
    pub new_name: Option<Ident>,
}

/// An item or a production that is gone, though priorities and exclusions may still name it.
#[derive(Clone, PartialEq)]
pub(crate) struct Retired {
    pub origin: Origin,
    pub item: String,
    pub production: Option<String>,
    /// The production's new name.
    pub successor: Option<String>,
}

/// `state Type;`
#[derive(Clone)]
pub(crate) struct State {
    pub ty: TokenStream,
    pub span: Span,
    pub origin: Origin,
    /// As for a [`Token`].
    pub route: Vec<usize>,
}

#[derive(Clone)]
pub(crate) struct Skip {
    pub attributes: Vec<Attribute>,
    pub body: Body,
    pub origin: Origin,
}

#[derive(Clone)]
pub(crate) struct Soft {
    pub word: Literal,
    pub span: Span,
    pub origin: Origin,
}

/// An item that gives a name.
#[derive(Clone)]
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
    /// How the users of its fragment run its code.
    pub call: Option<Call>,
}

/// A call of a fragment's function.
#[derive(Clone)]
pub(crate) struct Call {
    /// Its index into the [`Block::code`] of that fragment.
    pub number: usize,
    /// As for a [`Token`].
    pub route: Vec<usize>,
    pub arguments: Vec<Ident>,
}

#[derive(Clone)]
pub(crate) struct Sort {
    /// A struct sort's attributes are all here, and its production has none.
    pub attributes: Vec<Attribute>,
    pub public: bool,
    pub name: Ident,
    pub is_struct: bool,
    pub parameters: Vec<Ident>,
    pub instance: Option<Instance>,
    /// Where it was first written.
    pub origin: Origin,
    pub productions: Vec<Production>,
    /// Whether a production was skipped or, for a struct sort, whether it lacks its `=`.
    pub incomplete: bool,
}

/// As [`grammar::Instance`](crate::grammar::Instance).
#[derive(Clone)]
pub(crate) struct Instance {
    pub type_name: Ident,
    pub parameters: Vec<Ident>,
    pub arguments: Vec<Term>,
    pub productions: Vec<GenericProduction>,
}

#[derive(Clone)]
pub(crate) struct Production {
    pub attributes: Vec<Attribute>,
    /// `_` for a bracket.
    pub name: Ident,
    pub body: Body,
    pub origin: Origin,
}

#[derive(Clone)]
pub(crate) struct Token {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    /// What follows `:`, which is empty only after an error.
    pub ty: Option<TokenStream>,
    pub matcher: Matcher,
    pub origin: Origin,
    /// Its position among the definitions of its own block.
    pub number: usize,
    /// The positions of the `use` items that lead from this block to that one.
    pub route: Vec<usize>,
}

#[derive(Clone)]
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
    Name(Ident, Option<Arguments>),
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

/// `<X, Y>`
#[derive(Clone)]
pub(crate) struct Arguments {
    /// Where the `<` stands.
    pub span: Span,
    pub terms: Vec<Term>,
    /// Which of the block's instances they make, once that is known.
    pub instance: Option<usize>,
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

#[derive(Clone)]
pub(crate) struct Priority {
    pub sort: Ident,
    pub arguments: Option<Arguments>,
    /// Which of the block's instances it is for, if the sort is generic.
    pub instance: Option<usize>,
    pub levels: Vec<Level>,
}

#[derive(Clone)]
pub(crate) struct Level {
    pub associativity: Option<Associativity>,
    pub members: Vec<Member>,
}

/// `Bin::Add` or `Set.left`
#[derive(Clone)]
pub(crate) struct Member {
    pub path: Vec<Ident>,
    pub left_side: bool,
}

impl Block {
    pub fn sorts_mut(&mut self) -> impl Iterator<Item = &mut Sort> {
        self.definitions.iter_mut().filter_map(|definition| match definition {
            Definition::Sort(sort) => Some(sort),
            Definition::Token(_) => None,
        })
    }

    pub fn each_origin(&mut self, visit: &mut dyn FnMut(&mut Origin)) {
        for definition in &mut self.definitions {
            match definition {
                Definition::Token(token) => visit(&mut token.origin),
                Definition::Sort(sort) => {
                    visit(&mut sort.origin);
                    sort.productions.iter_mut().for_each(|production| visit(&mut production.origin));
                }
            }
        }
        self.skips.iter_mut().for_each(|skip| visit(&mut skip.origin));
        self.soft.iter_mut().for_each(|soft| visit(&mut soft.origin));
        self.retired.iter_mut().for_each(|retired| visit(&mut retired.origin));
        self.states.iter_mut().for_each(|state| visit(&mut state.origin));
    }

    /// The calls in the attributes of its sorts and productions.
    pub fn calls_mut(&mut self) -> impl Iterator<Item = &mut Call> {
        let attributes = self.sorts_mut().flat_map(|sort| {
            sort.productions.iter_mut().flat_map(|production| &mut production.attributes).chain(&mut sort.attributes)
        });
        attributes.filter_map(|attribute| attribute.call.as_mut())
    }

    /// How many items and productions it has.
    pub fn size(&self) -> usize {
        let sizes = self.definitions.iter().map(|definition| match definition {
            Definition::Sort(sort) => 1 + sort.productions.len(),
            Definition::Token(_) => 1,
        });
        sizes.sum::<usize>() + self.skips.len() + self.priorities.len()
    }
}

impl Definition {
    pub fn name(&self) -> &Ident {
        match self {
            Self::Sort(sort) => &sort.name,
            Self::Token(token) => &token.name,
        }
    }

    pub fn origin(&self) -> Origin {
        match self {
            Self::Sort(sort) => sort.origin,
            Self::Token(token) => token.origin,
        }
    }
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
