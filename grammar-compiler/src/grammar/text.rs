//! Writes productions and symbols in the grammar's notation, for docs and messages.

use std::fmt::Display;
use std::slice::from_ref;

use super::{Grammar, Length, Lexeme, Operator, Production, Symbol, SymbolKind, name_of};

/// A production as it is written.
pub fn production_text(grammar: &Grammar, production: &Production) -> String {
    let sort = grammar.sort(production.sort);
    let position = sort.productions.iter().position(|&id| std::ptr::eq(grammar.production(id), production));
    if let Some(generic) = sort.instance.as_ref().zip(position).and_then(|(it, at)| it.productions.get(at)) {
        return generic.text.clone();
    }
    let name = production.name.as_ref().map_or_else(|| "_".to_owned(), name_of);
    format!("{name} = {};", sequence_text(grammar, &production.symbols))
}

/// A row of symbols as it is written.
pub fn sequence_text(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let mut text = String::new();
    for symbol in symbols {
        if !text.is_empty() {
            text += if symbol.tight { " ~ " } else { " " };
        }
        if symbol.operand {
            text += "#[operand] ";
        }
        if let Some(label) = &symbol.label {
            text += &format!("{}:", name_of(label));
        }
        text += &symbol_text(grammar, symbol);
    }
    text
}

/// A symbol as it is written, without its label.
pub fn symbol_text(grammar: &Grammar, symbol: &Symbol) -> String {
    match &symbol.kind {
        SymbolKind::Lexeme(lexeme) => lexeme_text(grammar, lexeme),
        SymbolKind::Choice(lexemes) => choice_text(grammar, lexemes),
        SymbolKind::Either(alternatives) => {
            one_or_many(alternatives.iter().map(|it| sequence_text(grammar, it.inner())).collect(), " | ")
        }
        SymbolKind::Sort(used) => {
            let sort = grammar.sort(used.sort);
            let arguments = sort.instance.iter().flat_map(|it| &it.arguments).map(|it| argument_text(grammar, it));
            let name = with_arguments(&name_of(&sort.name), &arguments.collect::<Vec<_>>());
            let bounds = used.bounds.iter().map(|it| exclusion_text(grammar, it.relation(), from_ref(&it.operator)));
            name + &bounds.collect::<String>()
                + &exclusion_text(grammar, "-", &used.without)
                + &exclusion_text(grammar, "--", &used.without_deep)
        }
        SymbolKind::Optional(inner) => repeated_text(grammar, inner) + "?",
        SymbolKind::List(list) => {
            let separator = (!list.separator.is_empty()).then(|| choice_text(grammar, &list.separator));
            list_text(&repeated_text(grammar, &list.element), list.length, list.trailing, separator)
        }
        SymbolKind::Group(symbols) => format!("({})", sequence_text(grammar, symbols)),
        SymbolKind::Lookahead { positive, lexemes } => {
            format!("{}{}", if *positive { "&" } else { "!" }, choice_text(grammar, lexemes))
        }
    }
}

/// An argument of a generic sort, where a `>` outside of parentheses would end the arguments.
pub fn argument_text(grammar: &Grammar, symbol: &Symbol) -> String {
    let text = symbol_text(grammar, symbol);
    let is_bounded = symbol.any(&|it| matches!(&it.kind, SymbolKind::Sort(used) if !used.bounds.is_empty()));
    if is_bounded && !matches!(symbol.kind, SymbolKind::Group(_)) { format!("({text})") } else { text }
}

/// What stands before `?`, `*` and the like.
fn repeated_text(grammar: &Grammar, symbol: &Symbol) -> String {
    let text = symbol_text(grammar, symbol);
    if matches!(symbol.kind, SymbolKind::Optional(_) | SymbolKind::List(_)) { format!("({text})") } else { text }
}

/// `Name<X, Y>`, or just `Name`.
pub(crate) fn with_arguments<T: Display>(name: &str, arguments: &[T]) -> String {
    let arguments: Vec<String> = arguments.iter().map(T::to_string).collect();
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}

/// `X*`, `X ++? ","` and the like.
pub(crate) fn list_text(element: &str, length: Length, trailing: bool, separator: Option<String>) -> String {
    let (sign, trailing) = (length.to_string(), if trailing { "?" } else { "" });
    separator.map_or_else(|| format!("{element}{sign}"), |it| format!("{element} {sign}{sign}{trailing} {it}"))
}

fn exclusion_text(grammar: &Grammar, sign: &str, operators: &[Operator]) -> String {
    if operators.is_empty() {
        return String::new();
    }
    let path = |operator: &Operator| {
        let names = operator.0.iter().filter_map(|&id| grammar.production(id).name.as_ref());
        names.map(name_of).collect::<Vec<_>>().join("::")
    };
    format!(" {sign} {}", one_or_many(operators.iter().map(path).collect(), ", "))
}

/// One literal or token, or a choice of them, as it is written.
pub fn choice_text(grammar: &Grammar, lexemes: &[Lexeme]) -> String {
    one_or_many(lexemes.iter().map(|lexeme| lexeme_text(grammar, lexeme)).collect(), " | ")
}

fn one_or_many(texts: Vec<String>, separator: &str) -> String {
    if texts.len() == 1 { texts.concat() } else { format!("({})", texts.join(separator)) }
}

/// A literal or a token as it is written.
pub fn lexeme_text(grammar: &Grammar, lexeme: &Lexeme) -> String {
    match lexeme {
        Lexeme::Literal(literal) => literal.to_string(),
        Lexeme::Token(id) => name_of(&grammar.token(*id).name),
    }
}
