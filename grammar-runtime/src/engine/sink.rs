//! Where the engine reports what it has parsed.

use core::ops::Range;

use super::{BadValue, Frame, Step, Stepped};

/// Hears of the tokens and nodes of the reading that wins, bottom-up and from the left.
pub trait Sink<'i> {
    /// Runs the action with this index.
    ///
    /// # Errors
    ///
    /// If a token's text does not convert to its type.
    #[inline(always)]
    fn build(&mut self, _action: u16, _frame: &Frame<'_, 'i>) -> Result<(), BadValue> {
        Ok(())
    }

    /// Is told of every token, in order. What lies between two is layout.
    #[inline(always)]
    fn token(&mut self, _terminal: u16, _span: Range<usize>) {}

    /// Is told of every plain production that is complete, after its children and before its action.
    #[inline(always)]
    fn node(&mut self, _production: u16, _arity: usize, _span: Range<usize>) {}

    /// The id of the next node, if it numbers them.
    #[inline(always)]
    fn next_id(&mut self) -> Option<&mut u64> {
        None
    }

    /// Completes a production of the tables.
    ///
    /// A small grammar overrides this with one arm for each production. With the production and its
    /// action constant, the optimiser folds every read of the tables away.
    #[inline(always)]
    fn complete(&mut self, production: u16, step: Step<'_, '_, 'i>) -> Stepped {
        let action = step.language.tables.production(production).action();
        step.run(production, action, self)
    }
}

/// The sink of a parse whose tree no one needs.
impl<'i> Sink<'i> for () {}
