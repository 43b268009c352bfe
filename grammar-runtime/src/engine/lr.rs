//! Plain LR on a flat stack: the hot loop, compiled once for each grammar.

use super::frame::Entry;
use super::glr::{NodeId, Outcome};
use super::layout::Lines;
use super::{Builder, Exceeded, Failure, Language, Parser, Step};
use crate::scan::{self, Scanned, Token};
use crate::tables::format::{NONE, action};

/// Parses to the end of the input.
#[inline(always)]
pub(crate) fn run<'i, B: Builder<'i>>(
    language: &Language<'_>,
    parser: &mut Parser<'_, 'i>,
    builder: &mut B,
) -> Result<(), Failure> {
    run_until(language, parser, builder, |_| false)?;
    parser.fault.take().map_or(Ok(()), Err)
}

/// Parses to the end of the input, or until `pause` says so of an offset at which a token is due.
#[inline(always)]
pub(crate) fn run_until<'i, B: Builder<'i>>(
    language: &Language<'_>,
    parser: &mut Parser<'_, 'i>,
    builder: &mut B,
    pause: impl Fn(u32) -> bool,
) -> Result<Outcome, Failure> {
    if parser.input.len() > parser.limits.input_bytes.min(u32::MAX as usize) {
        return Err(Exceeded::Input.into());
    }
    loop {
        let outcome = match run_plain(language, parser, builder, &pause)? {
            Stop::Accepted => Outcome::Accepted,
            Stop::Paused => Outcome::Paused,
            Stop::Fork(token) => parser.run_glr(token, builder, &pause)?,
        };
        if outcome != Outcome::Resumed {
            return Ok(outcome);
        }
    }
}

enum Stop {
    Accepted,
    Paused,
    /// There is more than one thing to do with this token, or more than one token.
    Fork(Option<Token>),
}

#[inline(always)]
fn run_plain<'i, B: Builder<'i>>(
    language: &Language<'_>,
    parser: &mut Parser<'_, 'i>,
    builder: &mut B,
    pause: &impl Fn(u32) -> bool,
) -> Result<Stop, Failure> {
    let tables = &language.tables;
    let input = parser.input;
    let Entry { mut state, end: mut position, .. } = parser.top();
    // Where the last token was taken, the next one is due.
    let (mut terminal, mut start, mut end) = (NONE, 0, 0);
    let mut lines = Lines::default();
    loop {
        let production = if let Some(production) = tables.only_reduction(state) {
            production
        } else {
            let record = tables.state(state);
            if terminal == NONE {
                if pause(position) {
                    return Ok(Stop::Paused);
                }
                // A row that is the same in all states lets the scanner run ahead of the parser's tables.
                let row = if tables.shared_row != 0 { tables.shared_row } else { record.scan_row() };
                Token { terminal, start, end } = match scan::quick(tables, input, row, position as usize) {
                    Scanned::Certain(token) => token,
                    Scanned::Likely(token) if parser.surely_takes(token.terminal)? => token,
                    _ => {
                        if !parser.choose_on_stack()? {
                            return Ok(Stop::Fork(None));
                        }
                        parser.graph.choices[0].0
                    }
                };
                if tables.has_layout() {
                    lines = parser.lines_of_token(position, start)?;
                }
            }
            match tables.action(record, tables.action_column(terminal, lines.first != 0)) {
                action::ERROR => return Err(Failure::Syntax { sound_until: position }),
                target @ ..action::REDUCE => {
                    state = u32::from(target);
                    let context = if language.context.is_some() { parser.top().context } else { 0 };
                    let entry = Entry { mask: 0, start, end, count: 1, state, lines, context };
                    if lines.first != 0
                        && !parser.layout_allows(NodeId::flat(parser.stack.len() - 1), terminal, entry)?
                    {
                        return Err(Failure::Syntax { sound_until: position });
                    }
                    parser.stack.push(entry);
                    builder.token(terminal, start as usize..end as usize);
                    (terminal, position) = (NONE, end);
                    continue;
                }
                cell @ ..action::CONFLICT => cell - action::REDUCE,
                _ => return Ok(Stop::Fork(Some(Token { terminal, start, end }))),
            }
        };
        match builder.complete(production, Step { language, parser }).0? {
            Some(next) => state = next,
            None => return Ok(Stop::Accepted),
        }
    }
}
