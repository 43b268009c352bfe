//! The benchmarks' inputs, and the trees that every parser must make of them.
//!
//! Every generator is seeded, takes a size in bytes and overshoots it by at most one item.

pub mod expressions;
pub mod json;
pub mod samples;

use std::hint::black_box;

/// The size of the inputs that throughput is quoted for.
pub const STANDARD_SIZE: usize = 2_000_000;

/// Parses a text, drops the tree, and tells whether the text was accepted.
///
/// Texts are `'static` because rusty_lr's generated types cannot have a lifetime.
pub type Run = fn(&'static str) -> bool;

/// One parser of a language whose common tree is `T`.
pub struct Entrant<T> {
    /// The name that reports show.
    pub name: &'static str,
    /// What is timed.
    pub run: Run,
    /// The same parse with its result as the common tree, if the parser builds one.
    pub tree: Option<fn(&'static str) -> Option<T>>,
}

/// Drops a parse's result where the optimiser cannot tell that nobody reads it.
pub fn consume<T>(tree: Option<T>) -> bool {
    black_box(tree).is_some()
}

/// Picks one of `choices`, the same one on 32-bit and 64-bit machines.
fn pick<T: Copy>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}
