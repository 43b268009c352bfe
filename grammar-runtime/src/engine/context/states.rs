//! The states of one parse, and the generated code that reads and changes them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use crate::engine::{BadValue, Frame};

/// A grammar's guards, counts and updates, by the id of the production as it was written.
///
/// Where a token does not convert, its rule is passed over, so that the parse reports the bad value.
pub trait Context: 'static {
    /// The user's state, or `()`.
    type State: Clone + Default + PartialEq;

    /// Whether some production has `#[count]`.
    const COUNTS: bool;

    /// Whether some production has `#[scoped]`.
    const SCOPES: bool;

    /// The words for the first of a production's guards that does not hold.
    ///
    /// # Errors
    ///
    /// If a token does not convert.
    fn guard(production: u16, frame: &Frame<'_, '_>, state: &Self::State) -> Result<Option<&'static str>, BadValue>;

    /// The parts that are counted lists, whether the production is scoped, and whether it updates the state.
    fn rules(production: u16) -> (&'static [usize], bool, bool);

    /// How many elements a part has to have, if it is counted.
    ///
    /// # Errors
    ///
    /// If a token does not convert.
    fn count(
        production: u16,
        part: usize,
        frame: &Frame<'_, '_>,
        state: &Self::State,
    ) -> Result<Option<usize>, BadValue>;

    /// Runs a production's updates.
    ///
    /// # Errors
    ///
    /// If a token does not convert.
    fn update(production: u16, frame: &Frame<'_, '_>, state: &mut Self::State) -> Result<(), BadValue>;

    /// Matches the `extern` token with this index.
    fn scan(index: usize, input: &str, at: usize, state: &Self::State) -> Option<usize>;
}

/// A list as a guard sees it.
#[derive(Clone, Copy, Debug)]
pub struct Length(pub usize);

impl Length {
    /// How many elements the list has.
    pub fn len(self) -> usize {
        self.0
    }

    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// The function of an `extern` token, which may take the state as a third argument. `Arguments` tells the two apart.
#[diagnostic::on_unimplemented(
    message = "an `extern` token needs a `fn(&str, usize) -> Option<usize>` or a `fn(&str, usize, &{State}) -> Option<usize>`"
)]
pub trait ExternToken<State, Arguments> {
    /// The end of the token at `at`.
    fn scan(self, input: &str, at: usize, state: &State) -> Option<usize>;
}

impl<State, F: Fn(&str, usize) -> Option<usize>> ExternToken<State, [(); 2]> for F {
    fn scan(self, input: &str, at: usize, _: &State) -> Option<usize> {
        self(input, at)
    }
}

impl<State, F: Fn(&str, usize, &State) -> Option<usize>> ExternToken<State, [(); 3]> for F {
    fn scan(self, input: &str, at: usize, state: &State) -> Option<usize> {
        self(input, at, state)
    }
}

/// The states of a parse that is over, and the index of the last.
pub struct FinalState(pub(super) Option<Box<dyn Hooks>>, pub(super) u32);

impl FinalState {
    /// That state.
    ///
    /// # Panics
    ///
    /// If `State` is not the grammar's.
    pub fn take<State: 'static>(self) -> State {
        let state = self.0.and_then(|mut hooks| hooks.take(self.1).downcast().ok());
        *state.expect("a grammar with a state has hooks for it")
    }
}

/// Why the user's code refuses a production.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    /// A guard does not hold. These are its words.
    Guard(&'static str),
    /// A finished list has another length than its `#[count]`.
    Count { wanted: usize, found: usize },
    /// A list would go on past this count.
    Overflow(usize),
}

/// A [`Context`] and its states, which are known by their index.
pub(crate) trait Hooks {
    fn has_counts(&self) -> bool;
    fn are_equal(&self, a: u32, b: u32) -> bool;
    fn count(&self, production: u16, part: usize, frame: &Frame<'_, '_>, state: u32) -> Option<usize>;
    fn scan(&self, index: usize, input: &str, at: usize, state: u32) -> Option<usize>;

    /// Applies a production's rules to the state `now` at its end, and returns the state after it.
    fn complete(
        &mut self,
        production: Option<u16>,
        frame: &Frame<'_, '_>,
        before: u32,
        now: u32,
        is_flat: bool,
    ) -> Result<u32, Refusal>;

    /// Moves a state out.
    fn take(&mut self, state: u32) -> Box<dyn Any>;

    /// The memory that the states take, without what they own on the heap.
    fn bytes(&self) -> usize;

    /// The same with only the first state.
    fn restarted(&self) -> Box<dyn Hooks>;

    /// The same with all states, for a copy of the stack.
    fn forked(&self) -> Box<dyn Hooks>;
}

/// On the flat stack the indices never fall from bottom to top, so the states are a stack as well.
pub(in crate::engine) struct States<C: Context>(pub Vec<C::State>);

impl<C: Context> Hooks for States<C> {
    fn has_counts(&self) -> bool {
        C::COUNTS
    }

    fn are_equal(&self, a: u32, b: u32) -> bool {
        self.0[a as usize] == self.0[b as usize]
    }

    fn count(&self, production: u16, part: usize, frame: &Frame<'_, '_>, state: u32) -> Option<usize> {
        C::count(production, part, frame, &self.0[state as usize]).ok()?
    }

    fn scan(&self, index: usize, input: &str, at: usize, state: u32) -> Option<usize> {
        C::scan(index, input, at, &self.0[state as usize])
    }

    fn complete(
        &mut self,
        production: Option<u16>,
        frame: &Frame<'_, '_>,
        before: u32,
        now: u32,
        is_flat: bool,
    ) -> Result<u32, Refusal> {
        let (counted, is_scoped, updates) = production.map_or((&[][..], false, false), C::rules);
        if let Some(production) = production {
            for &part in counted {
                let found = frame.count(part);
                if let Some(wanted) = self.count(production, part, frame, before).filter(|&wanted| wanted != found) {
                    return Err(Refusal::Count { wanted, found });
                }
            }
            if let Ok(Some(words)) = C::guard(production, frame, &self.0[now as usize]) {
                return Err(Refusal::Guard(words));
            }
        }
        let (before, mut after) = (before as usize, if is_scoped { before } else { now } as usize);
        if is_flat {
            // The states that only the children named are dropped.
            self.0.truncate(after + 1);
            if after > before + 1 {
                self.0.drain(before + 1..after);
                after = before + 1;
            }
        }
        if let Some(production) = production.filter(|_| updates) {
            // The first state is kept for a second run, and others for scopes and counts to go back to.
            if !is_flat || after == 0 || (after == before && (C::SCOPES || C::COUNTS)) {
                self.0.push(self.0[after].clone());
                after = self.0.len() - 1;
            }
            _ = C::update(production, frame, &mut self.0[after]);
        }
        Ok(after as u32)
    }

    fn take(&mut self, state: u32) -> Box<dyn Any> {
        Box::new(self.0.swap_remove(state as usize))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    fn restarted(&self) -> Box<dyn Hooks> {
        Box::new(Self(self.0[..1].to_vec()))
    }

    fn forked(&self) -> Box<dyn Hooks> {
        Box::new(Self(self.0.clone()))
    }
}
