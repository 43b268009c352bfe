//! GLR: follows every reading until one is left.
//!
//! Readings may cut the text into tokens differently, so the heads of the graph stand at different
//! offsets. Those furthest behind move first.

mod closing;
mod forest;
mod line_tests;
mod paths;
mod phase;
mod trials;

use alloc::vec::Vec;

pub(crate) use forest::Forest;
pub(super) use trials::SHORT_TRIAL;
pub(crate) use trials::Takes;

use super::graph::{NIL, NodeId, Tree};
use super::lr::Stop;
use super::{Care, Cursor, Entry, Exceeded, Failure, Guide, Sink};
use crate::scan::Token;
use crate::tables::format::TerminalFlags;

/// What GLR keeps between its steps, mostly for the capacity.
#[derive(Default)]
pub(super) struct Glr {
    pub phase: phase::Phase,
    trials: trials::Trials,
    forest: Forest,
    /// The nodes for which a token is being chosen.
    due: Vec<NodeId>,
    /// Whether some stack on the graph may have a twin.
    has_twins: bool,
    /// With layout rules, the choices that are being taken, and those of their tokens that a rule has refused.
    chosen: Vec<(Token, NodeId)>,
    refused: Vec<(Token, Entry)>,
}

/// Where the next token stands, and what it is, as far as that is not for the text to say.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    /// The layout before the token starts here.
    pub after: u32,
    /// The column in which it starts a line, or 0 if it starts none.
    pub column: Option<u16>,
    /// The `count` of its entry.
    pub count: u32,
}

impl Arrival {
    /// A token of the text, after the one that ends at `position`.
    pub fn after(position: u32) -> Self {
        Self { after: position, column: None, count: 1 }
    }
}

impl<'i> Cursor<'_, 'i> {
    /// Forks the flat stack, on `token` if the next one is known.
    #[inline(never)]
    pub(super) fn run_glr(
        &mut self,
        token: Option<Token>,
        sink: &mut dyn Sink<'i>,
        pause: &mut dyn FnMut(u32) -> bool,
    ) -> Result<Stop, Failure> {
        let mut sound_until = self.graph.top().end;
        self.judge.budget.reach(sound_until as usize)?;
        self.graph.restart();
        self.choices.clear();
        self.glr.has_twins = false;
        if let Some(token) = token {
            self.choices.extend(self.graph.heads.pop().map(|top| (token, top)));
            self.take_choices(Arrival::after(sound_until), &mut Care::Usual)?;
        }
        // The flat stack itself could not choose, so it cannot take over before a token is taken.
        let mut moved = token.is_some();
        while let Some(position) = self.position() {
            if moved && self.graph.heads.len() == 1 && self.commit(sink)? {
                if !self.judge.scanner.is_overrun(position) {
                    self.graph.heads.clear();
                    return Ok(Stop::Joined);
                }
                sound_until = position;
            }
            if pause(position) {
                return Ok(Stop::Done);
            }
            self.advance(position, Arrival::after(position), &mut Care::Usual)?;
            moved = true;
        }
        if self.commit(sink)? { Ok(Stop::Done) } else { Err(Failure::Syntax { sound_until }) }
    }

    /// Moves the heads at `position` over their next tokens.
    pub(super) fn advance(&mut self, position: u32, arrival: Arrival, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        self.judge.budget.reach(position as usize)?;
        self.check_memory()?;
        self.judge.budget.spend(self.graph.heads.len())?;
        self.gather(position, guide)?;
        guide.before_token();
        let tries_all = matches!(guide.care(), Care::Tokens | Care::Full);
        // A choice runs trials, which are phases of their own.
        self.glr.due.clear();
        self.glr.due.extend(self.glr.phase.shifts.iter().map(|&(node, _)| node));
        for index in 0..self.glr.due.len() {
            let node = self.glr.due[index];
            match tries_all {
                true => self.choose_carefully(node, arrival.after, guide)?,
                false => self.choose(node, arrival.after, guide)?,
            }
        }
        if self.glr.has_twins {
            self.choose_among_twins()?;
        }
        self.take_choices(arrival, guide)
    }

    /// Takes the heads at `position` to where they need a token. The phase then has their nodes in its `shifts`.
    #[inline]
    pub(super) fn gather(&mut self, position: u32, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        let (graph, phase, mut kept) = (&mut self.graph, &mut self.glr.phase, 0);
        phase.begin(graph, false);
        for index in 0..graph.heads.len() {
            let head = graph.heads[index];
            if graph.position(head) == position {
                phase.seed(graph, head);
            } else {
                graph.heads[kept] = head;
                kept += 1;
            }
        }
        graph.heads.truncate(kept);
        self.finish_phase(None, guide)
    }

    /// Takes the chosen tokens, if need be after a node that layout has closed.
    #[inline]
    pub(super) fn take_choices(&mut self, arrival: Arrival, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        if !self.language.tables.has_layout() {
            return self.shift_choices(arrival, guide);
        }
        self.glr.chosen.clone_from(&self.choices);
        self.glr.refused.clear();
        self.shift_choices(arrival, guide)?;
        if !self.glr.refused.is_empty() {
            self.close_operands()?;
            self.shift_choices(arrival, guide)?;
        }
        Ok(())
    }

    /// Runs a phase for each chosen token, and shifts it.
    fn shift_choices(&mut self, arrival: Arrival, guide: &mut dyn Guide) -> Result<(), Exceeded> {
        let (language, tables) = (self.language, &self.language.tables);
        while let Some(&(token, _)) = self.choices.first() {
            let mut entry = Entry { start: token.start, end: token.end, count: arrival.count, ..Entry::default() };
            let (mut may_start_line, mut is_judged) = (false, false);
            if tables.has_layout() {
                entry.lines = self.judge.lines_of_token(arrival.after, token.start)?;
                entry.lines.first = arrival.column.unwrap_or(entry.lines.first);
                let care = guide.care();
                may_start_line = entry.lines.first != 0 || arrival.column.is_some() || care == Care::Full;
                is_judged = may_start_line || care == Care::Layout;
            }
            self.judge.budget.spend(self.choices.len())?;
            self.glr.has_twins |= tables.terminal(token.terminal).flags().contains(TerminalFlags::TWIN);
            self.glr.phase.begin(&self.graph, false);
            self.choices.retain(|&(chosen, node)| {
                if chosen == token {
                    self.glr.phase.seed(&self.graph, node);
                }
                chosen != token
            });
            let gap = self.judge.gap(arrival.after, token.start)?;
            self.finish_phase(Some(tables.column_after(gap, token.terminal, may_start_line)), guide)?;
            for index in 0..self.glr.phase.shifts.len() {
                let (node, state) = self.glr.phase.shifts[index];
                let fitting =
                    if is_judged { self.readings_that_fit(node, token.terminal, entry, guide)? } else { Some(node) };
                let Some(node) = fitting else {
                    if entry.lines.first != 0 && tables.mask_words != 0 {
                        self.glr.refused.push((token, entry));
                    }
                    continue;
                };
                if language.has_context() {
                    entry.context = self.graph.context(node);
                    if !self.counts_allow(node, token.terminal, guide)? {
                        continue;
                    }
                }
                self.shift(node, token.terminal, Entry { state, ..entry })?;
            }
        }
        Ok(())
    }

    /// Puts a token on top of `node`, under the head for its state.
    #[inline]
    fn shift(&mut self, node: NodeId, terminal: u16, entry: Entry) -> Result<(), Exceeded> {
        let (graph, judge) = (&mut self.graph, &mut self.judge);
        judge.budget.spend(graph.heads.len())?;
        let existing = graph.heads.iter().copied().find(|&head| {
            (graph.state(head), graph.position(head)) == (entry.state, entry.end)
                && judge.is_same_context(graph.context(head), entry.context)
        });
        let head = existing.unwrap_or_else(|| {
            let head = graph.add_node(entry.state, entry.end);
            graph.heads.push(head);
            head
        });
        let tree = Tree {
            entry,
            label: terminal,
            is_non_associative: false,
            declines: false,
            children: NIL,
            alternative: NIL,
        };
        let tree = graph.add_tree(tree, None);
        graph.add_edge(head, node, tree);
        Ok(())
    }

    /// `node`, or a copy with only those edges whose layout rules allow the token `next`.
    ///
    /// Nested blocks end in one state, so they share a node. Were the token taken for all of them
    /// because it fits one, the stack would stay forked for as long as the outer block lasts.
    fn readings_that_fit(
        &mut self,
        node: NodeId,
        terminal: u16,
        next: Entry,
        guide: &mut dyn Guide,
    ) -> Result<Option<NodeId>, Exceeded> {
        let mut way = Some(self.graph.first_edge(node));
        if way.is_some_and(|edge| edge.next == NIL) {
            return Ok(self.layout_allows(node, terminal, next, guide)?.then_some(node));
        }
        let mut fitting = None;
        while let Some(edge) = way {
            let alone = self.graph.copy_with_edge(node, edge.target, edge.tree);
            if self.layout_allows(alone, terminal, next, guide)? {
                match fitting {
                    Some(copy) => _ = self.graph.add_edge(copy, edge.target, edge.tree),
                    None => fitting = Some(alone),
                }
            }
            way = self.graph.next_edge(edge);
        }
        Ok(fitting)
    }

    pub(super) fn check_memory(&self) -> Result<(), Exceeded> {
        let (bytes, budget) = (self.graph.bytes(), &self.judge.budget);
        budget.hold_since(self.graph.top().end as usize, bytes)?;
        // These outlast the graph, and are slower to count.
        if self.graph.trees.len() >= 1024 {
            budget.hold_since(0, bytes + self.glr.trials.bytes() + self.judge.bytes())?;
        }
        Ok(())
    }
}
