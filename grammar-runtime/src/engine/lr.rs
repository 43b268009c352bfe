//! Plain LR on a flat stack: the hot loop, compiled once for each grammar.
//!
//! Its functions take the cursor's own `language` again, by a path along which the optimiser sees that it is a constant.

use super::judge::Verdict;
use super::layout::LineStarts;
use super::{Care, Cursor, Entry, Exceeded, Failure, Fault, Frame, Language, NodeId, Sink};
use crate::error::ErrorKind;
use crate::scan::{self, Scanned, Token};
use crate::tables::format::{NONE, ProductionFlags, action};
use crate::tables::line_tests::Gap;
use crate::tables::{Production, Tables};

/// Why a driver has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// The input is accepted, or the caller has asked for a pause.
    Done,
    /// There is more than one thing to do with this token, or more than one token.
    Fork(Option<Token>),
    /// One reading is left, on the flat stack.
    Joined,
}

/// A parser that is about to complete a production.
pub struct Step<'s, 't, 'i> {
    pub(super) language: &'s Language<'s>,
    cursor: &'s mut Cursor<'t, 'i>,
}

/// The state after a [`Step`], unless the parse is over.
pub struct Stepped(Result<Option<u32>, Failure>);

impl<'i> Step<'_, '_, 'i> {
    /// Completes `production`, whose action is `action`.
    #[inline(always)]
    pub fn run<S: Sink<'i> + ?Sized>(self, production: u16, action: u16, sink: &mut S) -> Stepped {
        Stepped(self.cursor.reduce(self.language, production, action, sink, false))
    }
}

impl<'i> Cursor<'_, 'i> {
    /// Parses to the end of the input.
    #[inline(always)]
    pub fn run<S: Sink<'i>>(&mut self, language: &Language<'_>, sink: &mut S) -> Result<(), Failure> {
        self.run_until(language, sink, |_| false, |_| false)?;
        if self.faults.is_empty() { Ok(()) } else { self.worst_fault().map_or(Ok(()), Err) }
    }

    /// Parses to the end of the input, or until it is told to pause at an offset where a token is due.
    #[inline(always)]
    pub(crate) fn run_until<S: Sink<'i>>(
        &mut self,
        language: &Language<'_>,
        sink: &mut S,
        mut pause_on_stack: impl FnMut(u32) -> bool,
        mut pause_on_graph: impl FnMut(u32) -> bool,
    ) -> Result<(), Failure> {
        self.judge.budget.admit_input()?;
        while let Stop::Fork(token) = self.run_flat(language, sink, &mut pause_on_stack)?
            && self.run_glr(token, sink, &mut pause_on_graph)? == Stop::Joined
        {}
        Ok(())
    }

    #[inline(always)]
    fn run_flat<S: Sink<'i>>(
        &mut self,
        language: &Language<'_>,
        sink: &mut S,
        pause: &mut impl FnMut(u32) -> bool,
    ) -> Result<Stop, Failure> {
        let (tables, input) = (&language.tables, self.input);
        let Entry { mut state, end: mut position, .. } = self.graph.top();
        // The next token. Its terminal is `NONE` until it is scanned.
        let (mut terminal, mut start, mut end) = (NONE, 0, 0);
        let (mut lines, mut gap) = (LineStarts::default(), Gap::Unknown);
        loop {
            let production = if let Some(production) = tables.only_reduction(state) {
                production
            } else {
                let record = tables.state(state);
                if terminal == NONE {
                    if pause(position) {
                        return Ok(Stop::Done);
                    }
                    // With a row that serves all states, the processor can scan before it knows the state.
                    let row = if tables.shared_row != 0 { tables.shared_row } else { record.scan_row() };
                    Token { terminal, start, end } = match scan::quick(tables, input, row, position as usize) {
                        Scanned::Certain(token) => token,
                        Scanned::Likely(token) if self.surely_takes_after(tables, position, token)? => token,
                        _ if self.choose_on_stack()? => self.choices[0].0,
                        _ => return Ok(Stop::Fork(None)),
                    };
                    if tables.has_layout() {
                        lines = self.judge.lines_of_token(position, start)?;
                    }
                    if tables.has_line_tests() {
                        gap = self.judge.gap(position, start)?;
                    }
                }
                match tables.action(record, tables.column_after(gap, terminal, lines.first != 0)) {
                    action::ERROR => return Err(Failure::Syntax { sound_until: position }),
                    target @ ..action::REDUCE => {
                        state = u32::from(target);
                        let context = if language.has_context() { self.graph.top().context } else { 0 };
                        let entry = Entry { mask: 0, start, end, count: 1, state, lines, context };
                        if lines.first != 0 {
                            let top = NodeId::flat(self.graph.flat.len() - 1);
                            if !self.layout_allows(top, terminal, entry, &mut Care::Usual)? {
                                // The token may still follow a node that it closes.
                                return Ok(Stop::Fork(Some(Token { terminal, start, end })));
                            }
                        }
                        self.graph.flat.push(entry);
                        sink.token(terminal, entry.span());
                        (terminal, position) = (NONE, end);
                        continue;
                    }
                    cell @ ..action::CONFLICT => cell - action::REDUCE,
                    _ => return Ok(Stop::Fork(Some(Token { terminal, start, end }))),
                }
            };
            match sink.complete(production, Step { language, cursor: self }).0? {
                Some(next) => state = next,
                None => return Ok(Stop::Done),
            }
        }
    }

    /// Completes a production on the flat stack, reports it, and returns the new state unless that ends the parse.
    /// A node from the graph `is_judged` already.
    #[inline(always)]
    pub(super) fn reduce<S: Sink<'i> + ?Sized>(
        &mut self,
        language: &Language<'_>,
        id: u16,
        action: u16,
        sink: &mut S,
        is_judged: bool,
    ) -> Result<Option<u32>, Failure> {
        let (production, stack, judge) = (language.tables.production(id), &mut self.graph.flat, &mut self.judge);
        if production.flags().contains(ProductionFlags::ACCEPTS) {
            sink.node(id, production.arity(), 0..self.input.len());
            return Ok(None);
        }
        let base = stack.len() - production.arity();
        let (below, children) = (&stack[base - 1], &stack[base..]);
        let (mut entry, is_suspect) = judge.join(language, production, children, below.end);
        let Entry { start, end, .. } = entry;
        entry.state = language.tables.goto(below.state, production);
        if language.tables.has_layout() {
            if !is_judged && !judge.keeps_layout(production, children, &mut Care::Usual) {
                return Err(Failure::Syntax { sound_until: start });
            }
            entry.lines = judge.lines_of_node(production, children);
        }
        if language.has_context() {
            let context = judge.context_after(production, children, entry, below.context, true);
            entry.context = context.map_err(|_| Failure::Syntax { sound_until: end })?;
        }
        if is_suspect && !is_judged {
            self.check_top(production, start, end)?;
        }
        sink.node(id, production.arity(), entry.span());
        if action != NONE {
            let (entries, slots) = (&self.graph.flat[base..], &language.tables.slots[production.slots()..]);
            if let Err(bad) =
                sink.build(action, &Frame { input: self.input, entries, slots, start, end, patches: None })
            {
                return Err(self.worst_fault().unwrap_or(Failure::Value(bad)));
            }
        }
        let stack = &mut self.graph.flat;
        match stack.get_mut(base) {
            Some(first) => {
                *first = entry;
                stack.truncate(base + 1);
            }
            None => stack.push(entry),
        }
        Ok(Some(entry.state))
    }

    /// Holds a production's constraints against the top of the flat stack.
    #[inline(never)]
    fn check_top(&mut self, production: Production<'_>, start: u32, end: u32) -> Result<(), Failure> {
        let (below, children) = self.graph.flat.split_at(self.graph.flat.len() - production.arity());
        match self.judge.verdict(production, children, below[below.len() - 1].end..start, &mut Care::Usual)? {
            Verdict::Allowed => {}
            Verdict::NonAssociative => self.faults.push(Fault { kind: ErrorKind::NonAssociative, span: start..end }),
            Verdict::Refused => return Err(Failure::Syntax { sound_until: start }),
        }
        Ok(())
    }

    #[inline(always)]
    fn surely_takes_after(&mut self, tables: &Tables<'_>, after: u32, token: Token) -> Result<bool, Exceeded> {
        let gap = if tables.has_line_tests() { self.judge.gap(after, token.start)? } else { Gap::Unknown };
        self.surely_takes(token.terminal, tables.column_after(gap, token.terminal, true))
    }

    /// Whether the flat stack soon takes `terminal`, without meeting a conflict or an empty production. It is a cheap
    /// first answer to [`takes`](Self::takes).
    #[inline(never)]
    fn surely_takes(&mut self, terminal: u16, column: u16) -> Result<bool, Exceeded> {
        let (language, stack) = (self.language, &mut self.graph.flat);
        let tables = &language.tables;
        let mut depth = stack.len() - 1;
        let mut top = stack[depth];
        for _ in 0..super::glr::SHORT_TRIAL {
            let production = match tables.only_reduction(top.state) {
                Some(production) => production,
                None => match tables.action(tables.state(top.state), column) {
                    action::ERROR | action::CONFLICT.. => return Ok(false),
                    target @ ..action::REDUCE => return self.judge.admits_into(target.into(), top, terminal),
                    cell => cell - action::REDUCE,
                },
            };
            let production = tables.production(production);
            if production.flags().contains(ProductionFlags::EMPTY) {
                return Ok(false);
            }
            // Only the top entry differs from the real stack, so it is swapped in for a moment.
            let base = depth + 1 - production.arity();
            let real = core::mem::replace(&mut stack[depth], top);
            let (entry, is_suspect) = self.judge.join(language, production, &stack[base..=depth], 0);
            stack[depth] = real;
            if is_suspect {
                return Ok(false);
            }
            top = Entry { state: tables.goto(stack[base - 1].state, production), ..entry };
            depth = base;
        }
        Ok(false)
    }
}
