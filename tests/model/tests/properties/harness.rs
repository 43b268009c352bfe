//! Compares the engine with the model, and shrinks a case on which they differ.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bindwise_compiler::grammar::{Grammar, SortId, Symbol, SymbolKind};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_model::generate::{Draft, Rng, Sentences, indent};
use bindwise_model::{Model, Undecided, Verdict};
use bindwise_runtime::ErrorKind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Tokens with spaces between them, parsed with pruning on and off.
    Words,
    /// The same for a grammar without priorities, where the start of a `Syntax` error is checked too.
    PlainWords,
    /// Tokens on randomly indented lines.
    Lines,
    /// Any text. Which token is next depends on pruning, so it stays on.
    Text,
}

pub struct Run {
    pub grammar: fn(&mut Rng) -> Draft,
    pub grammars: u64,
    /// For each grammar.
    pub sentences: usize,
    /// The most tokens to aim for in a sentence.
    pub size: usize,
    pub form: Form,
}

/// How many sentences got each verdict.
#[derive(Debug, Default)]
pub struct Tally {
    accepted: usize,
    rejected: usize,
    /// How many of the rejected ones break only layout rules.
    pub misplaced: usize,
    ambiguous: usize,
    non_associative: usize,
    undecided: usize,
}

pub fn seeds(count: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("BINDWISE_SEED").unwrap_or(0);
    first..first + count * setting("BINDWISE_SCALE").unwrap_or(1)
}

/// One grammar's model and engines.
pub struct Pair<'g> {
    model: Model<'g>,
    entry: SortId,
    form: Form,
    engines: Vec<(bool, Interpreter)>,
    has_lookahead: bool,
}

impl<'g> Pair<'g> {
    pub fn new(grammar: &'g Grammar, form: Form) -> Result<Self, String> {
        let mut engines = Vec::new();
        for prune in [true, false].into_iter().filter(|&prune| prune || form != Form::Text) {
            match catch_unwind(AssertUnwindSafe(|| Interpreter::new(grammar, Options { prune }))) {
                Ok(Ok(engine)) => engines.push((prune, engine)),
                Ok(Err(diagnostics)) => return Err(format!("the engine refuses the grammar: {diagnostics:?}")),
                Err(_) => return Err("the engine panics on the grammar".into()),
            }
        }
        let mut symbols = grammar.productions.iter().flat_map(|production| &production.symbols);
        let is_lookahead = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Lookahead { .. });
        let has_lookahead = symbols.any(|symbol| symbol.any(&is_lookahead));
        Ok(Self { model: Model::new(grammar), entry: grammar.entries().next().unwrap(), form, engines, has_lookahead })
    }

    /// The model's verdict, or how an engine departs from it.
    pub fn compare(&self, text: &str) -> Result<Result<Verdict, Undecided>, String> {
        let verdict = match self.form {
            Form::Text => self.model.parse_text(self.entry, text),
            Form::Words | Form::PlainWords | Form::Lines => self.model.parse_words(self.entry, text),
        };
        if verdict == Err(Undecided::TooLarge) {
            return Ok(verdict);
        }
        let start = (self.form == Form::PlainWords && !self.model.has_chains() && verdict == Ok(Verdict::Syntax))
            .then(|| self.model.error_start(self.entry, text).unwrap());
        let mut wanted = verdict.as_ref().ok().map(|verdict| match (verdict, start) {
            (Verdict::Tree(tree), _) => tree.clone(),
            (Verdict::Ambiguous(_), _) => "error Ambiguous".into(),
            (error, None) => format!("error {error:?}"),
            (error, Some(start)) => format!("error {error:?} @{start}"),
        });
        for (prune, engine) in &self.engines {
            let got = catch_unwind(AssertUnwindSafe(|| match (engine.parse(self.entry, text), start) {
                (Ok(tree), _) => format!("{tree:?}"),
                // Which of the two it is depends on what ends the last reading, which the model does not follow.
                (Err(error), None)
                    if self.form == Form::Lines && matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Layout) =>
                {
                    format!(
                        "error {:?}",
                        if verdict == Ok(Verdict::Layout) { Verdict::Layout } else { Verdict::Syntax }
                    )
                }
                (Err(error), None) => format!("error {:?}", error.kind()),
                (Err(error), Some(_)) => format!("error {:?} @{}", error.kind(), error.span().start),
            }));
            let got = got.map_err(|_| format!("the engine panics (prune: {prune})"))?;
            // Without a verdict, the engine must still answer.
            let wanted = wanted.get_or_insert_with(|| got.clone());
            // Layout closes a node once no reading is left, and without pruning a doomed one may linger.
            let may_linger = || !prune && self.form == Form::Lines && self.model.closes(self.entry, text);
            // Without pruning, a lookahead before a sort is judged only when that is complete.
            let is_late = !prune && self.has_lookahead && start.is_some() && got.starts_with("error Syntax @");
            if got != *wanted && !may_linger() && !is_late {
                return Err(format!("wanted {wanted}\n   got {got} (prune: {prune})\n model {verdict:?}"));
            }
        }
        Ok(verdict)
    }
}

impl Run {
    pub fn check(&self) -> Tally {
        let mut tally = Tally::default();
        let mut faults = Vec::new();
        for seed in seeds(self.grammars) {
            let rng = &mut Rng::with_seed(seed);
            let draft = (self.grammar)(rng);
            let grammar = draft.resolve().unwrap_or_else(|error| panic!("seed {seed}: {error}\n{draft}"));
            if let Err(text) = self.check_grammar(rng, &grammar, &mut tally) {
                faults.push(format!("seed {seed}\n{}", self.shrink(draft, text)));
            }
            if faults.len() == 5 {
                break;
            }
        }
        assert!(faults.is_empty(), "the engine and the model differ\n\n{}", faults.join("\n\n"));
        tally
    }

    /// Fails with the first text on which the engine and the model differ.
    fn check_grammar(&self, rng: &mut Rng, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
        let pair = Pair::new(grammar, self.form).map_err(|_| String::new())?;
        let sentences = Sentences::new(grammar, self.form != Form::Text);
        for index in 0..self.sentences {
            let mut words = sentences.derive(rng, pair.entry, 1 + self.size * (index + 1) / self.sentences);
            if rng.u32(..4) == 0 {
                sentences.damage(rng, &mut words);
            }
            let text = match self.form {
                Form::Text => words.into_iter().map(|word| word + if rng.u32(..5) < 2 { " " } else { "" }).collect(),
                Form::Words | Form::PlainWords => words.join(" "),
                Form::Lines => indent(rng, &words),
            };
            *match pair.compare(&text).map_err(|_| text)? {
                Ok(Verdict::Tree(_)) => &mut tally.accepted,
                Ok(Verdict::Syntax) => &mut tally.rejected,
                Ok(Verdict::Layout) => {
                    tally.misplaced += 1;
                    &mut tally.rejected
                }
                Ok(Verdict::Ambiguous(_)) => &mut tally.ambiguous,
                Ok(Verdict::NonAssociative) => &mut tally.non_associative,
                Err(_) => &mut tally.undecided,
            } += 1;
        }
        Ok(())
    }

    fn shrink(&self, mut draft: Draft, mut text: String) -> String {
        let fault = |grammar: &Grammar, text: &str| Pair::new(grammar, self.form).and_then(|it| it.compare(text)).err();
        loop {
            let grammar = draft.resolve().unwrap();
            let pair = Pair::new(&grammar, self.form).ok();
            while let Some(shorter) =
                self.shorter(&text).into_iter().find(|text| pair.as_ref().is_some_and(|it| it.compare(text).is_err()))
            {
                text = shorter;
            }
            let still_fails = |draft: &Draft| {
                draft.resolve().is_ok_and(|it| it.entries().next().is_some() && fault(&it, &text).is_some())
            };
            // Building the engine for each step of a wide grammar would take minutes.
            match Some(draft.smaller()).filter(|steps| steps.len() < 100).into_iter().flatten().find(still_fails) {
                Some(smaller) => draft = smaller,
                None => return format!("{draft}  text {text:?}\n{}", fault(&grammar, &text).unwrap()),
            }
        }
    }

    /// The text with a run of its words or characters left out, for each run.
    fn shorter(&self, text: &str) -> Vec<String> {
        let (parts, gap): (Vec<&str>, _) = match self.form {
            Form::Text => (text.split_inclusive(|_| true).collect(), ""),
            Form::Lines => (pieces(text), ""),
            Form::Words | Form::PlainWords => (text.split_whitespace().collect(), " "),
        };
        let runs = (0..parts.len()).flat_map(|start| (start + 1..=parts.len()).rev().map(move |end| (start, end)));
        runs.map(|(start, end)| [&parts[..start], &parts[end..]].concat().join(gap)).collect()
    }
}

/// Each word with the blank after it, and each other blank.
fn pieces(text: &str) -> Vec<&str> {
    text.split_inclusive(char::is_whitespace).collect()
}

impl Tally {
    /// Asserts that at least these percentages of the sentences got each verdict.
    pub fn covers(&self, accepted: usize, rejected: usize, ambiguous: usize, non_associative: usize) {
        println!("{self:?}");
        let counts = [self.accepted, self.rejected, self.ambiguous, self.non_associative];
        let total = counts.iter().sum::<usize>() + self.undecided;
        for (count, percent) in counts.into_iter().zip([accepted, rejected, ambiguous, non_associative]) {
            assert!(count * 100 >= total * percent, "too few sentences of one kind: {self:?}");
        }
        assert!(self.undecided * 20 < total, "too many sentences have no verdict: {self:?}");
    }
}
