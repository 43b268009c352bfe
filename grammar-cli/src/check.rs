//! `bindwise check`

use bindwise_compiler::Analysis;
use bindwise_compiler::check::Budget;
use serde_json::json;

use crate::arguments::GrammarOptions;
use crate::fix;
use crate::load::{Loaded, has_rust_code};
use crate::message::{Message, Severity};
use crate::output::{Console, Status, Stop};
use crate::text::{counted, printable};

/// Show the macro's errors and warnings, and whether the grammar is proved unambiguous
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bindwise check src/grammar.rs\n  bindwise check calc.grammar --budget 50\n  \
    bindwise check calc.grammar --fix='Mul > Add'")]
pub struct Options {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Search this many times as long as the macro does, for texts with two trees or none
    #[arg(long, value_name = "TIMES", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1000))]
    budget: u16,
    /// Write a fix to the grammar, and check again: the first, or the one with this number or this text in it
    #[arg(long, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    fix: Option<String>,
}

pub fn run(options: &Options, console: Console) -> Result<Status, Stop> {
    let analyse = || {
        let budget = Budget::MACRO.times(options.budget.into());
        Loaded::new(&options.grammar).map(|loaded| (Analysis::new(loaded.tokens.clone(), budget), loaded))
    };
    let (mut analysis, mut loaded) = analyse()?;
    let fixed = options.fix.as_ref().map_or(Ok(None), |wanted| fix::apply(&loaded, &analysis.diagnostics, wanted))?;
    if fixed.is_some() {
        (analysis, loaded) = analyse()?;
    }
    let messages = loaded.messages(&analysis.diagnostics);
    let errors = messages.iter().filter(|message| message.severity == Severity::Error).count();
    let status = if errors == 0 { Status::Fine } else { Status::Faulty };
    let console = console.knowing(status);
    console.tell(fixed.as_slice())?;
    console.tell(&messages)?;
    if errors == 0 && has_rust_code(&analysis.grammar) {
        console
            .tell(&[Message::note("only rustc can check the Rust types, functions and expressions in this grammar")])?;
    }
    let (warnings, proved) = (messages.len() - errors, analysis.proved && errors == 0);
    let file = options.grammar.grammar.display().to_string();
    if console.json {
        console.print(&format!(
            "{}\n",
            json!({ "file": file, "errors": errors, "warnings": warnings, "proved": proved })
        ))?;
    } else {
        let verdict = match analysis.compiled {
            _ if errors > 0 => "",
            None => "; a fragment is searched for ambiguity where it is used",
            Some(_) if proved => "; proved unambiguous",
            Some(_) => "; not proved unambiguous (`#![warn(unproven)]` shows where, and `--budget` searches longer)",
        };
        let (file, errors, warnings) = (printable(&file), counted(errors, "error"), counted(warnings, "warning"));
        console.print(&format!("{file}: {errors}, {warnings}{verdict}\n"))?;
    }
    Ok(status)
}
