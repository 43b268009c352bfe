//! What the layout rules of predicted productions ask of a node that begins another.
//!
//! The parser holds each line's first token against the rules of all the productions that it is
//! inside. Those that are only predicted are in no kernel, so this table sums them up.

use bindwise_runtime::tables::layout::{Corner, RuleKind, Strictness};

use crate::collections::Sorting;
use crate::lower::{Lowered, Plain, PlainRule, PlainSymbol};

/// What a production's own rules ask of the later lines of its first symbol.
fn strictness(plain: &Plain) -> Strictness {
    let of_rule = |rule: &PlainRule| match rule.kind {
        RuleKind::SingleLine | RuleKind::SameLine if rule.anchor == 0 => Strictness::SingleLine,
        RuleKind::Offside if rule.anchor == 0 && rule.subject == 0 => Strictness::Offside,
        _ => Strictness::Free,
    };
    plain.layout.iter().map(of_rule).max().unwrap_or(Strictness::Free)
}

/// For each nonterminal, a row with the most lenient way down its left side to each nonterminal.
pub fn corners(lowered: &Lowered) -> Vec<u8> {
    let count = lowered.nonterminals.len();
    // By nonterminal, each first symbol of its productions, with what they ask of it and whether they ignore layout.
    let mut steps = vec![Vec::new(); count];
    for plain in &lowered.productions {
        if let Some(PlainSymbol::Nonterminal(first)) = plain.symbols.first().map(|it| it.symbol) {
            steps[plain.nonterminal].push((first, strictness(plain), plain.ignores_layout));
        }
    }
    for steps in &mut steps {
        steps.order();
        steps.dedup();
    }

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
