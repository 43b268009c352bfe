//! Finds what the X of `!X` and `&X` can hide behind: the lexemes and layout that match its text, or a start of it.
//!
//! Where nothing that can come next does, the next token alone tells whether X is there, and the test costs nothing.

use bindwise_runtime::tables::format::REJECT;

use super::classes::{Classes, USUAL_WORD_CHARACTERS, WORD_CHARACTERS_AND_MARKS};
use super::closure::Closure;
use super::dfa::{Dfa, RowId};
use super::nfa::{Nfa, Node, NodeId};
use super::{ending_in_test, keywords};
use crate::collections::{BitSet, Set};
use crate::diagnostic::Diagnostic;
use crate::fixpoint::Spread;
use crate::grammar::{Ending, Grammar, Lexeme, Literal, SymbolKind};
use crate::lower::{Hiding, Lookahead};
use crate::span::Span;

/// More rows than any scanner has.
const MOST_ROWS: usize = 1 << 15;

/// A lexeme that a production takes, how it ends, and whether it beats a pattern in a tie.
type Taken<'g> = (&'g Lexeme, Ending, bool);

/// What each lookahead can hide behind. A scanner that is too large is reported when it is built.
pub fn find_hiding(grammar: &Grammar, lookaheads: &[Lookahead]) -> Vec<Hiding> {
    let mut all = vec![Hiding::default(); lookaheads.len()];
    let tested: Set<Lexeme> = lookaheads.iter().flat_map(|it| it.lexemes.clone()).collect();
    if tested.is_empty() {
        return all;
    }
    let can_begin_one = |literal: &Literal| {
        tested.values().iter().any(|it| match it {
            Lexeme::Literal(longer) => longer.text.to_lowercase().starts_with(&literal.text.to_lowercase()),
            Lexeme::Token(_) => true,
        })
    };
    let mut taken: Set<Taken<'_>> = Set::new();
    for production in &grammar.productions {
        let language = production.origin.language;
        production.walk(&mut |symbol| {
            for lexeme in symbol.lexemes().iter().filter(|_| !matches!(symbol.kind, SymbolKind::Lookahead { .. })) {
                taken.extend(match lexeme {
                    Lexeme::Token(_) => Some((lexeme, Ending::Anywhere, false)),
                    Lexeme::Literal(it) => can_begin_one(it).then(|| {
                        (lexeme, grammar.word_characters.ending(it, language), !grammar.is_soft(it, language))
                    }),
                });
            }
        });
    }
    let mut keywords = keywords(grammar);
    keywords.retain(|(literal, _)| can_begin_one(literal));
    let mut nfa = Nfa::new(grammar, &keywords, false);
    // Or else every keyword could hide a name that goes on with a mark.
    let wider = nfa.named_set(WORD_CHARACTERS_AND_MARKS);
    nfa.named_sets.insert(USUAL_WORD_CHARACTERS, wider);
    let Ok(starts) = add_all(&mut nfa, taken.values(), tested.values()) else { return all };
    let found = walk(&nfa, &starts, taken.values(), tested.values());
    for (lookahead, hiding) in lookaheads.iter().zip(&mut all) {
        let named = Lookahead { positive: true, lexemes: lookahead.lexemes.clone(), tests: Vec::new() };
        for lexeme in &lookahead.lexemes {
            let Some([shorter, tied]) = tested.id(lexeme).map(|index| &found[index]) else { continue };
            let is_taken = taken.values().iter().any(|it| it.0 == lexeme);
            for rival in &shorter.union(tied) {
                match taken.values().get(rival) {
                    Some(&(other, ..)) if named.holds(Some(other), false) => {}
                    Some(&(other, ..)) => {
                        hiding.lexemes.push(other.clone());
                        hiding.unbeaten.extend((!is_taken || tied.contains(rival)).then(|| other.clone()));
                    }
                    // A token that can come next beats layout anyway, so `&` need not let all others pass for it.
                    None => hiding.in_layout |= !(lookahead.positive && is_taken),
                }
            }
        }
    }
    all
}

/// Adds the lexemes that are taken, the skips, and the lexemes that are tested, and returns their first nodes.
fn add_all(nfa: &mut Nfa<'_>, taken: &[Taken<'_>], tested: &[Lexeme]) -> Result<Vec<NodeId>, Diagnostic> {
    let (grammar, span, mut starts) = (nfa.grammar, Span::call_site(), Vec::new());
    for &(lexeme, ending, _) in taken {
        starts.push(nfa.add_lexeme(Some(lexeme), ending, starts.len(), span)?);
    }
    for skip in &grammar.skips {
        starts.push(nfa.add_pattern(&skip.pattern, starts.len(), span)?);
    }
    for lexeme in tested {
        starts.push(nfa.add_lexeme(Some(lexeme), ending_in_test(grammar, lexeme, false), starts.len(), span)?);
    }
    Ok(starts)
}

/// For each tested lexeme, the other candidates whose longest match can end before its own, and those that can tie.
fn walk(nfa: &Nfa<'_>, starts: &[NodeId], taken: &[Taken<'_>], tested: &[Lexeme]) -> Vec<[BitSet; 2]> {
    let (rivals, mut found) = (starts.len() - tested.len(), vec![[BitSet::new(), BitSet::new()]; tested.len()]);
    let classes = Classes::new(nfa.sets.values(), nfa.grammar.unicode_escapes);
    let mut dfa = Dfa::new(0);
    dfa.first_needed = nfa.nodes_of(rivals).start;
    let start = |&own: &NodeId| dfa.start([&starts[..rivals], &[own]].concat());
    let first_rows: Vec<RowId> = starts[rivals..].iter().map(start).collect();
    if !dfa.complete(nfa, &classes, MOST_ROWS) {
        return found;
    }
    // The set of a row has the rivals with a match so far, and one more member that says that the row is reached.
    let (mut matched, mut closure) = (Spread::new(vec![BitSet::new(); dfa.rows.len()]), Closure::new(nfa, &classes));
    first_rows.into_iter().for_each(|row| matched.send(row, &BitSet::of(rivals), &BitSet::new()));
    while let Some((row, before)) = matched.pop() {
        let kernel = &dfa.kernels[row].0;
        let Some(own) = kernel.last().map(|&node| nfa.owner(node)) else { continue };
        let ([shorter, tied], mut seen, mut leaves) = (&mut found[own - rivals], BitSet::new(), None);
        for (class, &index) in dfa.rows[row].iter().enumerate() {
            let step = &dfa.steps[index];
            if !seen.insert(index) && step.calls.is_empty() {
                continue;
            }
            let earlier = before.difference(&step.matches.iter().map(|code| usize::from(code & !REJECT)).collect());
            let here: BitSet = step.valid().map(usize::from).collect();
            if here.contains(own) {
                let is_pattern = matches!(tested[own - rivals], Lexeme::Token(_));
                let wins_tie = |&rival: &usize| is_pattern && taken.get(rival).is_some_and(|it| it.2);
                shorter.add(&earlier);
                tied.add(&here.iter().filter(|rival| !wins_tie(rival)).collect());
            }
            if !step.calls.is_empty() {
                // The walk cannot follow a call, so all that it may lead to counts.
                let leaves = leaves.get_or_insert_with(|| closure.leaves(kernel));
                let alive = || leaves.iter().filter(|(_, guard)| guard.contains(class)).map(|it| it.0);
                let calls =
                    |node: &NodeId| !matches!(nfa.nodes[*node], Node::Take(..) | Node::Match(_) | Node::Fact(..));
                let [all, callers]: [BitSet; 2] =
                    [false, true].map(|only| alive().filter(|it| !only || calls(it)).map(|it| nfa.owner(it)).collect());
                if callers.contains(own) {
                    shorter.add(&earlier);
                    tied.add(&all);
                } else if all.contains(own) {
                    tied.add(&callers);
                }
            }
            matched.send(step.next, &earlier.union(&here), &BitSet::new());
        }
    }
    found.into_iter().map(|both| both.map(|set| set.iter().filter(|&rival| rival < rivals).collect())).collect()
}
