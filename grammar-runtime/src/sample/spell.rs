//! From terminals to text. Nothing else decides what stands between two tokens.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::Sampler;
use super::derive::Derivation;
use super::rules::Symbol;
use crate::engine::DerivationStep;
use crate::tables::Constraint;
use crate::tables::format::END;

/// How much of what follows a token is looked at, in bytes.
const WINDOW: usize = 128;

/// How many other texts a token tries when the one that it wanted runs into its neighbour.
const OTHER_TEXTS: usize = 6;

/// The lengths of line at which sentences with layout rules are broken.
const WIDTHS: [usize; 4] = [0, 20, 60, usize::MAX];

/// One token of a sentence, with the layout after it. The last word is the end of the input.
#[derive(Clone)]
pub(super) struct Word {
    pub terminal: u16,
    pub text: String,
    pub gap: String,
    /// The lookaheads on the text directly after it.
    pub before: Vec<Constraint>,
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
    /// Gives each terminal a random text. Most sentences get plain spaces, some none, and some any layout.
    pub(super) fn words_of(&mut self, derivation: &Derivation) -> Vec<Word> {
        let (style, mut words) = (self.random.below(8), Vec::new());
        for (index, &terminal) in derivation.terminals.iter().enumerate() {
            let given = derivation.spellings.get(index).map(String::as_str);
            let text = given.unwrap_or_else(|| self.texts.pick(terminal, &mut self.random)).into();
            let gap = match style {
                0 => String::new(),
                1 if self.random.one_in(2) => self.random.pick(&self.texts.layout).cloned().unwrap_or_default(),
                _ => self.plain_gap(),
            };
            words.push(Word { terminal, text, gap, before: Vec::new() });
        }
        for &(count, lookahead) in derivation.texts.iter().filter(|(count, _)| *count > 0) {
            words[count - 1].before.push(lookahead);
        }
        if self.rules.source.language.tables.has_layout() {
            self.lay_out(derivation, &mut words);
        }
        words
    }

    /// Gives the words the gaps that the printer gives to their derivation, which obey its layout rules.
    fn lay_out(&mut self, derivation: &Derivation, words: &mut [Word]) {
        // Columns depend on the texts, so those are settled first.
        self.separate(words);
        let (language, entry) = (self.rules.source.language, self.rules.source.entry);
        let is_entry = |&sort: &usize| {
            let tables = &language.tables;
            usize::from(tables.entry_of(tables.sort_of(tables.form_of_sort(sort)))) == entry
        };
        let Some(sort) = (0..usize::MAX).find(is_entry) else { return };
        let (spellings, spans) = join(words);
        let width = WIDTHS[self.random.below(WIDTHS.len())];
        let (text, spans) = language.write_derivation(sort, &self.steps(derivation, spans), &spellings, width);
        for (word, pair) in words.iter_mut().zip(spans.windows(2)) {
            word.gap = text[pair[0].end..pair[1].start].into();
        }
    }

    /// A derivation with children before parents, whose tokens lie at `spans`.
    fn steps(&self, derivation: &Derivation, spans: Vec<Range<usize>>) -> Vec<DerivationStep> {
        let (mut rules, mut spans, mut steps) = (derivation.rules.iter(), spans.into_iter(), Vec::new());
        let mut open = Vec::from_iter(rules.next().map(|&rule| (rule, 0)));
        while let Some((rule, dot)) = open.pop() {
            let Some(place) = self.rules.all[rule].places.get(dot) else {
                steps.push(DerivationStep { label: rule as u16, children: Some(dot), span: 0..0 });
                continue;
            };
            open.push((rule, dot + 1));
            match place.symbol {
                Symbol::Terminal(label) => {
                    steps.extend(spans.next().map(|span| DerivationStep { label, children: None, span }))
                }
                Symbol::Nonterminal(_) => open.extend(rules.next().map(|&rule| (rule, 0))),
            }
        }
        steps
    }

    pub(super) fn plain_gap(&self) -> String {
        self.texts.layout.first().filter(|gap| gap.trim().is_empty()).cloned().unwrap_or_default()
    }

    /// Changes texts and gaps where the scanner would cut them differently. It goes from last to
    /// first, since a match depends only on what follows. Where nothing helps, a word stays as it is.
    pub(super) fn separate(&mut self, words: &mut [Word]) {
        let mut rest = String::new();
        let Some(end) = words.last_mut() else { return };
        end.gap.clear();
        for index in (0..words.len() - 1).rev() {
            let previous = index.checked_sub(1).map_or(END, |previous| words[previous].terminal);
            let (word, next) = (&words[index], &words[index + 1]);
            let wanted = if next.terminal == END || self.cutter.is_tight(next.terminal) { "" } else { &word.gap };
            let (text, gap) = match self.fits(previous, word, [&word.text, wanted, &rest], next) {
                true => None,
                false => self.other_spelling(previous, word, &rest, next),
            }
            .unwrap_or_else(|| (word.text.clone(), wanted.into()));
            let kept = (WINDOW.max(next.text.len() + 8)..rest.len()).find(|&at| rest.is_char_boundary(at));
            rest = format!("{text}{gap}{}", &rest[..kept.unwrap_or(rest.len())]);
            (words[index].text, words[index].gap) = (text, gap);
        }
    }

    fn other_spelling(&mut self, previous: u16, word: &Word, rest: &str, next: &Word) -> Option<(String, String)> {
        let mut gaps = vec![String::new()];
        if !self.cutter.is_tight(next.terminal) {
            // A comment may need the end of its line.
            let ended = (!word.gap.trim().is_empty()).then(|| format!("{}\n", word.gap));
            gaps.splice(..0, ended.into_iter().chain(self.texts.layout.iter().take(3).cloned()));
        }
        let pool = &self.texts.of_terminals[usize::from(word.terminal)];
        let others = pool.iter().step_by(pool.len().div_ceil(OTHER_TEXTS).max(1)).filter(|text| **text != word.text);
        let texts: Vec<String> = [&word.text].into_iter().chain(others).cloned().collect();
        let mut pairs = texts.iter().flat_map(|text| gaps.iter().map(move |gap| (text, gap)));
        let (text, gap) = pairs.find(|(text, gap)| self.fits(previous, word, [text, gap, rest], next))?;
        Some((text.clone(), gap.clone()))
    }

    /// `pieces` are the word's text, its gap, and what follows.
    fn fits(&mut self, previous: u16, word: &Word, pieces: [&str; 3], next: &Word) -> bool {
        let (text, end, next_start) = (pieces.concat(), pieces[0].len(), pieces[0].len() + pieces[1].len());
        let rivals = |after: u16| &self.rules.follows[usize::from(after)];
        let is_loose = !self.cutter.is_tight(word.terminal);
        self.cutter.wins(rivals(previous), &text, word.terminal, 0..end, is_loose)
            && self.cutter.takes(
                rivals(word.terminal),
                &text,
                end,
                next.terminal,
                next_start..next_start + next.text.len(),
            )
            && word.before.iter().all(|&lookahead| self.cutter.holds(lookahead, &text, end))
    }

    /// Whether the scanner is sure to cut the whole text into these words.
    pub(super) fn is_cut_as_spelled(&mut self, words: &[Word], text: &str, spans: &[Range<usize>]) -> bool {
        let (mut previous, mut at) = (END, 0);
        // The parser skips a byte order mark whatever the grammar says.
        !text.starts_with('\u{feff}')
            && words.iter().zip(spans).all(|(word, span)| {
                let rivals = &self.rules.follows[usize::from(previous)];
                let is_allowed =
                    rivals.contains(word.terminal) && (at == span.start || !self.cutter.is_tight(word.terminal));
                let is_taken = is_allowed && self.cutter.takes(rivals, text, at, word.terminal, span.clone());
                (previous, at) = (word.terminal, span.end);
                is_taken
            })
    }
}
