//! The lossless tree, its edits, and the index of lines.

mod edits;
mod formatting;
mod lines;
mod reprint;
mod tree;

use bindwise::{Syntax, SyntaxElement, SyntaxToken};

/// Holds every way to walk a tree against the others.
#[track_caller]
fn assert_whole(syntax: &Syntax) {
    let tokens: Vec<SyntaxToken<'_>> = syntax.tokens().collect();
    assert_eq!(tokens.iter().map(SyntaxToken::text).collect::<String>(), syntax.text());

    let (mut leaves, mut nodes, mut pending) = (Vec::new(), Vec::new(), vec![SyntaxElement::Node(syntax.root())]);
    while let Some(element) = pending.pop() {
        let Some(node) = element.as_node() else {
            leaves.extend(element.as_token());
            continue;
        };
        let mut end = node.span().start;
        for child in node.elements() {
            assert_eq!((child.parent(), child.span().start), (Some(node), end), "{child:?} in {syntax:?}");
            end = child.span().end;
        }
        assert_eq!(end, node.span().end, "{node:?} in {syntax:?}");
        assert!(node.children().eq(node.elements().filter_map(|it| it.as_node())));
        assert_eq!(node.tokens().map(|token| token.text()).collect::<String>(), node.text());
        nodes.push(node);
        pending.extend(node.elements().rev());
    }
    assert_eq!(leaves, tokens);
    assert!(syntax.root().descendants().eq(nodes));
    for token in tokens.iter().filter(|token| !token.is_missing()) {
        assert_eq!([token.span().start, token.span().end - 1].map(|at| syntax.token_at(at)), [Some(*token); 2]);
    }
    assert_eq!(syntax.token_at(syntax.text().len()), None);
}
