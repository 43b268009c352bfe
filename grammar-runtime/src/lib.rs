#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod brackets;
#[doc(hidden)]
pub mod collections;
#[doc(hidden)]
pub mod complete;
#[doc(hidden)]
pub mod derivation;
mod diagnose;
#[doc(hidden)]
pub mod engine;
mod error;
mod fragment;
#[doc(hidden)]
pub mod generated;
#[doc(hidden)]
pub mod grammar;
mod limits;
mod parse;
#[doc(hidden)]
pub mod print;
mod recover;
pub mod sample;
mod scan;
#[doc(hidden)]
pub mod spell;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tree;

pub use complete::Completion;
pub use engine::{Limits, Options};
pub use error::{Edit, ErrorKind, Expected, Note, NoteKind, ParseError, Reading, Selection};
pub use print::{Comment, PrintError, PrintErrorKind};
pub use tree::{Node, NodeMut, NodeRef, Recovered, Sort, Tree, Walk};
