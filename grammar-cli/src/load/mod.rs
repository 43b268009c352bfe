//! From a path to a grammar, and to a parser that needs no rustc.

mod blocks;
mod diagnostics;
mod loaded;
mod parser;
mod stand_ins;
mod values;

pub use loaded::{GENERATED, Loaded, refuse_fragment};
pub use parser::Parser;
pub use stand_ins::has_rust_code;
pub use values::BadValue;
