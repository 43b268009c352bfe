//! The command line, and the options that several subcommands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

const AFTER_HELP: &str = "\
Examples:
  bindwise check src/grammar.rs
  echo '1 + 2 * 3' | bindwise parse calc.grammar
  bindwise explain calc.grammar program.calc

Exit status: 0 if all is well, 1 if the grammar or an input has errors, and 2 for a wrong
command line or a file that cannot be read or written.";

/// Check, try, explain and document a bindwise grammar without compiling it
#[derive(Parser)]
#[command(name = "bindwise", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Write results and messages to standard output, as one JSON object a line
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    Check(crate::check::Options),
    Parse(crate::parse::Options),
    Explain(crate::explain::Options),
    Rewrite(crate::rewrite::Options),
    Sample(crate::sample::Options),
    Format(crate::format::Options),
    Doc(crate::doc::Options),
    Generate(crate::generate::Options),
}

#[derive(Args)]
pub struct GrammarOptions {
    /// A Rust file with a `grammar!` block, or a file with just a block's contents
    pub grammar: PathBuf,
    /// Which block of the file, by its number from 1 or by a name that it defines
    #[arg(long, value_name = "BLOCK")]
    pub block: Option<String>,
    /// Also look for fragments in this file or folder
    #[arg(long, value_name = "PATH")]
    pub fragments: Vec<PathBuf>,
}

#[derive(Args)]
pub struct ParserOptions {
    #[command(flatten)]
    pub grammar: GrammarOptions,
    /// The sort to start from [default: the only `pub` sort, or the only one that no other leads to]
    #[arg(long, short)]
    pub sort: Option<String>,
    /// Let a regular expression stand in for an `extern` token
    #[arg(long = "extern", value_name = "TOKEN=REGEX")]
    pub externs: Vec<String>,
}

#[derive(Args)]
pub struct InputOptions {
    /// Files, folders, or `-` for standard input, which is the default
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// This text is the input
    #[arg(long, short, conflicts_with = "inputs", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// In folders, take only files with this extension
    #[arg(long, short, value_delimiter = ',')]
    pub extension: Vec<String>,
    /// Leave `\r\n` as it is, for a grammar that tells it from `\n`
    #[arg(long)]
    pub keep_line_ends: bool,
    /// The most threads to use [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct OutputOptions {
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}
