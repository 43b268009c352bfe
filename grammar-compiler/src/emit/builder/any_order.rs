//! The actions that sort the clauses of an `any_order` into the order in which the grammar has them.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::model::index;
use super::Store;
use crate::grammar::{AnyOrder, Value};

impl Store<'_, '_> {
    pub(super) fn note_clause(&mut self, clause: usize) -> TokenStream {
        self.has_clauses = true;
        let clause = index(clause);
        quote!(self.clauses.push(#clause))
    }

    pub(super) fn any_order(&mut self, any: &AnyOrder) -> TokenStream {
        let (model, frame) = (self.model, self.frame.clone());
        let (rt, grammar) = (&model.rt, model.grammar);
        let (mut locals, mut arms, mut types, mut values) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (position, clause) in any.clauses.iter().enumerate() {
            let Some(ty) = grammar.clause_value(clause) else { continue };
            let (local, position) = (model.hidden(format_args!("clause{position}")), index(position));
            let own = grammar.value(clause.when_present()).map(|value| self.stack(&value));
            let found = own.as_ref().map_or_else(|| quote!(()), |stack| quote!(self.#stack.pop()));
            arms.push(quote!(#position => #local = #rt::Some(#found),));
            values.push(match own {
                None => quote!(#local.is_some()),
                Some(_) if clause.is_optional() => quote!(#local),
                Some(_) => quote!(#local.expect("the parser has seen each required clause")),
            });
            locals.push(local);
            types.push(ty);
        }
        if !any.has_labels() && values.len() > 1 {
            (types, values) = (vec![Value::Tuple(types)], vec![quote!((#(#values),*))]);
        }
        let stacks: Vec<_> = types.iter().map(|ty| self.stack(ty)).collect();
        quote!({
            #(let mut #locals = #rt::None;)*
            for _ in 0..#frame.count(0) {
                match self.clauses.pop() { #(#arms)* _ => {} }
            }
            #(self.#stacks.push(#values));*
        })
    }
}
