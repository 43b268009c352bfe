//! Writes productions and symbols in the grammar's notation, for docs and messages.

use std::fmt::Display;
use std::slice::from_ref;

use super::{Grammar, Length, Lexeme, Lookahead, Operator, Production, Symbol, SymbolKind, Test, name_of};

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
        text += &grammar.flags_text(symbol.flags(), ["set", "unset"]);
        if symbol.spanned {
            text += "#[spanned] ";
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
            let texts = |group: &Symbol| match Lookahead::of_alternative(group).as_deref() {
                Some([only]) if only.positive && !only.tests.is_empty() => conditions(grammar, only),
                _ => vec![sequence_text(grammar, group.inner())],
            };
            one_or_many(alternatives.iter().flat_map(texts).collect(), " | ")
        }
        SymbolKind::AnyOrder(any) => {
            let clauses: Vec<String> = any.clauses.chunks(1).map(|clause| sequence_text(grammar, clause)).collect();
            format!("any_order({})", clauses.join(", "))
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
        SymbolKind::Lookahead { .. } => Lookahead::of(symbol).map_or(String::new(), |it| lookahead_text(grammar, &it)),
    }
}

/// A lookahead or a position test as it is written.
pub fn lookahead_text(grammar: &Grammar, lookahead: &Lookahead) -> String {
    let sign = if lookahead.positive { "&" } else { "!" };
    match lookahead.tests[..] {
        [] => format!("{sign}{}", choice_text(grammar, &lookahead.lexemes)),
        _ if lookahead.positive => one_or_many(conditions(grammar, lookahead), " | "),
        _ => format!("{sign}{}", one_or_many(conditions(grammar, lookahead), " | ")),
    }
}

/// The alternatives of a lookahead that has tests.
fn conditions(grammar: &Grammar, lookahead: &Lookahead) -> Vec<String> {
    let test = |test: &Test| match test {
        Test::Eof => "eof".to_owned(),
        Test::LineBreak => "line_break".to_owned(),
        Test::All(row) => row.iter().map(|it| lookahead_text(grammar, it)).collect::<Vec<_>>().join(" "),
    };
    let sign = if lookahead.positive { "&" } else { "" };
    let lexemes = lookahead.lexemes.iter().map(|lexeme| format!("{sign}{}", lexeme_text(grammar, lexeme)));
    lookahead.tests.iter().map(test).chain(lexemes).collect()
}

/// An argument of a generic sort, where a `>` outside of parentheses would end the arguments.
pub fn argument_text(grammar: &Grammar, symbol: &Symbol) -> String {
    let text = grammar.flags_text(symbol.flags(), ["set", "unset"]) + &symbol_text(grammar, symbol);
    let is_bounded = symbol.any(&|it| matches!(&it.kind, SymbolKind::Sort(used) if !used.bounds.is_empty()));
    if is_bounded && !matches!(symbol.kind, SymbolKind::Group(_)) { format!("({text})") } else { text }
}

/// What stands before `?`, `*` and the like.
fn repeated_text(grammar: &Grammar, symbol: &Symbol) -> String {
    let text = symbol_text(grammar, symbol);
    if symbol.spanned {
        return format!("(#[spanned] {text})");
    }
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
