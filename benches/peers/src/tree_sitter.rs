//! What all tree-sitter grammars share.

use std::cell::RefCell;
use tree_sitter::{Language, Parser, Tree};

thread_local! {
    // A parser keeps its buffers between parses, so making one each time would be slower.
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// The tree of `text`, unless it has an error.
pub fn parse(language: impl Into<Language>, text: &str) -> Option<Tree> {
    let language = language.into();
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none_or(|current| *current != language) {
            parser.set_language(&language).expect("the grammar's version suits the library's");
        }
        parser.parse(text, None).filter(|tree| !tree.root_node().has_error())
    })
}
