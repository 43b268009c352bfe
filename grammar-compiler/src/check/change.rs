//! The changes to a grammar that a check can suggest. Each has three forms: its effect on a copy of the `Grammar`,
//! on which it is tried, its description, and its edits to the text.

use proc_macro2::Ident;

use super::quoting::production_name;
use crate::diagnostic::text::code;
use crate::diagnostic::{Edit, Effect, Fix, Place};
use crate::grammar::text::{lexeme_text, production_text};
use crate::grammar::{
    Associativity, Extent, Grammar, Lexeme, Operator, OperatorRef, PriorityLevel, PriorityLine, ProductionId, SortId,
    SortUse, Symbol, SymbolKind,
};
use crate::lower::priorities::{name_of, path_of};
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

/// A level that stands nowhere in the text.
fn new_level(associativity: Option<Associativity>, operators: &[Operator]) -> PriorityLevel {
    let (span, place) = (Span::call_site(), Place::of(Span::call_site()));
    let members = operators.iter().map(|it| OperatorRef { operator: it.clone(), left_side: false, span, place });
    PriorityLevel { associativity, members: members.collect(), place }
}

impl Change {
    /// A copy of the grammar with this change, if it fits there.
    pub fn apply(&self, grammar: &Grammar) -> Option<Grammar> {
        let mut changed = grammar.clone();
        match self {
            Self::Above(..) | Self::Level(..) => changed.priorities.extend(self.new_line()),
            Self::Swap(pair) => {
                let levels = changed.priorities.iter_mut().flat_map(|line| &mut line.levels);
                for member in levels.flat_map(|level| &mut level.members) {
                    *member = swapped(member, pair).unwrap_or_else(|| member.clone());
                }
            }
            Self::Split(pair) => {
                let (line, index) = shared_level(grammar, pair)?;
                let halves = split(&grammar.priorities[line].levels[index], &pair[1]);
                changed.priorities[line].levels.splice(index..=index, halves);
            }
            Self::Mark(id, extent) => changed.productions[id.0].extent = Some((*extent, grammar.production(*id).span)),
            Self::Prefer(id) => changed.productions[id.0].preferred = true,
            Self::Restrict(id, index, it) => it.apply(&mut changed.productions[id.0].symbols, *index)?,
        }
        Some(changed)
    }

    fn new_line(&self) -> Option<PriorityLine> {
        let (sort, levels) = match self {
            Self::Above(sort, pair) => (*sort, vec![new_level(None, &pair[..1]), new_level(None, &pair[1..])]),
            Self::Level(sort, associativity, operators) => (*sort, vec![new_level(Some(*associativity), operators)]),
            _ => return None,
        };
        Some(PriorityLine { sort, levels, strict: None, place: Place::of(Span::call_site()) })
    }

    /// The change as a diagnostic offers it, if it fits.
    pub fn fix(&self, grammar: &Grammar, effect: Effect) -> Option<Fix> {
        let name = |operator| name_of(grammar, operator);
        let fix = match self {
            Self::Above(sort, _) | Self::Level(sort, ..) => {
                let levels = levels_text(grammar, &self.new_line()?.levels);
                let line = format!("priority {}: {levels};", grammar.sort(*sort).name);
                Fix::new(code(&line), grammar.sources.end.map(|end| Edit::After(end, format!("\n{line}"))))
            }
            Self::Swap(pair @ [high, low]) => {
                let levels = grammar.priorities.iter().flat_map(|line| &line.levels);
                let edits = levels.flat_map(|level| swap_edits(grammar, level, pair));
                Fix::new(format!("`{0} > {1}` in place of `{1} > {0}`", name(high), name(low)), edits)
            }
            Self::Split(pair @ [high, low]) => {
                let (line, index) = shared_level(grammar, pair)?;
                let level = &grammar.priorities[line].levels[index];
                let edit = Edit::Replace(level.place, levels_text(grammar, &split(level, low)));
                Fix::new(format!("`{} > {}` in place of their shared level", name(high), name(low)), [edit])
            }
            Self::Mark(id, extent) => add_attribute(grammar, *id, mark_text(*extent)),
            Self::Prefer(id) => add_attribute(grammar, *id, "#[prefer]"),
            Self::Restrict(id, index, restriction) => {
                let mut production = grammar.production(*id).clone();
                let edits = restriction.edits(grammar, &mut production.symbols, *index);
                restriction.apply(&mut production.symbols, *index)?;
                Fix::new(code(&production_text(grammar, &production)), edits.unwrap_or_default())
            }
        };
        Some(Fix { effect: Some(effect), ..fix })
    }
}

pub fn mark_text(extent: Extent) -> &'static str {
    if extent == Extent::Longest { "#[longest]" } else { "#[shortest]" }
}

/// The fix that puts an attribute on a production.
pub fn add_attribute(grammar: &Grammar, id: ProductionId, attribute: &str) -> Fix {
    let edit = Edit::Before(grammar.production(id).start, format!("{attribute} "));
    Fix::new(format!("`{attribute}` on {}", production_name(grammar, id)), [edit])
}

/// The fix that takes its `#[longest]` or `#[shortest]` off a production.
pub fn remove_mark(grammar: &Grammar, id: ProductionId, extent: Extent) -> Fix {
    let edit = grammar.production(id).extent_place.map(|place| Edit::Replace(place, String::new()));
    Fix::new(format!("no `{}` on {}", mark_text(extent), production_name(grammar, id)), edit)
}

/// The fix that takes some members out of a line, or drops the line if none is left.
pub fn remove_members(grammar: &Grammar, line: &PriorityLine, members: &[&OperatorRef]) -> Fix {
    let mut levels = line.levels.clone();
    levels.iter_mut().for_each(|level| level.members.retain(|it| members.iter().all(|gone| gone.span != it.span)));
    levels.retain(|level| !level.members.is_empty());
    if levels.is_empty() {
        return Fix::new("no such line".to_owned(), [Edit::Replace(line.place, String::new())]);
    }
    let place = Place { first: line.levels[0].place.first, last: line.levels[line.levels.len() - 1].place.last };
    let text = levels_text(grammar, &levels);
    Fix::new(code(&text), [Edit::Replace(place, text)])
}

fn member_text(grammar: &Grammar, member: &OperatorRef) -> String {
    name_of(grammar, &member.operator) + if member.left_side { ".left" } else { "" }
}

fn levels_text(grammar: &Grammar, levels: &[PriorityLevel]) -> String {
    let text = |level: &PriorityLevel| {
        let members: Vec<String> = level.members.iter().map(|member| member_text(grammar, member)).collect();
        match (level.associativity, &members[..]) {
            (None, [only]) => only.clone(),
            (associativity, _) => format!("{}({})", associativity.map_or("", Associativity::word), members.join(", ")),
        }
    };
    levels.iter().map(text).collect::<Vec<_>>().join(" > ")
}

/// The mention of the other one of a pair, if `member` is one of them.
fn swapped(member: &OperatorRef, pair: &[Operator; 2]) -> Option<OperatorRef> {
    let index = pair.iter().position(|operator| *operator == member.operator)?;
    Some(OperatorRef { operator: pair[1 - index].clone(), ..*member })
}

/// The edits that make a pair trade places in one level.
fn swap_edits(grammar: &Grammar, level: &PriorityLevel, pair: &[Operator; 2]) -> Vec<Edit> {
    let edit = |it: &OperatorRef| Some(Edit::Replace(it.place, member_text(grammar, &swapped(it, pair)?)));
    let edits: Vec<Edit> = level.members.iter().filter_map(edit).collect();
    // The members of `Bin(Add, Sub)` have one place, so none can be replaced alone.
    if edits.is_empty() || level.members.windows(2).all(|two| two[0].place.first != two[1].place.first) {
        return edits;
    }
    let members = level.members.iter().map(|it| swapped(it, pair).unwrap_or_else(|| it.clone())).collect();
    vec![Edit::Replace(level.place, levels_text(grammar, &[PriorityLevel { members, ..*level }]))]
}

/// A level without `low`, and one with only that.
fn split(level: &PriorityLevel, low: &Operator) -> [PriorityLevel; 2] {
    let members = level.members.iter().filter(|member| member.operator != *low).cloned().collect();
    [PriorityLevel { members, ..*level }, new_level(level.associativity, std::slice::from_ref(low))]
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

/// The sort that a symbol is, or is a list or an optional of, and where it is written.
pub fn sort_in(symbol: &mut Symbol) -> Option<(&mut SortUse, Option<Place>)> {
    match &mut symbol.kind {
        SymbolKind::Sort(used) => Some((used, symbol.place)),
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
                let (used, _) = sort_in(&mut symbols[index])?;
                if *deep { &mut used.without_deep } else { &mut used.without }.push(operator.clone());
            }
        }
        Some(())
    }

    /// The same in the text, unless the symbols there come from an alias or a generic argument.
    fn edits(&self, grammar: &Grammar, symbols: &mut [Symbol], index: usize) -> Option<Vec<Edit>> {
        Some(match self {
            Self::Operand => {
                // A label and its colon are the two tokens before the symbol.
                let first = symbols[index].place?.first;
                let before = |label: &Ident| Span { rust: label.span(), token: first.token.map(|it| it - 2), ..first };
                vec![Edit::Before(symbols[index].label.as_ref().map_or(first, before), "#[operand] ".to_owned())]
            }
            Self::NotBefore(lexeme) => {
                vec![Edit::After(symbols[..index].last()?.place?.last, format!(" !{}", lexeme_text(grammar, lexeme)))]
            }
            Self::NotInside(lexeme) => {
                let Place { first, last } = symbols[index].inner().first()?.place?;
                vec![Edit::Before(first, format!("(!{} ", lexeme_text(grammar, lexeme))), Edit::After(last, ")".into())]
            }
            Self::Without(operator, deep) => {
                let text = format!(" {} {}", if *deep { "--" } else { "-" }, path_of(grammar, operator));
                vec![Edit::After(sort_in(&mut symbols[index])?.1?.last, text)]
            }
        })
    }
}
