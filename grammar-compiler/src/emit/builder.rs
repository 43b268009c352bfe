//! The *store*, which has a stack for each type of value, and the actions that work on it.

mod any_order;

use bindwise_runtime::tables::Tables;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::model::{Model, index};
use super::tokens;
use super::trees::{Marks, marks_nodes, text_value};
use super::values::choice_type;
use super::{Parser, actions};
use crate::collections::Map;
use crate::grammar::{Action, Alternative, CHOICE_VARIANTS, Grammar, ProductionId, Symbol, SymbolKind, Tagging, Value};

/// The most productions that get code of their own. Past this, the code costs more than it saves.
const MOST_UNROLLED: usize = 128;

pub struct Store<'m, 'g> {
    model: &'m Model<'g>,
    /// The field of each stack that some code uses.
    stacks: Map<Value, Ident>,
    frame: Ident,
    /// Whether it has a stack for the clauses that each open `any_order` has had.
    has_clauses: bool,
}

impl<'m, 'g> Store<'m, 'g> {
    pub fn new(model: &'m Model<'g>) -> Self {
        Self { model, stacks: Map::new(), frame: model.hidden("frame"), has_clauses: false }
    }

    pub fn name(&self) -> Ident {
        self.model.hidden("Store")
    }

    /// Its type's parameters, with `of_cx` for the lifetime of its reference to the context, if the grammar has one.
    pub fn generics(&self, of_cx: TokenStream) -> TokenStream {
        if self.model.grammar.cx_type.is_some() { quote!(<#of_cx, 'i>) } else { quote!(<'i>) }
    }

    /// The field that holds the stack for this type of value.
    pub fn stack(&mut self, value: &Value) -> Ident {
        let count = self.stacks.len();
        self.stacks.get_or_insert_with(value.clone(), |_| format_ident!("stack{count}")).clone()
    }

    /// The type, with its `new` and its implementation of `Sink`.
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
        let clauses = self.has_clauses.then(|| format_ident!("clauses"));
        let fields: Vec<&Ident> = self.stacks.values().chain(&clauses).collect();
        let types = self.stacks.keys().map(|value| self.model.rust_type(value, rt));
        let types = types.chain(self.has_clauses.then(|| quote!(#rt::u8)));
        let (generics, cx) = (self.generics(quote!('__cx)), self.model.hidden("cx"));
        let cx_types = Vec::from_iter(actions::cx_type(self.model).map(|ty| quote!(&'__cx mut #ty)));
        let keep_cx = (!cx_types.is_empty()).then(|| quote!(cx: #cx,));
        let Marks { field: marks, first_value: new_marks, hooks } = Marks::new(self.model);
        quote! {
            struct #name #generics {
                #(cx: #cx_types,)*
                arena: #rt::Arena,
                #marks
                input: ::core::marker::PhantomData<&'i ()>,
                #(#fields: #rt::Stack<#types>,)*
            }
            impl #generics #name #generics {
                #[inline]
                fn new(#(#cx: #cx_types)*) -> Self {
                    Self { #keep_cx #new_marks arena: #rt::Arena::new(), input: ::core::marker::PhantomData, #(#fields: #rt::Stack::EMPTY,)* }
                }
                #(#functions)*
            }
            impl #generics #rt::Sink<'i> for #name #generics {
                #unrolled
                #hooks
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
            &Action::Node(production) if self.model.has_type(self.model.grammar.production(production).sort) => {
                self.built(production)
            }
            Action::Node(production) => self.node(*production),
            Action::Group(symbols) => self.group(symbols),
            Action::Alternative(alternative) => self.alternative(alternative),
            Action::Clause(clause) => self.note_clause(*clause),
            Action::AnyOrder(any) => self.any_order(any),
            Action::Text => {
                let (stack, frame) = (self.stack(&Value::Text), &self.frame);
                let text = text_value(self.model, quote!(#frame.whole_text()));
                quote!(self.#stack.push(#text))
            }
        }
    }

    fn node(&mut self, production: ProductionId) -> TokenStream {
        let Some(variant) = self.model.variant(production) else { return quote!({}) };
        let fields = self.read(variant.fields.iter().map(|field| (field.holder, &field.value, field.part)).collect());
        // The fields of a struct expression run in the order in which they are written.
        let (members, values) = (fields.iter().map(|it| &variant.fields[it.0].member), fields.iter().map(|it| &it.1));
        let path = self.model.path(variant);
        let stack = self.stack(&Value::Node(variant.production.sort));
        let is_led_by_empty = can_start_with_empty_node(self.model.grammar, &variant.production.symbols);
        let push = if is_led_by_empty { quote!(push_after_empty) } else { quote!(push) };
        let frame = &self.frame;
        let mark = marks_nodes(self.model.grammar).then(|| quote!(; self.marks.mark(&mut self.#stack)));
        quote!(self.arena.place(#frame).#push(#path { #(#members: #values),* }, &mut self.#stack, #frame) #mark)
    }

    /// Runs the user's action.
    fn built(&mut self, id: ProductionId) -> TokenStream {
        let (model, production, frame) = (self.model, self.model.grammar.production(id), self.frame.clone());
        let value = Value::Built(production.sort);
        self.push_parts(&production.symbols, &value, |parts| actions::call(model, id, parts, &frame))
    }

    fn group(&mut self, symbols: &[Symbol]) -> TokenStream {
        let Some(whole) = self.model.grammar.group_value(symbols) else { return quote!({}) };
        self.push_group(symbols, &whole, |value| value)
    }

    fn alternative(&mut self, Alternative { symbols, index, choice, tagging }: &Alternative) -> TokenStream {
        let (rt, has_value) = (&self.model.rt, self.model.grammar.group_value(symbols).is_some());
        self.push_group(symbols, choice, |value| match tagging {
            Tagging::Bare => value,
            Tagging::Optional if has_value => quote!(#rt::Some(#value)),
            Tagging::Optional => quote!(#rt::None),
            Tagging::Numbered => {
                let (ty, variant) = (choice_type(choice), format_ident!("{}", CHOICE_VARIANTS[*index]));
                quote!(#rt::#ty::#variant(#value))
            }
        })
    }

    /// Pushes what `wrap` makes of the one value or the tuple of some symbols, which is of the type `whole`.
    fn push_group(
        &mut self,
        symbols: &[Symbol],
        whole: &Value,
        wrap: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        self.push_parts(symbols, whole, |parts| {
            wrap(if let [only] = parts { quote!(#only) } else { quote!((#(#parts),*)) })
        })
    }

    /// The same where `make` is given a local for each value.
    fn push_parts(
        &mut self,
        symbols: &[Symbol],
        whole: &Value,
        make: impl FnOnce(&[Ident]) -> TokenStream,
    ) -> TokenStream {
        let model = self.model;
        let fields = model.grammar.fields(symbols);
        let locals: Vec<Ident> = (0..fields.len()).map(|at| model.hidden(format_args!("part{at}"))).collect();
        let reads = self.read(fields.iter().map(|field| (field.holder, &field.value, field.part)).collect());
        let (bound, values) = (reads.iter().map(|it| &locals[it.0]), reads.iter().map(|it| &it.1));
        let value = make(&locals);
        let stack = self.stack(whole);
        quote!({ #(let #bound = #values;)* self.#stack.push(#value) })
    }

    /// The expression for each of these values, with its index, in the order in which they have to run: tokens first
    /// to last, so that the first bad value is the one reported, and then stacks last to first.
    fn read(&mut self, values: Vec<(&Symbol, &Value, usize)>) -> Vec<(usize, TokenStream)> {
        let (mut tokens, mut pops, frame) = (Vec::new(), Vec::new(), self.frame.clone());
        for (at, (symbol, value, part)) in values.into_iter().enumerate() {
            if let Some(code) = read_from_frame(self.model, symbol, value, part, &frame, true) {
                tokens.push((at, code));
                continue;
            }
            let (part, inside) = (index(part), symbol.inside_own_span(value));
            let value = inside.unwrap_or(value);
            let (stack, call) = match (&symbol.kind, value) {
                (SymbolKind::Optional(_), Value::Optional(inner)) => {
                    (self.stack(inner), quote!(optional(#frame, #part)))
                }
                (SymbolKind::List(_), Value::List(element)) => (self.stack(element), quote!(list(#frame, #part))),
                _ => (self.stack(value), quote!(pop())),
            };
            let popped = quote!(self.#stack.#call);
            pops.push((at, if inside.is_some() { quote!(self.marks.around(#frame, #part, #popped)) } else { popped }));
        }
        tokens.extend(pops.into_iter().rev());
        tokens
    }
}

/// The expression for a part's value, if the frame has all that it takes: a token's text, or whether it is there.
///
/// Unless it is `for_tree`, a text stays a `&str`.
pub fn read_from_frame(
    model: &Model<'_>,
    symbol: &Symbol,
    value: &Value,
    part: usize,
    frame: &Ident,
    for_tree: bool,
) -> Option<TokenStream> {
    let (rt, position) = (&model.rt, index(part));
    if let Some(inside) = symbol.inside_own_span(value) {
        let inside = read_from_frame(model, symbol, inside, part, frame, for_tree)?;
        return Some(quote!(self.marks.around(#frame, #position, #inside)));
    }
    Some(match (&symbol.kind, value) {
        (SymbolKind::Lexeme(_), Value::Span) => quote!(#frame.span_of(#position)),
        (SymbolKind::Lexeme(_), Value::Converted(token)) => tokens::value(model, *token, frame, &position),
        (SymbolKind::Lexeme(_) | SymbolKind::Choice(_), _) if for_tree => {
            text_value(model, quote!(#frame.text(#position)))
        }
        (SymbolKind::Lexeme(_) | SymbolKind::Choice(_), _) => quote!(#frame.text(#position)),
        (SymbolKind::Optional(_), Value::Flag) => quote!(#frame.present(#position)),
        (SymbolKind::Optional(inner), Value::Optional(value)) if !matches!(inner.kind, SymbolKind::Optional(_)) => {
            let inner = read_from_frame(model, inner, value, part, frame, for_tree)?;
            quote!(if #frame.present(#position) { #rt::Some(#inner) } else { #rt::None })
        }
        _ => return None,
    })
}

/// Whether a node with no text can come before the first token of these symbols. Its span then has to be moved.
fn can_start_with_empty_node(grammar: &Grammar, symbols: &[Symbol]) -> bool {
    let solid = symbols.iter().position(|symbol| !grammar.can_be_empty(symbol));
    symbols[..solid.map_or(symbols.len(), |solid| solid + 1)].iter().any(|symbol| match symbol.sort() {
        _ if symbol.spanned && grammar.can_be_empty(symbol) => true,
        Some(sort) => grammar.sort(sort).can_be_empty,
        None if matches!(symbol.kind, SymbolKind::AnyOrder(_)) => {
            symbol.inner().chunks(1).any(|clause| can_start_with_empty_node(grammar, clause))
        }
        None => symbol.sequences().any(|inner| can_start_with_empty_node(grammar, inner)),
    })
}
