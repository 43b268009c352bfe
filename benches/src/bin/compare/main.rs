//! Times bindwise beside its peers and prints Markdown tables.
//!
//! The parsers take turns, round after round, so that a change in the machine's load falls on all of them. Times are
//! CPU time, and each figure is the median over the rounds.

mod actions;
mod chart;
mod corpus;
mod driver;
mod fresh;
mod race;
mod scaling;
mod startup;

use anyhow::Result;
use bindwise_benches::Language;
use clap::{Parser, Subcommand, value_parser};
use race::{Contender, Standings};
use std::path::PathBuf;

/// Times bindwise beside its peers. Build with `--release --all-features` to measure all of them.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How many turns each parser gets [default: 15, or 5 for scaling and corpora]
    #[arg(long, global = true, value_parser = value_parser!(u32).range(1..))]
    rounds: Option<u32>,
    /// The size of generated inputs in bytes; scaling also measures ten times as much
    #[arg(long, global = true, default_value_t = workload::STANDARD_SIZE)]
    size: usize,
    /// Measure only bindwise and the peers whose name contains one of these; for scaling, only such inputs
    #[arg(long, global = true, value_delimiter = ',')]
    only: Vec<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Throughput on JSON
    Json,
    /// Throughput on the ten-level expression language
    Expressions,
    /// Both of those, with a chart
    Chart {
        /// The SVG file to write
        output: PathBuf,
    },
    /// Throughput with actions: a calculator, `serde_json::Value`, and the hand-written parser's own tree
    Actions(actions::Options),
    /// The time for a 20-byte input, in a new process and warmed up
    Startup,
    /// How time and peak memory grow with the input (Linux only)
    Scaling,
    /// Throughput on real source files
    Corpus(corpus::Options),
    /// One parse, for the commands that need a new process
    #[command(hide = true)]
    Fresh { language: String, parser: String, file: PathBuf },
}

/// What all commands share.
struct Settings {
    rounds: u32,
    size: usize,
    only: Vec<String>,
}

impl Settings {
    fn selects(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|part| name.to_lowercase().contains(&part.to_lowercase()))
    }

    fn selects_parser(&self, name: &str) -> bool {
        name == race::SUBJECT || self.selects(name)
    }
}

fn main() -> Result<()> {
    let Arguments { command, rounds, size, only } = Arguments::parse();
    let is_slow = matches!(command, Command::Scaling | Command::Corpus(_));
    let settings = Settings { rounds: rounds.unwrap_or(if is_slow { 5 } else { 15 }), size, only };
    if !matches!(command, Command::Fresh { .. }) {
        if cfg!(debug_assertions) {
            eprintln!("warning: this is a debug build; use --release");
        }
        let has_all =
            cfg!(all(feature = "lalrpop", feature = "rusty-lr", feature = "tree-sitter", feature = "corpora"));
        if !has_all && !matches!(command, Command::Actions(_)) {
            eprintln!("note: some peers are not built; use --all-features");
        }
    }
    match command {
        Command::Json => throughput(Language::Json, &settings).map(drop),
        Command::Expressions => throughput(Language::Expressions, &settings).map(drop),
        Command::Chart { output } => {
            let panels = Language::ALL.map(|language| throughput(language, &settings));
            chart::write(&output, &panels.into_iter().collect::<Result<Vec<_>>>()?)
        }
        Command::Actions(options) => actions::report(&options, &settings),
        Command::Startup => startup::report(&settings),
        Command::Scaling => scaling::report(&settings),
        Command::Corpus(options) => corpus::report(&options, &settings),
        Command::Fresh { language, parser, file } => fresh::serve(&language, &parser, &file),
    }
}

fn throughput(language: Language, settings: &Settings) -> Result<Standings> {
    let text = language.text(settings.size);
    let parsers = language.parsers().into_iter().filter(|(name, _)| settings.selects_parser(name));
    let contenders = parsers.map(|(name, run)| Contender::repeating(name, run, text)).collect();
    let standings = race::race(language.name(), text.len(), contenders, settings.rounds)?;
    println!("{standings}");
    Ok(standings)
}
