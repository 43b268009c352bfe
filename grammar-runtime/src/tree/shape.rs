//! Types that describe a field, such as `List<(Text, Child)>`, so that one call handles all of it.
//!
//! A field's own type cannot do this: a typed token's value may be any type, a `Vec` too.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::view::Part;
use super::{Children, Copier, Dismantler, Held, Node, Parts, Shaped, TokenType};

/// Describes fields of type `V`.
pub trait Shape<'i, V> {
    /// Lists the parts of the field.
    fn view<'t>(field: &'t V, parts: &mut Parts<'t, 'i>);

    /// Lists the nodes in the field.
    fn children_mut<'t>(_: &'t mut V, _: &mut Children<'t, 'i>) {}

    /// Copies the field.
    fn copy(field: &V, copier: &mut Copier<'i>) -> V;
}

/// The part of a [`Shape`] that needs no input lifetime, since `Drop` has none.
pub trait Dismantle<'a, V> {
    /// Hands over the nodes in the field.
    #[inline]
    fn dismantle(_: V, _: &mut Dismantler<'a>) {}
}

/// A `Node`.
pub struct Child;

impl<'i, T: Shaped<'i>> Shape<'i, Node<T>> for Child {
    fn view<'t>(field: &'t Node<T>, parts: &mut Parts<'t, 'i>) {
        parts.node(field);
    }

    fn children_mut<'t>(field: &'t mut Node<T>, children: &mut Children<'t, 'i>) {
        children.node(field);
    }

    fn copy(field: &Node<T>, copier: &mut Copier<'i>) -> Node<T> {
        copier.node(field)
    }
}

impl<'a, T: Held + 'a> Dismantle<'a, Node<T>> for Child {
    #[inline]
    fn dismantle(field: Node<T>, dismantler: &mut Dismantler<'a>) {
        dismantler.node(field);
    }
}

/// A `&str`.
pub struct Text;

impl<'i> Shape<'i, &'i str> for Text {
    fn view<'t>(field: &'t &'i str, parts: &mut Parts<'t, 'i>) {
        parts.text(field);
    }

    fn copy(field: &&'i str, _: &mut Copier<'i>) -> &'i str {
        field
    }
}

impl<V> Dismantle<'_, V> for Text {}

/// A `bool`.
pub struct Flag;

impl<'i> Shape<'i, bool> for Flag {
    fn view<'t>(field: &'t bool, parts: &mut Parts<'t, 'i>) {
        parts.0.push(Part::Flag(*field));
    }

    fn copy(field: &bool, _: &mut Copier<'i>) -> bool {
        *field
    }
}

impl Dismantle<'_, bool> for Flag {}

/// The value of the typed token `K`.
pub struct Typed<K>(PhantomData<K>);

impl<'i, K: TokenType> Shape<'i, K::Value<'i>> for Typed<K> {
    fn view<'t>(field: &'t K::Value<'i>, parts: &mut Parts<'t, 'i>) {
        parts.0.push(Part::converted::<K>(field));
    }

    fn copy(field: &K::Value<'i>, _: &mut Copier<'i>) -> K::Value<'i> {
        field.clone()
    }
}

impl<K, V> Dismantle<'_, V> for Typed<K> {}

/// An `Option`.
pub struct Optional<S>(PhantomData<S>);

impl<'i, V, S: Shape<'i, V>> Shape<'i, Option<V>> for Optional<S> {
    fn view<'t>(field: &'t Option<V>, parts: &mut Parts<'t, 'i>) {
        let Some(inner) = field else { return parts.0.push(Part::None) };
        parts.0.push(Part::Some);
        S::view(inner, parts);
    }

    fn children_mut<'t>(field: &'t mut Option<V>, children: &mut Children<'t, 'i>) {
        if let Some(inner) = field {
            S::children_mut(inner, children);
        }
    }

    fn copy(field: &Option<V>, copier: &mut Copier<'i>) -> Option<V> {
        Some(S::copy(field.as_ref()?, copier))
    }
}

impl<'a, V, S: Dismantle<'a, V>> Dismantle<'a, Option<V>> for Optional<S> {
    #[inline]
    fn dismantle(field: Option<V>, dismantler: &mut Dismantler<'a>) {
        if let Some(inner) = field {
            S::dismantle(inner, dismantler);
        }
    }
}

/// A `Vec`.
pub struct List<S>(PhantomData<S>);

impl<'i, V, S: Shape<'i, V>> Shape<'i, Vec<V>> for List<S> {
    fn view<'t>(field: &'t Vec<V>, parts: &mut Parts<'t, 'i>) {
        parts.0.push(Part::List(field.len()));
        for element in field {
            S::view(element, parts);
        }
    }

    fn children_mut<'t>(field: &'t mut Vec<V>, children: &mut Children<'t, 'i>) {
        for element in field {
            S::children_mut(element, children);
        }
    }

    fn copy(field: &Vec<V>, copier: &mut Copier<'i>) -> Vec<V> {
        let mut copies = Vec::with_capacity(field.len());
        for element in field {
            copies.push(S::copy(element, copier));
        }
        copies
    }
}

impl<'a, V, S: Dismantle<'a, V>> Dismantle<'a, Vec<V>> for List<S> {
    #[inline]
    fn dismantle(field: Vec<V>, dismantler: &mut Dismantler<'a>) {
        for element in field {
            S::dismantle(element, dismantler);
        }
    }
}

/// Makes a tuple of shapes the shape of a tuple, for the members in brackets and for each longer run.
macro_rules! tuples {
    ([$($index:tt $shape:ident $value:ident)*]) => {
        impl<'i, $($value, $shape: Shape<'i, $value>),*> Shape<'i, ($($value),*)> for ($($shape),*) {
            fn view<'t>(field: &'t ($($value),*), parts: &mut Parts<'t, 'i>) {
                parts.0.push(Part::Tuple([$($index),*].len()));
                $($shape::view(&field.$index, parts);)*
            }

            fn children_mut<'t>(field: &'t mut ($($value),*), children: &mut Children<'t, 'i>) {
                $($shape::children_mut(&mut field.$index, children);)*
            }

            fn copy(field: &($($value),*), copier: &mut Copier<'i>) -> ($($value),*) {
                ($($shape::copy(&field.$index, copier)),*)
            }
        }

        impl<'a, $($value, $shape: Dismantle<'a, $value>),*> Dismantle<'a, ($($value),*)> for ($($shape),*) {
            #[inline]
            fn dismantle(field: ($($value),*), dismantler: &mut Dismantler<'a>) {
                $($shape::dismantle(field.$index, dismantler);)*
            }
        }
    };
    ([$($members:tt)*] $index:tt $shape:ident $value:ident $($rest:tt)*) => {
        tuples!([$($members)*]);
        tuples!([$($members)* $index $shape $value] $($rest)*);
    };
}

// The compiler refuses a longer group. The standard library's traits stop at twelve too.
tuples!([0 S0 V0 1 S1 V1] 2 S2 V2 3 S3 V3 4 S4 V4 5 S5 V5 6 S6 V6 7 S7 V7 8 S8 V8 9 S9 V9 10 S10 V10 11 S11 V11);
