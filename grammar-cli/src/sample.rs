//! `bindwise sample`

use std::hash::{BuildHasher, RandomState};

use serde_json::json;

use crate::arguments::ParserOptions;
use crate::load::{BadValue, Parser};
use crate::message::Message;
use crate::output::{Console, Status, Stop};

/// How many sentences in a row may have values that do not convert.
const MOST_TRIES: usize = 200;

/// Print random sentences of the grammar
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bindwise sample calc.grammar\n  \
    bindwise sample src/grammar.rs --sort Expr --count 1000 --max-tokens 20 --seed 7")]
pub struct Options {
    #[command(flatten)]
    parser: ParserOptions,
    /// How many
    #[arg(long, short = 'n', default_value_t = 10)]
    count: usize,
    /// The most tokens in a sentence. The shortest sentences are always allowed
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u16).range(..=10_000))]
    max_tokens: u16,
    /// The same seed and grammar give the same sentences [default: a new one each time]
    #[arg(long)]
    seed: Option<u64>,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let parser = Parser::new(&options.parser)?;
    console.tell(&parser.caveats)?;
    let seed = options.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
    parser.interpreter.sample(parser.entry, seed, |sampler| {
        let mut sentences = sampler.max_tokens(options.max_tokens.into());
        for _ in 0..options.count {
            let cause = "no sentence with one tree was found\n\
                         run `bindwise check`, and give each `extern` or typed token an `#[example(..)]`";
            let found = sentences.by_ref().take(MOST_TRIES).find_map(|text| with_good_values(&parser, text));
            let text = found.ok_or_else(|| Stop::faulty(Message::error(cause)))?;
            let line = if console.json { json!({ "text": text }).to_string() } else { text };
            console.print_verbatim(&(line + "\n"))?;
        }
        Ok(Status::Fine)
    })
}

/// The sentence with a shorter text or an example for each token that does not convert, if it then still parses.
fn with_good_values(parser: &Parser, mut sentence: String) -> Option<String> {
    let faults_of = |text: &str| Some(parser.values.faults(&parser.interpreter.parse(parser.entry, text).ok()?, text));
    let faults = faults_of(&sentence)?;
    for BadValue { token, span, .. } in faults.iter().rev() {
        let bad = &sentence[span.clone()];
        let shorter = (1..bad.len()).rev().filter_map(|end| bad.get(..end));
        let mut texts = shorter.chain(parser.grammar.token(*token).examples.iter().map(|(text, _)| text.as_str()));
        let good = texts.find(|text| parser.values.fault(*token, text).is_none())?.to_owned();
        sentence.replace_range(span.clone(), &good);
    }
    (faults.is_empty() || faults_of(&sentence)?.is_empty()).then_some(sentence)
}
