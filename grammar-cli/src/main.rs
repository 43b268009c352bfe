//! The `bindwise` command. It runs the compiler and the runtime of the macro, and never rustc.

mod arguments;
mod batch;
mod check;
mod doc;
mod explain;
mod fix;
mod forest;
mod format;
mod generate;
mod inputs;
mod load;
mod lossless;
mod message;
mod output;
mod parse;
mod patterns;
mod replace;
mod rewrite;
mod sample;
mod source;
mod text;
mod tree;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use output::{Console, Stop};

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
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Write results and messages to standard output, as one JSON object a line
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Options),
    Parse(parse::Options),
    Explain(explain::Options),
    Rewrite(rewrite::Options),
    Sample(sample::Options),
    Format(format::Options),
    Doc(doc::Options),
    Generate(generate::Options),
}

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let console = Console::new(json);
    let result = match &command {
        Command::Check(options) => check::run(options, console),
        Command::Parse(options) => parse::run(options, console),
        Command::Explain(options) => explain::run(options, console),
        Command::Rewrite(options) => rewrite::run(options, console),
        Command::Sample(options) => sample::run(options, console),
        Command::Format(options) => format::run(options, console),
        Command::Doc(options) => doc::run(options, console),
        Command::Generate(options) => generate::run(options, console),
    };
    let status = match result {
        Ok(status) => status,
        Err(Stop::ClosedPipe(status)) => status,
        Err(Stop::Failed(status, messages)) => {
            // If even this cannot be written, the status is all that is left to say.
            _ = console.tell(&messages);
            status
        }
    };
    ExitCode::from(status as u8)
}
