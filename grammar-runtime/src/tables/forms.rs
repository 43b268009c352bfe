//! The productions as they were written, which the printer needs: [`Section::Forms`](super::format::Section::Forms).
//!
//! The section is a run of `u32` words that begins with the [`header`]. A record is named by the
//! index of its first word.
//!
//! | Record | Words |
//! |---|---|
//! | form | [`kind`] and [`flag`]s, [`hint`]s, its detail, number of members, the members' forms |
//! | detail of a literal or token | name, terminal, scanner row, number of examples, the examples |
//! | detail of a sort | name, entry point, nonterminal, that when empty, number of variants, number of brackets, the forms of both |
//! | detail of a sequence | name, production, language, number of rules, and for each a [`rule`] with two arguments and a distance in columns |
//! | nonterminal | [`role`], [`extent`], first production, end of its productions |
//!
//! Names and examples are offsets of texts. What is missing is [`NONE`](super::format::NONE).

use core::ops::Range;

use super::Tables;

/// The first words of the section.
pub mod header {
    /// The columns in one step of indentation.
    pub const INDENT: u32 = 0;
    /// The most blank lines in a row that the formatter keeps.
    pub const BLANK_LINES: u32 = 1;
    /// Where the detail of each sort is listed.
    pub const SORTS: u32 = 2;
    /// Where the form of each of the user's productions is listed.
    pub const PRODUCTIONS: u32 = 3;
    /// Where the records of the nonterminals begin.
    pub const NONTERMINALS: u32 = 4;
    /// Where each plain production has 0, or the place of one bit for each terminal that may follow it.
    pub const FOLLOWERS: u32 = 5;
    /// Where each terminal and then each skip has the language whose layout it follows or is.
    pub const LANGUAGES: u32 = 6;
    /// How many languages there are: the block's own, and the embedded ones.
    pub const LANGUAGE_COUNT: u32 = 7;
    /// Where a short text of each skip is listed.
    pub const SKIPS: u32 = 8;
    /// How many of those there are.
    pub const SKIP_COUNT: u32 = 9;
    /// The spaces between a token and the comment that ends its line.
    pub const COMMENT_GAP: u32 = 10;
    /// Where each terminal has a scanner row that matches it.
    pub const ROWS: u32 = 11;
    /// Where those rows are listed once each, after their number. The first matches layout.
    pub const COVERING_ROWS: u32 = 12;
    /// How many words there are.
    pub const LENGTH: u32 = 13;
}

/// What a form matches.
pub mod kind {
    /// Fixed text.
    pub const LITERAL: u32 = 0;
    /// A named token.
    pub const TOKEN: u32 = 1;
    /// One of its members, which are literals and tokens.
    pub const CHOICE: u32 = 2;
    /// A node.
    pub const SORT: u32 = 3;
    /// A production or a group. Its members are its parts.
    pub const SEQUENCE: u32 = 4;
    /// Its members are the element and perhaps the separator.
    pub const LIST: u32 = 5;
    pub(super) const MASK: u32 = 7;
}

/// What else is known of a form.
pub mod flag {
    /// It may be absent.
    pub const OPTIONAL: u32 = 1 << 3;
    /// When it is present, the tree has a value for it.
    pub const VALUED: u32 = 1 << 4;
    /// The tree says only whether it is present.
    pub const PRESENCE: u32 = 1 << 5;
    /// It is a group whose value is its text.
    pub const VERBATIM: u32 = 1 << 6;
    /// No layout may come between it and the part before.
    pub const TIGHT: u32 = 1 << 7;
    /// It is a list with no layout inside.
    pub const NO_SKIP: u32 = 1 << 8;
    /// It is a list that needs an element.
    pub const AT_LEAST_ONE: u32 = 1 << 9;
    /// It is a list that may end in a separator.
    pub const TRAILING: u32 = 1 << 10;
    /// It is a literal that matches in any letter case.
    pub const ANY_CASE: u32 = 1 << 11;
    /// It is a bracket.
    pub const BRACKET: u32 = 1 << 12;
    /// It has `#[ignore_layout]`.
    pub const IGNORES_LAYOUT: u32 = 1 << 13;
}

/// How a form would like to be laid out. Unlike a [`rule`], a hint never changes a tree.
pub mod hint {
    /// A line begins before it.
    pub const LINE: u32 = 1;
    /// A line begins before it if its node does not fit on one.
    pub const BREAK: u32 = 1 << 1;
    /// A line begins before it if it does not fit. For a literal, the rest of its sequence counts too.
    pub const WRAP: u32 = 1 << 2;
    /// A line that begins before it is indented.
    pub const DEEPER: u32 = 1 << 3;
    /// It is on a par with the part before, so a line that begins with it continues nothing.
    pub const PEER: u32 = 1 << 4;
    /// If it begins with `(` or `[`, it needs no space after anything but a keyword or an operator.
    pub const SUFFIX: u32 = 1 << 5;
    /// `WRAP` leaves it on the line before.
    pub const HUG: u32 = 1 << 6;
    /// No space before it, unless one is asked for.
    pub const NEAR_LEFT: u32 = 1 << 7;
    /// No space before it.
    pub const JOIN_LEFT: u32 = 1 << 8;
    /// It ends what an `OPENS` began.
    pub const CLOSES: u32 = 1 << 9;
    /// A space before it.
    pub const SPACE_LEFT: u32 = 1 << 10;
    /// No space after it, unless one is asked for.
    pub const NEAR_RIGHT: u32 = 1 << 11;
    /// No space after it.
    pub const JOIN_RIGHT: u32 = 1 << 12;
    /// A line begins after it.
    pub const LINE_AFTER: u32 = 1 << 13;
    /// It has indented lines of its own.
    pub const BLOCK: u32 = 1 << 14;
    /// What lies between it and its `CLOSES` gets indented lines of its own if it does not fit.
    pub const OPENS: u32 = 1 << 15;
    /// Each element of this list begins a line.
    pub const EACH_LINE: u32 = 1 << 16;
    /// Each does if the list does not fit on one.
    pub const EACH_BREAK: u32 = 1 << 17;
    /// Each does if it does not fit itself.
    pub const FILL: u32 = 1 << 18;
    /// Those lines begin with the separator.
    pub const LEADING: u32 = 1 << 19;
    /// It is a closing delimiter, paired or not.
    pub const CLOSER: u32 = 1 << 20;
    /// It is a node whose lists break with the delimiters around it.
    pub const SPREAD: u32 = 1 << 21;
    /// The lines that begin inside it are indented.
    pub const NEST: u32 = 1 << 22;
    /// A space after it.
    pub const SPACE_RIGHT: u32 = 1 << 31;

    /// The hints that bear on the gap before a form.
    pub const BEFORE: u32 = (SPACE_LEFT << 1) - 1;
    /// Those that bear on the gap after it.
    pub const AFTER: u32 = SPACE_RIGHT | NEAR_RIGHT | JOIN_RIGHT | LINE_AFTER | BLOCK;
}

/// What the text of a sequence has to obey. `a` and `b` are positions of parts.
pub mod rule {
    /// Scanner row `b` matches directly after `a` parts.
    pub const TEXT_IS: u32 = 0;
    /// It does not.
    pub const TEXT_IS_NOT: u32 = 1;
    /// `b` begins a line, at the distance from the first column of `a`. If they are one list, its elements do.
    pub const ALIGN: u32 = 2;
    /// The lines that begin in `b` begin at least the distance right of the first column of `a`.
    pub const OFFSIDE: u32 = 3;
    /// So does `b` itself.
    pub const INDENT: u32 = 4;
    /// `b` begins on a line below the last of `a`.
    pub const BELOW: u32 = 5;
    /// The parts from `a` to `b` lie on one line. With a distance of 1, only the first token of `b` does.
    pub const SINGLE_LINE: u32 = 6;
}

/// What a nonterminal derives.
pub mod role {
    /// The whole input, a node or a group.
    pub const SEQUENCE: u32 = 0;
    /// One of some terminals, with a production for each in order.
    pub const CHOICE: u32 = 1;
    /// Elements and the separators between them. The first symbol of several is a shorter list.
    pub const LIST: u32 = 2;
    /// Such a list, and perhaps a separator.
    pub const TRAILING: u32 = 3;
    /// One symbol or none.
    pub const MAYBE: u32 = 4;
}

/// How much a nonterminal derives.
pub mod extent {
    /// Any text but the empty one.
    pub const FULL: u32 = 0;
    /// Only the empty text.
    pub const EMPTY: u32 = 1;
    /// A list of one element.
    pub const ONE: u32 = 2;
    /// A list of more.
    pub const SEVERAL: u32 = 3;
}

/// The index of a form's first word.
pub(crate) type Form = u32;

/// The detail of a sort.
#[derive(Clone, Copy)]
pub(crate) struct SortDetail(u32);

/// The record of a nonterminal.
pub(crate) struct Nonterminal {
    pub role: u32,
    pub extent: u32,
    pub productions: Range<u16>,
}

impl<'t> Tables<'t> {
    pub(crate) fn form_word(&self, index: u32) -> u32 {
        u32::from_le_bytes(self.forms[index as usize])
    }

    fn listed(&self, list: u32, index: u32) -> u32 {
        self.form_word(self.form_word(list) + index)
    }

    pub(crate) fn kind(&self, form: Form) -> u32 {
        self.form_word(form) & kind::MASK
    }

    pub(crate) fn has(&self, form: Form, flag: u32) -> bool {
        self.form_word(form) & flag != 0
    }

    pub(crate) fn hints(&self, form: Form) -> u32 {
        self.form_word(form + 1)
    }

    fn detail(&self, form: Form, word: u32) -> u32 {
        self.listed(form + 2, word)
    }

    pub(crate) fn members(&self, form: Form) -> u32 {
        self.form_word(form + 3)
    }

    pub(crate) fn member(&self, form: Form, index: u32) -> Form {
        self.form_word(form + 4 + index)
    }

    /// A literal's text, or the name of a token, sort or production.
    pub(crate) fn name_of(&self, form: Form) -> &'t str {
        self.text(self.detail(form, 0) as usize)
    }

    /// A terminal for a literal or token, and a scanner row that matches it.
    pub(crate) fn scanned_as(&self, form: Form) -> (u16, u16) {
        (self.detail(form, 1) as u16, self.detail(form, 2) as u16)
    }

    pub(crate) fn example(&self, form: Form, index: u32) -> Option<&'t str> {
        if index < self.detail(form, 3) { Some(self.text(self.detail(form, 4 + index) as usize)) } else { None }
    }

    pub(crate) fn text_of_skip(&self, index: u32) -> &'t str {
        self.text(self.listed(header::SKIPS, index) as usize)
    }

    /// A short text of each skip.
    pub(crate) fn texts_of_skips(&self) -> impl Iterator<Item = &'t str> {
        (0..self.form_word(header::SKIP_COUNT)).map(|skip| self.text_of_skip(skip))
    }

    pub(crate) fn language_count(&self) -> u32 {
        self.form_word(header::LANGUAGE_COUNT)
    }

    /// A scanner row that matches a terminal, or `NONE` if no parse asks for it.
    pub(crate) fn row_of(&self, terminal: u16) -> u16 {
        self.listed(header::ROWS, terminal.into()) as u16
    }

    /// Scanner rows that together match every terminal. The first matches layout, and all that layout may precede.
    pub(crate) fn covering_rows(&self) -> impl Iterator<Item = u16> {
        (1..=self.listed(header::COVERING_ROWS, 0)).map(|index| self.listed(header::COVERING_ROWS, index) as u16)
    }

    pub(crate) fn source_of(&self, sequence: Form) -> u16 {
        self.detail(sequence, 1) as u16
    }

    /// The language of a production, whose layout its gaps have.
    pub(crate) fn language_of(&self, production: Form) -> u32 {
        self.detail(production, 2)
    }

    /// The same for a terminal, or for the number of terminals plus a skip.
    pub(crate) fn language_of_match(&self, candidate: u16) -> u32 {
        self.listed(header::LANGUAGES, candidate.into())
    }

    pub(crate) fn rules(&self, sequence: Form) -> u32 {
        self.detail(sequence, 3)
    }

    pub(crate) fn rule(&self, sequence: Form, index: u32) -> (u32, u32, u32, u32) {
        let word = |offset| self.detail(sequence, 4 + 4 * index + offset);
        (word(0), word(1), word(2), word(3))
    }

    pub(crate) fn form_of_source(&self, source: u16) -> Form {
        self.listed(header::PRODUCTIONS, source.into())
    }

    /// The form of a sort as a symbol with no hints.
    pub(crate) fn form_of_sort(&self, sort: usize) -> Form {
        self.listed(header::SORTS, sort as u32)
    }

    pub(crate) fn sort_of(&self, form: Form) -> SortDetail {
        SortDetail(self.form_word(form + 2))
    }

    pub(crate) fn entry_of(&self, sort: SortDetail) -> u16 {
        self.form_word(sort.0 + 1) as u16
    }

    /// The nonterminal for a node that stands on its own.
    pub(crate) fn root_of(&self, sort: SortDetail, empty: bool) -> u16 {
        self.form_word(sort.0 + 2 + u32::from(empty)) as u16
    }

    pub(crate) fn variant(&self, sort: SortDetail, index: usize) -> Form {
        self.form_word(sort.0 + 6 + index as u32)
    }

    pub(crate) fn bracket(&self, sort: SortDetail, index: u32) -> Option<Form> {
        let (variants, brackets) = (self.form_word(sort.0 + 4), self.form_word(sort.0 + 5));
        if index < brackets { Some(self.form_word(sort.0 + 6 + variants + index)) } else { None }
    }

    pub(crate) fn nonterminal(&self, nonterminal: u16) -> Nonterminal {
        let at = self.form_word(header::NONTERMINALS) + 4 * u32::from(nonterminal);
        let productions = self.form_word(at + 2) as u16..self.form_word(at + 3) as u16;
        Nonterminal { role: self.form_word(at), extent: self.form_word(at + 1), productions }
    }

    /// Whether a plain production ends in a lookahead.
    pub(crate) fn has_followers(&self, production: u16) -> bool {
        self.listed(header::FOLLOWERS, production.into()) != 0
    }

    /// Whether the lookaheads that end a plain production let `terminal` come next.
    pub(crate) fn may_follow(&self, production: u16, terminal: u16) -> bool {
        let set = self.listed(header::FOLLOWERS, production.into());
        set == 0 || self.form_word(set + u32::from(terminal / 32)) >> (terminal % 32) & 1 != 0
    }
}
