#![doc = include_str!("../README.md")]
// A diagnostic is large, but reading a grammar makes few.
#![allow(clippy::result_large_err)]

pub mod check;
pub mod collections;
mod compile;
pub mod compose;
pub mod diagnostic;
pub mod emit;
mod expand;
pub mod file;
mod fixpoint;
pub mod grammar;
pub mod interpret;
pub mod lexer;
pub mod lower;
pub mod masks;
pub mod names;
pub mod notes;
pub mod reader;
pub mod resolve;
pub mod span;
mod syntax;
pub mod tables;
pub mod templates;
mod writer;

pub use compile::{Compiled, Options, compile, compile_with};
pub use expand::{Analysis, Expansion, expand, expand_in_place_of};
