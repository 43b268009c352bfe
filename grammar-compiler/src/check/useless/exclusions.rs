//! An exclusion decides nothing if priorities or a lookahead keep the same operators out of that place already.

use super::{Idle, Judged};
use crate::check::Checker;
use crate::collections::BitSet;
use crate::diagnostic::Edit;
use crate::grammar::text::symbol_text;
use crate::grammar::{Operator, ProductionId, SortUse, Symbol, SymbolKind};
use crate::lower::priorities::{Priorities, path_of};
use crate::lower::{Fact, PlainSymbol};

pub fn judge(checker: &Checker<'_>, all: &mut Vec<Judged>) {
    let grammar = checker.grammar;
    for id in grammar.production_ids() {
        for (slot, part) in grammar.production(id).parts().enumerate() {
            part.walk(&mut |symbol| match &symbol.kind {
                SymbolKind::Sort(used) if *used != SortUse::of(used.sort) => {
                    Use { checker, id, slot, symbol, used }.judge(all);
                }
                _ => {}
            });
        }
    }
}

/// A sort with restrictions, somewhere in the part of a production that has this slot.
struct Use<'a> {
    checker: &'a Checker<'a>,
    id: ProductionId,
    slot: usize,
    symbol: &'a Symbol,
    used: &'a SortUse,
}

impl Use<'_> {
    fn judge(&self, all: &mut Vec<Judged>) {
        let (grammar, used, places) = (self.checker.grammar, self.used, self.places());
        let mut push = |key: Vec<usize>, idle| all.push(Judged { id: self.id, span: self.symbol.span, key, idle });
        for (deep, operators) in [(false, &used.without), (true, &used.without_deep)] {
            for (index, operator) in operators.iter().enumerate() {
                let earlier = operators[..index].iter().filter(|it| it.covers(operator)).count();
                let reason = if earlier > 0 || !deep && used.without_deep.iter().any(|it| it.covers(operator)) {
                    Some("this symbol leaves that production out already")
                } else {
                    (!deep && self.is_kept_out(operator, &places)).then_some(KEPT_OUT)
                };
                let idle = reason.map(|reason| {
                    let text = format!("{} {}", if deep { "--" } else { "-" }, path_of(grammar, operator));
                    self.idle(text, reason, &|it| {
                        _ = if deep { &mut it.without_deep } else { &mut it.without }.remove(index)
                    })
                });
                push([usize::from(deep), earlier].into_iter().chain(operator.0.iter().map(|it| it.0)).collect(), idle);
            }
        }
        for (index, bound) in used.bounds.iter().enumerate() {
            let Ok(priorities) = Priorities::new(grammar) else { return };
            let below = priorities.of(used.sort).below(bound);
            let idle = below.iter().all(|operator| self.is_kept_out(operator, &places)).then(|| {
                let text = format!("{} {}", bound.relation(), path_of(grammar, &bound.operator));
                let reason = if below.is_empty() { "no operator is looser than that" } else { KEPT_OUT };
                self.idle(text, reason, &|it| _ = it.bounds.remove(index))
            });
            push(vec![2, index, bound.operator.production().0], idle);
        }
    }

    fn idle(&self, text: String, reason: &str, remove: &dyn Fn(&mut SortUse)) -> Idle {
        let (grammar, mut rest) = (self.checker.grammar, self.used.clone());
        remove(&mut rest);
        let rest = symbol_text(grammar, &Symbol { kind: SymbolKind::Sort(rest), ..self.symbol.clone() });
        // Written anew, a symbol would lose the name of an alias or of a generic parameter.
        let is_plain =
            [self.used.sort, grammar.production(self.id).sort].iter().all(|&it| grammar.sort(it).instance.is_none());
        let place = self.symbol.place.filter(|place| is_plain && place.first == self.symbol.span);
        Idle { text, reason: reason.to_owned(), removal: place.map(|place| Edit::Replace(place, rest)) }
    }

    /// The nonterminals of the sort in this part, each with the facts that are forbidden on it there.
    fn places(&self) -> Vec<(usize, &BitSet)> {
        let (lowered, facts) = (&self.checker.compiled.lowered, &self.checker.compiled.bits.facts);
        let own = lowered.productions.iter().enumerate().filter(|(_, plain)| plain.source == Some(self.id));
        let mut pending: Vec<_> = own.filter_map(|(id, plain)| Some((id, (*plain.slots.get(self.slot)?)?))).collect();
        let (mut found, mut seen) = (Vec::new(), BitSet::new());
        while let Some((plain, position)) = pending.pop() {
            let PlainSymbol::Nonterminal(id) = lowered.productions[plain].symbols[position].symbol else { continue };
            match lowered.nonterminals[id].sort {
                Some(sort) => found.extend((sort == self.used.sort).then(|| (id, &facts[plain].forbidden[position]))),
                None if seen.insert(id) => {
                    for &inner in &lowered.nonterminals[id].productions {
                        pending.extend((0..lowered.productions[inner].symbols.len()).map(|position| (inner, position)));
                    }
                }
                None => {}
            }
        }
        found
    }

    /// Whether each node of the operator carries a fact that all the places forbid for a priority or a lookahead.
    fn is_kept_out(&self, operator: &Operator, places: &[(usize, &BitSet)]) -> bool {
        let (grammar, compiled) = (self.checker.grammar, self.checker.compiled);
        let (lowered, sign) = (&compiled.lowered, operator.sign(grammar));
        let holds = |fact: usize| match lowered.facts[fact] {
            Fact::Starts(_) => true,
            // A layout rule can close a node, and no priority forbids it then.
            Fact::Open(..) => grammar.productions.iter().all(|production| production.layout.rules.is_empty()),
            // The other bans can lose a sentence, and an exclusion says that this is meant.
            _ => false,
        };
        let mut nodes = places.iter().flat_map(|&(nonterminal, forbidden)| {
            let plains = lowered.nonterminals[nonterminal].productions.iter().filter(|&&id| {
                let plain = &lowered.productions[id];
                plain.source == Some(operator.0[0]) && (sign.is_none() || plain.sign.is_none() || plain.sign == sign)
            });
            plains.map(move |&id| compiled.bits.facts[id].own.intersection(forbidden).iter().any(holds))
        });
        nodes.next() == Some(true) && nodes.all(|is_forbidden| is_forbidden)
    }
}

const KEPT_OUT: &str = "priorities or a lookahead keep such a node out of this place already";
