//! Guesses at the mistake behind a syntax error. Each guess is tried on the scanner or the parser first.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::summary::name_of;
use super::syntax::Diagnosis;
use super::words::{matches, word_at};
use crate::engine::{Care, NodeId};
use crate::error::{Note, NoteKind, Place, quoted};
use crate::limits::Exceeded;
use crate::scan::Token;
use crate::tables::format::TerminalFlags;
use crate::tables::{Item, Tables};

/// How many tokens have to parse after a keyword for it to pass as a name.
const TOKENS_AFTER_NAME: usize = 3;
/// How many constructs around the error, and how many tokens after it, are searched for a bracket.
const BRACKET_REACH: usize = 100;
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// How many symbols before a production are searched for the word that opens it.
const OPENER_REACH: usize = 4;

impl<'t> Diagnosis<'_, 't, '_> {
    pub(super) fn likeliest_cause(&mut self) -> Result<Option<Note>, Exceeded> {
        let (tables, input, found) = (&self.cursor.language.tables, self.cursor.input, self.found.span.clone());
        let mut runs_to_end = false;
        let (kind, span, message) = if let Some(token) = self.unfinished_token()? {
            let what = token.terminal.map_or("a comment".into(), |terminal| name_of(tables, terminal));
            let opener = quoted(&input[token.opener.clone()]);
            if let Some(stop) = token.stop {
                let span = stop..stop + input[stop..].chars().next().map_or(0, char::len_utf8);
                let message =
                    format!("{opener} opens {what}, which cannot go on with {}", quoted(&input[span.clone()]));
                (NoteKind::MalformedToken, span, message)
            } else {
                runs_to_end = token.spans_lines;
                let kind = if token.terminal.is_some() { NoteKind::UnclosedToken } else { NoteKind::UnclosedComment };
                (
                    kind,
                    token.opener,
                    format!("unclosed {opener}: it opens {what}, and no {} follows", quoted(&token.closer)),
                )
            }
        } else if let Some(message) = self.missing_brackets()? {
            (NoteKind::MissingBrackets, found, message)
        } else if let Some((span, message)) = self.repetition.take() {
            (NoteKind::RepeatedClause, span, message)
        } else if self.is_meant_as_name()? {
            let message = format!("{} is a keyword, so it cannot be a name", quoted(&input[found.clone()]));
            (NoteKind::KeywordAsName, found, message)
        } else if let Some((opener, closer)) = self.unclosed_bracket()?.filter(|it| !it.0.is_empty()) {
            return Ok(Some(self.note_of_unclosed(opener, closer)));
        } else {
            return Ok(None);
        };
        Ok(Some(Note { kind, message, place: Place::new(&mut self.cursor.judge.lines, span), runs_to_end }))
    }

    /// The note on the innermost open bracket, if one of `texts` closes it.
    pub(super) fn bracket_closed_by(&mut self, texts: &[&str]) -> Option<Note> {
        let (opener, closer) = self.open_bracket(*self.dead_end.nodes.first()?)?;
        (texts.contains(&closer) && !opener.is_empty()).then(|| self.note_of_unclosed(opener, closer))
    }

    fn note_of_unclosed(&mut self, opener: Range<usize>, closer: &str) -> Note {
        let message =
            format!("unclosed {}: its {} is missing", quoted(&self.cursor.input[opener.clone()]), quoted(closer));
        let place = Place::new(&mut self.cursor.judge.lines, opener);
        Note { kind: NoteKind::UnclosedBracket, message, place, runs_to_end: false }
    }

    /// Whether a name in place of a keyword would let the parse take the next few tokens.
    fn is_meant_as_name(&mut self) -> Result<bool, Exceeded> {
        if !self.has_found_keyword() {
            return Ok(false);
        }
        let (cursor, Range { start, end }) = (&mut *self.cursor, self.found.span.clone());
        let doubled = cursor.input[start..end].repeat(2);
        for &terminal in &self.expected {
            if literal(&cursor.language.tables, terminal).is_none() && matches(cursor, terminal, &doubled, 0)? {
                let mark = cursor.mark();
                cursor.keep_only(&self.dead_end.nodes);
                let name = Token { terminal, start: start as u32, end: end as u32 };
                let mut fits = cursor.insert(name, None, &mut Care::Usual)?;
                for _ in 0..TOKENS_AFTER_NAME {
                    let Some(position) = cursor.position() else { break };
                    if !word_at(cursor, position as usize, true)?.span.is_empty() {
                        fits = cursor.step(&mut Care::Tokens)?;
                    }
                }
                cursor.rewind(&mark);
                if fits {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The innermost bracket around the error that the text after it does not close, and the text that would.
    fn unclosed_bracket(&mut self) -> Result<Option<(Range<usize>, &'t str)>, Exceeded> {
        let Some((opener, closer)) = self.dead_end.nodes.first().and_then(|&node| self.open_bracket(node)) else {
            return Ok(None);
        };
        let (mut at, mut depth, mut strays) = (self.dead_end.at, 0, 0);
        if is_quote(closer) && self.cursor.input[at..].starts_with(['\n', '\r']) {
            return Ok(Some((opener, closer)));
        }
        for count in 0..BRACKET_REACH {
            let span = word_at(self.cursor, at, true)?.span;
            let text = &self.cursor.input[span.clone()];
            if text.is_empty() {
                return Ok((count == 0 || is_closer(closer)).then_some((opener, closer)));
            } else if !is_closer(closer) || (depth == 0 && text == closer) {
                break;
            } else if is_opener(text) {
                depth += 1;
            } else if is_closer(text) && depth > 0 {
                depth -= 1;
            } else if is_closer(text) {
                // One that is the error itself may be a stray.
                strays += if count == 0 { 1 } else { 2 };
                if strays > 1 {
                    return Ok(Some((opener, closer)));
                }
            }
            at = span.end;
        }
        Ok(None)
    }

    fn open_bracket(&self, mut node: NodeId) -> Option<(Range<usize>, &'t str)> {
        let (tables, graph) = (&self.cursor.language.tables, &self.cursor.graph);
        for _ in 0..BRACKET_REACH {
            let state = graph.state(node);
            let mut depth = tables.only_reduction(state).map_or(1, |done| tables.production(done).arity().max(1));
            if tables.only_reduction(state).is_none() {
                for item in tables.items(tables.state(state)) {
                    depth = depth.max(item.dot);
                    let span_of = |position: usize| Some(graph.stack(node).nth(item.dot - position - 1)?.0.span());
                    if let Some((position, closer)) = pending_closer(tables, item) {
                        return Some((span_of(position)?, closer));
                    } else if let Some(closer) = pending_quote(tables, item)
                        && let Some(opener) = span_of(0).filter(|it| self.cursor.input[it.clone()].ends_with(QUOTES))
                    {
                        return Some((opener, closer));
                    } else if let Some(closer) = pending_word(tables, item) {
                        // The word that opens it stands in the production around this one, as `function` may.
                        let before = graph.stack(node).skip(item.dot).take(OPENER_REACH).map(|(entry, _)| entry.span());
                        let is_keyword =
                            |text| is_word(text) && tables.terminals().any(|it| literal(tables, it) == Some(text));
                        let mut keywords = before.filter(|span| is_keyword(&self.cursor.input[span.clone()]));
                        if let Some(opener) = keywords.next() {
                            return Some((opener, closer));
                        }
                    }
                }
            }
            node = graph.stack(node).nth(depth - 1)?.1;
        }
        None
    }
}

/// The position of an opening bracket that an item has taken, and the closing one that it has not.
fn pending_closer<'t>(tables: &Tables<'t>, item: Item) -> Option<(usize, &'t str)> {
    let symbols = tables.symbols(tables.production(item.production));
    let texts: Vec<&str> = symbols.map(|symbol| literal(tables, symbol).unwrap_or("")).collect();
    let (taken, rest) = texts.split_at(item.dot);
    let last_bracket = taken.iter().rposition(|text| is_opener(text) || is_closer(text));
    if let Some(position) = last_bracket.filter(|&position| is_opener(taken[position])) {
        return Some((position, rest.iter().find(|text| is_closer(text))?));
    }
    taken.first().filter(|first| is_word(first)).and(pending_word(tables, item)).map(|closer| (0, closer))
}

/// The word that ends an item's production, if that is long enough to have something inside and has begun.
fn pending_word<'t>(tables: &Tables<'t>, item: Item) -> Option<&'t str> {
    let production = tables.production(item.production);
    let last = tables.symbols(production).next_back().filter(|_| production.arity() > 2.max(item.dot) && item.dot > 0);
    literal(tables, last?).filter(|text| is_word(text))
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

/// The quotes that an item has yet to end with, if it has begun with a token: it may be a string with code inside.
fn pending_quote<'t>(tables: &Tables<'t>, item: Item) -> Option<&'t str> {
    let symbols: Vec<u16> = tables.symbols(tables.production(item.production)).collect();
    let (&[first, ..], &[.., last]) = symbols.split_at(item.dot) else { return None };
    if !tables.terminals().contains(&first) || !tables.terminals().contains(&last) {
        return None;
    }
    literal(tables, last).or_else(|| tables.stand_ins(last).next()).filter(|text| is_quote(text))
}

/// Whether a text can close a string. Two double quotes are a whole one, but Nix closes with `''`.
fn is_quote(text: &str) -> bool {
    !text.is_empty() && text.trim_matches(QUOTES).is_empty() && text != "\"\""
}

fn literal<'t>(tables: &Tables<'t>, symbol: u16) -> Option<&'t str> {
    let terminal = tables.terminals().contains(&symbol).then(|| tables.terminal(symbol))?;
    terminal.flags().contains(TerminalFlags::LITERAL).then(|| tables.text(terminal.name()))
}

fn is_opener(text: &str) -> bool {
    text.len() <= 4 && text.bytes().any(|byte| b"([{".contains(&byte)) && !text.ends_with([')', ']', '}', '"', '\''])
}

fn is_closer(text: &str) -> bool {
    text.len() <= 4 && text.ends_with([')', ']', '}']) && !text.bytes().any(|byte| b"([{".contains(&byte))
}
