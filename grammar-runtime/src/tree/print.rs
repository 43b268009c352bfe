//! Hands a typed tree to the printer, and gives its typed tokens their texts.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt::{self, Display, Formatter};
use core::ops::{Deref, Range};

use super::sort::AnyNode;
use super::view::{Converted, Part};
use super::{Node, Parts, Shaped, TokenType};
use crate::print::{PrintError, PrintErrorKind, Printed, Source, TypedValue, Value};

/// The width of the lines that `{:#}` prints.
const ALTERNATE_WIDTH: usize = 80;

/// A tree whose root has been taken apart. Node `n` is `nodes[n - 1]`.
struct Erased<'t, 'i> {
    variant: usize,
    span: Range<usize>,
    parts: Parts<'t, 'i>,
    nodes: Vec<&'t AnyNode<'i>>,
}

impl<'t, 'i> Source<'t> for Erased<'t, 'i> {
    fn open(&mut self, node: usize, values: &mut Vec<Value<'t>>) -> (usize, Range<usize>) {
        if node > 0 {
            let node = self.nodes[node - 1];
            (self.variant, self.span) = (node.variant_index(), node.span());
            self.parts.0.clear();
            node.view(&mut self.parts);
        }
        for part in &self.parts.0 {
            values.push(match *part {
                Part::Node(child) => {
                    self.nodes.push(child);
                    Value::Node(self.nodes.len())
                }
                Part::Text(text) => Value::Text(text),
                Part::Span(_) => Value::Literal,
                Part::Flag(flag) => Value::Present(flag),
                Part::Converted(value) => Value::Typed(Box::new(value)),
                Part::None => Value::Present(false),
                Part::Some => Value::Present(true),
                Part::List(length) => Value::List(length),
                Part::Alternative(index) => Value::Alternative(index),
                Part::Tuple(_) => continue,
            });
        }
        (self.variant, self.span.clone())
    }
}

pub(super) fn print<'i, T: Shaped<'i>>(tree: &T, span: Range<usize>, width: usize) -> Printed {
    let (language, sort) = T::grammar();
    let printed = with_source(tree, span, |source| language.print(sort, source, width));
    printed.unwrap_or_else(|error| Printed { text: String::new(), error: Some(error) })
}

/// Calls `with` on a tree as the printer reads it.
pub(super) fn with_source<'i: 't, 't, T: Shaped<'i>, R>(
    tree: &'t T,
    span: Range<usize>,
    with: impl FnOnce(&mut dyn Source<'t>) -> R,
) -> Result<R, PrintError> {
    if !T::PRINTS {
        let message = format!("`{}` holds values that actions build, so it has no printer", T::NAME);
        return Err(PrintError::new(PrintErrorKind::Action, span, message));
    }
    let mut parts = Parts::default();
    tree.view(&mut parts);
    Ok(with(&mut Erased { variant: tree.variant_index(), span, parts, nodes: Vec::new() }))
}

impl TypedValue for &dyn Converted<'_> {
    fn shown(&self) -> Option<String> {
        self.show()
    }

    fn debugged(&self) -> String {
        format!("{self:?}")
    }

    fn comes_from(&self, text: &str) -> bool {
        self.is_read_from(text)
    }
}

/// The `Display` of a sort.
///
/// # Errors
///
/// Only those of the formatter. A tree that no text expresses is written as well as it can be.
pub fn display<'i, T: Shaped<'i>>(tree: &T, f: &mut Formatter<'_>) -> fmt::Result {
    f.pad(&print(tree, 0..0, if f.alternate() { ALTERNATE_WIDTH } else { usize::MAX }).text)
}

impl<T: super::Held> Node<T> {
    /// The text that `Display` prints. See [`Sort::try_to_string`](super::Sort::try_to_string).
    ///
    /// # Errors
    ///
    /// If no text expresses this tree.
    pub fn try_to_string<'i>(&self) -> Result<String, PrintError>
    where
        T: Shaped<'i>,
    {
        self.pretty_print(usize::MAX)
    }

    /// The same in lines of at most `width` characters, where the grammar lets them break.
    ///
    /// # Errors
    ///
    /// If no text expresses this tree.
    pub fn pretty_print<'i>(&self, width: usize) -> Result<String, PrintError>
    where
        T: Shaped<'i>,
    {
        print::<T>(self, self.span(), width).into_result()
    }
}

/// `Shown(value).text()` is what `Display` gives, and by way of `Deref` `None` if there is no `Display`.
pub struct Shown<'v, V>(pub &'v V);

impl<V: Display> Shown<'_, V> {
    /// The text.
    pub fn text(self) -> Option<String> {
        written(self.0)
    }
}

impl<V> Deref for Shown<'_, V> {
    type Target = Unshown;

    fn deref(&self) -> &Unshown {
        &Unshown
    }
}

/// A [`Shown`] that cannot be displayed.
pub struct Unshown;

impl Unshown {
    /// No text.
    pub fn text(&self) -> Option<String> {
        None
    }
}

/// A function for `#[print_with]`. `Signature` keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "this function cannot print a `{V}`",
    note = "`#[print_with]` takes a `fn(&T) -> impl Display` or a `fn(&T, &mut Formatter) -> fmt::Result`"
)]
pub trait PrintWith<'v, V, Signature> {
    /// The text of a value, unless the function fails.
    fn text(self, value: &'v V) -> Option<String>;
}

impl<'v, V: Borrow<B>, B: ?Sized + 'v, D: Display, F: Fn(&'v B) -> D> PrintWith<'v, V, fn(&B) -> D> for F {
    fn text(self, value: &'v V) -> Option<String> {
        written(&self(value.borrow()))
    }
}

impl<'v, V: Borrow<B>, B: ?Sized + 'v, F> PrintWith<'v, V, fn(&B, ())> for F
where
    F: Fn(&'v B, &mut Formatter<'_>) -> fmt::Result,
{
    fn text(self, value: &'v V) -> Option<String> {
        struct Call<'c>(&'c dyn Fn(&mut Formatter<'_>) -> fmt::Result);
        impl Display for Call<'_> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.0(f)
            }
        }
        written(&Call(&|f| self(value.borrow(), f)))
    }
}

/// Unlike `to_string`, this does not panic if `Display` fails.
fn written(value: &dyn Display) -> Option<String> {
    let mut text = String::new();
    fmt::write(&mut text, format_args!("{value}")).ok().map(|()| text)
}

/// Compares two values that borrow nothing.
pub fn same<K: TokenType>(left: &K::Value<'static>, right: &K::Value<'static>) -> bool {
    left == right
}

/// Compares two values that may borrow from different texts.
pub fn look_alike<K: TokenType>(left: &K::Value<'_>, right: &K::Value<'_>) -> bool {
    written(&format_args!("{left:?}")) == written(&format_args!("{right:?}"))
}
