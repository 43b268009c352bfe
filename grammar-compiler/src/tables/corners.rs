//! What the layout rules of predicted productions ask of a node that begins another.
//!
//! The parser holds each line's first token against the rules of all the productions that it is
//! inside. Those that are only predicted are in no kernel, so this table sums them up.

use bindwise_runtime::tables::layout::{Corner, RuleKind, Strictness};

use crate::collections::Sorting;
use crate::lower::{Lowered, Plain, PlainSymbol};

/// What a production's own rules ask of the later lines of its first symbol.
fn strictness(plain: &Plain) -> Strictness {
    let of_rule = |rule: &crate::lower::PlainRule| match rule.kind {
        RuleKind::SingleLine | RuleKind::SameLine if rule.anchor == 0 => Strictness::SingleLine,
        RuleKind::Offside if rule.anchor == 0 && rule.subject == 0 => Strictness::Offside,
        _ => Strictness::Free,
    };
    plain.layout.iter().map(of_rule).max().unwrap_or(Strictness::Free)
}

/// For each nonterminal, a row with the most lenient way down its left side to each nonterminal.
pub fn corners(lowered: &Lowered) -> Vec<u8> {
    let count = lowered.nonterminals.len();
    let steps_of = |nonterminal: &crate::lower::Nonterminal| {
        let plains = nonterminal.productions.iter().map(|&production| &lowered.productions[production]);
        let mut steps: Vec<(usize, Strictness, bool)> = plains
            .filter_map(|plain| match plain.symbols.first()?.symbol {
                PlainSymbol::Nonterminal(first) => Some((first, strictness(plain), plain.ignores_layout)),
                PlainSymbol::Terminal(_) => None,
            })
            .collect();
        steps.order();
        steps.dedup();
        steps
    };
    let steps: Vec<_> = lowered.nonterminals.iter().map(steps_of).collect();

    let mut table = vec![Corner::NO_WAY.byte(); count * count];
    for (top, row) in table.chunks_mut(count).enumerate() {
        row[top] = Corner { inside: Strictness::Free, ..Corner::NO_WAY }.byte();
        let mut pending = vec![top];
        while let Some(from) = pending.pop() {
            for &(to, own, ignores) in &steps[from] {
                let (way, known) = (Corner::from_byte(row[from]), Corner::from_byte(row[to]));
                let (inside, apart) =
                    if ignores { (Strictness::NoWay, own) } else { (way.inside.max(own), way.apart.max(own)) };
                let best = Corner { inside: known.inside.min(inside), apart: known.apart.min(apart) };
                if best != known {
                    row[to] = best.byte();
                    pending.push(to);
                }
            }
        }
    }
    table
}
