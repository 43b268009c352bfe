//! Measures lossless trees, their edits and recovery while typing, beside tree-sitter.

mod corpus;
mod speed;
mod typing;

use std::error::Error;
use std::{env, fs};

use bindwise::prelude::*;
use bindwise::{PrintError, Syntax};

struct Language {
    extension: &'static str,
    parses: fn(&str) -> bool,
    syntax: fn(&str) -> Syntax,
    /// What `reprint` makes of the unchanged tree of a valid text.
    reprinted: fn(&str) -> Result<String, PrintError>,
    peer: fn() -> tree_sitter::Language,
    /// A line of ten bytes with one error, the same without it, and the text around such lines.
    lines: [&'static str; 4],
}

macro_rules! languages {
    ($($extension:literal => $sort:ty, $peer:expr, $lines:expr;)*) => {
        &[$(Language {
            extension: $extension,
            parses: |text| <$sort>::parse(text).is_ok(),
            syntax: <$sort>::syntax,
            reprinted: |text| <$sort>::reprint(text, &<$sort>::parse(text)?),
            peer: || $peer.into(),
            lines: $lines,
        },)*]
    };
}

const LANGUAGES: &[Language] = languages! {
    "lua" => bindwise_lua::Chunk, tree_sitter_lua::LANGUAGE, ["x = = 1;\n\n", "x =   1;\n\n", "", ""];
    "ml" => bindwise_ocaml::Implementation, tree_sitter_ocaml::LANGUAGE_OCAML, ["let x=)1\n\n", "let x= 1\n\n", "", ""];
    "java" => bindwise_java::CompilationUnit, tree_sitter_java::LANGUAGE, ["x = = 1;\n\n", "x =   1;\n\n", "class A { {\n", "} }"];
    "py" => bindwise_python::Module, tree_sitter_python::LANGUAGE, ["x = = 10\n\n", "x =   10\n\n", "", ""];
};

impl Language {
    fn peer_parser(&self) -> tree_sitter::Parser {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&(self.peer)()).expect("the grammar's version suits the library's");
        parser
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (command, rest) = arguments.split_first().map_or(("", &[][..]), |(command, rest)| (command, rest));
    let every = rest.first().and_then(|number| number.parse::<usize>().ok()).filter(|&every| every > 0);
    let lists = rest[usize::from(every.is_some())..].iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    for language in LANGUAGES {
        let is_ours = |path: &&str| path.rsplit('.').next() == Some(language.extension);
        let paths: Vec<&str> = lists.iter().flat_map(|list| list.lines()).filter(is_ours).collect();
        match command {
            "speed" => speed::trees_and_edits(language),
            "memory" => speed::memory(language),
            "errors" => speed::many_errors(language),
            "typing" | "check" if paths.is_empty() => {}
            "typing" => corpus::typing(language, &paths),
            "check" => corpus::check(language, paths.into_iter().step_by(every.unwrap_or(1)))?,
            _ => return Err("usage: editing speed | memory | errors | typing LIST.. | check [EVERY] LIST..".into()),
        }
    }
    Ok(())
}
