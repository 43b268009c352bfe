//! Tokens, layout and the patterns that they match.

use proc_macro2::{Ident, Span, TokenStream};
use regex_syntax::hir::Hir;

use super::{LanguageId, Literal, Origin, TokenId};

/// `token Name: Type = pattern;`
#[derive(Clone, Debug)]
pub struct Token {
    /// Its name.
    pub name: Ident,
    /// Where its name stands.
    pub span: Span,
    /// What its `#[display_name(..)]` has parse errors call it.
    pub display_name: Option<String>,
    /// What it matches.
    pub pattern: Pattern,
    /// How its text becomes a value, or `None` if the value is the text.
    pub conversion: Option<Conversion>,
    /// The texts of its `#[example(..)]` attributes, and where each stands.
    pub examples: Vec<(String, Span)>,
    /// Where it was written.
    pub origin: Origin,
}

impl Token {
    /// Lets an `extern` token that has examples match just those, for a parser that cannot call its function.
    pub fn match_examples(&mut self) {
        if matches!(self.pattern, Pattern::Extern(_)) && !self.examples.is_empty() {
            let literal = |(text, _): &(String, _)| Pattern::Literal(Literal { text: text.clone(), any_case: false });
            self.pattern = Pattern::Either(self.examples.iter().map(literal).collect());
        }
    }
}

/// The Rust side of a typed token.
#[derive(Clone, Debug)]
pub struct Conversion {
    /// The value's type.
    pub ty: TokenStream,
    /// The path in `#[parse_with(..)]`.
    pub parse_with: Option<TokenStream>,
    /// The path in `#[print_with(..)]`.
    pub print_with: Option<TokenStream>,
}

/// `skip pattern;`
#[derive(Clone, Debug)]
pub struct Skip {
    /// What it matches.
    pub pattern: Pattern,
    /// Where the pattern starts.
    pub span: Span,
    /// Whether it has `#[ignore_layout]`, so that its line breaks count for no layout rule.
    pub joins_lines: bool,
    /// Where it was written.
    pub origin: Origin,
}

/// A set of texts.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// `"text"` or `"text"i`.
    Literal(Literal),
    /// A raw string. It has no anchors and matches only UTF-8.
    Regex(Hir),
    /// Another token, or the token itself. No token reaches itself before it has taken text.
    Token(TokenId),
    /// The path of the function that matches a whole token.
    Extern(TokenStream),
    /// One after the other.
    Sequence(Vec<Pattern>),
    /// `a | b`
    Either(Vec<Pattern>),
    /// `a?`
    Optional(Box<Pattern>),
    /// `a*`
    Star(Box<Pattern>),
    /// `a+`
    Plus(Box<Pattern>),
    /// `&a` if `positive`, else `!a`.
    Lookahead {
        /// Whether `pattern` must match here, or must not.
        positive: bool,
        /// What is looked for.
        pattern: Box<Pattern>,
    },
    /// `a - "word" - keywords`
    Except {
        /// What matches, unless its longest match is an excepted word.
        pattern: Box<Pattern>,
        /// The words named one by one.
        words: Vec<Literal>,
        /// If `- keywords` was written, the language whose keywords they are.
        keywords: Option<LanguageId>,
    },
}

impl Pattern {
    /// The patterns directly inside this one.
    pub fn inner(&self) -> &[Self] {
        match self {
            Self::Literal(_) | Self::Regex(_) | Self::Token(_) | Self::Extern(_) => &[],
            Self::Sequence(patterns) | Self::Either(patterns) => patterns,
            Self::Optional(pattern)
            | Self::Star(pattern)
            | Self::Plus(pattern)
            | Self::Lookahead { pattern, .. }
            | Self::Except { pattern, .. } => std::slice::from_ref(pattern),
        }
    }
}
