//! `bindwise format`

use bindwise_runtime::LineIndex;
use serde_json::json;

use crate::arguments::{InputOptions, ParserOptions};
use crate::batch::{Batch, Outcome};
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Console, Status, Stop};
use crate::replace::replace;

/// Lay out each input afresh, with the same tree and comments
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bindwise format calc.grammar program.calc\n  \
    bindwise format src/grammar.rs programs/ --extension calc --write")]
pub struct Options {
    #[command(flatten)]
    parser: ParserOptions,
    #[command(flatten)]
    inputs: InputOptions,
    /// How many characters a line should have at most
    #[arg(long, default_value_t = 80, value_parser = clap::value_parser!(u16).range(1..))]
    width: u16,
    /// Lay out only these lines, counted from 1, and leave the rest as it is
    #[arg(long, value_name = "FIRST:LAST", value_parser = line_numbers)]
    lines: Option<(usize, usize)>,
    /// Change the files, keeping their encoding and line ends
    #[arg(long, short)]
    write: bool,
    /// Change nothing, and fail if an input is not formatted
    #[arg(long, conflicts_with = "write")]
    check: bool,
}

fn line_numbers(text: &str) -> Result<(usize, usize), String> {
    let (first, last) = text.split_once(':').unwrap_or((text, text));
    let numbers = first.parse().ok().zip(last.parse().ok()).filter(|&(first, last)| 0 < first && first <= last);
    numbers.ok_or_else(|| "expected the first line and the last, as in `3:10`".into())
}

/// The bytes of some lines. Those past the end of the text have none.
fn bytes_of(text: &str, (first, last): (usize, usize)) -> std::ops::Range<usize> {
    let index = LineIndex::new(text);
    index.line(first - 1).map_or(text.len(), |line| line.start)
        ..index.line(last - 1).map_or(text.len(), |line| line.end)
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let load = || Parser::new(&options.parser);
    let parser = load()?;
    console.tell(&parser.caveats)?;
    let batch = Batch::new(&options.inputs, console)?;
    if batch.is_many && !(options.write || options.check || console.json) {
        return Err(Stop::unable("several inputs need `--write`, `--check` or `--json`"));
    }
    let totals = batch.run(console, &parser, load, |parser, source, path| {
        let (input, width) = (source.text(), options.width.into());
        let text = match options.lines {
            Some(lines) => parser.interpreter.format_range(parser.entry, input, bytes_of(input, lines), width),
            None => parser.interpreter.format(parser.entry, input, width),
        };
        let text = text.or_else(|error| {
            parser.tree(source)?;
            Err(Stop::faulty(Message::error(error.to_string()).at(source, error.span())))
        })?;
        let mut outcome = Outcome::default();
        match path.filter(|_| options.write) {
            _ if (options.check || options.write && path.is_some()) && text == source.text() => {}
            _ if options.check => {
                let same = text.chars().zip(source.text().chars()).take_while(|(a, b)| a == b);
                let at = same.map(|(character, _)| character.len_utf8()).sum();
                return Err(Stop::faulty(Message::error("this is not formatted").at(source, at..at)));
            }
            Some(path) => replace(path, &source.file.encode_laid_out(&text))
                .map_err(|cause| Stop::cannot("write", path, cause))?,
            None if console.json => outcome.output = format!("{}\n", json!({ "file": source.name, "text": text })),
            None => outcome.output = text,
        }
        Ok(outcome)
    })?;
    Ok(totals.status)
}
