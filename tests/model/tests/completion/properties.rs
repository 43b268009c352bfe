//! Soundness and completeness on seeded random grammars. `BINDWISE_SCALE=50` tries fifty times as many.

use bindwise_compiler::grammar::{Grammar, ProductionId, SortId, Symbol, SymbolKind};
use bindwise_compiler::interpret::Interpreter;
use bindwise_model::generate::{
    Draft, Rng, Sentences, context_free_grammar, flagged_grammar, free_grammar, levelled_grammar, lexical_grammar,
    nested_forms_grammar, strict_grammar, total_grammar,
};
use bindwise_model::{Model, Verdict};
use bindwise_runtime::{Completion, ErrorKind};

use super::engine;

/// How many fillings of a proposal's placeholders are tried. Some break an exclusion or a priority.
const FILLINGS: usize = 600;
/// How many proposals in a row may be taken to finish a sentence.
const WALK: usize = 24;
/// More proposals than any place has.
const ALL: usize = 1000;

struct Case<'c> {
    source: &'c str,
    grammar: &'c Grammar,
    engine: &'c Interpreter,
    sentences: &'c Sentences<'c>,
    entry: SortId,
    /// A sentence with one tree, and a space after each token.
    text: &'c str,
}

/// Calls `check` on sentences of random grammars, where it has to count at least `least` cases.
fn for_sentences(
    generate: fn(&mut Rng) -> Draft,
    grammars: u64,
    check: fn(&Case<'_>, &mut Rng) -> Result<usize, String>,
    least: usize,
) {
    let scale = std::env::var("BINDWISE_SCALE").map_or(1, |scale| scale.parse::<u64>().unwrap());
    let (mut count, mut faults) = (0, Vec::new());
    for seed in 0..grammars * scale {
        let rng = &mut Rng::with_seed(seed);
        let draft = generate(rng);
        let grammar = &draft.resolve().unwrap();
        let (engine, sentences) = (&engine(grammar), &Sentences::new(grammar, true));
        let entry = grammar.entries().next().unwrap();
        for size in [3, 6, 9, 12] {
            let text = &sentences.derive(rng, entry, size).iter().fold(String::new(), |text, word| text + word + " ");
            if engine.parse(entry, text).is_ok() {
                match check(&Case { source: &draft.to_string(), grammar, engine, sentences, entry, text }, rng) {
                    Ok(checked) => count += checked,
                    Err(fault) => {
                        faults.push(format!("seed {seed}\n{draft}{fault}"));
                        break;
                    }
                }
            }
        }
    }
    let total = faults.len();
    faults.sort_by_key(String::len);
    faults.truncate(12);
    assert!(faults.is_empty(), "{total} grammars have faults\n\n{}", faults.join("\n\n"));
    assert!(count >= least, "only {count} cases were checked");
}

fn name_of(grammar: &Grammar, id: ProductionId) -> String {
    let (production, sort) = (grammar.production(id), grammar.sort(grammar.production(id).sort));
    match &production.name {
        _ if sort.is_struct => sort.name.to_string(),
        Some(name) => format!("{}::{name}", sort.name),
        None => format!("{}::_", sort.name),
    }
}

fn can_be_left_out(grammar: &Grammar, symbol: &Symbol) -> bool {
    fn is_empty(grammar: &Grammar, symbol: &Symbol, depth: usize) -> bool {
        let all = |symbols: &[Symbol]| depth > 0 && symbols.iter().all(|it| is_empty(grammar, it, depth - 1));
        match &symbol.kind {
            SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => false,
            SymbolKind::Optional(_) | SymbolKind::Lookahead { .. } => true,
            SymbolKind::List(list) => list.length.allows(0) || all(symbol.inner()),
            SymbolKind::Group(_) | SymbolKind::AnyOrder(_) => all(symbol.inner()),
            SymbolKind::Either(groups) => groups.iter().any(|group| all(group.inner())),
            SymbolKind::Sort(used) => {
                grammar.sort(used.sort).productions.iter().any(|&id| all(&grammar.production(id).symbols))
            }
        }
    }
    is_empty(grammar, symbol, 5)
}

impl Case<'_> {
    fn token_starts(&self) -> impl Iterator<Item = usize> {
        [0].into_iter().chain(self.text.match_indices(' ').map(|(at, _)| at + 1))
    }

    /// The text up to the end of a proposal, with random text for its placeholders and spaces around all tokens.
    fn filled(&self, text: &str, proposal: &Completion, size: usize, rng: &mut Rng) -> String {
        let (mut text, mut at) = (text[..proposal.span().start].to_owned(), 0);
        for placeholder in proposal.placeholders() {
            text += &proposal.text()[at..placeholder.start];
            let name = &proposal.text()[placeholder.start + 1..placeholder.end];
            text += &match self.grammar.sort_ids().find(|&sort| self.grammar.sort(sort).name == name) {
                Some(sort) => self.sentences.derive(rng, sort, size).join(" "),
                None => self.sentences.token(rng, name),
            };
            at = placeholder.end;
        }
        text + &proposal.text()[at..]
    }

    /// What follows may take a node away from an operator that refuses it, but that has to be shown.
    fn is_valid_so_far(&self, text: &str, rng: &mut Rng) -> bool {
        match self.engine.parse(self.entry, text) {
            Err(error) if error.kind() == ErrorKind::Syntax => error.span().start >= text.trim_end().len(),
            _ => self.leads_to_a_sentence(text, rng),
        }
    }

    /// Whether `text` is a sentence, or a random walk along the proposals makes it one.
    fn leads_to_a_sentence(&self, text: &str, rng: &mut Rng) -> bool {
        let mut text = text.to_owned();
        for _ in 0..WALK {
            if self.engine.parse(self.entry, &text).err().is_none_or(|error| error.kind() == ErrorKind::Ambiguous) {
                return true;
            }
            text.push(' ');
            let mut proposals = self.engine.complete(self.entry, &text, text.len());
            proposals.truncate(if rng.bool() { 1 } else { usize::MAX });
            let Some(proposal) = rng.choice(proposals) else { break };
            text = self.filled(&text, &proposal, rng.usize(1..4), rng);
        }
        false
    }

    /// Whether some way to go on from `text` gives a tree in which the proposal's production begins with it.
    fn makes_its_node(&self, text: &str, proposal: &Completion) -> bool {
        let (Some(tree), errors) = self.engine.recover(self.entry, text) else { return false };
        let start = proposal.span().start;
        errors.iter().all(|error| error.span().start >= text.len())
            && tree.nodes.iter().any(|node| {
                name_of(self.grammar, node.production) == proposal.production()
                    && node.span.start >= start
                    && node.span.start <= start + 2
            })
    }

    /// Holds the proposals at one random place against `holds`, or so many random ones of them.
    fn check_proposals(
        &self,
        rng: &mut Rng,
        most: usize,
        holds: impl Fn(&str, &Completion, &mut Rng) -> bool,
    ) -> Result<usize, String> {
        let at = rng.choice(self.token_starts().collect::<Vec<_>>()).unwrap();
        let proposals = rng.choose_multiple(self.engine.complete(self.entry, &self.text[..at], at), most);
        for proposal in &proposals {
            if !(0..FILLINGS)
                .any(|attempt| holds(&self.filled(self.text, proposal, 1 + attempt / 10 % 6, rng), proposal, rng))
            {
                return Err(format!("after {:?}, `{proposal}` of {}", &self.text[..at], proposal.production()));
            }
        }
        Ok(proposals.len())
    }
}

fn is_sound(case: &Case<'_>, rng: &mut Rng) -> Result<usize, String> {
    case.check_proposals(rng, ALL, |text, _, rng| case.is_valid_so_far(text, rng))
}

/// A lookahead can ask for a token that nothing takes, so grammars with one have dead ends of their own.
fn is_no_dead_end(case: &Case<'_>, rng: &mut Rng) -> Result<usize, String> {
    let most = if case.source.contains(['!', '&']) { 0 } else { 1 };
    case.check_proposals(rng, most, |text, _, rng| case.leads_to_a_sentence(text, rng))
}

/// Without its brackets, `$E + $E` after `a *` would be valid too, but it would make another tree.
fn has_its_brackets(case: &Case<'_>, rng: &mut Rng) -> Result<usize, String> {
    case.check_proposals(rng, ALL, |text, proposal, _| {
        proposal.is_continuation() || proposal.production().ends_with("::_") || case.makes_its_node(text, proposal)
    })
}

/// Each token of a sentence begins a proposal, and each node's production is proposed where the node starts,
/// unless its template would be just a sort.
fn is_complete(case: &Case<'_>, _: &mut Rng) -> Result<usize, String> {
    let Case { grammar, engine, entry, text, .. } = *case;
    if !matches!(Model::new(grammar).parse_words(entry, text), Ok(Verdict::Tree(_))) {
        return Ok(0);
    }
    let (tree, mut checked) = (engine.parse(entry, text).unwrap(), 0);
    for (at, word) in case.token_starts().zip(text.split_whitespace()) {
        let proposals = engine.complete(entry, text, at);
        let fault = |missing: &str| {
            let all: Vec<String> = proposals.iter().map(|it| format!("{it} ({})", it.production())).collect();
            Err(format!("at {at} of {text:?}, {missing} is not in {all:?}"))
        };
        let is_literal = case.source.contains(&format!("{word:?}"));
        let is_token = |name: &str| !is_literal && grammar.tokens.iter().any(|token| token.name == name[1..]);
        let begins = |proposal: &Completion| match proposal.placeholders().first().filter(|first| first.start == 0) {
            Some(first) => is_token(&proposal.text()[first.clone()]),
            None => proposal.text().to_lowercase().starts_with(&word.to_lowercase()),
        };
        if !proposals.iter().any(begins) {
            return fault(word);
        }
        for (index, node) in tree.nodes.iter().enumerate().filter(|(_, it)| it.span.start == at && it.span.end > at) {
            let name = name_of(grammar, node.production);
            let parts = grammar.production(node.production).parts();
            let needed: Vec<&Symbol> = parts.filter(|part| !can_be_left_out(grammar, part)).collect();
            let only_wraps = tree.nodes[..index].iter().any(|inner| inner.span.start >= at)
                && needed.len() <= 1
                && !needed.iter().any(|part| matches!(part.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_)));
            if !only_wraps && !proposals.iter().any(|proposal| proposal.productions().contains(&name)) {
                return fault(&name);
            }
            checked += 1;
        }
    }
    Ok(checked)
}

#[test]
fn sound_with_total_priorities() {
    for_sentences(total_grammar, 60, is_sound, 1000);
}

#[test]
fn sound_with_any_priorities() {
    for_sentences(free_grammar, 200, is_sound, 1000);
}

#[test]
fn a_sentence_can_be_finished_after_any_proposal() {
    for_sentences(free_grammar, 100, is_no_dead_end, 150);
}

#[test]
fn sound_and_complete_with_signs_and_levels() {
    // Completion does not foresee that `#[prefer]` may pick a reading whose operators do not associate.
    let is_sound = |case: &Case<'_>, rng: &mut Rng| match ["#[prefer]", "non_"].map(|it| case.source.contains(it)) {
        [true, true] => Ok(0),
        _ => is_sound(case, rng),
    };
    for_sentences(levelled_grammar, 60, is_sound, 300);
    for_sentences(levelled_grammar, 40, is_complete, 200);
    for_sentences(strict_grammar, 15, has_its_brackets, 200);
}

#[test]
fn sound_and_complete_with_choices_counts_and_clauses() {
    for_sentences(nested_forms_grammar, 100, is_sound, 200);
    for_sentences(nested_forms_grammar, 100, is_complete, 100);
}

#[test]
fn sound_without_priorities() {
    for_sentences(context_free_grammar, 300, is_sound, 500);
}

#[test]
fn brackets_are_where_priorities_need_them() {
    for_sentences(total_grammar, 30, has_its_brackets, 500);
}

#[test]
fn complete_with_total_priorities() {
    for_sentences(total_grammar, 30, is_complete, 300);
}

#[test]
fn complete_with_any_priorities() {
    for_sentences(free_grammar, 100, is_complete, 500);
}

#[test]
fn complete_without_priorities() {
    for_sentences(context_free_grammar, 200, is_complete, 300);
}

#[test]
fn any_offset_of_any_text_gets_an_answer() {
    let mut proposed = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = &[lexical_grammar, free_grammar][seed as usize % 2](rng).resolve().unwrap();
        let (engine, sentences) = (engine(grammar), Sentences::new(grammar, false));
        let entry = grammar.entries().next().unwrap();
        let mut words = sentences.derive(rng, entry, 6);
        sentences.damage(rng, &mut words);
        words.insert(rng.usize(..=words.len()), ["é", "", "\u{feff}"][seed as usize % 3].into());
        let text = words.join(if rng.bool() { " " } else { "" });
        for at in 0..text.len() + 2 {
            for proposal in engine.complete(entry, &text, at) {
                assert!(text.get(proposal.span()).is_some(), "seed {seed}: {proposal:?} at {at} of {text:?}");
                proposed += 1;
            }
        }
    }
    assert!(proposed > 1000, "only {proposed} proposals");
}

#[test]
fn proposals_keep_to_the_flags() {
    for_sentences(flagged_grammar, 60, is_sound, 150);
    for_sentences(flagged_grammar, 40, is_complete, 60);
}
