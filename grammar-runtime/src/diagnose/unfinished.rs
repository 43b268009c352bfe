//! Finds a string or a comment that starts well and then fails to match.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::syntax::{DeadEnd, Word};
use crate::engine::{Exceeded, Parser};
use crate::tables::forms::header;

/// The most signs whose mirror image is tried as a closer.
const LONGEST_OPENER: usize = 8;
/// How many tokens before the error may be parts of an opener, as in `<` `!` `-` `-`.
const TOKENS_IN_OPENER: usize = 4;

pub(super) struct Unfinished {
    pub opener: Range<usize>,
    /// Its terminal, or `None` for layout.
    pub terminal: Option<u16>,
    pub closer: String,
    /// The character that it cannot have, or `None` if its line or the input ends first.
    pub stop: Option<usize>,
    pub spans_lines: bool,
}

impl Parser<'_, '_> {
    /// The string or comment at the error, or the one whose opening was taken for a few tokens before it.
    pub(super) fn unfinished_token(
        &mut self,
        dead_end: &DeadEnd,
        found: &Word,
        expected: &[u16],
    ) -> Result<Option<Unfinished>, Exceeded> {
        let mut node = dead_end.nodes.first().copied();
        let mut earlier = Vec::new();
        while let Some((span, below)) =
            node.and_then(|node| self.pop(node)).filter(|_| earlier.len() < TOKENS_IN_OPENER)
        {
            earlier.push(span);
            node = Some(below);
        }
        for span in earlier.into_iter().rev() {
            if let Some(token) = self.unfinished_at(span.start)?.filter(|token| token.opener.end > span.end) {
                return Ok(Some(token));
            }
        }
        let is_plausible = |terminal: u16| found.terminal.is_none() || expected.contains(&terminal);
        Ok(self.unfinished_at(dead_end.at)?.filter(|token| token.terminal.is_none_or(is_plausible)))
    }

    /// What the text at `start` opens and does not close. Each token or skip has the shortest opener that serves it,
    /// and of several the longest wins: `/*` opens a comment, though `/` would open a regular expression.
    fn unfinished_at(&mut self, start: usize) -> Result<Option<Unfinished>, Exceeded> {
        let (input, mut tried, mut best) = (self.input, Vec::new(), None::<Unfinished>);
        for (length, closer) in self.pairs_at(&input[start..]) {
            let (opener, end) = (&input[start..start + length], start + length);
            // The first of `"""` is closed at once, so it is not what opens the string.
            if input[end..].starts_with(&closer) {
                continue;
            }
            let Some(candidate) = self.probe(&format!("{opener}a{closer}"), 0, None)? else { continue };
            if tried.contains(&candidate) || self.probe(&format!("{opener}a"), 0, None)? == Some(candidate) {
                continue;
            }
            tried.push(candidate);
            if best.as_ref().is_some_and(|best| best.opener.end >= end)
                || self.probe(input, start, Some(candidate))?.is_some()
            {
                continue;
            }
            let reach = self.matcher.reach;
            let spans_lines = self.probe(&format!("{opener}\n{closer}"), 0, None)? == Some(candidate);
            let ends_line = matches!(input.as_bytes().get(reach), None | Some(b'\n' | b'\r'));
            let stop = (!ends_line && reach >= end).then_some(reach);
            let terminal = Some(candidate).filter(|&it| usize::from(it) < self.language.tables.terminal_count);
            best = Some(Unfinished { opener: start..end, terminal, closer, stop, spans_lines });
        }
        Ok(best)
    }

    /// Lengths of a start of `text`, each with what might close it: the mirror image of its signs, and then the rest
    /// of each token's and skip's own shortest text, as for `<!--` and `-->`.
    fn pairs_at(&self, text: &str) -> Vec<(usize, String)> {
        let (tables, bytes, mut pairs) = (&self.language.tables, text.as_bytes(), Vec::new());
        // A letter or two may say what kind of string it is.
        let prefix = bytes.iter().take(2).take_while(|byte| byte.is_ascii_alphabetic()).count();
        let signs = bytes[prefix..].iter().take(LONGEST_OPENER).take_while(|byte| byte.is_ascii_punctuation()).count();
        for end in prefix + 1..=prefix + signs {
            for from in prefix..end {
                let mut closer = String::new();
                bytes[from..end].iter().rev().for_each(|&byte| closer.push(mirror(byte).into()));
                pairs.push((end, closer));
            }
        }
        let mut add_cuts = |sample: &str| {
            for (cut, _) in sample.char_indices().skip(1) {
                if text.starts_with(&sample[..cut]) && !sample[..cut].chars().all(char::is_alphanumeric) {
                    pairs.push((cut, sample[cut..].into()));
                }
            }
        };
        for terminal in tables.terminals() {
            add_cuts(tables.stand_ins(terminal).next().unwrap_or_default());
        }
        for skip in 0..tables.form_word(header::SKIP_COUNT) {
            add_cuts(tables.text_of_skip(skip));
        }
        pairs
    }
}

fn mirror(byte: u8) -> u8 {
    b"([{<".iter().position(|&opener| opener == byte).map_or(byte, |index| b")]}>"[index])
}
