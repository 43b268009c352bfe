//! Passes column bounds down the stack, so that a reading dies at the token that breaks a rule.
//!
//! A state has several items, and the parser does not yet know which of them it is in. A token may
//! start a line if some chain of items, from the top of the stack down, allows its column. The bound
//! that the stack under a node puts on it is remembered, so each line costs only what is new.
//!
//! These checks only ever refuse what [`rules`](super::rules) would refuse later.

use alloc::vec::Vec;

use super::Breach;
use crate::engine::judge::Judge;
use crate::engine::{Cursor, Entry, Exceeded, Guide, NodeId, NodeMemo, Objection, Paths};
use crate::tables::Item;
use crate::tables::format::ProductionFlags;
use crate::tables::layout::{RuleKind, Strictness};

/// The bound that allows every column, and the one of a way that does not exist.
const FREE: Breach = Breach { rule: None, anchor: 0, column: 0 };
const DEAD: Breach = Breach { rule: None, anchor: u32::MAX, column: u32::MAX };

/// Asks for the bound on the later lines of a `nonterminal` that begins with `head`, on top of `node`.
#[derive(Clone, Copy)]
struct Question {
    node: NodeId,
    nonterminal: u16,
    head: Entry,
}

/// The remembered bounds, and scratch space.
#[derive(Default)]
pub(in crate::engine) struct Bounds {
    /// The bounds on the nonterminals on top of each node.
    answers: NodeMemo<(u16, Breach)>,
    open: Vec<Question>,
    paths: Paths,
}

fn stricter(a: Breach, b: Breach) -> Breach {
    if b.column > a.column { b } else { a }
}

/// Of two that forbid the same, this keeps the one that can be explained.
fn laxer(a: Breach, b: Breach) -> Breach {
    if b.column < a.column || (b.column == a.column && a.anchor == DEAD.anchor) { b } else { a }
}

impl Cursor<'_, '_> {
    /// Whether some reading that ends in `node` lets the token `next` stand where it does.
    pub(in crate::engine) fn layout_allows(
        &mut self,
        node: NodeId,
        terminal: u16,
        next: Entry,
        guide: &mut dyn Guide,
    ) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        let mut is_refused = false;
        for item in tables.items(tables.state(self.graph.state(node))).filter(|&item| tables.item_takes(item, terminal))
        {
            if self.item_allows(node, item, &next, guide)? {
                return Ok(true);
            }
            is_refused = true;
        }
        Ok(!is_refused)
    }

    /// The same for one item at `node`.
    #[inline]
    pub fn item_allows(
        &mut self,
        node: NodeId,
        item: Item,
        next: &Entry,
        guide: &mut dyn Guide,
    ) -> Result<bool, Exceeded> {
        let (mut breach, mut is_open) = (DEAD, true);
        while is_open {
            breach = self.item_bound(node, item, next, false)?;
            is_open = self.answer_open_questions()?;
        }
        Ok(breach.column < u32::from(next.lines.first).max(1)
            || guide.allows(Objection::Layout { breach, culprit: *next, is_inside: false }))
    }

    /// Answers the questions that came up, and tells whether there were any.
    fn answer_open_questions(&mut self) -> Result<bool, Exceeded> {
        let any = !self.bounds.open.is_empty();
        while let Some(&question) = self.bounds.open.last() {
            let waiting = self.bounds.open.len();
            // Until it is answered it counts as free, which ends a cycle through empty nodes on the safe side.
            let known = self.bounds.answers.at(&self.graph, question.node);
            let index =
                known.iter().position(|&(nonterminal, _)| nonterminal == question.nonterminal).unwrap_or_else(|| {
                    known.push((question.nonterminal, FREE));
                    known.len() - 1
                });
            let bound = self.goal_bound(question)?;
            if self.bounds.open.len() == waiting {
                self.bounds.open.pop();
                self.bounds.answers.at(&self.graph, question.node)[index].1 = bound;
            }
        }
        Ok(any)
    }

    fn goal_bound(&mut self, Question { node, nonterminal, head }: Question) -> Result<Breach, Exceeded> {
        let tables = &self.language.tables;
        let mut bound = DEAD;
        for item in tables.items(tables.state(self.graph.state(node))) {
            let next = tables.symbols(tables.production(item.production)).nth(item.dot);
            let Some(outer) = next.and_then(|symbol| usize::from(symbol).checked_sub(tables.terminal_count)) else {
                continue;
            };
            let corner = tables.corner(outer, nonterminal);
            if corner.inside != Strictness::NoWay {
                let around = self.item_bound(node, item, &head, true)?;
                bound = laxer(bound, stricter(around, self.judge.predicted_bound(corner.inside, &head)));
            }
            bound = laxer(bound, self.judge.predicted_bound(corner.apart, &head));
        }
        Ok(bound)
    }

    /// The bound that an item at `node` puts on `head`, which begins its next symbol, or if
    /// `is_inside` on a later token of that symbol. It is too lenient if it opens a question.
    fn item_bound(&mut self, node: NodeId, item: Item, head: &Entry, is_inside: bool) -> Result<Breach, Exceeded> {
        let production = self.language.tables.production(item.production);
        self.graph.find_paths(node, item.dot, &mut self.bounds.paths, &mut self.judge.budget)?;
        let mut weakest = DEAD;
        for (origin, children) in self.bounds.paths.iter() {
            let mut bound = self.judge.own_bound(item, children, head, is_inside);
            let first = children.get(production.first()).or(is_inside.then_some(head));
            let is_enclosed =
                !production.flags().intersects(ProductionFlags::IGNORES_LAYOUT | ProductionFlags::ACCEPTS);
            let starts_a_line = is_inside || head.lines.first != 0;
            if let Some(&first) = first.filter(|_| is_enclosed && starts_a_line && bound.column < u32::MAX) {
                let nonterminal = production.nonterminal();
                match self.bounds.answers.at(&self.graph, origin).iter().find(|&&(known, _)| known == nonterminal) {
                    Some(&(_, outer)) => bound = stricter(bound, outer),
                    None => self.bounds.open.push(Question { node: origin, nonterminal, head: first }),
                }
            }
            weakest = laxer(weakest, bound);
        }
        Ok(weakest)
    }
}

impl Judge<'_, '_> {
    /// The bound that a production which is only predicted puts on the later lines of a node that begins with `head`.
    fn predicted_bound(&mut self, strictness: Strictness, head: &Entry) -> Breach {
        match strictness {
            Strictness::Free => FREE,
            Strictness::Offside => Breach { rule: None, anchor: head.start, column: self.column(head) },
            Strictness::SingleLine => Breach { rule: None, anchor: head.start, column: u32::MAX },
            Strictness::NoWay => DEAD,
        }
    }

    /// The bound that the rules of an item's own production put on `head`.
    #[inline]
    fn own_bound(&mut self, item: Item, children: &[Entry], head: &Entry, is_inside: bool) -> Breach {
        let tables = &self.language.tables;
        let starts_a_line = is_inside || head.lines.first != 0;
        let mut bound = FREE;
        for rule in tables.layout_rules(tables.production(item.production)).filter(|rule| rule.anchor <= item.dot) {
            let anchor = children.get(rule.anchor).unwrap_or(head);
            let column = match rule.kind {
                RuleKind::Compare => continue,
                RuleKind::SameLine if item.dot == rule.subject && head.lines.first == 0 => continue,
                RuleKind::SingleLine | RuleKind::SameLine
                    if starts_a_line && item.dot <= rule.subject && (is_inside || rule.anchor < item.dot) =>
                {
                    u32::MAX
                }
                RuleKind::Offside if is_inside && rule.subject == item.dot => self.column(anchor),
                RuleKind::SingleLine | RuleKind::SameLine | RuleKind::Offside => continue,
                _ if rule.subject == item.dot && !self.starts_well(rule, children, head) => u32::MAX,
                _ => continue,
            };
            bound = stricter(bound, Breach { rule: Some(rule), anchor: anchor.start, column });
        }
        bound
    }
}
