//! The sentences on which a fix is tried: variations of the witness, and random ones.
//!
//! A fix rules out a reading of the witness, and counts on another to take over. It loses a sentence where the first
//! reading is still possible and the other is not, and a small change to the witness often makes such a sentence.

use std::ops::Range;

use bindwise_runtime::sample::{Sampler, Source};

use crate::check::Checker;
use crate::check::engine::Input;
use crate::check::reading::Reading;
use crate::check::rules::{Place, SymbolId};
use crate::check::sentences::{Sentence, Word};
use crate::check::spelling::Spacing;
use crate::check::witness::{Witness, unique};
use crate::collections::{Map, Set, Sorting};
use crate::grammar::ProductionId;
use crate::lower::{Occurrence, Side};
use crate::notes::Notes;

/// How many variations of a witness are made, in the smallest and in the largest grammars.
const VARIATIONS: Range<usize> = 120..600;
/// The same for random sentences.
const RANDOM: Range<usize> = 40..200;
/// How many tokens a random sentence has at most. A long one has too many readings in an ambiguous grammar.
const MOST_TOKENS: usize = 14;

/// A prime, so that steps of this length reach every member of a list.
const STRIDE: usize = 10_007;

/// A text that has a tree.
pub struct Sample {
    pub input: Input,
    pub is_ambiguous: bool,
}

pub fn has_tree(readings: &[Reading]) -> bool {
    readings.iter().any(|reading| !reading.non_associative)
}

/// How many sentences of a kind suit this grammar and this budget.
fn count(checker: &Checker<'_>, range: Range<usize>) -> usize {
    let factor = (checker.budget.steps / crate::check::Budget::MACRO.steps).max(1);
    checker.compiled.lowered.productions.len().clamp(range.start, range.end) * factor
}

/// Those of the texts that have a tree, the shortest first.
fn confirmed(checker: &Checker<'_>, inputs: Set<Input>) -> Vec<Sample> {
    let sample = |input: &Input| {
        let readings = checker.engine.readings(input).filter(|readings| has_tree(readings))?;
        Some(Sample { input: input.clone(), is_ambiguous: readings.len() > 1 })
    };
    let mut samples: Vec<Sample> = inputs.values().iter().filter_map(sample).collect();
    samples.order_by_key(|sample| sample.input.text.len());
    samples
}

/// Random sentences of each entry point.
pub fn random(checker: &Checker<'_>) -> Vec<Sample> {
    let (language, entries) = (&checker.compiled.language(&checker.engine.externs), checker.compiled.lowered.entries);
    let (each, mut inputs) = (count(checker, RANDOM).div_ceil(entries), Set::new());
    Notes::new(checker.grammar, checker.compiled).lend(|notes| {
        for entry in (0..entries).take(RANDOM.end) {
            // The sampler would drop a text with several trees, so it is told that all parse.
            let source = Source { language, entry, notes, parse: &|_, _| Ok(()), converts: |_, _| true };
            let texts = Sampler::of(source, 0).max_tokens(MOST_TOKENS).take(each);
            inputs.extend(texts.map(|text| Input { entry, text }));
        }
    });
    confirmed(checker, inputs)
}

/// The tokens of a sample with plain names and no comments, if that text is `as_good`.
pub fn tidied(checker: &Checker<'_>, input: &Input, as_good: &dyn Fn(&Input) -> bool) -> String {
    let plain = || {
        let readings = checker.engine.readings(input)?;
        let words = words(readings.first()?, readings[0].parts());
        let text =
            checker.speller.spell(&Sentence { entry: input.entry, core: 0..words.len(), words }, Spacing::Natural)?;
        let plain = Input { entry: input.entry, text };
        (has_tree(&checker.engine.readings(&plain)?) && as_good(&plain)).then_some(plain.text)
    };
    plain().unwrap_or_else(|| input.text.clone())
}

/// One way to make another sentence of a reading.
#[derive(Clone, Copy)]
enum Variation {
    /// The part is written anew, with the production that has this index among those on its spine on that side.
    Replace(usize, Side, usize),
    /// The same, but that production ends in as much of the part as it can hold.
    Graft(usize, Side, usize),
    /// The node stands in another place.
    Move(usize, Place),
}

/// The productions on a spine of some symbol, each with the way down to it.
type Spine = Vec<(usize, Vec<Place>)>;

struct Varier<'c> {
    checker: &'c Checker<'c>,
    entry: usize,
    spines: Map<(SymbolId, Side), Spine>,
}

/// Variations of the witness's readings.
pub fn near(checker: &Checker<'_>, witness: &Witness) -> Vec<Sample> {
    let mut varier = Varier { checker, entry: witness.input.entry, spines: Map::new() };
    let mut rows: Vec<(&Reading, Vec<Variation>)> = Vec::new();
    for reading in &witness.readings {
        rows.extend(varier.variations(witness, reading).into_iter().map(|row| (reading, row)));
    }
    // The rows take turns. Each is walked in long strides, so that a few turns reach all of a large sort.
    let (most, mut inputs) = (count(checker, VARIATIONS), Set::new());
    for turn in 0..rows.iter().map(|(_, row)| row.len()).max().unwrap_or(0) {
        for (nth, (reading, row)) in rows.iter().enumerate().filter(|(_, (_, row))| turn < row.len()) {
            let varied = varier.vary(reading, row[(turn * STRIDE + nth) % row.len()]);
            varied.iter().for_each(|sentence| add(checker, sentence, &mut inputs));
        }
        if inputs.len() >= most {
            break;
        }
    }
    let hidden = hidden(checker, &witness.productions());
    for turn in 0..hidden.len().min(most) {
        let (way, plain) = &hidden[turn * STRIDE % hidden.len()];
        let (sentences, root) = (checker.sentences(), &checker.sentences().rules.all[way[0].0]);
        let sentence =
            sentences.nested(way, *plain).and_then(|core| sentences.around(root.head, root.own, &core).next());
        sentence.iter().for_each(|sentence| add(checker, sentence, &mut inputs));
    }
    confirmed(checker, inputs)
}

/// Adds a text of the sentence, in lines that layout rules allow.
fn add(checker: &Checker<'_>, sentence: &Sentence, inputs: &mut Set<Input>) {
    let Some(text) = checker.speller.spell(sentence, Spacing::Natural) else { return };
    let input = Input { entry: sentence.entry, text };
    let reads_lines = checker.compiled.language(&[]).tables().reads_lines();
    if reads_lines && !inputs.contains(&input) && checker.engine.readings(&input).is_some_and(|it| it.is_empty()) {
        let layouts = checker.engine.own_layouts(&input, 1, &mut 0);
        inputs.extend(layouts.into_iter().take(1).map(|text| Input { entry: sentence.entry, text }));
    }
    inputs.insert(input);
}

/// Nodes that a restriction keeps out of a place, each hidden there as the operand of an operator that it lets in.
/// One of the two is among `involved`, so a fix may group them the other way. Each is a way down and a production.
fn hidden(checker: &Checker<'_>, involved: &[ProductionId]) -> Vec<(Vec<Place>, usize)> {
    let (rules, plains) = (&checker.sentences().rules, &checker.compiled.lowered.productions);
    let is_involved = |id: usize| plains[id].source.is_some_and(|source| involved.contains(&source));
    let (mut found, mut seen) = (Vec::new(), Set::new());
    for symbol in unique((0..plains.len()).filter(|&id| is_involved(id)).map(|id| rules.all[id].head)) {
        let mut distinct = rules.of[symbol].clone();
        distinct.dedup_by_key(|id| (plains[*id].source, plains[*id].sign, rules.all[*id].own));
        for &place @ (user, position) in &rules.uses[symbol] {
            let Occurrence { forbidden, non_associative, .. } = &plains[user].symbols[position];
            let banned = forbidden.intersection(&checker.compiled.bits.explicit).union(non_associative);
            // What an operator forbids depends on the operator. Other places that forbid the same are alike.
            let operator = plains[user].source.filter(|_| rules.all[user].head == symbol);
            if banned.is_empty() || !seen.insert((symbol, operator, banned.clone())) {
                continue;
            }
            let (inner, outer): (Vec<usize>, Vec<usize>) =
                distinct.iter().partition(|&&id| plains[id].own.meets(&banned));
            for (outer, end) in outer.into_iter().flat_map(|id| rules.all[id].ends.map(|end| (id, end))) {
                if rules.all[outer].symbols.get(end) == Some(&symbol) {
                    let fits = |&&id: &&usize| {
                        (is_involved(id) || is_involved(outer))
                            && rules.all[id].own & rules.all[outer].forbidden[end] == 0
                    };
                    found.extend(inner.iter().filter(fits).map(|&id| (vec![place, (outer, end)], id)));
                }
            }
        }
    }
    found
}

impl Varier<'_> {
    fn symbol(&self, reading: &Reading, part: usize) -> SymbolId {
        let head = |plain| self.checker.sentences().rules.all[usize::from(plain)].head;
        reading.production(part).map_or_else(|| reading.terminal(part).map_or(0, usize::from), head)
    }

    fn spine(&mut self, symbol: SymbolId, side: Side) -> &Spine {
        let rules = &self.checker.sentences().rules;
        self.spines.get_or_insert_with((symbol, side), |_| rules.on_spine(symbol, side))
    }

    /// The variations of a reading, in rows of one kind about one part.
    fn variations(&mut self, witness: &Witness, reading: &Reading) -> Vec<Vec<Variation>> {
        let differing = reading.differences(&witness.readings);
        let is_near = |&part: &usize| {
            let above = reading.parent(part).and_then(|parent| reading.owner(parent));
            reading.production(part).is_some()
                && (differing.contains(&part) || above.is_some_and(|above| differing.contains(&above)))
        };
        let mut rows = Vec::new();
        for part in reading.parts().filter(is_near) {
            let symbol = self.symbol(reading, part);
            for side in Side::BOTH {
                let count = self.spine(symbol, side).len();
                rows.push((0..count).map(|index| Variation::Replace(part, side, index)).collect());
                rows.push((0..count).map(|index| Variation::Graft(part, side, index)).collect());
            }
        }
        for node in unique(differing.iter().copied().chain(differing.iter().filter_map(|&it| reading.parent(it)))) {
            let uses = &self.checker.sentences().rules.uses[self.symbol(reading, node)];
            rows.push(uses.iter().map(|&place| Variation::Move(node, place)).collect());
        }
        rows
    }

    fn vary(&mut self, reading: &Reading, variation: Variation) -> Option<Sentence> {
        let sentences = self.checker.sentences();
        let (part, inner) = match variation {
            Variation::Replace(part, side, index) => {
                let (plain, way) = &self.spine(self.symbol(reading, part), side)[index];
                (part, sentences.nested(way, *plain)?)
            }
            Variation::Graft(part, side, index) => {
                let (plain, mut way) = self.spine(self.symbol(reading, part), side)[index].clone();
                let position = sentences.rules.all[plain].ends[side as usize];
                let end = *sentences.rules.all[plain].symbols.get(position)?;
                way.push((plain, position));
                let (kept, below) = reading
                    .spine(part, side)
                    .find_map(|kept| self.way_down(end, self.symbol(reading, kept), side).map(|below| (kept, below)))?;
                way.extend(below);
                (part, sentences.surround(&way, &words(reading, subtree(reading, kept)))?.0)
            }
            Variation::Move(node, place) => {
                let (core, _) = sentences.surround(&[place], &words(reading, subtree(reading, node)))?;
                let rule = &sentences.rules.all[place.0];
                return sentences.around(rule.head, rule.own, &core).next();
            }
        };
        let own = subtree(reading, part);
        let words = [words(reading, 0..own.start), inner, words(reading, own.end..reading.parts().end)].concat();
        Some(Sentence { entry: self.entry, core: 0..words.len(), words })
    }

    /// A way along the spine of `from` to the symbol `to`.
    fn way_down(&mut self, from: SymbolId, to: SymbolId, side: Side) -> Option<Vec<Place>> {
        if from == to {
            return Some(Vec::new());
        }
        let rules = &self.checker.sentences().rules;
        self.spine(from, side).iter().find_map(|(plain, way)| {
            let position = rules.all[*plain].ends[side as usize];
            (rules.all[*plain].symbols.get(position) == Some(&to)).then(|| [&way[..], &[(*plain, position)]].concat())
        })
    }
}

/// The indexes of a part and of those below it.
fn subtree(reading: &Reading, part: usize) -> Range<usize> {
    let leftmost = std::iter::successors(Some(part), |&part| reading.children(part).first().copied()).last();
    leftmost.unwrap_or(part)..part + 1
}

/// The tokens among some parts.
fn words(reading: &Reading, parts: Range<usize>) -> Vec<Word> {
    parts.filter_map(|part| reading.terminal(part)).map(|terminal| Word::of(terminal.into())).collect()
}
