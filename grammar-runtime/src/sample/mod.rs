//! Random sentences of a grammar, and a search among them for ambiguous and lost ones.

// `derive` picks productions from `rules`, and `words` gives their tokens gaps and some of the `texts`. With guards or
// counts, `context` picks those texts on the way. The real parser then has the last word. Where it refuses a sentence,
// `chart` tells whether priorities are to blame.

mod chart;
mod context;
mod derive;
mod random;
mod rules;
mod source;
mod texts;
mod witness;
mod words;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use derive::{Deriver, Sentence};
use random::Random;
use rules::{Obey, Rules};
pub use source::EntryPoint;
#[doc(hidden)]
pub use source::{Notes, Source};
use texts::Texts;
use witness::Verdict;
pub use witness::{Fault, Witness};

use crate::collections::{BitSet, Sorting};
use crate::grammar::ENDLESS;
use crate::spell::Speller;

/// How many tries in a row may fail before the iterator ends.
const PATIENCE: usize = 1000;

/// How many derivations may miss their target before one has to do.
const STEERING_TRIES: usize = 8;

/// How many tokens a sentence that ignores the priorities may have beyond those that it needs.
/// Finding out why one was refused takes cubic time.
const MOST_SPARE_TOKENS: usize = 20;

/// Parses 3,000 random sentences of the sort `T`, and panics if one is ambiguous or lost.
///
/// The sentences are the same on every run. For more of them, or others, use [`Sampler::search`].
///
/// # Panics
///
/// With a shrunk [`Witness`] if the grammar has such a fault, and also if no sentence parsed.
#[track_caller]
pub fn check<T: EntryPoint>() -> Coverage {
    assert_sound(Sampler::new::<T>(0))
}

/// The same as [`check`], for a grammar that leaves ambiguities to its users: it panics only at one
/// that they cannot settle with brackets.
///
/// # Panics
///
/// With a shrunk [`Witness`] if a sentence is lost or has a tree that no brackets select, and also if no sentence parsed.
#[track_caller]
pub fn check_resolvable<T: EntryPoint>() -> Coverage {
    assert_sound(Sampler::new::<T>(0).allow_resolvable())
}

#[track_caller]
fn assert_sound(mut sampler: Sampler<'_>) -> Coverage {
    match sampler.search(3000) {
        Ok(coverage) if coverage.sentences > 0 => coverage,
        Ok(_) => panic!("no sentence could be made up; does an `extern` or typed token need an `#[example(..)]`?"),
        Err(witness) => panic!("{witness}"),
    }
}

/// What a search that found no fault has seen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// How many sentences parsed.
    pub sentences: usize,
    /// The productions that the sort leads to but none of those sentences used, as `Sort::Variant`.
    pub unused: Vec<String>,
    /// With [`Sampler::allow_resolvable`], the first ambiguous sentence, shrunk. `None` if all had one tree.
    pub resolvable: Option<Witness>,
}

/// An iterator over random sentences of one sort, each of which parses.
///
/// Each sentence is steered to another production, so rare ones come up as often as any. The
/// iterator ends only if it cannot make up a sentence, as when a token lacks an `#[example]`.
pub struct Sampler<'t> {
    source: Source<'t>,
    rules: Rules<'t>,
    texts: Texts,
    speller: Speller<'t>,
    random: Random,
    max_tokens: usize,
    allows_resolvable: bool,
    /// The rules that sentences are still to be steered to in this round.
    targets: Vec<usize>,
}

impl Sampler<'static> {
    /// Sentences of the sort `T`. The same seed and grammar give the same sentences.
    pub fn new<T: EntryPoint>(seed: u64) -> Self {
        Self::of(T::source(), seed)
    }
}

impl<'t> Sampler<'t> {
    #[doc(hidden)]
    pub fn of(source: Source<'t>, seed: u64) -> Self {
        let (mut random, mut speller) = (Random(seed), Speller::new(source.language));
        let texts = Texts::new(source, &mut speller, &mut random);
        let rules = Rules::new(source, &|terminal| !texts.of(terminal).is_empty());
        Self { source, rules, texts, speller, random, max_tokens: 50, allows_resolvable: false, targets: Vec::new() }
    }

    /// Bounds the tokens in a sentence, at 50 by default. The sort's shortest sentences are always allowed.
    #[must_use]
    pub fn max_tokens(self, max_tokens: usize) -> Self {
        Self { max_tokens: max_tokens.min(ENDLESS - 1), targets: Vec::new(), ..self }
    }

    /// Lets [`search`](Self::search) pass an ambiguous sentence if brackets can select each of its trees.
    #[must_use]
    pub fn allow_resolvable(self) -> Self {
        Self { allows_resolvable: true, ..self }
    }

    /// Makes up so many sentences, half of them with no regard to the priorities, and parses them.
    ///
    /// # Errors
    ///
    /// At the first that is ambiguous or lost, after shrinking it.
    pub fn search(&mut self, sentences: usize) -> Result<Coverage, Witness> {
        let (mut parsed, mut used) = (0, BitSet::new());
        let mut resolvable = None;
        for index in 0..sentences {
            let obey = if index % 2 == 0 { Obey::All } else { Obey::Explicit };
            let Some(mut sentence) = self.derive(obey) else { continue };
            match self.judge(&mut sentence.words, obey == Obey::Explicit) {
                Verdict::Parses(_) => {
                    parsed += 1;
                    used.add(&sentence.rules().filter_map(|rule| self.source_of(rule)).collect());
                }
                Verdict::Faulty(witness) if self.allows_resolvable && witness.fault == Fault::Ambiguous => {
                    resolvable = resolvable.or_else(|| Some(self.shrink(sentence.words, witness)));
                }
                Verdict::Faulty(witness) => return Err(self.shrink(sentence.words, witness)),
                Verdict::Discarded => {}
            }
        }
        let reachable = (0..self.rules.all.len()).filter(|&id| self.rules.added_by(&self.rules.all[id]).is_some());
        let missed = reachable.filter_map(|rule| self.source_of(rule)).collect::<BitSet>().difference(&used);
        let unused = missed.iter().map(|source| self.source.language.tables.source_name(source as u16).into());
        Ok(Coverage { sentences: parsed, unused: unused.collect(), resolvable })
    }

    /// The user's production that a rule makes a node of.
    fn source_of(&self, rule: usize) -> Option<usize> {
        self.rules.all[rule].production.source().map(usize::from)
    }

    /// The next rule to steer a sentence to, among those that add at most `room` tokens to the shortest one.
    fn next_target(&mut self, room: usize) -> Option<usize> {
        if self.targets.is_empty() {
            let fits = |&id: &usize| self.rules.added_by(&self.rules.all[id]).is_some_and(|added| added <= room);
            let mut fitting: Vec<usize> = (0..self.rules.all.len()).filter(fits).collect();
            let source = |id: usize| self.rules.all[id].production.record.source();
            fitting.order_by_key(|&id| source(id));
            // A production that lowering has copied many times gets few more turns than any other.
            for copies in fitting.chunk_by(|&one, &other| source(one) == source(other)) {
                self.targets.extend((0..=copies.len() / 8).filter_map(|_| self.random.pick(copies)));
            }
        }
        let turn = self.random.below(self.targets.len());
        (turn < self.targets.len()).then(|| self.targets.swap_remove(turn))
    }

    fn derive(&mut self, obey: Obey) -> Option<Sentence> {
        let shortest = Some(self.rules.length_of(self.rules.entry)).filter(|&length| length < ENDLESS)?;
        let room = self.max_tokens.saturating_sub(shortest);
        let target = self.next_target(room)?;
        let added = self.rules.added_by(&self.rules.all[target])?;
        let spare = if obey == Obey::All { room - added } else { (room - added).min(MOST_SPARE_TOKENS) };
        let mut best = None;
        for _ in 0..STEERING_TRIES {
            let limit = shortest + added + self.random.below(spare + 1);
            let sentence = Deriver::new(self, obey).derive(target, limit);
            best = sentence.filter(|it| it.words.len() - 1 <= shortest + room).or(best);
            if best.as_ref().is_some_and(|it| it.rules().any(|rule| rule == target)) {
                break;
            }
        }
        self.spell(best.as_mut()?);
        best
    }
}

impl Iterator for Sampler<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        (0..PATIENCE).find_map(|_| {
            let mut words = self.derive(Obey::All)?.words;
            if let Verdict::Parses(text) = self.judge(&mut words, false) { Some(text) } else { None }
        })
    }
}

impl fmt::Debug for Sampler<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("max_tokens", &self.max_tokens).finish_non_exhaustive()
    }
}
