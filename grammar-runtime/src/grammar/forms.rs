//! The productions as they were written, with their lists, optionals and groups.

use super::Grammar;
use crate::tables::Tables;
use crate::tables::format::NONE;
use crate::tables::forms::{Demand, FormFlags, Header, Hints, Kind, Length, Rule};

/// A production, or one symbol in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(u32);

/// The forms of one grammar.
#[derive(Clone, Copy, Debug)]
pub struct Forms<'t>(&'t Tables<'t>);

/// The settings of `#![format(..)]`.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The columns in one step of indentation.
    pub indent: u32,
    /// The most blank lines in a row that are kept.
    pub blank_lines: u32,
    /// The spaces between a token and the comment that ends its line.
    pub comment_gap: u32,
}

impl<'t> Grammar<'t> {
    /// Its productions as they were written.
    pub fn forms(self) -> Forms<'t> {
        Forms(self.tables)
    }
}

impl<'t> Forms<'t> {
    pub(crate) fn tables(self) -> &'t Tables<'t> {
        self.0
    }

    /// The block's settings.
    pub fn settings(self) -> Settings {
        let [indent, blank_lines, comment_gap] =
            [Header::Indent, Header::BlankLines, Header::CommentGap].map(|word| self.0.form_word(word as u32));
        Settings { indent, blank_lines, comment_gap }
    }

    /// The comments that turn the formatter off and on. One that the grammar does not name is empty.
    pub fn switches(self) -> [&'t str; 2] {
        [Header::Off, Header::On].map(|word| self.0.text(self.0.form_word(word as u32) as usize))
    }

    /// The user's production with this index.
    pub fn of_source(self, source: u16) -> Form {
        Form(self.0.listed(Header::Productions, source.into()))
    }

    /// All of the user's productions.
    pub fn productions(self) -> impl Iterator<Item = Form> + use<'t> {
        self.0.list(Header::Productions).map(Form)
    }

    /// The sort with this index, as a symbol with no hints.
    pub fn of_sort(self, sort: usize) -> Form {
        Form(self.0.listed(Header::Sorts, sort as u32))
    }

    /// What a form matches.
    pub fn kind(self, form: Form) -> Kind {
        use Kind::{Choice, Either, List, Literal, Sequence, Sort, Token};
        [Literal, Token, Choice, Sort, Sequence, List, Either][self.0.form_word(form.0) as usize & 7]
    }

    /// Whether it has any of these flags.
    pub fn has(self, form: Form, flags: FormFlags) -> bool {
        self.0.form_word(form.0) & flags.bits() != 0
    }

    /// How it would like to be laid out.
    pub fn hints(self, form: Form) -> Hints {
        Hints::from_bits_retain(self.0.form_word(form.0 + 1))
    }

    /// How many members it has.
    pub fn members(self, form: Form) -> u32 {
        self.0.form_word(form.0 + 3)
    }

    /// One of them.
    pub fn member(self, form: Form, index: u32) -> Form {
        Form(self.0.form_word(form.0 + 4 + index))
    }

    /// How many elements a list may have.
    pub fn length(self, list: Form) -> Length {
        Length::of_word(self.0.form_word(list.0 + 2))
    }

    /// The clauses of an `any_order`.
    pub fn clauses(self, any_order: Form) -> impl Iterator<Item = Form> {
        let choice = self.member(self.member(any_order, 0), 0);
        (0..self.members(choice)).map(move |index| self.member(choice, index))
    }

    /// The members of a choice, or else just the form.
    pub fn alternatives(self, form: Form) -> impl Iterator<Item = Form> + Clone {
        let is_choice = self.kind(form) == Kind::Choice;
        let count = if is_choice { self.members(form) } else { 1 };
        (0..count).map(move |index| if is_choice { self.member(form, index) } else { form })
    }

    /// A literal's text, or the name of a token, sort or production.
    pub fn name(self, form: Form) -> &'t str {
        self.0.text(self.detail(form, 0) as usize)
    }

    /// A terminal for a literal or token that some parse uses.
    pub fn terminal(self, form: Form) -> Option<u16> {
        if matches!(self.kind(form), Kind::Literal | Kind::Token) { self.id(form, 1) } else { None }
    }

    /// The texts that a literal or token may be given, the best first.
    pub fn examples(self, form: Form) -> impl Iterator<Item = &'t str> {
        (0..self.detail(form, 2)).map(move |index| self.0.text(self.detail(form, 3 + index) as usize))
    }

    /// The index of a production. A group has none.
    pub fn source(self, sequence: Form) -> Option<u16> {
        self.id(sequence, 1)
    }

    /// The language whose layout the gaps of a production have.
    pub fn language(self, production: Form) -> u32 {
        self.detail(production, 2)
    }

    /// What the text of a production or group has to obey.
    pub fn rules(self, sequence: Form) -> impl Iterator<Item = Rule> {
        use Demand::{Align, Below, Indent, Line, Offside, SingleLine, TextIs, TextIsNot};
        (0..self.detail(sequence, 3)).map(move |index| {
            let word = |offset| self.detail(sequence, 4 + 4 * index + offset);
            let demand = [TextIs, TextIsNot, Align, Offside, Indent, Below, SingleLine, Line][word(0) as usize];
            Rule(demand, word(1), word(2), word(3))
        })
    }

    /// The entry point of a sort that is `pub`.
    pub fn entry(self, sort: Form) -> Option<usize> {
        self.id(sort, 1).map(usize::from)
    }

    /// The nonterminal for a node of a sort that stands on its own, unless no parse uses the sort.
    pub fn root(self, sort: Form, is_empty: bool) -> Option<u16> {
        self.id(sort, 2 + u32::from(is_empty))
    }

    /// The production of a sort's variant.
    pub fn variant(self, sort: Form, index: usize) -> Form {
        Form(self.detail(sort, 6 + index as u32))
    }

    /// A sort's bracket with this index.
    pub fn bracket(self, sort: Form, index: u32) -> Option<Form> {
        (index < self.detail(sort, 5)).then(|| Form(self.detail(sort, 6 + self.detail(sort, 4) + index)))
    }

    fn detail(self, form: Form, word: u32) -> u32 {
        self.0.form_word(self.0.form_word(form.0 + 2) + word)
    }

    fn id(self, form: Form, word: u32) -> Option<u16> {
        Some(self.detail(form, word) as u16).filter(|&id| id != NONE)
    }
}
