//! Finds the fewest brackets that select one reading of an ambiguous text.
//!
//! This is the question of Palmkvist, Castegren, Haller and Broman's "Resolvable Ambiguity". Brackets
//! around a node rule out the readings that lack it, so the answer is a smallest set of nodes of which
//! every other reading lacks one. Only such sets are parsed again, smallest first, within a budget.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::readings::MOST_PIECES;
use crate::collections::Sorting;
use crate::engine::Parser;
use crate::engine::glr::Piece;
use crate::error::Selection;
use crate::tables::Tables;
use crate::tables::format::NONE;

/// The steps that one error may take for all of its readings, besides one for each byte of the input.
const STEPS: usize = 2_000_000;
/// Among more nodes than this, the search is greedy instead of trying every set.
const MOST_CANDIDATES: usize = 12;

/// A token, or a node that the grammar has a production for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub start: u32,
    pub end: u32,
    /// The production as it was written, or [`NONE`] for a token.
    pub source: u16,
    /// A token's terminal, or the first symbol of a node's sort.
    pub symbol: u16,
}

impl Part {
    pub fn of(tables: &Tables<'_>, piece: &Piece) -> Option<Self> {
        let (start, end) = (piece.entry.start, piece.entry.end);
        if piece.is_token {
            return Some(Self { start, end, source: NONE, symbol: piece.label });
        }
        let production = tables.production(piece.label);
        let source = production.source();
        (source != NONE).then(|| Self { start, end, source, symbol: tables.wording_of(production).sort })
    }

    pub fn has_brackets(self, tables: &Tables<'_>) -> bool {
        self.source != NONE && self.start < self.end && !tables.wording(self.symbol).opener.is_empty()
    }
}

/// The parts of a reading, sorted.
pub(super) fn parts_of(tables: &Tables<'_>, pieces: &[Piece]) -> Vec<Part> {
    let mut parts = Vec::new();
    for piece in pieces {
        parts.extend(Part::of(tables, piece));
    }
    parts.order();
    parts
}

/// The text of `span` with brackets around some nodes and `show` applied to what lies between them,
/// and the range in it of each bracket.
pub(super) fn bracketed(
    tables: &Tables<'_>,
    input: &str,
    span: Range<u32>,
    nodes: &[Part],
    spaced: bool,
    show: &dyn Fn(&str) -> String,
) -> (String, Vec<Range<u32>>) {
    // Sorted by offset. There, closing ones come first, inner before outer, and then opening ones, outer before inner.
    let mut signs: Vec<((u32, bool, u32), &str)> = Vec::new();
    for node in nodes {
        let wording = tables.wording(node.symbol);
        for sign in [((node.start, true, !node.end), wording.opener), ((node.end, false, !node.start), wording.closer)]
        {
            signs.insert(signs.partition_point(|other| other.0 < sign.0 || (sign.0.1 && other.0 == sign.0)), sign);
        }
    }
    let (mut text, mut added, mut at) = (String::new(), Vec::new(), span.start as usize);
    for ((offset, opens, _), sign) in signs {
        text += &show(&input[at..offset as usize]);
        at = offset as usize;
        let before = text.len();
        let is_word = sign.starts_with(char::is_alphanumeric) || sign.ends_with(char::is_alphanumeric);
        let follows_gap = text.ends_with(char::is_whitespace) || text.is_empty();
        text += if (is_word || (spaced && !opens)) && !follows_gap { " " } else { "" };
        text += sign;
        let runs_on = is_word && input[at..].starts_with(char::is_alphanumeric);
        text += if runs_on || (opens && (spaced || is_word)) { " " } else { "" };
        added.push(span.start + before as u32..span.start + text.len() as u32);
    }
    (text + &show(&input[at..span.end as usize]), added)
}

/// Parses one tree's text again with brackets in it.
pub(super) struct Workbench<'b, 't, 'i> {
    /// A parser that has stopped before the tree.
    pub base: &'b Parser<'t, 'i>,
    pub footprint: (u32, u32, Option<u16>),
    steps: usize,
}

impl<'b, 't, 'i> Workbench<'b, 't, 'i> {
    pub fn new(base: &'b Parser<'t, 'i>, footprint: (u32, u32, Option<u16>)) -> Self {
        Self { base, footprint, steps: STEPS + base.input.len() }
    }

    /// The nodes inside `span` to enclose so that only this one of `readings` is left, and whether
    /// the brackets need spaces inside them.
    pub fn select(
        &mut self,
        readings: &[Vec<Part>],
        index: usize,
        span: &Range<u32>,
    ) -> Result<(Vec<Part>, bool), Selection> {
        if self.base.is_trial {
            return Err(Selection::Unknown);
        }
        let tables = &self.base.language.tables;
        let wanted = &readings[index];
        // Each node, with the readings that brackets around it rule out.
        let (mut candidates, mut ruled_out): (Vec<(Part, u32)>, u32) = (Vec::new(), 0);
        for &node in wanted {
            if node.has_brackets(tables) && span.start <= node.start && node.end <= span.end {
                let mut lacking = 0;
                for (other, parts) in readings.iter().enumerate() {
                    let from = parts.partition_point(|part| (part.start, part.end) < (node.start, node.end));
                    let mut same_text =
                        parts[from..].iter().take_while(|it| (it.start, it.end) == (node.start, node.end));
                    lacking |= u32::from(!same_text.any(|part| part.symbol == node.symbol)) << other;
                }
                ruled_out |= lacking;
                candidates.extend((lacking != 0).then_some((node, lacking)));
            }
        }
        let others = ((1 << readings.len()) - 1) & !(1 << index);
        if ruled_out != others {
            return Err(Selection::Impossible);
        }

        if candidates.len() > MOST_CANDIDATES {
            return self.select_greedily(wanted, candidates, others);
        }
        for size in 1..=candidates.len() as u32 {
            for set in 1..1_u32 << candidates.len() {
                let (mut nodes, mut lacking) = (Vec::new(), 0);
                for (bit, candidate) in candidates.iter().enumerate() {
                    if set.count_ones() == size && set & (1 << bit) != 0 {
                        nodes.push(candidate.0);
                        lacking |= candidate.1;
                    }
                }
                if lacking == others
                    && let Some(spaced) = self.confirm(wanted, &nodes)
                {
                    return Ok((nodes, spaced));
                }
            }
        }
        self.select_from_all(wanted, span)
    }

    /// Only a few readings are listed, so the brackets that rule those out may leave others. This
    /// encloses every node, and then drops the brackets that are not needed.
    fn select_from_all(&mut self, wanted: &[Part], span: &Range<u32>) -> Result<(Vec<Part>, bool), Selection> {
        let tables = &self.base.language.tables;
        let can_enclose = |node: &Part| node.has_brackets(tables) && span.start <= node.start && node.end <= span.end;
        let mut nodes: Vec<Part> = wanted.iter().copied().filter(can_enclose).collect();
        nodes.retain(|node| (node.start, node.end) != (span.start, span.end));
        let Some(mut spaced) = self.confirm(wanted, &nodes) else {
            return Err(if self.steps == 0 { Selection::Unknown } else { Selection::Impossible });
        };
        for index in (0..nodes.len()).rev() {
            let node = nodes.remove(index);
            match self.confirm(wanted, &nodes) {
                Some(needs_spaces) => spaced = needs_spaces,
                None => nodes.insert(index, node),
            }
        }
        Ok((nodes, spaced))
    }

    fn select_greedily(
        &mut self,
        wanted: &[Part],
        mut candidates: Vec<(Part, u32)>,
        others: u32,
    ) -> Result<(Vec<Part>, bool), Selection> {
        let (mut nodes, mut lacking) = (Vec::new(), 0);
        // Each round takes the node that rules out the most of the readings that are left.
        while lacking != others {
            let best = (0..candidates.len()).max_by_key(|&index| (candidates[index].1 & !lacking).count_ones());
            let (node, rules_out) = candidates.swap_remove(best.ok_or(Selection::Unknown)?);
            nodes.push(node);
            lacking |= rules_out;
        }
        let spaced = self.confirm(wanted, &nodes).ok_or(Selection::Unknown)?;
        Ok((nodes, spaced))
    }

    /// Whether these brackets leave the reading `wanted` alone, and if so whether they need spaces for it.
    fn confirm(&mut self, wanted: &[Part], nodes: &[Part]) -> Option<bool> {
        [false, true].into_iter().find(|&spaced| self.attempt(nodes, spaced, Some(wanted)).is_some())
    }

    /// Whether the text has any reading with these brackets.
    pub fn parses(&mut self, nodes: &[Part], spaced: bool) -> bool {
        self.attempt(nodes, spaced, None).is_some()
    }

    fn attempt(&mut self, nodes: &[Part], spaced: bool, wanted: Option<&[Part]>) -> Option<()> {
        let (tables, input) = (&self.base.language.tables, self.base.input);
        // Copying costs far less than a step for each byte.
        self.steps = self.steps.saturating_sub(100 + input.len() / 256 + self.base.stack.len() / 8);
        if self.steps == 0 {
            return None;
        }
        let (start, end, nonterminal) = self.footprint;
        let (middle, added) = bracketed(tables, input, start..end, nodes, spaced, &|text| String::from(text));
        let text = [&input[..start as usize], &middle, &input[end as usize..]].concat();
        let end = u32::try_from(text.len()).ok().map(|_| start + middle.len() as u32)?;
        let mut parser = self.base.fork(&text);
        parser.budget.allow(self.steps);
        let forest = parser.forest_past(end);
        self.steps = parser.budget.left();
        let (forest, Some(wanted)) = (forest?, wanted) else { return Some(()) };

        let original =
            |offset: u32| added.iter().fold(offset, |sum, it| sum - (offset.clamp(it.start, it.end) - it.start));
        let is_added = |part: &Part| {
            let is_bracket = part.source == NONE || tables.source_name(part.source).ends_with("::_");
            is_bracket && part.start < part.end && added.iter().any(|it| it.contains(&part.start))
        };
        let trees = parser.find_trees(&forest, (start, end, nonterminal));
        for &tree in &trees {
            let mut turns = Vec::new();
            let mut parts = parts_of(tables, &parser.unfold(&forest, &[tree], &mut turns, 2 * MOST_PIECES)?);
            parts.retain(|part| !is_added(part) && part.source != NONE);
            parts.iter_mut().for_each(|part| (part.start, part.end) = (original(part.start), original(part.end)));
            parts.order();
            if !turns.is_empty() || !parts.iter().eq(wanted.iter().filter(|part| part.source != NONE)) {
                return None;
            }
        }
        (!trees.is_empty()).then_some(())
    }
}
