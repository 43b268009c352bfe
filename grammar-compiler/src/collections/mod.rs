//! Small containers that stay quick in an unoptimised build, which is how cargo builds macros.

mod bit_set;
mod interner;

pub use bit_set::BitSet;
pub use interner::{Interner, QuickHasher, QuickMap};
