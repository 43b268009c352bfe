//! The `main` of an example that prints the tree of its standard input.

use std::fmt::Debug;
use std::io::{self, Write};
use std::process::ExitCode;

use bindwise::ParseError;

/// Reads standard input, and prints what `parse` makes of it.
pub fn print_tree<T: Debug>(parse: fn(&'static str) -> Result<T, ParseError>) -> ExitCode {
    let text = io::read_to_string(io::stdin()).map_err(|error| format!("cannot read the input: {error}"));
    match text.and_then(|text| parse(text.leak()).map_err(|error| error.to_string())) {
        Ok(tree) => {
            // A closed pipe is no error.
            _ = writeln!(io::stdout(), "{tree:#?}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
