//! Trees through serde.
//!
//! Sorts derive serde's traits. A field for which that is not enough names a *shape* from here, as it does one from
//! [`shape`](super::shape) for everything else.

mod node;
mod present;
mod stack;

use alloc::vec::Vec;
use core::marker::PhantomData;

pub use node::{Around, Text};
pub use present::Present;
pub use serde;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use super::shape::{List, Optional};
pub use super::{Choice2, Choice3, Choice4, Choice5, Choice6};

/// A shape that can write a `V`.
pub trait Store<V> {
    /// Writes it.
    ///
    /// # Errors
    ///
    /// Those of the format.
    fn store<S: Serializer>(value: &V, serializer: S) -> Result<S::Ok, S::Error>;
}

/// A shape that can read a `V`.
pub trait Load<'de, V> {
    /// Reads it.
    ///
    /// # Errors
    ///
    /// Those of the format.
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error>;
}

/// A value that is written in a shape.
struct Storing<'v, S, V>(&'v V, PhantomData<S>);

impl<'v, S, V> Storing<'v, S, V> {
    fn new(value: &'v V) -> Self {
        Self(value, PhantomData)
    }
}

impl<S: Store<V>, V> Serialize for Storing<'_, S, V> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        S::store(self.0, serializer)
    }
}

/// A value that was read in a shape.
struct Loaded<S, V>(V, PhantomData<S>);

impl<'de, S: Load<'de, V>, V> Deserialize<'de> for Loaded<S, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        S::load(deserializer).map(|value| Self(value, PhantomData))
    }
}

/// A value that has serde's traits itself.
///
/// Each type of the user's has its own number, which keeps the bounds on them apart. A bound for any lifetime is one
/// that rustc takes on trust, even where it can see that the type lacks the trait.
pub struct Own<'any, const TYPE: usize>(PhantomData<&'any ()>);

impl<V: Serialize, const TYPE: usize> Store<V> for Own<'_, TYPE> {
    fn store<S: Serializer>(value: &V, serializer: S) -> Result<S::Ok, S::Error> {
        value.serialize(serializer)
    }
}

impl<'de, V: Deserialize<'de>, const TYPE: usize> Load<'de, V> for Own<'_, TYPE> {
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error> {
        V::deserialize(deserializer)
    }
}

impl<V, S: Store<V>> Store<Option<V>> for Optional<S> {
    fn store<W: Serializer>(value: &Option<V>, serializer: W) -> Result<W::Ok, W::Error> {
        value.as_ref().map(Storing::<S, V>::new).serialize(serializer)
    }
}

impl<'de, V, S: Load<'de, V>> Load<'de, Option<V>> for Optional<S> {
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<Option<V>, D::Error> {
        Ok(Option::<Loaded<S, V>>::deserialize(deserializer)?.map(|inner| inner.0))
    }
}

impl<V, S: Store<V>> Store<Vec<V>> for List<S> {
    fn store<W: Serializer>(value: &Vec<V>, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(value.iter().map(Storing::<S, V>::new))
    }
}

impl<'de, V, S: Load<'de, V>> Load<'de, Vec<V>> for List<S> {
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<Vec<V>, D::Error> {
        Ok(Vec::<Loaded<S, V>>::deserialize(deserializer)?.into_iter().map(|element| element.0).collect())
    }
}

/// Makes a tuple of shapes the shape of a tuple, for the members in brackets and for each longer run.
macro_rules! tuples {
    ([$($index:tt $shape:ident $value:ident)*]) => {
        impl<$($value, $shape: Store<$value>),*> Store<($($value),*)> for ($($shape),*) {
            fn store<W: Serializer>(value: &($($value),*), serializer: W) -> Result<W::Ok, W::Error> {
                ($(Storing::<$shape, $value>::new(&value.$index)),*).serialize(serializer)
            }
        }

        impl<'de, $($value, $shape: Load<'de, $value>),*> Load<'de, ($($value),*)> for ($($shape),*) {
            fn load<D: Deserializer<'de>>(deserializer: D) -> Result<($($value),*), D::Error> {
                <($(Loaded<$shape, $value>),*)>::deserialize(deserializer).map(|members| ($(members.$index.0),*))
            }
        }
    };
    ([$($members:tt)*] $index:tt $shape:ident $value:ident $($rest:tt)*) => {
        tuples!([$($members)*]);
        tuples!([$($members)* $index $shape $value] $($rest)*);
    };
}

tuples!([0 S0 V0 1 S1 V1] 2 S2 V2 3 S3 V3 4 S4 V4 5 S5 V5 6 S6 V6 7 S7 V7 8 S8 V8 9 S9 V9 10 S10 V10 11 S11 V11);

/// Makes a choice of shapes the shape of a choice.
macro_rules! choices {
    ($($name:ident: $($variant:ident $shape:ident $value:ident)*;)*) => {$(
        impl<$($value, $shape: Store<$value>),*> Store<$name<$($value),*>> for $name<$($shape),*> {
            fn store<W: Serializer>(value: &$name<$($value),*>, serializer: W) -> Result<W::Ok, W::Error> {
                match value { $($name::$variant(inner) => $name::$variant(Storing::<$shape, $value>::new(inner)),)* }
                    .serialize(serializer)
            }
        }

        impl<'de, $($value, $shape: Load<'de, $value>),*> Load<'de, $name<$($value),*>> for $name<$($shape),*> {
            fn load<D: Deserializer<'de>>(deserializer: D) -> Result<$name<$($value),*>, D::Error> {
                let loaded = $name::<$(Loaded<$shape, $value>),*>::deserialize(deserializer)?;
                Ok(match loaded { $($name::$variant(inner) => $name::$variant(inner.0),)* })
            }
        }
    )*};
}

choices! {
    Choice2: First S0 V0 Second S1 V1;
    Choice3: First S0 V0 Second S1 V1 Third S2 V2;
    Choice4: First S0 V0 Second S1 V1 Third S2 V2 Fourth S3 V3;
    Choice5: First S0 V0 Second S1 V1 Third S2 V2 Fourth S3 V3 Fifth S4 V4;
    Choice6: First S0 V0 Second S1 V1 Third S2 V2 Fourth S3 V3 Fifth S4 V4 Sixth S5 V5;
}
