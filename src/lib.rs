//! A parser generator.

#![no_std]

pub use bindwise_macros::grammar;
pub use bindwise_runtime::tree::{Node, NodeMut, NodeRef, Sort, Tree, Walk};

#[doc(hidden)]
pub use bindwise_runtime::generated as __private;
