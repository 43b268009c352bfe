//! The changes to a grammar that a check can suggest. Each has three forms: its effect on a copy of the `Grammar`,
//! on which it is tried, its description, and its edits to the text.

use super::quoting::production_name;
use crate::diagnostic::text::code;
use crate::diagnostic::{Effect, Fix, Place};
use crate::grammar::text::production_text;
use crate::grammar::{
    Associativity, Extent, Grammar, Lexeme, Operator, OperatorRef, PriorityLevel, PriorityLine, ProductionId, SortId,
    SortUse, Symbol, SymbolKind,
};
use crate::lower::priorities::name_of;
use crate::span::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// A new line that puts the first operator above the second.
    Above(SortId, [Operator; 2]),
    /// A new line that makes a level of these operators.
    Level(SortId, Associativity, Vec<Operator>),
    /// The two trade places in the lines, so that the first is above the second.
    Swap([Operator; 2]),
    /// The second leaves the level that they share, for one just below it.
    Split([Operator; 2]),
    Mark(ProductionId, Extent),
    Prefer(ProductionId),
    /// A restriction on the symbol with this index.
    Restrict(ProductionId, usize, Restriction),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Restriction {
    Operand,
    /// `!X` before the symbol, or at the end if there is no such symbol.
    NotBefore(Lexeme),
    /// `!X` before each element of the list.
    NotInside(Lexeme),
    /// `- P`, or `-- P` if the flag is set.
    Without(Operator, bool),
}

impl Change {
    /// A copy of the grammar with this change, if it fits there.
    pub fn apply(&self, grammar: &Grammar) -> Option<Grammar> {
        let mut changed = grammar.clone();
        let place = Place::of(Span::call_site());
        let level = |associativity, operators: &[Operator]| {
            let mention = |operator: &Operator| {
                let span = grammar.production(operator.production()).span;
                OperatorRef { operator: operator.clone(), left_side: false, span, place }
            };
            PriorityLevel { associativity, members: operators.iter().map(mention).collect(), place }
        };
        let mut add_line = |sort, levels| changed.priorities.push(PriorityLine { sort, levels, place });
        match self {
            Self::Above(sort, pair) => add_line(*sort, vec![level(None, &pair[..1]), level(None, &pair[1..])]),
            Self::Level(sort, associativity, operators) => {
                add_line(*sort, vec![level(Some(*associativity), operators)])
            }
            Self::Swap(pair) => {
                let levels = changed.priorities.iter_mut().flat_map(|line| &mut line.levels);
                for member in levels.flat_map(|level| &mut level.members) {
                    if let Some(index) = pair.iter().position(|operator| *operator == member.operator) {
                        member.operator = pair[1 - index].clone();
                    }
                }
            }
            Self::Split(pair) => {
                let (line, index) = shared_level(grammar, pair)?;
                let levels = &mut changed.priorities[line].levels;
                levels[index].members.retain(|member| member.operator != pair[1]);
                levels.insert(index + 1, level(levels[index].associativity, &pair[1..]));
            }
            Self::Mark(id, extent) => changed.productions[id.0].extent = Some((*extent, grammar.production(*id).span)),
            Self::Prefer(id) => changed.productions[id.0].preferred = true,
            Self::Restrict(id, index, restriction) => {
                restriction.apply(&mut changed.productions[id.0].symbols, *index)?
            }
        }
        Some(changed)
    }

    /// The change as a diagnostic offers it.
    pub fn fix(&self, grammar: &Grammar, effect: Option<Effect>) -> Fix {
        Fix { description: self.describe(grammar), edits: Vec::new(), effect }
    }

    fn describe(&self, grammar: &Grammar) -> String {
        let name = |operator| name_of(grammar, operator);
        let line = |sort: &SortId, levels: String| code(&format!("priority {}: {levels};", grammar.sort(*sort).name));
        let on = |attribute: &str, id: &ProductionId| format!("`#[{attribute}]` on {}", production_name(grammar, *id));
        match self {
            Self::Above(sort, [high, low]) => line(sort, format!("{} > {}", name(high), name(low))),
            Self::Level(sort, associativity, operators) => {
                let word = if *associativity == Associativity::Right { "right" } else { "left" };
                line(sort, format!("{word}({})", operators.iter().map(name).collect::<Vec<_>>().join(", ")))
            }
            Self::Swap([high, low]) => format!("`{0} > {1}` in place of `{1} > {0}`", name(high), name(low)),
            Self::Split([high, low]) => format!("`{} > {}` in place of their shared level", name(high), name(low)),
            Self::Mark(id, Extent::Longest) => on("longest", id),
            Self::Mark(id, Extent::Shortest) => on("shortest", id),
            Self::Prefer(id) => on("prefer", id),
            Self::Restrict(id, index, restriction) => {
                let mut production = grammar.production(*id).clone();
                restriction.apply(&mut production.symbols, *index);
                code(&production_text(grammar, &production))
            }
        }
    }
}

/// The first line with a level that has both operators, and that level.
fn shared_level(grammar: &Grammar, pair: &[Operator; 2]) -> Option<(usize, usize)> {
    let has_both =
        |level: &PriorityLevel| pair.iter().all(|it| level.members.iter().any(|member| member.operator == *it));
    grammar
        .priorities
        .iter()
        .enumerate()
        .find_map(|(index, line)| Some((index, line.levels.iter().position(has_both)?)))
}

/// The sort that a symbol is, or is a list or an optional of.
pub fn sort_in(symbol: &mut Symbol) -> Option<&mut SortUse> {
    match &mut symbol.kind {
        SymbolKind::Sort(used) => Some(used),
        SymbolKind::Optional(inner) => sort_in(inner),
        SymbolKind::List(list) => sort_in(&mut list.element),
        _ => None,
    }
}

impl Restriction {
    fn apply(&self, symbols: &mut Vec<Symbol>, index: usize) -> Option<()> {
        let span = symbols.first()?.span;
        let plain = |kind| Symbol { kind, label: None, tight: false, operand: false, span, place: None };
        let not = |lexeme: &Lexeme| plain(SymbolKind::Lookahead { positive: false, lexemes: vec![lexeme.clone()] });
        match self {
            Self::Operand => symbols[index].operand = true,
            Self::NotBefore(_) if symbols.get(index).is_some_and(|symbol| symbol.tight) => return None,
            Self::NotBefore(lexeme) => symbols.insert(index, not(lexeme)),
            Self::NotInside(lexeme) => {
                let SymbolKind::List(list) = &mut symbols[index].kind else { return None };
                list.element = plain(SymbolKind::Group(vec![not(lexeme), list.element.clone()]));
            }
            Self::Without(operator, deep) => {
                let used = sort_in(&mut symbols[index])?;
                if *deep { &mut used.without_deep } else { &mut used.without }.push(operator.clone());
            }
        }
        Some(())
    }
}
