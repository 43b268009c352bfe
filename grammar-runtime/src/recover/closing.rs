//! The shortest way from a stack to the end of a sentence.
//!
//! The items of the states give a distance that ignores masks and layout rules. It only guides a
//! search, whose every token the parser has to take.

use alloc::vec;
use alloc::vec::Vec;

use super::Recovery;
use super::repair::Insertion;
use crate::collections::Sorting;
use crate::engine::{NodeId, NodeMemo, Paths};
use crate::grammar::{ENDLESS, ProductionId, TerminalId};
use crate::limits::Exceeded;
use crate::tables::format::{END, ProductionFlags};
use crate::tables::line_tests::Gap;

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
    of_symbols: Vec<usize>,
    /// For each node, the distance of some states on top of it.
    of_tops: NodeMemo<(u32, usize)>,
}

impl<'i> Recovery<'_, 'i> {
    /// Up to `most` tokens, made up at `at`, that lead towards the end of a sentence, and whether they reach it.
    pub(super) fn closing_tokens(&mut self, at: u32, most: usize) -> Result<(Vec<Insertion<'i>>, bool), Exceeded> {
        if self.distances.of_symbols.is_empty() {
            let can_make_up = |it: TerminalId| it == TerminalId::END || !self.patcher.stand_ins[it.index()].is_empty();
            self.distances.of_symbols = self.grammar.shortest_lengths(&|it| if can_make_up(it) { 1 } else { ENDLESS });
        }
        let detours = if most == usize::MAX { MOST_DETOURS.1 } else { MOST_DETOURS.0 };
        let mut tokens = Vec::new();
        let mut distance = self.distance()?;
        while distance > 0 && distance < ENDLESS && tokens.len() < most {
            let Some((closer, more)) = self.come_closer(at, distance, detours)? else { break };
            tokens.extend_from_slice(&more);
            distance = closer;
        }
        Ok((tokens, distance == 0))
    }

    /// Inserts the fewest tokens that make the distance less, and returns it and them.
    fn come_closer(
        &mut self,
        at: u32,
        distance: usize,
        most: usize,
    ) -> Result<Option<(usize, Vec<Insertion<'i>>)>, Exceeded> {
        let base = self.cursor.mark();
        let mut detours: Vec<(usize, Vec<Insertion<'i>>)> = vec![(0, Vec::new())];
        let (mut seen, floor) = (Vec::new(), self.cursor.judge.budget.left().saturating_sub(most * STEPS_PER_DETOUR));
        for _ in 0..most {
            let Some(best) = (0..detours.len()).min_by_key(|&index| detours[index].0) else { break };
            if self.cursor.judge.budget.left() < floor {
                break;
            }
            let detour = detours.remove(best).1;
            self.cursor.rewind(&base);
            for &insertion in &detour {
                self.insert(insertion, at)?;
            }
            let mut columns = self.open_columns(0);
            columns.insert(0, 0);
            let mut made_up = self.insertable()?;
            let mark = self.cursor.mark();
            made_up.order_by_cached_key(|&token| self.insertion_cost(token));
            for token in made_up {
                for &column in &columns {
                    self.cursor.rewind(&mark);
                    let insertion = Insertion { column, ..token };
                    if self.insert(insertion, at)? {
                        let (left, tokens) = (self.distance()?, [&detour[..], &[insertion]].concat());
                        if left < distance {
                            return Ok(Some((left, tokens)));
                        }
                        let stacks = self.cursor.hash_stacks(&base);
                        if left < ENDLESS && !seen.contains(&stacks) {
                            seen.push(stacks);
                            detours.push((left + tokens.len(), tokens));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// 0 if the input may end here, and otherwise a guess at the tokens up to and with its end.
    fn distance(&mut self) -> Result<usize, Exceeded> {
        let mut least = ENDLESS;
        for head in self.cursor.settle(&mut self.waiver)? {
            let state = self.cursor.graph.state(head);
            if head == NodeId::BOTTOM {
                least = least.min(self.ways_down((head, state))?.0);
                continue;
            }
            for below in self.nodes_below(head, 1)? {
                least = least.min(self.distance_of((below, state))?);
            }
        }
        if least == 1 {
            least = usize::from(!(self.can_end(0)? || (self.tables.has_line_tests() && self.can_end(1)?)));
        }
        Ok(least)
    }

    /// Whether the input may end here, if that is on a new line in this column, or with 0 on the same line.
    fn can_end(&mut self, column: u16) -> Result<bool, Exceeded> {
        let (mark, end) = (self.cursor.mark(), self.cursor.input.len() as u32);
        let reached = self.cursor.judge.budget.reached();
        self.insert(Insertion { terminal: END, text: "", column }, end)?;
        self.cursor.step(&mut self.waiver)?;
        let has_accepted = self.cursor.has_accepted();
        // This has looked at none of the text up to the end.
        self.cursor.judge.budget.go_back(reached);
        self.cursor.rewind(&mark);
        Ok(has_accepted)
    }

    /// The column that the end of the input has to be given, if `line_break` refuses the layout from `after` on.
    pub(super) fn column_of_end(&mut self, after: u32) -> Result<Option<u16>, Exceeded> {
        let gap = self.cursor.judge.gap(after, self.cursor.input.len() as u32)?;
        let column = u16::from(gap == Gap::Broken);
        Ok((gap != Gap::Unknown && !self.can_end(column)?).then_some(1 - column))
    }

    /// The nodes so many symbols under `node`. Only older ones count, which leaves out cycles of empty symbols.
    fn nodes_below(&mut self, node: NodeId, depth: usize) -> Result<Vec<NodeId>, Exceeded> {
        let mut paths = Paths::default();
        self.cursor.graph.find_paths(node, depth, &mut paths, &mut self.cursor.judge.budget)?;
        Ok(paths.iter().map(|(end, _)| end).filter(|end| depth == 0 || end.is_older_than(node)).collect())
    }

    fn known_distance(&mut self, (node, state): Top) -> Option<usize> {
        self.distances.of_tops.at(&self.cursor.graph, node).iter().find(|known| known.0 == state).map(|known| known.1)
    }

    fn distance_of(&mut self, top: Top) -> Result<usize, Exceeded> {
        let mut pending = vec![top];
        while let Some(&top) = pending.last() {
            if self.known_distance(top).is_some() {
                pending.pop();
                continue;
            }
            let (mut least, ways) = self.ways_down(top)?;
            let waiting = pending.len();
            for (lower, length) in ways {
                match self.known_distance(lower) {
                    Some(rest) => least = least.min(rest + length),
                    None => pending.push(lower),
                }
            }
            if pending.len() == waiting {
                self.distances.of_tops.at(&self.cursor.graph, top.0).push((top.1, least));
            }
        }
        Ok(self.known_distance(top).unwrap_or(ENDLESS))
    }

    /// The tokens that end the sentence with no more than this top, and the ways to a top that lies lower.
    fn ways_down(&mut self, (node, state): Top) -> Result<(usize, Vec<(Top, usize)>), Exceeded> {
        let tables = &self.cursor.language.tables;
        let (mut least, mut ways) = (ENDLESS, Vec::new());
        let (mut level, mut done) = (vec![(state, 0)], 0);
        while let Some(&(state, so_far)) = level.get(done) {
            done += 1;
            let mut items = Vec::new();
            match tables.only_reduction(state) {
                Some(production) => items.push((production, tables.production(production).arity())),
                None => tables.items(tables.state(state)).for_each(|item| items.push((item.production, item.dot))),
            }
            self.cursor.judge.budget.spend(1 + items.len() / 8)?;
            for (production, dot) in items {
                let production = self.grammar.production(ProductionId(production));
                let length = so_far + production.length_from(dot, &self.distances.of_symbols);
                if production.has(ProductionFlags::ACCEPTS) {
                    least = least.min(length);
                } else if length < ENDLESS && dot > 0 {
                    for origin in self.nodes_below(node, dot - 1)? {
                        let next = tables.goto(self.cursor.graph.state(origin), production.record);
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
        Ok(if self.cursor.language.tables.reads_lines() {
            self.cursor.judge.lines_of_token(after, start)?.first
        } else {
            0
        })
    }

    /// The columns that layout rules may want of a line here, those nearest to `column` first.
    pub(super) fn open_columns(&mut self, column: u16) -> Vec<u16> {
        const STEP: u16 = 4;
        let mut columns: Vec<u16> = Vec::new();
        let Some(&head) = self.cursor.heads().first().filter(|_| self.tables.has_layout()) else {
            return Vec::from_iter(self.tables.has_line_tests().then_some(column.max(1)));
        };
        for (entry, below) in self.cursor.graph.stack(head).take(8 * MOST_COLUMNS) {
            // The first token of the input starts no line, but lines are held against it.
            let is_anchor = entry.lines.first != 0 || below == NodeId::BOTTOM;
            let anchor = if is_anchor { self.cursor.judge.column(&entry).try_into().unwrap_or(0) } else { 0 };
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
