//! `bindwise rewrite`

mod contexts;
mod notation;

use bindwise_compiler::compile;
use bindwise_compiler::grammar::{Extent, Grammar, LanguageId, Production, Symbol, SymbolKind};

use crate::arguments::{GrammarOptions, OutputOptions};
use crate::load::Loaded;
use crate::message::{Message, Severity};
use crate::output::{Console, Status, Stop};
use notation::Rewritten;

/// Write an equivalent grammar that has no priorities
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bindwise rewrite calc.grammar\n  bindwise rewrite src/grammar.rs --ebnf -o calc.ebnf"
)]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Write EBNF, and not a bindwise grammar
    #[arg(long)]
    ebnf: bool,
    /// Give up past this many productions
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_productions: usize,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let loaded = Loaded::new(&options.grammar)?;
    loaded.protect_from(&options.output)?;
    let grammar = loaded.grammar()?;
    if let Some((production, what)) = beyond_rewriting(&grammar) {
        let mut message = match options.ebnf {
            true => Message::new(
                Severity::Warning,
                format!("EBNF has no {what}, so it allows other texts than the grammar"),
            ),
            false => Message::error(format!("a grammar with {what} cannot be rewritten; `--ebnf` leaves them out")),
        };
        if let Some((source, span)) = loaded.place(production.span) {
            message = message.at(source, span);
        }
        if !options.ebnf {
            return Err(Stop::faulty(message));
        }
        console.tell(&[message])?;
    }
    if grammar.has_actions() && !options.ebnf {
        console.tell(&[Message::new(Severity::Warning, "the types of sorts and their actions are left out")])?;
    }
    let compiled = compile(&grammar).map_err(|errors| loaded.refuse(&errors))?;
    let sorts = contexts::rewrite(&compiled, options.max_productions).ok_or_else(|| {
        let most = options.max_productions;
        Stop::faulty(Message::error(format!(
            "rewriting takes more than {most} productions; `--max-productions` allows more"
        )))
    })?;
    let rewritten = Rewritten::new(&grammar, &loaded.tokens, &compiled.lowered, &sorts);
    console.deliver(&options.output, &if options.ebnf { rewritten.to_ebnf() } else { rewritten.to_bindwise() })
}

/// The first production with something that plain productions cannot say, and what that is.
fn beyond_rewriting(grammar: &Grammar) -> Option<(&Production, &'static str)> {
    let has_tests = |symbol: &Symbol| match &symbol.kind {
        SymbolKind::Lookahead { tests, .. } => !tests.is_empty(),
        SymbolKind::Either(all) => {
            (0..all.len()).filter_map(|it| grammar.rivals_of(all, it)).any(|it| !it.tests.is_empty())
        }
        _ => false,
    };
    let is_glued = |symbol: &Symbol| matches!(&symbol.kind, SymbolKind::List(list) if list.tight);
    grammar.productions.iter().find_map(|production| match production {
        _ if !production.layout.rules.is_empty() => Some((production, "layout rules")),
        _ if production.symbols.iter().any(|it| it.any(&has_tests)) => Some((production, "position tests")),
        _ if matches!(production.extent, Some((Extent::Longest, _)))
            && production.symbols.iter().any(|it| it.any(&is_glued)) =>
        {
            Some((production, "`#[longest]` lists under `#[no_skip]`"))
        }
        _ if !production.context.is_empty() => Some((production, "guards, counts or state")),
        _ if production.origin.language != LanguageId::default() => Some((production, "embedded languages")),
        _ => None,
    })
}
