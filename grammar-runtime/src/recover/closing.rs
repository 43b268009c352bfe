//! The shortest way from a stack to the end of a sentence.
//!
//! The items of the states give a distance that ignores masks and layout rules. It only guides a
//! search, whose every token the parser has to take.

use alloc::vec;
use alloc::vec::Vec;

use super::Recovery;
use super::repair::Insertion;
use crate::collections::Sorting;
use crate::engine::Exceeded;
use crate::engine::glr::NodeId;
use crate::tables::format::{END, ProductionFlags};
use crate::tables::{Production, Tables};

/// The distance of what needs a token that cannot be made up.
const NEVER: u32 = u32::MAX;
/// How many detours are followed in search of one token that brings the end closer: if that only saves
/// some text from being skipped, and if the tree depends on it.
const MOST_DETOURS: (usize, usize) = (4, 300);
/// The steps that a detour may take on average.
const STEPS_PER_DETOUR: usize = 10_000;
/// How many constructs around a line have a say in its column.
const MOST_COLUMNS: usize = 6;

/// A state on top of a stack node.
type Top = (NodeId, u32);

/// How many tokens are needed, for symbols and for stacks.
#[derive(Default)]
pub(super) struct Distances {
    of_symbols: Vec<u32>,
    /// For each node of the flat stack and then of the graph, the distance of some states on top of it.
    known: [Vec<Vec<(u32, u32)>>; 2],
}

impl Distances {
    /// The flat stack has changed from this index on.
    pub fn forget_from(&mut self, index: usize) {
        self.known[0].truncate(index);
    }

    /// The graph has been emptied.
    pub fn forget_graph(&mut self) {
        self.known[1].clear();
    }

    fn known(&mut self, node: NodeId) -> &mut Vec<(u32, u32)> {
        let (side, index) = node.as_flat().map_or((1, node.index()), |index| (0, index));
        if self.known[side].len() <= index {
            self.known[side].resize(index + 1, Vec::new());
        }
        &mut self.known[side][index]
    }

    fn get(&mut self, (node, state): Top) -> Option<u32> {
        self.known(node).iter().find(|known| known.0 == state).map(|known| known.1)
    }

    fn measure_symbols(&mut self, tables: &Tables<'_>, stand_ins: &[&str]) {
        self.of_symbols = vec![NEVER; tables.symbol_count()];
        for (terminal, text) in stand_ins[..tables.terminal_count].iter().enumerate() {
            self.of_symbols[terminal] = if text.is_empty() { NEVER } else { 1 };
        }
        self.of_symbols[usize::from(END)] = 1;
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for id in tables.productions().rev() {
                let production = tables.production(id);
                let length = self.of_rest(tables, production, 0);
                let known = &mut self.of_symbols[tables.terminal_count + usize::from(production.nonterminal())];
                changed |= length < *known;
                *known = length.min(*known);
            }
        }
    }

    fn of_rest(&self, tables: &Tables<'_>, production: Production<'_>, dot: usize) -> u32 {
        let mut length = 0_u32;
        for symbol in tables.symbols(production).skip(dot) {
            length = length.saturating_add(self.of_symbols[usize::from(symbol)]);
        }
        length
    }
}

impl Recovery<'_, '_, '_> {
    /// Up to `most` tokens, made up at `at`, that lead towards the end of a sentence, and whether they reach it.
    pub(super) fn closing_tokens(&mut self, at: u32, most: usize) -> Result<(Vec<Insertion>, bool), Exceeded> {
        if self.distances.of_symbols.is_empty() {
            self.distances.measure_symbols(&self.parser.language.tables, &self.stand_ins);
        }
        let detours = if most == usize::MAX { MOST_DETOURS.1 } else { MOST_DETOURS.0 };
        let mut tokens = Vec::new();
        let mut distance = self.distance()?;
        while distance > 0 && distance != NEVER && tokens.len() < most {
            let Some((closer, more)) = self.come_closer(at, distance, detours)? else { break };
            tokens.extend_from_slice(&more);
            distance = closer;
        }
        // A stack that stays forked may be deep, so what no rewinding can change is kept for later errors.
        self.distances.known[1].truncate(self.marks[0].nodes);
        Ok((tokens, distance == 0))
    }

    /// Inserts the fewest tokens that make the distance less, and returns it and them.
    fn come_closer(&mut self, at: u32, distance: u32, most: usize) -> Result<Option<(u32, Vec<Insertion>)>, Exceeded> {
        let base = self.parser.mark();
        let mut detours: Vec<(u32, Vec<Insertion>)> = vec![(0, Vec::new())];
        let (mut seen, floor) = (Vec::new(), self.parser.budget.left().saturating_sub(most * STEPS_PER_DETOUR));
        for _ in 0..most {
            let Some(best) = (0..detours.len()).min_by_key(|&index| detours[index].0) else { break };
            if self.parser.budget.left() < floor {
                break;
            }
            let detour = detours.remove(best).1;
            self.parser.rewind(&base);
            for &insertion in &detour {
                self.insert(insertion, at)?;
            }
            let mut columns = self.open_columns(0);
            columns.insert(0, 0);
            let mut terminals = self.insertable()?;
            let mark = self.parser.mark();
            self.distances.known[1].truncate(base.nodes);
            terminals.order_by_cached_key(|&terminal| self.insertion_cost(terminal));
            for terminal in terminals {
                for &column in &columns {
                    self.parser.rewind(&mark);
                    self.distances.known[1].truncate(mark.nodes);
                    let insertion = Insertion { terminal, column };
                    if self.insert(insertion, at)? {
                        let (left, tokens) = (self.distance()?, [&detour[..], &[insertion]].concat());
                        if left < distance {
                            return Ok(Some((left, tokens)));
                        }
                        let stacks = self.parser.hash_stacks(&base);
                        if left != NEVER && !seen.contains(&stacks) {
                            seen.push(stacks);
                            detours.push((left.saturating_add(tokens.len() as u32), tokens));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// 0 if the input may end here, and otherwise a guess at the tokens up to and with its end.
    fn distance(&mut self) -> Result<u32, Exceeded> {
        let mut least = NEVER;
        for head in self.parser.settle()? {
            let state = self.parser.place(head).0;
            if head == NodeId::flat(0) {
                least = least.min(self.ways_down((head, state))?.0);
                continue;
            }
            for below in self.nodes_below(head, 1)? {
                least = least.min(self.distance_of((below, state))?);
            }
        }
        if least == 1 {
            let mark = self.parser.mark();
            let end = self.parser.input.len() as u32;
            if self.insert(Insertion { terminal: END, column: 0 }, end)?
                && self.parser.step(false)?
                && self.parser.has_accepted()
            {
                least = 0;
            }
            self.parser.rewind(&mark);
        }
        Ok(least)
    }

    /// The nodes so many symbols under `node`. Only older ones count, which leaves out cycles of empty symbols.
    fn nodes_below(&mut self, node: NodeId, depth: usize) -> Result<Vec<NodeId>, Exceeded> {
        let mut ends = Vec::new();
        self.parser.paths(node, depth, &mut ends, &mut Vec::new())?;
        ends.retain(|end| depth == 0 || end.as_flat().is_some() || end.index() < node.index());
        Ok(ends)
    }

    fn distance_of(&mut self, top: Top) -> Result<u32, Exceeded> {
        let mut pending = vec![top];
        while let Some(&top) = pending.last() {
            if self.distances.get(top).is_some() {
                pending.pop();
                continue;
            }
            let (mut least, ways) = self.ways_down(top)?;
            let waiting = pending.len();
            for (lower, length) in ways {
                match self.distances.get(lower) {
                    Some(rest) => least = least.min(rest.saturating_add(length)),
                    None => pending.push(lower),
                }
            }
            if pending.len() == waiting {
                self.distances.known(top.0).push((top.1, least));
            }
        }
        Ok(self.distances.get(top).unwrap_or(NEVER))
    }

    /// The tokens that end the sentence with no more than this top, and the ways to a top that lies lower.
    fn ways_down(&mut self, (node, state): Top) -> Result<(u32, Vec<(Top, u32)>), Exceeded> {
        let tables = &self.parser.language.tables;
        let (mut least, mut ways) = (NEVER, Vec::new());
        let (mut level, mut done) = (vec![(state, 0_u32)], 0);
        while let Some(&(state, so_far)) = level.get(done) {
            done += 1;
            let mut items = Vec::new();
            match tables.only_reduction(state) {
                Some(production) => items.push((production, tables.production(production).arity())),
                None => tables.items(tables.state(state)).for_each(|item| items.push((item.production, item.dot))),
            }
            self.parser.budget.spend(1 + items.len() / 8)?;
            for (production, dot) in items {
                let production = tables.production(production);
                let length = so_far.saturating_add(self.distances.of_rest(tables, production, dot));
                if production.flags().contains(ProductionFlags::ACCEPTS) {
                    least = least.min(length);
                } else if length != NEVER && dot > 0 {
                    for origin in self.nodes_below(node, dot - 1)? {
                        let next = tables.goto(self.parser.place(origin).0, production);
                        if dot > 1 {
                            ways.push(((origin, next), length));
                        } else if !level.iter().any(|&(known, shorter)| known == next && shorter <= length) {
                            level.push((next, length));
                        }
                    }
                }
            }
        }
        Ok((least, ways))
    }

    /// The column in which the token at `start` starts a line, or 0 if it does not or no rule cares.
    pub(super) fn column_of(&mut self, after: u32, start: u32) -> Result<u16, Exceeded> {
        Ok(if self.parser.language.tables.has_layout() { self.parser.lines_of_token(after, start)?.first } else { 0 })
    }

    /// The columns that layout rules may want of a line here, those nearest to `column` first.
    pub(super) fn open_columns(&mut self, column: u16) -> Vec<u16> {
        const STEP: u16 = 4;
        let mut columns: Vec<u16> = Vec::new();
        let mut node = self.parser.first_head().filter(|_| self.parser.language.tables.has_layout());
        for _ in 0..8 * MOST_COLUMNS {
            let Some((entry, below)) = node.and_then(|node| self.parser.pop_entry(node)) else { break };
            node = Some(below);
            // The first token of the input starts no line, but lines are held against it.
            let is_anchor = entry.lines.first != 0 || below == NodeId::flat(0);
            let anchor = if is_anchor { self.parser.column(&entry).try_into().unwrap_or(0) } else { 0 };
            for next in [anchor, if columns.is_empty() { u16::saturating_add(anchor, STEP) } else { 0 }] {
                if anchor != 0 && next != 0 && !columns.contains(&next) && columns.len() < MOST_COLUMNS {
                    let is_nearer = |other: &u16| column == 0 || other.abs_diff(column) <= next.abs_diff(column);
                    columns.insert(columns.partition_point(is_nearer), next);
                }
            }
        }
        columns
    }
}
