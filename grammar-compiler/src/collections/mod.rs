//! Small containers that are quick to compile and stay quick in an unoptimised build, which is how cargo builds macros.

mod bit_set;
mod hashing;
mod interner;
mod quick_map;

pub use bindwise_runtime::collections::{Map, Set, Sorting};
pub use bit_set::BitSet;
pub use interner::Interner;
pub use quick_map::QuickMap;
