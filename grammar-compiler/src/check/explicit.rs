//! Lists what each explicit restriction removes, by comparing the grammar with a copy that lacks it.

use super::Checker;
use super::engine::{Engine, Input, build};
use super::followers::{self, Followers};
use super::levels::{is_off, level};
use super::quoting::{about, list, production_name};
use super::reading::Reading;
use super::rules::Place;
use super::sentences::{Sentence, Word};
use crate::collections::{Set, Sorting};
use crate::diagnostic::text::code;
use crate::diagnostic::{Diagnostic, Witness};
use crate::grammar::text::symbol_text;
use crate::grammar::{
    Associativity, Flags, Grammar, Level, Lint, PriorityLevel, ProductionId, SortId, Symbol, SymbolKind,
};
use crate::lower::Side;
use crate::lower::priorities::{name_of, operators_of, path_of};
use crate::span::Span;

/// How many sentences are tried for one restriction, shortest first.
const MOST_SENTENCES: usize = 1500;

/// Takes out the restrictions in some symbols that `wanted` picks when it is shown each one in turn.
fn lift(grammar: &Grammar, symbols: &mut Vec<Symbol>, wanted: &mut dyn FnMut(String, Span) -> bool) {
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

fn lift_in(grammar: &Grammar, symbol: &mut Symbol, wanted: &mut dyn FnMut(String, Span) -> bool) {
    symbol.operand = symbol.operand && !wanted("#[operand]".to_owned(), symbol.span);
    match &mut symbol.kind {
        SymbolKind::Sort(used) => {
            let sort = &grammar.sort(used.sort).name;
            for (sign, operators) in [("-", &mut used.without), ("--", &mut used.without_deep)] {
                operators.retain(|it| !wanted(format!("{sort} {sign} {}", path_of(grammar, it)), symbol.span));
            }
            used.bounds.retain(|it| {
                !wanted(format!("{sort} {} {}", it.relation(), path_of(grammar, &it.operator)), symbol.span)
            });
        }
        SymbolKind::Group(symbols) => lift(grammar, symbols, wanted),
        _ => symbol.inner_mut().iter_mut().for_each(|inner| lift_in(grammar, inner, wanted)),
    }
}

/// The grammar without any `-`, `--`, `>=`, `>`, lookahead, `#[operand]`, `#[strict]`, `#[when]` or `#[unless]`, if it has one.
pub fn without_restrictions(grammar: &Grammar) -> Option<Grammar> {
    let (mut lifted, mut count) = (grammar.clone(), 0);
    for production in &mut lifted.productions {
        count += usize::from(std::mem::take(&mut production.condition).named() != 0);
        lift(grammar, &mut production.symbols, &mut |_, _| {
            count += 1;
            true
        });
    }
    lifted.priorities.iter_mut().for_each(|line| count += usize::from(line.strict.take().is_some()));
    (count > 0).then_some(lifted)
}

pub fn check(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let grammar = checker.grammar;
    let level_of = |productions: &[ProductionId]| level(grammar, Lint::ExplicitUnsafety, productions);
    if is_off(grammar, Lint::ExplicitUnsafety) {
        return;
    }
    let mut report = |diagnostic: Diagnostic, productions: &[ProductionId], lifted: Grammar| {
        let Some(text) = removed_by(checker, productions, &lifted) else { return };
        let diagnostic = diagnostic.note(format!("{} is one: it parses only without this restriction", code(&text)));
        findings.extend(
            diagnostic.shown_by(Witness::refused(text)).at_level(Lint::ExplicitUnsafety, level_of(productions)),
        );
    };
    for id in grammar.production_ids().filter(|&id| level_of(&[id]) != Level::Allow) {
        let condition = grammar.flags_text(grammar.production(id).condition, ["when", "unless"]);
        if !condition.is_empty() {
            let mut lifted = grammar.clone();
            lifted.productions[id.0].condition = Flags::default();
            let headline =
                format!("{} on {} removes sentences", code(condition.trim_end()), production_name(grammar, id));
            report(about(grammar, &[id], Diagnostic::error(grammar.production(id).span, headline)), &[id], lifted);
        }
        let mut restrictions = Vec::new();
        lift(grammar, &mut grammar.production(id).symbols.clone(), &mut |text, span| {
            restrictions.push((text, span));
            false
        });
        for (nth, (text, span)) in restrictions.into_iter().enumerate() {
            let (mut lifted, mut counter) = (grammar.clone(), 0..);
            lift(grammar, &mut lifted.productions[id.0].symbols, &mut |_, _| counter.next() == Some(nth));
            let headline = format!("{} in {} removes sentences", code(&text), production_name(grammar, id));
            report(about(grammar, &[id], Diagnostic::error(span, headline)), &[id], lifted);
        }
    }
    for (line_index, line) in grammar.priorities.iter().enumerate() {
        if let Some(span) = line.strict {
            let productions = hosts(grammar, line.sort, &line.levels);
            if level_of(&productions) != Level::Allow {
                let mut lifted = grammar.clone();
                lifted.priorities[line_index].strict = None;
                report(Diagnostic::error(span, "`#[strict]` removes sentences"), &productions, lifted);
            }
        }
        for (index, level) in line.levels.iter().enumerate() {
            let (word, milder) = match level.associativity {
                Some(kind @ Associativity::NonAssoc) => (kind.word(), Some(Associativity::Left)),
                Some(kind @ Associativity::NonNested) => (kind.word(), None),
                _ => continue,
            };
            let productions = hosts(grammar, line.sort, std::slice::from_ref(level));
            if let Some(first) = level.members.first().filter(|_| level_of(&productions) != Level::Allow) {
                let mut lifted = grammar.clone();
                lifted.priorities[line_index].levels[index].associativity = milder;
                let items: Vec<String> = level.members.iter().map(|it| name_of(grammar, &it.operator)).collect();
                let headline = format!("`{word}` on {} removes sentences", list(items.iter().map(|it| code(it))));
                report(Diagnostic { items, ..Diagnostic::error(first.span, headline) }, &productions, lifted);
            }
        }
    }
}

/// The productions of the operators in some levels.
fn hosts(grammar: &Grammar, sort: SortId, levels: &[PriorityLevel]) -> Vec<ProductionId> {
    let mut operators = operators_of(grammar, sort);
    operators.retain(|operator| levels.iter().flat_map(|it| &it.members).any(|it| it.operator.covers(operator)));
    super::witness::unique(operators.iter().map(|operator| operator.host(grammar)))
}

/// A text that only `without` accepts, which is the grammar less a restriction on these productions.
fn removed_by(checker: &Checker<'_>, productions: &[ProductionId], without: &Grammar) -> Option<String> {
    let compiled = build(without.clone(), |_| {})?;
    let engine = Engine::new(without, &compiled);
    let lifted = Checker::new(&engine, checker.budget);
    let mut sentences: Vec<Sentence> = productions.iter().flat_map(|&id| probes(&lifted, id)).collect();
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

    // A lookahead at the end is about what follows.
    let own: Vec<usize> = within.iter().filter(|(_, way)| way.is_empty()).map(|(id, _)| *id).collect();
    found.extend(followers::sentences(checker, &own, Followers::All, &mut 0));
    found
}
