//! The runtime.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod generated;
pub mod parse;
pub mod tree;
