//! Keeps `Some(None)` and `Some(Unit)` apart from `None`, which JSON writes all as `null`.
//!
//! Such a value is stored as the string [`MARK`], and a string that starts with the mark gets another before it. Every
//! other value is stored as it is. Binary formats tag their options, and cannot be asked what comes next, so they get
//! no marks.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};
use core::marker::PhantomData;

use serde::de::value::{
    BorrowedBytesDeserializer, BorrowedStrDeserializer, EnumAccessDeserializer, MapAccessDeserializer,
    SeqAccessDeserializer,
};
use serde::de::{self, EnumAccess, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Impossible};
use serde::{Deserializer, Serialize, Serializer};

use super::{Load, Store};

const MARK: &str = "<some>";

/// What is inside an option. Unless it `MAY_BE_NULL`, only a type of no size is taken for one that may.
pub struct Present<S, const MAY_BE_NULL: bool>(PhantomData<S>);

impl<V, S: Store<V>, const MAY_BE_NULL: bool> Store<V> for Present<S, MAY_BE_NULL> {
    fn store<W: Serializer>(value: &V, serializer: W) -> Result<W::Ok, W::Error> {
        if const { MAY_BE_NULL || size_of::<V>() == 0 } && serializer.is_human_readable() {
            match S::store(value, Probe) {
                Ok(text) => return serializer.serialize_str(&format!("{MARK}{text}")),
                Err(Unmarked::Failed(message)) => return Err(ser::Error::custom(message)),
                Err(Unmarked::Distinct) => {}
            }
        }
        S::store(value, serializer)
    }
}

impl<'de, V, S: Load<'de, V>, const MAY_BE_NULL: bool> Load<'de, V> for Present<S, MAY_BE_NULL> {
    fn load<D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error> {
        if const { MAY_BE_NULL || size_of::<V>() == 0 } && deserializer.is_human_readable() {
            return deserializer.deserialize_any(Peek::<S, V>(PhantomData));
        }
        S::load(deserializer)
    }
}

/// Finds what follows the mark of a value: nothing for a null, and the text of one that has a mark already.
struct Probe;

#[derive(Debug)]
enum Unmarked {
    /// The value needs no mark.
    Distinct,
    Failed(String),
}

impl Display for Unmarked {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if let Self::Failed(message) = self { message } else { "the value needs no mark" })
    }
}

impl ser::StdError for Unmarked {}

impl ser::Error for Unmarked {
    fn custom<T: Display>(message: T) -> Self {
        Self::Failed(message.to_string())
    }
}

macro_rules! distinct {
    ($ok:ty: $($method:ident($($parameter:ty),*))*) => {
        $(fn $method(self, $(_: $parameter),*) -> Result<$ok, Unmarked> { Err(Unmarked::Distinct) })*
    };
}

type Never = Impossible<String, Unmarked>;

impl Serializer for Probe {
    type Ok = String;
    type Error = Unmarked;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    distinct! { String:
        serialize_bool(bool) serialize_char(char) serialize_bytes(&[u8]) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_unit_variant(&'static str, u32, &'static str)
    }
    distinct! { Never:
        serialize_seq(Option<usize>) serialize_map(Option<usize>) serialize_tuple(usize)
        serialize_struct(&'static str, usize) serialize_struct_variant(&'static str, u32, &'static str, usize)
        serialize_tuple_struct(&'static str, usize) serialize_tuple_variant(&'static str, u32, &'static str, usize)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        _: &str,
        _: &T,
    ) -> Result<String, Unmarked> {
        Err(Unmarked::Distinct)
    }

    fn serialize_str(self, text: &str) -> Result<String, Unmarked> {
        if text.starts_with(MARK) { Ok(text.into()) } else { Err(Unmarked::Distinct) }
    }

    fn serialize_unit(self) -> Result<String, Unmarked> {
        Ok(String::new())
    }

    fn serialize_none(self) -> Result<String, Unmarked> {
        self.serialize_unit()
    }

    fn serialize_unit_struct(self, _: &str) -> Result<String, Unmarked> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<String, Unmarked> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<String, Unmarked> {
        value.serialize(self)
    }
}

/// Sees the start of a value, and lets the shape `S` read it without its mark.
struct Peek<S, V>(PhantomData<(S, V)>);

/// What follows the mark, if a text has one.
fn without_mark(text: &str) -> &str {
    text.strip_prefix(MARK).filter(|rest| rest.starts_with(MARK)).unwrap_or(text)
}

macro_rules! replay_scalars {
    ($($method:ident($ty:ty))*) => {
        $(fn $method<E: de::Error>(self, value: $ty) -> Result<V, E> { S::load(Replay::of(value.into_deserializer())) })*
    };
}

impl<'de, V, S: Load<'de, V>> Visitor<'de> for Peek<S, V> {
    type Value = V;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("an optional part of a tree")
    }

    replay_scalars! {
        visit_bool(bool) visit_char(char) visit_bytes(&[u8]) visit_f64(f64)
        visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128)
    }

    fn visit_unit<E: de::Error>(self) -> Result<V, E> {
        S::load(Replay { seen: ().into_deserializer(), is_null: true })
    }

    fn visit_none<E: de::Error>(self) -> Result<V, E> {
        self.visit_unit()
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V, E> {
        if text == MARK { self.visit_unit() } else { S::load(Replay::of(without_mark(text).into_deserializer())) }
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<V, E> {
        if text == MARK {
            self.visit_unit()
        } else {
            S::load(Replay::of(BorrowedStrDeserializer::new(without_mark(text))))
        }
    }

    fn visit_borrowed_bytes<E: de::Error>(self, bytes: &'de [u8]) -> Result<V, E> {
        S::load(Replay::of(BorrowedBytesDeserializer::new(bytes)))
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<V, D::Error> {
        S::load(Replay::of(inner))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<V, D::Error> {
        S::load(Replay::of(inner))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<V, A::Error> {
        S::load(Replay::of(SeqAccessDeserializer::new(elements)))
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V, A::Error> {
        S::load(Replay::of(MapAccessDeserializer::new(entries)))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<V, A::Error> {
        S::load(Replay::of(EnumAccessDeserializer::new(variant)))
    }
}

/// Tells again what [`Peek`] has seen, inside as many options and newtypes as are asked for.
struct Replay<D> {
    seen: D,
    is_null: bool,
}

impl<D> Replay<D> {
    fn of(seen: D) -> Self {
        Self { seen, is_null: false }
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Replay<D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.seen.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if self.is_null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.seen.deserialize_enum(name, variants, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}
