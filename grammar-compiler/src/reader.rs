//! A compiled grammar that a lossless tree can keep.

use std::sync::Arc;

use bindwise_runtime::engine::{Extern, Language};
use bindwise_runtime::syntax::{self, Reader};

use crate::compile::Compiled;
use crate::grammar::Grammar;
use crate::names::Names;

/// All that parsing takes, apart from the grammar, whose Rust tokens cannot leave their thread.
#[derive(Clone)]
pub struct SharedReader(Arc<Parts>);

struct Parts {
    tables: Vec<u8>,
    masks: Vec<u64>,
    externs: Vec<Extern>,
    names: Names,
}

impl SharedReader {
    /// `externs` has one function for each `extern` token.
    pub fn new(grammar: &Grammar, compiled: &Compiled, externs: &[Extern]) -> Self {
        let (tables, masks) = (compiled.tables.clone(), compiled.masks.clone());
        Self(Arc::new(Parts {
            tables,
            masks,
            externs: externs.to_vec(),
            names: Names::new(grammar, &compiled.lowered),
        }))
    }
}

impl Reader for SharedReader {
    fn language(&self) -> Language<'_> {
        Language::new(&self.0.tables, &self.0.masks, &self.0.externs)
    }

    fn names(&self) -> syntax::Names<'_> {
        self.0.names.lend()
    }

    fn shared(&self) -> Box<dyn Reader> {
        Box::new(self.clone())
    }
}
