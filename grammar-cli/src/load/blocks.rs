//! Finds the blocks in a file, and the one that is meant.

use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::arguments::GrammarOptions;
use crate::output::Stop;

pub struct Block {
    pub tokens: TokenStream,
    /// Where the macro is called, if it is.
    pub call: Option<Span>,
}

/// The `grammar!` blocks among Rust tokens, first to last.
pub fn find(tokens: TokenStream) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut pending = vec![tokens];
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if name == "grammar" && bang.as_char() == '!' => {
                    blocks.push(Block { tokens: group.stream(), call: Some(name.span()) });
                }
                _ => pending.push(group.stream()),
            }
        }
    }
    blocks.sort_by_key(|block| block.call.map(|span| span.start()));
    blocks
}

/// The first group that lies more than `most` deep.
pub fn too_deep(tokens: &TokenStream, most: usize) -> Option<Span> {
    let mut pending = vec![(tokens.clone(), 0)];
    while let Some((stream, depth)) = pending.pop() {
        for token in stream {
            match token {
                TokenTree::Group(group) if depth == most => return Some(group.span_open()),
                TokenTree::Group(group) => pending.push((group.stream(), depth + 1)),
                _ => {}
            }
        }
    }
    None
}

impl Block {
    /// The names that directly follow one of these words.
    pub fn names_after(&self, words: &[&str]) -> Vec<String> {
        let tokens: Vec<TokenTree> = self.tokens.clone().into_iter().collect();
        let name = |pair: &[TokenTree]| match pair {
            [TokenTree::Ident(word), TokenTree::Ident(name)] if words.iter().any(|it| word == it) => {
                Some(name.to_string())
            }
            _ => None,
        };
        tokens.windows(2).filter_map(name).collect()
    }
}

/// The folder of the `Cargo.toml` that a file belongs to.
pub fn crate_of(file: &Path) -> Option<PathBuf> {
    let has_manifest = |folder: &&Path| folder.join("Cargo.toml").is_file();
    let near = file.ancestors().skip(1).find(has_manifest).map(Path::to_owned);
    near.or_else(|| std::path::absolute(file).ok()?.ancestors().skip(1).find(has_manifest).map(Path::to_owned))
}

/// The position of the block that is meant.
pub fn choose(blocks: &[Block], options: &GrammarOptions) -> Result<usize, Stop> {
    let file = options.grammar.display();
    let names = |index: usize| blocks[index].names_after(&["pub", "fragment", "export"]);
    let is_meant = |&index: &usize| match &options.block {
        Some(wanted) => *wanted == (index + 1).to_string() || names(index).contains(wanted),
        None => blocks.len() == 1 || blocks[index].names_after(&["fragment"]).is_empty(),
    };
    let problem = match ((0..blocks.len()).filter(is_meant).collect::<Vec<_>>().as_slice(), &options.block) {
        (&[only], _) => return Ok(only),
        _ if blocks.is_empty() => return Err(Stop::unable(format!("`{file}` has no `grammar!` block"))),
        ([], Some(wanted)) => format!("`{file}` has no block `{wanted}`"),
        _ => format!("`{file}` has several blocks"),
    };
    let describe = |index: usize| {
        let line = blocks[index].call.map_or(1, |span| span.start().line);
        format!("\n{}: line {line} {}", index + 1, names(index).join(", ")).trim_end().to_owned()
    };
    let list: String = (0..blocks.len()).map(describe).collect();
    Err(Stop::unable(format!("{problem}; choose one with `--block`:{list}")))
}
