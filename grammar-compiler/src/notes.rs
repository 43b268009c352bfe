//! What making up sentences takes besides the tables. The runtime's [`sample::Notes`] describes each part.

use bindwise_runtime::sample;

use crate::compile::Compiled;
use crate::grammar::{Grammar, Lexeme, Production, SymbolKind, TokenId};
use crate::names::Names;
use crate::templates::Templates;

/// The owner of a [`sample::Notes`].
#[derive(Clone, Debug, Default)]
pub struct Notes {
    examples: Vec<(u16, String)>,
    explicit_bits: Vec<u64>,
    entangled: Vec<u16>,
    /// The terminals that are typed tokens.
    pub typed: Vec<(u16, TokenId)>,
    /// What completion takes.
    pub templates: Templates,
    /// What a lossless tree takes.
    pub names: Names,
}

impl Notes {
    /// Gathers the notes of a compiled grammar.
    pub fn new(grammar: &Grammar, compiled: &Compiled) -> Self {
        let lowered = &compiled.lowered;
        let tokens = (0_u16..).zip(&lowered.terminals).filter_map(|(id, terminal)| match terminal.lexeme {
            Some(Lexeme::Token(token)) => Some((id, token)),
            _ => None,
        });
        let externs = (lowered.terminals.len() as u16..).zip(grammar.externs().map(|(token, _)| token));
        let examples = |(id, token)| grammar.token(token).examples.iter().map(move |(text, _)| (id, text.clone()));
        let written = (0..=u16::MAX).zip(&grammar.productions);
        Self {
            examples: tokens.clone().chain(externs).flat_map(examples).collect(),
            explicit_bits: compiled.bits.explicit.words().to_vec(),
            entangled: written.filter(|(_, production)| is_entangled(production)).map(|(id, _)| id).collect(),
            templates: Templates::new(grammar, lowered),
            names: Names::new(grammar, lowered),
            typed: tokens.filter(|&(_, token)| grammar.token(token).conversion.is_some()).collect(),
        }
    }

    /// Calls `with` on the notes as the runtime reads them.
    pub fn lend<T>(&self, with: impl FnOnce(sample::Notes<'_>) -> T) -> T {
        let examples: Vec<_> = self.examples.iter().map(|(id, text)| (*id, text.as_str())).collect();
        with(sample::Notes { examples: &examples, explicit_bits: &self.explicit_bits, entangled: &self.entangled })
    }
}

/// Whether a production has a restriction whose effects cannot be told from those of priorities.
fn is_entangled(production: &Production) -> bool {
    let mut found = production.context.can_refuse();
    for symbol in &production.symbols {
        symbol.walk(&mut |symbol| {
            found |= symbol.operand || matches!(&symbol.kind, SymbolKind::Sort(used) if !used.without_deep.is_empty());
        });
    }
    found
}
