//! Sentences that show a fault in a grammar, and how they are made short.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Sampler;
use super::chart::{Tokens, has_tree};
use super::rules::Obey;
use super::words::{Word, join};
use crate::collections::BitSet;
use crate::grammar::TerminalId;
use crate::{ErrorKind, ParseError, Selection};

/// The most sentences that shrinking tries.
const MOST_TRIES: usize = 5000;

/// The most ambiguities in one sentence that are looked into.
const MOST_AMBIGUITIES: usize = 16;

/// What is wrong with a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// It has more than one tree.
    Ambiguous,
    /// It has more than one tree, and no brackets can select one of them.
    Unresolvable,
    /// The productions give it a tree, but priorities, `#[longest]` and `#[shortest]` leave it none.
    Lost,
}

/// A sentence that shows a fault in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// What is wrong with it.
    pub fault: Fault,
    /// The sentence.
    pub text: String,
    /// What `parse` says of it.
    pub error: ParseError,
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self.fault {
            Fault::Ambiguous => "has more than one tree [ambiguous]",
            Fault::Unresolvable => "has a tree that no brackets can select",
            Fault::Lost => "has no tree that the priorities, `#[longest]` and `#[shortest]` allow [lost_sentence]",
        };
        write!(f, "the sentence {:?} {fault}\n{}", self.text, self.error)
    }
}

impl core::error::Error for Witness {}

pub(super) enum Verdict {
    Parses(String),
    Faulty(Witness),
    /// It does not parse, and the priorities may not be to blame.
    Discarded,
}

impl Sampler<'_> {
    /// Spells the words out and parses them. Only with `seek_lost` is a refusal looked into.
    pub(super) fn judge(&mut self, words: &mut [Word], seek_lost: bool) -> Verdict {
        self.separate(words);
        let (text, spans) = join(words);
        let Err(error) = (self.source.parse)(self.source.entry, &text) else { return Verdict::Parses(text) };
        let fault = match error.kind() {
            ErrorKind::Ambiguous if self.allows_resolvable => match self.resolve(&text, &error) {
                Some(true) => Fault::Ambiguous,
                Some(false) => Fault::Unresolvable,
                None => return Verdict::Discarded,
            },
            ErrorKind::Ambiguous => Fault::Ambiguous,
            ErrorKind::Syntax if seek_lost && self.is_lost(words, &text, &spans) => Fault::Lost,
            _ => return Verdict::Discarded,
        };
        Verdict::Faulty(Witness { fault, text, error })
    }

    /// Whether brackets can select each reading of each ambiguity in `text`, if that can be found out.
    fn resolve(&self, text: &str, error: &ParseError) -> Option<bool> {
        let (mut text, mut error) = (String::from(text), error.clone());
        for _ in 0..MOST_AMBIGUITIES {
            if error.readings().iter().any(|reading| *reading.selection() == Selection::Impossible) {
                return Some(false);
            } else if error.readings().iter().any(|reading| reading.text().is_none()) {
                return None;
            }
            // An error is about one ambiguity, and the next shows once that is settled.
            text.replace_range(error.span(), error.readings().first()?.text()?);
            match (self.source.parse)(self.source.entry, &text) {
                Err(next) if next.kind() == ErrorKind::Ambiguous => error = next,
                _ => return Some(true),
            }
        }
        None
    }

    /// Whether priorities alone leave no tree, although the explicit restrictions alone leave one.
    fn is_lost(&mut self, words: &[Word], text: &str, spans: &[core::ops::Range<usize>]) -> bool {
        if !self.is_cut_as_spelled(words, text, spans) {
            return false;
        }
        let (mut meant, mut any) = (Vec::new(), Vec::new());
        for (word, span) in words.iter().zip(spans) {
            let matches = self.speller.matches(text, span.start, false);
            any.push(matches.iter().filter(|found| found.1 == span.end).map(|found| usize::from(found.0)).collect());
            meant.push(BitSet::of(word.terminal.index()));
        }
        let mut ask = |terminals, obey| has_tree(self, &Tokens { text, spans, terminals }, obey);
        ask(any, Obey::Priorities) == Some(false) && ask(meant, Obey::Explicit) == Some(true)
    }

    /// Removes and simplifies words for as long as the same fault stays.
    pub(super) fn shrink(&mut self, words: Vec<Word>, witness: Witness) -> Witness {
        let mut shrinker = Shrinker { sampler: self, words, witness, tries: MOST_TRIES };
        shrinker.simplify();
        while shrinker.tries > 0 && (shrinker.cut_one_range() || shrinker.cut_two_ranges()) {}
        shrinker.tries = MOST_TRIES;
        shrinker.simplify();
        shrinker.witness
    }
}

struct Shrinker<'s, 't> {
    sampler: &'s mut Sampler<'t>,
    words: Vec<Word>,
    witness: Witness,
    tries: usize,
}

impl Shrinker<'_, '_> {
    /// Keeps these words if they have the same fault.
    fn attempt(&mut self, mut words: Vec<Word>) -> bool {
        // Two neighbours that no production puts side by side are cheap to see.
        let follows = |pair: &[Word]| self.sampler.rules.can_follow(pair[0].terminal, pair[1].terminal);
        if self.tries == 0 || !words.windows(2).all(follows) {
            return false;
        }
        self.tries -= 1;
        match self.sampler.judge(&mut words, self.witness.fault == Fault::Lost) {
            Verdict::Faulty(witness) if witness.fault == self.witness.fault => {
                (self.words, self.witness) = (words, witness);
                true
            }
            _ => false,
        }
    }

    fn plain_word(&self, terminal: TerminalId) -> Option<Word> {
        let mut word = Word::new(terminal, self.sampler.texts.of(terminal).first()?);
        word.gap = self.sampler.texts.plain_gap();
        Some(word)
    }

    /// Gives each word its plainest text and gap, or one of the two.
    fn simplify(&mut self) {
        for index in 0..self.words.len() {
            let Some(plain) = self.plain_word(self.words[index].terminal) else { continue };
            let word = self.words[index].clone();
            for (text, gap) in [(&plain.text, &plain.gap), (&word.text, &plain.gap), (&plain.text, &word.gap)] {
                let mut words = self.words.clone();
                (words[index].text, words[index].gap) = (text.clone(), gap.clone());
                if (text, gap) == (&word.text, &word.gap) || self.attempt(words) {
                    break;
                }
            }
        }
    }

    /// Drops a run of words, or puts a name or a number in its place. Long runs come first.
    fn cut_one_range(&mut self) -> bool {
        let grammar = self.sampler.rules.grammar;
        let patterns = grammar.terminals().skip(1).filter(|&terminal| grammar.literal(terminal).is_none());
        let mut fillers = vec![Vec::new()];
        fillers.extend(patterns.filter_map(|terminal| self.plain_word(terminal)).take(4).map(|word| vec![word]));
        let count = self.words.len() - 1;
        let mut ranges = (1..=count).rev().flat_map(|length| (0..=count - length).map(move |at| (at, at + length)));
        ranges.any(|(start, end)| {
            let mut shorter = fillers.iter().filter(|filler| filler.len() < end - start);
            self.tries > 0
                && shorter.any(|filler| self.attempt([&self.words[..start], filler, &self.words[end..]].concat()))
        })
    }

    /// Drops what stands around a run of words: up to a few on one side, or all that are there.
    fn cut_two_ranges(&mut self) -> bool {
        let count = self.words.len() - 1;
        let mut kept = (1..count).flat_map(|start| (start + 1..count).map(move |end| (start, end)));
        kept.any(|(start, end)| {
            let before = (0..start).filter(|&from| from == 0 || start - from <= 6);
            let after = (end + 1..=count).filter(|&to| to == count || to - end <= 2);
            let mut cuts = before.flat_map(|from| after.clone().map(move |to| (from, to)));
            self.tries > 0
                && cuts.any(|(from, to)| {
                    self.attempt([&self.words[..from], &self.words[start..end], &self.words[to..]].concat())
                })
        })
    }
}
