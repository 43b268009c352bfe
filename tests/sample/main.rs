//! Random sentences, and the search for ambiguous and lost ones.

mod faults;
mod model;
mod sentences;
