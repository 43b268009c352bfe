//! `bindwise parse`

use serde_json::json;

use crate::arguments::{InputOptions, ParserOptions};
use crate::batch::{Batch, Outcome};
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Console, Status, Stop};
use crate::source::Source;
use crate::text::{counted, printable};
use crate::{forest, lossless, tree};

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
    /// Print the tokens, with the layout and the comments, even if there are errors
    #[arg(long, conflicts_with_all = ["lossless", "quiet"])]
    tokens: bool,
    /// Print the tree with all its tokens, brackets and layout, even if there are errors
    #[arg(long, conflicts_with = "quiet")]
    lossless: bool,
    /// Count and print all trees of an ambiguous input
    #[arg(long, conflicts_with_all = ["tokens", "lossless", "quiet"])]
    all: bool,
    /// Print at most this many of them; with 0, only count them
    #[arg(long, value_name = "N", default_value_t = 100, requires = "all")]
    max_trees: usize,
    /// Draw all trees of one input as a graph in which they share their nodes [default: svg]
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, default_missing_value = "svg")]
    #[arg(conflicts_with_all = ["all", "tokens", "lossless", "quiet", "positions"])]
    forest: Option<forest::Format>,
    /// Print only errors
    #[arg(long, short)]
    quiet: bool,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let load = || Parser::new(&options.parser);
    let parser = load()?;
    console.tell(&parser.caveats)?;
    let is_lossless = options.tokens || options.lossless;
    let inputs =
        InputOptions { keep_line_ends: options.inputs.keep_line_ends || is_lossless, ..options.inputs.clone() };
    let batch = Batch::new(&inputs, console)?;
    if options.forest.is_some() && (batch.is_many || console.json) {
        return Err(Stop::unable(
            "`--forest` draws just one input, and not as JSON; `--all` lists the trees".to_owned(),
        ));
    }
    let (most, positions) = (options.max_trees, options.positions);
    let listing = forest::Listing { most, positions, as_json: console.json, is_named: batch.is_many };
    let totals = batch.run(console, &parser, load, |parser, source, _| {
        if is_lossless {
            return Ok(every_byte(parser, source, options.tokens, console.json, batch.is_many));
        }
        if let Some(format) = options.forest {
            return forest::draw(parser, source, format);
        } else if options.all {
            return forest::list(parser, source, &listing);
        }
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

/// The lossless tree or only its tokens, beside the errors.
fn every_byte(parser: &Parser, source: &Source, only_tokens: bool, as_json: bool, is_named: bool) -> Outcome {
    let (syntax, file) = (parser.interpreter.syntax(parser.entry, source.text()), json!(source.name));
    let heading = if is_named { format!("{}:\n", printable(&source.name)) } else { String::new() };
    let output = match (only_tokens, as_json) {
        (true, true) => format!("{{\"file\":{file},\"tokens\":{}}}\n", lossless::tokens_json(&syntax)),
        (false, true) => format!("{{\"file\":{file},\"tree\":{}}}\n", lossless::tree_json(&syntax)),
        (true, false) => heading + &lossless::token_lines(&syntax),
        (false, false) => heading + &lossless::tree_lines(&syntax),
    };
    let messages: Vec<Message> = syntax.errors().iter().map(|error| Message::of_parse_error(error, source)).collect();
    Outcome { status: if messages.is_empty() { Status::Fine } else { Status::Faulty }, output, messages }
}
