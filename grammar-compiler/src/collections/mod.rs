//! Small containers that are quick to compile and stay quick in an unoptimised build, which is how cargo builds macros.

mod hashing;
mod interner;
mod quick_map;

pub use bindwise_runtime::collections::{BitSet, Map, Set, Sorting};
pub use interner::Interner;
pub use quick_map::QuickMap;
