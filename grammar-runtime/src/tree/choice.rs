//! The values of choices whose alternatives differ in type.

use super::shape::{Dismantle, Shape};
use super::view::Part;
use super::{Children, Copier, Dismantler, Parts};

/// The names of the variants, in order.
pub const CHOICE_VARIANTS: [&str; 6] = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth"];

/// Defines a type, and makes that type of shapes its shape.
macro_rules! choice {
    ($name:ident $count:literal: $($index:literal $variant:ident $value:ident $shape:ident)*) => {
        #[doc = concat!("The value of a choice between ", $count, " alternatives that differ in type.")]
        ///
        /// An alternative without a value holds `()`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(::serde::Serialize, ::serde::Deserialize))]
        pub enum $name<$($value),*> {
            $(#[doc = concat!("The alternative of type `", stringify!($value), "`.")] $variant($value),)*
        }

        impl<'i, $($value, $shape: Shape<'i, $value>),*> Shape<'i, $name<$($value),*>> for $name<$($shape),*> {
            fn view<'t>(field: &'t $name<$($value),*>, parts: &mut Parts<'t, 'i>) {
                match field {
                    $($name::$variant(value) => {
                        parts.0.push(Part::Alternative($index));
                        $shape::view(value, parts);
                    })*
                }
            }

            fn children_mut<'t>(field: &'t mut $name<$($value),*>, children: &mut Children<'t, 'i>) {
                match field { $($name::$variant(value) => $shape::children_mut(value, children),)* }
            }

            fn copy(field: &$name<$($value),*>, copier: &mut Copier<'i>) -> $name<$($value),*> {
                match field { $($name::$variant(value) => $name::$variant($shape::copy(value, copier)),)* }
            }
        }

        impl<'a, $($value, $shape: Dismantle<'a, $value>),*> Dismantle<'a, $name<$($value),*>> for $name<$($shape),*> {
            #[inline]
            fn dismantle(field: $name<$($value),*>, dismantler: &mut Dismantler<'a>) {
                match field { $($name::$variant(value) => $shape::dismantle(value, dismantler),)* }
            }
        }
    };
}

choice!(Choice2 "two": 0 First A S0 1 Second B S1);
choice!(Choice3 "three": 0 First A S0 1 Second B S1 2 Third C S2);
choice!(Choice4 "four": 0 First A S0 1 Second B S1 2 Third C S2 3 Fourth D S3);
choice!(Choice5 "five": 0 First A S0 1 Second B S1 2 Third C S2 3 Fourth D S3 4 Fifth E S4);
choice!(Choice6 "six": 0 First A S0 1 Second B S1 2 Third C S2 3 Fourth D S3 4 Fifth E S4 5 Sixth F S5);

impl<'i> Shape<'i, ()> for () {
    fn view<'t>((): &'t (), parts: &mut Parts<'t, 'i>) {
        parts.0.push(Part::Tuple(0));
    }

    fn copy((): &(), _: &mut Copier<'i>) {}
}

impl Dismantle<'_, ()> for () {}
