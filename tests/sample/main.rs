//! Random sentences, and the search for ambiguous and lost ones.

mod context;
mod faults;
mod grammar;
mod layout;
mod model;
mod sentences;
