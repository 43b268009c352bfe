//! `bindwise parse --all` and `--forest`

mod picture;
mod svg;

use std::fmt::Write;

use bindwise_compiler::grammar::Lexeme;
use bindwise_runtime::forest::Shared;
use serde_json::json;

use crate::batch::Outcome;
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Status, Stop};
use crate::source::Source;
use crate::text::printable;
use crate::tree;
use picture::Picture;

/// How to draw a forest.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Svg,
    Dot,
}

/// How to list its trees.
pub struct Listing {
    pub most: usize,
    pub positions: bool,
    pub as_json: bool,
    pub is_named: bool,
}

/// The readings of an input whose tokens all convert, or its first error.
fn read<'a>(parser: &'a Parser, source: &'a Source) -> Result<Shared<'a, 'a>, Stop> {
    let (interpreter, text) = (&parser.interpreter, source.text());
    let forest = interpreter.forest(parser.entry, text);
    let mut forest = forest.map_err(|error| Stop::faulty(Message::of_parse_error(&error, source)))?;
    let converts =
        |terminal: u16, text: &str| match interpreter.compiled().lowered.terminals[usize::from(terminal)].lexeme {
            Some(Lexeme::Token(token)) => parser.values.fault(token, text).is_none(),
            _ => true,
        };
    if forest.keep_converted(&converts) {
        return Ok(forest);
    }
    let faults = interpreter.trees(&forest).take(1).flat_map(|tree| parser.values.faults(&tree, text));
    let messages = faults.map(|fault| Message::of_bad_value(fault.span, &fault.cause, source));
    Err(Stop::Failed(Status::Faulty, messages.collect()))
}

/// The number of an input's trees, and the first of them.
pub fn list(parser: &Parser, source: &Source, listing: &Listing) -> Result<Outcome, Stop> {
    let forest = read(parser, source)?;
    let (count, positions) = (forest.count(), listing.positions.then_some(source));
    let trees = parser.interpreter.trees(&forest).take(listing.most);
    if listing.as_json {
        let trees = trees.map(|tree| tree::json(&tree, positions)).collect::<Vec<_>>().join(",");
        let output = format!("{{\"file\":{},\"count\":{count},\"trees\":[{trees}]}}\n", json!(source.name));
        return Ok(Outcome { output, ..Outcome::default() });
    }
    let name = if listing.is_named { format!("{}: ", printable(&source.name)) } else { String::new() };
    let mut output = match count {
        1 => format!("{name}1 tree\n"),
        u128::MAX => format!("{name}at least {count} trees\n"),
        _ => format!("{name}{count} trees\n"),
    };
    for (index, tree) in trees.enumerate() {
        _ = write!(output, "tree {}:\n{}", index + 1, tree::indented(&tree, positions, 1));
    }
    let is_cut = listing.most > 0 && count > listing.most as u128;
    let note = || Message::note(format!("{name}only the first {} are listed; `--max-trees` allows more", listing.most));
    Ok(Outcome { output, messages: Vec::from_iter(is_cut.then(note)), ..Outcome::default() })
}

/// The graph in which an input's trees share their nodes.
pub fn draw(parser: &Parser, source: &Source, format: Format) -> Result<Outcome, Stop> {
    let picture = Picture::new(&read(parser, source)?.vertices(), source.text());
    let (count, most) = (picture.shapes.len(), svg::MOST_SHAPES);
    let output = match format {
        Format::Dot => picture.to_dot(),
        Format::Svg if count > most => {
            let message =
                format!("the forest has {count} nodes, and an SVG at most {most}; `--forest dot` has no limit");
            return Err(Stop::unable(message));
        }
        Format::Svg => svg::draw(&picture),
    };
    Ok(Outcome { output, ..Outcome::default() })
}
