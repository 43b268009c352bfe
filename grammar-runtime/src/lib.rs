#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod collections;
mod error;
mod fragment;
#[doc(hidden)]
pub mod generated;
#[doc(hidden)]
pub mod parse;
#[doc(hidden)]
pub mod print;
pub mod sample;
mod scan;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tree;

pub use error::{Edit, ErrorKind, Expected, Note, NoteKind, ParseError, Reading, Recovered, Selection};
pub use parse::{Completion, Limits, Options};
pub use print::{Comment, PrintError, PrintErrorKind};
pub use tree::{Node, NodeMut, NodeRef, Sort, Tree, Walk};
