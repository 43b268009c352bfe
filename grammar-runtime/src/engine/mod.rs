//! The parser: LR, GLR, layout rules and guards.
//!
//! A `Cursor` is one parse in progress. `lr` moves it on a flat stack, and reports each token and node to a sink.
//! At a conflict `glr` takes over, which follows every reading on a `graph` and reports nothing. Once one reading is
//! left, its steps are replayed on the flat stack, and plain LR goes on. Both ask the `judge` whether a node keeps
//! the grammar's rules.
//!
//! The engine knows no tree, and no tool. A tool moves a cursor of its own through `steer`, and what it wants
//! done differently it says as the `Guide` of each step.

mod choose;
mod contest;
mod context;
mod cursor;
mod embedded;
pub(crate) mod frame;
mod further;
mod glr;
mod graph;
mod guide;
mod judge;
mod language;
mod layout;
mod lr;
mod masks;
mod options;
mod saved;
mod sink;
mod steer;
mod twins;

pub use crate::limits::Limits;
pub(crate) use crate::limits::{Budget, Exceeded};
pub use context::{Context, ExternToken, FinalState, Length};
pub(crate) use context::{Hooks, Refusal};
pub(crate) use cursor::{Cursor, Failure, Fault};
pub(crate) use frame::Entry;
pub use frame::{ABSENT, BadValue, Frame};
pub(crate) use glr::{Forest, Takes};
pub(crate) use graph::{NodeId, NodeMemo, Paths, TreeId};
pub(crate) use guide::{Care, Guide, Objection};
pub use language::{Extern, Language};
pub(crate) use layout::Breach;
pub use lr::{Step, Stepped};
pub(crate) use masks::WideMasks;
pub(crate) use options::Start;
pub use options::{Options, Setup};
pub(crate) use saved::Saved;
pub use sink::Sink;
pub(crate) use steer::Mark;
