//! Resolves tokens, layout and their patterns.

use proc_macro2::Span;

use super::Resolver;
use super::attributes::Place;
use super::names::{Meaning, Wanted, harmless_pattern};
use crate::compose::rust_items;
use crate::grammar::{Conversion, Pattern, Skip};
use crate::syntax::spelling::{did_you_mean, nearest};
use crate::syntax::{self, Body, Excluded, Exclusion, Matcher, Term, TermKind};

impl Resolver<'_> {
    pub(super) fn resolve_tokens(&mut self) {
        for index in 0..self.tokens.len() {
            let written = self.tokens[index].syntax;
            let attributes = self.attributes(&written.attributes, Place::Token);
            if written.ty.is_none() {
                for (name, function) in [("parse_with", &attributes.parse_with), ("print_with", &attributes.print_with)]
                {
                    if let Some((_, span)) = function {
                        let token = &written.name;
                        self.error(
                            *span,
                            format!("`#[{name}]` needs a token with a type: `token {token}: Type = ..;`"),
                        );
                    }
                }
            }
            let conversion = written.ty.as_ref().map(|ty| Conversion {
                ty: ty.clone(),
                parse_with: attributes.parse_with.map(|(path, _)| path),
                print_with: attributes.print_with.map(|(path, _)| path),
            });
            (self.broken, self.language) = (false, written.origin.language);
            let pattern = match &written.matcher {
                Matcher::Extern(path) if path.is_empty() => harmless_pattern(),
                Matcher::Extern(path) => Pattern::Extern(path.clone()),
                Matcher::Pattern(body) => self.pattern(body),
            };
            self.tokens[index].broken |= self.broken;
            let token = &mut self.grammar.tokens[index];
            token.display_name = attributes.display_name;
            (token.pattern, token.conversion, token.examples) = (pattern, conversion, attributes.examples);
            rust_items::redirect(token, written, &self.block.uses);
        }
        for syntax::Skip { attributes, body, origin } in &self.block.skips {
            let joins_lines = !self.attributes(attributes, Place::Skip).layout.is_empty();
            (self.broken, self.language) = (false, origin.language);
            let pattern = self.pattern(body);
            let pattern = if self.broken { harmless_pattern() } else { pattern };
            self.grammar.skips.push(Skip { pattern, span: body.span, joins_lines, origin: *origin });
        }
    }

    fn pattern(&mut self, body: &Body) -> Pattern {
        self.broken |= body.doubtful;
        let mut alternatives = Vec::new();
        for (index, terms) in body.alternatives.iter().enumerate() {
            let Some((last, first)) = terms.split_last() else {
                self.quiet_if(body.doubtful, |this| match body.bars.get(index.saturating_sub(1)) {
                    Some(&bar) => this.error(bar, "`|` needs a pattern on each side; an optional part is `(..)?`"),
                    None => this.error(body.span, "expected a pattern"),
                });
                continue;
            };
            let mut parts: Vec<Pattern> = first.iter().map(|term| self.pattern_part(term)).collect();
            alternatives.push(match self.pattern_part(last) {
                // In `Letter Letter* - keywords`, the words are taken from the whole sequence.
                Pattern::Except { pattern, words, keywords } if matches!(last.kind, TermKind::Minus(..)) => {
                    parts.push(*pattern);
                    Pattern::Except { pattern: Box::new(one_or(Pattern::Sequence, parts)), words, keywords }
                }
                part => {
                    parts.push(part);
                    one_or(Pattern::Sequence, parts)
                }
            });
        }
        if alternatives.is_empty() { harmless_pattern() } else { one_or(Pattern::Either, alternatives) }
    }

    fn pattern_part(&mut self, term: &Term) -> Pattern {
        self.quiet_if(term.doubtful, |this| {
            if let Some(attribute) = term.attributes.iter().find(|attribute| attribute.name != "doc") {
                this.error(attribute.span, "a pattern has no attributes inside it");
            }
            if let Some(label) = &term.label {
                this.error(label.span(), "a pattern has no labels: a token's value is all of its text");
            }
            if let Some(tilde) = term.tilde {
                this.error(tilde, "a pattern needs no `~`: there is never layout inside a token");
            }
            this.pattern_kind(term).unwrap_or_else(harmless_pattern)
        })
    }

    fn pattern_kind(&mut self, term: &Term) -> Option<Pattern> {
        Some(match &term.kind {
            TermKind::Literal(literal) => Pattern::Literal(literal.clone()),
            TermKind::Regex(text) => self.regex(text, term.span)?,
            TermKind::Name(name, _) if name == "extern" => {
                self.error(term.span, "`extern` stands for a whole token: `token Name = extern path;`");
                return None;
            }
            TermKind::Name(name, arguments) => {
                if let Some(arguments) = arguments {
                    self.error(arguments.span, format!("`{name}` takes no arguments"));
                }
                match self.look_up(name, Wanted::Token)?.0 {
                    Meaning::Token(id) | Meaning::Both(_, id) => Pattern::Token(id),
                    Meaning::Sort(_) => {
                        self.error(term.span, format!("`{name}` is a sort, and a pattern can use only tokens"));
                        return None;
                    }
                }
            }
            TermKind::Group(body) => self.pattern(body),
            TermKind::Optional(inner) => Pattern::Optional(Box::new(self.pattern_part(inner))),
            TermKind::Repeat(repeat) => {
                if repeat.separator.is_some() {
                    self.error(repeat.span, "a pattern has no separated lists; write `X (\",\" X)*`");
                }
                let element = Box::new(self.pattern_part(&repeat.element));
                if repeat.at_least_one { Pattern::Plus(element) } else { Pattern::Star(element) }
            }
            TermKind::Lookahead { positive, term } => {
                Pattern::Lookahead { positive: *positive, pattern: Box::new(self.pattern_part(term)) }
            }
            TermKind::Minus(inner, exclusions) => self.except(inner, exclusions),
            TermKind::Broken => return None,
        })
    }

    fn except(&mut self, inner: &Term, exclusions: &[Exclusion]) -> Pattern {
        let pattern = Box::new(self.pattern_part(inner));
        let (mut words, mut keywords) = (Vec::new(), None);
        if let Some(deep) = exclusions.iter().find(|exclusion| exclusion.deep) {
            self.error(deep.span, "`--` is for a sort in a production; a pattern takes `-`");
        }
        for exclusion in exclusions {
            match &exclusion.target {
                Excluded::Word(word, _) => words.push(word.clone()),
                Excluded::Path(path) if path.len() == 1 && path[0] == "keywords" => keywords = Some(self.language),
                Excluded::Path(path) => {
                    let hint = did_you_mean(nearest(&path[0].to_string(), ["keywords"]));
                    self.error(path[0].span(), format!("in a pattern, `-` takes a word in quotes or `keywords`{hint}"));
                }
            }
        }
        Pattern::Except { pattern, words, keywords }
    }

    fn regex(&mut self, text: &str, span: Span) -> Option<Pattern> {
        let message = match regex_syntax::parse(text) {
            Ok(hir) if hir.properties().look_set().is_empty() => return Some(Pattern::Regex(hir)),
            Ok(_) => "a regular expression here can have no anchor or `\\b`\n\
                      a token starts where the last one ended; to say what may not follow it, write `!X` after the \
                      expression, as in `r\"[0-9]+\" !r\"\\w\"`"
                .to_owned(),
            Err(error) => regex_error(text, &error),
        };
        self.error(span, message);
        None
    }
}

fn regex_error(text: &str, error: &regex_syntax::Error) -> String {
    use regex_syntax::{Error, ast::ErrorKind};
    let (cause, place) = match error {
        Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround => {
            ("it cannot look ahead or behind; write `!X` or `&X` outside the quotes".to_owned(), error.span())
        }
        Error::Parse(error) => (error.kind().to_string(), error.span()),
        Error::Translate(error) => (error.kind().to_string(), error.span()),
        _ => return "bad regular expression".to_owned(),
    };
    let character = text.get(..place.start.offset).map_or(0, |before| before.chars().count()) + 1;
    format!("bad regular expression at its character {character}: {cause}")
}

fn one_or(several: fn(Vec<Pattern>) -> Pattern, mut parts: Vec<Pattern>) -> Pattern {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}
