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
        match symbol.labelled_clauses() {
            Some(clauses) => fields.extend(clauses.iter().filter_map(|it| clause(grammar, input, it, child))),
            None => fields.extend(value(grammar, input, symbol, child, symbol.label.is_some())),
        }
    }
    fields.iter_mut().zip(production.labels()).for_each(|(field, label)| *field = format!("{label}: {field}"));
    match (fields.join(", "), production.labels().next().is_some()) {
        (fields, _) if fields.is_empty() => name.to_string(),
        (fields, true) => format!("{name} {{ {fields} }}"),
        (fields, false) => format!("{name}({fields})"),
    }
}

/// The value of one clause in the tree of its `any_order`.
fn clause(grammar: &Grammar, input: &Input, clause: &Symbol, tree: &Tree) -> Option<String> {
    let own = |group: &Tree| {
        value(
            grammar,
            input,
            clause.when_present(),
            &group.children[0],
            clause.label.is_some() && !clause.is_optional(),
        )
    };
    match (grammar.clause_value(clause)?, tree.clause(clause)) {
        (Value::Flag, found) => Some(found.is_some().to_string()),
        (_, None) => Some("None".into()),
        (_, Some(group)) if clause.is_optional() => Some(format!("Some({})", own(group)?)),
        (_, Some(group)) => own(group),
    }
}

fn value(grammar: &Grammar, input: &Input, symbol: &Symbol, tree: &Tree, wanted: bool) -> Option<String> {
    let inner = |wanted| -> Vec<String> {
        tree.parts().into_iter().filter_map(|(symbol, child)| value(grammar, input, symbol, child, wanted)).collect()
    };
    let group = |values: Vec<String>| match &values[..] {
        [] => format!("{:?}", input.slice(&tree.tokens)),
        [value] => value.clone(),
        values => format!("({})", values.join(", ")),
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
    Some(match (tree.kind, grammar.value_of(symbol, wanted)?) {
        (Kind::Node(..), _) => node(grammar, input, tree),
        (Kind::Optional(_), Value::Flag) => (!tree.children.is_empty()).to_string(),
        (Kind::Optional(_), _) => inner(false).pop().map_or("None".into(), |value| format!("Some({value})")),
        (Kind::List(_), _) => format!("[{}]", inner(true).join(", ")),
        (Kind::Group(_), _) => group(inner(false)),
        (Kind::AnyOrder(any), _) => {
            group(any.clauses.iter().filter_map(|it| clause(grammar, input, it, tree)).collect())
        }
        (_, Value::Converted(_)) => input.slice(&tree.tokens).into(),
        _ => format!("{:?}", input.slice(&tree.tokens)),
    })
}
