//! Code completion.
//!
//! The text is parsed up to the caret with no values. There `open` tries each terminal on the parser's own steps,
//! which gives the productions that are open, and `stack` tells which masks hold for them. `drafts` adds the
//! productions that those predict, and `write` makes text of each.

mod drafts;
mod goals;
mod open;
mod proposal;
mod stack;
mod templates;
mod write;

use alloc::vec::Vec;
use core::ops::Range;

pub use proposal::Completion;
pub use templates::Templates;

use crate::engine::{Care, Cursor, Guide, Language, NodeId, Objection};
use crate::grammar::Grammar;
use crate::limits::{Exceeded, Limits};
use crate::scan;
use crate::spell::Speller;
use crate::tables::Tables;
use drafts::Drafts;
use goals::Goals;
use stack::Waiting;
use templates::Template;

/// How many bytes of a literal may have been typed before the word at the caret, as in `<<` or `non-se`.
const LONGEST_PREFIX: usize = 32;
/// How far before the caret the parser starts to go one token at a time, in bytes.
const MARGIN: usize = 192;

/// A place where a proposal can start.
struct Site<'i> {
    /// The end of the token before it.
    position: usize,
    /// What a proposal replaces.
    span: Range<usize>,
    /// The text from there to the caret.
    typed: &'i str,
    /// The layout that ends there, which may be a comment that is not over.
    skipped: &'i str,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The word around `at`, if it starts before `at` and is no number. Otherwise `at..at`.
fn word_around(tables: &Tables<'_>, input: &str, at: usize) -> Range<usize> {
    let goes_on = |character| is_word(character) || scan::is_named_word_character(tables, character);
    let run = &input[input[..at].trim_end_matches(goes_on).len()..at];
    let start = at - run.trim_start_matches(|first| !is_word(first)).len();
    let is_name = input[start..at].chars().next().is_some_and(|first| !first.is_numeric());
    if is_name { start..input.len() - input[at..].trim_start_matches(goes_on).len() } else { at..at }
}

impl Language<'_> {
    /// What can be written at the offset `at` of `input`, as a part of the entry point with this index.
    pub fn complete(&self, entry: usize, input: &str, at: usize, templates: Templates<'_>) -> Vec<Completion> {
        let mut at = at.min(input.len());
        while !input.is_char_boundary(at) {
            at -= 1;
        }
        // Nothing may stand before a byte order mark.
        at = at.max(if input.starts_with('\u{feff}') { 3 } else { 0 });
        let (symbols, docs) = (templates.read(self.grammar()), Vec::from_iter(templates.docs.split('\0')));
        let propose = |text: &str, at| Completer::new(self, &symbols, &docs, entry, text).proposals(at);
        if let Some(proposals) = propose(input, at).transpose() {
            return proposals.unwrap_or_default();
        }

        // An error lies before the caret, so the text up to there is repaired first.
        let cut = word_around(&self.tables, input, at).start;
        let Ok(Some(repaired)) = self.repaired_start(entry, &input[..cut]) else { return Vec::new() };
        let new_cut = repaired.len();
        let text = repaired.clone() + &input[cut..];
        let mut proposals = propose(&text, new_cut + (at - cut)).ok().flatten().unwrap_or_default();
        // What a repair has made up cannot be replaced.
        proposals.retain(|proposal| input[..cut].ends_with(&repaired[proposal.span.start.min(new_cut)..]));
        for Completion { span, .. } in &mut proposals {
            *span = span.start + cut - new_cut..span.end + cut - new_cut;
        }
        proposals
    }
}

/// The guide for proposals, none of which may make a node the operand of an operator that refuses it.
struct Strict;

impl Guide for Strict {
    fn care(&self) -> Care {
        Care::Usual
    }

    fn allows(&mut self, _: Objection) -> bool {
        false
    }
}

/// Finds the proposals in one text.
struct Completer<'t, 'i> {
    cursor: Cursor<'t, 'i>,
    grammar: Grammar<'t>,
    /// By the [index](Grammar::index_of) of each symbol.
    templates: &'t [Template<'t>],
    /// The doc comment of each of the user's productions.
    docs: &'t [&'t str],
    speller: Speller<'t>,
    goals: Goals<'t>,
    waiting: Waiting,
}

impl<'t, 'i> Completer<'t, 'i> {
    fn new(
        language: &'t Language<'t>,
        templates: &'t [Template<'t>],
        docs: &'t [&'t str],
        entry: usize,
        input: &'i str,
    ) -> Self {
        let (cursor, grammar) = (Cursor::new(language, entry, input, Limits::DEFAULT.into()), language.grammar());
        let (speller, goals) = (Speller::new(language), Goals::new(grammar));
        Self { cursor, grammar, templates, docs, speller, goals, waiting: Waiting::default() }
    }

    /// The proposals at `at`, or `None` if an error keeps the parser from getting there.
    fn proposals(&mut self, at: usize) -> Result<Option<Vec<Completion>>, Exceeded> {
        let word = word_around(&self.cursor.language.tables, self.cursor.input, at);
        let near = self.cursor.input[..word.start].trim_end().len().saturating_sub(MARGIN);
        self.cursor.run_to(near as u32..word.start.saturating_sub(LONGEST_PREFIX).max(near) as u32)?;
        let (mut proposals, mut is_reached) = (Vec::new(), false);
        while let Some(position) = self.cursor.position() {
            if position as usize > at {
                return Ok(Some(proposals));
            }
            let mark = self.cursor.mark();
            let mut nodes = self.cursor.settle(&mut Strict)?;
            if nodes.is_empty() {
                self.cursor.rewind(&mark);
                nodes = self.cursor.settle(&mut Care::Usual)?;
            }
            let mut is_first_site = true;
            for &node in &nodes {
                let Some(site) = self.site(node, at, word.end)? else {
                    is_reached = true;
                    continue;
                };
                let has_prefix = !site.typed.is_empty() && self.templates.iter().any(|it| it.begins_with(site.typed));
                is_reached |= has_prefix || site.span.start >= word.start;
                if has_prefix || site.typed.is_empty() {
                    if core::mem::take(&mut is_first_site) {
                        self.start_waiting(&nodes)?;
                    }
                    let openings = self.openings(node, &site, site.typed.is_empty() && !word.is_empty())?;
                    let mut drafts = Drafts::new(self.grammar, self.templates, &mut self.goals);
                    for opening in openings {
                        self.cursor.judge.budget.spend(drafts.add(opening))?;
                    }
                    let best = drafts.best();
                    self.write_all(&best, &site, &mut proposals);
                }
            }
            self.cursor.rewind(&mark);
            self.cursor.step(&mut Care::Tokens)?;
        }
        Ok(is_reached.then_some(proposals))
    }

    /// The length of the longest skip at the start of `text`, among those that may follow `node`.
    fn skip_length(&mut self, node: NodeId, text: &str) -> Result<usize, Exceeded> {
        let row = self.grammar.tables().state(self.cursor.graph.state(node)).scan_row();
        let matches = self.cursor.judge.matches(row, text, 0)?;
        let skips = matches.iter().filter(|found| usize::from(found.candidate) >= self.grammar.terminal_count());
        Ok(skips.map(|found| found.end).max().unwrap_or(0))
    }

    /// Where the token after `node` starts, or `None` if the caret is in the middle of a comment before it.
    fn site(&mut self, node: NodeId, at: usize, word_end: usize) -> Result<Option<Site<'i>>, Exceeded> {
        let (input, position) = (self.cursor.input, self.cursor.graph.position(node) as usize);
        let (mut start, mut skipped) = (position, "");
        while start < at {
            let length = self.skip_length(node, &input[start..])?.min(at - start);
            if length == 0 {
                break;
            } else if start + length == at && self.skip_length(node, &input[start..at])? < length {
                return Ok(None);
            }
            (start, skipped) = (start + length, &input[start..start + length]);
        }
        let span = start..if start < at { word_end } else { at };
        Ok(Some(Site { position, span, typed: &input[start..at], skipped }))
    }
}
