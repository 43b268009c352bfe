//! The options that several subcommands share.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;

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

#[derive(Args, Clone)]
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
    /// Write to this file instead of standard output, which is `-`
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputOptions {
    /// The file to write to, or `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }
}
