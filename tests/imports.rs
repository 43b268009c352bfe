//! Imports run one way: in each crate, a module names only those that are listed before it.
//!
//! The sources are read as tokens. Tests, and the code that `quote!` writes, are left out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

const COMPILER: &str = "collections fixpoint span diagnostic grammar file syntax compose resolve lower masks \
    writer lexer tables compile templates names notes reader check emit expand interpret";

const RUNTIME: &str = "collections limits line_index error tables grammar scan engine derivation brackets diagnose parse spell \
    recover syntax print complete sample tree forest fragment actions generated";

const COMMAND: &str = "text source message arguments replace output inputs patterns \
    load::blocks load::diagnostics load::loaded load::values load::stand_ins load::parser load batch tree forest::picture forest::svg forest lossless \
    fix check parse format sample generate doc::anchors doc::diagram doc rewrite::contexts rewrite::notation rewrite \
    explain::parsed explain::brackets explain::decisions explain::lines explain::report explain::counts explain";

#[test]
fn the_compiler_keeps_its_order() {
    assert_order("grammar-compiler", COMPILER);
}

#[test]
fn the_runtime_keeps_its_order() {
    assert_order("grammar-runtime", RUNTIME);
}

#[test]
fn the_command_keeps_its_order() {
    assert_order("grammar-cli", COMMAND);
}

#[test]
fn every_way_to_name_a_later_module_is_found() {
    let offences_in = |file: &str, code: &str| {
        let root = ("lib.rs", "mod a; mod b; pub use b::{inner::Exported, Thing as Renamed};");
        let later = ("b.rs", "impl crate::a::Early<'_> { fn hidden(&self) {} }");
        let files = [root, ("a/mod.rs", "pub struct Early<'i>(&'i str);"), later, (file, code)];
        offences(&files.map(|(file, code)| (file.to_owned(), code.to_owned())), "a b")
    };
    for code in [
        "use crate::b;",
        "use crate::{a::{self, Early}, b::{inner::*, Thing}};",
        "use super::super::b::Thing as Other;",
        "mod inline { use super::super::super::b::Thing; }",
        "fn f() -> Vec<u8> { vec![crate::b::make::<u8>()] }",
        "macro_rules! m { () => { $crate::b::make() } }",
        "use crate::Exported;",
        "use crate::Renamed;",
        "use crate::*;",
        "fn f(early: super::Early) { early.hidden() }",
        "#[cfg(test)] use crate::a; use crate::b;",
    ] {
        assert_ne!(offences_in("a/deep.rs", code), [""; 0], "{code}");
    }
    for code in [
        "use super::Early; pub(crate) fn f() { crate::a::g() }",
        "/// [`crate::b`]\nconst TEXT: &str = \"crate::b\";",
        "#[cfg(test)] mod tests { use crate::b; }",
        "fn f() { quote!(crate::b); }",
    ] {
        assert_eq!(offences_in("a/deep.rs", code), [""; 0], "{code}");
    }
    assert_eq!(offences_in("c.rs", ""), ["c.rs: `c` is not listed"]);
}

fn assert_order(folder: &str, order: &str) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join("src");
    let (mut files, mut pending) = (Vec::new(), vec![source.clone()]);
    while let Some(path) = pending.pop() {
        if path.file_stem().is_some_and(|name| name == "tests") {
            continue;
        } else if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&source).unwrap().to_str().unwrap().replace('\\', "/");
            files.push((name, std::fs::read_to_string(path).unwrap()));
        }
    }
    let offences = offences(&files, order);
    assert!(offences.is_empty(), "in {folder}/src:\n{}", offences.join("\n"));
}

/// What breaks the order in a crate, given the path and the text of each file.
fn offences(files: &[(String, String)], order: &str) -> Vec<String> {
    let order: Vec<&str> = order.split_whitespace().collect();
    let depth = order.iter().map(|name| name.split("::").count()).max().unwrap();
    let files: Vec<File> = files.iter().map(|(name, code)| File::read(name, code)).collect();
    let (root, modules): (Vec<&File>, Vec<&File>) = files.iter().partition(|file| file.module.is_empty());
    let unit_of = |file: &File| file.module[..file.module.len().min(depth)].join("::");
    // The place in the order of the module that a path leads into. The crate's root comes last.
    let rank = |path: &[String]| {
        let path = path.first().and_then(|name| root[0].imported.get(name)).map_or(path, Vec::as_slice);
        let listed = |length| order.iter().position(|name| *name == path[..length].join("::"));
        (1..=path.len()).rev().find_map(listed).unwrap_or(order.len())
    };

    let mut offences = BTreeSet::new();
    for name in order.iter().filter(|name| !modules.iter().any(|file| unit_of(file) == **name)) {
        offences.insert(format!("`{name}` is listed, but there is no such module"));
    }
    for file in &modules {
        if !order.contains(&&*unit_of(file)) {
            offences.insert(format!("{}: `{}` is not listed", file.name, unit_of(file)));
            continue;
        }
        let is_later = |path: &[String]| rank(path) > rank(&file.module);
        for path in file.paths.iter().filter(|path| is_later(path)) {
            offences.insert(format!("{}: names `{}`, which comes later", file.name, path.join("::")));
        }
        // A method that a later module adds to an earlier type can be called with no import.
        let (later, earlier): (Vec<&File>, Vec<&File>) = modules.iter().partition(|other| is_later(&other.module));
        for other in later {
            for (owner, method) in other.methods.iter().filter(|(_, method)| file.calls.contains(method)) {
                let is_defined = |name: &String| earlier.iter().any(|it| it.definitions.contains(name));
                let is_its_own =
                    modules.iter().any(|it| unit_of(it) == unit_of(other) && it.definitions.contains(owner));
                if is_defined(owner) && !is_its_own && !is_defined(method) {
                    offences.insert(format!(
                        "{}: calls `{owner}::{method}` of {}, which comes later",
                        file.name, other.name
                    ));
                }
            }
        }
    }
    offences.into_iter().collect()
}

/// The names in one source file.
#[derive(Default)]
struct File {
    name: String,
    module: Vec<String>,
    /// The paths that start with `crate`, `super` or `self`, made absolute.
    paths: Vec<Vec<String>>,
    /// What each name that a `use` brings in stands for.
    imported: BTreeMap<String, Vec<String>>,
    /// Its types and functions.
    definitions: BTreeSet<String>,
    /// The functions in its inherent `impl` blocks, each with its type.
    methods: Vec<(String, String)>,
    /// The methods and associated functions that it calls.
    calls: BTreeSet<String>,
}

impl File {
    fn read(name: &str, code: &str) -> Self {
        let mut module: Vec<String> = name.trim_end_matches(".rs").split('/').map(str::to_owned).collect();
        if matches!(name, "lib.rs" | "main.rs") || name.ends_with("/mod.rs") {
            module.pop();
        }
        let mut file = Self { name: name.to_owned(), module: module.clone(), ..Self::default() };
        file.scan(code.parse().unwrap(), &module, None);
        file
    }

    /// Reads code in `module`, which may be the body of an inherent `impl` of `owner`.
    fn scan(&mut self, code: TokenStream, module: &[String], owner: Option<&str>) {
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        let texts: Vec<String> = tokens.iter().map(word).collect();
        let words: Vec<&str> = texts.iter().map(String::as_str).collect();
        let (mut at, mut item_start) = (0, 0);
        while at < tokens.len() {
            match (&words[..at], &words[at..]) {
                (_, ["#", "[", ..]) if tokens[at + 1].to_string().replace(' ', "") == "[cfg(test)]" => {
                    at += words[at..].iter().position(|word| matches!(*word, ";" | "{")).unwrap_or(0);
                }
                ([.., "quote" | "quote_spanned", "!"], _) => {}
                ([.., "use"], _) | (_, ["crate" | "super" | "self", ":", ":", ..]) => {
                    at += self.path(&tokens[at..], Vec::new(), module).max(1) - 1;
                }
                ([.., "struct" | "enum" | "trait" | "type"], [name, ..]) => _ = self.definitions.insert((*name).into()),
                ([.., "fn"], [name, ..]) if *name != "(" => {
                    self.definitions.insert((*name).into());
                    self.methods.extend(owner.map(|owner| (owner.into(), (*name).into())));
                }
                ([.., "."] | [.., ":", ":"], [name, "(", ..]) => _ = self.calls.insert((*name).into()),
                (before, _) => {
                    if let TokenTree::Group(group) = &tokens[at] {
                        match before {
                            [.., "mod", name] => self.scan(group.stream(), &[module, &[(*name).into()]].concat(), None),
                            _ => self.scan(group.stream(), module, inherent_type(&before[item_start..])),
                        }
                    }
                }
            }
            at += 1;
            if matches!(words[at - 1], ";" | "{" | "[") {
                item_start = at;
            }
        }
    }

    /// Reads the path or the `use` tree that `tokens` begin with, after `path`. Returns its number of tokens.
    fn path(&mut self, tokens: &[TokenTree], mut path: Vec<String>, module: &[String]) -> usize {
        let word_at = |at: usize| tokens.get(at).map(word).unwrap_or_default();
        let mut length = 0;
        loop {
            match tokens.get(length) {
                Some(TokenTree::Ident(name)) => path.push(name.to_string()),
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    for branch in inner.split(|token| word(token) == ",").filter(|branch| !branch.is_empty()) {
                        self.path(branch, path.clone(), module);
                    }
                    return length + 1;
                }
                _ => break,
            }
            length += 1;
            if word_at(length) + &word_at(length + 1) != "::" {
                break;
            }
            length += 2;
        }
        let mut absolute = module.to_vec();
        for name in &path {
            match name.as_str() {
                "crate" => absolute.clear(),
                "super" => _ = absolute.pop(),
                "self" => {}
                _ => absolute.push(name.clone()),
            }
        }
        let name = if word_at(length) == "as" { Some(word_at(length + 1)) } else { absolute.last().cloned() };
        self.imported.extend(name.map(|name| (name, absolute.clone())));
        if path.first().is_some_and(|first| matches!(first.as_str(), "crate" | "super" | "self")) {
            self.paths.push(absolute);
        }
        length
    }
}

/// A token's text, or a group's opening bracket.
fn word(token: &TokenTree) -> String {
    let TokenTree::Group(group) = token else { return token.to_string() };
    match group.delimiter() {
        Delimiter::Brace => "{".to_owned(),
        Delimiter::Bracket => "[".to_owned(),
        _ => "(".to_owned(),
    }
}

/// The type that an item is about, if these words are the head of an `impl` with no trait.
fn inherent_type<'w>(head: &[&'w str]) -> Option<&'w str> {
    let head = head.strip_prefix(&["impl"]).filter(|head| !head.contains(&"for"))?;
    let (mut depth, mut name) = (0, None);
    for &word in head.iter().take_while(|word| **word != "where") {
        match word {
            "<" => depth += 1,
            ">" => depth -= 1,
            _ if depth == 0 => name = Some(word),
            _ => {}
        }
    }
    name
}
