//! Finds out whether brackets would mend a syntax error that `#[strict]`, `>=` or `>` has caused.
//!
//! The tables leave out all that a level refuses, so they cannot say why a token does not fit. The parser is taken
//! back to where an operand may have begun, and goes over the text again with made-up brackets in it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::syntax::Diagnosis;
use crate::engine::{Care, Cursor, NodeId};
use crate::error::quoted;
use crate::grammar::{Form, Forms};
use crate::limits::Exceeded;
use crate::scan::Token;
use crate::tables::forms::{FormFlags, Kind};

/// How many symbols before the error, and how many bytes, the brackets may begin.
const SYMBOLS_BACK: usize = 12;
const BYTES_BACK: usize = 1000;
/// How many tokens after the error are searched for their end.
const TOKENS_AHEAD: usize = 200;

/// A production that encloses a sort, and its literals on either side.
struct Bracket {
    form: Form,
    opener: Vec<Form>,
    closer: Vec<Form>,
}

/// One try with a bracket that begins at the offset `from`.
struct Attempt<'a, 't, 'i> {
    cursor: &'a mut Cursor<'t, 'i>,
    forms: Forms<'t>,
    bracket: &'a Bracket,
    from: u32,
}

impl Diagnosis<'_, '_, '_> {
    /// The advice to add brackets, if with them the parser takes the found token.
    pub(super) fn missing_brackets(&mut self) -> Result<Option<String>, Exceeded> {
        let (forms, found) = (self.cursor.language.grammar().forms(), self.found.span.clone());
        let Some(&top) = self.dead_end.nodes.first().filter(|_| !found.is_empty()) else { return Ok(None) };
        for form in forms.productions().filter(|&form| forms.has(form, FormFlags::LIFTS_LEVELS)) {
            let mut members = (0..forms.members(form)).map(|index| forms.member(form, index));
            let opener = members.by_ref().take_while(|&member| forms.kind(member) != Kind::Sort).collect();
            let bracket = &Bracket { form, opener, closer: members.collect() };
            let stack = self.cursor.graph.stack(top).take(SYMBOLS_BACK).map(|(entry, below)| (below, entry.start));
            let starts: Vec<_> = stack.filter(|&(_, from)| from as usize + BYTES_BACK > found.start).collect();
            // Either what came before is too loose for the token, or the token for its place. In the second case the
            // widest brackets keep the grouping.
            let before = starts.iter().map(|&start| (start, true));
            let around = starts.iter().rev().copied().chain([(top, found.start as u32)]).map(|start| (start, false));
            for ((node, from), ends_before) in before.chain(around) {
                if let Some(advice) = self.advise(bracket, node, from, ends_before)? {
                    return Ok(Some(advice));
                }
            }
        }
        Ok(None)
    }

    /// Tries a bracket that opens on top of `node`, and closes either directly before the found token or after it.
    fn advise(
        &mut self,
        bracket: &Bracket,
        node: NodeId,
        from: u32,
        ends_before: bool,
    ) -> Result<Option<String>, Exceeded> {
        let (cursor, found) = (&mut *self.cursor, self.found.span.clone());
        let (forms, input, outer) = (cursor.language.grammar().forms(), cursor.input, cursor.mark());
        cursor.keep_only(&[node]);
        let (inner, mut attempt) = (cursor.mark(), Attempt { cursor, forms, bracket, from });
        let end = match ends_before {
            true => attempt.close_at(self.dead_end.last_end as u32),
            false => attempt.close_after(found.end as u32),
        };
        self.cursor.rewind(&inner);
        self.cursor.rewind(&outer);
        let Some((end, goes_on)) = end? else { return Ok(None) };
        let spell = |literals: &[Form]| literals.iter().map(|&it| forms.name(it)).collect::<Vec<_>>().join(" ");
        let (opener, closer, text) =
            (spell(&bracket.opener), spell(&bracket.closer), &input[from as usize..end as usize]);
        let gap = if opener.ends_with(char::is_alphanumeric) { " " } else { "" };
        let example = quoted(&format!("{opener}{gap}{text}{}{gap}{closer}", if goes_on { " …" } else { "" }));
        let sign = quoted(&input[found]);
        Ok(Some(match ends_before {
            true => format!("the operand before {sign} binds too loosely for it: add brackets, as in {example}"),
            false => format!("{sign} binds too loosely to stand here: add brackets, as in {example}"),
        }))
    }
}

impl Attempt<'_, '_, '_> {
    /// The end of what is enclosed, if the bracket can close at `end` and the next token then fits.
    fn close_at(&mut self, end: u32) -> Result<Option<(u32, bool)>, Exceeded> {
        let fits = self.open_up_to(end)? && self.close()? && self.cursor.step(&mut Care::Tokens)?;
        Ok(fits.then_some((end, false)))
    }

    /// The first place from `least` on where the bracket can close, and whether what it encloses could go on.
    fn close_after(&mut self, least: u32) -> Result<Option<(u32, bool)>, Exceeded> {
        if !self.open_up_to(least)? {
            return Ok(None);
        }
        for _ in 0..TOKENS_AHEAD {
            let (mark, closes) = (self.cursor.mark(), self.close()?);
            self.cursor.rewind(&mark);
            let goes_on = self.cursor.step(&mut Care::Tokens)?;
            if closes || !goes_on {
                return Ok(closes.then_some((mark.position, goes_on)));
            }
        }
        Ok(Some((least, true)))
    }

    /// Opens the bracket, and takes the text up to `end`.
    fn open_up_to(&mut self, end: u32) -> Result<bool, Exceeded> {
        let mut fits = self.insert(&self.bracket.opener, self.from)?;
        while fits && self.cursor.position() < Some(end) {
            fits = self.cursor.step(&mut Care::Tokens)?;
        }
        Ok(fits)
    }

    /// Whether the closer fits, and ends this very bracket rather than a call, a tuple or an inner one.
    fn close(&mut self) -> Result<bool, Exceeded> {
        if !self.insert(&self.bracket.closer, self.cursor.position().unwrap_or(0))? {
            return Ok(false);
        }
        let (tables, graph, form) = (&self.cursor.language.tables, &self.cursor.graph, self.bracket.form);
        let is_ours = |id: u16| Some(tables.production(id).source()) == self.forms.source(form);
        Ok(self.cursor.heads().iter().any(|&head| {
            let first = graph.stack(head).nth(self.forms.members(form) as usize - 1);
            let ends = match tables.only_reduction(graph.state(head)) {
                Some(production) => is_ours(production),
                None => tables.items(tables.state(graph.state(head))).any(|item| is_ours(item.production)),
            };
            ends && first.is_some_and(|(entry, _)| (entry.start, entry.end) == (self.from, self.from))
        }))
    }

    fn insert(&mut self, literals: &[Form], at: u32) -> Result<bool, Exceeded> {
        for &literal in literals {
            let Some(terminal) = self.forms.terminal(literal) else { return Ok(false) };
            if !self.cursor.insert(Token { terminal, start: at, end: at }, Some(("", 0)), &mut Care::Usual)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
