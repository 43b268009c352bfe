//! Makes one block out of a block, the fragments that it uses, its aliases and the instances of its generic sorts.
//!
//! All of it happens on syntax, so `resolve` and every later stage see one ordinary grammar.

mod aliases;
mod changes;
mod generics;
mod join;
pub(crate) mod parcel;
mod relocate;
pub(crate) mod rust_code;
pub(crate) mod rust_items;

use proc_macro2::TokenStream;

pub use parcel::unpack;
pub(crate) use relocate::deduplicate;
pub use relocate::relocate;

use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{FragmentId, Grammar, LanguageId, Literal, Origin, Source, Sources};
use crate::span::Span;
use crate::syntax::{self, Block, Definition, Production, Term, TermKind, Use};
use parcel::Delivery;

/// How long a chain of fragments that use each other may be. rustc follows it to find a fragment's Rust items.
pub(crate) const MAX_CHAIN: usize = 32;

/// A block with everything that it takes in.
pub(crate) struct Composed {
    pub block: Block,
    /// So far it has only its sources and its export.
    pub grammar: Grammar,
    pub diagnostics: Vec<Diagnostic>,
    /// The error for a fragment that has errors of its own. Any other error may only follow from those.
    pub faulty_fragment: Option<Diagnostic>,
}

/// Parses a block, which comes with its fragments if it has a `use`.
pub(crate) fn compose(tokens: TokenStream, runtime: &TokenStream) -> Composed {
    let delivery = Delivery::open(tokens);
    let (mut block, mut diagnostics) = syntax::parse(delivery.own.clone(), None);
    block.uses.iter_mut().for_each(|item| item.runtime.clone_from(runtime));
    let mut sources = Sources { end: block.end, ..Sources::default() };
    let (mut fragments, mut faulty_fragment) = (Vec::new(), None);
    if block.uses.len() != delivery.uses.len() {
        let message = "this fragment was not found: outside of rustc, a block can use only those that are read with it";
        diagnostics.extend(block.uses.drain(..).map(|item| Diagnostic::error(item.name.span, message)));
        block.excuse_what_is_missing();
    }
    for (index, (record, used_at)) in delivery.records.iter().zip(first_uses(&delivery, &block.uses)).enumerate() {
        // Its mistakes were reported where it stands.
        let (mut fragment, mut reported) = syntax::parse(record.tokens.clone(), Some(FragmentId(index)));
        if !record.is_sound && faulty_fragment.is_none() {
            faulty_fragment = Some(Diagnostic::error(used_at, format!("the fragment `{}` has errors", record.name)));
        }
        sources.fragments.push(Source { name: record.name.clone(), used_at, allowed: allowed(&fragment) });
        take_in(&mut fragment, &record.uses, &fragments, &sources, &mut reported);
        fragments.push(fragment);
    }
    let too_long = block.uses.iter().zip(&delivery.uses).find(|&(_, &used)| delivery.records[used].chain >= MAX_CHAIN);
    diagnostics.extend(too_long.filter(|_| block.header.is_some()).map(|(item, _)| chain_too_long(item)));
    take_in(&mut block, &delivery.uses, &fragments, &sources, &mut diagnostics);
    join::separate_tokens(&mut block, &sources);
    let export = rust_items::export(&mut block, &delivery, &mut diagnostics);
    if export.as_ref().is_some_and(|export| !export.parses) {
        // Its users may define what it only mentions.
        block.excuse_what_is_missing();
    }
    add_placeholders(&mut block);
    generics::instantiate(&mut block, &mut diagnostics);
    Composed { block, grammar: Grammar { sources, export, ..Grammar::default() }, diagnostics, faulty_fragment }
}

/// The error for a `use` past [`MAX_CHAIN`].
pub(crate) fn chain_too_long(item: &Use) -> Diagnostic {
    let message = format!("fragments use each other more than {MAX_CHAIN} deep here, which is the limit");
    Diagnostic::error(item.name.span, message)
}

/// Adds to `block` the items of the fragments that its `use` items name, which are `fragments[used[..]]`.
fn take_in(block: &mut Block, used: &[usize], fragments: &[Block], sources: &Sources, errors: &mut Vec<Diagnostic>) {
    let own = block.attributes.iter().find(|attribute| attribute.name == "word_characters");
    block.word_characters.extend(own.map(|attribute| (attribute.clone(), LanguageId::default())));
    let mut parts = Vec::new();
    for (position, (item, &index)) in block.uses.iter().zip(used).enumerate() {
        let mut part = fragments[index].clone();
        rust_items::each_route(&mut part, &mut |route| route.insert(0, position));
        if item.embedded {
            embed(&mut part, LanguageId(index + 1));
        }
        changes::apply(&mut part, &item.changes, &sources.fragments[index].name, errors);
        parts.push(part);
    }
    changes::share_retirements(&mut parts);
    aliases::write_out(block, &parts, errors);
    rust_code::export_code(block, &parts);
    if !parts.is_empty() {
        join::join(block, parts, sources, errors);
    }
}

/// Gives the items of a fragment a language of their own, but for those that it has embedded itself.
fn embed(part: &mut Block, language: LanguageId) {
    let adopt = |origin: &mut Origin| {
        if origin.language == LanguageId::default() {
            origin.language = language;
        }
    };
    for definition in &mut part.definitions {
        match definition {
            Definition::Token(token) => adopt(&mut token.origin),
            Definition::Sort(sort) => adopt(&mut sort.origin),
        }
    }
    part.productions_mut().for_each(|production| adopt(&mut production.origin));
    part.skips.iter_mut().for_each(|skip| adopt(&mut skip.origin));
    part.soft.iter_mut().for_each(|soft| adopt(&mut soft.origin));
    part.retired.iter_mut().for_each(|retired| adopt(&mut retired.origin));
    part.word_characters.iter_mut().filter(|it| it.1 == LanguageId::default()).for_each(|it| it.1 = language);
    // The ends of the input have the host's layout, so an embedded sort is an entry point only if the host says so.
    part.sorts_mut().for_each(|sort| sort.public = false);
    part.attributes.clear();
    part.aliases.clear();
}

/// For each fragment, the first `use` of the block that names it, or else the first that leads to it.
fn first_uses(delivery: &Delivery, uses: &[Use]) -> Vec<Span> {
    let direct = |index: usize| delivery.uses.iter().position(|&used| used == index);
    let mut first: Vec<usize> = (0..delivery.records.len()).map(|index| direct(index).unwrap_or(usize::MAX)).collect();
    for (index, record) in delivery.records.iter().enumerate().rev() {
        record.uses.iter().for_each(|&used| first[used] = first[used].min(first[index]));
    }
    (0..first.len()).filter_map(|index| Some(uses.get(direct(index).unwrap_or(first[index]))?.name.span)).collect()
}

/// What the `#![allow(..)]` attributes of a fragment name. What it denies does not bind its users.
fn allowed(fragment: &Block) -> Vec<Lint> {
    let allows = fragment.attributes.iter().filter(|attribute| attribute.name == "allow");
    let names: Vec<_> = allows.flat_map(|attribute| attribute.rest.names(false)).collect();
    Lint::ALL.into_iter().filter(|lint| names.iter().any(|name| name.text == lint.name())).collect()
}

/// Under `#![placeholders]`, gives each derived enum `Placeholder = "$Name";`, unless it has a production of that name.
fn add_placeholders(block: &mut Block) {
    let is_on = block.attributes.iter().any(|attribute| attribute.name == "placeholders");
    for sort in block.sorts_mut().filter(|sort| is_on && !sort.is_struct && sort.ty.is_none()) {
        let (name, start) = (sort.name.respelled("Placeholder"), sort.name.span);
        if sort.productions.iter().all(|production| production.name != name) {
            let literal = Term::new(TermKind::Literal(Literal::placeholder(&sort.name.ident)), Vec::new(), start);
            let body = Term::new(TermKind::Group(Vec::new()), vec![literal], start);
            sort.productions.push(Production {
                attributes: Vec::new(),
                start,
                name,
                body,
                action: None,
                origin: sort.origin,
            });
        }
    }
}
