//! The byte format of a grammar's tables, which the compiler writes and the runtime reads.
//!
//! All numbers are little-endian. A header of `u32`s holds [`VERSION`] and then the length in
//! bytes of each [`Section`]; the sections follow in order. A record is a run of `u16` fields, and
//! a `u32` field takes two of them.

use bitflags::bitflags;

/// The version of this format.
pub const VERSION: u32 = 1;

/// The parts of the tables, in the order in which they are stored.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// One `u32` for each [`Count`].
    Counts,
    /// The class of each of the 256 bytes, as a `u8`.
    ByteClasses,
    /// Characters past ASCII: first character `u32`, class. Sorted.
    CharClasses,
    /// The scanner's rows: the [`column`](mod@column)s, then a [`cell`] for each class.
    ScanCells,
    /// Rows as wide as the scanner's, with an offset into `ScanSteps` for each class.
    ScanDetails,
    /// All that happens at one character: next row (or [`NONE`] if the cell names it), number of matches, the matches,
    /// number of calls, the calls. A match is a terminal, or the number of terminals plus a skip, perhaps with
    /// [`REJECT`]. A call is a [`CallKind`], what it calls, and the row to go on from.
    ScanSteps,
    /// A run is a set of bytes that the scanner passes in a tight loop. Each has 256 bytes: 0 for a member, else 1.
    ScanRuns,
    /// The keywords that the rows have no room for, as `u32`s: the index of a trie for exact words, that of one for
    /// words of any letter case, and their nodes. A node is its number of edges plus 256 times its number of words, then
    /// each edge as a byte plus 256 times a node, then each word as its group plus 65,536 times its terminal.
    Words,
    /// A starting row with terminals of several layouts, and the row for one of those. Sorted.
    LanguageRows,
    /// Name `u32`, [`TerminalFlags`].
    Terminals,
    /// Action row `u32`, scanner row, number of items, first item `u32`, first conflict `u32`.
    States,
    /// An [`action`] for each terminal, in rows that states may share. With layout rules a row
    /// has a second part, for terminals that do not start a line, and with [`line_break`](super::line_tests) two more.
    Actions,
    /// The number of actions in a conflict, then the actions.
    Conflicts,
    /// For each nonterminal a row with the state after it in each state. The rows overlap.
    Gotos,
    /// The kernel items of the states: production, dot, row in `TerminalSets` of what can come next.
    Items,
    /// Rows of one bit for each terminal, padded to whole bytes.
    TerminalSets,
    /// Nonterminal, action, mask rule, slots, then the `u8`s length, first and last non-empty
    /// symbol and [`ProductionFlags`], then first constraint `u32`, first symbol `u32`, number of
    /// constraints, the production that it was lowered from, its goto row `u32` (which wraps
    /// around), first layout rule, number of layout rules.
    Productions,
    /// The right-hand sides. A nonterminal is stored as the number of terminals plus its id.
    Symbols,
    /// [`ConstraintKind`], position in the production, mask or scanner row.
    Constraints,
    /// For each part of a production as it was written, its position here as a `u8`.
    Slots,
    /// [`RuleKind`](super::layout::RuleKind), anchor, subject, offset of the comparison, two names `u32`.
    LayoutRules,
    /// The number of operations, then each [`Operation`](super::layout::Operation) and its argument.
    Comparisons,
    /// How a further element of a list begins: the scanner rows for its first and its second token, the number of
    /// pairs, then each pair of terminals. The second is [`NONE`] if the first is all of the element.
    Further,
    /// With layout rules, a [`Corner`](super::layout::Corner) byte for each pair of nonterminals.
    Corners,
    /// For each terminal and then each nonterminal: the `u32` texts of its phrase and of its opening and
    /// closing bracket, the first symbol of its sort, and 1 if the grammar chose the phrase. In place of an
    /// opening bracket a token has the texts that recovery may give it, with a NUL between two.
    Wordings,
    /// The `u32` name of each production as it was written.
    SourceNames,
    /// The productions as they were written: see [`forms`](super::forms).
    Forms,
    /// Texts, each a `u32` length and then UTF-8.
    Texts,
}

/// How many sections there are.
pub const SECTIONS: usize = Section::Texts as usize + 1;

/// The numbers in [`Section::Counts`].
#[derive(Clone, Copy, Debug)]
pub enum Count {
    /// The terminals. Terminal 0 is the end of the input.
    Terminals,
    /// The states that look at a token. State `States + p` only completes production `p`.
    States,
    /// The `u64`s in one mask.
    MaskWords,
    /// The cells in one scanner row.
    ScanStride,
    /// The scanner row that matches every token that layout may precede.
    AnyTokenRow,
    /// That row again if no two tokens compete, so that it serves every state. Otherwise 0.
    SharedRow,
    /// With `#![unicode_escapes]`, the class of a `\u` that lacks its digits. Otherwise 0.
    MalformedEscapeClass,
    /// The scanner row that takes one word character, if some literal gives way. Otherwise 0.
    WordRow,
    /// The first scanner row that leads to itself. All later rows do.
    FirstRunRow,
    /// The nonterminals.
    Nonterminals,
    /// The grammar's [`Tracking`](super::layout::Tracking).
    Tracking,
    /// The scanner row that matches the skips with `#[ignore_layout]`, or 0. If there is one, the
    /// last run has a 0 for each byte that can begin such a skip.
    JoiningRow,
    /// 1 if some production has `#[prefer]`.
    Prefers,
    /// With `line_break`, where its [record](super::line_tests) lies among the forms. Otherwise 0.
    LineTests,
}

/// The terminal that stands for the end of the input.
pub const END: u16 = 0;

/// The action, or the source, of a production that has none.
pub const NONE: u16 = u16::MAX;

/// A scanner row's id times this is the index of its first cell. Row 0 matches nothing.
pub const ROW_UNIT: usize = 8;

/// On a match in [`Section::ScanSteps`]: the text so far is a word that the token excludes.
pub const REJECT: u16 = 0x8000;

/// In the row of a [`NextIs`](ConstraintKind::NextIs), the matches from this one on are the alternatives of X. Those of
/// literals are odd.
pub const TESTED: u16 = 0x4000;

/// A production's mask rule says what its node carries. It is five masks in a row, at these offsets. Rule 0 and mask 0 are empty.
pub mod rule {
    /// The bits that some constraint names for the first non-empty symbol. If it has none, those constraints hold.
    pub const CHECK_FIRST: usize = 0;
    /// The same for the last.
    pub const CHECK_LAST: usize = 1;
    /// The bits that the production itself sets.
    pub const OWN: usize = 2;
    /// The bits that pass up from the first non-empty symbol.
    pub const KEEP_FIRST: usize = 3;
    /// The same for the last.
    pub const KEEP_LAST: usize = 4;
}

/// The fixed columns of a scanner row.
pub mod column {
    /// The class of every byte past ASCII.
    pub const NON_ASCII: usize = 0;
    /// The class of the end of the input.
    pub const END: usize = 1;
    /// In a row that starts a token: the row to start from once layout was skipped, or 0 if the row is in
    /// [`Section::LanguageRows`](super::Section::LanguageRows).
    pub const AFTER_LAYOUT: usize = 2;
    /// The number of this row's row in [`Section::ScanDetails`](super::Section::ScanDetails).
    pub const DETAILS: usize = 3;
    /// The run over which this row leads to itself, or over which a starting row is blank.
    pub const RUN: usize = 4;
    /// The first class of characters.
    pub const FIRST_CLASS: usize = 5;
}

/// A cell of a scanner row. Below [`TOKEN`](cell::TOKEN) it is the next row.
pub mod cell {
    /// Plus a terminal: it ends before this character, and nothing else matched.
    pub const TOKEN: u16 = 0xC000;
    /// Plus a terminal: it ends here, but something else matched that wins if it is not allowed.
    pub const CONTESTED: u16 = 0xD000;
    /// Added to either of those: the terminal ends after this character.
    pub const AFTER: u16 = 0x800;
    /// This character is layout, whatever follows.
    pub const BLANK: u16 = 0xE000;
    /// Layout ends before this character, and no token matched.
    pub const LAYOUT: u16 = 0xE001;
    /// Layout ends here, and is longer than a token that also matched.
    pub const CONTESTED_LAYOUT: u16 = 0xE002;
    /// The class of the whole character decides.
    pub const DECODE: u16 = 0xE003;
    /// The step in [`Section::ScanSteps`](super::Section::ScanSteps) decides.
    pub const DETAILED: u16 = 0xE004;
    /// How many terminals a cell can name.
    pub const TERMINALS: usize = AFTER as usize;
}

/// A cell of an action row. Between [`ERROR`](action::ERROR) and [`REDUCE`](action::REDUCE) it is
/// the state to shift to.
pub mod action {
    /// The terminal cannot come next.
    pub const ERROR: u16 = 0;
    /// Plus a production to complete.
    pub const REDUCE: u16 = 0x8000;
    /// Plus an offset from the state's first conflict in [`Section::Conflicts`](super::Section::Conflicts).
    pub const CONFLICT: u16 = 0xC000;
}

/// What a scanner row asks of another matcher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CallKind {
    /// Take its longest match.
    Take,
    /// Take what an `extern` function matches.
    Extern,
    /// Go on if it matches.
    Is,
    /// Go on unless it matches.
    IsNot,
    /// Go on if it takes the character before.
    After,
    /// Go on unless it does.
    NotAfter,
    /// Go on, apart from all else that the row follows.
    Apart,
    /// Start to remember the text for a name.
    Open,
    /// Stop there.
    Close,
    /// Take the text that is remembered for a name.
    Recall,
    /// Drop that text.
    Forget,
    /// Find the words of a group in [`Section::Words`]. What the next row matches after each, plus its terminal, matches.
    Words,
}

impl CallKind {
    /// All kinds, by their numbers.
    pub const ALL: [Self; 12] = {
        use CallKind::*;
        [Take, Extern, Is, IsNot, After, NotAfter, Apart, Open, Close, Recall, Forget, Words]
    };

    /// Whether what it calls is a row.
    pub fn asks_a_row(self) -> bool {
        matches!(self, Self::Take | Self::Is | Self::IsNot | Self::After | Self::NotAfter)
    }
}

/// A condition on a production's symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstraintKind {
    /// The symbol carries no bit of the mask.
    Forbid,
    /// If the symbol carries a bit of the mask, the tree is a `NonAssociative` error.
    NonAssociative,
    /// The scanner row matches directly after this many symbols.
    TextIs,
    /// The scanner row does not match there.
    TextIsNot,
    /// After this many symbols, what the scanner row has from [`TESTED`] on wins or ties as the next token.
    NextIs,
    /// It does not.
    NextIsNot,
    /// What the record at this offset into [`Section::Further`] describes does not begin there.
    NothingFurther,
    /// As `Forbid`, on the earlier clauses of an `any_order`. No tree has room for a reading that breaks it.
    Once,
}

bitflags! {
    /// What kind of thing a terminal is.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct TerminalFlags: u16 {
        /// Fixed text, which is its name.
        const LITERAL = 1;
        /// A literal that beats a pattern of the same length.
        const WINS_TIES = 1 << 1;
        /// A literal that some token excludes.
        const KEYWORD = 1 << 2;
        /// No layout may come before it.
        const TIGHT = 1 << 3;
        /// A literal that, inside a word, loses to any token that fits and does not end inside one.
        const GIVES_WAY = 1 << 8;
        /// A lookahead that looks at the text may stand before it, at the very start of a production.
        const TESTED_FIRST = 1 << 9;
        /// It has `~` beside it, and some terminal is the same but for that.
        const TWIN = 1 << 10;
        /// A token whose pattern has an anchor.
        const ANCHORED = 1 << 11;
    }

    /// What completing a production takes besides its mask rule.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct ProductionFlags: u8 {
        /// It makes a list that has the elements of its first symbol.
        const CARRIES_COUNT = 1;
        /// It adds one element to a list.
        const COUNTS_ONE = 1 << 1;
        /// It has constraints that its mask rule does not cover.
        const CONSTRAINED = 1 << 2;
        /// It covers the whole input.
        const ACCEPTS = 1 << 3;
        /// It has no symbols.
        const EMPTY = 1 << 4;
        /// It has `#[prefer]`.
        const PREFERRED = 1 << 5;
        /// It has `#[ignore_layout]`.
        const IGNORES_LAYOUT = 1 << 6;
        /// It has a guard, a count or a rule for the state.
        const CONTEXTUAL = 1 << 7;
    }
}
