//! Ordered maps, sets and sorting that are quick to compile, for the runtime and the compiler.
//!
//! rustc compiles a B-tree again for each type of key and value, and a sort again for each call. Those of the standard
//! library made a third of the code in both crates. Here the algorithms work on indexes and are compiled once.

mod bit_set;
mod map;
mod search_tree;
mod set;
mod sorting;

pub use bit_set::BitSet;
pub use map::Map;
pub use set::Set;
pub use sorting::Sorting;
