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
pub use bindwise_runtime::tree::Reprint;
pub use bindwise_runtime::{AllTrees, Sort, Stateful};

/// Gives `id()` to the nodes of a block with `#![ids]`. [`NodeMap`](crate::NodeMap) has an example.
pub use bindwise_runtime::Identified;

/// Gives `attached(input)` to the nodes of a block in which a `skip` has `#[attach]`.
///
/// ```
/// use bindwise::prelude::*;
///
/// bindwise::grammar! {
///     skip r"\s+";
///     skip r"//.*";
///     #[attach]
///     skip r"///.*";
///     token Name = r"[a-z]+";
///     pub Names = Item*;
///     Item = Name;
/// }
///
/// let input = "a // plain\n/// The second.\nb";
/// let names = Names::parse(input)?;
/// assert!(names.0[0].attached(input).is_empty());
/// assert_eq!(names.0[1].attached(input)[0].text(), "/// The second.");
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Attached;

/// Gives `events()` to nodes. [`Event`](crate::Event) has an example.
pub use bindwise_runtime::Traverse;
