//! Hands a block its fragments where there is no rustc to do so.

use proc_macro2::TokenStream;
use quote::quote;

use crate::compose::parcel::waiting;
use crate::compose::{MAX_CHAIN, chain_too_long};
use crate::diagnostic::Diagnostic;
use crate::syntax::{self, Name, Use};

/// Why a block cannot get its fragments.
#[derive(Clone, Debug)]
pub struct LinkError {
    /// What to tell its author.
    pub diagnostic: Diagnostic,
    /// Whether a fragment was not among those given.
    pub is_missing: bool,
}

/// Makes the input for [`read`](super::read). A `use` finds its fragment among `others` by the last name of its path.
///
/// ```
/// use bindwise_compiler::resolve::{link, read};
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
pub fn link(block: &TokenStream, others: &[TokenStream]) -> Result<TokenStream, LinkError> {
    let names = others.iter().map(|other| Some(syntax::parse(other.clone(), None).0.header?.name)).collect();
    Linker { others, names, parcels: vec![None; others.len()], open: Vec::new() }.deliver(block)
}

struct Linker<'a> {
    others: &'a [TokenStream],
    names: Vec<Option<Name>>,
    parcels: Vec<Option<TokenStream>>,
    /// The fragments that wait for the current one.
    open: Vec<String>,
}

impl Linker<'_> {
    fn deliver(&mut self, tokens: &TokenStream) -> Result<TokenStream, LinkError> {
        let Some(block) = waiting(tokens) else { return Ok(tokens.clone()) };
        let parcels = block.uses.iter().map(|item| self.parcel(item)).collect::<Result<Vec<_>, _>>()?;
        Ok(quote!(@uses { #tokens } #({ #parcels true })*))
    }

    fn parcel(&mut self, item: &Use) -> Result<TokenStream, LinkError> {
        let (name, faulty) = (&item.name, |diagnostic| Err(LinkError { diagnostic, is_missing: false }));
        let Some(index) = self.names.iter().position(|other| other.as_ref() == Some(name)) else {
            let diagnostic = Diagnostic::error(name.span, format!("there is no fragment `{name}`"));
            return Err(LinkError { diagnostic, is_missing: true });
        };
        if let Some(parcel) = &self.parcels[index] {
            return Ok(parcel.clone());
        } else if let Some(start) = self.open.iter().position(|open| *open == name.text) {
            let cycle = self.open[start..].join("` uses `");
            let message = format!("fragments use each other in a cycle: `{cycle}` uses `{name}`");
            return faulty(Diagnostic::error(name.span, message));
        } else if self.open.len() == MAX_CHAIN {
            return faulty(chain_too_long(item));
        }
        self.open.push(name.text.clone());
        let (grammar, diagnostics) = super::read(self.deliver(&self.others[index])?);
        self.open.pop();
        let parcel = self.parcels[index].insert(grammar.export.map(|export| export.parcel).unwrap_or_default());
        diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(parcel.clone()), faulty)
    }
}
