//! The productions as they were written, which the printer needs: [`Section::Forms`](super::format::Section::Forms).
//!
//! The section is a run of `u32` words that begins with the [`Header`]. A record is named by the
//! index of its first word.
//!
//! | Record | Words |
//! |---|---|
//! | form | [`Kind`] in three bits and [`FormFlags`], [`Hints`], its detail, number of members, the members' forms |
//! | detail of a literal or token | name, terminal, number of examples, the examples |
//! | detail of a sort | name, entry point, nonterminal, that when empty, number of variants, number of brackets, the forms of both |
//! | detail of a list | none: in the form, the word of its [`Length`] stands for it |
//! | detail of a sequence | name, production, language, number of rules, the four fields of each [`Rule`] |
//! | nonterminal | [`Role`], [`Amount`], first production, end of its productions |
//!
//! Names and examples are offsets of texts. What is missing is [`NONE`](super::format::NONE).

use core::ops::Range;

use bitflags::bitflags;

use super::Tables;
pub use super::length::Length;

/// The first words of the section. The word before a list is its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// The columns in one step of indentation.
    Indent,
    /// The most blank lines in a row that the formatter keeps.
    BlankLines,
    /// Where the detail of each sort is listed.
    Sorts,
    /// Where the form of each of the user's productions is listed.
    Productions,
    /// Where the records of the nonterminals begin.
    Nonterminals,
    /// Where each plain production has 0, or the place of one bit for each terminal that may follow it.
    Followers,
    /// Where each terminal and then each skip has the language whose layout it follows or is.
    Languages,
    /// How many languages there are: the block's own, and the embedded ones.
    LanguageCount,
    /// Where a short text of each skip is listed.
    Skips,
    /// The spaces between a token and the comment that ends its line.
    CommentGap,
    /// Where each plain production has the number of its alternative in a [`Kind::Either`]. Zeros at the end are left out.
    Alternatives,
    /// The text of the comment that turns the formatter off, which is empty if there is none.
    Off,
    /// The same for the one that turns it on again.
    On,
    /// Where each terminal has a scanner row that matches it.
    Rows,
    /// Where those rows are listed once each. The first matches layout.
    CoveringRows,
}

/// How many words the header has.
pub const HEADER_LENGTH: usize = Header::CoveringRows as usize + 1;

/// What a form matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Fixed text.
    Literal,
    /// A named token.
    Token,
    /// One of its members, which are literals and tokens.
    Choice,
    /// A node.
    Sort,
    /// A production or a group. Its members are its parts.
    Sequence,
    /// Its members are the element and perhaps the separator.
    List,
    /// One of its members, which are sequences.
    Either,
}

bitflags! {
    /// What else is known of a form.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct FormFlags: u32 {
        /// It may be absent.
        const OPTIONAL = 1 << 3;
        /// When it is present, the tree has a value for it.
        const VALUED = 1 << 4;
        /// The tree says only whether it is present.
        const PRESENCE = 1 << 5;
        /// It is a group whose value is its text.
        const VERBATIM = 1 << 6;
        /// No layout may come between it and the part before.
        const TIGHT = 1 << 7;
        /// It is a list with no layout inside.
        const NO_SKIP = 1 << 8;
        /// It is a list that may end in a separator.
        const TRAILING = 1 << 10;
        /// It is a literal that matches in any letter case.
        const ANY_CASE = 1 << 11;
        /// It is a bracket.
        const BRACKET = 1 << 12;
        /// It is an alternative that takes no token, and holds at a line break.
        const ONLY_BREAKS = 1 << 30;
        /// It has `#[ignore_layout]`.
        const IGNORES_LAYOUT = 1 << 13;
        /// It is a sort whose production says which operator the node around it is.
        const SIGN = 1 << 24;
        /// It is a bracket that lets in what `#[strict]`, `>=` or `>` keeps out.
        const LIFTS_LEVELS = 1 << 25;
        /// It is a choice whose value says which alternative it is.
        const NUMBERED = 1 << 20;
        /// It is a choice whose value is absent for some alternatives.
        const PARTLY_VALUED = 1 << 21;
        /// It is an alternative with other typed tokens than those that print the choice's value.
        const OTHER_TOKENS = 1 << 22;
        /// It is an `any_order`: its member is a list of a choice between its clauses. Optional ones have `PRESENCE`.
        const ANY_ORDER = 1 << 23;
        /// It is that list.
        const CLAUSES = 1 << 9;
    }
}

bitflags! {
    /// How a form would like to be laid out. Unlike a [`Rule`], a hint never changes a tree.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Hints: u32 {
        /// A line begins before it.
        const LINE = 1;
        /// A line begins before it if its node does not fit on one.
        const BREAK = 1 << 1;
        /// A line begins before it if it does not fit. For a literal, the rest of its sequence counts too.
        const WRAP = 1 << 2;
        /// A line that begins before it is indented.
        const DEEPER = 1 << 3;
        /// It is no continuation of the part before, so a line that begins with it is not indented.
        const PEER = 1 << 4;
        /// If it begins with `(` or `[`, it needs no space after anything but a keyword or an operator.
        const SUFFIX = 1 << 5;
        /// `WRAP` leaves it on the line before.
        const HUG = 1 << 6;
        /// No space before it, unless one is asked for.
        const NEAR_LEFT = 1 << 7;
        /// No space before it.
        const JOIN_LEFT = 1 << 8;
        /// It ends what an `OPENS` began.
        const CLOSES = 1 << 9;
        /// A space before it.
        const SPACE_LEFT = 1 << 10;
        /// No space after it, unless one is asked for.
        const NEAR_RIGHT = 1 << 11;
        /// No space after it.
        const JOIN_RIGHT = 1 << 12;
        /// A line begins after it.
        const LINE_AFTER = 1 << 13;
        /// It has indented lines of its own.
        const BLOCK = 1 << 14;
        /// What lies between it and its `CLOSES` gets indented lines of its own if it does not fit.
        const OPENS = 1 << 15;
        /// Each element of this list begins a line.
        const EACH_LINE = 1 << 16;
        /// Each does if the list does not fit on one.
        const EACH_BREAK = 1 << 17;
        /// Each does if it does not fit itself.
        const FILL = 1 << 18;
        /// Those lines begin with the separator.
        const LEADING = 1 << 19;
        /// It is a closing delimiter, paired or not.
        const CLOSER = 1 << 20;
        /// It is a node whose lists break with the delimiters around it.
        const SPREAD = 1 << 21;
        /// The lines that begin inside it are indented.
        const NEST = 1 << 22;
        /// A space after it.
        const SPACE_RIGHT = 1 << 23;

        /// The hints that bear on the gap before a form.
        const BEFORE = (Self::SPACE_LEFT.bits() << 1) - 1;
        /// Those that bear on the gap after it.
        const AFTER = Self::SPACE_RIGHT.bits() | Self::NEAR_RIGHT.bits() | Self::JOIN_RIGHT.bits()
            | Self::LINE_AFTER.bits() | Self::BLOCK.bits();
    }
}

/// Some flags if a condition holds, and otherwise none.
pub fn when<F: Default>(condition: bool, flags: F) -> F {
    if condition { flags } else { F::default() }
}

/// What the text of a sequence has to obey. `a` and `b` are positions of parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// Scanner row `b` matches directly after `a` parts.
    TextIs,
    /// It does not.
    TextIsNot,
    /// `b` begins a line, at the distance from the first column of `a`. If they are one list, its elements do.
    Align,
    /// The lines that begin in `b` begin at least the distance right of the first column of `a`.
    Offside,
    /// So does `b` itself.
    Indent,
    /// `b` begins on a line below the last of `a`.
    Below,
    /// The parts from `a` to `b` lie on one line. With a distance of 1, only the first token of `b` does.
    SingleLine,
    /// The lookahead with the index `b`, which has `line_break` in it, holds after `a` parts.
    Line,
}

/// A demand, its `a` and `b`, and its distance in columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule(pub Demand, pub u32, pub u32, pub u32);

/// What a nonterminal derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The whole input, a node or a group.
    Sequence,
    /// One of some terminals, with a production for each in order.
    Choice,
    /// Elements and the separators between them. The first symbol of several is a shorter list.
    List,
    /// Such a list, and perhaps a separator. For a list with a greatest length, there is a production for each length.
    Trailing,
    /// One symbol or none.
    Maybe,
}

/// How much a nonterminal derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    /// Any text but the empty one.
    Full,
    /// Only the empty text.
    Empty,
    /// A list that is not empty, with so many elements.
    Elements(Length),
    /// A list of one or more clauses of an `any_order`.
    Clauses,
}

impl Amount {
    /// As one word of the tables.
    pub fn word(self) -> u32 {
        match self {
            Self::Full => 0,
            Self::Empty => 1,
            Self::Clauses => 2,
            Self::Elements(length) => length.non_empty().word(),
        }
    }
}

/// The record of a nonterminal.
pub(crate) struct Nonterminal {
    pub role: Role,
    pub extent: Amount,
    pub productions: Range<u16>,
}

impl<'t> Tables<'t> {
    pub(crate) fn form_word(&self, index: u32) -> u32 {
        u32::from_le_bytes(self.forms[index as usize])
    }

    pub(crate) fn listed(&self, list: Header, index: u32) -> u32 {
        self.form_word(self.form_word(list as u32) + index)
    }

    fn length_of(&self, list: Header) -> u32 {
        self.form_word(self.form_word(list as u32) - 1)
    }

    pub(crate) fn list(&self, list: Header) -> impl Iterator<Item = u32> {
        (0..self.length_of(list)).map(move |index| self.listed(list, index))
    }

    /// A short text of each skip.
    pub(crate) fn texts_of_skips(&self) -> impl Iterator<Item = &'t str> {
        self.list(Header::Skips).map(|text| self.text(text as usize))
    }

    pub(crate) fn language_count(&self) -> u32 {
        self.form_word(Header::LanguageCount as u32)
    }

    /// A scanner row that matches a terminal, or `NONE` if no parse asks for it.
    pub(crate) fn row_of(&self, terminal: u16) -> u16 {
        self.listed(Header::Rows, terminal.into()) as u16
    }

    /// Scanner rows that together match every terminal. The first matches layout, and all that layout may precede.
    pub(crate) fn covering_rows(&self) -> impl Iterator<Item = u16> {
        self.list(Header::CoveringRows).map(|row| row as u16)
    }

    /// The language of a terminal, or of the number of terminals plus a skip.
    pub(crate) fn language_of_match(&self, candidate: u16) -> u32 {
        self.listed(Header::Languages, candidate.into())
    }

    pub(crate) fn nonterminal(&self, nonterminal: u16) -> Nonterminal {
        let word = |offset| self.listed(Header::Nonterminals, 4 * u32::from(nonterminal) + offset) as usize;
        Nonterminal {
            role: [Role::Sequence, Role::Choice, Role::List, Role::Trailing, Role::Maybe][word(0)],
            extent: match word(1) {
                0 => Amount::Full,
                1 => Amount::Empty,
                2 => Amount::Clauses,
                length => Amount::Elements(Length::of_word(length as u32)),
            },
            productions: word(2) as u16..word(3) as u16,
        }
    }

    /// Whether a nonterminal is a list of the clauses of an `any_order`.
    pub(crate) fn lists_clauses(&self, nonterminal: u16) -> bool {
        self.nonterminal(nonterminal).extent == Amount::Clauses
    }

    /// Which alternative of a choice, or clause of an `any_order`, a plain production comes from.
    pub(crate) fn alternative(&self, production: u16) -> u32 {
        let is_listed = u32::from(production) < self.length_of(Header::Alternatives);
        if is_listed { self.listed(Header::Alternatives, production.into()) } else { 0 }
    }

    /// Whether a plain production ends in a lookahead.
    pub(crate) fn has_followers(&self, production: u16) -> bool {
        self.listed(Header::Followers, production.into()) != 0
    }

    /// Whether the lookaheads that end a plain production let `terminal` come next.
    pub(crate) fn may_follow(&self, production: u16, terminal: u16) -> bool {
        let set = self.listed(Header::Followers, production.into());
        set == 0 || self.form_word(set + u32::from(terminal / 32)) >> (terminal % 32) & 1 != 0
    }
}
