//! Maps, sets and sorting for the runtime and the compiler.
//!
//! rustc compiles a container again for each type of key and value, and a sort again for each call. Those of the
//! standard library made a third of the code in both crates. Here the algorithms work on indexes and are compiled once.
//! They also stay quick without optimisation, which is how cargo builds macros.

mod bit_set;
mod hashing;
mod map;
mod set;
mod sorting;

pub use bit_set::BitSet;
pub use map::Map;
pub use set::Set;
pub use sorting::Sorting;
