//! Resolves `#[guard]`, `#[count]`, `#[update]` and `#[scoped]`.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::Resolver;
use crate::compose::rust_code::redirect;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ContextRules, Symbol, SymbolKind};
use crate::syntax::spelling::{did_you_mean, nearest};
use crate::syntax::{Attribute, Cursor, name_of, string_of};

use crate::grammar::rust::variables;

/// The condition in a `#[guard(..)]`, and its message if it has one.
pub(crate) fn split_guard(inside: TokenStream) -> (TokenStream, Option<String>) {
    let mut tokens: Vec<TokenTree> = inside.into_iter().collect();
    let words = match &tokens[..] {
        [_, .., TokenTree::Punct(comma), last] if comma.as_char() == ',' => string_of(last).map(|words| words.value()),
        _ => None,
    };
    tokens.truncate(tokens.len() - 2 * usize::from(words.is_some()));
    (tokens.into_iter().collect(), words)
}

impl Resolver<'_> {
    /// `owner` is the production's name, for the message of a guard that has none of its own.
    pub(super) fn context_rules(
        &mut self,
        attributes: &[Attribute],
        symbols: &[Symbol],
        owner: &Ident,
    ) -> ContextRules {
        let mut rules = ContextRules::default();
        for attribute in attributes {
            match self.context_rule(attribute, symbols, owner, &mut rules) {
                Err(error) if !self.broken => self.error(error.span, error.message()),
                _ => {}
            }
        }
        rules
    }

    fn context_rule(
        &self,
        attribute: &Attribute,
        symbols: &[Symbol],
        owner: &Ident,
        rules: &mut ContextRules,
    ) -> Result<(), Diagnostic> {
        let (name, span) = (attribute.name.as_str(), attribute.span);
        let usage = |example: &str| Diagnostic::error(span, format!("expected the form `#[{name}{example}]`"));
        if matches!(name, "update" | "scoped") && self.grammar.state.is_none() && !self.block.incomplete {
            return Err(Diagnostic::error(span, format!("`#[{name}]` needs a state; declare one with `state Type;`")));
        }
        let group = attribute
            .rest
            .group(0, Delimiter::Parenthesis)
            .filter(|group| attribute.rest.len() == 1 && !group.stream().is_empty());
        let readable = |code, known| readable(code, symbols, known).map(|it| redirect(it, attribute, &self.block.uses));
        match (name, group) {
            ("scoped", _) if attribute.rest.is_empty() => rules.scoped = true,
            ("scoped", _) => return Err(usage("")),
            ("update", Some(group)) => rules.updates.push(readable(group.stream(), symbols.len())?),
            ("update", None) => return Err(usage("(state.names.push(name.to_owned()))")),
            ("guard", Some(group)) => {
                let (condition, words) = split_guard(group.stream());
                let words = words
                    .unwrap_or_else(|| format!("the guard `{condition}` of `{}` does not hold here", name_of(owner)));
                rules.guards.push((readable(condition, symbols.len())?, words));
            }
            ("guard", None) => return Err(usage("(condition)]` or `#[guard(condition, \"message\")")),
            (_, group) => {
                let mut inside = group.map(Cursor::inside).ok_or_else(|| usage("(list = length)"))?;
                let label = inside
                    .take_ident()
                    .filter(|_| inside.take_punct('=') && !inside.is_empty())
                    .ok_or_else(|| usage("(list = length)"))?;
                let list = counted_list(&label, symbols, rules)?;
                let length = readable(std::iter::from_fn(|| inside.take()).collect(), list)?;
                rules.counts.push((list, length));
            }
        }
        Ok(())
    }
}

fn counted_list(label: &Ident, symbols: &[Symbol], rules: &ContextRules) -> Result<usize, Diagnostic> {
    let labels: Vec<String> =
        symbols.iter().map(|symbol| symbol.label.as_ref().map(name_of).unwrap_or_default()).collect();
    let name = name_of(label);
    let fault = match labels.iter().position(|known| *known == name) {
        None => {
            let meant = nearest(&name, labels.iter().map(String::as_str).filter(|known| !known.is_empty()));
            format!("this production has no label `{name}`{}", did_you_mean(meant))
        }
        Some(index) if !matches!(symbols[index].kind, SymbolKind::List(_)) => {
            format!("`{name}` is no list, so it has no count")
        }
        Some(index) if rules.counts.iter().any(|(known, _)| *known == index) => format!("`{name}` already has a count"),
        Some(index) => return Ok(index),
    };
    Err(Diagnostic::error(label.span(), fault))
}

/// The code, if every label that it names is among the first `known` symbols and can be read during the parse.
fn readable(code: TokenStream, symbols: &[Symbol], known: usize) -> Result<TokenStream, Diagnostic> {
    for variable in variables(&code) {
        let name = name_of(&variable);
        let fault =
            match symbols.iter().position(|symbol| symbol.label.as_ref().is_some_and(|label| name_of(label) == name)) {
                Some(index) if index >= known => {
                    format!("`{name}` is not known yet: a count can use only what comes before its list")
                }
                Some(index) if !symbols[index].is_readable() => format!(
                    "`{name}` is built only once its reading has won, so this code cannot use it\n\
                 it can use labelled tokens and literals, the `len()` of lists, and the state"
                ),
                _ => continue,
            };
        return Err(Diagnostic::error(variable.span(), fault));
    }
    Ok(code)
}
