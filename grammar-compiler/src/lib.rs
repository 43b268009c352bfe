//! The grammar compiler.

pub mod diagnostic;
pub mod emit;
pub mod grammar;
pub mod resolve;
mod syntax;
