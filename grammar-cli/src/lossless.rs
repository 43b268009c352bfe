//! Writes a lossless tree or its tokens, as text or as JSON. Nothing recurses.

use std::fmt::Write;

use bindwise_runtime::{Syntax, SyntaxElement, SyntaxToken};
use serde_json::json;

/// A line for each token, with the layout and the skipped text.
pub fn token_lines(syntax: &Syntax) -> String {
    syntax.tokens().fold(String::new(), |lines, token| lines + &format!("{token:?}\n"))
}

/// A line for each node and token.
pub fn tree_lines(syntax: &Syntax) -> String {
    format!("{:#?}", syntax.root())
}

pub fn tokens_json(syntax: &Syntax) -> String {
    format!("[{}]", syntax.tokens().map(token_json).collect::<Vec<_>>().join(","))
}

fn token_json(token: SyntaxToken<'_>) -> String {
    let kinds = [(token.is_layout(), "layout"), (token.is_missing(), "missing"), (token.is_skipped(), "skipped")];
    let (kind, span) = (kinds.iter().find(|(holds, _)| *holds).map_or("token", |(_, kind)| kind), token.span());
    json!({ "token": token.name(), "kind": kind, "start": span.start, "end": span.end, "text": token.text() })
        .to_string()
}

pub fn tree_json(syntax: &Syntax) -> String {
    // `None` closes a node.
    let (mut out, mut pending) = (String::new(), vec![Some(SyntaxElement::Node(syntax.root()))]);
    while let Some(next) = pending.pop() {
        if next.is_some() && out.ends_with('}') {
            out.push(',');
        }
        match next {
            None => out += "]}",
            Some(SyntaxElement::Token(token)) => out += &token_json(token),
            Some(SyntaxElement::Node(node)) => {
                let (sort, production, span) = (json!(node.sort()), json!(node.production()), node.span());
                _ = write!(out, "{{\"sort\":{sort},\"production\":{production},\"start\":{},", span.start);
                _ = write!(out, "\"end\":{},\"error\":{},\"children\":[", span.end, node.is_error());
                pending.push(None);
                pending.extend(node.elements().rev().map(Some));
            }
        }
    }
    out
}
