//! Tests of the front end, from text to the resolved grammar and its errors.

mod aliases;
mod errors;
mod fixes;
mod flags;
mod forms;
mod levels;
mod limits;
mod reading;

use super::read_str;
use crate::grammar::{Grammar, Lexeme, Literal, Operator, Pattern, Symbol, SymbolKind};

const TOKENS: &str = r#"token Id = r"[a-z]+"; token Int: i64 = r"[0-9]+"; "#;

/// Reads a grammar that has `Id` and `Int`, and no errors.
#[track_caller]
fn sound(text: &str) -> Grammar {
    let (grammar, errors) = read_str(&format!("{TOKENS}{text}"));
    assert!(errors.is_empty(), "{text}\n{errors:#?}");
    grammar
}

/// Checks that the errors start exactly at the `§` marks, and that each has its words, in the order of the marks.
#[track_caller]
fn refused(marked: &str, words: &[&str]) -> Grammar {
    let marked = format!("{TOKENS}{marked}");
    let (grammar, mut errors) = read_str(&marked.replace('§', ""));
    errors.sort_by_key(|error| error.span.byte_range().start);
    let marks: Vec<usize> = marked.match_indices('§').enumerate().map(|(n, (at, mark))| at - n * mark.len()).collect();
    let starts: Vec<usize> = errors.iter().map(|error| error.span.byte_range().start).collect();
    assert_eq!(starts, marks, "{marked}\n{errors:#?}");
    assert_eq!(errors.len(), words.len(), "{marked}");
    for (error, words) in errors.iter().zip(words) {
        assert!(error.message().contains(words), "{marked}\n{}", error.message());
    }
    grammar
}

/// The first production's symbols, with each operator written as a call.
#[track_caller]
fn shape(text: &str) -> String {
    let grammar = sound(text);
    show_symbols(&grammar, &grammar.productions[0].symbols)
}

fn joined<T>(items: &[T], between: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(between)
}

fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

fn show_symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    joined(symbols, " ", |symbol| show_symbol(grammar, symbol))
}

fn show_symbol(grammar: &Grammar, symbol: &Symbol) -> String {
    let lexemes = |lexemes: &[Lexeme]| {
        joined(lexemes, "|", |lexeme| match lexeme {
            Lexeme::Literal(literal) => show_literal(literal),
            Lexeme::Token(id) => grammar.token(*id).name.to_string(),
        })
    };
    let kind = match &symbol.kind {
        SymbolKind::Lexeme(lexeme) => lexemes(std::slice::from_ref(lexeme)),
        SymbolKind::Sort(used) => format!(
            "{}{}{}",
            grammar.sort(used.sort).name,
            joined(&used.without, "", |operator| format!("-{}", show_operator(grammar, operator))),
            joined(&used.without_deep, "", |operator| format!("--{}", show_operator(grammar, operator))),
        ),
        SymbolKind::Choice(choice) => format!("choice({})", lexemes(choice)),
        SymbolKind::AnyOrder(any) => format!("any_order({})", show_symbols(grammar, &any.clauses)),
        SymbolKind::Either(groups) => format!("either({})", show_symbols(grammar, groups)),
        SymbolKind::Optional(inner) => format!("opt({})", show_symbol(grammar, inner)),
        SymbolKind::List(list) => format!(
            "{}{}({}{}{}{})",
            when(list.tight, "tight_"),
            if list.length.least > 0 { "plus" } else { "star" },
            show_symbol(grammar, &list.element),
            when(!list.separator.is_empty(), " by "),
            lexemes(&list.separator),
            when(list.trailing, " trailing"),
        ),
        SymbolKind::Group(symbols) => format!("({})", show_symbols(grammar, symbols)),
        SymbolKind::Lookahead { positive, lexemes: next, .. } => {
            format!("{}({})", if *positive { "next" } else { "not" }, lexemes(next))
        }
    };
    let label = symbol.label.as_ref().map(|label| format!("{label}:")).unwrap_or_default();
    format!("{}{}{label}{kind}", when(symbol.tight, "~"), when(symbol.operand, "@"))
}

fn show_literal(literal: &Literal) -> String {
    format!("'{}'{}", literal.text, when(literal.any_case, "i"))
}

fn show_operator(grammar: &Grammar, operator: &Operator) -> String {
    joined(&operator.0, "::", |&id| grammar.production(id).name.as_ref().unwrap().to_string())
}

fn show_pattern(grammar: &Grammar, pattern: &Pattern) -> String {
    let show = |pattern: &Pattern| show_pattern(grammar, pattern);
    match pattern {
        Pattern::Literal(literal) => show_literal(literal),
        Pattern::Regex(hir) => format!("/{hir}/"),
        Pattern::Token(id) => grammar.token(*id).name.to_string(),
        Pattern::Extern(path) => format!("extern {}", path.to_string().replace(' ', "")),
        Pattern::Sequence(parts) => format!("({})", joined(parts, " ", show)),
        Pattern::Either(parts) => format!("({})", joined(parts, " | ", show)),
        Pattern::Optional(inner) => format!("{}?", show(inner)),
        Pattern::Star(inner) => format!("{}*", show(inner)),
        Pattern::Plus(inner) => format!("{}+", show(inner)),
        Pattern::Lookahead { positive, pattern } => format!("{}{}", if *positive { "&" } else { "!" }, show(pattern)),
        Pattern::Remember(name, pattern) => format!("{}:{}", name.text, show(pattern)),
        Pattern::Recall(name) => name.text.clone(),
        Pattern::Except { pattern, words, keywords } => {
            format!(
                "except({}; {}{})",
                show(pattern),
                joined(words, " ", show_literal),
                when(keywords.is_some(), " keywords")
            )
        }
    }
}
