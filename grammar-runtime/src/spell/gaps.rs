//! Chooses the gap after a token.

use alloc::string::String;

use super::{Speller, end_of};
use crate::scan::{self, Token};
use crate::tables::Constraint;
use crate::tables::format::NONE;

/// How much of what follows a gap is looked at, in bytes, unless the cut has to be certain.
const WINDOW: usize = 32;

/// The place between two tokens.
#[derive(Clone, Copy)]
pub struct Seam<'s> {
    /// The terminal of the first token, or [`NONE`] if that is unknown.
    pub terminal: u16,
    /// Its text.
    pub text: &'s str,
    /// The text from the second token on, as far as it is known.
    pub rest: &'s str,
    /// The terminal of the second token, or [`NONE`] if that is unknown.
    pub next: u16,
    /// The lookaheads after `~` that stand directly after the first token.
    pub lookaheads: &'s [Constraint],
    /// The language whose layout the gap has.
    pub language: u32,
    /// Whether a pattern that has begun to match both tokens is a danger, though `rest` does not complete it.
    pub is_wary: bool,
    /// If given, a gap fits only if the scanner is certain to take both tokens.
    pub rivals: Option<Rivals<'s>>,
}

/// The terminals that the parser might ask for in place of each token of a [`Seam`].
#[derive(Clone, Copy)]
pub struct Rivals<'s> {
    /// Those of the first token.
    pub of_first: &'s dyn Fn(u16) -> bool,
    /// Those of the second.
    pub of_second: &'s dyn Fn(u16) -> bool,
    /// The terminal of the second token, and the length of its text.
    pub second: (u16, usize),
}

impl<'s> Seam<'s> {
    /// A seam in the block's own language, with no lookaheads.
    pub fn new(terminal: u16, text: &'s str, rest: &'s str) -> Self {
        Self { terminal, text, rest, next: NONE, lookaheads: &[], language: 0, is_wary: false, rivals: None }
    }
}

/// What is wrong with a gap, the gravest first. The default is a gap that fits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Faults {
    breaks_lookahead: bool,
    breaks_token: bool,
}

/// What reaches from the first token into the gap or beyond it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Overlap {
    matches: usize,
    is_unfinished: bool,
}

impl Speller<'_> {
    /// The gap for a seam that allows layout: the first of `wanted`, a blank, nothing and a line break that
    /// [fits](Self::fits), or else the first that obeys the lookaheads.
    ///
    /// Where no gap is wanted, a blank still goes first if it keeps a longer token or a comment from matching.
    pub fn gap<'g>(&mut self, seam: &Seam<'_>, wanted: &'g str) -> &'g str {
        let blanks = self.blanks(seam.language);
        let mut best = (self.judge(seam, wanted), wanted);
        if wanted.is_empty() && best.0.1 != Overlap::default() && seam.rivals.is_none() {
            let spaced = self.judge(seam, blanks.blank);
            if spaced.0 == Faults::default() && spaced < best.0 {
                return blanks.blank;
            }
        }
        for gap in [blanks.blank, "", if blanks.can_break { "\n" } else { "" }] {
            if best.0.0 != Faults::default() {
                let verdict = self.judge(seam, gap);
                best = if verdict.0 < best.0.0 { (verdict, gap) } else { best };
            }
        }
        best.1
    }

    /// The gap to put between two pieces of a source. `last` is the token in which the first ends, if that is known.
    pub fn gap_in_text(&mut self, before: &str, last: &str, after: &str) -> &'static str {
        match self.blanks(0).blank {
            " " if looks_crowded(before, after) => " ",
            " " if !last.is_empty() && !after.starts_with(char::is_whitespace) => {
                self.gap(&Seam::new(NONE, last, after), "")
            }
            _ => "",
        }
    }

    /// Whether, with this gap, the first token ends where it should and the lookaheads hold.
    pub fn fits(&mut self, seam: &Seam<'_>, gap: &str) -> bool {
        self.judge(seam, gap).0 == Faults::default()
    }

    fn judge(&mut self, seam: &Seam<'_>, gap: &str) -> (Faults, Overlap) {
        let is_anchored = self.is_anchored(seam.next);
        let mut shown =
            if seam.rivals.is_some() || is_anchored { seam.rest.len() } else { seam.rest.len().min(WINDOW) };
        while !seam.rest.is_char_boundary(shown) {
            shown += 1;
        }
        let mut text = core::mem::take(&mut self.window);
        text.clear();
        text.extend([seam.text, gap, &seam.rest[..shown]]);
        let (end, mut faults, mut overlap) = (seam.text.len(), Faults::default(), Overlap::default());
        faults.breaks_lookahead = !seam.lookaheads.iter().all(|&lookahead| self.holds(lookahead, &text, end));
        if let Some(Rivals { of_first, of_second, second: (terminal, length) }) = seam.rivals {
            let start = end + gap.len();
            faults.breaks_token = (start > end && self.is_tight(terminal))
                || !self.wins(of_first, &text, seam.terminal, 0..end, !self.is_tight(seam.terminal))
                || !self.takes(of_second, &text, end, terminal, start..start + length);
        } else if let Some(row) = self.row_of(seam.terminal) {
            let (tables, token) = (&self.language.tables, Token { terminal: seam.terminal, start: 0, end: end as u32 });
            let matches = self.scan(row, &text, 0);
            let is_beaten = || matches.len() > 1 && scan::gives_way(tables, &text, token);
            faults.breaks_token = seam.terminal != NONE && (end_of(matches, seam.terminal) != Some(end) || is_beaten());
            overlap.matches = matches.iter().filter(|found| found.end > end).count();
            overlap.is_unfinished = seam.is_wary && self.scanner.reach > end;
        }
        if let Some(row) = is_anchored.then(|| self.row_of(seam.next)).flatten() {
            faults.breaks_token |= end_of(self.scan(row, &text, end + gap.len()), seam.next).is_none();
        }
        self.window = text;
        (faults, overlap)
    }

    /// The text with this number among all that are worth trying in a gap: white space, and then a short text of each
    /// skip with and without a line ending. It need not be layout.
    pub fn filler(&self, number: usize) -> Option<String> {
        const WHITE: [&str; 6] = ["", " ", "\n", "  ", " \n", "\n "];
        let Some(number) = number.checked_sub(WHITE.len()) else { return Some(WHITE[number].into()) };
        Some(String::from(self.language.tables.texts_of_skips().nth(number / 2)?) + ["", "\n"][number % 2])
    }
}

/// Whether a reader would want a blank between the end of one text and the start of another.
fn looks_crowded(before: &str, after: &str) -> bool {
    let (Some(last), Some(first)) = (before.chars().next_back(), after.chars().next()) else { return false };
    let is_bracket = |sign: char| "()[]{};".contains(sign);
    let is_word = |sign: char| sign.is_alphanumeric() || matches!(sign, '_' | '"');
    let stands_apart = [last, first].iter().any(|&sign| sign.is_whitespace() || sign == ',')
        || (is_bracket(last) && is_word(first))
        || (is_word(last) && is_bracket(first))
        || (")]}".contains(last) && ")]};".contains(first));
    !stands_apart
}
