//! What the productions that are open further down the stack ask of those on top.
//!
//! The tables go on with a production for as long as it might fit somewhere. Whether it fits here, as the last
//! element of a list that is an operand, say, only a prediction from the bottom of the stack can tell.

use alloc::vec::Vec;

use super::Completer;
use super::goals::{Goal, Goals};
use crate::engine::{ABSENT, Entry, Mark, NodeId, Paths};
use crate::limits::Exceeded;
use crate::tables::Item;
use crate::tables::format::ProductionFlags;

/// How many open productions are looked through, and how many nodes in all. Anything may stand on the others.
const DEEPEST: usize = 64;
const MOST_NODES: usize = 256;

/// The goals that wait on top of some nodes.
#[derive(Default)]
pub(super) struct Waiting {
    /// A node that is still being looked at has none.
    nodes: Vec<(NodeId, Option<Vec<Goal>>)>,
    depth: usize,
    /// Whether no text can finish any reading. That is an error before the cursor, so the stack gets no say.
    pub is_doomed: bool,
}

impl Waiting {
    /// Forgets the nodes that the graph has lost, now that it is back at a mark.
    pub fn cut_back(&mut self, mark: &Mark) {
        self.nodes.retain(|&(node, _)| mark.has(node));
    }
}

/// One way in which an item's matched symbols lie on the stack, and one goal that its production can still meet.
pub(super) struct Footing {
    pub origin: NodeId,
    pub children: Vec<Entry>,
    pub outer: Vec<u64>,
}

impl Completer<'_, '_> {
    /// What is waiting under the readings that end in `nodes`.
    pub(super) fn waiting_under(&mut self, nodes: &[NodeId], goals: &mut Goals<'_>) -> Result<Waiting, Exceeded> {
        let (tables, mut waiting) = (&self.cursor.language.tables, Waiting::default());
        for &node in nodes {
            for item in tables.items(tables.state(self.cursor.graph.state(node))) {
                if !self.footings(node, item, goals, &mut waiting)?.is_empty() {
                    return Ok(waiting);
                }
            }
        }
        Ok(Waiting { is_doomed: true, ..waiting })
    }

    /// The ways in which some text can finish an item of `node`.
    pub(super) fn footings(
        &mut self,
        node: NodeId,
        item: Item,
        goals: &mut Goals<'_>,
        waiting: &mut Waiting,
    ) -> Result<Vec<Footing>, Exceeded> {
        let tables = &self.cursor.language.tables;
        let production = tables.production(item.production);
        let symbol = tables.terminal_count as u16 + production.nonterminal();
        let anywhere = [Goal { symbol, forbidden: alloc::vec![0; tables.mask_words] }];
        let (mut paths, mut footings) = (Paths::default(), Vec::new());
        self.cursor.graph.find_paths(node, item.dot, &mut paths, &mut self.cursor.judge.budget)?;
        for (origin, children) in paths.iter() {
            let is_free = waiting.is_doomed || production.flags().contains(ProductionFlags::ACCEPTS);
            let index = if is_free { usize::MAX } else { self.find_goals(origin, goals, waiting)? };
            let known = waiting.nodes.get(index).and_then(|(_, known)| known.as_deref());
            for goal in known.unwrap_or(&anywhere) {
                let mut fits = goal.symbol == symbol && goals.can_finish(production, item.dot, &goal.forbidden);
                for (position, child) in if fits { children } else { &[] }.iter().enumerate() {
                    let forbidden = goals.of_symbol(production, position, &goal.forbidden).forbidden;
                    let is_past_error = waiting.is_doomed && position + 1 < item.dot;
                    fits &= is_past_error || !self.cursor.judge.masks.meets_words(child.mask, &forbidden);
                }
                if fits {
                    footings.push(Footing { origin, children: children.to_vec(), outer: goal.forbidden.clone() });
                }
            }
        }
        self.cursor.judge.budget.spend(core::mem::take(&mut goals.steps))?;
        Ok(footings)
    }

    /// The index of `node` in `waiting`, where it is added unless that is past a limit.
    fn find_goals(&mut self, node: NodeId, goals: &mut Goals<'_>, waiting: &mut Waiting) -> Result<usize, Exceeded> {
        let (tables, index) = (&self.cursor.language.tables, waiting.nodes.len());
        if let Some(known) = waiting.nodes.iter().position(|known| known.0 == node) {
            return Ok(known);
        } else if index == MOST_NODES || waiting.depth == DEEPEST || tables.mask_words == 0 {
            return Ok(index);
        }
        waiting.nodes.push((node, None));
        waiting.depth += 1;
        let mut wanted = Vec::new();
        for item in tables.items(tables.state(self.cursor.graph.state(node))) {
            let production = tables.production(item.production);
            if item.dot < production.arity() && tables.nonterminal_at(production, item.dot).is_some() {
                for footing in self.footings(node, item, goals, waiting)? {
                    goals.want(&mut wanted, goals.of_symbol(production, item.dot, &footing.outer));
                }
            }
        }
        goals.predict(&mut wanted, false);
        waiting.depth -= 1;
        waiting.nodes[index].1 = Some(wanted);
        Ok(index)
    }

    /// Whether the counted lists that an item has passed are full, and one that comes next has room.
    pub(super) fn keeps_counts(&self, item: Item, footing: &Footing) -> bool {
        let (tables, entries) = (&self.cursor.language.tables, &footing.children[..]);
        let production = tables.production(item.production);
        if !production.flags().contains(ProductionFlags::CONTEXTUAL) {
            return true;
        }
        let forms = self.cursor.language.grammar().forms();
        let slots = &tables.slots[production.slots()..][..forms.members(forms.of_source(production.source())) as usize];
        for (part, &slot) in slots.iter().enumerate() {
            let wanted =
                self.cursor.judge.wanted_count(production, part, entries, self.cursor.graph.context(footing.origin));
            if slot != ABSENT && usize::from(slot) >= item.dot {
                return wanted != Some(0);
            } else if wanted
                .is_some_and(|wanted| wanted != entries.get(usize::from(slot)).map_or(0, |it| it.count as usize))
            {
                return false;
            }
        }
        true
    }
}
