//! Writes the patterns of tokens and layout back as text.

use bindwise_compiler::grammar::{Grammar, Literal, Pattern, name_of};
use proc_macro2::{TokenStream, TokenTree};
use regex_syntax::hir::Hir;

pub struct Patterns<'g> {
    grammar: &'g Grammar,
    /// The regular expressions as they were written, in which a class such as `\w` is still short.
    written: Vec<(Hir, String)>,
    /// Words that `- keywords` has to name as well.
    pub more_keywords: Vec<Literal>,
}

/// A raw string with this text.
fn raw(text: &str) -> String {
    let fence =
        (0..).map(|count| "#".repeat(count)).find(|fence| !text.contains(&format!("\"{fence}"))).unwrap_or_default();
    format!("r{fence}\"{text}\"{fence}")
}

impl<'g> Patterns<'g> {
    pub fn new(grammar: &'g Grammar, block: &TokenStream) -> Self {
        let mut written = Vec::new();
        let mut pending: Vec<TokenTree> = block.clone().into_iter().collect();
        while let Some(token) = pending.pop() {
            match &token {
                TokenTree::Group(group) => pending.extend(group.stream()),
                TokenTree::Literal(literal) if literal.to_string().starts_with('r') => {
                    let text = syn::parse2::<syn::LitStr>(token.into()).map(|it| it.value()).unwrap_or_default();
                    written.extend(regex_syntax::parse(&text).ok().map(|regex| (regex, text)));
                }
                _ => {}
            }
        }
        Self { grammar, written, more_keywords: Vec::new() }
    }

    pub fn text(&self, pattern: &Pattern) -> String {
        let all = |parts: &[Pattern], between| parts.iter().map(|it| self.part(it)).collect::<Vec<_>>().join(between);
        match pattern {
            Pattern::Literal(literal) => literal.to_string(),
            Pattern::Regex(regex) => match self.written.iter().find(|(known, _)| known == regex) {
                Some((_, text)) => raw(text),
                None => raw(&regex.to_string()),
            },
            Pattern::Token(id) => name_of(&self.grammar.token(*id).name),
            Pattern::Extern(path) => format!("extern {}", path.to_string().replace(" :: ", "::")),
            Pattern::Sequence(parts) => all(parts, " "),
            Pattern::Either(parts) => all(parts, " | "),
            Pattern::Optional(inner) => self.atom(inner) + "?",
            Pattern::Star(inner) => self.atom(inner) + "*",
            Pattern::Plus(inner) => self.atom(inner) + "+",
            Pattern::Lookahead { positive, pattern } => {
                if *positive { "&" } else { "!" }.to_owned() + &self.atom(pattern)
            }
            Pattern::Remember(name, pattern) => format!("{}:{}", name.text, self.atom(pattern)),
            Pattern::Recall(name) => name.text.clone(),
            Pattern::Except { pattern, words, keywords } => {
                let words = words.iter().chain(keywords.iter().flat_map(|_| &self.more_keywords));
                let words = words.map(ToString::to_string).chain(keywords.map(|_| "keywords".to_owned()));
                words.fold(self.atom(pattern), |text, word| text + " - " + &word)
            }
        }
    }

    /// A pattern among others.
    fn part(&self, pattern: &Pattern) -> String {
        let is_loose = matches!(pattern, Pattern::Sequence(_) | Pattern::Either(_) | Pattern::Except { .. });
        if is_loose { self.atom(pattern) } else { self.text(pattern) }
    }

    /// A pattern next to a sign.
    fn atom(&self, pattern: &Pattern) -> String {
        if pattern.inner().is_empty() { self.text(pattern) } else { format!("({})", self.text(pattern)) }
    }
}
