//! A grammar as it was written.

use std::fmt::{self, Display, Formatter};

use proc_macro2::TokenStream;

use super::term::path_text;
use super::{Attribute, Mention, Name, Term};
use crate::collections::Set;
use crate::diagnostic::Place;
use crate::grammar::text::with_arguments;
use crate::grammar::{Associativity, ExportedCode, Instance, LanguageId, Literal, Origin, UserAction};
use crate::span::Span;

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
    /// Each `#![word_characters(..)]` of the block and its fragments, with the language that it is for.
    pub word_characters: Vec<(Attribute, crate::grammar::LanguageId)>,
    pub soft: Vec<Soft>,
    pub flags: Vec<Name>,
    pub priorities: Vec<Priority>,
    pub states: Vec<State>,
    pub contexts: Vec<Context>,
    /// If it is a fragment, the functions for the code in its own attributes.
    pub code: Vec<ExportedCode>,
    /// What `use` items dropped or renamed.
    pub retired: Vec<Retired>,
    /// The attributes on items that are neither sorts, tokens nor skips.
    pub other_attributes: Vec<Attribute>,
    /// Its last token.
    pub end: Option<Span>,
    /// Whether text was skipped that may define or use anything.
    pub incomplete: bool,
    /// The names in text that was skipped.
    pub skipped_names: Set<String>,
    /// Whether any name may be meant to exist: it is only a fragment, or a `use` or a definition was not understood.
    pub has_unseen_names: bool,
}

/// The positions of the `use` items that lead from a block to the fragment of an item. Its own items have none.
pub(crate) type Route = Vec<usize>;

/// `fragment Name;`, or `export Name;` if it `parses`.
#[derive(Clone)]
pub(crate) struct Header {
    pub name: Name,
    pub parses: bool,
    pub docs: TokenStream,
}

#[derive(Clone)]
pub(crate) struct Use {
    pub path: TokenStream,
    /// The last name of the path.
    pub name: Name,
    pub embedded: bool,
    pub changes: Vec<Change>,
    /// The path to the traits through which the block reaches the fragment's Rust items. `compose` sets it.
    pub runtime: TokenStream,
}

/// In the braces of a `use`: an item or one of its productions gets a new name, or else is dropped.
#[derive(Clone)]
pub(crate) struct Change {
    pub item: Name,
    pub production: Option<Name>,
    pub new_name: Option<Name>,
}

/// An item or a production that is gone, though priorities and exclusions may still name it.
#[derive(Clone, PartialEq)]
pub(crate) struct Retired {
    pub origin: Origin,
    pub item: Name,
    pub production: Option<Name>,
    /// The production's new name.
    pub successor: Option<Name>,
}

/// `alias Name = symbols;`
#[derive(Clone)]
pub(crate) struct Alias {
    pub name: Name,
    pub body: Term,
}

/// `state Type;`
#[derive(Clone)]
pub(crate) struct State {
    pub ty: TokenStream,
    pub span: Span,
    pub route: Route,
}

/// `context Type;`
#[derive(Clone)]
pub(crate) struct Context {
    pub ty: TokenStream,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) struct Skip {
    pub attributes: Vec<Attribute>,
    pub body: Term,
    pub origin: Origin,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Soft {
    pub word: Literal,
    pub span: Span,
    /// The word with its comma, or the whole item if it has no other.
    pub place: Place,
    pub origin: Origin,
}

/// An item that gives a name.
#[allow(clippy::large_enum_variant, reason = "a block has few items")]
#[derive(Clone)]
pub(crate) enum Definition {
    Sort(Sort),
    Token(Token),
}

#[derive(Clone)]
pub(crate) struct Sort {
    /// Of a struct sort's attributes, its production has those that are about a production.
    pub attributes: Vec<Attribute>,
    pub public: bool,
    pub name: Name,
    pub is_struct: bool,
    /// What follows `:`, which is empty only after an error.
    pub ty: Option<TokenStream>,
    pub parameters: Vec<Name>,
    /// If it is an instance of a generic sort, what makes it one, and its arguments.
    pub instance: Option<(Instance, Vec<Term>)>,
    /// Where it was first written.
    pub origin: Origin,
    pub productions: Vec<Production>,
    /// Whether a production was skipped or, for a struct sort, whether it lacks its `=`.
    pub incomplete: bool,
}

#[derive(Clone)]
pub(crate) struct Production {
    pub attributes: Vec<Attribute>,
    /// Its first token after those.
    pub start: Span,
    /// `_` for a bracket.
    pub name: Name,
    pub body: Term,
    pub action: Option<UserAction>,
    pub origin: Origin,
}

#[derive(Clone)]
pub(crate) struct Token {
    pub attributes: Vec<Attribute>,
    pub name: Name,
    /// What follows `:`, which is empty only after an error.
    pub ty: Option<TokenStream>,
    /// The path after `extern`, which is empty only after an error.
    pub function: Option<TokenStream>,
    /// Its pattern, which is empty if it is `extern`.
    pub body: Term,
    pub origin: Origin,
    /// Its position among the definitions of its own block.
    pub number: usize,
    pub route: Route,
}

#[derive(Clone)]
pub(crate) struct Priority {
    pub sort: Mention,
    pub arguments: Vec<Term>,
    pub levels: Vec<Level>,
    pub strict: Option<Span>,
    pub place: Place,
}

#[derive(Clone)]
pub(crate) struct Level {
    pub associativity: Option<Associativity>,
    pub members: Vec<Member>,
    pub place: Place,
}

/// `Bin::Add` or `Set.left`. `Bin(Add, Sub)` is two, which have one place.
#[derive(Clone)]
pub(crate) struct Member {
    pub path: Vec<Name>,
    pub left_side: bool,
    /// Whether parentheses follow its first name, so that it may be meant as an associativity.
    pub is_list: bool,
    pub place: Place,
}

/// Takes a term that is inside no other, the parameters that it can name, and its language if it has one.
pub(crate) type RootVisitor<'a> = dyn FnMut(&mut Term, &[Name], Option<LanguageId>) + 'a;

impl Block {
    /// Records that items may be missing, so that no name and no item that it lacks is an error.
    pub fn excuse_what_is_missing(&mut self) {
        (self.incomplete, self.has_unseen_names) = (true, true);
    }

    pub fn definition(&self, name: &Name) -> Option<&Definition> {
        self.definitions.iter().find(|definition| definition.name() == name)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.definitions.iter().filter_map(|it| if let Definition::Token(token) = it { Some(token) } else { None })
    }

    pub fn sorts_mut(&mut self) -> impl Iterator<Item = &mut Sort> {
        self.definitions.iter_mut().filter_map(|it| if let Definition::Sort(sort) = it { Some(sort) } else { None })
    }

    pub fn productions_mut(&mut self) -> impl Iterator<Item = &mut Production> {
        self.sorts_mut().flat_map(|sort| &mut sort.productions)
    }

    /// Visits every body, and the arguments in `priority` lines.
    pub fn each_root(&mut self, visit: &mut RootVisitor<'_>) {
        for definition in &mut self.definitions {
            match definition {
                Definition::Token(token) => visit(&mut token.body, &[], Some(token.origin.language)),
                Definition::Sort(Sort { productions, parameters, .. }) => {
                    productions.iter_mut().for_each(|it| visit(&mut it.body, parameters, Some(it.origin.language)));
                }
            }
        }
        self.skips.iter_mut().for_each(|skip| visit(&mut skip.body, &[], Some(skip.origin.language)));
        self.aliases.iter_mut().for_each(|alias| visit(&mut alias.body, &[], None));
        self.priorities.iter_mut().flat_map(|line| &mut line.arguments).for_each(|term| visit(term, &[], None));
    }
}

impl Definition {
    pub fn name(&self) -> &Name {
        let (Self::Sort(Sort { name, .. }) | Self::Token(Token { name, .. })) = self;
        name
    }

    pub fn origin(&self) -> Origin {
        let (Self::Sort(Sort { origin, .. }) | Self::Token(Token { origin, .. })) = self;
        *origin
    }
}

/// Two lines with one text mean the same.
impl Display for Priority {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.strict.is_some(), with_arguments(&self.sort.name.text, &self.arguments))?;
        self.levels.iter().try_for_each(|level| {
            write!(f, " > {:?}", level.associativity)?;
            level.members.iter().try_for_each(|it| write!(f, " {} {}", path_text(&it.path), it.left_side))
        })
    }
}
