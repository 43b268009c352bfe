//! Writes out the uses of aliases, so that no later stage knows of them. A use stands for the symbols in parentheses.

use crate::collections::{Map, Set};
use crate::diagnostic::{Diagnostic, Severity};
use crate::syntax::{Alias, Block, MAX_DEPTH, Name, Term};

/// Aliases that double one another would otherwise grow without bound.
const MAX_WRITTEN_TERMS: usize = 100_000;

#[derive(Default)]
struct Writer {
    aliases: Map<String, Alias>,
    used: Set<String>,
    /// The aliases that are being written out, so that a use of one is a cycle.
    open: Vec<String>,
    /// Those that have an error.
    refused: Set<String>,
    /// Those of the current sort, which hide aliases.
    parameters: Vec<Name>,
    errors: Vec<Diagnostic>,
    written: usize,
}

/// The block gets the aliases of the fragments in `parts` as well, but for those whose name is taken.
pub(super) fn write_out(block: &mut Block, parts: &[Block], diagnostics: &mut Vec<Diagnostic>) {
    let mut writer = Writer::default();
    for alias in std::mem::take(&mut block.aliases) {
        let name = alias.name.clone();
        let defined = block.definition(&name).map(|definition| definition.name());
        let repeated = defined.or_else(|| writer.aliases.insert(name.text.clone(), alias).map(|_| &name));
        diagnostics.extend(repeated.map(|name| name.error(format!("`{name}` is already the name of an alias"))));
    }
    for alias in parts.iter().flat_map(|part| &part.aliases) {
        let is_free = parts.iter().chain([&*block]).all(|it| it.definition(&alias.name).is_none());
        if is_free && !writer.aliases.contains_key(&alias.name.text) {
            writer.aliases.insert(alias.name.text.clone(), alias.clone());
            writer.used.insert(alias.name.text.clone());
        }
    }
    if writer.aliases.is_empty() {
        return;
    }
    block.priorities.iter_mut().for_each(|line| writer.terms(&mut line.arguments, 0));
    for sort in block.sorts_mut() {
        writer.parameters.clone_from(&sort.parameters);
        sort.productions.iter_mut().for_each(|production| writer.terms(&mut production.body.inner, 0));
    }
    diagnostics.append(&mut writer.errors);
    block.aliases = writer.aliases.values().cloned().collect();
    if diagnostics.is_empty() && block.header.is_none() {
        for Alias { name, .. } in block.aliases.iter().filter(|alias| !writer.used.contains(&alias.name.text)) {
            let message = format!("no production uses the alias `{name}`");
            diagnostics.push(Diagnostic::new(Severity::Warning, name.span, &message));
        }
    }
}

impl Writer {
    fn terms(&mut self, terms: &mut [Term], depth: usize) {
        for term in terms {
            self.written += 1;
            let name = term.plain_name().filter(|name| !self.parameters.contains(name));
            match name.filter(|name| self.aliases.contains_key(&name.text)).map(|name| self.written_out(name, depth)) {
                Some(Some(body)) => {
                    // A fix can still put something beside the use.
                    let place = term.place;
                    term.replace(body);
                    term.place = place;
                }
                Some(None) => term.discard(),
                None => self.terms(&mut term.inner, depth + 1),
            }
        }
    }

    /// The body of an alias with its own aliases written out, unless it has an error.
    fn written_out(&mut self, name: &Name, depth: usize) -> Option<Term> {
        self.used.insert(name.text.clone());
        let fault = if self.open.contains(&name.text) {
            format!("the alias `{name}` is defined through itself, which only a sort can be")
        } else if depth + self.aliases[&name.text].body.height.max(1) > MAX_DEPTH {
            format!("with `{name}` written out, symbols nest more than {MAX_DEPTH} deep")
        } else if self.written > MAX_WRITTEN_TERMS {
            format!("with its aliases written out, the grammar has more than {MAX_WRITTEN_TERMS} symbols")
        } else if self.refused.contains(&name.text) {
            return None;
        } else {
            let mut body = self.aliases[&name.text].body.clone();
            self.open.push(name.text.clone());
            self.terms(&mut body.inner, depth + 1);
            self.open.pop();
            return (!self.refused.contains(&name.text)).then_some(body);
        };
        if self.refused.insert(name.text.clone()) {
            self.errors.push(name.error(fault));
        }
        self.refused.extend(self.open.iter().cloned());
        None
    }
}
