//! Finds sentences that fit the productions, but that priorities, `#[longest]` or `#[shortest]` leave with no tree.
//!
//! The rule for operands only regroups a sentence. The rules for chains, dangling pairs and tails
//! forbid a node in a place, and count on another tree to take over. So for each such place this
//! builds the sentences that put the node there, and asks the parser whether there is one.

use std::cell::OnceCell;

use super::Checker;
use super::change::{add_attribute, mark_text, remove_mark};
use super::engine::{Input, STEPS_PER_WORD, build};
use super::explicit::without_restrictions;
use super::levels::{is_off, level};
use super::quoting::{about, bracketed, lines_of, production_name};
use super::reading::Reading;
use super::rules::Place;
use super::spelling::Spacing;
use super::witness::unique;
use crate::collections::{BitSet, Map, Set, Sorting};
use crate::diagnostic::text::code;
use crate::diagnostic::{Diagnostic, Witness};
use crate::grammar::{Extent, Level, Lint, ProductionId};
use crate::lower::{Fact, Lowered, Side};

/// How many rejected sentences may turn out to have another cause. Each takes a compilation.
const MOST_EXCUSED: usize = 3;

/// A node of `inner` in a place of `outer` that forbids it.
struct Suspect {
    outer: ProductionId,
    inner: ProductionId,
    /// The way down from `outer` to that place.
    way: Vec<Place>,
    /// The plain production to put there.
    plain: usize,
}

/// Whether forbidding this fact can remove a sentence, and not only regroup it.
fn may_lose(fact: &Fact) -> bool {
    matches!(fact, Fact::Stands(..) | Fact::Tail(..) | Fact::Long(_))
}

pub fn check(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let grammar = checker.grammar;
    let risky = Side::BOTH.map(|side| checker.forbidden_facts(|fact| may_lose(fact) && fact.spine() == Some(side)));
    if risky.iter().all(BitSet::is_empty) || is_off(grammar, Lint::LostSentence) {
        return;
    }
    let (sentences, lenient) = (checker.sentences(), OnceCell::new());
    let (mut steps, mut excused, mut tried, mut settled) = (0, 0, Set::new(), Vec::new());
    for Suspect { outer, inner, way, plain } in suspects(checker, &risky) {
        let level = level(grammar, Lint::LostSentence, &[outer, inner]);
        if steps > checker.budget.steps / 10 || excused == MOST_EXCUSED {
            break;
        } else if level == Level::Allow || settled.contains(&inner) {
            continue;
        }
        let root = &sentences.rules.all[way[0].0];
        let sentence =
            sentences.nested(&way, plain).and_then(|core| sentences.around(root.head, root.own, &core).next());
        let Some((text, sentence)) = sentence.and_then(|it| Some((checker.speller.spell(&it, Spacing::Natural)?, it)))
        else {
            continue;
        };
        if !tried.insert(text.clone()) {
            continue;
        }
        steps += STEPS_PER_WORD * sentence.words.len();
        let input = Input { entry: sentence.entry, text };
        let is_refused = |input: &Input| checker.engine.readings(input).is_some_and(|readings| readings.is_empty());
        let plains = way.iter().map(|place| place.0).chain([plain]);
        let has_rules = plains.map(|id| &checker.compiled.lowered.productions[id]).any(|it| !it.layout.is_empty());
        let refused = if !checker.compiled.language(&[]).tables().reads_lines() {
            Some(input).filter(is_refused)
        } else if has_rules || is_refused(&input) && checker.engine.own_layouts(&input, 1, &mut steps).is_empty() {
            // The lines have to be those of a forbidden tree, which only a parser without the ban can find.
            let lenient = lenient.get_or_init(|| build(grammar.clone(), forget_bans));
            let Some(lenient) = lenient else { continue };
            let layouts = checker.engine.layouts(lenient, &input, 1, &mut steps);
            let inputs = [input.text].into_iter().chain(layouts).map(|text| Input { entry: sentence.entry, text });
            inputs
                .filter(is_refused)
                .find(|it| checker.engine.readings_in(lenient, it).is_some_and(|it| !it.is_empty()))
        } else {
            None
        };
        let Some(input) = refused else { continue };
        settled.push(inner);
        match plain_reading(checker, &input) {
            Some(reading) => {
                findings.extend(report(checker, [outer, inner], &input, &reading).at_level(Lint::LostSentence, level))
            }
            None => excused += 1,
        }
    }
}

/// Each place that forbids a risky fact, with each node that has it. `risky` is by side.
///
/// They are ordered so that every pair of productions is tried once before any is tried again.
fn suspects(checker: &Checker<'_>, risky: &[BitSet; 2]) -> Vec<Suspect> {
    let (rules, lowered) = (&checker.sentences().rules, &checker.compiled.lowered);
    let facts = &checker.compiled.bits.facts;
    let mut found: Vec<(usize, Suspect)> = Vec::new();
    let (mut spines, mut turns) = (Map::new(), Map::new());
    for (id, rule) in rules.all.iter().enumerate() {
        for (position, side) in (0..rule.symbols.len()).flat_map(|position| Side::BOTH.map(|side| (position, side))) {
            let forbidden = &facts[id].forbidden[position];
            if !forbidden.meets(&risky[side as usize]) {
                continue;
            }
            let key = (rule.symbols[position], forbidden.intersection(&risky[side as usize]));
            let setters = spines.get_or_insert_with(key, |(symbol, forbidden)| {
                let mut all = rules.on_spine(*symbol, side);
                all.retain(|(plain, _)| facts[*plain].own.meets(forbidden));
                all
            });
            for (outer, above) in users(checker, id) {
                for (plain, below) in setters.iter() {
                    let mut sources = below.iter().map(|place| place.0).chain([*plain]).rev();
                    let inner = sources.find_map(|it| lowered.productions[it].source).unwrap_or(outer);
                    let way = [&above[..], &[(id, position)], below].concat();
                    let turn: &mut usize = turns.get_or_default((outer, inner));
                    *turn += 1;
                    found.push((*turn, Suspect { outer, inner, way, plain: *plain }));
                }
            }
        }
    }
    found.order_by_key(|(turn, suspect)| (*turn, suspect.outer == suspect.inner));
    found.into_iter().map(|(_, suspect)| suspect).collect()
}

/// The user's productions that a plain one is or is a part of, each with the way down to it.
fn users(checker: &Checker<'_>, plain: usize) -> Vec<(ProductionId, Vec<Place>)> {
    let rules = &checker.sentences().rules;
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![(plain, Vec::new())], BitSet::new());
    while let Some((id, way)) = pending.pop() {
        let rule = &rules.all[id];
        match rule.source {
            Some(source) => found.push((source, way)),
            None if seen.insert(rule.head) => {
                pending.extend(rules.uses[rule.head].iter().map(|&place| (place.0, [&[place], &way[..]].concat())));
            }
            None => {}
        }
    }
    found
}

/// A tree that a rejected text has without priorities, unless restrictions that were asked for help to reject it.
fn plain_reading(checker: &Checker<'_>, input: &Input) -> Option<Reading> {
    let unrestricted = without_restrictions(checker.grammar);
    if unrestricted.is_some_and(|it| checker.engine.readings_with(it, input).is_none_or(|found| !found.is_empty())) {
        return None;
    }
    let readings = checker.engine.readings_lowered(checker.grammar.clone(), input, forget_bans)?;
    readings.into_iter().find(|reading| reading.is_certain(checker.grammar))
}

/// Lifts the rules that can lose a sentence.
fn forget_bans(lowered: &mut Lowered) {
    let facts = lowered.facts.values();
    let forgotten: BitSet = (0..facts.len()).filter(|&fact| may_lose(&facts[fact])).collect();
    lowered.productions.iter_mut().for_each(|plain| plain.own = plain.own.difference(&forgotten));
}

/// The diagnostic for a text that is lost because the second production may not stand in the first.
fn report(checker: &Checker<'_>, pair: [ProductionId; 2], input: &Input, reading: &Reading) -> Diagnostic {
    let (grammar, text) = (checker.grammar, &input.text);
    let [outer, inner] = pair.map(|id| production_name(grammar, id));
    let parts = reading.outline().into_iter().filter(|(id, _)| pair.contains(id)).map(|(_, span)| span);
    let grouped = bracketed(text, 0..text.len(), parts.collect());
    let begin = |span, cause: String, named: &[ProductionId]| {
        let found = about(grammar, named, Diagnostic::error(span, format!("{cause} leaves a sentence with no tree")));
        found.note(format!("{} fits the productions, as", code(text))).note(format!("    {grouped}"))
    };
    let found = match grammar.production(pair[1]).extent {
        Some((extent, span)) => {
            let mark = format!("`{}` on {inner}", mark_text(extent));
            let takes = if extent == Extent::Longest { "takes all it can" } else { "takes as little as it can" };
            let mut unmarked = grammar.clone();
            unmarked.productions[pair[1].0].extent = None;
            let parses = checker.engine.readings_with(unmarked, input).is_some_and(|readings| readings.len() == 1);
            let advice = parses.then(|| format!("it parses without {mark}"));
            let reason = format!("but the inner {inner} {takes}, and no other grouping fits the {outer} around it");
            begin(span, mark, &pair[1..])
                .note(reason)
                .notes(advice)
                .mended_by(parses.then(|| remove_mark(grammar, pair[1], extent)))
        }
        None => {
            let cause = format!("the way of grouping {}", unique([outer.clone(), inner.clone()]).join(" and "));
            let reason = format!("but {inner} may not stand there inside {outer}, and no other grouping fits");
            begin(grammar.production(pair[1]).span, cause, &pair).note(reason)
        }
    };
    let allow = add_attribute(grammar, pair[1], "#[allow(lost_sentence)]");
    let advice = format!("if such text is meant to need brackets, put {}", allow.description);
    found.notes(lines_of(checker, text)).note(advice).mended_by([allow]).shown_by(Witness::refused(text.clone()))
}
