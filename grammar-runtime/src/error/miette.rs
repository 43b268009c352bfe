//! Lets miette draw an error.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use miette::{Diagnostic, LabeledSpan, Report, SourceCode};

use super::ParseError;

impl ParseError {
    /// The error as miette draws it: the message, then `input` with the error and its notes marked, then the help.
    ///
    /// `input` is the text that was parsed, or a `miette::NamedSource` of it.
    pub fn into_report(self, input: impl SourceCode + 'static) -> Report {
        Report::new(Drawn(self)).with_source_code(input)
    }
}

/// miette starts with an error's `Display`, which for this one has all the words already. So the labels only mark.
impl Diagnostic for ParseError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(labels(self, |_| None))
    }
}

/// An error whose `Display` leaves to miette all that miette draws.
#[derive(Debug)]
struct Drawn(ParseError);

impl Display for Drawn {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.message())
    }
}

impl core::error::Error for Drawn {}

impl Diagnostic for Drawn {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let lines: Vec<String> = self.0.help().into_iter().chain(self.0.repair_lines(None)).collect();
        if lines.is_empty() { None } else { Some(Box::new(lines.join("\n"))) }
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(labels(&self.0, |note| Some(note.into())))
    }
}

fn labels(error: &ParseError, words: fn(&str) -> Option<String>) -> Box<dyn Iterator<Item = LabeledSpan>> {
    let mut labels = vec![LabeledSpan::new_primary_with_span(None, error.span())];
    labels.extend(error.notes().iter().map(|note| LabeledSpan::new_with_span(words(note.message()), note.span())));
    Box::new(labels.into_iter())
}
