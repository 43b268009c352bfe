//! From the error of a conversion or an action, whatever its type, to what a `ParseError` keeps of it.
//!
//! Generated code knows the types, so it can choose by method lookup: each probe here has a method only if some bound
//! holds, and derefs to the probe with the next best choice.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::error::Error;
use core::fmt::{self, Display, Formatter};
use core::marker::PhantomData;
use core::ops::{Deref, Range};

use super::source::Source;

/// An error about a part of a token or of a production, which the [`ParseError`](crate::ParseError) then points at.
///
/// From a token's conversion, `span` counts bytes from the start of the token. From an action, it counts as the
/// action's own `span` does. A span that is not inside the token or the input stands for the whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ErrorAt<E> {
    /// The guilty bytes.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub error: E,
}

impl<E> ErrorAt<E> {
    /// `error`, placed at `span`.
    pub fn new(span: Range<usize>, error: E) -> Self {
        Self { span, error }
    }
}

impl<E: Display> Display for ErrorAt<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl<E: Error> Error for ErrorAt<E> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.error.source()
    }
}

/// Why there is no value.
#[derive(Debug)]
pub struct Explanation(pub(crate) Box<Reason>);

#[derive(Debug, Default)]
pub(crate) struct Reason {
    pub words: String,
    /// The span of an [`ErrorAt`].
    pub part: Option<Range<usize>>,
    pub source: Source,
    /// Whether the conversion was not even tried, since it takes the context of a parse and there is none.
    pub lacks_context: bool,
}

impl Explanation {
    #[cold]
    fn new(words: &dyn Display) -> Self {
        Self(Box::new(Reason { words: words.to_string(), ..Reason::default() }))
    }

    #[cold]
    fn with_source(error: Box<dyn Error + Send + Sync>) -> Self {
        let mut this = Self::new(&error);
        this.0.source = Source::new(error);
        this
    }

    /// For a conversion that takes the context, outside of a parse.
    #[cold]
    pub fn lacking_context() -> Self {
        Self(Box::new(Reason { lacks_context: true, ..Reason::default() }))
    }

    /// The same about this part, if any.
    #[must_use]
    pub fn at(mut self, part: Option<Range<usize>>) -> Self {
        self.0.part = part.or(self.0.part.take());
        self
    }
}

/// Defines probes, each of which derefs to the next.
macro_rules! probes {
    ($(#[$doc:meta])* $first:ident $(, $(#[$later_doc:meta])* $later:ident)*) => {
        $(#[$doc])*
        pub struct $first<A, E>(PhantomData<fn(A, E)>);
        probes!(@link $first $($later)*);
        probes!($($(#[$later_doc])* $later),*);
    };
    (@link $first:ident $next:ident $($later:ident)*) => {
        impl<A, E> Deref for $first<A, E> {
            type Target = $next<A, E>;

            fn deref(&self) -> &Self::Target {
                &$next(PhantomData)
            }
        }
    };
    ($(@link $last:ident)?) => {};
}

probes! {
    /// Takes an [`ErrorAt`] apart.
    Placed,
    /// Leaves any other error as it is.
    Unplaced
}

/// Gives the place of an error, if it has one, and the rest of it.
type Splitter<E, Rest> = fn(E) -> (Option<Range<usize>>, Rest);

impl<E> Placed<(), E> {
    /// The probe for this error.
    pub fn of(_: &E) -> Self {
        Self(PhantomData)
    }
}

impl<E> Placed<(), ErrorAt<E>> {
    /// What takes it apart.
    pub fn splitter(&self) -> Splitter<ErrorAt<E>, E> {
        |ErrorAt { span, error }| (Some(span), error)
    }
}

impl<E> Unplaced<(), E> {
    /// What leaves it whole.
    pub fn splitter(&self) -> Splitter<E, E> {
        |error| (None, error)
    }
}

/// Says that an error does not borrow from the input, so that it can be kept.
pub struct Owned;

/// Says that it may.
pub struct Borrowed;

/// A conversion of a `&'t str`, and its error.
pub trait Fails<'t> {
    /// The error.
    type Error;
}

impl<'t, T, E, F: Fn(&'t str) -> Result<T, E>> Fails<'t> for F {
    type Error = E;
}

probes! {
    /// Method lookup ignores `'static`, but it does see whether a function's error is one type for all texts.
    Ownership,
    /// For a conversion whose error depends on the text.
    TiedToText,
    /// For one that takes the context as well. Like an action's, its error must not borrow if it is an `Error`.
    TakesContext
}

impl<F, E> Ownership<F, E> {
    /// The probe for a function and an error of it.
    pub fn of(_: &F, _: &E) -> Self {
        Self(PhantomData)
    }
}

impl<F: for<'t> Fails<'t, Error = E>, E> Ownership<F, E> {
    /// It can be kept.
    pub fn kind(&self) -> Owned {
        Owned
    }
}

impl<'t, F: Fails<'t>, E> TiedToText<F, E> {
    /// It cannot.
    pub fn kind(&self) -> Borrowed {
        Borrowed
    }
}

impl<F, E> TakesContext<F, E> {
    /// It has to be.
    pub fn kind(&self) -> Owned {
        Owned
    }
}

/// An error that is no more than its words, or is an [`Explanation`] already.
pub trait Plain {
    /// Its explanation.
    fn explain(self) -> Explanation;
}

impl Plain for Explanation {
    fn explain(self) -> Self {
        self
    }
}

impl Plain for &str {
    fn explain(self) -> Explanation {
        Explanation::new(&self)
    }
}

impl Plain for String {
    fn explain(self) -> Explanation {
        Explanation::new(&self)
    }
}

impl Plain for Cow<'_, str> {
    fn explain(self) -> Explanation {
        Explanation::new(&self)
    }
}

probes! {
    /// Explains a `Plain` error. The first parameter is [`Owned`] or `Borrowed`.
    Cause,
    /// Keeps an `Error` as the source.
    Kept,
    /// Keeps the words of anything with `Display`.
    Worded,
    /// Has general words for the rest, so that `type Err = ()` works.
    Unexplained
}

impl<K, E> Cause<K, E> {
    /// The probe for an error of this kind.
    pub fn of(_: K, _: &E) -> Self {
        Self(PhantomData)
    }
}

impl<K, E: Plain> Cause<K, E> {
    /// What explains it.
    pub fn explainer(&self) -> fn(E) -> Explanation {
        E::explain
    }
}

impl<E: Into<Box<dyn Error + Send + Sync>>> Kept<Owned, E> {
    /// What explains it.
    pub fn explainer(&self) -> fn(E) -> Explanation {
        |error| Explanation::with_source(error.into())
    }
}

impl<K, E: Display> Worded<K, E> {
    /// What explains it.
    pub fn explainer(&self) -> fn(E) -> Explanation {
        |error| Explanation::new(&error)
    }
}

impl<K, E> Unexplained<K, E> {
    /// What explains it.
    pub fn explainer(&self) -> fn(E) -> Explanation {
        |_| Explanation::new(&"the conversion failed")
    }
}
