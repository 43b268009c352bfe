//! A layout rule decides nothing if its part never has a second token, or if another rule says as much.

use super::{Idle, Judged};
use crate::diagnostic::Edit;
use crate::grammar::{Grammar, LayoutRule, Lookahead, Production, RuleKind, Symbol, SymbolKind};

/// How many symbols are looked at to count a part's tokens.
const MOST_SYMBOLS: usize = 200;

pub fn judge(grammar: &Grammar, all: &mut Vec<Judged>) {
    let tests_lines = |symbol: &Symbol| Lookahead::of(symbol).is_some_and(|it| it.reads_lines());
    let reads_lines = |it: &Production| !it.layout.rules.is_empty() || it.symbols.iter().any(|it| it.any(&tests_lines));
    for (id, production) in grammar.production_ids().zip(&grammar.productions) {
        for written in &production.layout.written {
            let reason =
                match written.rules.clone().map(|index| why_idle(grammar, production, index)).reduce(Option::and) {
                    Some(reason) => reason,
                    None => (!grammar.productions.iter().any(reads_lines))
                        .then_some("no rule looks at the lines that it hides"),
                };
            let idle = reason.map(|reason| Idle {
                text: format!("#[{}]", written.name),
                reason: reason.to_owned(),
                removal: Some(Edit::Replace(written.place, String::new())),
            });
            all.push(Judged { id, span: written.place.first, key: Vec::new(), idle });
        }
    }
}

fn why_idle(grammar: &Grammar, production: &Production, index: usize) -> Option<&'static str> {
    let (rules, symbols) = (&production.layout.rules, &production.symbols[..]);
    let held = match &rules[index] {
        LayoutRule::Pair(RuleKind::Offside, _, subject) => Some(&symbols[*subject..=*subject]),
        LayoutRule::SingleLine(parts) => {
            Some(parts.first().zip(parts.last()).map_or(symbols, |(&a, &b)| &symbols[a..=b]))
        }
        _ => None,
    };
    if held.is_some_and(|symbols| tokens(grammar, symbols, &mut { MOST_SYMBOLS }) < 2) {
        return Some("it is about one token, and a line that starts inside a token counts for no rule");
    }
    let is_implied = rules.iter().enumerate().any(|(at, other)| match (other, &rules[index]) {
        (other, own) if other == own => at < index,
        (LayoutRule::SingleLine(parts), _) => parts.is_empty() && held.is_some(),
        (
            LayoutRule::Pair(RuleKind::NewlineIndent, a, b),
            LayoutRule::Pair(RuleKind::Newline | RuleKind::Indent, c, d),
        ) => (a, b) == (c, d),
        _ => false,
    });
    is_implied.then_some("another rule of this production says as much")
}

/// The most tokens that some symbols have. 2 stands for any more, and for what `fuel` is too short to find out.
fn tokens(grammar: &Grammar, symbols: &[Symbol], fuel: &mut usize) -> usize {
    let mut count = 0;
    for symbol in Symbol::parts(symbols) {
        let Some(left) = fuel.checked_sub(1).filter(|_| count < 2) else { return 2 };
        *fuel = left;
        count += match &symbol.kind {
            SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => 1,
            SymbolKind::Sort(used) => {
                let all = grammar.sort(used.sort).productions.iter();
                all.map(|&id| tokens(grammar, &grammar.production(id).symbols, fuel)).max().unwrap_or(0)
            }
            SymbolKind::Optional(_) | SymbolKind::Group(_) | SymbolKind::Either(_) => {
                symbol.sequences().map(|inner| tokens(grammar, inner, fuel)).max().unwrap_or(0)
            }
            _ => 2,
        };
    }
    count.min(2)
}
