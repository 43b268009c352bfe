//! The parser drivers.

mod frame;

pub use frame::{ABSENT, BadValue, Builder, Frame};
