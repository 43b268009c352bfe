//! Finds a string or a comment that starts well and then fails to match.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::syntax::Diagnosis;
use super::words::{matches, whole_match};
use crate::limits::Exceeded;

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

impl Diagnosis<'_, '_, '_> {
    /// The string or comment at the error, or the one whose opening was taken for a few tokens before it.
    pub(super) fn unfinished_token(&mut self) -> Result<Option<Unfinished>, Exceeded> {
        let stack = self.dead_end.nodes.first().into_iter().flat_map(|&node| self.cursor.graph.stack(node));
        let earlier: Vec<Range<usize>> = stack.take(TOKENS_IN_OPENER).map(|(entry, _)| entry.span()).collect();
        for span in earlier.into_iter().rev() {
            if let Some(token) = self.unfinished_at(span.start)?.filter(|token| token.opener.end > span.end) {
                return Ok(Some(token));
            }
        }
        let token = self.unfinished_at(self.dead_end.at)?;
        let is_plausible = |terminal: u16| self.found.terminal.is_none() || self.expected.contains(&terminal);
        Ok(token.filter(|token| token.terminal.is_none_or(is_plausible)))
    }

    /// What the text at `start` opens and does not close. Each token or skip has the shortest opener that serves it,
    /// and of several the longest wins: `/*` opens a comment, though `/` would open a regular expression.
    fn unfinished_at(&mut self, start: usize) -> Result<Option<Unfinished>, Exceeded> {
        let (input, mut tried, mut best) = (self.cursor.input, Vec::new(), None::<Unfinished>);
        for (length, closer) in self.pairs_at(&input[start..]) {
            let (opener, end) = (&input[start..start + length], start + length);
            // The first of `"""` is closed at once, so it is not what opens the string.
            if input[end..].starts_with(&closer) {
                continue;
            }
            let Some(candidate) = whole_match(self.cursor, &format!("{opener}a{closer}"))? else { continue };
            if tried.contains(&candidate) || whole_match(self.cursor, &format!("{opener}a"))? == Some(candidate) {
                continue;
            }
            tried.push(candidate);
            if best.as_ref().is_some_and(|best| best.opener.end >= end)
                || matches(self.cursor, candidate, input, start)?
            {
                continue;
            }
            let reach = self.cursor.judge.scanner.reach;
            let spans_lines = whole_match(self.cursor, &format!("{opener}\n{closer}"))? == Some(candidate);
            let ends_line = matches!(input.as_bytes().get(reach), None | Some(b'\n' | b'\r'));
            let stop = (!ends_line && reach >= end).then_some(reach);
            let terminal = Some(candidate).filter(|&it| usize::from(it) < self.cursor.language.tables.terminal_count);
            best = Some(Unfinished { opener: start..end, terminal, closer, stop, spans_lines });
        }
        Ok(best)
    }

    /// Lengths of a start of `text`, each with what might close it: the mirror image of its signs, and then the rest
    /// of each token's and skip's own shortest text, as for `<!--` and `-->`.
    fn pairs_at(&self, text: &str) -> Vec<(usize, String)> {
        let (tables, bytes, mut pairs) = (&self.cursor.language.tables, text.as_bytes(), Vec::new());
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
        let of_tokens = tables.terminals().filter_map(|terminal| tables.stand_ins(terminal).next());
        for sample in of_tokens.chain(tables.texts_of_skips()) {
            for (cut, _) in sample.char_indices().skip(1) {
                if text.starts_with(&sample[..cut]) && !sample[..cut].chars().all(char::is_alphanumeric) {
                    pairs.push((cut, sample[cut..].into()));
                }
            }
        }
        pairs
    }
}

fn mirror(byte: u8) -> u8 {
    b"([{<".iter().position(|&opener| opener == byte).map_or(byte, |index| b")]}>"[index])
}
