//! Finds the fewest brackets that select one reading of an ambiguous text.
//!
//! This is the question of Palmkvist, Castegren, Haller and Broman's "Resolvable Ambiguity". Brackets
//! around a node rule out the readings that lack it, so the answer is a smallest set of nodes of which
//! every other reading lacks one. Only such sets are parsed again, smallest first, within a budget.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::brackets::{Pair, enclose, thin_out};
use crate::collections::Sorting;
use crate::derivation::Derivation;
use crate::engine::{Care, Cursor, Forest};
use crate::error::Selection;
use crate::tables::Tables;
use crate::tables::format::NONE;

/// The steps that one error may take for all of its readings, besides one for each byte of the input.
const STEPS: usize = 2_000_000;
/// Among more nodes than this, the search is greedy instead of trying every set.
const MOST_CANDIDATES: usize = 12;
/// A reading with more tokens and nodes than this is not looked at.
pub(super) const MOST_PARTS: usize = 50_000;

/// A token, or a node that the grammar has a production for, in a form that compares across readings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub start: usize,
    pub end: usize,
    /// The production as it was written, or [`NONE`] for a token.
    pub source: u16,
    /// A token's terminal, or the first symbol of a node's sort.
    pub symbol: u16,
}

impl Part {
    pub fn of(tables: &Tables<'_>, reading: &Derivation, part: usize) -> Option<Self> {
        let Range { start, end } = reading.span(part);
        let Some(production) = reading.production(part).map(|id| tables.production(id)) else {
            return Some(Self { start, end, source: NONE, symbol: reading.terminal(part)? });
        };
        let source = production.source();
        (source != NONE).then(|| Self { start, end, source, symbol: tables.wording_of(production).sort })
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_node(&self) -> bool {
        self.source != NONE
    }

    pub fn lies_in(&self, span: &Range<usize>) -> bool {
        span.start <= self.start && self.end <= span.end
    }

    pub fn has_brackets(&self, tables: &Tables<'_>) -> bool {
        self.is_node() && self.start < self.end && !tables.wording(self.symbol).opener.is_empty()
    }
}

/// The parts of a reading, sorted.
pub(super) fn parts_of(tables: &Tables<'_>, reading: &Derivation) -> Vec<Part> {
    let mut parts: Vec<Part> = reading.parts().filter_map(|part| Part::of(tables, reading, part)).collect();
    parts.order();
    parts
}

/// Steps on until one stack is left past `end`.
pub(super) fn forest_past(cursor: &mut Cursor<'_, '_>, end: u32) -> Option<Forest> {
    while cursor.step(&mut Care::Usual).ok()? {
        if cursor.position() > Some(end)
            && let Some(forest) = cursor.forest()
        {
            return Some(forest);
        }
    }
    cursor.forest()
}

/// The nodes to enclose, and whether the brackets need spaces inside them.
pub(super) struct Selected(Vec<Part>, bool);

/// Parses one tree's text again with brackets in it.
pub(super) struct Selector<'b, 't, 'i> {
    /// A cursor that has stopped before the tree.
    pub base: &'b Cursor<'t, 'i>,
    /// The tree's [`Cursor::footprint`].
    pub footprint: (u32, u32, Option<u16>),
    steps: usize,
}

impl<'b, 't, 'i> Selector<'b, 't, 'i> {
    pub fn new(base: &'b Cursor<'t, 'i>, footprint: (u32, u32, Option<u16>)) -> Self {
        Self { base, footprint, steps: STEPS + base.input.len() }
    }

    /// The text of `span` with brackets in it, as [`enclose`] gives it.
    pub fn enclose(
        &self,
        span: Range<usize>,
        Selected(nodes, spaced): &Selected,
        show: &dyn Fn(&str) -> String,
    ) -> (String, Vec<Range<usize>>) {
        let pair = |node: &Part| {
            let wording = self.base.language.tables.wording(node.symbol);
            Pair { span: node.span(), opener: wording.opener, closer: wording.closer }
        };
        enclose(self.base.input, span, &nodes.iter().map(pair).collect::<Vec<_>>(), *spaced, show)
    }

    /// The brackets inside `span` that leave only this one of `readings`.
    pub fn select(&mut self, readings: &[Vec<Part>], index: usize, span: &Range<usize>) -> Result<Selected, Selection> {
        let (tables, wanted) = (&self.base.language.tables, &readings[index][..]);
        let mut nodes: Vec<Part> =
            wanted.iter().copied().filter(|it| it.has_brackets(tables) && it.lies_in(span)).collect();
        // Each node, with a bit for each reading that brackets around it rule out.
        let mut candidates: Vec<(Part, u32)> = Vec::new();
        for &node in &nodes {
            let mut lacking = 0;
            for (other, parts) in readings.iter().enumerate() {
                let from = parts.partition_point(|part| (part.start, part.end) < (node.start, node.end));
                let mut same_text = parts[from..].iter().take_while(|part| part.span() == node.span());
                lacking |= u32::from(!same_text.any(|part| part.symbol == node.symbol)) << other;
            }
            candidates.extend((lacking != 0).then_some((node, lacking)));
        }
        let others = ((1 << readings.len()) - 1) & !(1 << index);
        if candidates.iter().fold(0, |all, it| all | it.1) != others {
            return Err(Selection::Impossible);
        } else if candidates.len() > MOST_CANDIDATES {
            return self.confirm(Some(wanted), &greedy_cover(&candidates, others)).ok_or(Selection::Unknown);
        }
        let mut sets: Vec<u32> = (1..1 << candidates.len()).collect();
        sets.order_by_key(|set| set.count_ones());
        for set in sets {
            let chosen = || (0..).zip(&candidates).filter(|(bit, _)| set >> bit & 1 != 0).map(|(_, &it)| it);
            if chosen().fold(0, |all, it| all | it.1) == others
                && let Some(selected) = self.confirm(Some(wanted), &chosen().map(|it| it.0).collect::<Vec<_>>())
            {
                return Ok(selected);
            }
        }

        // Only a few readings are listed, so the brackets that rule those out may leave others.
        nodes.retain(|node| node.span() != *span);
        nodes.reverse();
        let Some(mut selected) = self.confirm(Some(wanted), &nodes) else {
            return Err(if self.steps == 0 { Selection::Unknown } else { Selection::Impossible });
        };
        thin_out(&nodes, &mut |division| {
            let fewer = self.confirm(Some(wanted), &division.kept);
            Some(fewer.map(|fewer| selected = fewer).is_some()).filter(|_| self.steps > 0)
        });
        Ok(selected)
    }

    /// These brackets, if they leave only the reading `wanted`, or with none wanted any reading.
    pub fn confirm(&mut self, wanted: Option<&[Part]>, nodes: &[Part]) -> Option<Selected> {
        [false, true]
            .into_iter()
            .map(|spaced| Selected(nodes.to_vec(), spaced))
            .find(|it| self.attempt(it, wanted).is_some())
    }

    fn attempt(&mut self, selected: &Selected, wanted: Option<&[Part]>) -> Option<()> {
        let (tables, input) = (&self.base.language.tables, self.base.input);
        // Copying costs far less than a step for each byte.
        self.steps = self.steps.saturating_sub(100 + input.len() / 256 + self.base.graph.depth() / 8);
        if self.steps == 0 {
            return None;
        }
        let (start, end) = (self.footprint.0 as usize, self.footprint.1 as usize);
        let (middle, added) = self.enclose(start..end, selected, &|text| String::from(text));
        let text = [&input[..start], &middle, &input[end..]].concat();
        let new_end = u32::try_from(text.len()).ok().map(|_| (start + middle.len()) as u32)?;
        let mut cursor = self.base.fork(&text);
        cursor.judge.budget.allow(self.steps);
        let forest = forest_past(&mut cursor, new_end);
        self.steps = cursor.judge.budget.left();
        let (mut forest, Some(wanted)) = (forest?, wanted) else { return Some(()) };

        let added = || added.iter().map(|it| start + it.start..start + it.end);
        let original =
            |offset: usize| added().fold(offset, |sum, it| sum - (offset.clamp(it.start, it.end) - it.start));
        let is_added = |node: &Part| {
            tables.source_name(node.source).ends_with("::_")
                && node.start < node.end
                && added().any(|it| it.contains(&node.start))
        };
        let trees = forest.find(&cursor, (self.footprint.0, new_end, self.footprint.2));
        for &tree in &trees {
            let mut nodes = parts_of(tables, &Derivation::of_forest(&cursor, &mut forest, &[tree], 0, 2 * MOST_PARTS)?);
            nodes.retain(|part| part.is_node() && !is_added(part));
            nodes.iter_mut().for_each(|node| (node.start, node.end) = (original(node.start), original(node.end)));
            nodes.order();
            if forest.count(tree) > 1 || !nodes.iter().eq(wanted.iter().filter(|part| part.is_node())) {
                return None;
            }
        }
        (!trees.is_empty()).then_some(())
    }
}

/// Nodes that rule out all of `left`. Each round takes the one that rules out the most.
fn greedy_cover(candidates: &[(Part, u32)], mut left: u32) -> Vec<Part> {
    let mut nodes = Vec::new();
    while let Some(&(node, lacking)) =
        candidates.iter().max_by_key(|it| (it.1 & left).count_ones()).filter(|_| left != 0)
    {
        nodes.push(node);
        left &= !lacking;
    }
    nodes
}
