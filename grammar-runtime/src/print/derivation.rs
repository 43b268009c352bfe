//! Makes the outline of a derivation, by folding the plain productions back into those that were written.

use alloc::vec;
use alloc::vec::Vec;

use super::outline::{Content, Outline};
use crate::derivation::Derivation;
use crate::engine::ABSENT;
use crate::grammar::{Form, Grammar};
use crate::tables::Tables;
use crate::tables::format::ProductionFlags;
use crate::tables::forms::{FormFlags, Kind, Role};

/// The outline of a node of `sort`, or of its entry point. With `verbatim`, a group whose value is its text stays in
/// one piece.
pub(super) fn outline<'a>(
    grammar: Grammar<'a>,
    sort: Form,
    derivation: &Derivation,
    text: &'a str,
    verbatim: bool,
) -> Outline<'a> {
    let (tables, forms) = (grammar.tables(), grammar.forms());
    let id = |node: usize| derivation.production(node).expect("the derivation fits the forms");
    let is_whole = tables.production(id(derivation.root())).flags().contains(ProductionFlags::ACCEPTS);
    let mut outline = Outline::new(forms, sort, text);
    let mut pending = vec![(0, if is_whole { derivation.tree() } else { derivation.root() })];
    while let Some((index, mut part)) = pending.pop() {
        if has_role(tables, derivation, part, Role::Maybe) {
            let Some(&inner) = derivation.children(part).first() else { continue };
            part = inner;
        }
        let (form, children) = (outline[index].form, derivation.children(part));
        match forms.kind(form) {
            Kind::Literal | Kind::Token => outline.set_span(index, form, derivation.span(part)),
            Kind::Choice => {
                let first = tables.nonterminal(tables.production(id(part)).nonterminal()).productions.start;
                outline.set_span(index, forms.member(form, (id(part) - first).into()), derivation.span(children[0]));
            }
            Kind::List => {
                let elements = flatten(tables, derivation, part);
                pending.extend(outline.add_children(index, Content::List, elements.len() as u32).rev().zip(elements));
            }
            _ if verbatim && forms.has(form, FormFlags::VERBATIM) => {
                outline.set_span(index, form, derivation.span(part));
            }
            kind => {
                let production = tables.production(id(part));
                if kind == Kind::Sort {
                    outline.set_production(index, forms.of_source(production.source()), derivation.span(part));
                } else if kind == Kind::Either {
                    outline[index].chosen = forms.member(form, tables.alternative(id(part)));
                }
                for (child, &slot) in outline.add_parts(index).zip(&tables.slots[production.slots()..]) {
                    if slot != ABSENT {
                        pending.push((child, children[usize::from(slot)]));
                    }
                }
            }
        }
    }
    outline.settle_all();
    outline
}

/// The elements and separators of a list, last first.
fn flatten(tables: &Tables<'_>, derivation: &Derivation, mut list: usize) -> Vec<usize> {
    let mut elements = Vec::new();
    loop {
        let children = derivation.children(list);
        if children.len() == 1 && has_role(tables, derivation, list, Role::List) {
            elements.push(children[0]);
            return elements;
        }
        elements.extend(children[1..].iter().rev());
        list = children[0];
    }
}

fn has_role(tables: &Tables<'_>, derivation: &Derivation, part: usize, role: Role) -> bool {
    derivation.production(part).is_some_and(|id| tables.nonterminal(tables.production(id).nonterminal()).role == role)
}
