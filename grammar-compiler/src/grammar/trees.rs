//! What a block asks of its generated types.

/// The block's attributes about its trees.
#[derive(Clone, Debug, Default)]
pub struct TreeSettings {
    /// Whether `#![no_serde]` leaves serde's traits to the user.
    pub no_serde: bool,
}
