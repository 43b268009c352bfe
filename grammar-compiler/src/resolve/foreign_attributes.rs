//! Attributes that are not ours: Rust's, a derive's helpers, and those that other parser generators have.

use crate::syntax::Attribute;

/// What rustc and the derives that we know of take on a type or a variant.
const KNOWN_TO_RUST: [&str; 9] =
    ["cfg_attr", "default", "deprecated", "derive", "doc", "must_use", "non_exhaustive", "repr", "serde"];

/// The derives whose helpers are all in [`KNOWN_TO_RUST`].
const KNOWN_DERIVES: [&str; 11] =
    ["Clone", "Copy", "Debug", "Default", "Deserialize", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "Serialize"];

/// The attributes of other generators, and what to write in their place.
const OF_OTHER_GENERATORS: [(&[&str], &str); 14] = [
    (&["avoid"], "put `#[prefer]` on the production that should win"),
    (&["dprec", "prec_dynamic"], "write `#[prefer]`"),
    (&["left", "prec_left", "assoc"], "write a line such as `priority Sort: left(Add, Sub);`"),
    (&["right", "prec_right"], "write a line such as `priority Sort: right(Pow);`"),
    (&["non_assoc", "nonassoc"], "write a line such as `priority Sort: non_assoc(Eq);`"),
    (&["prec", "precedence", "priority"], "write a line such as `priority Sort: Mul > Add;`"),
    (&["bracket"], "name the production `_`, as in `_ = \"(\" Sort \")\";`"),
    (&["reject"], "take words from a token with `- \"word\"`, or productions from a sort with `Sort - Name`"),
    (&["greedy", "longest_match"], "write `#[longest]`"),
    (&["lazy", "shortest_match"], "write `#[shortest]`"),
    (&["atomic", "lexical", "no_whitespace"], "write `#[no_skip]`, or make it a `token`"),
    (&["inline", "silent"], "write `alias Name = symbols;` for symbols that leave no node"),
    (&["skip", "extras"], "layout is an item of its own, as in `skip r\"\\s+\";`"),
    (&["start"], "write `pub` before the sort"),
];

pub(super) fn is_known_to_rust(name: &str) -> bool {
    KNOWN_TO_RUST.contains(&name)
}

/// What to write in place of another generator's attribute.
pub(super) fn counterpart(name: &str) -> Option<&'static str> {
    OF_OTHER_GENERATORS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, advice)| advice)
}

/// Whether an attribute names a derive that may have helpers of any name.
pub(super) fn brings_helpers(attribute: &Attribute) -> bool {
    let names = attribute.rest.names(false);
    let is_module = |name: &str| name.starts_with(char::is_lowercase);
    let derives =
        attribute.name == "derive" || attribute.name == "cfg_attr" && names.iter().any(|it| it.text == "derive");
    derives && names.iter().any(|name| !is_module(&name.text) && !KNOWN_DERIVES.contains(&name.text.as_str()))
}
