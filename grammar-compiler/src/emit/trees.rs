//! What the block's tree settings, `#[spanned]` and `#[attach]` add to its types and its builder.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Model, index};
use super::values::{holds, members};
use crate::grammar::rust::{ValueType, is_primitive};
use crate::grammar::{Grammar, SortId, Value};

/// The types beside the primitive ones that the runtime lets a `Node` hold, without paths and lifetimes.
const STANDARD_TYPES: [&str; 5] = ["&str", "String", "Box<str>", "Arc<str>", "Cow<str>"];

/// The type in `#![text(..)]`.
pub fn text_type(grammar: &Grammar) -> Option<ValueType> {
    grammar.trees.text.as_ref().map(ValueType::new)
}

/// Whether that type is known not to be `Send`. Any other is taken to be, which spares rustc a search through all sorts.
pub fn text_stays_on_thread(model: &Model<'_>) -> bool {
    model.text.as_ref().is_some_and(|text| super::attributes::mentions(&text.tokens, &["Rc"]))
}

/// The type that stands for that type in a shape.
pub fn text_marker(model: &Model<'_>) -> Option<TokenStream> {
    let (rt, marker, ty) = (&model.rt, model.hidden("Text"), &model.text.as_ref()?.tokens);
    Some(quote!(struct #marker; impl #rt::TextType for #marker { type Value<'i> = #ty; }))
}

/// The text value for an expression that gives a `&str`.
pub fn text_value(model: &Model<'_>, text: TokenStream) -> TokenStream {
    let (rt, marker) = (&model.rt, model.hidden("Text"));
    if model.text.is_some() { quote!(<#marker as #rt::TextType>::of(#text)) } else { text }
}

/// The type of a node around a value that is no sort's.
pub fn spanned_type(model: &Model<'_>, inner: &Value, rt: &TokenStream) -> TokenStream {
    let is_foreign = |value: &Value| match value {
        Value::Text => model.grammar.trees.text.as_ref().is_some_and(|ty| !is_standard(ty)),
        Value::Converted(token) => {
            model.grammar.token(*token).conversion.as_ref().is_some_and(|it| !is_standard(&it.ty))
        }
        Value::Built(sort) => model.grammar.sort(*sort).value_type.as_ref().is_some_and(|ty| !is_standard(ty)),
        _ => false,
    };
    let ty = model.rust_type(inner, rt);
    let is_tree = !matches!(inner, Value::Node(_) | Value::Spanned(_) | Value::Span) && !holds(inner, &is_foreign);
    if is_tree { quote!(#rt::Node<#ty>) } else { quote!(#rt::Spanned<#ty>) }
}

fn is_standard(ty: &TokenStream) -> bool {
    let mut text =
        ValueType::new(ty).tokens.to_string().replace("'i", "").replace("'static", "").replace([' ', ','], "");
    if ["std::", "alloc::", "core::"].iter().any(|root| text.trim_start_matches(':').starts_with(root)) {
        text = text.rsplit("::").next().unwrap_or_default().to_owned();
    }
    STANDARD_TYPES.contains(&&*text) || text.parse().is_ok_and(|ty| is_primitive(&ty))
}

/// Whether derived traits would be wrong for a value, or ask too much of its type.
pub fn defeats_derives(model: &Model<'_>, value: &Value) -> bool {
    matches!(value, Value::Span) || matches!(value, Value::Text) && model.text.is_some()
}

fn attached(grammar: &Grammar) -> impl Iterator<Item = usize> {
    grammar.skips.iter().enumerate().filter(|(_, skip)| skip.is_attached).map(|(position, _)| position)
}

fn attaches(grammar: &Grammar) -> bool {
    attached(grammar).next().is_some()
}

/// The constant in a sort's implementation of `Tree`, unless the default will do.
pub fn settings(model: &Model<'_>) -> Option<TokenStream> {
    let (rt, ids, stores_spans) = (&model.rt, model.grammar.trees.ids, model.grammar.trees.stores_spans);
    let attached = attached(model.grammar).map(index);
    (ids || stores_spans || attaches(model.grammar)).then(|| {
        quote!(const SETTINGS: #rt::Settings = #rt::Settings { ids: #ids, stores_spans: #stores_spans, attached: &[#(#attached),*] };)
    })
}

/// The traits that give a sort's nodes `id` and `attached`.
pub fn markers(model: &Model<'_>, sort: SortId) -> TokenStream {
    let (rt, generics, ty) = (&model.rt, model.generics(sort), model.sort_type(sort));
    let numbered = model.grammar.trees.ids.then(|| quote!(impl #generics #rt::Numbered for #ty {}));
    let attaching = attaches(model.grammar).then(|| quote!(impl #generics #rt::Attaching for #ty {}));
    quote!(#numbered #attaching)
}

/// What the store needs for the words of nodes, and for the nodes of `#[spanned]` symbols.
#[derive(Default)]
pub struct Marks {
    pub field: TokenStream,
    /// The same in a struct expression.
    pub first_value: TokenStream,
    /// Methods of `Sink`.
    pub hooks: TokenStream,
}

impl Marks {
    pub fn new(model: &Model<'_>) -> Self {
        let (rt, grammar, ids) = (&model.rt, model.grammar, model.grammar.trees.ids);
        let mut values = grammar.productions.iter().flat_map(|it| grammar.fields(&it.symbols)).map(|field| field.value);
        if !marks_nodes(grammar) && !values.any(|value| holds(&value, &|it| matches!(it, Value::Spanned(_)))) {
            return Self::default();
        }
        let [arity, span] = ["arity", "span"].map(|name| model.hidden(name));
        let numbering = ids.then(|| quote!(#[inline] fn next_id(&mut self) -> #rt::Option<&mut #rt::u64> { #rt::Some(&mut self.marks.next_id) }));
        let following = attaches(grammar).then(|| {
            quote! {
                #[inline] fn token(&mut self, _: #rt::u16, #span: #rt::Range<#rt::usize>) { self.marks.follow(0, #span) }
                #[inline] fn node(&mut self, _: #rt::u16, #arity: #rt::usize, #span: #rt::Range<#rt::usize>) { self.marks.follow(#arity, #span) }
            }
        });
        Self {
            field: quote!(marks: #rt::Marks<#ids>,),
            first_value: quote!(marks: #rt::Marks::new(),),
            hooks: quote!(#numbering #following),
        }
    }
}

/// Whether the nodes of sorts have words.
pub fn marks_nodes(grammar: &Grammar) -> bool {
    grammar.trees.ids || attaches(grammar)
}

/// Whether a sort's type, or that of its family, holds the range of a literal.
pub fn has_ranges(model: &Model<'_>, sort: SortId) -> bool {
    let sorts = model.family(sort).map_or(std::slice::from_ref(&sort), |family| &family.members);
    sorts.iter().flat_map(|&sort| model.fields(sort)).any(|field| holds(&field.value, &|it| *it == Value::Span))
}

/// The derives that would see the ranges of literals.
pub const RANGE_DERIVES: [&str; 3] = ["Hash", "PartialOrd", "Ord"];

/// Implements those of them that the user derives, so that they ignore ranges as equality does.
pub fn range_traits(model: &Model<'_>, sort: SortId) -> TokenStream {
    if !has_ranges(model, sort) {
        return TokenStream::new();
    }
    let (rt, generics, ty) = (&model.rt, model.generics(sort), model.sort_type(sort));
    let other = model.hidden("other");
    // For each variant, a pattern and what counts of the fields that it binds.
    let keys = |side: &'static str| {
        model.variants(sort).map(move |variant| {
            let names: Vec<_> = (0..variant.fields.len()).map(|at| model.hidden(format_args!("{side}{at}"))).collect();
            let (path, members) = (model.path(variant), variant.fields.iter().map(|field| &field.member));
            let keys = variant.fields.iter().zip(&names).map(|(field, name)| key(model, &field.value, &quote!(#name)));
            (quote!(#path { #(#members: #names),* }), keys.rfold(quote!(()), |rest, first| quote!((#first, #rest))))
        })
    };
    let position = |value: TokenStream| quote!(#rt::Shaped::variant_index(#value));
    let (own, others) = (position(quote!(self)), position(quote!(#other)));
    let compare = |function: TokenStream| {
        let arms = keys("left")
            .zip(keys("right"))
            .map(|((left, first), (right, second))| quote!((#left, #right) => #function(&#first, &#second),));
        let rest = model.variants(sort).nth(1).map(|_| quote!(_ => #function(&#own, &#others)));
        quote!(match (self, #other) { #(#arms)* #rest })
    };
    let hashes =
        keys("field").map(|(pattern, key)| quote!(#pattern => ::core::hash::Hash::hash(&(#own, #key), #other),));
    let (hasher, partial, total) = (
        model.hidden("Hasher"),
        compare(quote!(::core::cmp::PartialOrd::partial_cmp)),
        compare(quote!(::core::cmp::Ord::cmp)),
    );
    let implementations = [
        quote!(::core::hash::Hash for #ty { fn hash<#hasher: ::core::hash::Hasher>(&self, #other: &mut #hasher) { match self { #(#hashes)* } } }),
        quote!(::core::cmp::PartialOrd for #ty { fn partial_cmp(&self, #other: &Self) -> #rt::Option<::core::cmp::Ordering> { #partial } }),
        quote!(::core::cmp::Ord for #ty { fn cmp(&self, #other: &Self) -> ::core::cmp::Ordering { #total } }),
    ];
    let attributes = model.attributes(sort);
    let wanted = RANGE_DERIVES.into_iter().zip(implementations).filter_map(|(name, implementation)| {
        let conditions = super::attributes::derived_if(&attributes, name)?;
        Some(quote!(#(#[cfg(#conditions)])* #[automatically_derived] impl #generics #implementation))
    });
    wanted.collect()
}

/// What hashes and compares as the value behind `reference` does, but for the ranges in it.
fn key(model: &Model<'_>, value: &Value, reference: &TokenStream) -> TokenStream {
    let (rt, item) = (&model.rt, model.hidden("item"));
    let mut inner = members(value).iter().map(|member| key(model, member, &quote!(#item)));
    match value {
        _ if !holds(value, &|it| *it == Value::Span) => reference.clone(),
        Value::Optional(_) => quote!(#reference.as_ref().map(|#item| #(#inner)*)),
        Value::List(_) => {
            quote!(#rt::Vec::from_iter(::core::iter::Iterator::map(#reference.iter(), |#item| #(#inner)*)))
        }
        Value::Spanned(_) => inner.next().map(|key| quote!({ let #item = &**#reference; #key })).unwrap_or_default(),
        Value::Tuple(_) => {
            let positions = (0..).map(index);
            quote!((#({ let #item = &#reference.#positions; #inner },)*))
        }
        Value::Choice(_) => {
            let ty = super::values::choice_type(value);
            let names = crate::grammar::CHOICE_VARIANTS.iter().map(|name| quote::format_ident!("{name}"));
            quote!(match #reference { #(#rt::#ty::#names(#item) => #rt::#ty::#names(#inner),)* })
        }
        _ => quote!(()),
    }
}
