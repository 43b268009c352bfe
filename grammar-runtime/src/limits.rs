//! The bounds on one parse.

/// How much one parse may take. Past a limit it stops with a [`Limit`](crate::ErrorKind::Limit) error.
///
/// Plain LR parsing is linear, and only the input's size bounds it. The other limits bound what a
/// grammar can make superlinear: following several readings, and matching tokens that overlap.
/// They hold for each stretch of the input as well as for the whole, so text that is too costly is
/// refused soon after it starts. A stretch counts as 64 KiB longer than it is, so that short ones have room too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The input's length in bytes. Spans have 32 bits, so nothing can raise this past 4 GiB.
    pub input_bytes: usize,
    /// Steps of work for each byte of input.
    pub work_per_byte: usize,
    /// Bytes held for undecided readings, for each byte of input.
    pub memory_per_byte: usize,
}

impl Limits {
    /// 4 GiB of input, and 1,000 steps and 2,000 bytes for each of its bytes.
    pub const DEFAULT: Self = Self { input_bytes: u32::MAX as usize, work_per_byte: 1000, memory_per_byte: 2000 };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The limit that a parse ran into.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Exceeded {
    Input,
    Work,
    Memory,
    /// A line that layout rules look at starts past column 65,535.
    Indentation,
}

/// What is left of the limits.
pub(crate) struct Budget {
    work: usize,
    /// The steps that are held back for the text after `reached`.
    reserve: usize,
    /// The most steps that cheap text can save up for costly text.
    savings: usize,
    /// The furthest offset that several readings have come to.
    reached: usize,
    input_bytes: usize,
    pub limits: Limits,
}

impl Budget {
    const ALLOWANCE: usize = 64 * 1024;

    #[inline]
    pub fn new(limits: Limits, input_bytes: usize) -> Self {
        let steps_for = |bytes: usize| bytes.saturating_add(Self::ALLOWANCE).saturating_mul(limits.work_per_byte);
        // One token can end a construct that is as long as the input, so the savings grow with that.
        let (work, savings) = (steps_for(input_bytes), steps_for(input_bytes / 64));
        Self { work, reserve: work - savings, savings, reached: 0, input_bytes, limits }
    }

    /// Whether the input is short enough.
    #[inline]
    pub fn admit_input(&self) -> Result<(), Exceeded> {
        if self.input_bytes > self.limits.input_bytes.min(u32::MAX as usize) { Err(Exceeded::Input) } else { Ok(()) }
    }

    /// Frees the steps for the text up to `offset`.
    #[inline]
    pub fn reach(&mut self, offset: usize) -> Result<(), Exceeded> {
        if offset > self.reached {
            let earned = (offset - self.reached).saturating_mul(self.limits.work_per_byte);
            self.reserve = self.reserve.saturating_sub(earned).max(self.work.saturating_sub(self.savings));
            self.reached = offset;
        }
        self.spend_at_pace(0)
    }

    /// Spends steps out of those that the text so far has freed.
    #[inline]
    pub fn spend_at_pace(&mut self, steps: usize) -> Result<(), Exceeded> {
        self.work = self.work.saturating_sub(steps);
        if self.work <= self.reserve { Err(Exceeded::Work) } else { Ok(()) }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exceeded> {
        self.work = self.work.saturating_sub(steps);
        if self.work == 0 { Err(Exceeded::Work) } else { Ok(()) }
    }

    /// The furthest offset that several readings have come to.
    pub fn reached(&self) -> usize {
        self.reached
    }

    /// Forgets that readings have come further than `offset`.
    pub fn go_back(&mut self, offset: usize) {
        self.reached = offset;
    }

    /// The steps that are left.
    pub fn left(&self) -> usize {
        self.work
    }

    /// Sets the steps that are left.
    pub fn allow(&mut self, steps: usize) {
        self.work = steps;
        self.reserve = self.reserve.min(steps.saturating_sub(self.savings));
    }

    /// Whether so much memory may be held for the whole input.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        self.hold_for(self.input_bytes, bytes)
    }

    /// The same for the text from `start` to where the readings have come.
    #[inline]
    pub fn hold_since(&self, start: usize, bytes: usize) -> Result<(), Exceeded> {
        self.hold_for(self.reached.saturating_sub(start), bytes)
    }

    #[inline]
    fn hold_for(&self, text: usize, bytes: usize) -> Result<(), Exceeded> {
        let most = text.saturating_add(Self::ALLOWANCE).saturating_mul(self.limits.memory_per_byte);
        if bytes > most.min(usize::MAX - 1) { Err(Exceeded::Memory) } else { Ok(()) }
    }
}
