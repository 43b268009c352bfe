//! Random sentences of a grammar, and a search among them for ambiguous and lost ones.

// `derive` picks terminals from the plain productions in `rules`. `texts` has a text for each, and
// `spell` puts them together so that, by `cut`, the scanner takes them apart again. With guards or counts,
// `context` picks the texts on the way, and with layout rules the printer picks the gaps. The real parser
// then has the last word. Where it refuses a sentence, `chart` tells whether priorities are to blame.

mod chart;
mod context;
mod cut;
mod derive;
pub(crate) mod random;
mod rules;
mod source;
mod spell;
mod texts;
mod witness;

use crate::collections::{Set, Sorting};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use cut::Cutter;
use derive::{Derivation, Deriver};
use random::Random;
use rules::{NEVER, Obey, Rules};
pub use source::EntryPoint;
#[doc(hidden)]
pub use source::{Notes, Source};
use texts::Texts;
use witness::Verdict;
pub use witness::{Fault, Witness};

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
    rules: Rules<'t>,
    texts: Texts,
    cutter: Cutter<'t>,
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
        let (mut random, mut cutter) = (Random(seed), Cutter::new(source.language));
        let texts = Texts::new(source, &mut cutter, &mut random);
        let rules = Rules::new(source, |terminal| !texts.of_terminals[usize::from(terminal)].is_empty());
        Self { rules, texts, cutter, random, max_tokens: 50, allows_resolvable: false, targets: Vec::new() }
    }

    /// Bounds the tokens in a sentence, at 50 by default. The sort's shortest sentences are always allowed.
    #[must_use]
    pub fn max_tokens(self, max_tokens: usize) -> Self {
        Self { max_tokens: max_tokens.min(NEVER - 1), targets: Vec::new(), ..self }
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
        let (mut parsed, mut used) = (0, Set::new());
        let mut resolvable = None;
        for index in 0..sentences {
            let obey = if index % 2 == 0 { Obey::All } else { Obey::Explicit };
            let Some(derivation) = self.derive(obey) else { continue };
            let mut words = self.words_of(&derivation);
            match self.judge(&mut words, obey == Obey::Explicit) {
                Verdict::Parses(_) => {
                    parsed += 1;
                    used.extend(derivation.rules.iter().map(|&rule| self.rules.all[rule].source));
                }
                Verdict::Faulty(witness) if self.allows_resolvable && witness.fault == Fault::Ambiguous => {
                    resolvable = resolvable.or_else(|| Some(self.shrink(words, witness)));
                }
                Verdict::Faulty(witness) => return Err(self.shrink(words, witness)),
                Verdict::Discarded => {}
            }
        }
        let reachable = self.rules.all.iter().filter(|rule| self.rules.routes[rule.nonterminal].is_some());
        let missed: Set<u16> = reachable.map(|rule| rule.source).filter(|id| !used.contains(id)).collect();
        let names = self.rules.source.notes.names.split(' ').zip(0..);
        let unused = names.filter(|(_, id)| missed.contains(id)).map(|(name, _)| name.into()).collect();
        Ok(Coverage { sentences: parsed, unused, resolvable })
    }

    fn derive(&mut self, obey: Obey) -> Option<Derivation> {
        let shortest = Some(self.rules.sizes[self.rules.source.entry]).filter(|&size| size < NEVER)?;
        let room = self.max_tokens.saturating_sub(shortest);
        if self.targets.is_empty() {
            // A production that lowering has copied many times gets no more turns than any other.
            let rules = &self.rules;
            let fitting =
                (0..rules.all.len()).filter(|&id| rules.added_by(&rules.all[id]).is_some_and(|it| it <= room));
            let mut fitting: Vec<usize> = fitting.collect();
            fitting.order_by_key(|&id| rules.all[id].source);
            for copies in fitting.chunk_by(|&a, &b| rules.all[a].source == rules.all[b].source) {
                let turns = 1 + copies.len() / 8;
                self.targets.extend((0..turns).filter_map(|_| self.random.pick(copies)));
            }
        }
        let turn = self.random.below(self.targets.len());
        let target = *self.targets.get(turn)?;
        self.targets.swap_remove(turn);
        let added = self.rules.added_by(&self.rules.all[target])?;
        let spare = if obey == Obey::All { room - added } else { (room - added).min(MOST_SPARE_TOKENS) };
        let mut best = None;
        for _ in 0..STEERING_TRIES {
            let limit = shortest + added + self.random.below(spare + 1);
            let derivation = Deriver::new(&self.rules, &self.texts, &mut self.random, obey).derive(target, limit);
            best = derivation.filter(|it| it.terminals.len() - 1 <= shortest + room).or(best);
            if best.as_ref().is_some_and(|it| it.rules.contains(&target)) {
                break;
            }
        }
        best
    }
}

impl Iterator for Sampler<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        (0..PATIENCE).find_map(|_| {
            let derivation = self.derive(Obey::All)?;
            let mut words = self.words_of(&derivation);
            if let Verdict::Parses(text) = self.judge(&mut words, false) { Some(text) } else { None }
        })
    }
}

impl fmt::Debug for Sampler<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("max_tokens", &self.max_tokens).finish_non_exhaustive()
    }
}
