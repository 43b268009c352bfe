//! Completion, through the interpreter: what it proposes in small grammars, and its properties in random ones.

mod line_tests;
mod properties;
mod templates;

use bindwise_compiler::grammar::Grammar;
use bindwise_compiler::interpret::{Interpreter, Options};

fn engine(grammar: &Grammar) -> Interpreter {
    Interpreter::new(grammar, Options::default()).unwrap()
}
