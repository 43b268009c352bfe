//! What a lossless tree calls the parts of a grammar. The runtime's [`syntax::Names`] describes the format.

use bindwise_runtime::syntax;

use crate::grammar::{Grammar, Lexeme, Pattern, name_of};
use crate::lower::Lowered;

/// The owner of a [`syntax::Names`].
#[derive(Clone, Debug, Default)]
pub struct Names {
    texts: String,
    ends: Vec<u8>,
    counts: [usize; 2],
}

impl Names {
    /// Gathers the names of a lowered grammar.
    pub fn new(grammar: &Grammar, lowered: &Lowered) -> Self {
        let mut names = Self { counts: [grammar.entries().count(), grammar.productions.len()], ..Self::default() };
        for sort in grammar.entries() {
            names.push(&name_of(&grammar.sort(sort).name));
        }
        for production in &grammar.productions {
            let own = production.name.as_ref().map_or("_".into(), name_of);
            let mut text = format!("{} {own}", name_of(&grammar.sort(production.sort).name));
            for part in production.parts() {
                let symbols = part.labelled_clauses().unwrap_or(std::slice::from_ref(part)).iter();
                let labels: Vec<String> =
                    symbols.map(|it| it.label.as_ref().map(name_of).unwrap_or_default()).collect();
                text += &format!(" {}", labels.join(","));
            }
            names.push(text.trim_end());
        }
        for terminal in &lowered.terminals {
            match &terminal.lexeme {
                Some(Lexeme::Literal(literal)) => names.push(&literal.text),
                Some(Lexeme::Token(token)) => names.push(&name_of(&grammar.token(*token).name)),
                None => names.push(""),
            }
        }
        for skip in &grammar.skips {
            match skip.pattern {
                Pattern::Token(token) => names.push(&name_of(&grammar.token(token).name)),
                _ => names.push(""),
            }
        }
        names
    }

    fn push(&mut self, name: &str) {
        self.texts += name;
        self.ends.extend((self.texts.len() as u32).to_le_bytes());
    }

    /// The names as the runtime reads them.
    pub fn lend(&self) -> syntax::Names<'_> {
        syntax::Names { texts: &self.texts, ends: &self.ends, counts: self.counts }
    }
}
