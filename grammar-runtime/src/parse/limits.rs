//! The bounds on one parse.

/// How much one parse may take. Past a limit it stops with a [`Limit`](crate::ErrorKind::Limit) error.
///
/// Plain LR parsing is linear, and only the input's size bounds it. The other limits bound what a
/// grammar can make superlinear: following several readings, and matching tokens that overlap.
/// Each counts the input as 64 KiB longer than it is, so that short inputs have room too.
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
    memory: usize,
}

impl Budget {
    const ALLOWANCE: usize = 64 * 1024;

    #[inline]
    pub fn new(limits: Limits, input_bytes: usize) -> Self {
        let bytes = input_bytes.saturating_add(Self::ALLOWANCE);
        Self { work: bytes.saturating_mul(limits.work_per_byte), memory: bytes.saturating_mul(limits.memory_per_byte) }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exceeded> {
        self.work = self.work.saturating_sub(steps);
        if self.work == 0 { Err(Exceeded::Work) } else { Ok(()) }
    }

    /// The steps that are left.
    pub fn left(&self) -> usize {
        self.work
    }

    /// Sets the steps that are left.
    pub fn allow(&mut self, steps: usize) {
        self.work = steps;
    }

    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        if bytes > self.memory { Err(Exceeded::Memory) } else { Ok(()) }
    }
}
