//! The runtime's containers, which are quick to compile and stay quick in an unoptimised build.

pub use bindwise_runtime::collections::{BitSet, Map, Set, Sorting};

/// A set that is kept for the [ids](Set::intern) that it gives to its values.
pub type Interner<T> = Set<T>;
