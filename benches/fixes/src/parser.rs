//! One version of a grammar: its messages, and what it makes of a text.

use std::hash::{DefaultHasher, Hash, Hasher};

use bindwise_compiler::check::{Budget, check};
use bindwise_compiler::diagnostic::{Diagnostic, Fix};
use bindwise_compiler::grammar::{Grammar, SortId};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_runtime::ErrorKind;
use bindwise_runtime::sample::Fault;

pub struct Parser {
    pub block: String,
    grammar: Grammar,
    interpreter: Interpreter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The hash of its productions and their spans.
    Tree(u64),
    Ambiguous,
    Refused,
    /// A limit ended the parse.
    Unknown,
}

/// A text, and the sort to parse it as.
pub type Text = (SortId, String);

impl Parser {
    pub fn new(block: String) -> Option<Self> {
        let (grammar, diagnostics) = read_str(&block);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        Some(Self { interpreter: Interpreter::new(&grammar, Options::default()).ok()?, block, grammar })
    }

    pub fn entries(&self) -> impl Iterator<Item = SortId> {
        self.grammar.entries()
    }

    /// The errors that the macro would report.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let mut found = check(&self.grammar, self.interpreter.compiled(), Budget::MACRO).diagnostics;
        found.retain(Diagnostic::is_error);
        found
    }

    /// The grammar after the edits of a fix, unless it has none or they break it.
    pub fn with(&self, fix: &Fix) -> Option<Self> {
        let mut block = self.block.clone();
        for (bytes, text) in fix.splices(&|span| Some(span.byte_range()))?.into_iter().rev() {
            block.replace_range(bytes, text);
        }
        Some(block).filter(|block| *block != self.block).and_then(Self::new)
    }

    pub fn verdict(&self, (entry, text): &Text) -> Verdict {
        match self.interpreter.parse(*entry, text).map_err(|error| error.kind()) {
            Ok(tree) => {
                let mut hasher = DefaultHasher::new();
                tree.nodes.iter().for_each(|node| (node.production, &node.span).hash(&mut hasher));
                Verdict::Tree(hasher.finish())
            }
            Err(ErrorKind::Ambiguous) => Verdict::Ambiguous,
            Err(ErrorKind::Limit) => Verdict::Unknown,
            Err(_) => Verdict::Refused,
        }
    }

    /// About so many random sentences, shared among the entry points. Each has one tree.
    pub fn samples(&self, seed: u64, count: usize) -> Vec<Text> {
        let each = count / self.entries().count();
        let of = |entry| self.interpreter.sample(entry, seed, |it| Vec::from_iter(it.take(each).map(|text| (entry, text))));
        self.entries().flat_map(of).collect()
    }

    /// An ambiguous sentence among about so many random ones.
    pub fn sampled_ambiguity(&self, count: usize) -> Option<String> {
        let each = count / self.entries().count();
        let mut faults = self.entries().filter_map(|entry| self.interpreter.sample(entry, 3, |mut it| it.search(each).err()));
        faults.find(|witness| witness.fault == Fault::Ambiguous).map(|witness| witness.text)
    }
}
