//! The generated API, as a user's crate sees it.

mod context;
mod debug;
mod deep;
mod escapes;
mod expansion;
mod hygiene;
mod layout;
mod memory;
mod nodes;
#[cfg(feature = "serde")]
mod serde;
mod spans;
mod tokens;
mod values;
mod walks;
