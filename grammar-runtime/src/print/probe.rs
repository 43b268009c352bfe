//! Asks the scanner what it would make of a piece of text.

use alloc::string::String;
use alloc::vec::Vec;

use crate::engine::{Budget, Language, Limits};
use crate::scan::{Match, Matcher};
use crate::tables::format::NONE;
use crate::tables::forms::{Form, flag, header, kind};

/// How much of the next token is looked at, in bytes.
const WINDOW: usize = 32;
const BLANK_FILLERS: [&str; 6] = ["", " ", "  ", "\n", " \n", "\n "];

pub(super) struct Probe<'l> {
    pub language: &'l Language<'l>,
    matcher: Matcher,
    matches: Vec<Match>,
    window: String,
    /// For each language, what its gaps may hold.
    pub blanks: Vec<Blanks>,
}

/// The white space that is layout in one language.
#[derive(Clone, Copy, Default)]
pub(super) struct Blanks {
    /// What keeps two tokens apart: a space if that is layout, and at worst nothing.
    pub blank: &'static str,
    /// Whether a line break is layout.
    pub can_break: bool,
    /// Whether it can be nothing else.
    pub breaks_freely: bool,
}

impl<'l> Probe<'l> {
    pub fn new(language: &'l Language<'l>) -> Self {
        let tables = &language.tables;
        let (matcher, matches, window) = (Matcher::default(), Vec::new(), String::new());
        let mut probe = Self { language, matcher, matches, window, blanks: Vec::new() };
        for id in 0..tables.form_word(header::LANGUAGE_COUNT) {
            let (mut blanks, mut is_token) = (Blanks::default(), false);
            for blank in ["\n", "\t", " "] {
                probe.scan(tables.any_token_row, blank, 0);
                for found in &probe.matches {
                    if tables.language_of_match(found.candidate) != id {
                        continue;
                    } else if usize::from(found.candidate) < tables.terminal_count {
                        is_token |= blank == "\n";
                    } else {
                        blanks.blank = blank;
                        blanks.can_break |= blank == "\n";
                    }
                }
            }
            probe.blanks.push(Blanks { breaks_freely: blanks.can_break && !is_token, ..blanks });
        }
        probe
    }

    fn scan(&mut self, row: u16, text: &str, at: usize) {
        let mut budget = Budget::new(Limits::DEFAULT, text.len() - at);
        self.matches.clear();
        if let Ok(matches) = self.matcher.matches(self.language, text, row, at, &mut budget) {
            self.matches.extend_from_slice(matches);
        }
    }

    fn end_of(&self, terminal: u16) -> Option<usize> {
        for found in &self.matches {
            if found.candidate == terminal {
                return Some(found.end);
            }
        }
        None
    }

    /// The end of the longest `skip` that matches at `at`.
    pub fn layout_end(&mut self, text: &str, at: usize) -> Option<usize> {
        self.scan(self.language.tables.any_token_row, text, at);
        let mut end = None;
        for found in &self.matches {
            if usize::from(found.candidate) >= self.language.tables.terminal_count {
                end = end.max(Some(found.end));
            }
        }
        end
    }

    /// Whether more than one token matches at `at`, or a token and layout.
    pub fn has_rivals(&mut self, text: &str, at: usize) -> bool {
        self.scan(self.language.tables.any_token_row, text, at);
        self.matches.iter().any(|found| found.candidate != self.matches[0].candidate)
    }

    /// How many texts [`filler`](Self::filler) has.
    pub fn filler_count(&self) -> u32 {
        BLANK_FILLERS.len() as u32 + 2 * self.language.tables.form_word(header::SKIP_COUNT)
    }

    /// Adds something that a gap might hold: white space, or a text of some `skip` with or without a line ending.
    pub fn filler(&self, number: u32, text: &mut String) {
        match number.checked_sub(BLANK_FILLERS.len() as u32) {
            None => text.push_str(BLANK_FILLERS[number as usize]),
            Some(number) => {
                text.push_str(self.language.tables.text_of_skip(number / 2));
                text.push_str(&"\n"[..number as usize % 2]);
            }
        }
    }

    /// Whether a literal or token that starts at `start` ends at `end`. One that no parse uses does.
    pub fn lies_at(&mut self, form: Form, text: &str, start: usize, end: usize) -> bool {
        let (terminal, row) = self.language.tables.scanned_as(form);
        if terminal == NONE {
            return true;
        }
        self.scan(row, text, start);
        self.end_of(terminal) == Some(end)
    }

    pub fn is_whole(&mut self, form: Form, text: &str) -> bool {
        let tables = &self.language.tables;
        if tables.kind(form) == kind::LITERAL {
            if tables.name_of(form) == text {
                return true;
            } else if !tables.has(form, flag::ANY_CASE) && !text.contains('\\') {
                return false;
            }
        }
        self.lies_at(form, text, 0, text.len())
    }

    /// Scans two tokens with this between them, and returns how far any pattern got.
    pub fn scan_pair(&mut self, row: u16, left: &str, between: &str, right: &str) -> usize {
        let mut shown = right.len().min(WINDOW);
        while !right.is_char_boundary(shown) {
            shown += 1;
        }
        let mut window = core::mem::take(&mut self.window);
        window.clear();
        window.push_str(left);
        window.push_str(between);
        window.push_str(&right[..shown]);
        self.scan(row, &window, 0);
        self.window = window;
        self.matcher.reach
    }

    pub fn matched(&self) -> bool {
        !self.matches.is_empty()
    }

    /// Whether a token still ends where it should when this and the next token follow it.
    pub fn keeps_apart(&mut self, form: Form, left: &str, between: &str, right: &str) -> bool {
        let (terminal, row) = self.language.tables.scanned_as(form);
        terminal == NONE || {
            self.scan_pair(row, left, between, right);
            self.end_of(terminal) == Some(left.len())
        }
    }

    /// Whether a token matches before the `rest` of a text, with some white space between them, or none anywhere.
    pub fn can_precede(&mut self, form: Form, token: &str, rest: &str) -> bool {
        let mut dense = String::new();
        for character in rest.chars() {
            if dense.len() >= WINDOW {
                break;
            } else if !character.is_whitespace() {
                dense.push(character);
            }
        }
        for between in BLANK_FILLERS {
            if self.keeps_apart(form, token, between, rest) || self.keeps_apart(form, token, between, &dense) {
                return true;
            }
        }
        false
    }

    /// Whether a blank between two tokens keeps some pattern from running out of the first.
    ///
    /// If `wary`, that includes a pattern that would need more than the two tokens to match.
    pub fn run_together(&mut self, form: Form, left: &str, blank: &str, right: &str, wary: bool) -> bool {
        let tables = &self.language.tables;
        let is_lexeme = matches!(tables.kind(form), kind::LITERAL | kind::TOKEN);
        let (terminal, row) = if is_lexeme { tables.scanned_as(form) } else { (NONE, NONE) };
        if terminal == NONE {
            return true;
        }
        let runs_on = self.scan_pair(row, left, "", right) > left.len() && wary;
        let is_intact = self.end_of(terminal) == Some(left.len());
        let mut longer = Vec::new();
        for found in &self.matches {
            if found.end > left.len() {
                longer.push(*found);
            }
        }
        if is_intact && !runs_on && longer.is_empty() {
            return false;
        }
        let runs_over_blank = self.scan_pair(row, left, blank, right) > left.len();
        if self.end_of(terminal) != Some(left.len()) {
            return false;
        }
        let mut helps = !is_intact || (runs_on && !runs_over_blank);
        for found in &longer {
            helps |= self.end_of(found.candidate) <= Some(left.len());
        }
        helps
    }
}
