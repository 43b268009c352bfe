//! What to write for each symbol.

use alloc::vec::Vec;

use crate::grammar::{Grammar, Production, ProductionId, Symbol};
use crate::tables::format::NONE;
use crate::tables::{Cells, cell_at};

/// What the compiler has worked out for completion. A program that completes nothing does not carry it.
#[derive(Clone, Copy, Debug)]
pub struct Templates<'t> {
    /// Little-endian `u16`s. For each terminal and then each nonterminal: its flags and
    /// the number of its fillings. Each filling is the plain production that it comes from or [`NONE`], its length,
    /// and its terminals and sorts. The first is the one to write if nothing else is asked for.
    pub fillings: &'t [u8],
    /// The doc comment of each production as it was written, with a NUL between two.
    pub docs: &'t str,
}

/// How one symbol is written.
pub(super) struct Template<'t> {
    /// The symbol's [index](Grammar::index_of).
    pub index: usize,
    /// A literal's text, or the name of a token or a sort.
    pub name: &'t str,
    pub literal: Option<&'t str>,
    pub is_terminal: bool,
    flags: u16,
    /// Each way to write it: the production that has to be allowed for that, and the terminals and sorts to write.
    pub fillings: Vec<(Option<Production<'t>>, Cells<'t>)>,
}

impl<'t> Templates<'t> {
    /// The flag of a symbol that no layout can come before.
    pub const JOINED: u16 = 1;
    /// The flag of a literal that matches in any letter case.
    pub const ANY_CASE: u16 = 2;
    /// The flag of a sort that stands for one sign, which says what operator the production around it is.
    pub const SIGN: u16 = 1 << 8;

    pub(super) fn read(self, grammar: Grammar<'t>) -> Vec<Template<'t>> {
        let (tables, mut cells, mut templates) = (grammar.tables(), self.fillings.as_chunks().0, Vec::new());
        for index in 0..grammar.symbol_count() {
            let (flags, count, mut fillings) = (cell_at(cells, 0), cell_at(cells, 1), Vec::new());
            cells = &cells[2..];
            for _ in 0..count {
                let (origin, (symbols, rest)) = (cell_at(cells, 0), cells[2..].split_at(cell_at(cells, 1).into()));
                fillings.push(((origin != NONE).then(|| grammar.production(ProductionId(origin))), symbols));
                cells = rest;
            }
            let (name, literal) = match grammar.symbol(index) {
                Symbol::Terminal(id) => (tables.text(tables.terminal(id.0).name()), grammar.literal(id)),
                Symbol::Nonterminal(id) => {
                    let source = grammar.productions_of(id).next().and_then(Production::source);
                    (source.and_then(|it| tables.source_name(it).split(':').next()).unwrap_or_default(), None)
                }
            };
            let is_terminal = index < grammar.terminal_count();
            templates.push(Template { index, name, literal, is_terminal, flags, fillings });
        }
        templates
    }
}

impl Template<'_> {
    /// Whether no layout can come before it.
    pub fn is_joined(&self) -> bool {
        self.flags & Templates::JOINED != 0
    }

    /// The user's production for the sign that it stands for, if it is one.
    pub fn sign(&self) -> Option<u16> {
        self.fillings.first().filter(|_| self.flags & Templates::SIGN != 0)?.0?.source()
    }

    /// Whether it stands for an `any_order`.
    pub fn is_any_order(&self, grammar: Grammar<'_>) -> bool {
        let first = self.fillings.first().and_then(|(production, _)| production.as_ref()?.symbol(0));
        matches!(first, Some(Symbol::Nonterminal(list)) if grammar.tables().lists_clauses(list.0))
    }

    /// Whether `typed` asks for this literal. A sign that is typed to its end does so no longer, but a word does.
    pub fn begins_with(&self, typed: &str) -> bool {
        let Some(start) = self.literal.and_then(|text| text.get(..typed.len())) else { return false };
        (start == typed || (self.flags & Templates::ANY_CASE != 0 && start.to_lowercase() == typed.to_lowercase()))
            && (typed.len() < self.name.len() || typed.chars().any(char::is_alphabetic))
    }
}
