//! The budget for building one grammar's tables.

/// The steps that all stages together may take.
pub const MOST_STEPS: usize = 12_000_000;

/// The steps taken so far.
#[derive(Default)]
pub struct Work(usize);

impl Work {
    /// Takes some more, unless the budget is used up.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_add(steps);
        (self.0 <= MOST_STEPS).then_some(())
    }
}
