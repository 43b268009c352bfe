//! The runtime.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod error;
mod fragment;
pub mod generated;
pub mod parse;
pub mod print;
pub mod sample;
mod scan;
pub mod tables;
pub mod tree;

pub use error::{Edit, ErrorKind, Expected, Note, NoteKind, ParseError, Reading, Recovered, Selection};
pub use parse::{Completion, Limits, Options};
pub use print::{Comment, PrintError, PrintErrorKind};
