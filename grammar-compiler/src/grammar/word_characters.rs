//! Which characters make up words, and so where a literal may end.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{LanguageId, Literal};

/// What `#![word_characters(..)]` says for each language that has it. In the others they are letters, digits and `_`.
#[derive(Clone, Debug, Default)]
pub struct WordCharacters(pub Vec<(LanguageId, ClassUnicode)>);

/// What a literal does just before a word character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ending {
    /// It matches, as it does not end in one itself.
    #[default]
    Anywhere,
    /// It is a word, and does not match. The characters are the usual ones, or those at this index.
    Word(Option<usize>),
    /// It gives way to a token that does not end inside a word.
    GivesWay,
}

impl WordCharacters {
    /// The index of a language's own characters.
    pub fn of(&self, language: LanguageId) -> Option<usize> {
        self.0.iter().position(|(own, _)| *own == language)
    }

    /// Whether a character is among the usual ones, or those at an index.
    pub fn has(&self, index: Option<usize>, character: char) -> bool {
        let Some(index) = index else { return character.is_alphanumeric() || character == '_' };
        let ranges: &[ClassUnicodeRange] = self.0[index].1.ranges();
        ranges.get(ranges.partition_point(|it| it.end() < character)).is_some_and(|it| it.start() <= character)
    }

    /// How a literal of a language's productions ends.
    pub fn ending(&self, literal: &Literal, language: LanguageId) -> Ending {
        let (index, text) = (self.of(language), &literal.text);
        let begins_as_a_name = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
        if !text.ends_with(|last| self.has(index, last)) {
            Ending::Anywhere
        } else if literal.is_word() || (begins_as_a_name && text.chars().all(|it| self.has(index, it))) {
            Ending::Word(index)
        } else {
            Ending::GivesWay
        }
    }

    /// Whether a literal ends in a word character of any language.
    pub fn may_end(&self, literal: &Literal) -> bool {
        let mut indices = (0..self.0.len()).map(Some).chain([None]);
        indices.any(|index| literal.text.ends_with(|last| self.has(index, last)))
    }
}
