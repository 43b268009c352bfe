//! How fragments travel from block to block.
//!
//! A macro cannot look a path up, but it can call one. So a fragment is a `macro_rules!` macro that adds its *parcel*
//! to its input and calls the next macro in a list. A block with `use` items expands to a call of the first of them,
//! with `grammar!` last in the list, which then gets `@uses {block} {parcel} {parcel} ..`.
//!
//! A parcel has one *record* for each fragment that its own reaches, and its own last: `Name id [ids] {block} true`,
//! with `false` if it has errors. So a crate needs no dependency on what its dependencies use, and the ids tell when a
//! fragment is reached twice.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::syntax::{self, Block, Name};

/// A block and the fragments that came with it.
#[derive(Default)]
pub(crate) struct Delivery {
    pub own: TokenStream,
    /// Each once, and after those that it uses.
    pub records: Vec<Record>,
    /// The record of each `use` item.
    pub uses: Vec<usize>,
}

pub(crate) struct Record {
    pub name: Ident,
    id: Ident,
    pub uses: Vec<usize>,
    pub tokens: TokenStream,
    /// Whether the fragment has no errors.
    pub is_sound: bool,
    /// The length of the longest chain of fragments that starts with it.
    pub chain: usize,
}

/// Splits what the macro was given into the block as it was written, and the parcels that have come for it.
pub fn unpack(input: TokenStream) -> (TokenStream, Vec<TokenTree>) {
    let mut tokens = input.clone().into_iter();
    match [tokens.next(), tokens.next(), tokens.next()] {
        [Some(TokenTree::Punct(at)), Some(TokenTree::Ident(word)), Some(TokenTree::Group(block))]
            if at.as_char() == '@' && word == "uses" =>
        {
            (block.stream(), tokens.collect())
        }
        _ => (input, Vec::new()),
    }
}

impl Delivery {
    pub fn open(input: TokenStream) -> Self {
        let (own, parcels) = unpack(input.clone());
        let mut delivery = Self { own, ..Self::default() };
        let is_valid = parcels.iter().all(|parcel| delivery.read_parcel(parcel).is_some());
        if is_valid { delivery } else { Self { own: input, ..Self::default() } }
    }

    fn read_parcel(&mut self, parcel: &TokenTree) -> Option<()> {
        use TokenTree::{Group, Ident};
        let Group(parcel) = parcel else { return None };
        let mut last = None;
        for record in Vec::from_iter(parcel.stream()).chunks(5) {
            let [Ident(name), Ident(id), Group(ids), Group(block), Ident(flag)] = record else { return None };
            let position = |id: String| self.records.iter().position(|record| record.id == id);
            last = position(id.to_string());
            if last.is_none() {
                let uses: Vec<usize> =
                    ids.stream().into_iter().map(|id| position(id.to_string())).collect::<Option<_>>()?;
                let chain = 1 + uses.iter().map(|&used| self.records[used].chain).max().unwrap_or(0);
                let (name, id, tokens) = (name.clone(), id.clone(), block.stream());
                last = Some(self.records.len());
                self.records.push(Record { name, id, uses, tokens, is_sound: flag == "true", chain });
            }
        }
        self.uses.push(last?);
        Some(())
    }

    /// The id of the block as the fragment `name`, and its parcel but for the last word.
    pub fn pack(&self, name: &Name) -> (Ident, TokenStream) {
        let ids = |uses: &[usize]| uses.iter().map(|&used| self.records[used].id.clone()).collect::<Vec<_>>();
        let inherited = self.records.iter().map(|Record { name, id, uses, tokens, is_sound, .. }| {
            let uses = ids(uses);
            quote!(#name #id [#(#uses)*] { #tokens } #is_sound)
        });
        let (id, uses, tokens) = (unique_name(name, &self.own), ids(&self.uses), without_dollars(self.own.clone()));
        let name = &name.ident;
        (id.clone(), quote!(#(#inherited)* #name #id [#(#uses)*] { #tokens }))
    }
}

/// Exported macros share the root of their crate, and ids are compared across crates. The place tells apart two
/// fragments with one text, even if one `macro_rules!` macro wrote both.
fn unique_name(name: &Name, tokens: &TokenStream) -> Ident {
    let mut hasher = DefaultHasher::new();
    let package = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(|key| std::env::var(key).ok());
    (package, format!("{:?} {:?}", name.span.rust, Span::call_site()), tokens.to_string()).hash(&mut hasher);
    format_ident!("__fragment_{}_{:016x}", name.text, hasher.finish(), span = Span::call_site())
}

/// A `$` is an error in a grammar, and in the body of a macro it would be a second one.
fn without_dollars(tokens: TokenStream) -> TokenStream {
    let keep = |token| match token {
        TokenTree::Punct(punct) if punct.as_char() == '$' => None,
        TokenTree::Group(group) if group.to_string().contains('$') => {
            let mut inner = Group::new(group.delimiter(), without_dollars(group.stream()));
            inner.set_span(group.span());
            Some(inner.into())
        }
        other => Some(other),
    };
    tokens.into_iter().filter_map(keep).collect()
}

/// The block, if it has `use` items and their fragments have yet to come.
pub(crate) fn waiting(tokens: &TokenStream) -> Option<Block> {
    fn has_use(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Group(group) => group.delimiter() == Delimiter::None && has_use(group.stream()),
            token => matches!(token, TokenTree::Ident(word) if word == "use"),
        })
    }
    has_use(tokens.clone()).then(|| syntax::parse(tokens.clone(), None).0).filter(|block| !block.uses.is_empty())
}
