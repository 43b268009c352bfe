//! bindwise's side of the benchmarks. It depends on no peer, so it is quick to rebuild.
//!
//! But for those in [`actions`], each parser is timed building and dropping its own typed tree. Only tests convert that to the common tree.

pub mod actions;
mod json;
mod levels;
mod natural;
mod signs;

use workload::expressions::Program;
use workload::json::Json;
use workload::{Entrant, Run, consume};

/// The parser of JSON.
pub const JSON: &[Entrant<Json<'static>>] = &[Entrant {
    name: "bindwise",
    run: |text| consume(bindwise_json::Value::parse(text).ok()),
    tree: Some(json::common_tree),
}];

/// The parsers of the expression language.
pub const EXPRESSIONS: &[Entrant<Program<'static>>] = &[
    Entrant {
        name: "bindwise",
        run: |text| consume(natural::Program::parse(text).ok()),
        tree: Some(natural::common_tree),
    },
    Entrant {
        name: "bindwise, a sort for each level",
        run: |text| consume(levels::Program::parse(text).ok()),
        tree: Some(levels::common_tree),
    },
    Entrant {
        name: "bindwise, one Bin production",
        run: |text| consume(signs::Program::parse(text).ok()),
        tree: Some(signs::common_tree),
    },
];

/// The parser for each file name extension of a programming language. Every benchmark takes its languages from here.
#[cfg(feature = "languages")]
pub const LANGUAGES: &[(&str, Run)] = &[
    ("lua", |text| consume(bindwise_lua::Chunk::parse(text).ok())),
    ("nse", |text| consume(bindwise_lua::Chunk::parse(text).ok())),
    ("ml", |text| consume(bindwise_ocaml::Implementation::parse(text).ok())),
    ("mli", |text| consume(bindwise_ocaml::Interface::parse(text).ok())),
    ("java", |text| consume(bindwise_java::CompilationUnit::parse(text).ok())),
    ("py", |text| consume(bindwise_python::Module::parse(text).ok())),
];

/// Without the feature `languages` there are none, which saves building them.
#[cfg(not(feature = "languages"))]
pub const LANGUAGES: &[(&str, Run)] = &[];

/// The parser of files with this extension.
pub fn for_extension(extension: &str) -> Option<Run> {
    LANGUAGES.iter().find(|(handled, _)| *handled == extension).map(|&(_, run)| run)
}
