//! The Rust side of a grammar: variants, fields, lifetimes and the names of hidden items.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::actions;
use super::generics::{Family, find_families};
use super::target::Target;
use super::trees;
use super::values::{compound, holds, members};
use crate::collections::{BitSet, Map};
use crate::grammar::rust::ValueType;
use crate::grammar::{FieldOf, Grammar, Production, ProductionId, SortId, Symbol, TokenId, Value, name_of};

pub struct Model<'g> {
    pub grammar: &'g Grammar,
    pub target: &'g Target,
    /// Whether the types derive serde's traits.
    pub derives_serde: bool,
    /// The full path to the runtime.
    pub runtime: &'g TokenStream,
    /// Its short name inside the hidden block.
    pub rt: TokenStream,
    /// By production; `None` for a bracket.
    variants: Vec<Option<Variant<'g>>>,
    /// By token; `None` for one whose value is its text.
    value_types: Vec<Option<ValueType>>,
    /// The type in `#![text(..)]`.
    pub text: Option<ValueType>,
    /// By sort.
    borrows: Vec<bool>,
    /// The sorts whose nodes can hold the value of an action, at any depth.
    pub holders: BitSet,
    /// The generic sorts whose instances share a type.
    pub families: Vec<Family>,
    /// The names under which some of the user's types have to be written.
    pub aliases: Map<Value, TokenStream>,
    /// The values that serde has to store, and whose types may lack its traits.
    pub foreign: Vec<Value>,
    /// What every hidden name starts with, and no sort's name does.
    prefix: String,
}

/// A production that leaves a node.
pub struct Variant<'g> {
    pub production: &'g Production,
    pub name: &'g Ident,
    pub fields: Vec<Field<'g>>,
    pub labelled: bool,
}

pub struct Field<'g> {
    pub symbol: &'g Symbol,
    /// The part that is the symbol, or the `any_order` that has it as a clause, and its position.
    pub holder: &'g Symbol,
    pub part: usize,
    pub value: Value,
    /// The label or the position, as it is written in a struct expression or pattern.
    pub member: TokenStream,
}

impl<'g> Model<'g> {
    pub fn new(grammar: &'g Grammar, target: &'g Target) -> Self {
        let mut prefix = String::from("__");
        while grammar.sorts.iter().any(|sort| name_of(&sort.name).starts_with(&prefix)) {
            prefix.push('_');
        }
        let value_types = grammar.tokens.iter().map(|token| Some(ValueType::new(&token.conversion.as_ref()?.ty)));
        let mut model = Self {
            grammar,
            target,
            derives_serde: target.serde && super::serde::is_wanted(grammar),
            runtime: &target.runtime,
            rt: format_ident!("{prefix}rt").into_token_stream(),
            variants: grammar.productions.iter().map(|production| Variant::new(grammar, production)).collect(),
            value_types: value_types.collect(),
            borrows: vec![false; grammar.sorts.len()],
            holders: BitSet::new(),
            families: Vec::new(),
            aliases: Map::new(),
            text: trees::text_type(grammar),
            foreign: Vec::new(),
            prefix,
        };
        // A sort has a lifetime if it holds something with one. Backwards, since most sorts use those after them.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for sort in (0..grammar.sorts.len()).rev().map(SortId) {
                if !model.borrows(sort) && model.fields(sort).any(|field| model.value_borrows(&field.value)) {
                    (model.borrows[sort.0], changed) = (true, true);
                }
            }
        }
        model.holders = actions::holders(&model);
        find_families(&mut model);
        model
    }

    pub fn value_borrows(&self, value: &Value) -> bool {
        holds(value, &|leaf| match leaf {
            Value::Text => self.text.as_ref().is_none_or(|text| text.borrows),
            Value::Converted(token) => self.value_type(*token).borrows,
            Value::Node(sort) => self.borrows(*sort),
            Value::Built(sort) => actions::value_borrows(self, *sort),
            _ => false,
        })
    }

    /// Whether actions build the sort's values. It then has no variants.
    pub fn has_type(&self, sort: SortId) -> bool {
        self.grammar.sort(sort).value_type.is_some()
    }

    /// Whether the sort's type has a lifetime.
    pub fn borrows(&self, sort: SortId) -> bool {
        self.borrows[sort.0]
    }

    pub fn variant(&self, production: ProductionId) -> Option<&Variant<'g>> {
        self.variants[production.0].as_ref()
    }

    pub fn variants(&self, sort: SortId) -> impl Iterator<Item = &Variant<'g>> {
        self.grammar.sort(sort).productions.iter().filter_map(|&production| self.variant(production))
    }

    /// The fields of all of a sort's variants.
    pub fn fields(&self, sort: SortId) -> impl Iterator<Item = &Field<'g>> {
        self.variants(sort).flat_map(|variant| &variant.fields)
    }

    /// A struct sort that lost its production to an error becomes an empty enum.
    pub fn is_struct(&self, sort: SortId) -> bool {
        self.grammar.sort(sort).is_struct && self.variants(sort).count() == 1
    }

    /// Whether rustc can derive the sort's traits: nothing in it can be deep or lack a trait.
    pub fn is_derived(&self, sort: SortId) -> bool {
        let may_fail = |value: &Value| {
            matches!(value, Value::Node(_) | Value::Built(_) | Value::Converted(_) | Value::Tuple(_))
                || trees::defeats_derives(self, value)
        };
        match self.family(sort) {
            Some(family) => family.is_derived(self),
            // A derived `Debug` would print the type's name, which for an instance is not the sort's.
            None if self.grammar.sort(sort).instance.is_some() => false,
            None => !self.fields(sort).any(|field| holds(&field.value, &may_fail)),
        }
    }

    /// The instances that this sort shares its type with.
    pub fn family(&self, sort: SortId) -> Option<&Family> {
        self.families.iter().find(|family| family.members.binary_search(&sort).is_ok())
    }

    pub fn value_type(&self, token: TokenId) -> &ValueType {
        self.value_types[token.0].as_ref().expect("only a typed token gives a converted value")
    }

    /// The user's attributes for a sort's type: the block's derives, and then its own.
    pub fn attributes(&self, sort: SortId) -> TokenStream {
        TokenStream::from_iter([self.grammar.trees.derives.clone(), self.grammar.sort(sort).attributes.clone()])
    }

    /// An `allow` for lints of rustc, if the code is for a source file.
    ///
    /// rustc does not report them in an expansion, where an `allow` would be an error under the user's `forbid`.
    pub fn allow(&self, lints: &TokenStream) -> Option<TokenStream> {
        self.target.grammar_macro.is_none().then(|| quote!(#[allow(#lints)]))
    }

    /// A name for a hidden item or a local. Hygiene cannot hide an item, nor keep a constant out of a pattern.
    pub fn hidden(&self, name: impl std::fmt::Display) -> Ident {
        Ident::new(&format!("{}{name}", self.prefix), Span::call_site())
    }

    /// `<'i>` if the sort has a lifetime.
    pub fn generics(&self, sort: SortId) -> Option<TokenStream> {
        self.borrows(sort).then(|| quote!(<'i>))
    }

    pub fn sort_name(&self, sort: SortId) -> Ident {
        mention(self.type_name(sort))
    }

    /// The name of the sort's type, where the user wrote it.
    pub fn type_name(&self, id: SortId) -> &'g Ident {
        let sort = self.grammar.sort(id);
        sort.instance.as_ref().filter(|_| self.family(id).is_none()).map_or(&sort.name, |instance| &instance.type_name)
    }

    pub fn sort_type(&self, sort: SortId) -> TokenStream {
        if let Some(family) = self.family(sort) {
            return family.member_type(self, sort);
        }
        let mut tokens = self.sort_name(sort).into_token_stream();
        tokens.extend(self.generics(sort));
        tokens
    }

    /// The path that builds or matches a variant.
    pub fn path(&self, variant: &Variant<'_>) -> TokenStream {
        let sort = self.sort_name(variant.production.sort);
        let name = mention(variant.name);
        if self.is_struct(variant.production.sort) { quote!(#sort) } else { quote!(#sort::#name) }
    }

    /// The type of a value, with `rt` as the path to the runtime.
    pub fn rust_type(&self, value: &Value, rt: &TokenStream) -> TokenStream {
        if let Some(alias) = self.aliases.get(value) {
            return alias.clone();
        }
        match value {
            Value::Text => self.text.as_ref().map_or_else(|| quote!(&'i #rt::str), |text| text.tokens.clone()),
            Value::Span => quote!(#rt::Range<#rt::usize>),
            Value::Spanned(inner) => trees::spanned_type(self, inner, rt),
            Value::Flag => quote!(#rt::bool),
            Value::Converted(token) => self.value_type(*token).tokens.clone(),
            Value::Built(sort) => actions::value_type(self, *sort),
            Value::Node(sort) => {
                let sort = self.sort_type(*sort);
                quote!(#rt::Node<#sort>)
            }
            _ => {
                compound(value, members(value).iter().map(|it| self.rust_type(it, rt)).collect(), rt, ["Option", "Vec"])
            }
        }
    }
}

impl<'g> Variant<'g> {
    fn new(grammar: &Grammar, production: &'g Production) -> Option<Self> {
        let name = production.name.as_ref().filter(|_| grammar.sort(production.sort).value_type.is_none())?;
        let labelled = production.labels().next().is_some();
        let mut fields = Vec::new();
        for FieldOf { symbol, holder, part, value } in grammar.fields(&production.symbols) {
            let member = match &symbol.label {
                Some(label) => mention(label).into_token_stream(),
                // Already an error, but the type is still wanted.
                None if labelled => format_ident!("unlabelled_{part}").into_token_stream(),
                None => index(fields.len()).into_token_stream(),
            };
            fields.push(Field { symbol, holder, part, value, member });
        }
        Some(Self { production, name, fields, labelled })
    }
}

/// The user's name as generated code uses it, so that lints and editors see only its definition there.
fn mention(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(Span::call_site());
    name
}

/// A number that takes its type from where it stands.
pub fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}
