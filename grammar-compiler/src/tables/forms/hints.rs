//! How each production is laid out: by the customs that most languages share, and then by its `#[format]`.

use bindwise_runtime::tables::forms::{Hints, Kind};

use super::draft::{Detail, Draft};
use super::{clauses, customs, signs};
use crate::grammar::{Grammar, Hint, ProductionId, Wish};

const LIST_BREAKS: Hints = Hints::EACH_LINE.union(Hints::EACH_BREAK).union(Hints::FILL);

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
    }
    for hint in &production.hints {
        draft.members.iter_mut().for_each(|member| grant(grammar, hint, member));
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
        Wish::Block => (LIST_BREAKS, Hints::LINE | Hints::DEEPER | Hints::BLOCK | Hints::EACH_LINE),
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
