//! The traits that give sorts and nodes more functions.
//!
//! They are only here, so that `use bindwise::*` never hides a function of your own that has the same name.
//!
//! ```
//! use bindwise::prelude::*;
//!
//! bindwise::grammar! { pub Nest = "(" Nest* ")"; }
//!
//! assert_eq!(Nest::parse("(())")?.try_to_string()?, "(())");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use bindwise_runtime::syntax::Lossless;
pub use bindwise_runtime::{AllTrees, Sort, Stateful};
