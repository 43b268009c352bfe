//! Where results and messages go, and how the command ends.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use serde_json::json;

use crate::arguments::OutputOptions;
use crate::message::Message;
use crate::replace::replace;
use crate::text::printable;

/// The exit status. Of several, the last in this order counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Fine = 0,
    /// The grammar or an input has errors.
    Faulty = 1,
    /// The command line is wrong, or a file cannot be read or written.
    Unable = 2,
}

/// Why a subcommand ends early.
pub enum Stop {
    Failed(Status, Vec<Message>),
    /// The reader has seen enough. The status is what was known by then.
    ClosedPipe(Status),
}

impl Stop {
    pub fn unable(text: impl Into<String>) -> Self {
        Self::Failed(Status::Unable, vec![Message::error(text)])
    }

    pub fn faulty(message: Message) -> Self {
        Self::Failed(Status::Faulty, vec![message])
    }

    pub fn cannot(verb: &str, path: &Path, cause: impl Display) -> Self {
        Self::unable(format!("cannot {verb} `{}`: {cause}", path.display()))
    }
}

#[derive(Clone, Copy)]
pub struct Console {
    pub json: bool,
    colour: bool,
    /// How the command ends if the reader closes the pipe.
    known: Status,
}

impl Console {
    pub fn new(json: bool) -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
        Self { json, colour: io::stderr().is_terminal() && !is_refused, known: Status::Fine }
    }

    /// The console of a command that ends with at least this status, whether or not anyone reads on.
    pub fn knowing(self, status: Status) -> Self {
        Self { known: self.known.max(status), ..self }
    }

    /// Writes a result to standard output.
    pub fn print(self, text: &str) -> Result<(), Stop> {
        self.write(io::stdout().lock(), text)
    }

    /// Writes text of a user's as it is, but for the control characters that a terminal would obey.
    pub fn print_verbatim(self, text: &str) -> Result<(), Stop> {
        if io::stdout().is_terminal() { self.print(&printable(text)) } else { self.print(text) }
    }

    pub fn tell(self, messages: &[Message]) -> Result<(), Stop> {
        messages.iter().try_for_each(|message| match self.json {
            true => self.print(&format!("{}\n", json!({ "message": message.to_json() }))),
            false => self.write(io::stderr().lock(), &message.render(self.colour)),
        })
    }

    /// Hands over a file that a subcommand has made.
    pub fn deliver(self, options: &OutputOptions, text: &str) -> Result<Status, Stop> {
        match options.file() {
            Some(path) => {
                let written = if path.is_file() { replace(path, text.as_bytes()) } else { std::fs::write(path, text) };
                written.map_err(|cause| Stop::cannot("write", path, cause))?;
            }
            None if self.json => self.print(&format!("{}\n", json!({ "text": text })))?,
            None => self.print_verbatim(text)?,
        }
        Ok(Status::Fine)
    }

    fn write(self, mut stream: impl Write, text: &str) -> Result<(), Stop> {
        stream.write_all(text.as_bytes()).and_then(|()| stream.flush()).map_err(|cause| match cause.kind() {
            io::ErrorKind::BrokenPipe => Stop::ClosedPipe(self.known),
            _ => Stop::unable(format!("cannot write the output: {cause}")),
        })
    }
}
