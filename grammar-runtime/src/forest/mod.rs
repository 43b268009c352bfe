//! Every tree of an ambiguous text.
//!
//! `shared` keeps the readings as the parser found them, and counts and builds them. `merged` is the same forest in
//! the terms of the grammar, for people to look at.

mod merged;
mod shared;

use core::fmt;
use core::ops::Range;

pub use merged::{Alternative, Ambiguity, Vertex};
pub use shared::Shared;

use crate::engine::{Language, Options, Setup, Sink};
use crate::error::ParseError;
use crate::tree::{Held, Node};

/// A `pub` sort of a grammar without actions. `State` is the type in its `state` item, or `()`.
///
/// It is not meant to be implemented by hand.
pub trait AllTrees<'i, State>: Held + Sized {
    /// Parses all of `input`, and keeps every tree that it has.
    ///
    /// # Errors
    ///
    /// As for `parse`, but never for an ambiguity.
    fn forest(input: &'i str) -> Result<Forest<'i, Self>, ParseError>
    where
        State: Default,
    {
        Self::forest_with(input, Options::new())
    }

    /// `forest` with the options that `parse_with` takes.
    ///
    /// # Errors
    ///
    /// As for `forest`.
    fn forest_with(input: &'i str, options: Options<State>) -> Result<Forest<'i, Self>, ParseError>;
}

/// Tells a sink of one reading.
pub type Replay<'r, 'i> = &'r dyn Fn(&mut dyn Sink<'i>) -> Result<(), ParseError>;

/// The trees of one text, which share what they have in common.
pub struct Forest<'i, T: Held> {
    shared: Shared<'static, 'i>,
    build: fn(Replay<'_, 'i>) -> Result<Node<T>, ParseError>,
}

impl<'i, T: Held> Forest<'i, T> {
    /// Parses `input` as the entry point with this index. `converts` tells whether a terminal's text has a value.
    #[doc(hidden)]
    pub fn new(
        (language, entry): (&Language<'static>, usize),
        input: &'i str,
        setup: Setup,
        converts: fn(u16, &str) -> bool,
        build: fn(Replay<'_, 'i>) -> Result<Node<T>, ParseError>,
    ) -> Result<Self, ParseError> {
        let mut shared = Shared::new(language, entry, input, setup)?;
        // A tree can also fail for a span or an id that is too large.
        if !shared.keep_converted(&converts) || shared.start.offset != 0 || shared.start.first_id != 0 {
            build(&|sink| shared.replay(0, sink))?;
        }
        Ok(Self { shared, build })
    }

    /// How many trees there are, up to `u128::MAX`. None is built for that.
    pub fn count(&self) -> u128 {
        self.shared.count()
    }

    /// The tree with this position among the [`trees`](Self::trees), built without those before it.
    pub fn tree(&self, index: u128) -> Option<Node<T>> {
        (index < self.count()).then(|| (self.build)(&|sink| self.shared.replay(index, sink)).ok())?
    }

    /// Builds the trees one by one, always in the same order.
    pub fn trees(&self) -> Trees<'_, 'i, T> {
        Trees { forest: self, left: 0..self.count() }
    }

    /// The parts of the text that can be read in several ways, in its order and the outer one first.
    pub fn ambiguities(&self) -> impl ExactSizeIterator<Item = Ambiguity<'static>> + use<T> {
        self.shared.ambiguities().into_iter()
    }

    /// Drops every tree that has a node for which `keep` is false. It is asked once of each way to read a node.
    pub fn retain(&mut self, mut keep: impl FnMut(&Alternative<'static>) -> bool) {
        self.shared.retain(&mut keep);
    }
}

impl<T: Held> Clone for Forest<'_, T> {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone(), build: self.build }
    }
}

impl<T: Held> fmt::Debug for Forest<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count()).finish_non_exhaustive()
    }
}

/// The iterator of [`Forest::trees`]. It builds none of the trees that `nth` or `skip` pass over.
#[derive(Debug)]
pub struct Trees<'f, 'i, T: Held> {
    forest: &'f Forest<'i, T>,
    left: Range<u128>,
}

impl<T: Held> Iterator for Trees<'_, '_, T> {
    type Item = Node<T>;

    fn next(&mut self) -> Option<Node<T>> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Node<T>> {
        self.forest.tree(self.left.nth(skipped)?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}
