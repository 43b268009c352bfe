//! `alias Name = symbols;` gives symbols a name, and no type: each use stands for them in parentheses.
//!
//! The uses are written out here, so no later stage knows of aliases.

use proc_macro2::Ident;

use super::{Block, Body, Cursor, MAX_DEPTH, Parser, Term, TermKind, name_of};
use crate::collections::Map;
use crate::diagnostic::{Diagnostic, Severity};

/// Aliases that double one another would otherwise grow without bound.
const MAX_WRITTEN_TERMS: usize = 100_000;

#[derive(Clone)]
pub(crate) struct Alias {
    pub name: Ident,
    pub body: Body,
    used: bool,
    /// Whether it is being written out, so that a use of it is a cycle.
    open: bool,
    /// Whether an error about it was reported.
    refused: bool,
}

impl Parser {
    /// Reads what follows the word `alias`.
    pub(super) fn alias(&mut self, cursor: &mut Cursor) {
        let Some(name) = cursor.take_ident() else {
            self.block.has_unseen_names = true;
            return self.expected(cursor, "the alias's name");
        };
        if !cursor.take_punct('=') {
            self.expected(cursor, "`=` and symbols");
        }
        let body = self.body(cursor, 0);
        self.block.aliases.push(Alias { name, body, used: false, open: false, refused: false });
    }
}

impl Block {
    /// Replaces each use of an alias in a production with its symbols. The block's own names hide `inherited` ones.
    pub fn write_out_aliases(&mut self, inherited: Vec<Alias>, diagnostics: &mut Vec<Diagnostic>) {
        let mut writer = Writer { aliases: Map::new(), parameters: Vec::new(), diagnostics, written: 0 };
        if self.aliases.is_empty() && inherited.is_empty() {
            return;
        }
        for alias in std::mem::take(&mut self.aliases) {
            let name = alias.name.clone();
            if let Some(definition) = self.definitions.iter().find(|it| name_of(it.name()) == name_of(&name)) {
                writer.repeated(definition.name());
            } else if writer.aliases.insert(name_of(&name), alias).is_some() {
                writer.repeated(&name);
            }
        }
        for alias in inherited {
            if self.definitions.iter().all(|definition| *definition.name() != alias.name) {
                writer.aliases.get_or_insert_with(name_of(&alias.name), |_| Alias { used: true, ..alias });
            }
        }
        let arguments = self.priorities.iter_mut().filter_map(|line| line.arguments.as_mut());
        arguments.flat_map(|arguments| &mut arguments.terms).for_each(|term| writer.term(term, 0));
        for sort in self.sorts_mut() {
            writer.parameters.clone_from(&sort.parameters);
            sort.productions.iter_mut().for_each(|production| writer.body(&mut production.body, 0));
        }
        self.aliases = writer.aliases.values().cloned().collect();
        if writer.diagnostics.is_empty() && self.header.is_none() {
            for Alias { name, .. } in writer.aliases.values().filter(|alias| !alias.used) {
                let message = format!("no production uses the alias `{name}`");
                writer.diagnostics.push(Diagnostic::new(Severity::Warning, name.span(), &message));
            }
        }
    }
}

struct Writer<'a> {
    aliases: Map<String, Alias>,
    /// Those of the current sort, which hide aliases.
    parameters: Vec<Ident>,
    diagnostics: &'a mut Vec<Diagnostic>,
    written: usize,
}

impl Writer<'_> {
    fn repeated(&mut self, name: &Ident) {
        self.diagnostics.push(Diagnostic::error(name.span(), format!("`{name}` is already the name of an alias")));
    }

    fn body(&mut self, body: &mut Body, depth: usize) {
        body.alternatives.iter_mut().flatten().for_each(|term| self.term(term, depth));
    }

    fn term(&mut self, term: &mut Term, depth: usize) {
        self.written += 1;
        match &mut term.kind {
            TermKind::Name(_, Some(arguments)) => arguments.terms.iter_mut().for_each(|it| self.term(it, depth + 1)),
            TermKind::Name(name, None) if !self.parameters.contains(name) => {
                if let Some(kind) = self.written_out(name, depth) {
                    term.kind = kind;
                }
            }
            TermKind::Group(body) => self.body(body, depth + 1),
            TermKind::Optional(inner) | TermKind::Lookahead { term: inner, .. } | TermKind::Minus(inner, _) => {
                self.term(inner, depth + 1);
            }
            TermKind::Repeat(repeat) => {
                self.term(&mut repeat.element, depth + 1);
                repeat.separator.iter_mut().for_each(|separator| self.term(separator, depth + 1));
            }
            _ => {}
        }
    }

    /// What `name` stands for, if it is an alias.
    fn written_out(&mut self, name: &Ident, depth: usize) -> Option<TermKind> {
        let key = name_of(name);
        let alias = self.aliases.get_mut(&key)?;
        alias.used = true;
        let fault = if alias.open {
            Some(format!("the alias `{name}` is defined through itself, which only a sort can be"))
        } else if depth + alias.body.height() >= MAX_DEPTH {
            Some(format!("with `{name}` written out, symbols nest more than {MAX_DEPTH} deep"))
        } else if self.written > MAX_WRITTEN_TERMS {
            Some(format!("with its aliases written out, the grammar has more than {MAX_WRITTEN_TERMS} symbols"))
        } else {
            None
        };
        if let Some(message) = fault {
            if !alias.refused {
                self.diagnostics.push(Diagnostic::error(name.span(), message));
            }
            self.aliases.lists_mut().1.iter_mut().for_each(|alias| alias.refused |= alias.open);
            self.aliases.get_mut(&key)?.refused = true;
        }
        let alias = self.aliases.get_mut(&key)?;
        if alias.refused {
            return Some(TermKind::Broken);
        }
        alias.open = true;
        let mut body = alias.body.clone();
        self.body(&mut body, depth + 1);
        let alias = self.aliases.get_mut(&key)?;
        alias.open = false;
        Some(if alias.refused { TermKind::Broken } else { TermKind::Group(body) })
    }
}
