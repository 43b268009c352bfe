//! From a derivation to text. This proposes texts and gaps, and the speller judges them.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::Sampler;
use super::derive::Sentence;
use crate::derivation::Derivation;
use crate::grammar::TerminalId;
use crate::spell::{Rivals, Seam};
use crate::tables::Constraint;

/// How much of what follows a token is looked at, in bytes.
const WINDOW: usize = 128;

/// How many other texts a token tries when the one that it wanted runs into its neighbour.
const OTHER_TEXTS: usize = 6;

/// The lengths of line at which sentences with layout rules are broken.
const WIDTHS: [usize; 4] = [0, 20, 60, usize::MAX];

/// One token of a sentence, with the layout after it. The last word is the end of the input.
#[derive(Clone)]
pub(super) struct Word {
    pub terminal: TerminalId,
    pub text: String,
    pub gap: String,
    /// The lookaheads on the text directly after it.
    lookaheads: Vec<Constraint>,
}

impl Word {
    pub fn new(terminal: TerminalId, text: &str) -> Self {
        Self { terminal, text: text.into(), gap: String::new(), lookaheads: Vec::new() }
    }
}

/// A text, and where each of its words lies.
pub(super) fn join(words: &[Word]) -> (String, Vec<Range<usize>>) {
    let (mut text, mut spans) = (String::new(), Vec::new());
    for word in words {
        spans.push(text.len()..text.len() + word.text.len());
        text.extend([&*word.text, &*word.gap]);
    }
    (text, spans)
}

impl Sampler<'_> {
    /// Gives the words random texts and gaps. Most sentences get plain spaces, some none, and some any layout.
    pub(super) fn spell(&mut self, Sentence { derivation, words, has_texts }: &mut Sentence) {
        let style = self.random.below(8);
        for word in &mut *words {
            if !*has_texts {
                word.text = self.texts.pick(word.terminal, &mut self.random).into();
            }
            word.gap = match style {
                0 => String::new(),
                1 if self.random.one_in(2) => self.random.pick(&self.texts.layout).cloned().unwrap_or_default(),
                _ => self.texts.plain_gap(),
            };
        }
        for node in derivation.parts() {
            let Some(rule) = derivation.production(node) else { continue };
            for lookahead in self.rules.all[usize::from(rule)].production.text_lookaheads() {
                let before = derivation.children(node)[..lookahead.position].last();
                if let Some(last) = before.and_then(|&child| derivation.span(child).end.checked_sub(1)) {
                    words[last].lookaheads.push(lookahead);
                }
            }
        }
        if self.source.language.tables.reads_lines() {
            self.lay_out(derivation, words);
        }
    }

    /// Gives the words the gaps that the printer gives to their derivation, which obey its layout rules.
    fn lay_out(&mut self, derivation: &Derivation, words: &mut [Word]) {
        // Columns depend on the texts, so those are settled first.
        self.separate(words);
        let (spellings, spans) = join(words);
        let mut spelled = Derivation::default();
        for part in derivation.parts() {
            match derivation.terminal(part) {
                Some(terminal) => spelled.push_token(terminal, spans[derivation.span(part).start].clone()),
                None => {
                    spelled.push_node(derivation.production(part).unwrap_or(0), derivation.children(part).len(), 0..0)
                }
            };
        }
        let width = WIDTHS[self.random.below(WIDTHS.len())];
        let (text, spans) = self.source.language.lay_out(self.source.entry, &spelled, &spellings, width);
        for (word, pair) in words.iter_mut().zip(spans.windows(2)) {
            word.gap = text[pair[0].end..pair[1].start].into();
        }
        if let Some(last) = spans.last() {
            words[spans.len() - 1].gap = text[last.end..].into();
        }
    }

    /// Changes texts and gaps where the scanner would cut them differently. It goes from last to
    /// first, since a match depends only on what follows. Where nothing helps, a word stays as it is.
    pub(super) fn separate(&mut self, words: &mut [Word]) {
        let mut rest = String::new();
        words.last_mut().into_iter().for_each(|end| end.gap.clear());
        for index in (1..words.len()).rev() {
            let previous = index.checked_sub(2).map_or(TerminalId::END, |previous| words[previous].terminal);
            let [word, next] = &mut words[index - 1..=index] else { return };
            let ends_bare = next.terminal == TerminalId::END && !self.source.language.tables.has_line_tests();
            if ends_bare || self.speller.is_tight(next.terminal.0) {
                word.gap.clear();
            }
            self.respell(previous, word, next, &rest);
            let kept = (WINDOW.max(next.text.len() + 8)..rest.len()).find(|&at| rest.is_char_boundary(at));
            rest = format!("{}{}{}", word.text, word.gap, &rest[..kept.unwrap_or(rest.len())]);
        }
    }

    /// Finds a text and a gap with which the scanner is certain to take `word` and `next`, which begins `rest`.
    fn respell(&mut self, previous: TerminalId, word: &mut Word, next: &Word, rest: &str) {
        let rivals = Rivals {
            of_first: &|rival| self.rules.can_follow(previous, TerminalId(rival)),
            of_second: &|rival| self.rules.can_follow(word.terminal, TerminalId(rival)),
            second: (next.terminal.0, next.text.len()),
        };
        let seam =
            Seam { lookaheads: &word.lookaheads, rivals: Some(rivals), ..Seam::new(word.terminal.0, &word.text, rest) };
        if self.speller.fits(&seam, &word.gap) {
            return;
        }
        // A comment may need the end of its line.
        let mut gaps = if word.gap.trim().is_empty() { vec![] } else { vec![format!("{}\n", word.gap)] };
        gaps.extend(self.texts.layout.iter().take(3).cloned().chain([String::new()]));
        let pool = self.texts.of(word.terminal);
        let others = pool.iter().step_by(pool.len().div_ceil(OTHER_TEXTS).max(1));
        for text in core::iter::once(&word.text).chain(others) {
            if let Some(gap) = gaps.iter().find(|gap| self.speller.fits(&Seam { text, ..seam }, gap)) {
                (word.text, word.gap) = (text.clone(), gap.clone());
                return;
            }
        }
    }

    /// Whether the scanner is sure to cut the whole text into these words.
    pub(super) fn is_cut_as_spelled(&mut self, words: &[Word], text: &str, spans: &[Range<usize>]) -> bool {
        let (mut previous, mut at) = (TerminalId::END, 0);
        // The parser skips a byte order mark whatever the grammar says.
        !text.starts_with('\u{feff}')
            && words.iter().zip(spans).all(|(word, span)| {
                let (is_rival, terminal) =
                    (|rival| self.rules.can_follow(previous, TerminalId(rival)), word.terminal.0);
                let is_allowed = is_rival(terminal) && (at == span.start || !self.speller.is_tight(terminal));
                let is_taken = is_allowed && self.speller.takes(&is_rival, text, at, terminal, span.clone());
                (previous, at) = (word.terminal, span.end);
                is_taken
            })
    }
}
