//! The `main` that most examples share.

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use bindwise::ParseError;

/// Prints what `answer` makes of the input: the file that the argument names, or else the argument itself, or else
/// standard input.
pub fn run(answer: impl FnOnce(&str) -> Result<String, ParseError>) -> ExitCode {
    let Err(error) = read().and_then(|input| write(&answer(&input)?)) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn read() -> Result<String, Box<dyn Error>> {
    let text = match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => io::read_to_string(io::stdin()),
        [path] if Path::new(path).is_file() => std::fs::read_to_string(path),
        [text] => Ok(text.to_string_lossy().into_owned()),
        _ => return Err("expected at most one argument: a file or a text".into()),
    };
    Ok(text.map_err(|error| format!("cannot read the input: {error}"))?)
}

fn write(text: &str) -> Result<(), Box<dyn Error>> {
    match writeln!(io::stdout(), "{}", text.trim_end_matches('\n')) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
