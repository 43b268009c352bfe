//! The changes to a grammar that a check can suggest. Each has three forms: its effect on a copy of the `Grammar`,
//! on which it is tried, its description, and its edits to the text.

use proc_macro2::Ident;

use super::quoting::production_name;
use crate::diagnostic::text::code;
use crate::diagnostic::{Edit, Effect, Fix, Place};
use crate::grammar::text::{choice_text, production_text};
use crate::grammar::{
    Associativity, Bound, Extent, FlagSet, Flags, Grammar, LayoutRule, Lexeme, Literal, Operator, OperatorRef, Pattern,
    PriorityLevel, PriorityLine, Production, ProductionId, SortId, SortUse, Symbol, SymbolKind, Test, TokenId,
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
    /// `#[unless]` on a production.
    Unless(ProductionId, FlagSet),
    /// A restriction on the symbol with this index.
    Restrict(ProductionId, usize, Restriction),
    /// `- P`, or `-- P` if the flag is set, after the sort that an alias names in this place.
    ExcludeInAlias(Span, Operator, bool),
    /// `- "word"` on a token, or else `- keywords`.
    Reserve(TokenId, Option<Literal>),
    /// The keyword is no longer `soft`.
    Harden(Literal),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Restriction {
    Operand,
    /// `!X` before the symbol, or at the end if there is no such symbol.
    NotBefore(Vec<Lexeme>),
    /// `!line_break` before the symbol.
    SameLine,
    /// `!X` before each element of the list.
    NotInside(Vec<Lexeme>),
    /// `- P`, or `-- P` if the flag is set.
    Without(Operator, bool),
    /// `#[set]` or `#[unset]`, for the symbol's use of this sort.
    Flags(SortId, Flags),
    /// `> P`
    Above(Operator),
}

/// A longer production is not quoted in the description of a change to it.
const MOST_QUOTED: usize = 80;

/// A line that stands nowhere in the text.
pub fn new_line(sort: SortId, levels: Vec<PriorityLevel>) -> PriorityLine {
    PriorityLine { sort, levels, strict: None, place: Place::of(Span::call_site()) }
}

/// A level that stands nowhere in the text.
pub fn new_level(associativity: Option<Associativity>, operators: &[Operator]) -> PriorityLevel {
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
            Self::Mark(id, extent) => copies(&mut changed, *id).for_each(|it| it.extent = Some((*extent, it.span))),
            Self::Unless(id, flags) => copies(&mut changed, *id).for_each(|it| it.condition.unset |= flags),
            Self::Prefer(id) => copies(&mut changed, *id).for_each(|it| it.preferred = true),
            Self::Restrict(id, index, restriction) => {
                restriction.apply(grammar, &mut grammar.production(*id).clone(), *index)?;
                copies(&mut changed, *id).for_each(|it| _ = restriction.apply(grammar, it, *index));
            }
            Self::ExcludeInAlias(span, operator, deep) => {
                for symbol in changed.productions.iter_mut().flat_map(|it| &mut it.symbols) {
                    each_symbol(symbol, &mut |it| _ = (it.span == *span).then(|| exclude(it, operator, *deep)));
                }
            }
            Self::Reserve(id, word) => {
                let token = &mut changed.tokens[id.0];
                let (pattern, keywords) =
                    (Box::new(token.pattern.clone()), word.is_none().then_some(token.origin.language));
                token.pattern = Pattern::Except { pattern, words: word.iter().cloned().collect(), keywords };
            }
            Self::Harden(word) => changed.soft.retain(|(soft, _)| !soft.is_same_word(word)),
        }
        Some(changed)
    }

    fn new_line(&self) -> Option<PriorityLine> {
        let (sort, levels) = match self {
            Self::Above(sort, pair) => (*sort, vec![new_level(None, &pair[..1]), new_level(None, &pair[1..])]),
            Self::Level(sort, associativity, operators) => (*sort, vec![new_level(Some(*associativity), operators)]),
            _ => return None,
        };
        Some(new_line(sort, levels))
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
            Self::Unless(id, flags) => {
                add_attribute(grammar, *id, &format!("#[unless({})]", grammar.flag_names(*flags)))
            }
            Self::Prefer(id) => add_attribute(grammar, *id, "#[prefer]"),
            Self::Restrict(id, index, restriction) => {
                let mut production = grammar.production(*id).clone();
                let edits = restriction.edits(grammar, &mut production.symbols, *index);
                restriction.apply(grammar, &mut production, *index)?;
                let text = production_text(grammar, &production);
                let is_short = text.chars().count() <= MOST_QUOTED;
                let description = if is_short {
                    code(&text) + &whose(grammar, *id)
                } else {
                    restriction.describe(grammar, *id, *index)
                };
                Fix::new(description, edits.unwrap_or_default())
            }
            Self::ExcludeInAlias(span, operator, deep) => {
                let text = exclusion_text(grammar, operator, *deep);
                let description = format!("{} in the alias `{}`", code(&text), alias_of(grammar, *span)?);
                Fix::new(description, [Edit::After(*span, format!(" {text}"))])
            }
            Self::Reserve(id, word) => {
                let (token, Place { first, last }) = (grammar.token(*id), (*grammar.sources.patterns.get(id.0)?)?);
                let text = format!("- {}", word.as_ref().map_or("keywords".to_owned(), ToString::to_string));
                let edits = match token.pattern {
                    Pattern::Regex(_) | Pattern::Token(_) | Pattern::Except { .. } => {
                        vec![Edit::After(last, format!(" {text}"))]
                    }
                    _ => vec![Edit::Before(first, "(".to_owned()), Edit::After(last, format!(") {text}"))],
                };
                Fix::new(format!("{} on the token `{}`", code(&text), token.name), edits)
            }
            Self::Harden(word) => {
                let mentions = grammar.sources.soft.iter().filter(|(soft, _)| soft.is_same_word(word));
                let edits = mentions.map(|&(_, place)| Edit::Replace(place, String::new()));
                Fix::new(format!("{} no longer `soft`", code(&word.to_string())), edits)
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

pub fn levels_text(grammar: &Grammar, levels: &[PriorityLevel]) -> String {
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

/// What follows a quoted production if another sort has one of the same name, and so it is not clear which is meant.
fn whose(grammar: &Grammar, id: ProductionId) -> String {
    let Production { name, sort, span, .. } = grammar.production(id);
    let is_shared = name.is_some() && grammar.productions.iter().any(|it| it.name == *name && it.span != *span);
    if is_shared && !grammar.sort(*sort).is_struct {
        format!(" in `{}`", grammar.sort(*sort).name)
    } else {
        String::new()
    }
}

/// A production, and the others that the instances of a generic sort make of the same text.
fn copies(grammar: &mut Grammar, id: ProductionId) -> impl Iterator<Item = &mut Production> {
    let span = grammar.production(id).span;
    let is_generic = grammar.sort(grammar.production(id).sort).instance.is_some();
    let all = grammar.productions.iter_mut().enumerate();
    all.filter(move |(index, it)| *index == id.0 || is_generic && it.span == span).map(|(_, it)| it)
}

/// The alias that has the name of a sort in this place, if more than one symbol comes from there.
pub fn alias_of(grammar: &Grammar, span: Span) -> Option<&Ident> {
    let mut count = 0;
    for production in grammar.productions.iter().filter(|it| grammar.sort(it.sort).instance.is_none()) {
        let is_plain = |sort| grammar.sort(sort).instance.is_none();
        production.walk(&mut |symbol| count += usize::from(symbol.span == span && symbol.sort().is_some_and(is_plain)));
    }
    let earlier =
        grammar.sources.aliases.iter().filter(|(_, it)| it.fragment == span.fragment && it.token < span.token);
    earlier.max_by_key(|(_, it)| it.token).map(|(name, _)| name).filter(|_| count > 1)
}

/// Calls `visit` on a symbol and on every symbol inside it.
fn each_symbol(symbol: &mut Symbol, visit: &mut dyn FnMut(&mut Symbol)) {
    visit(symbol);
    inner_mut(symbol).iter_mut().for_each(|inner| each_symbol(inner, visit));
}

fn inner_mut(symbol: &mut Symbol) -> &mut [Symbol] {
    match &mut symbol.kind {
        SymbolKind::Optional(inner) => std::slice::from_mut(inner),
        SymbolKind::List(list) => std::slice::from_mut(&mut list.element),
        SymbolKind::Group(symbols) | SymbolKind::Either(symbols) => symbols,
        _ => &mut [],
    }
}

/// The first use of a sort in a symbol.
pub fn sort_in(symbol: &mut Symbol, sort: SortId) -> Option<&mut Symbol> {
    if symbol.sort() == Some(sort) {
        return Some(symbol);
    }
    inner_mut(symbol).iter_mut().find_map(|inner| sort_in(inner, sort))
}

fn exclude(symbol: &mut Symbol, operator: &Operator, deep: bool) {
    if let SymbolKind::Sort(used) = &mut symbol.kind {
        if deep { &mut used.without_deep } else { &mut used.without }.push(operator.clone());
    }
}

fn exclusion_text(grammar: &Grammar, operator: &Operator, deep: bool) -> String {
    format!("{} {}", if deep { "--" } else { "-" }, path_of(grammar, operator))
}

/// Puts a symbol into a production, whose layout rules and counts know the others by their positions.
fn insert_symbol(production: &mut Production, index: usize, symbol: Symbol) {
    production.symbols.insert(index, symbol);
    let mut positions: Vec<&mut usize> = production.context.counts.iter_mut().map(|(list, _)| list).collect();
    for rule in &mut production.layout.rules {
        match rule {
            LayoutRule::Align(parts) | LayoutRule::SingleLine(parts) => positions.extend(parts),
            LayoutRule::AlignElements(list) => positions.push(list),
            LayoutRule::Pair(_, anchor, subject) => positions.extend([anchor, subject]),
            LayoutRule::Compare(program, _) => {
                positions.extend(program.iter_mut().filter(|(it, _)| it.names_a_part()).map(|(_, part)| part));
            }
        }
    }
    positions.into_iter().for_each(|position| *position += usize::from(*position >= index));
}

/// The first token of a symbol with its label, which with its colon is two tokens.
fn start_of(symbol: &Symbol) -> Option<Span> {
    let first = symbol.place?.first;
    let before = |label: &Ident| Span { rust: label.span(), token: first.token.map(|it| it - 2), ..first };
    Some(symbol.label.as_ref().map_or(first, before))
}

impl Restriction {
    fn apply(&self, grammar: &Grammar, production: &mut Production, index: usize) -> Option<()> {
        let symbols = &mut production.symbols;
        let span = symbols.first()?.span;
        let plain = |kind| Symbol::new(kind, span);
        let not = |lexemes: &[Lexeme]| {
            plain(SymbolKind::Lookahead { positive: false, lexemes: lexemes.to_vec(), tests: Vec::new() })
        };
        match self {
            Self::Operand => symbols[index].operand = true,
            Self::NotBefore(_) | Self::SameLine if symbols.get(index).is_some_and(|symbol| symbol.tight) => {
                return None;
            }
            Self::NotBefore(lexemes) => insert_symbol(production, index, not(lexemes)),
            Self::SameLine => {
                let test = SymbolKind::Lookahead { positive: false, lexemes: Vec::new(), tests: vec![Test::LineBreak] };
                insert_symbol(production, index, plain(test));
            }
            Self::NotInside(lexemes) => {
                let SymbolKind::List(list) = &mut symbols[index].kind else { return None };
                list.element = plain(SymbolKind::Group(vec![not(lexemes), list.element.clone()]));
            }
            Self::Without(operator, deep) => {
                exclude(sort_in(&mut symbols[index], grammar.production(operator.0[0]).sort)?, operator, *deep);
            }
            Self::Flags(sort, flags) => {
                // The attribute reaches every sort in the symbol.
                sort_in(&mut symbols[index], *sort).filter(|symbol| symbol.flags() == Flags::default())?;
                each_symbol(&mut symbols[index], &mut |symbol| {
                    if let SymbolKind::Sort(used) = &mut symbol.kind {
                        used.flags = used.flags.inside(*flags);
                    }
                });
            }
            Self::Above(operator) => {
                let sort = grammar.production(operator.0[0]).sort;
                match &mut sort_in(&mut symbols[index], sort)?.kind {
                    SymbolKind::Sort(used) if *used == SortUse::of(sort) => {
                        used.bounds.push(Bound { operator: operator.clone(), inclusive: false });
                    }
                    _ => return None,
                }
            }
        }
        Some(())
    }

    /// The same in the text, unless the symbols there come from an alias or a generic argument.
    fn edits(&self, grammar: &Grammar, symbols: &mut [Symbol], index: usize) -> Option<Vec<Edit>> {
        let text = self.text(grammar);
        Some(match self {
            Self::NotBefore(_) | Self::SameLine if index > 0 => {
                vec![Edit::After(symbols[index - 1].place?.last, format!(" {text}"))]
            }
            Self::NotBefore(_) if symbols[index].operand || symbols[index].flags() != Flags::default() => return None,
            Self::Operand | Self::Flags(..) | Self::NotBefore(_) | Self::SameLine => {
                vec![Edit::Before(start_of(&symbols[index])?, format!("{text} "))]
            }
            Self::NotInside(_) => {
                let Place { first, last } = symbols[index].inner().first()?.place?;
                vec![Edit::Before(first, format!("({text} ")), Edit::After(last, ")".into())]
            }
            Self::Without(operator, _) | Self::Above(operator) => {
                let place = sort_in(&mut symbols[index], grammar.production(operator.0[0]).sort)?.place?;
                vec![Edit::After(place.last, format!(" {text}"))]
            }
        })
    }

    /// What is to be written.
    fn text(&self, grammar: &Grammar) -> String {
        match self {
            Self::Operand => "#[operand]".to_owned(),
            Self::Flags(_, flags) => grammar.flags_text(*flags, ["set", "unset"]).trim_end().to_owned(),
            Self::SameLine => "!line_break".to_owned(),
            Self::NotBefore(lexemes) | Self::NotInside(lexemes) => format!("!{}", choice_text(grammar, lexemes)),
            Self::Without(operator, deep) => exclusion_text(grammar, operator, *deep),
            Self::Above(operator) => format!("> {}", path_of(grammar, operator)),
        }
    }

    /// What is to be written and where, in words.
    fn describe(&self, grammar: &Grammar, id: ProductionId, index: usize) -> String {
        let (text, production) = (code(&self.text(grammar)), production_name(grammar, id));
        let Some(symbol) = grammar.production(id).symbols.get(index) else {
            return format!("{text} at the end of {production}");
        };
        let relation = match self {
            Self::Operand | Self::Flags(..) | Self::NotBefore(_) | Self::SameLine => "before",
            Self::NotInside(_) => "before each element of",
            Self::Without(..) | Self::Above(_) => "on",
        };
        let position = Symbol::parts(&grammar.production(id).symbols[..=index]).count();
        let part = symbol
            .label
            .as_ref()
            .map_or(format!("part {position}"), |label| format!("the field `{}`", crate::grammar::name_of(label)));
        format!("{text} {relation} {part} of {production}")
    }
}
