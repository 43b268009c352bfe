//! Typed trees: where nodes live, and all that is done to them without recursion.
//!
//! Generated code only takes one node apart or puts one together, through [`Held`] and [`Shaped`].
//! The loops that carry that over a whole tree are here. Of those two traits it trusts only that
//! a node lists no nodes but its own. Any other fault in an implementation can cause a panic, but no unsoundness.

mod arena;
mod attached;
mod build;
mod choice;
mod compare;
mod copy;
mod debug;
mod dismantle;
mod events;
mod find;
mod headroom;
mod ids;
mod marks;
mod node;
pub mod print;
mod recovered;
mod reprint;
pub mod shape;
mod sort;
mod spanned;
#[cfg(feature = "serde")]
pub mod stored;
mod text;
mod view;
mod walk;
mod walk_mut;

pub use arena::Arena;
pub use attached::{Attached, Attaching};
pub use build::Stack;
pub use choice::{CHOICE_VARIANTS, Choice2, Choice3, Choice4, Choice5, Choice6};
pub use compare::equal;
pub use copy::{Copier, copy};
pub use debug::debug;
pub use dismantle::Dismantler;
pub use events::{Event, Events, Traverse};
pub use ids::{Identified, NodeId, NodeMap, Numbered};
pub use marks::{Marks, Settings};
pub use node::Node;
pub use recovered::Recovered;
pub use reprint::Reprint;
pub use sort::{Held, Shaped, Sort, TokenType, Tree, no_grammar, no_parser};
pub use spanned::{Around, Bytes, Spanned};
pub use text::{TextAs, TextType};
pub use view::Parts;
pub use walk::{NodeRef, Walk};
pub use walk_mut::{Children, NodeMut};
