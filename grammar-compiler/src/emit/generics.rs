//! One generic Rust type for all instances of a generic sort.
//!
//! The instances of one generic sort are a *family*. Each field of its type is the most specific type that covers that
//! field in all instances, and the type has only the parameters whose values it holds. Traits are implemented for each
//! instance, so instances must differ as types: where their arguments do not, a constant parameter numbers them.
//! If their fields have no common type, each instance gets a type of its own.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::model::{Field, Model, index};
use super::trees::defeats_derives;
use super::values::{compound, holds, members};
use crate::collections::{BitSet, Set};
use crate::grammar::{Instance, SortId, Value, name_of};

/// The instances that share a type.
#[derive(Clone, Default)]
pub struct Family {
    /// In the order of their ids.
    pub members: Vec<SortId>,
    /// By variant and field.
    fields: Vec<Vec<Template>>,
    /// The parameters of the sort that are parameters of the type.
    used: BitSet,
    pub borrows: bool,
    /// For each member, how many earlier ones may have the same type arguments.
    numbers: Vec<usize>,
}

/// The type of a field in all members of a family.
#[derive(Clone)]
pub enum Template {
    /// The same in all.
    Fixed(Value),
    Parameter(usize),
    /// An option, a list or a tuple as this value is, with these members.
    Compound(Value, Vec<Template>),
    /// A node of another instance, which is given for each member, and the arguments of those.
    Node(Vec<SortId>, Vec<Template>),
    /// There is no such type.
    Differs,
}

/// What a family's parameters stand for in some type.
struct Arguments {
    types: Vec<TokenStream>,
    number: TokenStream,
}

/// Sets [`Model::families`].
pub fn find_families(model: &mut Model<'_>) {
    let grammar = model.grammar;
    for id in
        grammar.sort_ids().filter(|&id| grammar.sort(id).instance.is_some() && grammar.sort(id).value_type.is_none())
    {
        let is_kin = |family: &&mut Family| grammar.sort(family.members[0]).name == grammar.sort(id).name;
        match model.families.iter_mut().find(is_kin) {
            Some(family) => family.members.push(id),
            None => model.families.push(Family { members: vec![id], ..Family::default() }),
        }
    }
    // A family that falls apart may take others with it.
    loop {
        for at in 0..model.families.len() {
            let family = &model.families[at];
            model.families[at] =
                Family { fields: family.templates(model), members: family.members.clone(), ..Family::default() };
        }
        while spread_parameters(model) {}
        number_members(model);
        let whole: Vec<Family> = model.families.iter().filter(|family| family.fits(model)).cloned().collect();
        if whole.len() == model.families.len() {
            return;
        }
        model.families = whole;
    }
}

/// Finds more parameters and lifetimes that fields hold, and tells whether there were any.
fn spread_parameters(model: &mut Model<'_>) -> bool {
    let mut changed = false;
    for at in 0..model.families.len() {
        let (mut used, mut borrows) = (BitSet::new(), false);
        model.families[at].each_template(model, &mut |template| match template {
            Template::Parameter(parameter) => _ = used.insert(*parameter),
            Template::Fixed(value) => borrows |= model.value_borrows(value),
            Template::Node(sorts, _) => borrows |= model.family(sorts[0]).is_some_and(|family| family.borrows),
            _ => {}
        });
        let family = &mut model.families[at];
        changed |= (&family.used, family.borrows) != (&used, borrows);
        (family.used, family.borrows) = (used, borrows);
    }
    changed
}

/// An instance's arguments come before it, so their numbers are known by then.
fn number_members(model: &mut Model<'_>) {
    let mut seen: Vec<Vec<String>> = vec![Vec::new(); model.families.len()];
    for id in model.grammar.sort_ids() {
        let Some(at) = model.families.iter().position(|family| family.members.contains(&id)) else { continue };
        let values = model.families[at].used.iter().filter_map(|parameter| argument(model, id, parameter));
        let key: String = values.map(|value| likeness(model, &value) + ",").collect();
        model.families[at].numbers.push(seen[at].iter().filter(|earlier| **earlier == key).count());
        seen[at].push(key);
    }
}

/// A text that is equal for values which may have one type.
fn likeness(model: &Model<'_>, value: &Value) -> String {
    match value {
        Value::Text if model.text.is_none() => "&str".to_owned(),
        Value::Spanned(inner) => format!("Node<{}>", likeness(model, inner)),
        Value::Flag => "bool".to_owned(),
        Value::Node(sort) => format!("Node<{}>", sort.0),
        Value::Optional(inner) => format!("Option<{}>", likeness(model, inner)),
        Value::List(inner) => format!("Vec<{}>", likeness(model, inner)),
        Value::Choice(members) => format!("Choice{}", likeness(model, &Value::Tuple(members.clone()))),
        Value::Tuple(members) => {
            format!("({})", members.iter().map(|it| likeness(model, it) + ",").collect::<String>())
        }
        // Without its paths and lifetimes. The types of fragments are then all alike.
        Value::Converted(_) | Value::Built(_) | Value::Text | Value::Span => {
            let text = model.rust_type(value, model.runtime).to_string().replace("'i", "").replace(' ', "");
            let (head, arguments) =
                text.split_at(text.find('<').filter(|&at| at > 0 && text.ends_with('>')).unwrap_or(text.len()));
            format!("{}{arguments}", head.rsplit("::").next().unwrap_or(head))
        }
    }
}

fn instance<'g>(model: &Model<'g>, sort: SortId) -> &'g Instance {
    model.grammar.sort(sort).instance.as_ref().expect("the members of a family are instances")
}

fn argument(model: &Model<'_>, sort: SortId, parameter: usize) -> Option<Value> {
    model.grammar.value_of(instance(model, sort).arguments.get(parameter)?, false)
}

impl Family {
    fn templates(&self, model: &Model<'_>) -> Vec<Vec<Template>> {
        let productions = |sort: SortId| &model.grammar.sort(sort).productions;
        let first = self.members[0];
        let mut variants = Vec::new();
        for (position, &id) in productions(first).iter().enumerate() {
            let Some(variant) = model.variant(id) else { continue };
            let fields_of = |&sort: &SortId| Some(&model.variant(*productions(sort).get(position)?)?.fields[..]);
            let all: Vec<&[Field<'_>]> = self.members.iter().map(|sort| fields_of(sort).unwrap_or_default()).collect();
            if all.iter().any(|fields| fields.len() != variant.fields.len()) {
                return vec![vec![Template::Differs]];
            }
            let template = |(at, field): (usize, &Field<'_>)| {
                let symbol = variant.production.symbols.iter().position(|it| std::ptr::eq(it, field.holder));
                let generic = instance(model, first).productions.get(position);
                let mentioned = generic.zip(symbol).and_then(|(generic, symbol)| generic.parameters.get(symbol));
                let values = all.iter().map(|fields| Some(fields[at].value.clone())).collect();
                self.generalise(model, values, &mut mentioned.cloned().unwrap_or_default())
            };
            variants.push(variant.fields.iter().enumerate().map(template).collect());
        }
        variants
    }

    /// The template for one value of each member. It may hold the `mentioned` parameters, the first of them by preference.
    fn generalise(&self, model: &Model<'_>, values: Vec<Option<Value>>, mentioned: &mut Vec<usize>) -> Template {
        let Some(values) = values.into_iter().collect::<Option<Vec<Value>>>() else { return Template::Differs };
        let is_argument = |&parameter: &usize| {
            self.members
                .iter()
                .zip(&values)
                .all(|(&sort, value)| argument(model, sort, parameter).as_ref() == Some(value))
        };
        if let Some(at) = mentioned.iter().position(is_argument) {
            let parameter = mentioned.remove(at);
            mentioned.push(parameter);
            return Template::Parameter(parameter);
        }
        let is_open = !mentioned.is_empty();
        let mut inner = |part: &dyn Fn(&Value) -> Option<Value>| {
            self.generalise(model, values.iter().map(part).collect(), mentioned)
        };
        match &values[0] {
            first @ (Value::Optional(_) | Value::List(_) | Value::Tuple(_) | Value::Choice(_)) => {
                let form = |value: &Value| (std::mem::discriminant(value), members(value).len());
                let member =
                    |at: usize| inner(&|value| (form(value) == form(first)).then(|| members(value)[at].clone()));
                Template::Compound(first.clone(), (0..members(first).len()).map(member).collect())
            }
            Value::Node(first) if is_open && model.family(*first).is_some() => {
                let sort_of = |value: &Value| match value {
                    Value::Node(sort) if model.family(*first)?.members.contains(sort) => Some(*sort),
                    _ => None,
                };
                let Some(sorts) = values.iter().map(sort_of).collect() else { return Template::Differs };
                let count = instance(model, *first).arguments.len();
                let arguments = (0..count).map(|at| inner(&|value| argument(model, sort_of(value)?, at)));
                Template::Node(sorts, arguments.collect())
            }
            first if values.iter().all(|value| value == first) => Template::Fixed(first.clone()),
            _ => Template::Differs,
        }
    }

    /// Visits the templates that are part of the type of some field.
    fn each_template<'a>(&'a self, model: &Model<'_>, visit: &mut dyn FnMut(&'a Template)) {
        let mut pending: Vec<&Template> = self.fields.iter().flatten().collect();
        while let Some(template) = pending.pop() {
            visit(template);
            match template {
                Template::Compound(_, members) => pending.extend(members),
                Template::Node(sorts, arguments) => {
                    pending.extend(model.family(sorts[0]).iter().flat_map(|it| &it.used).map(|at| &arguments[at]));
                }
                _ => {}
            }
        }
    }

    /// Whether one type serves for all members.
    fn fits(&self, model: &Model<'_>) -> bool {
        let mut fits = true;
        self.each_template(model, &mut |template| match template {
            Template::Differs => fits = false,
            Template::Node(sorts, _) => {
                let numbers = numbers(model, sorts);
                fits &= numbers == self.numbers || numbers.iter().all(|&number| number == numbers[0]);
            }
            _ => {}
        });
        fits
    }

    fn is_numbered(&self) -> bool {
        self.numbers.iter().any(|&number| number > 0)
    }

    /// Whether rustc can derive the type's traits: it holds no instance, so it cannot recurse without another sort.
    pub fn is_derived(&self, model: &Model<'_>) -> bool {
        let is_instance = |value: &Value| matches!(value, Value::Node(sort) if model.family(*sort).is_some());
        let mut fields = self.members.iter().flat_map(|&member| model.fields(member));
        let mut derived = !fields.any(|field| holds(&field.value, &|it| defeats_derives(model, it)));
        self.each_template(model, &mut |template| match template {
            Template::Node(..) => derived = false,
            Template::Fixed(value) => derived &= !holds(value, &is_instance),
            _ => {}
        });
        derived
    }

    /// The generic type with these arguments.
    fn apply(&self, model: &Model<'_>, arguments: &Arguments) -> TokenStream {
        let name = model.sort_name(self.members[0]);
        let lifetime = self.borrows.then(|| quote!('i,));
        let types = self.used.iter().map(|parameter| &arguments.types[parameter]);
        let number = self.is_numbered().then_some(&arguments.number);
        quote!(#name<#lifetime #(#types,)* #number>)
    }

    /// The type of a member.
    pub fn member_type(&self, model: &Model<'_>, sort: SortId) -> TokenStream {
        let type_of = |parameter| {
            let value = argument(model, sort, parameter).filter(|_| self.used.contains(parameter));
            value.map(|value| model.rust_type(&value, model.runtime)).unwrap_or_default()
        };
        let types = (0..instance(model, sort).arguments.len()).map(type_of).collect();
        self.apply(model, &Arguments { types, number: index(numbers(model, &[sort])[0]).into_token_stream() })
    }

    fn own_parameters(&self, model: &Model<'_>) -> Arguments {
        let types = instance(model, self.members[0]).parameters.iter().map(Ident::to_token_stream).collect();
        Arguments { types, number: self.number_name(model).into_token_stream() }
    }

    fn number_name(&self, model: &Model<'_>) -> Ident {
        let parameters = &instance(model, self.members[0]).parameters;
        let mut names = parameters.iter().chain(model.grammar.sorts.iter().map(|sort| &sort.name));
        let is_taken = names.any(|name| name_of(name) == "INSTANCE");
        if is_taken { model.hidden("INSTANCE") } else { quote::format_ident!("INSTANCE") }
    }

    /// The type's parameters, and its `where` clause.
    pub fn head(&self, model: &Model<'_>) -> (TokenStream, TokenStream) {
        let (rt, own) = (model.runtime, self.own_parameters(model));
        let lifetime = self.borrows.then(|| quote!('i,));
        let types = self.used.iter().map(|parameter| &own.types[parameter]);
        let name = &own.number;
        let number = self.is_numbered().then(|| quote!(const #name: #rt::usize = 0));
        let parameters = quote!(<#lifetime #(#types,)* #number>);
        if self.is_derived(model) {
            return (parameters, TokenStream::new());
        }
        // Only the instances are trees, so the type has to ask that of each one that it leads to.
        let (mut bounded, mut seen, mut pending) = (Vec::new(), Set::new(), vec![(self, own)]);
        while let Some((family, arguments)) = pending.pop() {
            let ty = family.apply(model, &arguments);
            if seen.insert(ty.to_string()) {
                bounded.push(ty);
                family.each_template(model, &mut |template| pending.extend(family.nested(model, template, &arguments)));
            }
        }
        let bounds = quote!(#rt::Held + ::core::clone::Clone + ::core::cmp::PartialEq + #rt::Debug);
        (parameters, quote!(where #(#bounded: #bounds,)*))
    }

    /// The names of the generic type's type parameters.
    pub fn type_parameters(&self, model: &Model<'_>) -> Vec<TokenStream> {
        let own = self.own_parameters(model);
        self.used.iter().map(|parameter| own.types[parameter].clone()).collect()
    }

    pub fn template(&self, variant: usize, field: usize) -> &Template {
        &self.fields[variant][field]
    }

    /// The type of a field of the generic type.
    pub fn field_type(&self, model: &Model<'_>, variant: usize, field: usize) -> TokenStream {
        self.fill(model, &self.fields[variant][field], &self.own_parameters(model))
    }

    /// The type that a template stands for, given the arguments of this family.
    fn fill(&self, model: &Model<'_>, template: &Template, arguments: &Arguments) -> TokenStream {
        let rt = model.runtime;
        let fill = |inner: &Template| self.fill(model, inner, arguments);
        match template {
            Template::Fixed(value) => model.rust_type(value, rt),
            Template::Parameter(parameter) => arguments.types[*parameter].clone(),
            Template::Compound(value, members) => {
                compound(value, members.iter().map(fill).collect(), rt, ["Option", "Vec"])
            }
            Template::Node(..) | Template::Differs => {
                let nested = self.nested(model, template, arguments).map(|(it, arguments)| it.apply(model, &arguments));
                quote!(#rt::Node<#nested>)
            }
        }
    }

    /// The family and the arguments of a node in a field.
    fn nested<'m>(
        &self,
        model: &'m Model<'_>,
        template: &Template,
        outer: &Arguments,
    ) -> Option<(&'m Self, Arguments)> {
        let Template::Node(sorts, inner) = template else { return None };
        let types = inner.iter().map(|template| self.fill(model, template, outer)).collect();
        let numbers = numbers(model, sorts);
        let is_fixed = numbers.iter().all(|&number| number == numbers[0]);
        let number = if is_fixed { index(numbers[0]).into_token_stream() } else { outer.number.clone() };
        Some((model.family(sorts[0])?, Arguments { types, number }))
    }
}

/// Each sort's entry in its family's [`Family::numbers`].
fn numbers(model: &Model<'_>, sorts: &[SortId]) -> Vec<usize> {
    let number = |sort: &SortId| {
        let family = model.family(*sort)?;
        Some(family.numbers[family.members.binary_search(sort).ok()?])
    };
    sorts.iter().map(|sort| number(sort).unwrap_or(0)).collect()
}
