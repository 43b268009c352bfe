//! The shapes and arrows of a forest, and their text for Graphviz.

use std::fmt::Write;
use std::ops::Range;

use bindwise_runtime::forest::Vertex;

use crate::text::printable;

/// A longer token is cut short.
const LONGEST_LABEL: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Token,
    /// One way to read some text.
    Production,
    /// Text with several. Its children are those.
    Ambiguity,
}

pub struct Shape {
    pub kind: Kind,
    pub label: String,
    pub span: Range<usize>,
    pub children: Vec<usize>,
}

/// The first shape is the root.
pub struct Picture {
    pub shapes: Vec<Shape>,
}

impl Picture {
    pub fn new(vertices: &[Vertex<'_>], text: &str) -> Self {
        let (mut shapes, mut alternatives) = (Vec::new(), Vec::new());
        for Vertex { span, is_node, alternatives: ways, .. } in vertices {
            let shape = |kind, label, children| Shape { kind, label, span: span.clone(), children };
            let production =
                |(name, children): &(&str, Vec<usize>)| shape(Kind::Production, (*name).to_owned(), children.clone());
            shapes.push(match &ways[..] {
                [] => shape(Kind::Token, token_label(&text[span.clone()]), Vec::new()),
                [only] => production(only),
                [(name, _), ..] => {
                    let first = vertices.len() + alternatives.len();
                    alternatives.extend(ways.iter().map(production));
                    let label = match is_node {
                        true => format!("{} {span:?}", name.split("::").next().unwrap_or(name)),
                        false => format!("in {name} {span:?}"),
                    };
                    shape(Kind::Ambiguity, label, (first..first + ways.len()).collect())
                }
            });
        }
        shapes.append(&mut alternatives);
        Self { shapes }
    }

    pub fn to_dot(&self) -> String {
        let mut text = String::from("digraph forest {\n  ordering=out;\n  node [shape=box, fontname=monospace];\n");
        for (id, Shape { kind, label, children, .. }) in self.shapes.iter().enumerate() {
            let (look, arrow) = match kind {
                Kind::Token => ("shape=plain", ""),
                Kind::Production => ("style=rounded", ""),
                Kind::Ambiguity => ("style=filled, fillcolor=gold", " [style=dashed]"),
            };
            // Graphviz reads entities in a label, as well as backslashes.
            let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            _ = writeln!(text, "  n{id} [label=\"{label}\", {look}];");
            children.iter().for_each(|child| _ = writeln!(text, "  n{id} -> n{child}{arrow};"));
        }
        text + "}\n"
    }
}

fn token_label(text: &str) -> String {
    let shown: String = text.chars().take(LONGEST_LABEL).collect();
    let rest = if shown.len() < text.len() { "…" } else { "" };
    // XML has no way to write the last two.
    printable(&shown).replace('\n', "\\n").replace('\t', "\\t").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}") + rest
}
