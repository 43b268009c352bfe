//! The readings behind an `Ambiguous` or a `NonAssociative` error.
//!
//! The text around the error is parsed again on the graph alone, which keeps every reading in its forest.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;
use core::ops::Range;

use super::brackets::{MOST_PARTS, Part, Selected, Selector, forest_past, parts_of};
use crate::collections::Sorting;
use crate::derivation::Derivation;
use crate::engine::{Cursor, Fault, Forest, TreeId};
use crate::error::{ErrorKind, Lines, ParseError, Reading, Selection, abridged, quoted};

/// How many readings an error shows.
const MOST_SHOWN: usize = 8;
/// A range with more readings than this gives way to the smallest ambiguous one inside it.
const MOST_READINGS: usize = 16;

/// The readings of a range.
pub(crate) struct Readings {
    pub span: Range<usize>,
    list: Vec<Reading>,
    more: bool,
}

pub(crate) fn fault_error(fault: &Fault, readings: Option<Readings>, lines: &mut Lines<'_>) -> ParseError {
    let Readings { span, list, more } = readings.unwrap_or(Readings { span: fault.span(), list: vec![], more: true });
    let text = quoted(&lines.input[span.clone()]);
    let message = match fault.kind {
        ErrorKind::NonAssociative => format!("{text} needs brackets: its operators do not associate"),
        _ if more => format!("{text} is ambiguous: it can be read in more than one way"),
        _ => format!("{text} is ambiguous: it can be read in {} ways", list.len()),
    };
    let mut error = ParseError::new(fault.kind, lines, span, message);
    (error.0.readings, error.0.more_readings) = (list, more);
    error
}

impl Readings {
    /// The readings of a fault in the input of `base`, which is moved to do so.
    pub fn of(base: &mut Cursor<'_, '_>, fault: &Fault) -> Option<Self> {
        let mut from = fault.span.start;
        loop {
            base.run_to(from..from).ok()?;
            base.graph.restart();
            let mut cursor = base.fork(base.input);
            let forest = forest_past(&mut cursor, fault.span.end)?;
            let mut around = Around { cursor, forest };
            if fault.kind == ErrorKind::NonAssociative {
                return around.groupings(base, fault.span());
            }
            let mut tree = around.ambiguous_tree(&fault.span)?;
            let (mut readings, mut is_whole) = around.readings_of(tree);
            if readings.is_empty() || readings.len() == MOST_READINGS {
                tree = *around.ties(&[tree], usize::MAX)?.first()?;
                (readings, is_whole) = (around.readings_of(tree).0, false);
            }
            let footprint = around.cursor.footprint(tree);
            if footprint.0 >= from {
                return (readings.len() > 1)
                    .then(|| describe(&mut Selector::new(base, footprint), &readings, is_whole));
            }
            from = footprint.0;
        }
    }
}

/// The forest around a fault.
struct Around<'t, 'i> {
    cursor: Cursor<'t, 'i>,
    forest: Forest,
}

impl Around<'_, '_> {
    /// The trees with several ways in the first reading of `roots`, children before parents.
    fn ties(&mut self, roots: &[TreeId], most: usize) -> Option<Vec<TreeId>> {
        Some(self.forest.report(&self.cursor, roots, 0, most, &mut ())?.1)
    }

    /// The outermost tree around `span` that has several ways, or the smallest such tree that all of those ways share.
    fn ambiguous_tree(&mut self, span: &Range<u32>) -> Option<TreeId> {
        let ties = self.ties(&self.forest.roots.clone(), usize::MAX)?;
        let mut footprints = ties.into_iter().rev().map(|tree| (tree, self.cursor.footprint(tree)));
        let mut tree = footprints.find(|&(_, (start, end, _))| start <= span.start && span.end <= end)?.0;
        for _ in 0..MOST_READINGS {
            let mut shared: Option<Vec<TreeId>> = None;
            for children in self.forest.children_of_ways(&self.cursor, tree) {
                let Some((_, mut inner)) = self.forest.report(&self.cursor, children, 0, MOST_PARTS, &mut ()) else {
                    return Some(tree);
                };
                let footprint = |&tree: &TreeId| self.cursor.footprint(tree);
                inner.reverse();
                inner.order_by_key(|tree| (footprint(tree).0, Reverse(footprint(tree).1)));
                inner.truncate(MOST_READINGS);
                let shared = shared.get_or_insert_with(|| inner.clone());
                shared.retain(|tree| inner.iter().any(|other| footprint(other) == footprint(tree)));
            }
            let Some(&inside) = shared?.first() else { break };
            tree = inside;
        }
        Some(tree)
    }

    /// The first readings of a tree and of those that only masks tell from it, and whether those are all.
    fn readings_of(&mut self, tree: TreeId) -> (Vec<Derivation>, bool) {
        let (Self { cursor, forest }, mut readings, mut is_whole) = (self, Vec::new(), true);
        for tree in forest.find(cursor, cursor.footprint(tree)).into_iter().rev() {
            for rank in 0..forest.count(tree) {
                let mut reading = Derivation::default();
                let reported = forest.report(cursor, &[tree], rank, MOST_PARTS, &mut reading);
                let Some((_, ties)) = reported.filter(|_| readings.len() < MOST_READINGS) else {
                    return (readings, false);
                };
                is_whole &= !ties.into_iter().any(|tie| forest.is_cut_short(cursor, tie));
                readings.push(reading);
            }
        }
        (readings, is_whole)
    }

    /// The two ways to group the node on `span`, whose operand is of its own level.
    fn groupings(&mut self, base: &Cursor<'_, '_>, span: Range<usize>) -> Option<Readings> {
        let (tables, roots) = (&base.language.tables, self.forest.roots.clone());
        let reading = Derivation::of_forest(&self.cursor, &mut self.forest, &roots, 0, usize::MAX)?;
        let nodes: Vec<Part> = reading.parts().filter_map(|part| Part::of(tables, &reading, part)).collect();
        // Children come before parents, so a search from the back finds the largest.
        let outer = *nodes.iter().rfind(|node| node.span() == span && node.has_brackets(tables))?;
        let operand = |of: Part, at_start: bool| {
            let is_at_edge = |node: &&Part| match at_start {
                true => node.start == of.start && node.end < of.end,
                false => node.end == of.end && node.start > of.start,
            };
            nodes.iter().rfind(|node| node.is_node() && is_at_edge(node) && node.symbol == of.symbol).copied()
        };
        let inner = operand(outer, true).or(operand(outer, false))?;
        let mut ways = vec![(outer, inner)];
        if let Some(middle) = operand(inner, false).filter(|_| inner.start == outer.start) {
            ways.push((inner, Part { start: middle.start, ..outer }));
        }

        let mut selector = Selector::new(base, (span.start as u32, span.end as u32, None));
        let mut list = Vec::new();
        for (root, enclosed) in ways {
            if let Some(selected) = selector.confirm(None, &[enclosed]) {
                list.push(shown(&selector, &span, tables.source_name(root.source), "", Ok(selected)));
            }
        }
        Some(Readings { span, list, more: false })
    }
}

fn describe(selector: &mut Selector<'_, '_, '_>, readings: &[Derivation], is_whole: bool) -> Readings {
    let (tables, input) = (&selector.base.language.tables, selector.base.input);
    let all: Vec<Vec<Part>> = readings.iter().map(|reading| parts_of(tables, reading)).collect();
    let is_shared = |part: &Part| all.iter().all(|parts| parts.binary_search(part).is_ok());

    // Masks keep readings apart for longer than they differ, so the tree may be wider than the ambiguity.
    let differing = all.iter().flatten().filter(|part| !is_shared(part)).map(|part| part.span());
    let span = differing.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_else(|| {
        let (first, root) = (&readings[0], readings[0].root());
        let is_whole_input = selector.footprint.2 == Some(selector.base.entry as u16);
        first.span(if is_whole_input { first.tree() } else { root })
    });

    let (mut list, mut subjects) = (Vec::new(), Vec::new());
    for (index, parts) in all.iter().enumerate().take(MOST_SHOWN) {
        let inside = parts.iter().rev().filter(|part| part.is_node() && part.lies_in(&span));
        let outermost = inside.max_by_key(|part| (!is_shared(part), part.end - part.start));
        let production = outermost.map_or("", |part| tables.source_name(part.source));
        let subject = outermost.map_or(span.clone(), |part| part.span());
        let selected = selector.select(&all, index, &span);
        list.push(shown(selector, &span, production, &input[subject.clone()], selected));
        subjects.push(subject);
    }
    // One text may stand in several places of the range.
    for (reading, subject) in list.iter_mut().zip(&subjects) {
        let is_twin = |other: &Range<usize>| other != subject && input[other.clone()] == input[subject.clone()];
        if reading.text().is_none() && subjects.iter().any(is_twin) {
            let parts = [span.start..subject.start, subject.clone(), subject.end..span.end];
            let [before, inside, after] = parts.map(|part| abridged(&input[part], 60));
            reading.shown += &format!(": {before}[{inside}]{after}");
        }
    }
    Readings { span, list, more: !is_whole || all.len() > MOST_SHOWN }
}

fn shown(
    selector: &Selector<'_, '_, '_>,
    span: &Range<usize>,
    production: &str,
    subject: &str,
    selected: Result<Selected, Selection>,
) -> Reading {
    let (selection, shown) = match selected {
        Ok(selected) => {
            let text = selector.enclose(span.clone(), &selected, &|text| String::from(text)).0;
            (Selection::Brackets(text), selector.enclose(span.clone(), &selected, &|text| abridged(text, 60)).0)
        }
        Err(selection) => {
            let is_unknown = selection == Selection::Unknown;
            let why = if is_unknown { "for which no brackets were found" } else { "which no brackets can select" };
            (selection, format!("one with {} as `{production}`, {why}", quoted(subject)))
        }
    };
    Reading { production: production.into(), selection, shown }
}
