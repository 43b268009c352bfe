//! Where a token of a grammar stands.

/// An index into [`Sources::fragments`](crate::grammar::Sources::fragments).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FragmentId(pub usize);

/// One token of a block or a fragment.
///
/// rustc's span is not enough: stable Rust cannot compare two, and all tokens of an included file have the same one.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// Where rustc has the token.
    pub rust: proc_macro2::Span,
    /// Its fragment, or `None` for the block itself.
    pub fragment: Option<FragmentId>,
    /// How many tokens start before it there; a pair of brackets counts as one. `None` stands for the whole block.
    pub token: Option<usize>,
}

impl Span {
    /// The whole block.
    pub fn call_site() -> Self {
        proc_macro2::Span::call_site().into()
    }
}

impl From<proc_macro2::Span> for Span {
    fn from(rust: proc_macro2::Span) -> Self {
        Self { rust, fragment: None, token: None }
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        (self.fragment, self.token) == (other.fragment, other.token)
    }
}

impl std::ops::Deref for Span {
    type Target = proc_macro2::Span;

    fn deref(&self) -> &Self::Target {
        &self.rust
    }
}
