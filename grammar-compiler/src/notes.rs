//! What making up sentences takes besides the tables. The runtime's [`sample::Notes`] describes each part.

use bindwise_runtime::sample;

use crate::compile::Compiled;
use crate::grammar::{Grammar, Lexeme, Production, SymbolKind, TokenId};
use crate::templates::Templates;

/// The owner of a [`sample::Notes`].
#[derive(Clone, Debug, Default)]
pub struct Notes {
    names: String,
    examples: Vec<(u16, String)>,
    lookaheads: Vec<(bool, Vec<u16>)>,
    followed_by: Vec<(u16, u16)>,
    explicit_bits: Vec<u64>,
    entangled: Vec<u16>,
    /// The terminals that are typed tokens.
    pub typed: Vec<(u16, TokenId)>,
    /// What completion takes.
    pub templates: Templates,
}

impl Notes {
    /// Gathers the notes of a compiled grammar.
    pub fn new(grammar: &Grammar, compiled: &Compiled) -> Self {
        let lowered = &compiled.lowered;
        let terminals = || (0_u16..).zip(&lowered.terminals);
        let tokens = terminals().filter_map(|(id, terminal)| match terminal.lexeme {
            Some(Lexeme::Token(token)) => Some((id, token)),
            _ => None,
        });
        let externs = (lowered.terminals.len() as u16..).zip(grammar.externs().map(|(token, _)| token));
        let examples = |(id, token)| grammar.token(token).examples.iter().map(move |(text, _)| (id, text.clone()));
        let lookaheads = lowered.lookaheads.iter().map(|lookahead| {
            let named = terminals().filter(|(_, terminal)| lookahead.allows(terminal) == lookahead.positive);
            (lookahead.positive, named.map(|(id, _)| id).collect())
        });
        let plains = (0_u16..).zip(&lowered.productions);
        let written = || (0..=u16::MAX).zip(&grammar.productions);
        Self {
            names: written().map(|(_, production)| name_of(grammar, production)).collect::<Vec<_>>().join(" "),
            examples: tokens.clone().chain(externs).flat_map(examples).collect(),
            lookaheads: lookaheads.collect(),
            followed_by: plains
                .flat_map(|(id, it)| it.followed_by.iter().map(move |&ahead| (id, ahead as u16)))
                .collect(),
            explicit_bits: compiled.bits.explicit.words().to_vec(),
            entangled: written().filter(|(_, production)| is_entangled(production)).map(|(id, _)| id).collect(),
            templates: Templates::new(grammar, lowered),
            typed: tokens.filter(|&(_, token)| grammar.token(token).conversion.is_some()).collect(),
        }
    }

    /// Calls `with` on the notes as the runtime reads them.
    pub fn lend<T>(&self, with: impl FnOnce(sample::Notes<'_>) -> T) -> T {
        let examples: Vec<_> = self.examples.iter().map(|(id, text)| (*id, text.as_str())).collect();
        let lookaheads: Vec<_> = self.lookaheads.iter().map(|(positive, named)| (*positive, &named[..])).collect();
        with(sample::Notes {
            names: &self.names,
            examples: &examples,
            lookaheads: &lookaheads,
            followed_by: &self.followed_by,
            explicit_bits: &self.explicit_bits,
            entangled: &self.entangled,
        })
    }
}

fn name_of(grammar: &Grammar, production: &Production) -> String {
    let sort = grammar.sort(production.sort);
    match &production.name {
        _ if sort.is_struct => sort.name.to_string(),
        Some(name) => format!("{}::{name}", sort.name),
        None => format!("{}::_", sort.name),
    }
}

fn is_entangled(production: &Production) -> bool {
    let mut found = production.context.can_refuse();
    for symbol in &production.symbols {
        symbol.walk(&mut |symbol| {
            found |= symbol.operand || matches!(&symbol.kind, SymbolKind::Sort(used) if !used.without_deep.is_empty());
        });
    }
    found
}
