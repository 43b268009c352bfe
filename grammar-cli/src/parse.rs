//! `bindwise parse`

use serde_json::json;

use crate::arguments::{InputOptions, ParserOptions};
use crate::batch::{Batch, Outcome};
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Console, Status, Stop};
use crate::text::{counted, printable};
use crate::tree;

/// Print the tree of each input, or all its errors
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bindwise parse calc.grammar --text '1 + 2 * 3'\n  \
    bindwise parse src/grammar.rs program.calc --json --positions\n  \
    bindwise parse src/grammar.rs corpus/ --extension calc --quiet")]
pub struct Options {
    #[command(flatten)]
    parser: ParserOptions,
    #[command(flatten)]
    inputs: InputOptions,
    /// Show where each node starts and ends
    #[arg(long, short)]
    positions: bool,
    /// Print only errors
    #[arg(long, short)]
    quiet: bool,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let load = || Parser::new(&options.parser);
    let parser = load()?;
    console.tell(&parser.caveats)?;
    let batch = Batch::new(&options.inputs, console)?;
    let totals = batch.run(console, &parser, load, |parser, source, _| {
        let tree = parser.tree(source)?;
        let positions = options.positions.then_some(source);
        let output = match (options.quiet, console.json) {
            (true, _) => String::new(),
            (_, true) => format!("{{\"file\":{},\"tree\":{}}}\n", json!(source.name), tree::json(&tree, positions)),
            _ if batch.is_many => format!("{}:\n{}", printable(&source.name), tree::indented(&tree, positions, 1)),
            _ => tree::indented(&tree, positions, 0),
        };
        Ok(Outcome { output, ..Outcome::default() })
    })?;
    if batch.is_many {
        let console = console.knowing(totals.status);
        console.tell(&[Message::note(format!("{}, {} with errors", counted(totals.inputs, "file"), totals.failed))])?;
    }
    Ok(totals.status)
}
