//! From a path to the tokens of one block, with the fragments that it uses.

mod blocks;
mod parser;
mod stand_ins;
mod values;

use std::path::{Path, PathBuf};

use bindwise_compiler::diagnostic::{self, Diagnostic};
use bindwise_compiler::file::{NOT_TOKENS, included};
use bindwise_compiler::grammar::Grammar;
use bindwise_compiler::{compose, resolve};
use proc_macro2::{Ident, Span, TokenStream};

use crate::arguments::GrammarOptions;
use crate::inputs::files_in;
use crate::message::{Message, Severity};
use crate::output::{Status, Stop};
use crate::source::Source;
use blocks::Block;
pub use parser::Parser;
pub use stand_ins::has_rust_code;
pub use values::BadValue;

/// How deep brackets may nest in a file. Printing tokens recurses this far.
const MOST_DEPTH: usize = 256;

/// A block, and the files that its tokens come from.
#[derive(Default)]
pub struct Loaded {
    pub tokens: TokenStream,
    /// The block as it stands in its file, from its first token to its last.
    pub text: String,
    /// Each with what its spans give as their file.
    files: Vec<(String, Source)>,
    /// Where to point for a fault of the whole grammar.
    call: Option<Span>,
}

impl Loaded {
    pub fn new(options: &GrammarOptions) -> Result<Self, Stop> {
        let mut loaded = Self::default();
        let mut blocks = loaded.blocks_of(&options.grammar)?;
        let block = blocks.remove(blocks::choose(&blocks, options)?);
        loaded.call = block.call;
        loaded.text = loaded.text_of(&block.tokens).unwrap_or_default().to_owned();
        let mut linked = compose::link(&block.tokens, &fragments_among(&blocks));
        if linked.is_err() {
            blocks.extend(loaded.blocks_nearby(options)?);
            linked = compose::link(&block.tokens, &fragments_among(&blocks));
        }
        loaded.tokens = linked.map_err(|mut error| {
            if error.message.starts_with("there is no fragment") {
                error.message +=
                    " in this file or its crate\nif it is elsewhere, name its file or folder with `--fragments`";
            }
            loaded.refuse(&[error])
        })?;
        Ok(loaded)
    }

    fn text_of(&self, tokens: &TokenStream) -> Option<&str> {
        let (source, first) = self.place(tokens.clone().into_iter().next()?.span())?;
        source.text().get(first.start..tokens.clone().into_iter().last()?.span().byte_range().end)
    }

    fn tokens_of(&mut self, path: &Path) -> Result<TokenStream, Stop> {
        let source = Source::read(path, false)?;
        let refuse = |text: &str, span: Span| Stop::faulty(Message::error(text).at(&source, span.byte_range()));
        let tokens = source.text().parse::<TokenStream>().map_err(|error| refuse(NOT_TOKENS, error.span()))?;
        if let Some(span) = blocks::too_deep(&tokens, MOST_DEPTH) {
            return Err(refuse(&format!("brackets nest more than {MOST_DEPTH} deep here, which is the limit"), span));
        }
        self.files.extend(tokens.clone().into_iter().next().map(|first| (first.span().file(), source)));
        Ok(tokens)
    }

    fn blocks_of(&mut self, path: &Path) -> Result<Vec<Block>, Stop> {
        let tokens = self.tokens_of(path)?;
        let mut blocks = blocks::find(tokens.clone());
        if blocks.is_empty() && !is_rust(path) {
            blocks.push(Block { tokens, call: None });
        }
        for block in &mut blocks {
            if let Some((name, _)) = included(block.tokens.clone()) {
                let folder = blocks::crate_of(path).or_else(|| path.parent().map(Path::to_owned));
                block.tokens = self.tokens_of(&folder.unwrap_or_default().join(name))?;
            }
        }
        Ok(blocks)
    }

    /// The blocks under `--fragments`, then those of the grammar's crate, the nearest first.
    fn blocks_nearby(&mut self, options: &GrammarOptions) -> Result<Vec<Block>, Stop> {
        let mut blocks = Vec::new();
        let mut found: Vec<PathBuf> = Vec::new();
        for path in &options.fragments {
            if path.is_dir() { found.extend(grammar_files(path)) } else { blocks.extend(self.blocks_of(path)?) }
        }
        if let Some(folder) = blocks::crate_of(&options.grammar) {
            let mut files = grammar_files(&folder.join("."));
            let own = options.grammar.canonicalize().unwrap_or_default();
            files.sort_by_cached_key(|file| {
                let file = file.canonicalize().unwrap_or_default();
                std::cmp::Reverse(file.components().zip(own.components()).take_while(|(a, b)| a == b).count())
            });
            found.extend(files);
        }
        // A broken file nearby is no fault of this grammar.
        blocks.extend(found.iter().filter_map(|path| self.blocks_of(path).ok()).flatten());
        Ok(blocks)
    }

    /// The grammar, if it is well-formed and more than a fragment. The checks for ambiguity do not run.
    pub fn grammar(&self) -> Result<Grammar, Stop> {
        let grammar = self.grammar_or_fragment()?;
        refuse_fragment(&grammar)?;
        Ok(grammar)
    }

    pub fn grammar_or_fragment(&self) -> Result<Grammar, Stop> {
        let (grammar, diagnostics) = resolve::read(self.tokens.clone());
        let has_error = diagnostics.iter().any(|it| it.severity == diagnostic::Severity::Error);
        if has_error { Err(self.refuse(&diagnostics)) } else { Ok(grammar) }
    }

    pub fn refuse(&self, diagnostics: &[Diagnostic]) -> Stop {
        Stop::Failed(Status::Faulty, self.messages(diagnostics))
    }

    pub fn messages(&self, diagnostics: &[Diagnostic]) -> Vec<Message> {
        let word = |found: &Diagnostic| {
            let severity =
                if found.severity == diagnostic::Severity::Error { Severity::Error } else { Severity::Warning };
            let message = Message::new(severity, &found.message);
            match self.place(found.span).or_else(|| self.place(self.call?)) {
                Some((source, span)) => message.at(source, span),
                None => message,
            }
        };
        diagnostics.iter().map(word).collect()
    }

    /// The file and the bytes of a span.
    pub fn place(&self, span: Span) -> Option<(&Source, std::ops::Range<usize>)> {
        let file = span.file();
        self.files.iter().find(|(known, _)| *known == file).map(|(_, source)| (source, span.byte_range()))
    }
}

/// Stops for a block that generates no parser.
pub fn refuse_fragment(grammar: &Grammar) -> Result<(), Stop> {
    match grammar.export.as_ref().filter(|export| !export.parses) {
        Some(it) => Err(Stop::unable(format!("`{}` is only a fragment: name a block that uses it", it.name))),
        None => Ok(()),
    }
}

/// A name without its `r#`.
pub fn plain(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

/// The files under a folder that may hold a fragment.
fn grammar_files(folder: &Path) -> Vec<PathBuf> {
    let may_hold_one = |path: &PathBuf| match is_rust(path) {
        // A generated file has a copy of its grammar, which may be out of date.
        true => std::fs::read(path).is_ok_and(|bytes| {
            !bytes.starts_with(b"// @generated") && String::from_utf8_lossy(&bytes).contains("grammar!")
        }),
        false => path.extension().is_some_and(|extension| extension == "grammar"),
    };
    files_in(folder).filter_map(Result::ok).filter(may_hold_one).collect()
}

fn fragments_among(blocks: &[Block]) -> Vec<TokenStream> {
    let fragments = blocks.iter().filter(|block| !block.names_after(&["fragment", "export"]).is_empty());
    fragments.map(|block| block.tokens.clone()).collect()
}
