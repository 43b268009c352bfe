//! `bindwise sample`

use std::hash::{BuildHasher, RandomState};

use serde_json::json;

use crate::arguments::ParserOptions;
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Console, Status, Stop};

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
                         run `bindwise check`, and give each `extern` token an `#[example(..)]`";
            let text = sentences.next().ok_or_else(|| Stop::faulty(Message::error(cause)))?;
            let line = if console.json { json!({ "text": text }).to_string() } else { text };
            console.print_verbatim(&(line + "\n"))?;
        }
        Ok(Status::Fine)
    })
}
