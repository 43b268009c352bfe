//! Reads a text's indentation as a hint at what its writer meant.
//!
//! A line that stops short often lets the parse go on for a long way, with all that follows nested too deep or not deep
//! enough. The indentation still shows the nesting that was meant. So a line whose indentation does not fit its stack
//! shows where to look for the mistake, and of two repairs the one that leaves fewer such lines is the better.

use alloc::vec::Vec;
use core::mem::replace;

use super::Recovery;
use crate::collections::Sorting;
use crate::engine::{Entry, NodeId};
use crate::error::position::{advance, is_line_break};
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::tables::forms::Role;

/// How many bytes before an error are always looked at, and how many at most.
pub(crate) const NEAR_BYTES: u32 = 1500;
pub(super) const FAR_BYTES: u32 = 64 * 1024;
/// How many lines that are indented no deeper than the error's are looked at.
const PEERS: usize = 4;
/// A line that is longer than this has no indentation to speak of.
const LONGEST_LINE: usize = 400;
/// How many open symbols are held against one line.
const DEEPEST: usize = 8;
/// A misfit that comes more often than this is the writer's style.
const MOST_ALIKE: usize = 2;
/// How many misfits before an error lead to repairs.
const MOST_SUSPECTS: usize = 5;

/// A line whose indentation does not fit the stack on which its first token lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Misfit {
    /// The start of the symbol that it is held against.
    against: u32,
    /// The parser's state after that symbol, which tells one kind of misfit from another.
    state: u32,
    /// Whether its token goes on with a production, as a closing bracket does.
    goes_on: bool,
    /// If too little is open, the greatest indentation of a line that may have failed to open it.
    opener: Option<usize>,
}

/// What the lines before an error show.
#[derive(Default)]
pub(super) struct Survey {
    /// The marks of the lines that do not fit, in order.
    pub misfits: Vec<usize>,
    /// The same for those that follow a line which ends as no other does.
    pub oddities: Vec<usize>,
    /// The marks at the ends of the lines that may have stopped short, the last first.
    pub suspects: Vec<usize>,
}

impl Recovery<'_, '_> {
    /// The column in which the line with this offset begins, and whether it begins there.
    pub(super) fn margin_at(&self, offset: u32) -> (usize, bool) {
        let (bytes, offset) = (self.cursor.input.as_bytes(), offset as usize);
        let from = offset.saturating_sub(LONGEST_LINE);
        let start = bytes[from..offset].iter().rposition(is_line_break).map(|index| from + index + 1);
        let Some(start) = start.or((from == 0).then_some(0)) else { return (0, false) };
        let blanks = bytes[start..offset].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        (advance(bytes, start, start + blanks, (0, 1)).1, start + blanks == offset)
    }

    /// Whether a line ends between two offsets.
    pub(super) fn breaks_between(&self, start: u32, end: u32) -> bool {
        self.cursor.input.as_bytes().get(start as usize..end as usize).is_some_and(|gap| gap.iter().any(is_line_break))
    }

    /// The start of the token on top of `head`, if that begins a line.
    fn line_start(&self, head: NodeId) -> Option<u32> {
        let graph = &self.cursor.graph;
        let (token, below) = graph.stack(head).next()?;
        (token.start < token.end && self.breaks_between(graph.position(below), token.start)).then_some(token.start)
    }

    /// How the token that these readings have just taken does not fit, if it begins a line and fits in none of them.
    pub(super) fn misfit(&self, heads: &[NodeId]) -> Option<Misfit> {
        let mut all = heads.iter().map(|&head| self.misfit_of(head, self.margin_at(self.line_start(head)?).0));
        all.next()?.filter(|_| all.all(|other| other.is_some()))
    }

    fn misfit_of(&self, head: NodeId, margin: usize) -> Option<Misfit> {
        let graph = &self.cursor.graph;
        let misfit =
            |entry: Entry, goes_on, opener| Misfit { against: entry.start, state: entry.state, goes_on, opener };
        let has_token = |entry: &Entry| {
            entry.start < entry.end || matches!(self.progress(entry.state).1, Some(Symbol::Terminal(_)))
        };
        let below = self.entries(head).skip(1);
        let dot = self.progress(graph.state(head)).0;
        if let Some(first) = below.take(dot.saturating_sub(1)).filter(has_token).last() {
            let own = self.margin_at(first.start).0;
            // A keyword or a sign may stand under the start of its production, and one that ends it has to.
            let is_literal = self.literal_before(graph.state(head)).is_some();
            let closes = is_literal && self.tables.only_reduction(graph.state(head)).is_some();
            let fits = if own == margin { is_literal } else { own < margin && !closes };
            return (!fits).then(|| misfit(first, is_literal, (own < margin).then_some(margin)));
        }
        let below = self.entries(head).skip(1).take(DEEPEST);
        let mut open = below.filter(has_token).peekable();
        open.next_if(|entry| matches!(self.literal_before(entry.state), Some("," | ";")));
        for (depth, entry) in open.enumerate() {
            let ((own, is_first), is_list) = (self.margin_at(entry.start), self.follows_list(entry.state));
            if own < margin {
                return (depth == 0 && is_list && is_first).then(|| misfit(entry, false, Some(margin - 1)));
            } else if !is_list {
                return Some(misfit(entry, false, None));
            }
        }
        None
    }

    /// The oldest stack that ends in a node, from the top. Each entry has the state after it.
    fn entries(&self, mut node: NodeId) -> impl Iterator<Item = Entry> {
        let graph = &self.cursor.graph;
        graph.stack(node).map(move |(entry, below)| Entry { state: graph.state(replace(&mut node, below)), ..entry })
    }

    fn literal_before(&self, state: u32) -> Option<&str> {
        if let Some(Symbol::Terminal(terminal)) = self.progress(state).1 {
            self.grammar.literal(terminal)
        } else {
            None
        }
    }

    fn follows_list(&self, state: u32) -> bool {
        let is_list = |id| matches!(self.tables.nonterminal(id).role, Role::List | Role::Trailing | Role::Maybe);
        matches!(self.progress(state).1, Some(Symbol::Nonterminal(NonterminalId(id))) if is_list(id))
    }

    /// The most symbols that a production has matched in a state, and the last of them.
    pub(super) fn progress(&self, state: u32) -> (usize, Option<Symbol>) {
        let tables = self.tables;
        let (production, dot) = match tables.only_reduction(state) {
            Some(production) => (production, tables.production(production).arity()),
            None => tables
                .items(tables.state(state))
                .fold((0, 0), |best, item| if item.dot > best.1 { (item.production, item.dot) } else { best }),
        };
        (dot, dot.checked_sub(1).and_then(|last| self.grammar.production(ProductionId(production)).symbol(last)))
    }

    /// The offset from which a mistake may have led to the error at `at`, where a reading has ended in `node`.
    pub(super) fn start_of_survey(&self, at: u32, node: Option<NodeId>, is_at_end: bool) -> u32 {
        let (bytes, floor) = (self.cursor.input.as_bytes(), at.saturating_sub(FAR_BYTES));
        let floor = floor.max(self.resumed_at.unwrap_or(0));
        let mut start = at;
        if is_at_end {
            // What was never closed may have taken in all that follows.
            let stack = node.into_iter().flat_map(|node| self.entries(node));
            let open = stack.take_while(|entry| entry.start >= floor).filter(|entry| !self.follows_list(entry.state));
            start = open.last().map_or(at, |entry| entry.start);
        } else {
            let (margin, mut peers, mut text) = (self.margin_at(at).0, 0, None);
            while start > floor && peers <= PEERS && margin > 0 {
                start -= 1;
                if !bytes[start as usize].is_ascii_whitespace() {
                    text = Some(start);
                } else if is_line_break(&bytes[start as usize]) {
                    peers += usize::from(text.take().is_some_and(|first| self.margin_at(first).0 <= margin));
                }
            }
        }
        start.min(at.saturating_sub(NEAR_BYTES)).max(floor)
    }

    /// Looks at the lines whose marks lie from the offset `start` on.
    pub(super) fn survey(&self, start: u32) -> Survey {
        let (mut survey, mut lines, mut found) = (Survey::default(), Vec::new(), Vec::<(usize, Misfit)>::new());
        let mut endings = Vec::new();
        let first = self.marks.partition_point(|mark| mark.position < start);
        for (mark, next) in (first..).zip(&self.marks[(first + 1).min(self.marks.len())..]) {
            let heads: Vec<NodeId> = next.heads().collect();
            let Some(token) = heads.first().and_then(|&head| self.line_start(head)) else { continue };
            let margin = self.margin_at(token).0;
            let last = self.marks[mark].heads().next().and_then(|head| self.progress(self.cursor.graph.state(head)).1);
            endings.push((
                (last.map(|it| self.grammar.index_of(it)), lines.last().is_some_and(|&(_, before)| margin > before)),
                mark,
            ));
            lines.push((mark, margin));
            let Some(misfit) = self.misfit(&heads) else { continue };
            survey.misfits.push(mark);
            // One mistake shows in each line of its block, and in the closers of all blocks around that.
            let recent = found.iter().rev().take(DEEPEST);
            if recent.clone().any(|(_, earlier)| *earlier == misfit) {
                continue;
            }
            let opener = misfit.opener.map(|most| lines.iter().rev().skip(1).position(|line| line.1 <= most));
            match opener {
                None => found.push((mark, misfit)),
                Some(back) => found.push((lines[back.map_or(0, |back| lines.len() - 1 - back)].0, misfit)),
            }
        }
        endings.order_by_key(|&(kind, _)| kind);
        survey.oddities.extend(endings.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() == 1).map(|it| it[0].1));
        survey.oddities.order_by_key(|&mark| mark);
        let mut kinds: Vec<(u32, bool)> = found.iter().map(|(_, it)| (it.state, it.goes_on)).collect();
        kinds.order_by_key(|&kind| kind);
        let alike = |it: &Misfit| {
            let kind = (it.state, it.goes_on);
            kinds.partition_point(|&other| other <= kind) - kinds.partition_point(|&other| other < kind)
        };
        let mut ranked: Vec<_> =
            found.iter().rev().map(|(mark, it)| ((alike(it) > MOST_ALIKE, it.goes_on), *mark)).collect();
        ranked.order_by_key(|&(rank, _)| rank);
        for (_, mark) in ranked {
            if survey.suspects.len() < MOST_SUSPECTS && !survey.suspects.contains(&mark) {
                survey.suspects.push(mark);
            }
        }
        survey.suspects.order_by_key(|&mark| core::cmp::Reverse(mark));
        survey
    }
}
