//! One version of a grammar: its messages, and what it makes of a text.

use std::hash::{DefaultHasher, Hash, Hasher};

use bindwise_compiler::check::{Budget, check};
use bindwise_compiler::diagnostic::{Diagnostic, Fix};
use bindwise_compiler::grammar::{Grammar, SortId};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::notes::Notes;
use bindwise_compiler::resolve::read_str;
use bindwise_runtime::engine::{Extern, Language};
use bindwise_runtime::sample::{Fault, Sampler, Source};
use bindwise_runtime::{ErrorKind, Limits};

const MOST_TOKENS: usize = 30;
const MOST_READINGS: usize = 2;

pub struct Parser {
    pub block: String,
    grammar: Grammar,
    interpreter: Interpreter,
    /// Only rustc can run the real ones, so these match nothing.
    externs: Vec<Extern>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The hash of its productions and their spans.
    Tree(u64),
    Ambiguous,
    Refused,
}

/// A text, and the sort to parse it as.
pub type Text = (SortId, String);

impl Parser {
    pub fn new(block: String) -> Option<Self> {
        let (grammar, diagnostics) = read_str(&block);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        let externs = grammar.externs().map(|_| (|_, _| None) as Extern).collect();
        Some(Self { externs, interpreter: Interpreter::new(&grammar, Options::default()).ok()?, block, grammar })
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
            Err(_) => Verdict::Refused,
        }
    }

    /// Whether a text has any tree, if that can be found out. It is quicker than `verdict`, which explains errors.
    pub fn has_tree(&self, (entry, text): &Text) -> Option<bool> {
        let index = self.entries().position(|it| it == *entry)?;
        let readings = self.language().readings(index, text, MOST_READINGS, Limits::DEFAULT)?;
        let has_tree = readings.iter().any(|reading| !reading.non_associative);
        (has_tree || readings.len() < MOST_READINGS).then_some(has_tree)
    }

    fn language(&self) -> Language<'_> {
        self.interpreter.compiled().language(&self.externs)
    }

    /// About so many random texts, shared among the entry points. Some may have several trees, or none.
    pub fn samples(&self, seed: u64, count: usize) -> Vec<Text> {
        let (language, each) = (&self.language(), count / self.entries().count());
        Notes::new(&self.grammar, self.interpreter.compiled()).lend(|notes| {
            let of = |(entry, sort)| {
                let source = Source { language, entry, notes, parse: &|_, _| Ok(()), converts: |_, _| true };
                Sampler::of(source, seed).max_tokens(MOST_TOKENS).take(each).map(move |text| (sort, text))
            };
            self.entries().enumerate().flat_map(of).collect()
        })
    }

    /// An ambiguous sentence among about so many random ones.
    pub fn sampled_ambiguity(&self, count: usize) -> Option<String> {
        let each = count / self.entries().count();
        let mut faults =
            self.entries().filter_map(|entry| self.interpreter.sample(entry, 3, |mut it| it.search(each).err()));
        faults.find(|witness| witness.fault == Fault::Ambiguous).map(|witness| witness.text)
    }
}
