//! For `Bin = Expr BinOp Expr` with no priority, the fix that ranks each sign by itself: `Bin(Mul) > Bin(Add)`.

use super::conventions::Guide;
use super::ladder;
use crate::check::Checker;
use crate::check::engine::{Engine, build};
use crate::check::gaps::Gap;
use crate::diagnostic::Fix;
use crate::grammar::{Grammar, Lexeme, Operator, ProductionId, SortId, Symbol, SymbolKind};

/// As [`ladder::arrange`], if one of the operators has signs that are likely to differ in rank.
pub fn arrange(checker: &Checker<'_>, gaps: &[&Gap]) -> Option<(Grammar, Fix)> {
    let mut alone = gaps.iter().filter(|gap| gap.is_alone()).map(|gap| &gap.operators[0]);
    let (host, signs) = alone.find_map(|it| Some((it, sort_of_signs(checker.grammar, it.production())?)))?;
    let mut split = checker.grammar.clone();
    split.sign_sorts.push((host.production(), signs));
    let compiled = build(split.clone(), |_| {})?;
    let engine = Engine::new(&split, &compiled);
    let checker = Checker::new(&engine, checker.budget);
    let guide = Guide::new(&checker, gaps[0].sort);

    let with_sign = |sign: Option<ProductionId>| Operator([&host.0[..], sign.as_slice()].concat());
    let signed: Vec<Operator> = split.signs(host.production()).into_iter().map(with_sign).collect();
    let differs = |other| guide.doubts(&signed[0], other).level > 0;
    if !signed.iter().skip(1).any(differs) {
        return None;
    }
    let each = |operator: &Operator| if operator == host { signed.clone() } else { vec![operator.clone()] };
    let mut finer = Vec::new();
    for &gap in gaps {
        for x in each(&gap.operators[0]) {
            finer.extend(each(&gap.operators[1]).into_iter().map(|y| Gap { operators: [x.clone(), y], ..*gap }));
        }
    }
    ladder::arrange(&split, &guide, &finer.iter().collect::<Vec<_>>())
}

/// The one symbol of a production that is a sort with nothing but literals, unless the production is split already.
fn sort_of_signs(grammar: &Grammar, id: ProductionId) -> Option<SortId> {
    let is_token = |lexeme: &Lexeme| matches!(lexeme, Lexeme::Token(_));
    let has_value = |symbol: &Symbol| {
        !matches!(symbol.kind, SymbolKind::Lookahead { .. })
            && (symbol.sort().is_some() || symbol.lexemes().iter().any(is_token))
    };
    let has_only_literals = |&sort: &SortId| {
        let mut symbols = grammar.sort(sort).productions.iter().flat_map(|&id| &grammar.production(id).symbols);
        !grammar.sort(sort).is_struct && !symbols.any(|symbol| symbol.any(&has_value))
    };
    match grammar.production(id).symbols.iter().filter_map(Symbol::sort).filter(has_only_literals).collect::<Vec<_>>()[..]
    {
        [only] if grammar.sign_sort(id).is_none() => Some(only),
        _ => None,
    }
}
