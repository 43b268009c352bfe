//! Choices whose value callers would have to compare without regard to case.

use super::levels::level;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::text::code;
use crate::grammar::text::lexeme_text;
use crate::grammar::{Grammar, Lexeme, Lint, Symbol, SymbolKind};

pub fn check(grammar: &Grammar, findings: &mut Vec<Diagnostic>) {
    // A fragment's users cannot change its types.
    for id in grammar.production_ids().filter(|&id| grammar.production(id).origin.fragment.is_none()) {
        grammar.production(id).walk(&mut |symbol| {
            let found = finding(grammar, symbol).filter(|found| findings.iter().all(|other| other.span != found.span));
            findings.extend(
                found.and_then(|it| it.at_level(Lint::AnyCaseChoice, level(grammar, Lint::AnyCaseChoice, &[id]))),
            );
        });
    }
}

fn finding(grammar: &Grammar, symbol: &Symbol) -> Option<Diagnostic> {
    let SymbolKind::Choice(lexemes) = &symbol.kind else { return None };
    let (lexeme, word) = lexemes.iter().find_map(|lexeme| match lexeme {
        Lexeme::Literal(it) if it.any_case && it.text.to_lowercase() != it.text.to_uppercase() => {
            Some((lexeme, &it.text))
        }
        _ => None,
    })?;
    let [lower, upper] = [word.to_lowercase(), word.to_uppercase()].map(|it| code(&it));
    let found = Diagnostic::error(
        symbol.span,
        format!("this choice gives the input's own spelling, so {lower} and {upper} differ"),
    );
    Some(found.note(format!(
        "for an enum to match on, write a sort: `Kind {{ First = {}; .. }}`",
        lexeme_text(grammar, lexeme)
    )))
}
