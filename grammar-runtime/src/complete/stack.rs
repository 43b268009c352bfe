//! What the productions that are open further down the stack ask of those on top.
//!
//! The tables go on with a production for as long as it might fit somewhere. Whether it fits here, as the last
//! element of a list that is an operand, say, only a prediction from the bottom of the stack can tell.

use alloc::vec::Vec;

use super::Completer;
use super::goals::Goal;
use crate::collections::BitSet;
use crate::engine::{ABSENT, Entry, NodeId, Paths};
use crate::grammar::{Production, ProductionId, Symbol};
use crate::limits::Exceeded;
use crate::tables::Item;
use crate::tables::format::ProductionFlags;

/// How many open productions are looked through, and how many nodes in all. Anything may stand on the others.
const DEEPEST: usize = 64;
const MOST_NODES: usize = 256;

/// The goals that wait on top of some nodes of the parser's graph.
#[derive(Default)]
pub(super) struct Waiting {
    /// A node that is still being looked at has none.
    pub nodes: Vec<(NodeId, Option<Vec<Goal>>)>,
    depth: usize,
    /// Whether no text can finish any reading. That is an error before the caret, so the stack is not asked.
    pub is_doomed: bool,
}

/// One way in which a production that is partly matched lies on the stack, and can still be finished.
pub(super) struct Open<'t> {
    pub production: Production<'t>,
    /// The symbols that are matched.
    pub children: Vec<Entry>,
    /// The node under them.
    pub origin: NodeId,
    /// The bits that its own node must not carry.
    pub outer: BitSet,
}

impl<'t> Completer<'t, '_> {
    /// The items of a node's state.
    pub(super) fn items(&self, node: NodeId) -> impl Iterator<Item = Item> + use<'t> {
        let tables = self.grammar.tables();
        tables.items(tables.state(self.cursor.graph.state(node)))
    }

    /// Starts afresh with the readings that end in `nodes`, and finds out whether all are doomed.
    pub(super) fn start_waiting(&mut self, nodes: &[NodeId]) -> Result<(), Exceeded> {
        self.waiting = Waiting::default();
        for &node in nodes {
            for item in self.items(node) {
                if !self.ways_to_finish(node, item)?.is_empty() {
                    return Ok(());
                }
            }
        }
        self.waiting.is_doomed = true;
        Ok(())
    }

    /// The ways in which some text can finish an item of `node`.
    pub(super) fn ways_to_finish(&mut self, node: NodeId, item: Item) -> Result<Vec<Open<'t>>, Exceeded> {
        let (production, is_doomed) = (self.grammar.production(ProductionId(item.production)), self.waiting.is_doomed);
        let anywhere = [Goal { nonterminal: production.head(), forbidden: BitSet::new() }];
        let (mut paths, mut ways) = (Paths::default(), Vec::new());
        self.cursor.graph.find_paths(node, item.dot, &mut paths, &mut self.cursor.judge.budget)?;
        for (origin, children) in paths.iter() {
            let is_free = is_doomed || production.has(ProductionFlags::ACCEPTS);
            let index = if is_free { usize::MAX } else { self.find_goals(origin)? };
            let goals = self.waiting.nodes.get(index).and_then(|(_, known)| known.as_deref()).unwrap_or(&anywhere);
            for Goal { forbidden: outer, .. } in goals.iter().filter(|goal| goal.nonterminal == production.head()) {
                let fits = |position: usize| {
                    let mut forbidden = production.forbidden_on(position, outer).words().to_vec();
                    forbidden.resize(self.grammar.tables().mask_words, 0);
                    !self.cursor.judge.masks.meets_words(children[position].mask, &forbidden)
                };
                // In a doomed reading, the error may lie in any child but the last.
                let first = if is_doomed { item.dot.saturating_sub(1) } else { 0 };
                if self.goals.can_finish(production, item.dot, outer) && (first..item.dot).all(fits) {
                    ways.push(Open { production, children: children.to_vec(), origin, outer: outer.clone() });
                }
            }
        }
        self.cursor.judge.budget.spend(core::mem::take(&mut self.goals.steps))?;
        Ok(ways)
    }

    /// The index of `node` in `waiting`, where it is added unless that is past a limit.
    fn find_goals(&mut self, node: NodeId) -> Result<usize, Exceeded> {
        let index = self.waiting.nodes.len();
        if let Some(known) = self.waiting.nodes.iter().position(|known| known.0 == node) {
            return Ok(known);
        } else if index == MOST_NODES || self.waiting.depth == DEEPEST || self.grammar.tables().mask_words == 0 {
            return Ok(index);
        }
        self.waiting.nodes.push((node, None));
        self.waiting.depth += 1;
        let mut wanted = Vec::new();
        for item in self.items(node) {
            let production = self.grammar.production(ProductionId(item.production));
            if let Some(Symbol::Nonterminal(_)) = production.symbol(item.dot) {
                for open in self.ways_to_finish(node, item)? {
                    self.goals.want(&mut wanted, Goal::at(production, item.dot, &open.outer));
                }
            }
        }
        self.goals.predict(&mut wanted, false);
        self.waiting.depth -= 1;
        self.waiting.nodes[index].1 = Some(wanted);
        Ok(index)
    }

    /// Whether the counted lists that a production has passed are full, and one that comes next has room.
    pub(super) fn keeps_counts(&self, Open { production, children, origin, .. }: &Open<'_>) -> bool {
        if !production.has(ProductionFlags::CONTEXTUAL) {
            return true;
        }
        let (forms, record) = (self.grammar.forms(), production.record);
        let slots = &self.grammar.tables().slots[record.slots()..];
        for (part, &slot) in slots[..forms.members(forms.of_source(record.source())) as usize].iter().enumerate() {
            let wanted = self.cursor.judge.wanted_count(record, part, children, self.cursor.graph.context(*origin));
            let count = children.get(usize::from(slot)).map(|list| list.count as usize);
            if slot != ABSENT && count.is_none() {
                return wanted != Some(0);
            } else if wanted.is_some_and(|wanted| wanted != count.unwrap_or(0)) {
                return false;
            }
        }
        true
    }
}
