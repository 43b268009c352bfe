//! Reads the `.cases` files.
//!
//! Text before the first `=== name` belongs to every grammar of a file. After a grammar come
//! sections: `--- rust` with items that it uses, `--- error ..` or `--- warning ..` with the
//! diagnostic that it must get, and `---` with lines of `"input" => result`. A result is a tree's
//! `Debug`, or `error Kind`, perhaps with `@offset` and with texts that the message must contain.
//! `prints "text"` is the tree's `Display`, white space aside.

use std::fmt::Debug;

use bindwise::ParseError;

pub struct Case {
    pub name: String,
    pub grammar: String,
    pub rust: String,
    /// Each input with its result.
    pub inputs: Vec<(String, String)>,
}

pub fn read(file: &str) -> Vec<Case> {
    let file = format!("\n{}", file.replace("\r\n", "\n"));
    let mut blocks = file.split("\n=== ");
    let common = blocks.next().unwrap();
    let cases = blocks.map(|block| {
        let mut sections = block.split("\n---");
        let (name, grammar) = sections.next().unwrap().split_once('\n').unwrap();
        let grammar = format!("{grammar}\n{common}");
        let mut case = Case { name: name.into(), grammar, rust: String::new(), inputs: Vec::new() };
        for (title, body) in sections.map(|section| section.split_once('\n').unwrap_or((section, ""))) {
            match title.trim() {
                "rust" => case.rust = body.into(),
                "" => case.inputs.extend(body.lines().filter(|line| !line.is_empty()).map(input)),
                _ => {}
            }
        }
        case
    });
    cases.collect()
}

fn input(line: &str) -> (String, String) {
    let mut strings = serde_json::Deserializer::from_str(line).into_iter();
    let text = strings.next().unwrap().unwrap();
    (text, line[strings.byte_offset()..].strip_prefix(" => ").unwrap().into())
}

/// A parser's answer, in the form of a result.
pub fn outcome(parsed: Result<impl Debug, ParseError>) -> String {
    match parsed {
        Ok(tree) => format!("{tree:?}"),
        Err(error) => format!("error {:?} @{} {error}", error.kind(), error.span().start),
    }
}

pub fn squeeze(text: &str) -> String {
    text.split_whitespace().collect()
}

pub fn agrees(got: &str, wanted: &str) -> bool {
    if !wanted.starts_with("error ") {
        return got == wanted;
    }
    let (head, texts) = wanted.split_at(wanted.find('"').unwrap_or(wanted.len()));
    let mut texts = serde_json::Deserializer::from_str(texts).into_iter::<String>();
    got.starts_with(&format!("{} ", head.trim())) && texts.all(|text| squeeze(got).contains(&squeeze(&text.unwrap())))
}

impl Case {
    /// Whether only a compiled `grammar!` block can give its results.
    pub fn needs_rustc(&self) -> bool {
        !self.rust.is_empty()
            || self.grammar.contains("#[guard")
            || self.inputs.iter().any(|(_, wanted)| wanted.starts_with("error Value"))
    }
}
