//! Lists what each explicit restriction removes, by comparing the grammar with a copy that lacks it.

use proc_macro2::Span;

use super::Checker;
use super::engine::{Engine, Input, build};
use super::levels::{Findings, is_off, level};
use super::reading::Reading;
use super::rules::Place;
use super::sentences::{Sentence, Word};
use super::wording::{code, list, production_name};
use crate::collections::{Set, Sorting};
use crate::emit::docs::symbol_text;
use crate::grammar::{Associativity, Grammar, Level, Lint, ProductionId, Symbol, SymbolKind};
use crate::lower::Side;
use crate::lower::priorities::{name_of, operators_of};

/// How many sentences are tried for one restriction, shortest first.
const MOST_SENTENCES: usize = 1500;

struct Restriction {
    name: String,
    span: Span,
    productions: Vec<ProductionId>,
    /// The grammar without it.
    lifted: Grammar,
}

/// Takes out the restrictions in some symbols that `wanted` picks when it is shown each one in turn.
fn lift(grammar: &Grammar, symbols: &mut Vec<Symbol>, wanted: &mut impl FnMut(String, Span) -> bool) {
    let mut index = 0;
    while index < symbols.len() {
        let symbol = &mut symbols[index];
        if matches!(symbol.kind, SymbolKind::Lookahead { .. }) && wanted(symbol_text(grammar, symbol), symbol.span) {
            let lookahead = symbols.remove(index);
            symbols.get_mut(index).into_iter().for_each(|next| next.tight &= lookahead.tight);
        } else {
            lift_in(grammar, symbol, wanted);
            index += 1;
        }
    }
}

fn lift_in(grammar: &Grammar, symbol: &mut Symbol, wanted: &mut impl FnMut(String, Span) -> bool) {
    symbol.operand = symbol.operand && !wanted("#[operand]".to_owned(), symbol.span);
    match &mut symbol.kind {
        SymbolKind::Sort(used) => {
            let sort = &grammar.sort(used.sort).name;
            for (sign, operators) in [("-", &mut used.without), ("--", &mut used.without_deep)] {
                operators.retain(|it| !wanted(format!("{sort} {sign} {}", name_of(grammar, it)), symbol.span));
            }
        }
        SymbolKind::Optional(inner) => lift_in(grammar, inner, wanted),
        SymbolKind::List(list) => lift_in(grammar, &mut list.element, wanted),
        SymbolKind::Group(symbols) => lift(grammar, symbols, wanted),
        _ => {}
    }
}

/// The grammar without any `-`, `--`, lookahead or `#[operand]`, if it has one.
pub fn without_restrictions(grammar: &Grammar) -> Option<Grammar> {
    let (mut lifted, mut count) = (grammar.clone(), 0);
    for production in &mut lifted.productions {
        lift(grammar, &mut production.symbols, &mut |_, _| {
            count += 1;
            true
        });
    }
    (count > 0).then_some(lifted)
}

fn restrictions(grammar: &Grammar) -> Vec<Restriction> {
    let is_wanted = |productions: &[ProductionId]| level(grammar, Lint::ExplicitUnsafety, productions) != Level::Allow;
    let mut found = Vec::new();
    for id in grammar.production_ids().filter(|&id| is_wanted(&[id])) {
        for nth in 0.. {
            let (mut symbols, mut count, mut picked) = (grammar.production(id).symbols.clone(), 0, None);
            lift(grammar, &mut symbols, &mut |text, span| {
                count += 1;
                picked = picked.take().or((count == nth + 1).then_some((text, span)));
                count == nth + 1
            });
            let Some((text, span)) = picked else { break };
            let mut lifted = grammar.clone();
            lifted.productions[id.0].symbols = symbols;
            let name = format!("{} in {}", code(&text), production_name(grammar, id));
            found.push(Restriction { name, span, productions: vec![id], lifted });
        }
    }
    for (line_index, line) in grammar.priorities.iter().enumerate() {
        for (index, level) in line.levels.iter().enumerate() {
            let (word, milder) = match level.associativity {
                Some(Associativity::NonAssoc) => ("non_assoc", Some(Associativity::Left)),
                Some(Associativity::NonNested) => ("non_nested", None),
                _ => continue,
            };
            let mut operators = operators_of(grammar, line.sort);
            operators.retain(|operator| level.members.iter().any(|member| member.operator.covers(operator)));
            let productions: Vec<ProductionId> = operators.iter().map(|operator| operator.production()).collect();
            if let (Some(first), true) = (level.members.first(), is_wanted(&productions)) {
                let mut lifted = grammar.clone();
                lifted.priorities[line_index].levels[index].associativity = milder;
                let names = list(level.members.iter().map(|member| code(&name_of(grammar, &member.operator))));
                found.push(Restriction { name: format!("`{word}` on {names}"), span: first.span, productions, lifted });
            }
        }
    }
    found
}

pub fn check(checker: &Checker<'_>, findings: &mut Findings) {
    if is_off(checker.grammar, Lint::ExplicitUnsafety) {
        return;
    }
    for restriction in restrictions(checker.grammar) {
        if let Some(text) = removed_by(checker, &restriction) {
            let level = level(checker.grammar, Lint::ExplicitUnsafety, &restriction.productions);
            let details = [format!("{} is one: it parses only without this restriction", code(&text))];
            let headline = format!("{} removes sentences", restriction.name);
            findings.add(Lint::ExplicitUnsafety, level, restriction.span, &headline, &details);
        }
    }
}

fn removed_by(checker: &Checker<'_>, restriction: &Restriction) -> Option<String> {
    let compiled = build(restriction.lifted.clone(), |_| {})?;
    let engine = Engine::new(&restriction.lifted, &compiled);
    let lifted = Checker::new(&engine, checker.budget);
    let mut sentences: Vec<Sentence> = restriction.productions.iter().flat_map(|&id| probes(&lifted, id)).collect();
    sentences.order_by_key(|sentence| sentence.words.len());
    let parses = |engine: &Engine<'_>, input: &Input, surely: bool| {
        let stands = |reading: &Reading| !reading.non_associative && (!surely || reading.is_certain(engine.grammar));
        Some(engine.readings(input)?.iter().any(stands))
    };
    let mut seen = Set::new();
    let inputs = sentences.iter().flat_map(|sentence| {
        let input = |text| Input { entry: sentence.entry, text };
        let mut texts = lifted.speller.spellings(sentence);
        texts.extend(texts.first().map_or(Vec::new(), |first| engine.own_layouts(&input(first.clone()), 1, &mut 0)));
        texts.into_iter().map(input)
    });
    let mut inputs = inputs.filter(|input| seen.insert(input.text.clone())).take(MOST_SENTENCES);
    let removed = inputs.find(|input| {
        parses(checker.engine, input, false) == Some(false) && parses(&engine, input, true) == Some(true)
    });
    removed.map(|input| input.text)
}

/// Sentences with each possible node at each edge of a production's parts, and with each possible node after it.
fn probes(checker: &Checker<'_>, production: ProductionId) -> Vec<Sentence> {
    let (sentences, rules) = (checker.sentences(), &checker.sentences().rules);
    let mut found = Vec::new();
    let mut add = |root: usize, core: Option<Vec<Word>>| {
        let root = &rules.all[root];
        found.extend(core.and_then(|core| sentences.around(root.head, root.own, &core).next()));
    };
    let fillings = |(id, position): Place, side| rules.on_spine(rules.all[id].symbols[position], side);
    let within = rules.within(production);
    for (id, way) in &within {
        let root = way.first().map_or(*id, |place| place.0);
        add(root, sentences.nested(way, *id));
        for (position, side) in (0..rules.all[*id].symbols.len()).flat_map(|it| Side::BOTH.map(|side| (it, side))) {
            for (inner, below) in fillings((*id, position), side) {
                add(root, sentences.nested(&[&way[..], &[(*id, position)], &below].concat(), inner));
            }
        }
    }

    // A lookahead at the end is about what follows, so climb the right spine to each place where something does.
    let mut pending: Vec<(usize, Vec<Word>)> = Vec::new();
    for (id, _) in within.iter().filter(|(_, way)| way.is_empty()) {
        pending.extend(sentences.nested(&[], *id).map(|words| (rules.all[*id].head, words)));
    }
    let (mut seen, mut next) = (crate::collections::BitSet::new(), 0);
    while let Some((symbol, words)) = pending.get(next).cloned() {
        next += 1;
        for &(id, position) in &rules.uses[symbol] {
            let rule = &rules.all[id];
            let Some((whole, start)) = sentences.surround(&[(id, position)], &words) else { continue };
            if position == rule.ends[1] {
                pending.extend(seen.insert(rule.head).then_some((rule.head, whole)));
                continue;
            }
            let followers =
                if position + 1 < rule.symbols.len() { fillings((id, position + 1), Side::Left) } else { Vec::new() };
            for (inner, below) in followers {
                let mut core = whole[..start + words.len()].to_vec();
                core.extend(sentences.nested(&below, inner).unwrap_or_default());
                add(id, sentences.write_symbols(rule, position + 2..rule.symbols.len(), 0, &mut core).map(|()| core));
            }
            add(id, Some(whole));
        }
    }
    found
}
