//! Old names, until their callers are gone.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::derivation::Derivation;
use crate::engine::{DerivationStep, Language};
use crate::grammar::{Form, Grammar};
use crate::tables::Tables;

#[doc(hidden)]
impl Language<'_> {
    /// See [`lay_out`](Self::lay_out).
    pub fn write_derivation(
        &self,
        sort: usize,
        steps: &[DerivationStep],
        spellings: &str,
        width: usize,
    ) -> (String, Vec<Range<usize>>) {
        let mut derivation = Derivation::default();
        for step in steps {
            match step.children {
                Some(arity) => derivation.push_node(step.label, arity, step.span.clone()),
                None => derivation.push_token(step.label, step.span.clone()),
            };
        }
        self.lay_out(self.tables.entry_of(self.tables.form_of_sort(sort)).into(), &derivation, spellings, width)
    }
}

impl Tables<'_> {
    pub(crate) fn form_of_sort(&self, sort: usize) -> Form {
        Grammar::new(self, &[]).forms().of_sort(sort)
    }

    pub(crate) fn sort_of(&self, form: Form) -> Form {
        form
    }

    pub(crate) fn entry_of(&self, sort: Form) -> u16 {
        Grammar::new(self, &[]).forms().entry(sort).unwrap_or(usize::MAX) as u16
    }

    pub(crate) fn form_of_source(&self, source: u16) -> Form {
        Grammar::new(self, &[]).forms().of_source(source)
    }

    pub(crate) fn members(&self, form: Form) -> u32 {
        Grammar::new(self, &[]).forms().members(form)
    }
}
