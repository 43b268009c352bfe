//! How many elements a list may have.

/// The bounds of a list's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Length {
    /// The fewest elements.
    pub least: usize,
    /// The most, if there is a bound.
    pub most: Option<usize>,
}

impl Length {
    /// That of `X*`.
    pub const ANY: Self = Self::at_least(0);
    /// That of `X+`.
    pub const SOME: Self = Self::at_least(1);

    /// That of `X{least,}`.
    pub const fn at_least(least: usize) -> Self {
        Self { least, most: None }
    }

    /// That of `X{count}`.
    pub const fn exactly(count: usize) -> Self {
        Self { least: count, most: Some(count) }
    }

    /// Whether a list may have so many elements.
    pub fn allows(self, count: usize) -> bool {
        self.least <= count && self.most.is_none_or(|most| count <= most)
    }

    /// The lengths among these that a list with an element can have.
    #[must_use]
    pub fn non_empty(self) -> Self {
        Self { least: self.least.max(1), ..self }
    }

    /// As one word of the tables. Both bounds fit in 16 bits, and no list has at most 0 elements.
    pub fn word(self) -> u32 {
        (self.least as u32) << 16 | self.most.unwrap_or(0) as u32
    }

    pub(crate) fn of_word(word: u32) -> Self {
        Self { least: (word >> 16) as usize, most: Some(word as usize & 0xFFFF).filter(|&most| most != 0) }
    }
}

/// As it follows a symbol: `*`, `+`, `{3}`, `{1,4}` or `{2,}`.
impl core::fmt::Display for Length {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match (self.least, self.most) {
            (0, None) => f.write_str("*"),
            (1, None) => f.write_str("+"),
            (least, None) => write!(f, "{{{least},}}"),
            (least, Some(most)) if least == most => write!(f, "{{{least}}}"),
            (least, Some(most)) => write!(f, "{{{least},{most}}}"),
        }
    }
}
