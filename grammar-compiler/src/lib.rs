//! The grammar compiler.

pub mod diagnostic;
pub mod emit;
pub mod grammar;
