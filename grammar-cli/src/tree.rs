//! Writes a tree as indented text or as JSON. Neither recurses.

use std::fmt::Write;

use bindwise_compiler::grammar::{CHOICE_VARIANTS, Grammar, name_of};
use bindwise_compiler::interpret::{Field, Tree};
use serde_json::json;

use crate::source::Source;

/// Deeper lines say their depth in a number, or the text would grow with the square of it.
const MOST_INDENTS: usize = 60;

/// The names of one production.
struct Names {
    sort: String,
    production: String,
    labels: Vec<String>,
}

fn names(grammar: &Grammar) -> Vec<Names> {
    let names = grammar.productions.iter().map(|production| Names {
        sort: name_of(&grammar.sort(production.sort).name),
        production: production.name.as_ref().map(name_of).unwrap_or_default(),
        labels: production.labels().collect(),
    });
    names.collect()
}

/// What an optional that is present holds.
fn present<'t, 'a>(mut field: &'t Field<'a>) -> &'t Field<'a> {
    while let Field::Optional(Some(inner)) = field {
        field = inner;
    }
    field
}

/// The text of a value with no parts.
fn leaf(field: &Field<'_>) -> Option<String> {
    match present(field) {
        Field::Text(text) => Some(format!("{text:?}")),
        Field::Typed(_, text) if text.chars().all(|it| it.is_ascii_graphic()) => Some((*text).to_owned()),
        Field::Typed(_, text) => Some(format!("{text:?}")),
        Field::Span(span) => Some(format!("{span:?}")),
        Field::Flag(flag) => Some(flag.to_string()),
        Field::Optional(_) => Some("None".to_owned()),
        Field::List(elements) if elements.is_empty() => Some("[]".to_owned()),
        Field::Tuple(members) if members.is_empty() => Some("()".to_owned()),
        _ => None,
    }
}

/// One value a line. A node with one unlabelled value of no parts has it on its own line.
pub fn indented(tree: &Tree<'_>, positions: Option<&Source>, depth: usize) -> String {
    let (names, root) = (names(tree.grammar), Field::Node(tree.nodes.len() - 1));
    let mut text = String::new();
    let mut pending: Vec<(usize, Option<&String>, &Field<'_>)> = vec![(depth, None, &root)];
    while let Some((depth, label, field)) = pending.pop() {
        text.extend(std::iter::repeat_n("  ", depth.min(MOST_INDENTS)));
        if depth > MOST_INDENTS {
            _ = write!(text, "<{depth}> ");
        }
        if let Some(label) = label {
            _ = write!(text, "{label}: ");
        }
        let (mut parts, mut labels): (&[Field<'_>], &[String]) = (&[], &[]);
        match present(field) {
            &Field::Node(index) => {
                let node = &tree.nodes[index];
                text += &names[node.production.0].production;
                (parts, labels) = (&node.fields, &names[node.production.0].labels);
                if let ([only], []) = (parts, labels)
                    && let Some(leaf) = leaf(only)
                {
                    _ = write!(text, " {leaf}");
                    parts = &[];
                }
                if let Some(source) = positions {
                    let (start, end) = (source.position(node.span.start), source.position(node.span.end));
                    _ = write!(text, " @{}:{}-{}:{}", start.0, start.1, end.0, end.1);
                }
            }
            Field::List(elements) if !elements.is_empty() => {
                _ = write!(text, "[{}]", elements.len());
                parts = elements;
            }
            Field::Alternative(index, inner) => {
                text += CHOICE_VARIANTS[*index];
                match leaf(inner) {
                    Some(leaf) => _ = write!(text, " {leaf}"),
                    None => parts = std::slice::from_ref(inner),
                }
            }
            Field::Tuple(members) if !members.is_empty() => {
                _ = write!(text, "({})", members.len());
                parts = members;
            }
            other => text.extend(leaf(other)),
        }
        text.push('\n');
        pending.extend(parts.iter().enumerate().rev().map(|(at, part)| (depth + 1, labels.get(at), part)));
    }
    text
}

enum Piece<'t, 'a> {
    Value { is_first: bool, label: Option<&'t String>, field: &'t Field<'a> },
    Closing(&'static str),
}

/// A node is `{"sort", "production", "fields"}`, whose fields are an object if they have labels and else an array.
pub fn json(tree: &Tree<'_>, positions: Option<&Source>) -> String {
    let (names, root) = (names(tree.grammar), Field::Node(tree.nodes.len() - 1));
    let mut text = String::new();
    let mut pending = vec![Piece::Value { is_first: true, label: None, field: &root }];
    while let Some(piece) = pending.pop() {
        let (is_first, label, field) = match piece {
            Piece::Value { is_first, label, field } => (is_first, label, field),
            Piece::Closing(closing) => {
                text += closing;
                continue;
            }
        };
        text += if is_first { "" } else { "," };
        if let Some(label) = label {
            _ = write!(text, "\"{label}\":");
        }
        let (mut parts, mut labels): (&[Field<'_>], &[String]) = (&[], &[]);
        match present(field) {
            Field::Text(value) | Field::Typed(_, value) => _ = write!(text, "{}", json!(value)),
            Field::Span(span) => _ = write!(text, "{}", json!([span.start, span.end])),
            Field::Flag(flag) => _ = write!(text, "{flag}"),
            Field::Optional(_) => text += "null",
            Field::Alternative(index, inner) => {
                _ = write!(text, "{{\"{}\":", CHOICE_VARIANTS[*index]);
                pending.push(Piece::Closing("}"));
                parts = std::slice::from_ref(inner);
            }
            Field::List(members) | Field::Tuple(members) => {
                text.push('[');
                pending.push(Piece::Closing("]"));
                parts = members;
            }
            &Field::Node(index) => {
                let node = &tree.nodes[index];
                let own = &names[node.production.0];
                _ = write!(text, "{{\"sort\":\"{}\",\"production\":\"{}\",", own.sort, own.production);
                if let Some((line, column)) = positions.map(|source| source.position(node.span.start)) {
                    _ = write!(
                        text,
                        "\"span\":[{},{}],\"line\":{line},\"column\":{column},",
                        node.span.start, node.span.end
                    );
                }
                (parts, labels) = (&node.fields, &own.labels);
                text += if labels.is_empty() { "\"fields\":[" } else { "\"fields\":{" };
                pending.push(Piece::Closing(if labels.is_empty() { "]}" } else { "}}" }));
            }
        }
        let piece = |(at, field)| Piece::Value { is_first: at == 0, label: labels.get(at), field };
        pending.extend(parts.iter().enumerate().rev().map(piece));
    }
    text
}
