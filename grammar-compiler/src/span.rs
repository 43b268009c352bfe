//! Where a token of a grammar stands.

pub use proc_macro2::Span;
