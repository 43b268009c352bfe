//! How each production is laid out: by the customs that most languages share, and then by its `#[format]`.

use bindwise_runtime::tables::forms::{Hints, Kind};

use super::draft::{Detail, Draft};
use super::{clauses, customs, signs};
use crate::grammar::{Grammar, Hint, Lookahead, ProductionId, Symbol, SymbolKind, Wish};

const LIST_BREAKS: Hints = Hints::EACH_LINE.union(Hints::EACH_BREAK).union(Hints::FILL);
const BLOCK: Hints = Hints::LINE.union(Hints::DEEPER).union(Hints::BLOCK).union(Hints::EACH_LINE);

pub fn apply(grammar: &Grammar, id: ProductionId, draft: &mut Draft<'_>) {
    let production = grammar.production(id);
    customs::apply(grammar, production.sort, draft);
    signs::apply(grammar, id, draft);
    let sets_lines = |hint: &Hint| {
        matches!(hint.wish, Wish::Block | Wish::LineBefore | Wish::LineAfter | Wish::BreakBefore | Wish::Wrap)
            && has_selected(grammar, hint, draft)
    };
    if production.layout.rules.is_empty() && !production.hints.iter().any(sets_lines) {
        clauses::apply(grammar, production.sort, &mut draft.members);
        indent_statements(grammar, &mut draft.members);
    }
    for hint in &production.hints {
        draft.members.iter_mut().for_each(|member| grant(grammar, hint, member));
    }
}

/// Makes a block of each list after a keyword or a `:` whose elements end at line breaks, as in `"do" Stmt* "end"`.
fn indent_statements(grammar: &Grammar, parts: &mut [Draft<'_>]) {
    let ends_line = |symbols: &[Symbol]| {
        symbols.last().is_some_and(|last| last.any(&|it| Lookahead::of(it).is_some_and(|it| it.wants_break())))
    };
    let bodies = |sort| grammar.sort(sort).productions.iter().map(|&id| &grammar.production(id).symbols[..]);
    let is_statements = |symbol: &Symbol| match &symbol.kind {
        SymbolKind::List(list) if list.separator.is_empty() => {
            list.element.sort().map_or(ends_line(list.element.inner()), |sort| bodies(sort).any(ends_line))
        }
        _ => false,
    };
    let is_body = |symbol: &&Symbol| {
        is_statements(symbol)
            || symbol.sort().is_some_and(|sort| bodies(sort).all(|body| matches!(body, [only] if is_statements(only))))
    };
    for index in 0..parts.len() {
        let follows_word =
            index > 0 && customs::text(&parts[index - 1]).is_some_and(|it| customs::is_word(it) || it == ":");
        let part = &mut parts[index];
        if follows_word && part.symbols.iter().any(is_body) {
            part.hints = part.hints & !(LIST_BREAKS | Hints::WRAP | Hints::BREAK) | BLOCK;
        } else if part.kind == Kind::Sequence {
            indent_statements(grammar, &mut part.members);
        } else {
            part.members.iter_mut().for_each(|member| indent_statements(grammar, &mut member.members));
        }
    }
}

fn has_selected(grammar: &Grammar, hint: &Hint, draft: &Draft<'_>) -> bool {
    draft.members.iter().any(|member| is_selected(grammar, hint, member) || has_selected(grammar, hint, member))
}

fn is_selected(grammar: &Grammar, hint: &Hint, draft: &Draft<'_>) -> bool {
    draft.symbols.iter().any(|symbol| hint.selects(grammar, symbol))
        || matches!(draft.detail, Detail::Lexeme(lexeme) if hint.selects_lexeme(grammar, lexeme))
}

fn grant(grammar: &Grammar, wanted: &Hint, draft: &mut Draft<'_>) {
    // To put a sort on lines is to put its list on lines.
    let is_about_lines = matches!(wanted.wish, Wish::Block | Wish::LineBefore | Wish::BreakBefore | Wish::Fill);
    let is_of_elements = draft.kind == Kind::List && is_about_lines && !wanted.is_literal && {
        let element = &draft.members[0];
        is_selected(grammar, wanted, element)
            || matches!(&element.members[..], [only] if is_selected(grammar, wanted, only))
    };
    if !is_of_elements && !is_selected(grammar, wanted, draft) {
        return draft.members.iter_mut().for_each(|member| grant(grammar, wanted, member));
    }
    let (cleared, set) = match wanted.wish {
        Wish::Block => (LIST_BREAKS, BLOCK),
        Wish::LineBefore => (LIST_BREAKS, Hints::LINE | Hints::EACH_LINE),
        Wish::LineAfter => (Hints::empty(), Hints::LINE_AFTER),
        Wish::BreakBefore => (Hints::WRAP, Hints::BREAK),
        Wish::Wrap => (Hints::BREAK, Hints::WRAP),
        Wish::Fill => (LIST_BREAKS, Hints::FILL),
        Wish::Hug => (Hints::WRAP | Hints::BREAK, Hints::HUG),
        Wish::NoSpaceBefore => (Hints::empty(), Hints::JOIN_LEFT),
        Wish::NoSpaceAfter => (Hints::empty(), Hints::JOIN_RIGHT),
        Wish::SpaceBefore => (Hints::JOIN_LEFT, Hints::SPACE_LEFT),
        Wish::SpaceAfter => (Hints::JOIN_RIGHT, Hints::SPACE_RIGHT),
        Wish::Nest => (Hints::empty(), Hints::NEST),
    };
    draft.hints = draft.hints & !cleared | set;
}
