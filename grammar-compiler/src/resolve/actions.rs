//! Checks the types of sorts, the actions of productions, and the `context` item.

use proc_macro2::TokenStream;

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::grammar::Production;
use crate::syntax::{self, Cursor, Definition, Name};

impl Resolver<'_> {
    pub(super) fn declare_context(&mut self) {
        let block = self.block;
        self.grammar.cx_type = block.contexts.first().map(|context| self.checked_type(&context.ty, &[]));
        for context in block.contexts.iter().skip(1) {
            self.error(context.span, "a grammar has only one context; put both in one type");
        }
    }

    /// The type of a sort's values, if it has actions. It is empty only after an error.
    pub(super) fn value_type(&mut self, sort: &syntax::Sort) -> Option<TokenStream> {
        let Some(ty) = &sort.ty else {
            let action = sort.productions.iter().find_map(|production| production.action.as_ref())?;
            // A fragment may add to a sort whose type only its users know.
            if !self.block.has_unseen_names {
                let message = format!("an action needs a sort with a type; write `{}: Type`", sort.name);
                self.error(action.arrow, message);
            }
            return Some(TokenStream::new());
        };
        if let Some(derive) = sort.attributes.iter().find(|attribute| attribute.name == "derive") {
            let message =
                format!("`{}` has a type of your own, so `#[derive]` belongs where that is defined", sort.name);
            self.report(derive.error(message));
        }
        Some(self.checked_type(ty, &sort.parameters))
    }

    /// The type, or nothing if it names a sort that has a type. In the block's module that name stands for the sort.
    fn checked_type(&mut self, ty: &TokenStream, parameters: &[Name]) -> TokenStream {
        let is_typed_sort = |name: &Name| {
            let is_typed = |sort: &syntax::Sort| sort.ty.is_some() && sort.instance.is_none();
            !parameters.contains(name)
                && matches!(self.block.definition(name), Some(Definition::Sort(it)) if is_typed(it))
        };
        let mut names = Cursor::new(ty.clone(), None).names(true).into_iter();
        let Some(name) = names.find(is_typed_sort) else { return ty.clone() };
        let message = format!("`{name}` is the sort here, and not your type; write its path, as in `ast::{name}`");
        let error = Diagnostic::error(name.span.rust.into(), message);
        self.report(error.note("a sort's name is a type in its module, which has the sort's `parse`"));
        TokenStream::new()
    }

    /// A production of a sort with a type needs an action, unless it is a bracket or can pass its one value on.
    pub(super) fn check_action(&mut self, production: &Production) {
        let Some(ty) = &self.grammar.sort(production.sort).value_type else { return };
        let values = self.grammar.fields(&production.symbols).len();
        let passes_on = values == 1 || values == 0 && ty.to_string() == "()";
        match (&production.name, &production.action) {
            (None, Some(action)) => {
                self.error(action.arrow, "a bracket passes its value on; give the production a name to have an action");
            }
            (Some(name), None) if !passes_on && !ty.is_empty() && !self.current.broken => {
                let message =
                    format!("`{name}` needs an action, since its sort has a type; write `=> value` before its `;`");
                let error = Diagnostic::error(production.span, message);
                self.report(error.note("only a production with exactly one value can do without, and passes that on"));
            }
            _ => {}
        }
    }
}
