//! A production's forms, before they are written.
//!
//! They nest exactly as its [shapes](crate::lower::shapes) do, so that each has its nonterminal.

use bindwise_runtime::tables::forms::{Demand, FormFlags, Hints, Kind, Length, Rule, when};

use super::rules;
use crate::grammar::{AnyOrder, Grammar, Lexeme, ProductionId, SortId, Symbol, SymbolKind, Tagging};
use crate::lexer::Lexer;
use crate::lower::{Lookahead, Lowered};

pub struct Draft<'g> {
    pub kind: Kind,
    pub flags: FormFlags,
    pub hints: Hints,
    pub detail: Detail<'g>,
    pub members: Vec<Self>,
    /// The symbols that it stands for: an optional is one form with what is inside.
    pub symbols: Vec<&'g Symbol>,
}

pub enum Detail<'g> {
    None,
    Lexeme(&'g Lexeme),
    Sort(SortId),
    List(Length),
    /// With its rules.
    Sequence(Option<ProductionId>, Vec<Rule>),
}

pub struct Drafter<'g> {
    pub grammar: &'g Grammar,
    pub lowered: &'g Lowered,
    pub lexer: &'g Lexer,
}

impl<'g> Draft<'g> {
    fn new(kind: Kind, flags: FormFlags, detail: Detail<'g>, members: Vec<Self>) -> Self {
        Self { kind, flags, hints: Hints::empty(), detail, members, symbols: Vec::new() }
    }

    fn lexeme(lexeme: &'g Lexeme) -> Self {
        let (kind, flags) = match lexeme {
            Lexeme::Literal(literal) => (Kind::Literal, when(literal.any_case, FormFlags::ANY_CASE)),
            Lexeme::Token(_) => (Kind::Token, FormFlags::empty()),
        };
        Self::new(kind, flags, Detail::Lexeme(lexeme), Vec::new())
    }

    fn choice(lexemes: &'g [Lexeme]) -> Self {
        let distinct = lexemes.iter().enumerate().filter(|&(index, lexeme)| !lexemes[..index].contains(lexeme));
        Self::new(
            Kind::Choice,
            FormFlags::empty(),
            Detail::None,
            distinct.map(|(_, lexeme)| Self::lexeme(lexeme)).collect(),
        )
    }

    /// A group of one symbol, as lowering puts around some.
    fn alone(self) -> Self {
        Self::new(Kind::Sequence, self.flags & FormFlags::VALUED, Detail::Sequence(None, Vec::new()), vec![self])
    }
}

impl<'g> Drafter<'g> {
    pub fn production(&self, id: ProductionId) -> Draft<'g> {
        let production = self.grammar.production(id);
        let mut draft = self.sequence(&production.symbols, Some(id));
        draft.flags |= when(production.name.is_none(), FormFlags::BRACKET);
        draft.flags |= when(production.layout.ignored, FormFlags::IGNORES_LAYOUT);
        draft.flags |= when(lifts_levels(self.grammar, id), FormFlags::LIFTS_LEVELS);
        for member in &mut draft.members {
            let is_sign = matches!(member.detail, Detail::Sort(sort) if Some(sort) == self.grammar.sign_sort(id));
            member.flags |= when(is_sign && !member.flags.contains(FormFlags::OPTIONAL), FormFlags::SIGN);
        }
        draft
    }

    fn sequence(&self, symbols: &'g [Symbol], source: Option<ProductionId>) -> Draft<'g> {
        let (mut members, mut rules, mut tight) = (Vec::new(), Vec::new(), true);
        for symbol in symbols {
            tight &= symbol.tight;
            if let Some(lookahead) = Lookahead::of(symbol) {
                let Some(index) = self.lowered.lookaheads.iter().position(|it| *it == lookahead) else { continue };
                if lookahead.reads_lines() {
                    rules.push(Rule(Demand::Line, members.len() as u32, index as u32, 0));
                } else if lookahead.reads_text(symbol.tight) {
                    let rule = if lookahead.positive { Demand::TextIs } else { Demand::TextIsNot };
                    rules.push(Rule(rule, members.len() as u32, self.lexer.row_of_lookahead(index) as u32, 0));
                }
            } else {
                let mut member = self.symbol(symbol, symbol.label.is_some());
                member.flags |= when(std::mem::replace(&mut tight, true), FormFlags::TIGHT);
                members.push(member);
            }
        }
        rules.extend(source.map_or(Vec::new(), |id| rules::of(self.grammar.production(id))));
        Draft::new(Kind::Sequence, FormFlags::empty(), Detail::Sequence(source, rules), members)
    }

    /// As `((A | B | C)+)`, which is how the clauses lie in a text.
    fn any_order(&self, any: &'g AnyOrder) -> Draft<'g> {
        let clause = |clause: &'g Symbol| {
            let mut draft = self.sequence(std::slice::from_ref(clause.when_present()), None);
            draft.flags |= when(clause.is_optional(), FormFlags::PRESENCE);
            draft.members[0].symbols.extend(clause.is_optional().then_some(clause));
            draft
        };
        let choice =
            Draft::new(Kind::Either, FormFlags::VALUED, Detail::None, any.clauses.iter().map(clause).collect());
        let least = any.clauses.iter().filter(|clause| !clause.is_optional()).count();
        let flags = FormFlags::VALUED | FormFlags::CLAUSES | when(any.tight, FormFlags::NO_SKIP);
        let mut list = Draft::new(Kind::List, flags, Detail::List(Length::at_least(least)), vec![choice]);
        list.hints |= Hints::FILL;
        Draft::new(Kind::Sequence, FormFlags::ANY_ORDER, Detail::Sequence(None, Vec::new()), vec![list])
    }

    fn either(&self, alternatives: &'g [Symbol]) -> Draft<'g> {
        let tagging = self.grammar.choice_value(alternatives).map(|(_, tagging)| tagging);
        let first = alternatives.iter().find_map(|group| self.grammar.value(group));
        let only_breaks =
            |group: &Symbol| Lookahead::of_alternative(group).is_some_and(|row| row.iter().any(Lookahead::wants_break));
        let ends_line = alternatives.iter().any(only_breaks);
        let member = |group: &'g Symbol| {
            let mut member = self.symbol(group, false);
            member.flags |= when(only_breaks(group), FormFlags::ONLY_BREAKS);
            // What a line break could stand for ends its line.
            let is_semicolon = |symbol: &Symbol| matches!(symbol.lexemes(), [Lexeme::Literal(it)] if it.text == ";");
            member.hints |= when(ends_line && group.inner().last().is_some_and(is_semicolon), Hints::LINE_AFTER);
            let is_shared = tagging == Some(Tagging::Numbered) || self.grammar.value(group) == first;
            member.flags |= when(!is_shared, FormFlags::OTHER_TOKENS);
            member
        };
        let flags = when(tagging == Some(Tagging::Numbered), FormFlags::NUMBERED)
            | when(tagging == Some(Tagging::Optional), FormFlags::PARTLY_VALUED);
        Draft::new(Kind::Either, flags, Detail::None, alternatives.iter().map(member).collect())
    }

    /// A symbol that has no other value gives its text or its presence if one is `wanted`.
    fn symbol(&self, symbol: &'g Symbol, wanted: bool) -> Draft<'g> {
        let (wanted, has_value) = (wanted || symbol.spanned, self.grammar.value_of_kind(&symbol.kind, false).is_some());
        let mut draft = match &symbol.kind {
            SymbolKind::Lexeme(lexeme) => Draft::lexeme(lexeme),
            SymbolKind::Choice(lexemes) => Draft::choice(lexemes),
            SymbolKind::Sort(used) => Draft::new(Kind::Sort, FormFlags::empty(), Detail::Sort(used.sort), Vec::new()),
            SymbolKind::Lookahead { .. } => self.sequence(&[], None),
            SymbolKind::Group(symbols) => {
                let mut group = self.sequence(symbols, None);
                group.flags |= when(wanted && !has_value, FormFlags::VERBATIM);
                group
            }
            SymbolKind::AnyOrder(any) => self.any_order(any),
            SymbolKind::Either(alternatives) => self.either(alternatives),
            SymbolKind::Optional(inner) => {
                let mut draft = self.symbol(inner, false);
                if matches!(inner.kind, SymbolKind::Optional(_) | SymbolKind::List(_)) {
                    draft = draft.alone();
                }
                draft.flags |= FormFlags::OPTIONAL | when(wanted && !has_value, FormFlags::PRESENCE);
                draft.symbols.push(symbol);
                return draft;
            }
            SymbolKind::List(list) => {
                let element = match list.element.kind {
                    SymbolKind::Sort(_) | SymbolKind::Group(_) => self.symbol(&list.element, wanted),
                    SymbolKind::Lexeme(Lexeme::Literal(_)) if !wanted => self.symbol(&list.element, false),
                    SymbolKind::Either(_) if !wanted || has_value => self.symbol(&list.element, false),
                    SymbolKind::Lexeme(_) => self.symbol(&list.element, wanted).alone(),
                    _ => {
                        let mut element = self.symbol(&list.element, false).alone();
                        element.flags |= when(wanted && !has_value, FormFlags::VERBATIM | FormFlags::VALUED);
                        element
                    }
                };
                let separator = match &list.separator[..] {
                    [] => None,
                    [only] => Some(Draft::lexeme(only)),
                    several => Some(Draft::choice(several)),
                };
                let flags = when(list.trailing, FormFlags::TRAILING) | when(list.tight, FormFlags::NO_SKIP);
                Draft::new(
                    Kind::List,
                    flags,
                    Detail::List(list.length),
                    [element].into_iter().chain(separator).collect(),
                )
            }
        };
        draft.flags |= when(wanted || has_value, FormFlags::VALUED);
        draft.symbols.push(symbol);
        draft
    }
}

/// Whether a production is the way to write a node that is too loose for its place: a bracket or, if its sort has
/// none, parentheses that leave a node.
fn lifts_levels(grammar: &Grammar, id: ProductionId) -> bool {
    let production = grammar.production(id);
    let text = |symbol: &Symbol| match &symbol.kind {
        SymbolKind::Lexeme(Lexeme::Literal(literal)) => Some(literal.text.clone()),
        _ => None,
    };
    let parts: Vec<&Symbol> = production.parts().collect();
    let Some(inner) = parts.iter().position(|part| part.sort().is_some()) else { return false };
    let encloses =
        0 < inner && inner + 1 < parts.len() && parts.iter().filter_map(|it| text(it)).count() + 1 == parts.len();
    let has_bracket =
        || grammar.sort(production.sort).productions.iter().any(|&it| grammar.production(it).name.is_none());
    encloses
        && (production.name.is_none() || text(parts[0]).is_some_and(|it| it == "(") && !has_bracket())
        && grammar.refuses_by_level(production.sort)
}
