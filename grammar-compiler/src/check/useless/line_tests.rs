//! Uses of `line_break` that never see one.

use regex_syntax::hir::{Hir, HirKind};

use super::{Idle, Judged};
use crate::check::levels::level;
use crate::check::quoting::about;
use crate::diagnostic::{Diagnostic, Edit};
use crate::grammar::text::symbol_text;
use crate::grammar::{Grammar, Lint, Lookahead, Pattern, Symbol, SymbolKind, Test};
use crate::lexer::classes::{meet, set_of, set_of_char};

/// Finds each `!line_break` that the `#[ignore_layout]` of its own production makes true.
pub fn judge(grammar: &Grammar, all: &mut Vec<Judged>) {
    let same_line = Some(Lookahead { positive: false, lexemes: Vec::new(), tests: vec![Test::LineBreak] });
    for (id, production) in grammar.production_ids().zip(&grammar.productions).filter(|it| it.1.layout.ignored) {
        let symbols = &production.symbols;
        let first = symbols.iter().position(|it| matches!(it.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_)));
        let last = symbols.iter().rposition(|it| !grammar.can_be_empty(it));
        let inside = first.zip(last).map_or(&[][..], |(first, last)| &symbols[first..last]);
        // One from an alias may be needed elsewhere.
        for (symbol, place) in
            inside.iter().filter(|it| Lookahead::of(it) == same_line).filter_map(|it| Some((it, it.place?)))
        {
            let reason = "`#[ignore_layout]` hides the line breaks here".to_owned();
            let idle =
                Idle { text: symbol_text(grammar, symbol), reason, removal: Some(Edit::Replace(place, String::new())) };
            all.push(Judged { id, span: symbol.span, key: vec![usize::MAX], idle: Some(idle) });
        }
    }
}

/// The warning for a grammar that has `line_break`, but no `skip` in which a line could end.
pub fn without_layout(grammar: &Grammar) -> Option<Diagnostic> {
    let is_test = |symbol: &Symbol| Lookahead::of(symbol).is_some_and(|it| it.reads_lines());
    let (id, symbol) = grammar
        .production_ids()
        .find_map(|id| Some((id, grammar.production(id).symbols.iter().find(|symbol| symbol.any(&is_test))?)))?;
    let may_break = |pattern: &Pattern| match pattern {
        Pattern::Literal(literal) => literal.text.contains(['\n', '\r']),
        Pattern::Regex(regex) => has_line_feed(regex),
        Pattern::Token(_) | Pattern::Extern(_) => true,
        _ => false,
    };
    if grammar.skips.iter().any(|skip| !skip.joins_lines && skip.pattern.count(&may_break) > 0) {
        return None;
    }
    let found = Diagnostic::error(symbol.span, "`line_break` sees no line break, since no `skip` matches one")
        .note("it tests the layout between two tokens: add `skip r\"\\s+\";`");
    about(grammar, &[id], found).at_level(Lint::UselessRestriction, level(grammar, Lint::UselessRestriction, &[id]))
}

fn has_line_feed(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Literal(literal) => literal.0.contains(&b'\n'),
        HirKind::Class(class) => meet(&set_of(class), &set_of_char('\n', false)),
        other => other.subs().iter().any(has_line_feed),
    }
}
