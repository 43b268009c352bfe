//! Typed trees: where nodes live, and all that is done to them without recursion.
//!
//! Generated code only takes one node apart or puts one together, through [`Tree`] and [`Sort`].
//! The loops that carry that over a whole tree are here. Nothing here trusts those two traits: a
//! wrong implementation can cause a panic, but no unsoundness.

mod arena;
mod build;
mod choice;
mod compare;
mod copy;
mod debug;
mod dismantle;
mod find;
mod headroom;
mod node;
pub mod print;
mod recovered;
pub mod shape;
mod sort;
#[cfg(feature = "serde")]
pub mod stored;
mod view;
mod walk;
mod walk_mut;

pub use arena::Arena;
pub use build::Stack;
pub use choice::{CHOICE_VARIANTS, Choice2, Choice3, Choice4, Choice5, Choice6};
pub use compare::equal;
pub use copy::{Copier, copy};
pub use debug::debug;
pub use dismantle::Dismantler;
pub use node::Node;
pub use recovered::Recovered;
pub use sort::{Sort, TokenType, Tree, no_grammar, no_parser};
pub use view::Parts;
pub use walk::{NodeRef, Walk};
pub use walk_mut::{Children, NodeMut};
