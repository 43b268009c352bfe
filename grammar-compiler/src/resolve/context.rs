//! Resolves `#[guard]`, `#[count]`, `#[update]` and `#[scoped]`.

use quote::quote;

use super::Resolver;
use super::productions::labelled;
use crate::compose::rust_items;
use crate::diagnostic::Diagnostic;
use crate::grammar::{CodeKind, ContextRules, Production, Symbol, SymbolKind};
use crate::syntax::{Attribute, Code, Name};

impl Resolver<'_> {
    /// Adds one attribute to a production. Its name, `owner`, goes into the message of a guard that has none.
    pub(super) fn context_rule(
        &self,
        attribute: &Attribute,
        owner: &Name,
        Production { symbols, context: rules, .. }: &mut Production,
    ) -> Result<(), Diagnostic> {
        let name = attribute.name.as_str();
        if matches!(name, "update" | "scoped") && self.grammar.state.is_none() && !self.block.incomplete {
            return Err(attribute.error(format!("`#[{name}]` needs a state; declare one with `state Type;`")));
        } else if name == "scoped" && attribute.rest.is_empty() {
            rules.scoped = true;
            return Ok(());
        }
        let Some(Code { kind, tokens, cursor, list, message }) = attribute.code() else {
            let example = match name {
                "update" => "(state.names.push(name.to_owned()))",
                "guard" => "(condition)]` or `#[guard(condition, \"message\")",
                "count" => "(list = length)",
                _ => "",
            };
            return Err(attribute.error(format!("expected the form `#[{name}{example}]`")));
        };
        let known = list.map_or(Ok(symbols.len()), |label| counted_list(&label, symbols, rules))?;
        cursor.names(true).iter().try_for_each(|variable| check_variable(variable, symbols, known))?;
        // The code of a fragment has to run where that stands.
        let call = attribute.call.as_ref().and_then(|call| {
            let function = rust_items::function(&call.route, &self.block.uses, "code", call.number)?;
            let arguments = &call.arguments;
            Some(quote!(#function(#(#arguments),*)))
        });
        let code = call.unwrap_or(tokens.clone());
        let plain_message = || format!("the guard `{tokens}` of `{}` does not hold here", owner.text);
        match kind {
            CodeKind::Guard => rules.guards.push((code, message.unwrap_or_else(plain_message))),
            CodeKind::Count => rules.counts.push((known, code)),
            CodeKind::Update => rules.updates.push(code),
        }
        Ok(())
    }
}

fn counted_list(label: &Name, symbols: &[Symbol], rules: &ContextRules) -> Result<usize, Diagnostic> {
    let fault = match labelled(label, symbols)? {
        index if !matches!(symbols[index].kind, SymbolKind::List(_)) => "is no list, so it has no count",
        index if rules.counts.iter().any(|(known, _)| *known == index) => "already has a count",
        index => return Ok(index),
    };
    Err(Diagnostic::error(label.span, format!("`{}` {fault}", label.text)))
}

/// Code can use a label only if it is among the first `known` symbols and can be read during the parse.
fn check_variable(variable: &Name, symbols: &[Symbol], known: usize) -> Result<(), Diagnostic> {
    let error = |fault: &str| Diagnostic::error(variable.span, format!("`{}` {fault}", variable.text));
    match symbols.iter().position(|symbol| symbol.has_label(&variable.text)) {
        Some(index) if index >= known => {
            Err(error("is not known yet: a count can use only what comes before its list"))
        }
        Some(index) if !symbols[index].is_readable() => {
            let advice = "it can use labelled tokens and literals, the `len()` of lists, and the state";
            Err(error("is built only once its reading has won, so this code cannot use it").note(advice))
        }
        None if symbols.iter().any(|symbol| symbol.any(&|it| it.has_label(&variable.text))) => {
            labelled(variable, symbols).map(drop)
        }
        _ => Ok(()),
    }
}
