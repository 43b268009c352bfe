//! Resolves choices, and shows the sort to write for one whose value would have no type.

use super::super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::grammar::text::sequence_text;
use crate::grammar::{CHOICE_VARIANTS, Grammar, Lexeme, Symbol, SymbolKind, Tagging, name_of};
use crate::syntax::{Name, Term};

impl Resolver<'_> {
    /// Resolves a group with `|` in it, unless that has an error.
    pub(in crate::resolve) fn choice(&mut self, body: &Term) -> Option<SymbolKind> {
        let broken_before = std::mem::take(&mut self.current.broken);
        let mut alternatives = Vec::new();
        for (terms, bar) in body.alternatives() {
            self.quiet_if(body.doubtful, |this| match terms.first() {
                Some(first) => {
                    let symbols = this.unlabelled(terms);
                    alternatives.push(this.checked_group(symbols, first.span));
                }
                None => this
                    .error(bar.unwrap_or(body.span), "`|` needs a symbol on each side; an optional choice is `(..)?`"),
            });
        }
        let understood = !self.current.broken;
        self.current.broken |= broken_before;
        if !understood {
            return None;
        }
        if let Some(test) = self.merge_tests(&mut alternatives) {
            return Some(test);
        }
        if let Some(lexemes) = alternatives.iter().map(|it| self.untyped_lexemes(it)).collect::<Option<Vec<_>>>() {
            return Some(SymbolKind::Choice(lexemes.concat()));
        }
        let is_numbered = matches!(self.grammar.choice_value(&alternatives), Some((_, Tagging::Numbered)));
        if is_numbered && alternatives.len() > CHOICE_VARIANTS.len() {
            let (most, count) = (CHOICE_VARIANTS.len(), alternatives.len());
            let message =
                format!("a choice between different types has at most {most} alternatives, and this has {count}");
            self.report(Diagnostic::error(body.span, message).note(as_a_sort(&self.grammar, "Choice", &alternatives)));
            return None;
        }
        Some(SymbolKind::Either(alternatives))
    }

    /// The literals and untyped tokens that an alternative is one of, if it is no more than that.
    fn untyped_lexemes<'s>(&self, alternative: &'s Symbol) -> Option<&'s [Lexeme]> {
        let [only] = alternative.inner() else { return None };
        match only.kind {
            SymbolKind::Lexeme(Lexeme::Token(id)) if self.grammar.token(id).conversion.is_some() => None,
            SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => Some(only.lexemes()),
            _ => None,
        }
    }

    /// Refuses a label on a choice that has no value, as in `op:("not" "in" | "in")`.
    pub(super) fn check_labelled_choice(&mut self, label: &Name, symbol: &Symbol) {
        if let SymbolKind::Either(alternatives) = &symbol.kind
            && self.grammar.choice_value(alternatives).is_none()
        {
            let message = format!("no alternative of this choice has a value, so `{label}` could not tell them apart");
            let advice = as_a_sort(&self.grammar, &camel_case(&label.text), alternatives);
            self.report(Diagnostic::error(symbol.span, message).note(advice));
        }
    }
}

/// The advice to write a sort with a production for each alternative.
fn as_a_sort(grammar: &Grammar, name: &str, alternatives: &[Symbol]) -> String {
    let mut name = if name.starts_with(char::is_alphabetic) { name.to_owned() } else { "Choice".to_owned() };
    let names = || grammar.sorts.iter().map(|it| &it.name).chain(grammar.tokens.iter().map(|it| &it.name));
    while names().any(|taken| *taken == name) {
        name += "Kind";
    }
    let (mut taken, mut text) = (Vec::new(), String::new());
    for (index, alternative) in alternatives.iter().enumerate() {
        let mut variant = variant_name(grammar, alternative);
        if !variant.starts_with(char::is_alphabetic) || variant == "Self" || taken.contains(&variant) {
            variant = format!("Case{}", index + 1);
        }
        let symbols = sequence_text(grammar, alternative.inner());
        text += &if symbols == variant { format!("{variant}; ") } else { format!("{variant} = {symbols}; ") };
        taken.push(variant);
    }
    format!("write a sort in its place: `{name} {{ {text}}}`")
}

/// The words of an alternative's literals, or else the name of its first sort or token.
fn variant_name(grammar: &Grammar, alternative: &Symbol) -> String {
    let (mut words, mut named) = (String::new(), None);
    alternative.walk(&mut |symbol| match &symbol.kind {
        SymbolKind::Lexeme(Lexeme::Literal(literal)) if literal.is_word() => words += &camel_case(&literal.text),
        SymbolKind::Lexeme(Lexeme::Token(id)) => named = named.or(Some(&grammar.token(*id).name)),
        SymbolKind::Sort(used) => named = named.or(Some(&grammar.sort(used.sort).name)),
        _ => {}
    });
    named.filter(|_| words.is_empty()).map_or(words, name_of)
}

fn camel_case(text: &str) -> String {
    let capitalised = |word: &str| {
        let mut characters = word.chars();
        characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect::<String>()
    };
    text.split('_').map(capitalised).collect()
}
