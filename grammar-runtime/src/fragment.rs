//! How generated code reaches the Rust items of a fragment from the blocks that use it.

/// The fragment's token with the number `N` has a type.
pub trait Exports<const N: usize> {
    /// That type.
    type Item;
}

/// The fragment has a `state` item.
pub trait ExportsState {
    /// Its type.
    type Item;
}

/// The fragment's `use` item at position `N` leads to Rust items.
pub trait Uses<const N: usize> {
    /// The fragment that it names.
    type Item;
}

/// A public name for a type that is spelled with private ones.
pub trait Veils<'i> {
    /// That type.
    type Item;
}

/// Lets a bound give a type to a parameter.
pub trait Itself {
    /// `Self`
    type Item;
}

impl<T> Itself for T {
    type Item = T;
}

/// A fragment has got all the fragments that it uses.
#[diagnostic::on_unimplemented(
    message = "this fragment cannot get the fragments that it uses",
    label = "one of its `use` items leads nowhere, or back to it",
    note = "fragments cannot use each other in a cycle; one may mention a sort or token that only its users define"
)]
pub trait Arrived {}

/// Compiles only if `T` has arrived.
pub const fn arrived<T: Arrived>() {}
