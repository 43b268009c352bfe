//! The store, which has a stack for each type of value, and the actions that work on it.

use bindwise_runtime::tables::Tables;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Parser;
use super::empty::EmptySorts;
use super::model::{Model, index};
use super::tokens::converter;
use crate::collections::Map;
use crate::grammar::{Action, ProductionId, Symbol, SymbolKind, Value};

/// The most productions that get code of their own. Past this, the code costs more than it saves.
const MOST_UNROLLED: usize = 128;

pub struct Store<'m, 'g> {
    model: &'m Model<'g>,
    empty: EmptySorts,
    /// The field of each stack that some code uses.
    stacks: Map<Value, Ident>,
    frame: Ident,
}

/// An expression that gives the value of one part.
struct Read {
    code: TokenStream,
    /// Whether it takes from a stack, and so has to run after those of later parts.
    pops: bool,
}

impl<'m, 'g> Store<'m, 'g> {
    pub fn new(model: &'m Model<'g>) -> Self {
        Self { model, empty: EmptySorts::new(model.grammar), stacks: Map::new(), frame: model.hidden("frame") }
    }

    pub fn name(&self) -> Ident {
        self.model.hidden("Store")
    }

    /// The field that holds the stack for this type of value.
    pub fn stack(&mut self, value: &Value) -> Ident {
        let count = self.stacks.len();
        self.stacks.get_or_insert_with(value.clone(), |_| format_ident!("stack{count}")).clone()
    }

    /// The type, with its `new` and its implementation of `Builder`.
    pub fn finish(mut self, parser: Parser<'_>) -> TokenStream {
        let actions = parser.actions;
        let unrolled = self.unrolled(parser);
        let inline = match unrolled {
            Some(_) => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            // One function for each action keeps both the dispatch and the borrow checker quick.
            None => quote!(#[inline(never)]),
        };
        let (rt, name, frame, action) = (&self.model.rt, self.name(), self.frame.clone(), self.model.hidden("action"));
        let signature = quote! {
            (&mut self, #action: #rt::u16, #frame: &#rt::Frame<'_, 'i>) -> #rt::Result<(), #rt::BadValue>
        };
        let (mut functions, mut dispatch) = (Vec::new(), Vec::new());
        for (id, action) in actions.iter().enumerate() {
            let (function, id, body) = (format_ident!("action{id}"), index(id), self.action(action));
            functions.push(quote! {
                #inline
                fn #function(&mut self, #frame: &#rt::Frame<'_, 'i>) -> #rt::Result<(), #rt::BadValue> { #body; #rt::Ok(()) }
            });
            dispatch.push(quote!(#id => self.#function(#frame)));
        }
        let fields: Vec<&Ident> = self.stacks.values().collect();
        let types = self.stacks.keys().map(|value| self.model.rust_type(value, rt));
        quote! {
            struct #name<'i> {
                arena: #rt::Arena,
                input: ::core::marker::PhantomData<&'i ()>,
                #(#fields: #rt::Stack<#types>,)*
            }
            impl<'i> #name<'i> {
                #[inline]
                fn new() -> Self {
                    Self { arena: #rt::Arena::new(), input: ::core::marker::PhantomData, #(#fields: #rt::Stack::EMPTY,)* }
                }
                #(#functions)*
            }
            impl<'i> #rt::Builder<'i> for #name<'i> {
                #unrolled
                #inline
                fn build #signature {
                    match #action { #(#dispatch,)* _ => #rt::Ok(()) }
                }
            }
        }
    }

    /// For a small grammar in an optimised build, `Builder::complete` with an arm for each production.
    fn unrolled(&self, parser: Parser<'_>) -> Option<TokenStream> {
        let tables = Tables::new(parser.tables);
        if tables.productions().len() > MOST_UNROLLED {
            return None;
        }
        let (rt, production, step) = (&self.model.rt, self.model.hidden("production"), self.model.hidden("step"));
        let arms = tables.productions().map(|id| {
            let (action, id) = (index(tables.production(id).action().into()), index(id.into()));
            quote!(#id => #step.run(#id, #action, self),)
        });
        Some(quote! {
            #[cfg(not(debug_assertions))]
            #[inline(always)]
            fn complete(&mut self, #production: #rt::u16, #step: #rt::Step<'_, '_, 'i>) -> #rt::Stepped {
                match #production { #(#arms)* _ => ::core::unreachable!() }
            }
        })
    }

    fn action(&mut self, action: &Action) -> TokenStream {
        match action {
            Action::Node(production) => self.node(*production),
            Action::Group(symbols) => self.group(symbols),
            Action::Text => {
                let (stack, frame) = (self.stack(&Value::Text), &self.frame);
                quote!(self.#stack.push(#frame.whole_text()))
            }
        }
    }

    fn node(&mut self, production: ProductionId) -> TokenStream {
        let Some(variant) = self.model.variant(production) else { return quote!({}) };
        let reads =
            variant.fields.iter().map(|field| (&field.member, self.read(field.symbol, &field.value, field.part)));
        // The fields of a struct expression run in the order in which they are written.
        let fields = in_running_order(reads.collect()).map(|(member, code)| quote!(#member: #code));
        let path = self.model.path(variant);
        let stack = self.stack(&Value::Node(variant.production.sort));
        let push =
            if self.empty.can_lead(&variant.production.symbols) { quote!(push_after_empty) } else { quote!(push) };
        let frame = &self.frame;
        quote!(self.arena.place(#frame).#push(#path { #(#fields),* }, &mut self.#stack, #frame))
    }

    fn group(&mut self, symbols: &[Symbol]) -> TokenStream {
        let model = self.model;
        let Some(whole) = model.grammar.group_value(symbols) else { return quote!({}) };
        let reads: Vec<(Ident, Read)> = Symbol::parts(symbols)
            .enumerate()
            .filter_map(|(part, symbol)| {
                let value = model.grammar.value_of(&symbol.kind, false)?;
                Some((model.hidden(format_args!("part{part}")), self.read(symbol, &value, part)))
            })
            .collect();
        let locals = reads.iter().map(|(local, _)| local);
        let value = if reads.len() == 1 { quote!(#(#locals)*) } else { quote!((#(#locals),*)) };
        let bindings = in_running_order(reads).map(|(local, code)| quote!(let #local = #code;));
        let stack = self.stack(&whole);
        quote!({ #(#bindings)* self.#stack.push(#value) })
    }

    fn read(&mut self, symbol: &Symbol, value: &Value, part: usize) -> Read {
        let (rt, frame, position) = (&self.model.rt, self.frame.clone(), index(part));
        let from_frame = |code| Read { code, pops: false };
        let from_stack = |stack: Ident, call: TokenStream| Read { code: quote!(self.#stack.#call), pops: true };
        match (&symbol.kind, value) {
            (SymbolKind::Lexeme(_), Value::Converted(token)) => {
                let converter = converter(self.model, *token);
                from_frame(quote!(#converter(#frame, #position)?))
            }
            (SymbolKind::Lexeme(_) | SymbolKind::Choice(_), _) => from_frame(quote!(#frame.text(#position))),
            (SymbolKind::Optional(_), Value::Flag) => from_frame(quote!(#frame.present(#position))),
            (SymbolKind::Optional(inner), Value::Optional(value)) => match inner.kind {
                SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => {
                    let inner = self.read(inner, value, part).code;
                    from_frame(quote!(if #frame.present(#position) { #rt::Some(#inner) } else { #rt::None }))
                }
                _ => from_stack(self.stack(value), quote!(optional(#frame, #position))),
            },
            (SymbolKind::List(_), Value::List(element)) => {
                from_stack(self.stack(element), quote!(list(#frame, #position)))
            }
            _ => from_stack(self.stack(value), quote!(pop())),
        }
    }
}

/// Tokens first to last, so that the first bad value is the one reported, then stacks last to first.
fn in_running_order<K>(reads: Vec<(K, Read)>) -> impl Iterator<Item = (K, TokenStream)> {
    let (pops, tokens): (Vec<_>, Vec<_>) = reads.into_iter().partition(|(_, read)| read.pops);
    tokens.into_iter().chain(pops.into_iter().rev()).map(|(key, read)| (key, read.code))
}
