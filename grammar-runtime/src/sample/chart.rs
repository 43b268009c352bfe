//! Whether a row of tokens has a tree when only some of the rules are in force.
//!
//! The parser's tables have all rules built in, so this is Earley's algorithm over the plain
//! productions, with a mask in each item. It runs only on a sentence that the parser has refused.

use alloc::vec::Vec;
use core::ops::Range;

use super::cut::Cutter;
use super::rules::{Bits, Obey, Rule, Rules, Symbol};
use crate::collections::{Map, Set};

/// The most items that one question may take.
const MOST_ITEMS: usize = 200_000;

/// A sentence as the chart reads it. The last token is the end of the input.
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub spans: &'a [Range<usize>],
    /// The terminals that each token may be.
    pub terminals: Vec<Bits>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    rule: usize,
    dot: usize,
    origin: usize,
    mask: Bits,
}

/// `None` if the question is too large, or turns on a production with `--`, `#[operand]`, a guard or a count.
pub(super) fn has_tree(rules: &Rules<'_>, cutter: &mut Cutter<'_>, tokens: &Tokens<'_>, obey: Obey) -> Option<bool> {
    let (mut present, mut relevant) = (Bits::default(), Bits::default());
    tokens.terminals.iter().for_each(|terminals| _ = present.add(terminals));
    rules.all.iter().flat_map(|rule| &rule.places).for_each(|place| _ = relevant.add(&place.refused[obey as usize]));
    let is_absent = |symbol| matches!(symbol, Symbol::Terminal(terminal) if !present.contains(terminal));
    let start = |rule: usize, origin| Item { rule, dot: 0, origin, mask: rules.all[rule].own.within(&relevant) };
    let advance = |item: &Item, child: &Bits| {
        let place = &rules.all[item.rule].places[item.dot];
        let mut mask = item.mask.clone();
        mask.add(&child.within(&place.passes));
        (!child.meets(&place.refused[obey as usize])).then_some(Item { dot: item.dot + 1, mask, ..*item })
    };

    let mut waiting: Vec<Map<usize, Vec<Item>>> = Vec::new();
    let mut pending: Vec<Item> = rules.of[rules.source.entry].iter().map(|&rule| start(rule, 0)).collect();
    let mut budget = MOST_ITEMS;
    for (at, here) in tokens.terminals.iter().enumerate() {
        waiting.push(Map::new());
        let (mut seen, mut scanned, mut done) = (Set::new(), Vec::new(), Set::new());
        let mut empty: Vec<(usize, Bits)> = Vec::new();
        while let Some(item) = pending.pop() {
            budget = budget.checked_sub(1)?;
            let rule = &rules.all[item.rule];
            let is_refused = obey == Obey::Explicit && !obeys_lookaheads(rules, cutter, tokens, rule, item.dot, at);
            if is_refused || !seen.insert(item.clone()) {
                continue;
            }
            match rule.places.get(item.dot).map(|place| place.symbol) {
                Some(Symbol::Terminal(terminal)) if here.contains(terminal) => {
                    scanned.push(Item { dot: item.dot + 1, ..item });
                }
                Some(Symbol::Terminal(_)) => {}
                Some(Symbol::Nonterminal(wanted)) => {
                    for (_, mask) in empty.iter().filter(|(nonterminal, _)| *nonterminal == wanted) {
                        pending.extend(advance(&item, mask));
                    }
                    let waiters = waiting[at].get_or_default(wanted);
                    waiters.push(item);
                    for &id in if waiters.len() == 1 { &rules.of[wanted][..] } else { &[] } {
                        let rule = &rules.all[id];
                        let can_start = rule.size == 0 || rule.first.meets(here);
                        if rule.places.iter().any(|place| is_absent(place.symbol)) {
                            continue;
                        }
                        // `--` has taken terminals out of `first`, so only a leading one is proof.
                        let leads = matches!(rule.places.first().map(|it| it.symbol), Some(Symbol::Terminal(_)));
                        if (can_start || !leads) && rules.source.notes.entangled.contains(&rule.source) {
                            return None;
                        }
                        pending.extend(can_start.then(|| start(id, at)));
                    }
                }
                None if done.insert((item.origin, rule.nonterminal, item.mask.clone())) => {
                    if item.origin == at {
                        empty.push((rule.nonterminal, item.mask.clone()));
                    }
                    let waiters = waiting[item.origin].get(&rule.nonterminal).into_iter().flatten();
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
fn obeys_lookaheads(
    rules: &Rules<'_>,
    cutter: &mut Cutter<'_>,
    tokens: &Tokens<'_>,
    rule: &Rule,
    dot: usize,
    at: usize,
) -> bool {
    let last_end = at.checked_sub(1).map_or(0, |previous| tokens.spans[previous].end);
    let offset = if dot == 0 && rule.size > 0 { tokens.spans[at].start } else { last_end };
    rule.texts.iter().all(|&text| text.position != dot || cutter.holds(text, tokens.text, offset))
        && (dot < rule.places.len()
            || rule.followed_by.iter().all(|&it| rules.allowed_by(it).meets(&tokens.terminals[at])))
}
