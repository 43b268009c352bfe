//! How each production is laid out: by the customs that most languages share, and then by its `#[format]`.

use bindwise_runtime::tables::forms::{hint, kind};

use super::draft::{Detail, Draft};
use super::{clauses, customs};
use crate::grammar::{Grammar, Hint, ProductionId, Wish};

const LIST_BREAKS: u32 = hint::EACH_LINE | hint::EACH_BREAK | hint::FILL;

pub fn apply(grammar: &Grammar, id: ProductionId, draft: &mut Draft<'_>) {
    let production = grammar.production(id);
    customs::apply(grammar, production.sort, draft);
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
    let is_of_elements = draft.kind == kind::LIST && is_about_lines && !wanted.is_literal && {
        let element = &draft.members[0];
        is_selected(grammar, wanted, element)
            || matches!(&element.members[..], [only] if is_selected(grammar, wanted, only))
    };
    if !is_of_elements && !is_selected(grammar, wanted, draft) {
        return draft.members.iter_mut().for_each(|member| grant(grammar, wanted, member));
    }
    let (cleared, set) = match wanted.wish {
        Wish::Block => (LIST_BREAKS, hint::LINE | hint::DEEPER | hint::BLOCK | hint::EACH_LINE),
        Wish::LineBefore => (LIST_BREAKS, hint::LINE | hint::EACH_LINE),
        Wish::LineAfter => (0, hint::LINE_AFTER),
        Wish::BreakBefore => (hint::WRAP, hint::BREAK),
        Wish::Wrap => (hint::BREAK, hint::WRAP),
        Wish::Fill => (LIST_BREAKS, hint::FILL),
        Wish::Hug => (hint::WRAP | hint::BREAK, hint::HUG),
        Wish::NoSpaceBefore => (0, hint::JOIN_LEFT),
        Wish::NoSpaceAfter => (0, hint::JOIN_RIGHT),
        Wish::SpaceBefore => (hint::JOIN_LEFT, hint::SPACE_LEFT),
        Wish::SpaceAfter => (hint::JOIN_RIGHT, hint::SPACE_RIGHT),
        Wish::Nest => (0, hint::NEST),
    };
    draft.hints = draft.hints & !cleared | set;
}
