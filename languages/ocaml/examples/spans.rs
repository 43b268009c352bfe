//! Prints where each expression of some OCaml files starts and ends, if priorities or longest match decide that.
//!
//! A file whose name ends in `.mli` is read as an interface. The kinds are those of the compiler's tree,
//! so a sign on a number is none, nor is the tuple in `a.{i, j}`. Attributes are not looked into.

use std::collections::{HashMap, HashSet};
use std::process::ExitCode;

use bindwise::{Node, Walk};
use bindwise_ocaml::{Body, Expr, Implementation, Index, Interface};
use bindwise_support::Spans;

fn main() -> ExitCode {
    bindwise_support::print_spans_by_path(|path, text, spans| {
        if path.extension().is_some_and(|extension| extension == "mli") {
            collect(text, Interface::parse(text)?.walk(), spans);
        } else {
            collect(text, Implementation::parse(text)?.walk(), spans);
        }
        Ok(())
    })
}

fn collect(text: &str, mut walk: Walk<'_, '_>, spans: &mut Spans) {
    let mut found = Vec::new();
    let mut index_lists = HashSet::new();
    // From the end of each optional `;` to the end of the token before it.
    let mut before_semicolon = HashMap::new();
    while let Some(node) = walk.next() {
        if let Some(expr) = node.get::<Expr>() {
            let is_index_list = matches!(**expr, Expr::Tuple { .. }) && index_lists.contains(&expr.span());
            found.extend(kind_of(expr).filter(|_| !is_index_list).map(|kind| (expr.span(), kind)));
        } else if let Some(body) = node.get::<Body>() {
            match &**body {
                Body::Sequence { .. } => found.push((body.span(), "seq")),
                Body::Terminated(expr) => {
                    let end = body.span().end;
                    before_semicolon.insert(end, start_of_layout(&text[..end - 1], expr.span().end));
                }
                Body::Last(_) => {}
            }
        } else if let Some(Index::Bigarray(body)) = node.get::<Index>().map(|index| &**index) {
            index_lists.extend(only_expression(body).map(|expr| bare(expr).span()));
        } else if matches!(node.sort(), "Attribute" | "ItemAttribute" | "FloatingAttribute") {
            walk.skip_children();
        }
    }
    for (mut span, kind) in found {
        while let Some(&end) = before_semicolon.get(&span.end) {
            span.end = end;
        }
        spans.add(span, kind);
    }
}

/// Where the layout at the end of `text` starts. Only layout and closing brackets come after `from`.
fn start_of_layout(text: &str, from: usize) -> usize {
    let is_layout = |&start: &usize| text.get(start..).is_some_and(|rest| Interface::parse(rest).is_ok());
    (from..text.len()).find(is_layout).unwrap_or(text.len())
}

fn kind_of(expr: &Node<Expr<'_>>) -> Option<&'static str> {
    use Expr::*;
    Some(match &**expr {
        Hash { .. } | Power { .. } | Product { .. } | Sum { .. } | Cons { .. } | Concat { .. } => "infix",
        Compare { .. } | And { .. } | Or { .. } | Assign { .. } => "infix",
        Sign { operand, .. } if is_number(operand) => return None,
        Sign { .. } | Prefix { .. } => "prefix",
        Apply { .. } | ApplyConstructor { .. } | ApplyTag { .. } => "apply",
        Construct { .. } | Variant { .. } | Assert { .. } | Lazy { .. } => "apply",
        SetVariable { .. } | SetField { .. } | SetIndex { .. } => "assign",
        Tuple { .. } => "tuple",
        If { .. } => "if",
        Match { .. } => "match",
        Try { .. } => "try",
        Function { .. } => "function",
        Fun { .. } => "fun",
        Let { .. } | LetOperator { .. } | LetOpen { .. } | LetModule { .. } | LetException { .. } => "let",
        _ => return None,
    })
}

/// Whether the compiler folds `expr` into a number. It folds `-.` and `+.` only on a float.
fn is_number(mut expr: &Node<Expr<'_>>) -> bool {
    let mut needs_float = false;
    loop {
        match &**bare(expr) {
            Expr::Sign { operator, operand } => (needs_float, expr) = (needs_float || operator.ends_with('.'), operand),
            Expr::Float(_) => return true,
            Expr::Int(_) => return !needs_float,
            _ => return false,
        }
    }
}

/// An expression without what makes no node around it in the compiler's tree.
fn bare<'t, 'a>(mut expr: &'t Node<Expr<'a>>) -> &'t Node<Expr<'a>> {
    loop {
        let inner = match &**expr {
            Expr::Attributed { value, .. } => Some(value),
            Expr::Sequence(body) | Expr::Block(Some(body)) | Expr::MarkedBlock { body: Some(body), .. } => {
                only_expression(body)
            }
            _ => None,
        };
        let Some(inner) = inner else { return expr };
        expr = inner;
    }
}

fn only_expression<'t, 'a>(body: &'t Body<'a>) -> Option<&'t Node<Expr<'a>>> {
    match body {
        Body::Last(expr) | Body::Terminated(expr) => Some(expr),
        Body::Sequence { .. } => None,
    }
}
