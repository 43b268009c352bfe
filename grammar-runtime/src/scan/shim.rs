//! Joins the scanner to a grammar's `extern` tokens and to the user's state, which those may read.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use crate::engine::{Budget, Exceeded, Hooks, Language};
use crate::scan::{Lexicon, Match, Scanner};
use crate::tables::Tables;

impl Lexicon for Language<'_> {
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }

    fn call_extern(&self, index: usize, text: &str, at: usize) -> Option<usize> {
        self.externs[index](text, at)
    }

    fn reads_state(&self) -> bool {
        false
    }
}

/// A grammar's tokens in one of the user's states.
struct InState<'a>(&'a Tables<'a>, &'a dyn Hooks, u32);

impl Lexicon for InState<'_> {
    fn tables(&self) -> &Tables<'_> {
        self.0
    }

    fn call_extern(&self, index: usize, text: &str, at: usize) -> Option<usize> {
        self.1.scan(index, text, at, self.2)
    }

    fn reads_state(&self) -> bool {
        true
    }
}

/// A [`Scanner`] whose `extern` tokens see the user's state.
#[derive(Default)]
pub(crate) struct Matcher {
    matcher: Scanner,
    /// The grammar's guards and states.
    pub hooks: Option<Box<dyn Hooks>>,
    /// The state that `extern` tokens see.
    pub context: u32,
}

impl Matcher {
    #[inline]
    pub fn new(hooks: Option<Box<dyn Hooks>>, input: &str) -> Self {
        Self { matcher: Scanner::new(input), hooks, context: 0 }
    }

    /// See [`Scanner::matches`].
    pub fn matches(
        &mut self,
        language: &Language<'_>,
        text: &str,
        row: u16,
        at: usize,
        budget: &mut Budget,
    ) -> Result<&[Match], Exceeded> {
        let in_state = self.hooks.as_deref().map(|hooks| InState(&language.tables, hooks, self.context));
        self.matcher.matches(in_state.as_ref().map_or(language, |it| it as &dyn Lexicon), text, row, at, budget)
    }
}

impl Deref for Matcher {
    type Target = Scanner;

    fn deref(&self) -> &Scanner {
        &self.matcher
    }
}

impl DerefMut for Matcher {
    fn deref_mut(&mut self) -> &mut Scanner {
        &mut self.matcher
    }
}
