//! Lets miette draw an error. The caller adds the input, with `Report::with_source_code`.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::ParseError;

impl Diagnostic for ParseError {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(ParseError::help(self)?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let mut labels = vec![LabeledSpan::new_primary_with_span(Some(self.message().into()), self.span())];
        labels.extend(self.notes().iter().map(|note| LabeledSpan::at(note.span(), note.message())));
        Some(Box::new(labels.into_iter()))
    }
}
