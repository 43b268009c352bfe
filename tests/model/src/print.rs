//! Prints a tree as `Debug` prints the generated types.

use bindwise_compiler::grammar::{CHOICE_VARIANTS, Grammar, Symbol, SymbolKind, Tagging, Value};

use crate::input::Input;
use crate::tree::{Kind, Tree};

pub fn node(grammar: &Grammar, input: &Input, tree: &Tree) -> String {
    let production = grammar.production(tree.production().expect("only a node is printed"));
    let Some(name) = &production.name else {
        let inner = tree.elements().find(|child| child.sort().is_some());
        return node(grammar, input, inner.expect("a bracket holds a node"));
    };
    let mut fields = Vec::new();
    for (symbol, child) in tree.parts() {
        let label = symbol.label.as_ref().map(|label| format!("{}: ", label.to_string().trim_start_matches("r#")));
        let value = value(grammar, input, symbol, child, label.is_some());
        fields.extend(value.map(|value| label.unwrap_or_default() + &value));
    }
    match (fields.join(", "), production.parts().any(|symbol| symbol.label.is_some())) {
        (fields, _) if fields.is_empty() => name.to_string(),
        (fields, true) => format!("{name} {{ {fields} }}"),
        (fields, false) => format!("{name}({fields})"),
    }
}

fn value(grammar: &Grammar, input: &Input, symbol: &Symbol, tree: &Tree, wanted: bool) -> Option<String> {
    let inner = |wanted| -> Vec<String> {
        tree.parts().into_iter().filter_map(|(symbol, child)| value(grammar, input, symbol, child, wanted)).collect()
    };
    if let (SymbolKind::Either(groups), Kind::Group(taken)) = (&symbol.kind, tree.kind)
        && let Some((_, tagging)) = grammar.choice_value(groups)
    {
        let index = groups.iter().position(|group| std::ptr::eq(group.inner(), taken)).expect("one was taken");
        return match (tagging, value(grammar, input, &groups[index], tree, false)) {
            (Tagging::Bare, value) => value,
            (Tagging::Optional, value) => Some(value.map_or("None".into(), |value| format!("Some({value})"))),
            (Tagging::Numbered, value) => Some(format!("{}({})", CHOICE_VARIANTS[index], value.unwrap_or("()".into()))),
        };
    }
    Some(match (tree.kind, grammar.value_of(&symbol.kind, wanted)?) {
        (Kind::Node(..), _) => node(grammar, input, tree),
        (Kind::Optional(_), Value::Flag) => (!tree.children.is_empty()).to_string(),
        (Kind::Optional(_), _) => inner(false).pop().map_or("None".into(), |value| format!("Some({value})")),
        (Kind::List(_), _) => format!("[{}]", inner(true).join(", ")),
        (Kind::Group(_), _) => match &inner(false)[..] {
            [] => format!("{:?}", input.slice(&tree.tokens)),
            [value] => value.clone(),
            values => format!("({})", values.join(", ")),
        },
        (_, Value::Converted(_)) => input.slice(&tree.tokens).into(),
        _ => format!("{:?}", input.slice(&tree.tokens)),
    })
}
