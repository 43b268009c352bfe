//! How fragments travel from block to block.
//!
//! A macro cannot look a path up, but it can call one. So a fragment is a `macro_rules!` macro that adds its *parcel*
//! to its input and calls the next macro in a list. A block with `use` items expands to a call of the first of them,
//! with `grammar!` last in the list, which then gets `@uses {block} {parcel} {parcel} ..`.
//!
//! A parcel has one *record* for each fragment that its own reaches, and its own last: `Name id flag [ids] {block}`.
//! So a crate needs no dependency on what its dependencies use, and the ids tell when a fragment is reached twice.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::Export;
use crate::syntax::{self, Block, Cursor, Header, name_of};

/// A block and the fragments that came with it.
#[derive(Default)]
pub(super) struct Delivery {
    pub own: TokenStream,
    /// Each once, and after those that it uses.
    pub records: Vec<Record>,
    /// The record of each `use` item.
    pub uses: Vec<usize>,
}

pub(super) struct Record {
    pub name: Ident,
    id: Ident,
    /// Whether the fragment has errors.
    pub spoilt: bool,
    pub uses: Vec<usize>,
    pub tokens: TokenStream,
}

impl Delivery {
    pub fn open(tokens: TokenStream) -> Self {
        Self::unpack(&tokens).unwrap_or(Self { own: tokens, ..Self::default() })
    }

    fn unpack(tokens: &TokenStream) -> Option<Self> {
        let mut cursor = Cursor::new(tokens.clone(), Span::call_site());
        if !(cursor.take_punct('@') && cursor.take_word("uses")) {
            return None;
        }
        let mut delivery = Self { own: cursor.take_group(Delimiter::Brace)?.stream(), ..Self::default() };
        while !cursor.is_empty() {
            let mut parcel = Cursor::inside(&cursor.take_group(Delimiter::Brace)?);
            let mut last = None;
            while !parcel.is_empty() {
                last = Some(delivery.read_record(&mut parcel)?);
            }
            delivery.uses.push(last?);
        }
        Some(delivery)
    }

    fn read_record(&mut self, parcel: &mut Cursor) -> Option<usize> {
        let (name, id, spoilt) = (parcel.take_ident()?, parcel.take_ident()?, parcel.take_ident()? == "spoilt");
        let mut ids = Cursor::inside(&parcel.take_group(Delimiter::Bracket)?);
        let tokens = parcel.take_group(Delimiter::Brace)?.stream();
        let position = |id: &Ident| self.records.iter().position(|record| record.id == *id);
        if let Some(known) = position(&id) {
            return Some(known);
        }
        let uses = std::iter::from_fn(|| ids.take_ident()).map(|id| position(&id)).collect::<Option<_>>()?;
        self.records.push(Record { name, id, spoilt, uses, tokens });
        Some(self.records.len() - 1)
    }

    /// The block as a fragment.
    pub fn export(&self, header: &Header, routes: Vec<(usize, TokenStream)>) -> Export {
        let Header { name, parses, docs } = header.clone();
        let id = unique_name(&name, &self.own);
        let inherited: TokenStream = self.records.iter().map(|record| self.write_record(record)).collect();
        let mut own = Record {
            name: name.clone(),
            id: id.clone(),
            spoilt: false,
            uses: self.uses.clone(),
            tokens: without_dollars(self.own.clone()),
        };
        let [parcel, spoilt_parcel] = [false, true].map(|spoilt| {
            own.spoilt = spoilt;
            [inherited.clone(), self.write_record(&own)].into_iter().collect()
        });
        Export {
            name,
            parses,
            docs,
            id,
            parcel,
            spoilt_parcel,
            tokens: Vec::new(),
            code: Vec::new(),
            state: None,
            routes,
        }
    }

    fn write_record(&self, record: &Record) -> TokenStream {
        let Record { name, id, tokens, .. } = record;
        let flag = if record.spoilt { quote!(spoilt) } else { quote!(sound) };
        let uses = record.uses.iter().map(|&used| &self.records[used].id);
        quote!(#name #id #flag [#(#uses)*] { #tokens })
    }
}

/// Exported macros share the root of their crate, and ids are compared across crates. The place tells apart two
/// fragments with one text, even if one `macro_rules!` macro wrote both.
fn unique_name(name: &Ident, tokens: &TokenStream) -> Ident {
    let mut hasher = DefaultHasher::new();
    let package = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(|key| std::env::var(key).ok());
    (package, format!("{:?} {:?}", name.span(), Span::call_site()), tokens.to_string()).hash(&mut hasher);
    format_ident!("__fragment_{}_{:016x}", name_of(name), hasher.finish(), span = Span::call_site())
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
fn waiting(tokens: &TokenStream) -> Option<Block> {
    let cursor = Cursor::new(tokens.clone(), Span::call_site());
    (0..cursor.len()).find(|&at| cursor.is_word(at, "use"))?;
    Some(syntax::parse(tokens.clone()).0).filter(|block| !block.uses.is_empty())
}

/// The code that fetches a block's fragments and expands it again, as it was `written`, if it needs any.
pub(crate) fn request(tokens: &TokenStream, written: &TokenStream, runtime: &TokenStream) -> Option<TokenStream> {
    let block = waiting(tokens)?;
    let (first, rest) = (&block.uses[0].path, block.uses[1..].iter().map(|item| &item.path));
    let watch = block.header.map(|header| crate::emit::watch_for_cycle(&header.name, block.uses[0].span, runtime));
    Some(quote!(#watch #first! { #([#rest])* [::bindwise::grammar] @uses { #written } }))
}

/// Hands a block its fragments where there is no rustc to do so. The result is for [`read`](crate::resolve::read).
///
/// A `use` finds its fragment among `others` by the last name of its path.
///
/// ```
/// use bindwise_compiler::{compose::link, resolve::read};
///
/// let base = r#"fragment Base; pub Bit { Zero = "0"; }"#.parse().unwrap();
/// let block = r#"use bits::Base; Bit { One = "1"; }"#.parse().unwrap();
/// let (grammar, errors) = read(link(&block, &[base]).unwrap());
/// assert!(errors.is_empty());
/// assert_eq!(grammar.productions.len(), 2);
/// ```
///
/// # Errors
///
/// If a fragment is missing or has errors, or fragments use each other in a cycle.
pub fn link(block: &TokenStream, others: &[TokenStream]) -> Result<TokenStream, Diagnostic> {
    let names = others.iter().map(|other| Some(name_of(&syntax::parse(other.clone()).0.header?.name))).collect();
    Linker { others, names, parcels: vec![None; others.len()], open: Vec::new() }.deliver(block)
}

struct Linker<'a> {
    others: &'a [TokenStream],
    names: Vec<Option<String>>,
    parcels: Vec<Option<TokenStream>>,
    /// The fragments that wait for the current one.
    open: Vec<String>,
}

impl Linker<'_> {
    fn deliver(&mut self, tokens: &TokenStream) -> Result<TokenStream, Diagnostic> {
        let Some(block) = waiting(tokens) else { return Ok(tokens.clone()) };
        let parcels = block.uses.iter().map(|item| self.parcel(item)).collect::<Result<Vec<_>, _>>()?;
        Ok(quote!(@uses { #tokens } #({ #parcels })*))
    }

    fn parcel(&mut self, item: &syntax::Use) -> Result<TokenStream, Diagnostic> {
        let error = |message: String| Diagnostic::error(item.span, message);
        let last = item.path.clone().into_iter().last().map(|last| last.to_string()).unwrap_or_default();
        let name = last.trim_start_matches("r#").to_owned();
        let index = self.names.iter().position(|other| other.as_ref() == Some(&name));
        let index = index.ok_or_else(|| error(format!("there is no fragment `{name}`")))?;
        if let Some(parcel) = &self.parcels[index] {
            return Ok(parcel.clone());
        } else if let Some(start) = self.open.iter().position(|open| *open == name) {
            let cycle = self.open[start..].join("` uses `");
            return Err(error(format!("fragments use each other in a cycle: `{cycle}` uses `{name}`")));
        } else if self.open.len() == super::MAX_CHAIN {
            let most = super::MAX_CHAIN;
            return Err(error(format!("fragments use each other more than {most} deep here, which is the limit")));
        }
        self.open.push(name);
        let (grammar, diagnostics) = crate::resolve::read(self.deliver(&self.others[index])?);
        self.open.pop();
        if let Some(error) = diagnostics.into_iter().find(|found| found.severity == Severity::Error) {
            return Err(error);
        }
        let parcel = grammar.export.map(|export| export.parcel).unwrap_or_default();
        Ok(self.parcels[index].insert(parcel).clone())
    }
}
