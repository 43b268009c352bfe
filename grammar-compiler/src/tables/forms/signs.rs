//! Lays out `Bin = Expr BinOp Expr` as it would be with a production for each operator.
//!
//! A node has the hints of its symbol and of its production. So the symbol gets those that hold for all signs, and a
//! sign's production those that hold wherever its sort is used.

use bindwise_runtime::tables::forms::{FormFlags, Hints, when};

use super::customs::{NEAR, infix, is_prefix, is_word};
use super::draft::Draft;
use crate::grammar::{Grammar, Lexeme, ProductionId, Symbol};

/// Gives the usual hints to a production that has signs, or that is one.
pub fn apply(grammar: &Grammar, id: ProductionId, draft: &mut Draft<'_>) {
    let common = |all: &mut dyn Iterator<Item = Option<Hints>>| all.reduce(|a, b| Some(a? & b?)).flatten();
    if let Some(at) = draft.members.iter().position(|member| member.flags.contains(FormFlags::SIGN)) {
        let hints = common(&mut grammar.signs(id).into_iter().flatten().map(|sign| hints_in(grammar, id, sign)));
        draft.members[at].hints = hints.unwrap_or_default();
        draft.members[at..].iter_mut().for_each(|member| member.hints -= Hints::PEER);
    }
    let sort = grammar.production(id).sort;
    if grammar.sign_sorts.iter().any(|&(_, known)| known == sort) {
        let uses = |&user: &ProductionId| {
            grammar.production(user).symbols.iter().any(|it| it.any(&|it| it.sort() == Some(sort)))
        };
        if let Some(hints) = common(&mut grammar.production_ids().filter(uses).map(|user| hints_in(grammar, user, id)))
        {
            draft.hints |= hints;
            draft.members.iter_mut().for_each(|member| member.hints -= NEAR);
        }
    }
}

/// The hints of a sign in its place in `host`, or `None` if its literals keep their own.
fn hints_in(grammar: &Grammar, host: ProductionId, sign: ProductionId) -> Option<Hints> {
    let at = grammar.sign_position(host).filter(|_| grammar.sign_sort(host) == Some(grammar.production(sign).sort))?;
    let (before, rest) = grammar.production(host).symbols.split_at(at);
    let [has_left, has_right] = [before, &rest[1..]].map(|side| Symbol::parts(side).any(|it| it.sort().is_some()));
    let mut texts = grammar.production(sign).parts().filter_map(|part| match part.lexemes().first()? {
        Lexeme::Literal(literal) => Some(literal.text.as_str()),
        Lexeme::Token(_) => None,
    });
    match (has_left, has_right) {
        (true, true) => infix(texts.next()?),
        (true, false) => Some(when(!is_word(texts.next()?), Hints::NEAR_LEFT)),
        (false, true) => texts.next_back().map(|it| when(!is_word(it) && is_prefix(it, true), Hints::NEAR_RIGHT)),
        (false, false) => None,
    }
}
