//! `Debug` prints what a derive would. The types in `derived` are the yardstick.

use std::fmt::Debug;

use bindwise::Node;

#[derive(Clone, Debug, PartialEq)]
pub struct Length {
    metres: f64,
    digits: Vec<u8>,
}

fn length(text: &str) -> Result<Length, std::num::ParseFloatError> {
    Ok(Length { metres: text.trim_end_matches('m').parse()?, digits: text.bytes().take(2).collect() })
}

bindwise::grammar! {
    skip r"\s+";
    token Int: i64 = r"[0-9]+";
    token Str = r"'[^']*'";
    #[parse_with(length)]
    token Distance: Length = r"[0-9.]+m";

    pub Item {
        Unit = "unit";
        Int = Int;
        Distance = Distance;
        Pairs = "[" (Str Item?) ** "," "]";
        Named = "{" type:Item flag:"!"? "}";
    }
}

#[allow(dead_code)]
mod derived {
    #[derive(Debug)]
    pub enum Item<'i> {
        Unit,
        Int(i64),
        Distance(super::Length),
        Pairs(Vec<(&'i str, Option<Item<'i>>)>),
        Named { r#type: Box<Item<'i>>, flag: bool },
    }
}

fn derived<'i>(item: &Item<'i>) -> derived::Item<'i> {
    match item {
        Item::Unit => derived::Item::Unit,
        Item::Int(int) => derived::Item::Int(*int),
        Item::Distance(length) => derived::Item::Distance(length.clone()),
        Item::Pairs(pairs) => {
            derived::Item::Pairs(pairs.iter().map(|(key, item)| (*key, item.as_deref().map(derived))).collect())
        }
        Item::Named { r#type, flag } => derived::Item::Named { r#type: Box::new(derived(r#type)), flag: *flag },
    }
}

fn assert_same(text: &str, formats: &[fn(&dyn Debug) -> String]) {
    let tree: Node<Item> = Item::parse(text).unwrap();
    for format in formats {
        assert_eq!(format(&tree), format(&derived(&tree)));
        assert_eq!(format(&tree.walk().next()), format(&Some(derived(&tree))));
    }
}

const EVERY_FORMAT: &[fn(&dyn Debug) -> String] = &[
    |value| format!("{value:?}"),
    |value| format!("{value:#?}"),
    |value| format!("{value:04x?}"),
    |value| format!("{value:#06X?}"),
    |value| format!("{value:*^+9.2?}"),
    |value| format!("{value:*>+#9.2?}"),
];

#[test]
fn every_shape_in_every_format() {
    for text in ["unit", "255", "1.125m", "[]", "{unit}", "['a\n', 'b' 17, 'c' {['d' 2.5m, 'e' []] !}]"] {
        assert_same(text, EVERY_FORMAT);
    }
}

fn nested(inner: &str) -> String {
    format!("{}{inner}{}", "{['k' ".repeat(30), "]}".repeat(30))
}

#[test]
fn deep_trees_in_every_format() {
    assert_same(&nested("['a', 'b' 17, 'c' {unit !}, 'd' []]"), EVERY_FORMAT);
}

#[test]
fn deep_values_of_several_lines_are_indented() {
    assert_same(&nested("1.125m"), &[|value| format!("{value:#?}"), |value| format!("{value:#.1?}")]);
}
