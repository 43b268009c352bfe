//! The named diagnostics and their levels.

/// A diagnostic that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lint {
    /// Two operators meet and nothing orders them.
    MissingPriority,
    /// An open-ended list or optional tail can nest in its own kind.
    MissingLongest,
    /// Any other sentence has two trees.
    Ambiguous,
    /// A cycle, or two relations on one pair.
    ContradictoryPriority,
    /// Priorities leave a sentence with no tree.
    LostSentence,
    /// An explicit restriction removes sentences.
    ExplicitUnsafety,
    /// No parse can use an item.
    Unreachable,
    /// Layout can run over a token.
    SwallowedToken,
    /// A keyword can end in the middle of a name.
    SplitKeyword,
    /// A token beats layout before `#[prefer]` has a say.
    BypassedPreference,
    /// A choice of `"text"i` literals gives the input's spelling.
    AnyCaseChoice,
    /// A priority decides nothing.
    UselessPriority,
    /// A lookahead, an exclusion or a layout rule decides nothing.
    UselessRestriction,
    /// There is no proof that the grammar is unambiguous.
    Unproven,
}

/// What becomes of a [`Lint`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Nothing is said.
    Allow,
    /// It is a warning.
    Warn,
    /// It is an error.
    Deny,
}

/// The levels that one item's attributes set, in source order.
#[derive(Clone, Debug, Default)]
pub struct Lints(pub Vec<(Lint, Level)>);

impl Lint {
    /// Every lint.
    pub const ALL: [Self; 14] = [
        Self::MissingPriority,
        Self::MissingLongest,
        Self::Ambiguous,
        Self::ContradictoryPriority,
        Self::LostSentence,
        Self::ExplicitUnsafety,
        Self::Unreachable,
        Self::SwallowedToken,
        Self::SplitKeyword,
        Self::BypassedPreference,
        Self::AnyCaseChoice,
        Self::UselessPriority,
        Self::UselessRestriction,
        Self::Unproven,
    ];

    /// The name in attributes and messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::MissingPriority => "missing_priority",
            Self::MissingLongest => "missing_longest",
            Self::Ambiguous => "ambiguous",
            Self::ContradictoryPriority => "contradictory_priority",
            Self::LostSentence => "lost_sentence",
            Self::ExplicitUnsafety => "explicit_unsafety",
            Self::Unreachable => "unreachable",
            Self::SwallowedToken => "swallowed_token",
            Self::SplitKeyword => "split_keyword",
            Self::BypassedPreference => "bypassed_preference",
            Self::AnyCaseChoice => "any_case_choice",
            Self::UselessPriority => "useless_priority",
            Self::UselessRestriction => "useless_restriction",
            Self::Unproven => "unproven",
        }
    }
}
