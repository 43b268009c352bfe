//! The readings behind an `Ambiguous` or a `NonAssociative` error.
//!
//! The text around the error is parsed again on the graph alone, which keeps every reading in its forest.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use super::brackets::{Part, Workbench, bracketed, parts_of};
use super::widen;
use crate::engine::Parser;
use crate::engine::glr::{Forest, Piece, TreeId, Turn};
use crate::error::{ErrorKind, Lines, ParseError, Reading, Selection, abridged, quoted};
use crate::tables::Tables;
use crate::tables::format::{NONE, ProductionFlags};

/// How many readings an error shows.
const MOST_SHOWN: usize = 8;
/// A range with more readings than this gives way to the smallest ambiguous one inside it.
const MOST_READINGS: usize = 16;
/// A reading with more tokens and nodes than this is not looked at.
pub(super) const MOST_PIECES: usize = 50_000;

/// The readings of a range.
pub(crate) struct Readings {
    pub span: Range<usize>,
    list: Vec<Reading>,
    more: bool,
}

pub(crate) fn error(
    kind: ErrorKind,
    span: Range<usize>,
    readings: Option<Readings>,
    lines: &mut Lines<'_>,
) -> ParseError {
    let Readings { span, list, more } = readings.unwrap_or(Readings { span, list: Vec::new(), more: true });
    let text = quoted(&lines.input[span.clone()]);
    let message = match kind {
        ErrorKind::NonAssociative => format!("{text} needs brackets: its operators do not associate"),
        _ if more => format!("{text} is ambiguous: it can be read in more than one way"),
        _ => format!("{text} is ambiguous: it can be read in {} ways", list.len()),
    };
    let mut error = ParseError::new(kind, lines, span, message);
    (error.0.readings, error.0.more_readings) = (list, more);
    error
}

impl<'t> Parser<'t, '_> {
    /// Starts over, and stops with a flat stack that has taken no token from `offset` on.
    fn run_up_to(&mut self, offset: u32) -> Option<()> {
        let last = Cell::new(0);
        let is_past = |at: u32| {
            last.set(if at <= offset { at } else { last.get() });
            at > offset
        };
        self.run_again(&is_past).ok()?;
        self.run_again(&|at| at >= last.get()).ok()
    }

    /// A parser with this flat stack, for a text that begins as this one does.
    pub(super) fn fork<'n>(&self, input: &'n str) -> Parser<'t, 'n> {
        let mut fork = self.restarted(input);
        fork.stack.clone_from(&self.stack);
        fork.wide_masks = self.wide_masks.clone();
        fork.matcher.hooks = self.matcher.hooks.as_ref().map(|hooks| hooks.forked());
        fork.layout = self.layout.fork();
        fork.start_graph();
        fork
    }

    /// Parses on the graph until one stack is left past `end`.
    pub(super) fn forest_past(&mut self, end: u32) -> Option<Forest> {
        loop {
            if self.least_position().is_none_or(|position| position > end)
                && let Some(forest) = self.forest()
            {
                return Some(forest);
            } else if !self.step(false).ok()? {
                return None;
            }
        }
    }

    /// The outermost tree around `span` that has several readings, or the smallest such tree that all of those share.
    fn ambiguous_tree(&self, forest: &Forest, span: &Range<u32>) -> Option<TreeId> {
        let mut turns = Vec::new();
        self.unfold(forest, &forest.roots, &mut turns, usize::MAX)?;
        let is_around =
            |turn: &&Turn| self.footprint(turn.tree).1 >= span.end && self.footprint(turn.tree).0 <= span.start;
        let mut turn = *turns.iter().find(is_around)?;
        for _ in 0..MOST_READINGS {
            let mut shared: Vec<Turn> = Vec::new();
            for taken in 0..turn.ways {
                let mut inner = vec![Turn { taken, ..turn }];
                if self.unfold(forest, &[turn.tree], &mut inner, MOST_PIECES).is_none() {
                    return Some(turn.tree);
                }
                inner.remove(0);
                inner.truncate(MOST_READINGS);
                let is_here =
                    |it: &Turn| inner.iter().any(|other| self.footprint(other.tree) == self.footprint(it.tree));
                if taken == 0 { shared = inner } else { shared.retain(is_here) }
            }
            let Some(&inside) = shared.first() else { break };
            turn = inside;
        }
        Some(turn.tree)
    }

    /// The first readings of a tree and of those that only masks tell from it, and whether those are all.
    fn readings_of(&self, forest: &Forest, tree: TreeId) -> (Vec<Vec<Piece>>, bool) {
        let (mut readings, mut turns, mut is_whole) = (Vec::new(), Vec::new(), true);
        let mut trees = self.find_trees(forest, self.footprint(tree));
        while let Some(&tree) = trees.last().filter(|_| readings.len() < MOST_READINGS) {
            let Some(pieces) = self.unfold(forest, &[tree], &mut turns, MOST_PIECES) else { break };
            readings.push(pieces);
            while let Some(turn) = turns.pop() {
                is_whole &= !self.is_cut_short(turn);
                if turn.taken + 1 < turn.ways {
                    turns.push(Turn { taken: turn.taken + 1, ..turn });
                    break;
                }
            }
            if turns.is_empty() {
                trees.pop();
            }
        }
        (readings, is_whole && trees.is_empty())
    }
}

/// `span` is that of a tree with several readings and no such tree inside it.
pub(crate) fn of_ambiguity(base: &mut Parser<'_, '_>, span: Range<u32>) -> Option<Readings> {
    let mut from = span.start;
    loop {
        base.run_up_to(from)?;
        let mut parser = base.fork(base.input);
        let forest = parser.forest_past(span.end)?;
        let mut tree = parser.ambiguous_tree(&forest, &span)?;
        let (mut readings, mut is_whole) = parser.readings_of(&forest, tree);
        if readings.is_empty() || readings.len() == MOST_READINGS {
            let first = parser.unfold(&forest, &[tree], &mut Vec::new(), usize::MAX)?;
            tree = first.iter().find(|piece| piece.tied)?.tree;
            (readings, is_whole) = (parser.readings_of(&forest, tree).0, false);
        }
        let footprint = parser.footprint(tree);
        if footprint.0 < from {
            from = footprint.0;
        } else if readings.len() > 1 {
            return Some(describe(&mut Workbench::new(base, footprint), &readings, is_whole));
        } else {
            return None;
        }
    }
}

fn describe(bench: &mut Workbench<'_, '_, '_>, readings: &[Vec<Piece>], is_whole: bool) -> Readings {
    let (tables, input) = (&bench.base.language.tables, bench.base.input);
    let mut all = Vec::new();
    readings.iter().for_each(|pieces| all.push(parts_of(tables, pieces)));
    let is_shared = |part: &Part| all.iter().all(|parts| parts.binary_search(part).is_ok());

    // Masks keep readings apart for longer than they differ, so the tree may be wider than the ambiguity.
    let (mut start, mut end) = (u32::MAX, 0);
    for part in all.iter().flatten().filter(|part| !is_shared(part)) {
        (start, end) = (start.min(part.start), end.max(part.end));
    }
    if start > end {
        let last = readings[0].iter().rfind(|piece| !is_scaffolding(tables, piece));
        (start, end) =
            last.map_or((bench.footprint.0, bench.footprint.1), |piece| (piece.entry.start, piece.entry.end));
    }
    let span = start..end;

    let (mut list, mut subjects) = (Vec::new(), Vec::new());
    for (index, parts) in all.iter().enumerate().take(MOST_SHOWN) {
        let mut outermost: Option<&Part> = None;
        for part in parts.iter().filter(|part| part.source != NONE && part.start >= start && part.end <= end) {
            let rank = |part: &Part| (!is_shared(part), part.end - part.start);
            outermost = outermost.filter(|best| rank(best) >= rank(part)).or(Some(part));
        }
        let production = outermost.map_or("", |part| tables.source_name(part.source));
        let selected = bench.select(&all, index, &span);
        let subject = outermost.map_or(widen(span.clone()), |part| widen(part.start..part.end));
        list.push(reading(tables, input, &span, production, &input[subject.clone()], selected));
        subjects.push(subject);
    }
    // One text may stand in several places of the range.
    for (index, subject) in subjects.iter().enumerate() {
        let is_twin =
            |other: usize| subjects[other] != *subject && input[subjects[other].clone()] == input[subject.clone()];
        if !matches!(list[index].selection, Selection::Brackets(_)) && (0..subjects.len()).any(is_twin) {
            let parts = [start as usize..subject.start, subject.clone(), subject.end..end as usize];
            let [before, inside, after] = parts.map(|part| abridged(&input[part], 60));
            list[index].shown += &format!(": {before}[{inside}]{after}");
        }
    }
    Readings { span: widen(span), list, more: !is_whole || all.len() > MOST_SHOWN }
}

/// Whether it is the end of the input, or the node that joins that to the tree.
fn is_scaffolding(tables: &Tables<'_>, piece: &Piece) -> bool {
    match piece.is_token {
        true => piece.entry.start == piece.entry.end,
        false => tables.production(piece.label).flags().contains(ProductionFlags::ACCEPTS),
    }
}

fn reading(
    tables: &Tables<'_>,
    input: &str,
    span: &Range<u32>,
    production: &str,
    subject: &str,
    brackets: Result<(Vec<Part>, bool), Selection>,
) -> Reading {
    let (selection, shown) = match brackets {
        Ok((brackets, spaced)) => {
            let text = bracketed(tables, input, span.clone(), &brackets, spaced, &|text| String::from(text)).0;
            let shown = bracketed(tables, input, span.clone(), &brackets, spaced, &|text| abridged(text, 60)).0;
            (Selection::Brackets(text), shown)
        }
        Err(selection) => {
            let why = if selection == Selection::Unknown {
                "for which no brackets were found"
            } else {
                "which no brackets can select"
            };
            (selection, format!("one with {} as `{production}`, {why}", quoted(subject)))
        }
    };
    Reading { production: production.into(), selection, shown }
}

/// `span` is that of a node whose operand is of its own level.
pub(crate) fn of_non_associative(base: &mut Parser<'_, '_>, span: Range<u32>) -> Option<Readings> {
    let (tables, input) = (&base.language.tables, base.input);
    base.run_up_to(span.start)?;
    let mut parser = base.fork(input);
    let forest = parser.forest_past(span.end)?;
    let pieces = parser.unfold(&forest, &forest.roots, &mut Vec::new(), usize::MAX)?;
    let mut nodes = Vec::new();
    for piece in &pieces {
        nodes.extend(Part::of(tables, piece).filter(|part| part.source != NONE));
    }
    // Children come before parents, so a search from the back finds the largest.
    let outer = *nodes.iter().rfind(|node| (node.start..node.end) == span && node.has_brackets(tables))?;
    let operand = |of: Part, at_start: bool| {
        let is_at_edge = |node: &&Part| match at_start {
            true => node.start == of.start && node.end < of.end,
            false => node.end == of.end && node.start > of.start,
        };
        nodes.iter().rfind(|node| is_at_edge(node) && node.symbol == of.symbol).copied()
    };
    let inner = operand(outer, true).or(operand(outer, false))?;
    let mut ways = vec![(outer, inner)];
    if let Some(middle) = operand(inner, false).filter(|_| inner.start == outer.start) {
        ways.push((inner, Part { start: middle.start, ..outer }));
    }

    let mut bench = Workbench::new(base, (span.start, span.end, None));
    let mut list = Vec::new();
    for (root, enclosed) in ways {
        if let Some(spaced) = [false, true].into_iter().find(|&spaced| bench.parses(&[enclosed], spaced)) {
            list.push(reading(tables, input, &span, tables.source_name(root.source), "", Ok((vec![enclosed], spaced))));
        }
    }
    Some(Readings { span: widen(span), list, more: false })
}
