//! Takes each priority, `#[longest]` and restriction out of a grammar in turn. It counts how often the checks report
//! the ambiguity that this leaves, how often their first fix brings the trees back, and the fixes that lose a sentence
//! without saying so. `docs/diagnostics.md` has the method.

mod parser;
mod removals;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;

use bindwise_compiler::diagnostic::{Diagnostic, Lint};
use parser::{Parser, Text, Verdict};

/// How many random sentences stand beside a corpus, and how many each changed grammar gets of its own.
const SAMPLES: usize = 500;
/// How many files of the corpus each fix is tried on, beside those.
const FILES_FOR_LOSSES: usize = 5;
/// Larger files are left out of a corpus.
const MOST_BYTES: usize = 20_000;
/// How often the first fix is taken in a row.
const MOST_ROUNDS: usize = 3;

#[derive(clap::Parser)]
struct Options {
    /// Rust files with one `grammar!` block each
    #[arg(required = true)]
    grammars: Vec<PathBuf>,
    /// A file with the paths of a corpus, one a line. Without it, random sentences are the corpus
    #[arg(long)]
    corpus: Option<PathBuf>,
    /// How many of its files to draw
    #[arg(long, default_value_t = 100)]
    files: usize,
    /// Take out only every so many of the declarations
    #[arg(long, default_value_t = 1)]
    every: usize,
    /// Print the counts of each case, and the details of those that go wrong
    #[arg(long)]
    show: bool,
}

const COLUMNS: [&str; 9] =
    ["Removed", "Faults", "Found", "Restored", "On samples too", "In a row", "Fixes", "Say they lose", "Silent losses"];

/// A count for each of the columns.
type Counts = [usize; COLUMNS.len()];

/// A grammar as it is, with texts and their trees.
struct Subject {
    original: Parser,
    corpus: Vec<(Text, Verdict)>,
    samples: Vec<(Text, Verdict)>,
    /// Whether random sentences are evidence. They are not if a guard, which only rustc can run, settles some.
    can_search: bool,
    show: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = <Options as clap::Parser>::parse();
    let mut rows: BTreeMap<String, Counts> = BTreeMap::new();
    for path in &options.grammars {
        let subject = Subject::new(&std::fs::read_to_string(path)?, &options)?;
        eprintln!("{}: {} texts in the corpus", path.display(), subject.corpus.len());
        for (kind, bytes) in removals::find(&subject.original.block).into_iter().step_by(options.every.max(1)) {
            let mut block = subject.original.block.clone();
            let line = block[..bytes.end].rsplit('\n').next().unwrap_or_default().trim();
            let label = format!("`{}` in `{line}`", block[bytes.clone()].trim());
            block.replace_range(bytes, " ");
            let counts =
                subject.measure(&Parser::new(block).ok_or(format!("no grammar is left without {label}"))?, &label);
            if options.show {
                eprintln!("{kind:?} {counts:?}");
            }
            for row in [format!("{kind:?}"), "Total".to_owned()] {
                rows.entry(row).or_default().iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            }
        }
    }
    println!("| | {} |\n|{}", COLUMNS.join(" | "), "---|".repeat(COLUMNS.len() + 1));
    rows.iter().for_each(|(name, counts)| println!("| {name} | {} |", counts.map(|it| it.to_string()).join(" | ")));
    Ok(())
}

impl Subject {
    fn new(source: &str, options: &Options) -> Result<Self, Box<dyn Error>> {
        let block = source.split_once("grammar! {\n").and_then(|(_, rest)| rest.split_once("\n}"));
        let block = block.ok_or("the file has no `grammar!` block")?.0.to_owned();
        let original = Parser::new(block).filter(|it| it.errors().is_empty()).ok_or("the grammar has errors")?;
        let with_tree =
            |text: Text| Some((original.verdict(&text), text)).filter(|it| matches!(it.0, Verdict::Tree(_)));
        let with_tree = |text| with_tree(text).map(|(verdict, text)| (text, verdict));
        let samples: Vec<_> = original.samples(1, SAMPLES).into_iter().filter_map(with_tree).collect();
        let mut corpus = samples.clone();
        if let Some(list) = &options.corpus {
            let list = std::fs::read_to_string(list)?;
            let mut paths: Vec<&str> = list.lines().collect();
            fastrand::Rng::with_seed(0).shuffle(&mut paths);
            let texts =
                paths.iter().filter_map(|path| std::fs::read_to_string(path).ok()).filter(|it| it.len() <= MOST_BYTES);
            let parsed = texts.filter_map(|text| original.entries().find_map(|entry| with_tree((entry, text.clone()))));
            corpus = parsed.take(options.files).collect();
        }
        Ok(Self {
            can_search: original.sampled_ambiguity(SAMPLES).is_none(),
            original,
            corpus,
            samples,
            show: options.show,
        })
    }

    fn tell(&self, what: &str, label: &str, details: &str) {
        if self.show {
            println!("{what}: {label}\n    {}", details.replace('\n', "\n    "));
        }
    }

    fn measure(&self, changed: &Parser, label: &str) -> Counts {
        let errors = changed.errors();
        // A grammar that demands a proof gets an error for any conflict, which shows no fault.
        let Some(first) = errors.iter().find(|error| error.lint != Some(Lint::Unproven)) else {
            let mut known = self.samples.iter().chain(&self.corpus).map(|(text, _)| text);
            let missed = known.find(|text| changed.verdict(text) == Verdict::Ambiguous).map(|text| text.1.clone());
            let missed = missed.or_else(|| changed.sampled_ambiguity(SAMPLES).filter(|_| self.can_search));
            missed.iter().for_each(|text| self.tell("missed", label, &text.chars().take(200).collect::<String>()));
            return [1, missed.is_some().into(), 0, 0, 0, 0, 0, 0, 0];
        };
        let mended = self.follow(changed, first);
        let has_same = |texts: &[(Text, Verdict)]| {
            mended.as_ref().is_some_and(|(parser, _)| texts.iter().all(|(text, tree)| parser.verdict(text) == *tree))
        };
        let (rounds, in_a_row) = (mended.as_ref().map(|&(_, rounds)| rounds), has_same(&self.corpus));
        let restored = in_a_row && rounds == Some(1);
        if !restored {
            self.tell(&format!("not restored ({rounds:?} rounds, same trees: {in_a_row})"), label, &first.message());
        }
        let fixes: Vec<_> = first.fixes.iter().collect();
        let (own, mut silent) = (changed.samples(2, SAMPLES), 0);
        for fix in fixes.iter().filter(|fix| fix.gives_up.is_none()) {
            let Some(fixed) = changed.with(fix) else { continue };
            let mut texts = own.iter().chain(self.corpus.iter().take(FILES_FOR_LOSSES).map(|(text, _)| text));
            if let Some((_, lost)) =
                texts.find(|it| fixed.has_tree(it) == Some(false) && changed.has_tree(it) == Some(true))
            {
                self.tell(
                    "silent loss",
                    label,
                    &format!("{}\n{:?}", fix.description, lost.chars().take(200).collect::<String>()),
                );
                silent += 1;
            }
        }
        let admitted = fixes.iter().filter(|fix| fix.gives_up.is_some()).count();
        let everywhere = restored && has_same(&self.samples);
        [1, 1, 1, restored.into(), everywhere.into(), in_a_row.into(), fixes.len(), admitted, silent]
    }

    /// Takes the first fix of the first error until there is none. Returns the result, and how many fixes that took.
    fn follow(&self, changed: &Parser, first: &Diagnostic) -> Option<(Parser, usize)> {
        let mut parser = changed.with(first.fixes.first()?)?;
        for rounds in 1..=MOST_ROUNDS {
            let Some(error) = parser.errors().into_iter().next() else { return Some((parser, rounds)) };
            parser = parser.with(error.fixes.first()?)?;
        }
        None
    }
}
