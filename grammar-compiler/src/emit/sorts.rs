//! The traits of each sort: how the runtime takes one node apart, and what that gives the user.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

use super::model::{Field, Model, Variant, index};
use super::trees;
use super::values::{compound, holds, members};
use crate::collections::Map;
use crate::grammar::{SortId, Value, name_of};

/// Without `bodies`, for a grammar with errors, the methods are left out.
pub fn implementations(model: &Model<'_>, sort: SortId, bodies: bool) -> TokenStream {
    let rt = &model.rt;
    let (generics, ty) = (model.generics(sort), model.sort_type(sort));
    let (veil, veiled) = veiled_type(model, sort);
    let (borrowing, identity) = (with_lifetime(veiled.clone(), "j"), with_lifetime(veiled, "static"));
    let text = name_of(&model.grammar.sort(sort).name);
    let variants = model.variants(sort).map(describe);
    let methods = Methods { model, sort, helper: model.hidden("helper") };
    let dismantle = if bodies { methods.dismantle() } else { None };
    let sort_methods = match bodies {
        true => methods.of_sort(),
        false => quote!(fn copy_fields(&self, _: &mut #rt::Copier<'i>) -> Self { #rt::no_parser() }),
    };
    let formatter = model.hidden("formatter");
    let prints = !model.holders.contains(sort.0);
    let threads = if prints && !trees::text_stays_on_thread(model) {
        quote!(())
    } else {
        quote!(::core::marker::PhantomData<Self>)
    };
    let no_printer = (!prints).then(|| quote!(const PRINTS: #rt::bool = false;));
    let display = (prints && !model.grammar.trees.no_display).then(|| {
        quote! {
            impl #generics #rt::Display for #ty {
                #[inline]
                fn fmt(&self, #formatter: &mut #rt::Formatter<'_>) -> #rt::FmtResult { #rt::display(self, #formatter) }
            }
        }
    });
    let standard = (!model.is_derived(sort)).then(|| standard_traits(model, sort));
    let (settings, markers, range_traits) =
        (trees::settings(model), trees::markers(model, sort), trees::range_traits(model, sort));
    quote! {
        #veil
        impl #generics #rt::Held for #ty {
            type Threads = #threads;
            type Borrowing<'j> = #borrowing;
            #settings
            #dismantle
        }
        impl<'i> #rt::Shaped<'i> for #ty {
            type Identity = #identity;
            const NAME: &'static #rt::str = #text;
            const VARIANTS: &'static [&'static #rt::str] = &[#(#variants),*];
            #no_printer
            #sort_methods
        }
        #display
        #standard
        #markers
        #range_traits
    }
}

/// The sort's type as a public impl may name it, and the items needed for that.
///
/// An instance's arguments may be spelled with a fragment's private types, which only a bound can mention.
fn veiled_type(model: &Model<'_>, sort: SortId) -> (TokenStream, TokenStream) {
    let (rt, ty) = (&model.rt, model.sort_type(sort));
    if model.family(sort).is_none() || model.grammar.sources.fragments.is_empty() {
        return (TokenStream::new(), ty);
    }
    let (veil, same) = (model.hidden(format_args!("Veil{}", sort.0)), model.hidden("Same"));
    let allow = model.allow(&quote!(missing_debug_implementations, unreachable_pub));
    let items = quote! {
        #allow
        pub struct #veil;
        #[allow(private_bounds)]
        impl<'i, #same> #rt::Veils<'i> for #veil where #ty: #rt::Itself<Item = #same> { type Item = #same; }
    };
    (items, quote!(<#veil as #rt::Veils<'i>>::Item))
}

/// A type with another lifetime for `'i`.
pub fn with_lifetime(ty: TokenStream, lifetime: &str) -> TokenStream {
    let mut after_quote = false;
    let replace = |token: TokenTree| {
        let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_quote, is_quote), token) {
            (true, TokenTree::Ident(name)) if name == "i" => Ident::new(lifetime, name.span()).into(),
            (_, TokenTree::Group(group)) => {
                let mut inner = Group::new(group.delimiter(), with_lifetime(group.stream(), lifetime));
                inner.set_span(group.span());
                inner.into()
            }
            (_, other) => other,
        }
    };
    ty.into_iter().map(replace).collect()
}

/// A variant's entry in `Shaped::VARIANTS`.
fn describe(variant: &Variant<'_>) -> String {
    let labels = variant.fields.iter().filter_map(|field| field.symbol.label.as_ref());
    std::iter::once(variant.name).chain(labels).map(name_of).collect::<Vec<_>>().join(" ")
}

fn standard_traits(model: &Model<'_>, sort: SortId) -> TokenStream {
    let (rt, generics, ty) = (&model.rt, model.generics(sort), model.sort_type(sort));
    let other = model.hidden("other");
    // `automatically_derived` tells clippy that these agree with a derived `Hash` or `Ord`.
    quote! {
        #[automatically_derived]
        impl #generics ::core::clone::Clone for #ty {
            #[inline]
            fn clone(&self) -> Self { #rt::copy(self) }
        }
        #[automatically_derived]
        impl #generics ::core::cmp::PartialEq for #ty {
            #[inline]
            fn eq(&self, #other: &Self) -> #rt::bool { #rt::equal(self, #other) }
        }
        #[automatically_derived]
        impl #generics #rt::Debug for #ty {
            #[inline]
            fn fmt(&self, #other: &mut #rt::Formatter<'_>) -> #rt::FmtResult { #rt::debug(self, #other) }
        }
    }
}

/// Writes one sort's methods, except where the trait's default will do.
///
/// All are `#[inline]`, so that a crate compiles to machine code only those that it uses.
struct Methods<'m, 'g> {
    model: &'m Model<'g>,
    sort: SortId,
    /// The parameter that is given the fields.
    helper: Ident,
}

impl Methods<'_, '_> {
    fn dismantle(&self) -> Option<TokenStream> {
        let (rt, helper) = (&self.model.rt, &self.helper);
        let body = self.each_field(has_nodes, "Dismantle", "dismantle")?;
        Some(quote!(#[inline] fn dismantle<'a>(self, #helper: &mut #rt::Dismantler<'a>) where Self: 'a { #body }))
    }

    /// The methods of `Shaped`.
    fn of_sort(&self) -> TokenStream {
        let (model, rt, helper) = (self.model, &self.model.rt, &self.helper);
        let (language, sort, copy) = (model.hidden("LANGUAGE"), index(self.sort.0), self.copy());
        let variant_index = model.variants(self.sort).nth(1).map(|_| {
            let (paths, positions) = (model.variants(self.sort).map(|variant| model.path(variant)), (0..).map(index));
            quote!(#[inline] fn variant_index(&self) -> #rt::usize { match self { #(#paths { .. } => #positions),* } })
        });
        let view = self.each_field(|_| true, "Shape", "view").into_iter();
        let children = self.each_field(has_nodes, "Shape", "children_mut").into_iter();
        quote! {
            #[inline] fn grammar() -> (&'static #rt::Language<'static>, #rt::usize) { (&#language, #sort) }
            #variant_index
            #(#[inline] fn view<'t>(&'t self, #helper: &mut #rt::Parts<'t, 'i>) { #view })*
            #(#[inline] fn children_mut<'t>(&'t mut self, #helper: &mut #rt::Children<'t, 'i>) { #children })*
            #[inline] fn copy_fields(&self, #helper: &mut #rt::Copier<'i>) -> Self { #copy }
        }
    }

    /// The body of `copy_fields`.
    fn copy(&self) -> TokenStream {
        if self.model.is_derived(self.sort) && self.model.family(self.sort).is_none() {
            return quote!(::core::clone::Clone::clone(self));
        }
        let arms = self.model.variants(self.sort).map(|variant| {
            let fields: Vec<_> = variant.fields.iter().collect();
            let (path, pattern) = (self.model.path(variant), self.pattern(variant, &fields));
            let members = fields.iter().map(|field| &field.member);
            let copies = fields.iter().enumerate().map(|(position, field)| match field.value {
                Value::Text | Value::Flag if self.model.text.is_none() => {
                    let binding = self.binding(position);
                    quote!(*#binding)
                }
                _ => self.call(&field.value, position, "Shape", "copy"),
            });
            quote!(#pattern => #path { #(#members: #copies),* })
        });
        quote!(match self { #(#arms),* })
    }

    /// A `match` that calls `method` on each wanted field. Variants with like fields share an arm.
    fn each_field(&self, wanted: fn(&Value) -> bool, owner: &str, method: &str) -> Option<TokenStream> {
        self.model.fields(self.sort).find(|field| wanted(&field.value))?;
        let mut patterns: Map<Vec<&Value>, Vec<TokenStream>> = Map::new();
        for variant in self.model.variants(self.sort) {
            let fields: Vec<_> = variant.fields.iter().filter(|field| wanted(&field.value)).collect();
            let values = fields.iter().map(|field| &field.value).collect();
            patterns.get_or_default(values).push(self.pattern(variant, &fields));
        }
        let rest = patterns.get(&Vec::new()).map(|_| quote!(_ => {}));
        let arms = patterns.iter().filter(|(values, _)| !values.is_empty()).map(|(values, patterns)| {
            let calls = values.iter().enumerate().map(|(position, value)| self.call(value, position, owner, method));
            quote!(#(#patterns)|* => { #(#calls;)* })
        });
        Some(quote!(match self { #(#arms)* #rest }))
    }

    fn pattern(&self, variant: &Variant<'_>, fields: &[&Field<'_>]) -> TokenStream {
        let path = self.model.path(variant);
        let members = fields.iter().map(|field| &field.member);
        let bindings = (0..fields.len()).map(|position| self.binding(position));
        quote!(#path { #(#members: #bindings,)* .. })
    }

    fn binding(&self, position: usize) -> Ident {
        self.model.hidden(format_args!("field{position}"))
    }

    /// Hands a field to the helper, through the trait `owner` unless there is a shorter way.
    fn call(&self, value: &Value, position: usize, owner: &str, method: &str) -> TokenStream {
        let (rt, helper, binding) = (&self.model.rt, &self.helper, self.binding(position));
        match value {
            Value::Node(_) => quote!(#helper.node(#binding)),
            Value::Text if self.model.text.is_none() => quote!(#helper.text(#binding)),
            _ => {
                let [owner, method] = [owner, method].map(|name| Ident::new(name, helper.span()));
                let shape = shape(self.model, value);
                quote!(<#shape as #rt::#owner<'_, _>>::#method(#binding, #helper))
            }
        }
    }
}

fn has_nodes(value: &Value) -> bool {
    holds(value, &|leaf| matches!(leaf, Value::Node(_) | Value::Spanned(_)))
}

/// The type from the runtime's `shape` module that describes a value.
fn shape(model: &Model<'_>, value: &Value) -> TokenStream {
    let rt = &model.rt;
    match value {
        Value::Text if model.text.is_none() => quote!(#rt::Text),
        Value::Text => {
            let marker = model.hidden("Text");
            quote!(#rt::TextAs<#marker>)
        }
        Value::Span => quote!(#rt::Bytes),
        Value::Spanned(inner) => {
            let inner = shape(model, inner);
            quote!(#rt::Around<#inner>)
        }
        Value::Flag => quote!(#rt::Flag),
        Value::Node(_) => quote!(#rt::Child),
        Value::Built(sort) => {
            let marker = super::actions::marker(model, *sort);
            quote!(#rt::Typed<#marker>)
        }
        Value::Converted(token) => {
            let marker = super::tokens::marker(model, *token);
            quote!(#rt::Typed<#marker>)
        }
        _ => compound(value, members(value).iter().map(|it| shape(model, it)).collect(), rt, ["Optional", "List"]),
    }
}
