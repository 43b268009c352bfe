//! Printing trees and formatting sources.

mod brackets;
mod comments;
mod deep;
mod hints;
mod layout;
mod overlaps;
mod random;
mod spacing;
mod values;

use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::grammar::{Grammar, SortId};
use bindwise_compiler::interpret::{Interpreter, Options, Tree};
use bindwise_compiler::resolve::read_str;

/// A grammar that needs no rustc, with its first entry point.
struct Language {
    interpreter: Interpreter,
    entry: SortId,
}

impl Language {
    /// The grammar, with white space, comments and the token `Id`.
    fn new(items: &str) -> Self {
        let common = r#"skip r"\s+"; skip r"//[^\r\n]*"; skip r"(?s)/\*.*?\*/"; token Id = r"[a-zA-Z]+" - keywords;"#;
        Self::bare(&format!("{items} {common}"))
    }

    fn bare(source: &str) -> Self {
        let (grammar, diagnostics) = read_str(source);
        assert!(diagnostics.iter().all(|it| it.severity != Severity::Error), "{diagnostics:?}");
        Self::of(&grammar).unwrap()
    }

    fn of(grammar: &Grammar) -> Option<Self> {
        Some(Self {
            interpreter: Interpreter::new(grammar, Options::default()).ok()?,
            entry: grammar.entries().next()?,
        })
    }

    /// The `Debug` of a text's tree.
    fn read(&self, text: &str) -> Option<String> {
        self.interpreter.parse(self.entry, text).ok().map(|tree| format!("{tree:?}"))
    }

    fn print_tree(&self, tree: &Tree<'_>, width: usize) -> Result<String, bindwise::PrintError> {
        self.interpreter.print(tree, tree.nodes.len() - 1, width).into_result()
    }

    /// The printed text of a source's tree, which must parse back to it.
    #[track_caller]
    fn print_within(&self, source: &str, width: usize) -> String {
        let text = self.print_tree(&self.interpreter.parse(self.entry, source).unwrap(), width).unwrap();
        assert_eq!(self.read(&text), self.read(source), "{text}");
        text
    }

    #[track_caller]
    fn prints(&self, cases: &[(&str, &str)]) {
        for (source, wanted) in cases {
            assert_eq!(self.print_within(source, usize::MAX), *wanted, "from {source:?}");
        }
    }

    /// The lines of each comment, without their indentation.
    fn comments<'a>(&self, text: &'a str) -> Vec<Vec<&'a str>> {
        let comments = self.interpreter.comments(self.entry, text).unwrap();
        comments.iter().map(|comment| comment.text().split('\n').map(str::trim_start).collect()).collect()
    }

    /// The formatted text, which must have the source's tree and comments, and be stable.
    #[track_caller]
    fn format(&self, source: &str, width: usize) -> String {
        let format =
            |text| self.interpreter.format(self.entry, text, width).unwrap_or_else(|it| panic!("{text:?}: {it}"));
        let text = format(source);
        assert_eq!(self.read(&text), self.read(source), "{source:?} became {text:?}");
        assert_eq!(self.comments(&text), self.comments(source), "{source:?} became {text:?}");
        assert_eq!(format(&text), text, "from {source:?} in {width} columns");
        text
    }
}
