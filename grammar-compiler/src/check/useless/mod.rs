//! Lookaheads, exclusions and layout rules that decide nothing.
//!
//! A warning needs a proof that taking the restriction out changes no parse, so where in doubt there is none.

mod exclusions;
mod layout;
mod line_tests;
mod lookaheads;

use super::Checker;
use super::levels::{is_off, level};
use super::quoting::{about, production_name};
use super::unused::used_productions;
use crate::collections::Map;
use crate::diagnostic::text::code;
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::grammar::{Lint, ProductionId};
use crate::span::Span;

/// One restriction in one production.
struct Judged {
    id: ProductionId,
    span: Span,
    /// Tells apart the restrictions that have one span.
    key: Vec<usize>,
    /// `None` if it may decide something.
    idle: Option<Idle>,
}

/// A restriction that decides nothing.
struct Idle {
    /// As it is written.
    text: String,
    reason: String,
    removal: Option<Edit>,
}

pub fn check(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let grammar = checker.grammar;
    // What is idle now may be needed once the errors are mended.
    if is_off(grammar, Lint::UselessRestriction) || findings.iter().any(Diagnostic::is_error) {
        return;
    }
    let mut all = Vec::new();
    lookaheads::judge(checker, &mut all);
    exclusions::judge(checker, &mut all);
    layout::judge(grammar, &mut all);
    line_tests::judge(grammar, &mut all);
    findings.extend(line_tests::without_layout(grammar));
    if all.iter().all(|judged| judged.idle.is_none()) {
        return;
    }

    // An alias or a generic sort makes copies of a restriction, and one that is needed is reason enough to keep it.
    let mut copies: Map<_, Vec<Judged>> = Map::new();
    for judged in all {
        copies.get_or_default((judged.span.fragment, judged.span.token, judged.key.clone())).push(judged);
    }
    let used = used_productions(grammar, checker.compiled);
    for copies in copies.values().filter(|all| all.iter().all(|it| it.idle.is_some() && used.contains(it.id.0))) {
        let Judged { id, span, idle: Some(Idle { text, reason, removal }), .. } = &copies[0] else { continue };
        let headline = format!("{} in {} decides nothing", code(text), production_name(grammar, *id));
        let fix = Fix::new(format!("no {} in {}", code(text), production_name(grammar, *id)), removal.clone());
        let found = Diagnostic::error(*span, headline).note(format!("{reason}: remove it")).mended_by([fix]);
        let ids: Vec<ProductionId> = copies.iter().map(|copy| copy.id).collect();
        let level = level(grammar, Lint::UselessRestriction, &ids);
        findings.extend(about(grammar, &[*id], found).at_level(Lint::UselessRestriction, level));
    }
}
