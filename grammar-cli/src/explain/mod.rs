//! `bindwise explain`

mod brackets;
mod counts;
mod decisions;
mod lines;
mod parsed;
mod report;

use std::sync::{Mutex, PoisonError};

use bindwise_compiler::grammar::{Grammar, Lexeme, Production, SymbolKind, name_of};
use bindwise_compiler::lower::priorities::Priorities;

use crate::arguments::{InputOptions, ParserOptions};
use crate::batch::{Batch, Outcome};
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Console, Status, Stop};
use counts::Counts;
use parsed::Parsed;
use report::Explanation;

/// Show the brackets that priorities imply and what decided each, or count them over many files
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bindwise explain calc.grammar --text '1 * if 2 then 3 + 4'\n  \
    bindwise explain src/grammar.rs corpus/ --extension ml")]
pub struct Options {
    #[command(flatten)]
    parser: ParserOptions,
    #[command(flatten)]
    inputs: InputOptions,
    /// Print only the counts, even for one input
    #[arg(long)]
    counts: bool,
    /// Explain each input, even if there are many
    #[arg(long, conflicts_with = "counts")]
    each: bool,
    /// Take a production such as `Parenthesized = "(" Expr ")"` for a bracket
    #[arg(long, value_name = "PRODUCTION")]
    bracket: Vec<String>,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let change = |grammar: &mut Grammar| options.bracket.iter().try_for_each(|name| make_bracket(grammar, name));
    let load = || Parser::changed(&options.parser, change);
    let parser = load()?;
    console.tell(&parser.caveats)?;
    let batch = Batch::new(&options.inputs, console)?;
    let is_detailed = options.each || !(options.counts || batch.is_many);
    let counts = Mutex::new(Counts::default());
    let totals = batch.run(console, &parser, load, |parser, source, _| {
        let tree = parser.tree(source)?;
        let too_hard = || Stop::faulty(Message::error("this input is too large to explain").on_line(&source.name, 1));
        let parsed = Parsed::new(parser, source.text()).ok_or_else(too_hard)?;
        let priorities = Priorities::new(&parser.grammar).map_err(|errors| parser.loaded.refuse(&errors))?;
        let decisions = decisions::find(&parsed, &priorities);
        let brackets = brackets::judge(parser, &parsed, &tree, source.text());
        let explanation = Explanation { parser, source, decisions, brackets };
        counts.lock().unwrap_or_else(PoisonError::into_inner).add(&explanation);
        let output = match (is_detailed, console.json) {
            (false, _) => String::new(),
            (_, true) => format!("{}\n", explanation.to_json()),
            (_, false) => explanation.to_text(batch.is_many),
        };
        Ok(Outcome { output, ..Outcome::default() })
    })?;
    if options.counts || batch.is_many {
        let counts = counts.into_inner().unwrap_or_else(PoisonError::into_inner);
        let text =
            if console.json { format!("{}\n", counts.to_json(totals.failed)) } else { counts.to_text(totals.failed) };
        console.knowing(totals.status).print(&text)?;
    }
    Ok(totals.status)
}

/// Applies one `--bracket`.
fn make_bracket(grammar: &mut Grammar, wanted: &str) -> Result<(), Stop> {
    let fits = |production: &&mut Production| {
        let kinds: Vec<&SymbolKind> = production.parts().map(|symbol| &symbol.kind).collect();
        let is_literal = |kind: &SymbolKind| matches!(kind, SymbolKind::Lexeme(Lexeme::Literal(_)));
        production.name.as_ref().is_some_and(|name| name_of(name) == wanted)
            && matches!(kinds[..], [open, SymbolKind::Sort(inner), close]
                if is_literal(open) && is_literal(close) && inner.sort == production.sort)
    };
    match grammar.productions.iter_mut().filter(fits).map(|production| production.name = None).count() {
        0 => {
            Err(Stop::unable(format!("there is no production `{wanted}` with just its own sort between two literals")))
        }
        _ => Ok(()),
    }
}
