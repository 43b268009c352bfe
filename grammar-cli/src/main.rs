//! The `bindwise` command. It runs the compiler and the runtime of the macro, and never rustc.

mod arguments;
mod batch;
mod check;
mod doc;
mod explain;
mod format;
mod generate;
mod inputs;
mod load;
mod message;
mod output;
mod parse;
mod patterns;
mod rewrite;
mod sample;
mod source;
mod tree;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use output::{Console, Status, Stop};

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
        Err(Stop::ClosedPipe) => Status::Fine,
        Err(Stop::Failed(status, messages)) => {
            // If even this cannot be written, the status is all that is left to say.
            _ = console.tell(&messages);
            status
        }
    };
    ExitCode::from(status as u8)
}
