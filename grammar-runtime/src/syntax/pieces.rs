//! Cuts the text between two tokens into layout and skipped words.

use core::ops::Range;

use crate::engine::{Budget, Language, Limits};
use crate::grammar::TerminalId;
use crate::scan::Scanner;

/// The start of the text between two tokens.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub end: usize,
    /// The terminal or skip that matches it, if one does.
    pub candidate: Option<u16>,
    pub is_layout: bool,
}

/// Cuts the gaps of one text.
pub(super) struct Cutter<'s> {
    language: Language<'s>,
    text: &'s str,
    scanner: Scanner,
    budget: Budget,
}

impl<'s> Cutter<'s> {
    pub fn new(language: Language<'s>, text: &'s str) -> Self {
        Self { language, text, scanner: Scanner::new(text), budget: Budget::new(Limits::DEFAULT, text.len()) }
    }

    /// The first piece of a gap that is not empty. Only one that `is_repaired` can have more than layout.
    pub fn first_piece(&mut self, gap: Range<usize>, is_repaired: bool) -> Piece {
        let (grammar, row) = (self.language.grammar(), self.language.tables.any_token_row);
        if gap.start == 0 && self.text.starts_with('\u{feff}') {
            return Piece { end: '\u{feff}'.len_utf8(), candidate: None, is_layout: true };
        }
        let mut rest = Piece { end: gap.end, candidate: None, is_layout: !is_repaired };
        let Ok(matches) = self.scanner.matches(&self.language, self.text, row, gap.start, &mut self.budget) else {
            return rest;
        };
        // The longest that stays in the gap wins, then layout over a token, then a literal over a pattern.
        let mut best = None;
        for found in matches {
            let is_layout = usize::from(found.candidate) >= grammar.terminal_count();
            if found.end > gap.start && (is_layout || (is_repaired && found.end <= gap.end)) {
                let is_literal = !is_layout && grammar.literal(TerminalId(found.candidate)).is_some();
                best = best.max(Some((found.end <= gap.end, found.end, is_layout, is_literal, found.candidate)));
            }
        }
        if let Some((_, end, is_layout, _, candidate)) = best {
            return Piece { end: end.min(gap.end), candidate: Some(candidate), is_layout };
        } else if is_repaired {
            rest.end = gap.start + self.text[gap].chars().next().map_or(0, char::len_utf8);
        }
        rest
    }
}
