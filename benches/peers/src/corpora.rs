//! Rust libraries that parse whole programming languages, each into a tree of its own.

use crate::tree_sitter::parse;
use workload::{Run, consume};

/// A parser's name, the file name extension that it handles, and the parser.
pub const PARSERS: &[(&str, &str, Run)] = &[
    ("full_moon", "lua", |text| consume(full_moon::parse(text).ok())),
    ("tree-sitter", "lua", |text| consume(parse(tree_sitter_lua::LANGUAGE, text))),
    ("tree-sitter", "ml", |text| consume(parse(tree_sitter_ocaml::LANGUAGE_OCAML, text))),
    ("tree-sitter", "mli", |text| consume(parse(tree_sitter_ocaml::LANGUAGE_OCAML_INTERFACE, text))),
    ("tree-sitter", "java", |text| consume(parse(tree_sitter_java::LANGUAGE, text))),
    ("tree-sitter", "py", |text| consume(parse(tree_sitter_python::LANGUAGE, text))),
];
