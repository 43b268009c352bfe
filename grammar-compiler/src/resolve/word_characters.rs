//! Reads `#![word_characters(..)]`.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::Resolver;
use super::attributes::text_argument;
use crate::grammar::Pattern;

const EXPECTED: &str = r#"expected a class of characters, as in `#![word_characters(r"[\w$]")]`"#;

impl Resolver<'_> {
    /// The characters of a block and of the fragments that share its language add up.
    pub(super) fn resolve_word_characters(&mut self) {
        for (attribute, language) in &self.block.word_characters {
            let Some((text, span)) = self.required(text_argument(attribute), attribute, EXPECTED) else { continue };
            match Pattern::regex(&text).and_then(|pattern| class_of(pattern).ok_or_else(|| EXPECTED.to_owned())) {
                Err(message) => self.error(span, message),
                Ok(class) => match self.grammar.word_characters.of(*language) {
                    Some(index) => self.grammar.word_characters.0[index].1.union(&class),
                    None => self.grammar.word_characters.0.push((*language, class)),
                },
            }
        }
    }
}

fn class_of(pattern: Pattern) -> Option<ClassUnicode> {
    let Pattern::Regex(regex) = pattern else { return None };
    match regex.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(bytes) => {
            let only: char = std::str::from_utf8(&bytes.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        _ => None,
    }
}
