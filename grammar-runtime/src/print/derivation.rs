//! Makes the outline of a derivation, by folding the plain productions back into those that were written.

use alloc::vec;
use alloc::vec::Vec;

use super::outline::{Content, Item, Outline};
use crate::ParseError;
use crate::engine::{ABSENT, BadValue, Builder, DerivationStep, Frame, Language, Options, Setup};
use crate::tables::format::{NONE, ProductionFlags};
use crate::tables::forms::{flag, kind, role};
use crate::tables::{Production, Tables};

/// A token, whose production is `NONE`, or a node of a plain production.
#[derive(Clone, Copy)]
struct Derived {
    production: u16,
    first_child: u32,
    start: u32,
    end: u32,
}

/// A tree of plain productions, in which the children of a node lie side by side.
pub(super) struct Derivation<'l> {
    tables: &'l Tables<'l>,
    children: Vec<Derived>,
    /// What has no parent yet. In the end that is the root.
    orphans: Vec<Derived>,
}

impl<'i> Builder<'i> for Derivation<'_> {
    fn build(&mut self, _: u16, _: &Frame<'_, 'i>) -> Result<(), BadValue> {
        Ok(())
    }

    fn observe(&mut self, production: Production<'_>, frame: &Frame<'_, 'i>) {
        let first_child = self.children.len();
        for entry in frame.entries {
            self.children.push(Derived { production: NONE, first_child: 0, start: entry.start, end: entry.end });
        }
        for position in (0..production.arity()).rev() {
            if self.tables.nonterminal_at(production, position).is_some()
                && let Some(child) = self.orphans.pop()
            {
                self.children[first_child + position] = child;
            }
        }
        let (production, first_child) = (self.tables.id_of(production), first_child as u32);
        self.orphans.push(Derived { production, first_child, start: frame.start, end: frame.end });
    }
}

impl<'l> Derivation<'l> {
    pub fn parse(language: &'l Language<'l>, entry: usize, text: &str, is_trial: bool) -> Result<Self, ParseError> {
        let mut derivation = Self { tables: &language.tables, children: Vec::new(), orphans: Vec::new() };
        language.parse_with(entry, text, &mut derivation, Setup { is_trial, ..Setup::new(Options::new()) })?;
        Ok(derivation)
    }

    pub fn of_steps(tables: &'l Tables<'l>, steps: &[DerivationStep]) -> Self {
        let (mut children, mut orphans) = (Vec::new(), Vec::new());
        for step in steps {
            let (first_child, below) = (children.len() as u32, orphans.len() - step.children.unwrap_or(0));
            children.extend_from_slice(&orphans[below..]);
            orphans.truncate(below);
            let production = if step.children.is_some() { step.label } else { NONE };
            orphans.push(Derived { production, first_child, start: step.span.start as u32, end: step.span.end as u32 });
        }
        if tables.production(orphans[0].production).flags().contains(ProductionFlags::ACCEPTS) {
            orphans[0] = children[orphans[0].first_child as usize];
        }
        Self { tables, children, orphans }
    }

    /// With `verbatim`, a group whose value is its text stays in one piece.
    pub fn outline<'a>(&self, sort: usize, text: &'a str, verbatim: bool) -> Outline<'a> {
        let tables = self.tables;
        let mut outline = Outline::new(tables.form_of_sort(sort), text);
        let mut pending = vec![(0, self.orphans[0])];
        while let Some((index, mut derived)) = pending.pop() {
            if self.role(derived) == Some(role::MAYBE) {
                if tables.production(derived.production).arity() == 0 {
                    continue;
                }
                derived = self.child(derived, 0);
            }
            let item = outline.item(index);
            let mut as_text = Item { content: Content::Text, start: derived.start, end: derived.end, ..item };
            match tables.kind(item.form) {
                kind::LITERAL | kind::TOKEN => *outline.item_mut(index) = as_text,
                kind::CHOICE => {
                    let choice = tables.nonterminal(tables.production(derived.production).nonterminal());
                    as_text.chosen = tables.member(item.form, u32::from(derived.production - choice.productions.start));
                    let token = self.child(derived, 0);
                    *outline.item_mut(index) = Item { start: token.start, end: token.end, ..as_text };
                }
                kind::LIST => {
                    let first = pending.len();
                    self.flatten(derived, &mut pending);
                    let children = outline.add_children(tables, index, Content::List, (pending.len() - first) as u32);
                    for (offset, child) in children.rev().enumerate() {
                        pending[first + offset].0 = child;
                    }
                }
                _ if verbatim && tables.has(item.form, flag::VERBATIM) => *outline.item_mut(index) = as_text,
                other => {
                    let production = tables.production(derived.production);
                    if other == kind::SORT {
                        let span = derived.start as usize..derived.end as usize;
                        outline.set_production(index, tables.form_of_source(production.source()), span);
                    }
                    let parts = tables.members(outline.item(index).chosen);
                    for (part, child) in outline.add_children(tables, index, Content::Sequence, parts).enumerate() {
                        match tables.slots[production.slots() + part] {
                            ABSENT => {}
                            slot => pending.push((child, self.child(derived, slot.into()))),
                        }
                    }
                }
            }
        }
        for index in (0..outline.items.len() as u32).rev() {
            outline.settle(index);
        }
        outline
    }

    /// Adds the elements and separators of a list, last first.
    fn flatten(&self, mut list: Derived, pending: &mut Vec<(u32, Derived)>) {
        loop {
            let arity = self.tables.production(list.production).arity();
            if arity == 1 && self.role(list) == Some(role::LIST) {
                return pending.push((0, self.child(list, 0)));
            }
            for position in (1..arity).rev() {
                pending.push((0, self.child(list, position)));
            }
            list = self.child(list, 0);
        }
    }

    fn child(&self, parent: Derived, position: usize) -> Derived {
        self.children[parent.first_child as usize + position]
    }

    fn role(&self, derived: Derived) -> Option<u32> {
        if derived.production == NONE {
            return None;
        }
        Some(self.tables.nonterminal(self.tables.production(derived.production).nonterminal()).role)
    }
}
