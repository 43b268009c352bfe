//! Prints where the constructs whose extent depends on priorities start and end in Java files.

use std::process::ExitCode;

use bindwise_java::{CompilationUnit, Expr, Stmt};

fn main() -> ExitCode {
    bindwise_support::print_spans(|text, spans| {
        for node in CompilationUnit::parse(text)?.walk() {
            if let Some(kind) = node.get::<Expr>().and_then(|expr| kind_of(expr)) {
                spans.add(node.span(), kind);
            } else if node.get::<Stmt>().is_some_and(|stmt| matches!(**stmt, Stmt::If { .. })) {
                spans.add(node.span(), "if");
            }
        }
        Ok(())
    })
}

fn kind_of(expr: &Expr<'_>) -> Option<&'static str> {
    Some(match expr {
        Expr::Multiplicative { .. }
        | Expr::Additive { .. }
        | Expr::Shift { .. }
        | Expr::Relational { .. }
        | Expr::Equality { .. }
        | Expr::BitAnd { .. }
        | Expr::BitXor { .. }
        | Expr::BitOr { .. }
        | Expr::And { .. }
        | Expr::Or { .. } => "binary",
        Expr::Postfix { .. } | Expr::Prefix { .. } | Expr::Unary { .. } => "unary",
        Expr::Conditional { .. } => "conditional",
        Expr::Assign { .. } => "assign",
        Expr::CompoundAssign { .. } => "compound",
        Expr::Cast { .. } => "cast",
        Expr::InstanceOf { .. } => "instanceof",
        Expr::Lambda { .. } => "lambda",
        _ => return None,
    })
}
