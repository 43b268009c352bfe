//! Reads `#[format(..)]`, and hands each hint to the productions that have what it selects.

use proc_macro2::{Delimiter, TokenTree};

use super::Resolver;
use super::attributes::{Place, arguments};
use crate::grammar::{Grammar, Hint, Lexeme, ProductionId, SortId, Symbol, SymbolKind, Wish};
use crate::syntax::spelling::{did_you_mean, nearest};
use crate::syntax::{Attribute, Cursor, name_of, string_of};

const SETTINGS: [&str; 3] = ["indent", "blank_lines", "comment_gap"];
const LARGEST_SETTING: u8 = 16;

/// The productions that a hint was written for.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Block,
    Sort(SortId),
    Production(ProductionId),
}

impl Resolver<'_> {
    pub(super) fn format_attribute(&mut self, attribute: &Attribute, place: Place, hints: &mut Vec<Hint>) {
        const EXPECTED: &str = "expected hints, as in `#[format(block(body), no_space_before(\":\"))]`";
        if matches!(place, Place::Token | Place::Symbol | Place::OtherItem) {
            let message = "`#[format]` belongs on a production or a sort, or as `#![format(..)]` on the block";
            return self.error(attribute.span, message);
        }
        let Some(mut inside) = arguments(attribute) else { return self.error(attribute.span, EXPECTED) };
        while !inside.is_empty() {
            let Some(word) = inside.take_ident() else { return self.error(inside.span(), EXPECTED) };
            let name = word.to_string();
            if SETTINGS.contains(&name.as_str()) {
                let number = inside.take_punct('=').then(|| inside.take()).flatten();
                let number = number.and_then(|it| it.to_string().parse().ok()).filter(|&it| it <= LARGEST_SETTING);
                let Some(number) = number.filter(|_| place == Place::Block) else {
                    let message = format!(
                        "`{name}` is for the whole block, and at most {LARGEST_SETTING}: `#![format({name} = 2)]`"
                    );
                    return self.error(word.span(), message);
                };
                let settings = &mut self.grammar.format;
                match name.as_str() {
                    "indent" => settings.indent = number,
                    "blank_lines" => settings.blank_lines = number,
                    _ => settings.comment_gap = number,
                }
            } else if let Some(&(_, wish)) = Wish::ALL.iter().find(|(known, _)| *known == name) {
                let selectors = inside.take_group(Delimiter::Parenthesis).map(|group| Cursor::inside(&group));
                if selectors.and_then(|selectors| read_selectors(selectors, wish, hints)).is_none() {
                    let message = format!(
                        "`{name}` takes labels, names of sorts or tokens, and literals: `{name}(body, \"end\")`"
                    );
                    return self.error(word.span(), message);
                }
            } else {
                let known = Wish::ALL.map(|(known, _)| known);
                let advice = match nearest(&name, known.into_iter().chain(SETTINGS)) {
                    None => format!("; there are `{}`", known.join("`, `")),
                    meant => did_you_mean(meant),
                };
                return self.error(word.span(), format!("there is no hint `{name}`{advice}"));
            }
            if !inside.take_punct(',') && !inside.is_empty() {
                return self.error(inside.span(), format!("expected `,`, found {}", inside.describe()));
            }
        }
    }

    pub(super) fn resolve_hints(&mut self) {
        for (reach, hints) in std::mem::take(&mut self.hints) {
            let (productions, scope) = match reach {
                Reach::Block => (self.grammar.production_ids().collect(), "no production has"),
                Reach::Sort(sort) => (self.grammar.sort(sort).productions.clone(), "no production of this sort has"),
                Reach::Production(production) => (vec![production], "this production does not have"),
            };
            for hint in hints {
                let mut is_excused = self.block.incomplete;
                for &id in &productions {
                    is_excused |= self.productions[id.0].broken;
                    if applies(&self.grammar, &hint, &self.grammar.production(id).symbols) {
                        self.grammar.productions[id.0].hints.push(hint.clone());
                        is_excused = true;
                    }
                }
                if !is_excused {
                    let message = match hint.is_literal {
                        true => format!("{scope} the literal `{:?}`", hint.selector),
                        false => format!("{scope} a label, sort or token `{}`", hint.selector),
                    };
                    self.error(hint.span, message);
                }
            }
        }
    }
}

fn read_selectors(mut inside: Cursor, wish: Wish, hints: &mut Vec<Hint>) -> Option<()> {
    loop {
        let token = inside.take()?;
        let (selector, is_literal) = match &token {
            TokenTree::Ident(name) => (name_of(name), false),
            other => (string_of(other)?.value(), true),
        };
        hints.push(Hint { wish, selector, is_literal, span: token.span() });
        let has_comma = inside.take_punct(',');
        if inside.is_empty() || !has_comma {
            return inside.is_empty().then_some(());
        }
    }
}

fn applies(grammar: &Grammar, hint: &Hint, symbols: &[Symbol]) -> bool {
    let mut found = false;
    for symbol in symbols {
        symbol.walk(&mut |inner| {
            let lexemes: &[Lexeme] = match &inner.kind {
                SymbolKind::Lexeme(lexeme) => std::slice::from_ref(lexeme),
                SymbolKind::Choice(lexemes) => lexemes,
                SymbolKind::List(list) => &list.separator,
                _ => &[],
            };
            found |= hint.selects(grammar, inner) || lexemes.iter().any(|lexeme| hint.selects_lexeme(grammar, lexeme));
        });
    }
    found
}
