//! The budget for building one grammar's tables.

/// The steps that all stages together may take: so many for each plain production, within these bounds.
///
/// A grammar that is merely large gets the time that it needs, and a small one that explodes is refused soon.
const STEPS_PER_PRODUCTION: usize = 15_000;
const STEPS: (usize, usize) = (12_000_000, 45_000_000);

/// The steps taken so far.
pub struct Work {
    spent: usize,
    /// The limit.
    pub most: usize,
}

impl Work {
    /// The budget for so many plain productions.
    pub fn new(productions: usize) -> Self {
        Self { spent: 0, most: (productions * STEPS_PER_PRODUCTION).clamp(STEPS.0, STEPS.1) }
    }

    /// Takes some more, unless the budget is used up.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent = self.spent.saturating_add(steps);
        (!self.is_used_up()).then_some(())
    }

    pub fn is_used_up(&self) -> bool {
        self.spent > self.most
    }
}
