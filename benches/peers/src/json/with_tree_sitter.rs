//! tree-sitter. Its users read its own tree, so only that is timed, and the conversion serves the tests.

use tree_sitter::Node;
use tree_sitter_json::LANGUAGE;
use workload::json::Json;
use workload::{Entrant, consume};

pub const ENTRANT: Entrant<Json<'static>> = Entrant {
    name: "tree-sitter",
    run: |text| consume(crate::tree_sitter::parse(LANGUAGE, text)),
    tree: Some(|text| value(crate::tree_sitter::parse(LANGUAGE, text)?.root_node().named_child(0)?, text)),
};

fn value<'a>(node: Node<'_>, text: &'a str) -> Option<Json<'a>> {
    let member = |pair: Node<'_>| {
        Some((&text[pair.child_by_field_name("key")?.byte_range()], value(pair.child_by_field_name("value")?, text)?))
    };
    let mut cursor = node.walk();
    let children = node.named_children(&mut cursor);
    Some(match node.kind() {
        "string" => Json::String(&text[node.byte_range()]),
        "number" => Json::Number(&text[node.byte_range()]),
        "array" => Json::Array(children.map(|child| value(child, text)).collect::<Option<_>>()?),
        "object" => Json::Object(children.map(member).collect::<Option<_>>()?),
        "true" => Json::Bool(true),
        "false" => Json::Bool(false),
        "null" => Json::Null,
        _ => return None,
    })
}
