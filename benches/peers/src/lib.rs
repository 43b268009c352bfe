//! The parsers that bindwise is measured against.
//!
//! Nothing here depends on bindwise, so changing it recompiles none of them. Those that are slow to build are behind
//! features.

#[cfg(feature = "corpora")]
pub mod corpora;
pub mod expressions;
pub mod json;
#[cfg(feature = "tree-sitter")]
mod tree_sitter;

/// The entrant for a parser that builds the common tree itself.
macro_rules! entrant {
    ($name:literal, $parse:path) => {
        workload::Entrant { name: $name, run: |text| workload::consume($parse(text)), tree: Some($parse) }
    };
}
use entrant;
