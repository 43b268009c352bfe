//! Tokens, layout and the patterns that they match.

use proc_macro2::{Ident, TokenStream};
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::Hir;
use regex_syntax::{Error, ParserBuilder};

use super::{LanguageId, Length, Literal, Origin, TokenId};
use crate::span::Span;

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
    /// Whether it has `#[spanned]`.
    pub is_spanned: bool,
    /// The texts of its `#[example(..)]` attributes, and where each stands.
    pub examples: Vec<(String, Span)>,
    /// Where it was written.
    pub origin: Origin,
}

impl Token {
    /// A token whose definition is not known yet.
    pub(crate) fn stand_in(name: Ident, span: Span) -> Self {
        let (pattern, origin) = (Pattern::harmless(), Origin::default());
        Self {
            name,
            span,
            display_name: None,
            pattern,
            conversion: None,
            is_spanned: false,
            examples: Vec::new(),
            origin,
        }
    }

    /// Lets an `extern` token that has examples match just those, for a parser that cannot call its function.
    pub fn match_examples(&mut self) {
        if matches!(self.pattern, Pattern::Extern(_)) && !self.examples.is_empty() {
            let literal = |(text, _): &(String, _)| Pattern::Literal(Literal::exact(text));
            self.pattern = Pattern::Either(self.examples.iter().map(literal).collect());
        }
    }
}

/// The Rust side of a typed token.
#[derive(Clone, Debug, Default)]
pub struct Conversion {
    /// The value's type. It is empty if an error has left it unknown.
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
    /// Whether it has `#[attach]`, so that a node can tell what it matched before that node.
    pub is_attached: bool,
    /// Where it was written.
    pub origin: Origin,
}

/// A set of texts.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// `"text"` or `"text"i`.
    Literal(Literal),
    /// A raw string. It matches only UTF-8.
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
    /// `name:a`
    Remember(Remembered, Box<Pattern>),
    /// A later `name`, which matches the text that was last remembered, or the empty text if none was.
    Recall(Remembered),
}

/// The name of a back-reference.
#[derive(Clone, Debug)]
pub struct Remembered {
    /// As it is written.
    pub text: String,
    /// Tells it from all others in the grammar.
    pub id: usize,
}

impl Pattern {
    /// A pattern that gives no cause for further errors.
    pub(crate) fn harmless() -> Self {
        Self::Literal(Literal::exact("?"))
    }

    /// Reads a regular expression.
    ///
    /// # Errors
    ///
    /// The message for one that is malformed, or has a `^` or `$` that does not say what it means.
    pub fn regex(text: &str) -> Result<Self, String> {
        const BARE_ANCHOR: &str = "`^` and `$` need the flag `m` here, as in `(?m:^)`, and then stand at the edges of a line\n\
            a token starts where the last one ended, and needs no anchor for that; the edges of the input are `\\A` and `\\z`";
        let has_bare_anchor = |hir: &Hir| {
            hir.properties().look_set().contains_anchor_haystack()
                && ParserBuilder::new().multi_line(true).build().parse(text).is_ok_and(|by_line| by_line != *hir)
        };
        let (cause, place) = match regex_syntax::parse(text) {
            Ok(hir) if has_bare_anchor(&hir) => return Err(BARE_ANCHOR.to_owned()),
            Ok(hir) => return Ok(Self::Regex(hir)),
            Err(Error::Parse(error)) if *error.kind() == ErrorKind::UnsupportedBackreference => {
                ("write a back-reference outside the quotes, as `name:X` and a later `name`".to_owned(), *error.span())
            }
            Err(Error::Parse(error)) if *error.kind() == ErrorKind::UnsupportedLookAround => {
                ("it cannot look ahead or behind; write `!X` or `&X` outside the quotes".to_owned(), *error.span())
            }
            Err(Error::Parse(error)) => (error.kind().to_string(), *error.span()),
            Err(Error::Translate(error)) => (error.kind().to_string(), *error.span()),
            Err(_) => return Err("bad regular expression".to_owned()),
        };
        let character = text.get(..place.start.offset).map_or(0, |before| before.chars().count()) + 1;
        Err(format!("bad regular expression at its character {character}: {cause}"))
    }

    /// So many of `element` in a row.
    pub(crate) fn repeated(element: Self, Length { least, most }: Length) -> Self {
        let mut parts = vec![element.clone(); least];
        match most {
            Some(most) => parts.resize(most, Self::Optional(Box::new(element))),
            None => {
                let last = parts.pop().map_or_else(|| Self::Star(Box::new(element)), |it| Self::Plus(Box::new(it)));
                parts.push(last);
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::Sequence(parts) }
    }

    /// How many of its parts at all depths pass a test, itself included. The tokens that it names are not looked into.
    pub fn count(&self, test: &dyn Fn(&Self) -> bool) -> usize {
        usize::from(test(self)) + self.inner().iter().map(|part| part.count(test)).sum::<usize>()
    }

    /// The patterns directly inside this one.
    pub fn inner(&self) -> &[Self] {
        match self {
            Self::Literal(_) | Self::Regex(_) | Self::Token(_) | Self::Extern(_) | Self::Recall(_) => &[],
            Self::Sequence(patterns) | Self::Either(patterns) => patterns,
            Self::Optional(pattern)
            | Self::Star(pattern)
            | Self::Plus(pattern)
            | Self::Remember(_, pattern)
            | Self::Lookahead { pattern, .. }
            | Self::Except { pattern, .. } => std::slice::from_ref(pattern),
        }
    }
}
