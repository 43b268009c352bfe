//! Makes one block out of a block, the fragments that it uses, and the instances of its generic sorts.
//!
//! All of it happens on syntax, so `resolve` and every later stage see one ordinary grammar.

mod changes;
mod generics;
mod join;
pub(crate) mod parcel;
mod relocate;
pub(crate) mod rust_code;
pub(crate) mod rust_items;

use proc_macro2::{Span, TokenStream};

pub use parcel::link;
pub(crate) use relocate::deduplicate;
pub use relocate::relocate;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Export, FragmentId, LanguageId, Lint, Source, Sources};
use crate::resolve::placeholders;
use crate::syntax::{self, Block, Cursor, Definition, Use};
use parcel::Delivery;

/// How long a chain of fragments that use each other may be. rustc follows it to find a fragment's Rust items.
const MAX_CHAIN: usize = 32;

/// A block with everything that it takes in.
pub(crate) struct Composed {
    pub block: Block,
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
    /// Its `tokens` are left for `resolve` to fill in.
    pub export: Option<Export>,
    /// The error for a fragment that has errors of its own. All others may only follow from those.
    pub spoilt: Option<Diagnostic>,
}

/// Parses a block, which comes with its fragments if it has a `use`.
pub(crate) fn compose(tokens: TokenStream) -> Composed {
    let delivery = Delivery::open(tokens);
    let (mut block, mut diagnostics) = syntax::parse(delivery.own.clone());
    let mut sources = Sources::default();
    let mut spoilt = None;
    if block.uses.len() != delivery.uses.len() {
        let message = "this fragment was not found: outside of rustc, a block can use only those that are read with it";
        diagnostics.extend(block.uses.drain(..).map(|item| Diagnostic::error(item.span, message)));
        (block.incomplete, block.has_unseen_names) = (true, true);
    }
    if block.uses.is_empty() {
        block.write_out_aliases(Vec::new(), &mut diagnostics);
        rust_code::wrap(&mut block, &[]);
    } else {
        let places = places(&delivery, &block.uses);
        let mut whole: Vec<Block> = Vec::new();
        let mut chains: Vec<usize> = Vec::new();
        for (index, record) in delivery.records.iter().enumerate() {
            let mut fragment = syntax::parse(record.tokens.clone()).0;
            let (name, tokens, used_at) = (record.name.clone(), record.tokens.clone(), places[index]);
            if record.spoilt {
                spoilt = spoilt.or(Some(Diagnostic::error(used_at, format!("the fragment `{name}` has errors"))));
            }
            sources.fragments.push(Source { name, tokens, used_at, allowed: allowed(&fragment) });
            fragment.each_origin(&mut |origin| origin.fragment = Some(FragmentId(index)));
            chains.push(1 + record.uses.iter().map(|&used| chains[used]).max().unwrap_or(0));
            // Its mistakes were reported where it stands.
            take_in(&mut fragment, &record.uses, &whole, &sources, &mut Vec::new());
            whole.push(fragment);
        }
        let too_long = delivery.uses.iter().position(|&used| chains[used] >= MAX_CHAIN);
        if let Some(position) = too_long.filter(|_| block.header.is_some()) {
            let message = format!("fragments use each other more than {MAX_CHAIN} deep here, which is the limit");
            diagnostics.push(Diagnostic::error(block.uses[position].span, message));
        }
        take_in(&mut block, &delivery.uses, &whole, &sources, &mut diagnostics);
        join::separate_tokens(&mut block, &sources);
        sources.own = delivery.own.clone();
    }
    let export = block.header.clone().map(|header| delivery.export(&header, rust_items::routes(&mut block)));
    if export.as_ref().is_some_and(|export| !export.parses) {
        // Its users may define what it only mentions.
        (block.incomplete, block.has_unseen_names) = (true, true);
    }
    placeholders::add_to_sorts(&mut block);
    generics::instantiate(&mut block, &mut diagnostics);
    Composed { block, diagnostics, sources, export, spoilt }
}

/// Adds to `block` the items of the fragments that its `use` items name, which are `whole[used[..]]`.
fn take_in(block: &mut Block, used: &[usize], whole: &[Block], sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    let mut parts = Vec::new();
    for (position, (item, &index)) in block.uses.iter().zip(used).enumerate() {
        let mut part = whole[index].clone();
        for definition in &mut part.definitions {
            if let Definition::Token(token) = definition {
                token.route.insert(0, position);
            }
        }
        part.calls_mut().for_each(|call| call.route.insert(0, position));
        part.states.iter_mut().for_each(|state| state.route.insert(0, position));
        if item.embedded {
            embed(&mut part, LanguageId(index + 1));
        }
        changes::apply(&mut part, &item.changes, &sources.fragments[index].name, diagnostics);
        parts.push(part);
    }
    changes::share_retirements(&mut parts);
    let mut aliases: Vec<_> = parts.iter_mut().flat_map(|part| std::mem::take(&mut part.aliases)).collect();
    aliases.retain(|alias| parts.iter().flat_map(|part| &part.definitions).all(|it| *it.name() != alias.name));
    block.write_out_aliases(aliases, diagnostics);
    rust_code::wrap(block, &parts);
    let states = parts.iter_mut().flat_map(|part| std::mem::take(&mut part.states)).collect();
    rust_code::join_states(block, states, sources, diagnostics);
    join::join(block, parts, sources, diagnostics);
}

/// The ends of the input have the host's layout, so an embedded sort is an entry point only if the host says so.
fn embed(part: &mut Block, language: LanguageId) {
    part.each_origin(&mut |origin| {
        if origin.language == LanguageId::default() {
            origin.language = language;
        }
    });
    part.sorts_mut().for_each(|sort| sort.public = false);
    part.attributes.clear();
    part.aliases.clear();
}

/// For each fragment, the first `use` of the block that leads to it.
fn places(delivery: &Delivery, uses: &[Use]) -> Vec<Span> {
    let mut first = vec![usize::MAX; delivery.records.len()];
    let mut direct = vec![None; delivery.records.len()];
    for (position, &index) in delivery.uses.iter().enumerate().rev() {
        (first[index], direct[index]) = (position, Some(position));
    }
    for (index, record) in delivery.records.iter().enumerate().rev() {
        record.uses.iter().for_each(|&used| first[used] = first[used].min(first[index]));
    }
    let place =
        |index: usize| uses.get(direct[index].unwrap_or(first[index])).map_or_else(Span::call_site, |it| it.span);
    (0..first.len()).map(place).collect()
}

/// What the `#![allow(..)]` attributes of a fragment name. What it denies is its own affair.
fn allowed(fragment: &Block) -> Vec<Lint> {
    let allows = fragment.attributes.iter().filter(|attribute| attribute.name == "allow");
    let lists: Vec<Cursor> = allows
        .filter_map(|attribute| attribute.rest.group(0, proc_macro2::Delimiter::Parenthesis).map(Cursor::inside))
        .collect();
    let is_named = |lint: &Lint| lists.iter().any(|list| (0..list.len()).any(|at| list.is_word(at, lint.name())));
    Lint::ALL.into_iter().filter(is_named).collect()
}
