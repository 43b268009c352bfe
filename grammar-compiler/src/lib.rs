//! The grammar compiler.

pub mod diagnostic;
pub mod grammar;
