//! The text values of a grammar with `#![text(..)]`.

use core::marker::PhantomData;

use super::shape::{Dismantle, Shape};
use super::view::Part;
use super::{Copier, Parts};

/// Stands for the type in `#![text(..)]`. A trait that it lacks is reported here, and only here.
pub trait TextType: 'static {
    /// That type.
    type Value<'i>: From<&'i str> + AsRef<str> + Clone;

    /// The value of a text.
    #[inline]
    fn of(text: &str) -> Self::Value<'_> {
        text.into()
    }
}

/// The shape of such a value. It is compared, shown and printed as its text.
pub struct TextAs<K>(PhantomData<K>);

impl<'i, K: TextType> Shape<'i, K::Value<'i>> for TextAs<K> {
    fn view<'t>(field: &'t K::Value<'i>, parts: &mut Parts<'t, 'i>) {
        parts.0.push(Part::Text(field.as_ref()));
    }

    fn copy(field: &K::Value<'i>, _: &mut Copier<'i>) -> K::Value<'i> {
        field.clone()
    }
}

impl<K, V> Dismantle<'_, V> for TextAs<K> {}
