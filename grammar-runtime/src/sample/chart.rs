//! Whether a row of tokens has a tree when only some of the rules are in force.
//!
//! The parser's tables have all rules built in, so this is Earley's algorithm over the plain
//! productions, with a mask in each item. It runs only on a sentence that the parser has refused.

use alloc::vec::Vec;
use core::ops::Range;

use super::Sampler;
use super::rules::{Obey, Rule};
use crate::collections::{BitSet, Map, Set};
use crate::grammar::{NonterminalId, Symbol};
use crate::spell::Speller;

/// The most items that one question may take.
const MOST_ITEMS: usize = 200_000;

/// A sentence as the chart reads it. The last token is the end of the input.
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub spans: &'a [Range<usize>],
    /// The terminals that each token may be.
    pub terminals: Vec<BitSet>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    rule: usize,
    dot: usize,
    origin: usize,
    mask: BitSet,
}

/// `None` if the question is too large, or turns on a production with `--`, `#[operand]`, a guard or a count.
pub(super) fn has_tree(sampler: &mut Sampler<'_>, tokens: &Tokens<'_>, obey: Obey) -> Option<bool> {
    let Sampler { rules, speller, source, .. } = sampler;
    let (mut present, mut relevant) = (BitSet::new(), BitSet::new());
    tokens.terminals.iter().for_each(|terminals| _ = present.add(terminals));
    rules.all.iter().flat_map(|rule| &rule.places).for_each(|place| _ = relevant.add(&place.refused[obey as usize]));
    let is_absent = |symbol| matches!(symbol, Symbol::Terminal(terminal) if !present.contains(terminal.index()));
    let start = |rule: usize, origin| Item { rule, dot: 0, origin, mask: rules.all[rule].own.intersection(&relevant) };
    let advance = |item: &Item, child: &BitSet| {
        let place = &rules.all[item.rule].places[item.dot];
        let mask = item.mask.union(&child.intersection(&place.passes));
        (!child.meets(&place.refused[obey as usize])).then_some(Item { dot: item.dot + 1, mask, ..*item })
    };

    let mut waiting: Vec<Map<NonterminalId, Vec<Item>>> = Vec::new();
    let mut pending: Vec<Item> = rules.of(rules.entry).rules.iter().map(|&rule| start(rule, 0)).collect();
    let mut budget = MOST_ITEMS;
    for (at, here) in tokens.terminals.iter().enumerate() {
        waiting.push(Map::new());
        let (mut seen, mut scanned, mut done) = (Set::new(), Vec::new(), Set::new());
        let mut empty: Vec<(NonterminalId, BitSet)> = Vec::new();
        while let Some(item) = pending.pop() {
            budget = budget.checked_sub(1)?;
            let rule = &rules.all[item.rule];
            let head = rule.production.head();
            let is_refused = obey == Obey::Explicit && !obeys_lookaheads(speller, tokens, rule, item.dot, at);
            if is_refused || !seen.insert(item.clone()) {
                continue;
            }
            match rule.places.get(item.dot).map(|place| place.symbol) {
                Some(Symbol::Terminal(terminal)) if here.contains(terminal.index()) => {
                    scanned.push(Item { dot: item.dot + 1, ..item });
                }
                Some(Symbol::Terminal(_)) => {}
                Some(Symbol::Nonterminal(wanted)) => {
                    for (_, mask) in empty.iter().filter(|(nonterminal, _)| *nonterminal == wanted) {
                        pending.extend(advance(&item, mask));
                    }
                    let waiters = waiting[at].get_or_default(wanted);
                    waiters.push(item);
                    for &id in if waiters.len() == 1 { &rules.of(wanted).rules[..] } else { &[] } {
                        let rule = &rules.all[id];
                        let can_start = rule.length == 0 || rule.first.meets(here);
                        if rule.places.iter().any(|place| is_absent(place.symbol)) {
                            continue;
                        }
                        // `--` has taken terminals out of `first`, so only a leading one is proof.
                        let leads = matches!(rule.places.first().map(|it| it.symbol), Some(Symbol::Terminal(_)));
                        if (can_start || !leads) && source.notes.entangled.contains(&rule.production.record.source()) {
                            return None;
                        }
                        pending.extend(can_start.then(|| start(id, at)));
                    }
                }
                None if done.insert((item.origin, head, item.mask.clone())) => {
                    if item.origin == at {
                        empty.push((head, item.mask.clone()));
                    }
                    let waiters = waiting[item.origin].get(&head).into_iter().flatten();
                    pending.extend(waiters.filter_map(|waiter| advance(waiter, &item.mask)));
                }
                None => {}
            }
        }
        pending = scanned;
    }
    // Only the entry point takes the end of the input.
    Some(!pending.is_empty())
}

/// Whether the lookaheads at a rule's dot hold before token `at`.
fn obeys_lookaheads(speller: &mut Speller<'_>, tokens: &Tokens<'_>, rule: &Rule<'_>, dot: usize, at: usize) -> bool {
    let last_end = at.checked_sub(1).map_or(0, |previous| tokens.spans[previous].end);
    let offset = if dot == 0 && rule.length > 0 { tokens.spans[at].start } else { last_end };
    rule.production.text_lookaheads().all(|it| it.position != dot || speller.holds(it, tokens.text, offset))
        && (dot < rule.places.len() || rule.followers.as_ref().is_none_or(|it| it.meets(&tokens.terminals[at])))
}
