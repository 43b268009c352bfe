//! Reads `#[format(..)]`, and hands each hint to the productions that have what it selects.

use super::Resolver;
use super::attributes::Host;
use crate::diagnostic::Diagnostic;
use crate::grammar::{FormatSettings, Grammar, Hint, ProductionId, SortId, Symbol, SymbolKind, Wish};
use crate::syntax::{Attribute, Cursor, nearest};

const EXPECTED: &str = "expected hints, as in `#[format(block(body), no_space_before(\":\"))]`";
const SETTINGS: [&str; 3] = ["indent", "blank_lines", "comment_gap"];
const SWITCHES: [&str; 2] = ["off", "on"];
const LARGEST_SETTING: u8 = 16;

/// The productions that a hint was written for.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Block,
    Sort(SortId),
    Production(ProductionId),
}

impl Resolver<'_> {
    pub(super) fn format_attribute(&mut self, attribute: &Attribute, host: Host, hints: &mut Vec<Hint>) {
        let Some(mut inside) = attribute.arguments() else { return self.error(attribute.span, EXPECTED) };
        if let Err(error) = inside.take_list(&mut |inside| self.format_entry(inside, host, hints)) {
            self.report(error);
        }
    }

    /// Reads one setting, or one wish with what it selects.
    fn format_entry(&mut self, cursor: &mut Cursor, host: Host, hints: &mut Vec<Hint>) -> Result<(), Diagnostic> {
        let name = cursor.take_name().ok_or_else(|| Diagnostic::error(cursor.span(), EXPECTED))?;
        let error = |message: String| Diagnostic::error(name.span, message);
        if let Some(position) = SETTINGS.iter().position(|setting| name.text == *setting) {
            let number = if cursor.eat("=") { cursor.take(1).text(0).parse().ok() } else { None };
            let number = number.filter(|&number| number <= LARGEST_SETTING && host == Host::Block);
            let usage =
                format!("`{name}` is for the whole block, and at most {LARGEST_SETTING}: `#![format({name} = 2)]`");
            let FormatSettings { indent, blank_lines, comment_gap, .. } = &mut self.grammar.format;
            *[indent, blank_lines, comment_gap][position] = number.ok_or_else(|| error(usage))?;
            Ok(())
        } else if let Some(position) = SWITCHES.iter().position(|switch| name.text == *switch) {
            let text = if cursor.eat("=") { cursor.take_string() } else { None };
            let usage = format!(
                "`{name}` is for the whole block, and names a comment: `#![format({name} = \"// fmt: {name}\")]`"
            );
            let text = text.filter(|_| host == Host::Block).ok_or_else(|| error(usage))?;
            self.grammar.format.switches[position] = Some((text, name.span));
            Ok(())
        } else if let Some(&(_, wish)) = Wish::ALL.iter().find(|(known, _)| name.text == *known) {
            let usage =
                format!("`{name}` takes labels, names of sorts or tokens, and literals: `{name}(body, \"end\")`");
            cursor.take_group("(").and_then(|inside| read_selectors(inside, wish, hints)).ok_or_else(|| error(usage))
        } else {
            let known = Wish::ALL.map(|(known, _)| known);
            Err(match nearest(&name.text, known.into_iter().chain(SETTINGS).chain(SWITCHES)) {
                None => error(format!("there is no hint `{name}`; there are `{}`", known.join("`, `"))),
                meant => error(format!("there is no hint `{name}`")).did_you_mean(meant),
            })
        }
    }

    pub(super) fn resolve_hints(&mut self) {
        if let [None, Some((_, span))] = self.grammar.format.switches {
            self.error(span, "the formatter is never off, so `on` does nothing; add `off = \"..\"`");
        }
        for (reach, hints) in std::mem::take(&mut self.declared.hints) {
            let productions = match reach {
                Reach::Block => self.grammar.production_ids().collect(),
                Reach::Sort(sort) => self.grammar.sort(sort).productions.clone(),
                Reach::Production(production) => vec![production],
            };
            let scope = match reach {
                Reach::Block => "no production has",
                Reach::Sort(sort) if !self.grammar.sort(sort).is_struct => "no production of this sort has",
                _ => "this production does not have",
            };
            for hint in hints {
                let mut is_excused = self.block.incomplete;
                for &id in &productions {
                    is_excused |= self.declared.productions[id.0].broken;
                    if self
                        .grammar
                        .production(id)
                        .symbols
                        .iter()
                        .any(|it| it.any(&|it| applies(&self.grammar, &hint, it)))
                    {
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
        let (span, is_literal) = (inside.span(), inside.is_literal(0));
        let selector = inside.take_string().or_else(|| Some(inside.take_name()?.text))?;
        hints.push(Hint { wish, selector, is_literal, span });
        if !inside.eat(",") || inside.is_empty() {
            return inside.is_empty().then_some(());
        }
    }
}

fn applies(grammar: &Grammar, hint: &Hint, symbol: &Symbol) -> bool {
    let takes_text = !matches!(symbol.kind, SymbolKind::Lookahead { .. });
    hint.selects(grammar, symbol) || takes_text && symbol.lexemes().iter().any(|it| hint.selects_lexeme(grammar, it))
}
