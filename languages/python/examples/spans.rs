//! Prints where each operator and each compound statement of some Python files starts and ends.

use std::process::ExitCode;

use bindwise_python::{Expr, Module, Named, Simple, Statement};

fn main() -> ExitCode {
    bindwise_support::print_spans(|text, spans| {
        let (mut compound, mut simple_ends) = (Vec::new(), Vec::new());
        for node in Module::parse(text)?.walk() {
            if let Some(kind) = node.get::<Expr>().and_then(|expr| operator_kind(expr)) {
                spans.add(node.span(), kind);
            } else if let Some(kind) = node.get::<Statement>().and_then(|statement| statement_kind(statement)) {
                compound.push((node.span(), kind));
            } else if node.get::<Named>().is_some() {
                spans.add(node.span(), "named");
            } else if node.get::<Simple>().is_some() {
                simple_ends.push(node.span().end);
            }
        }
        // A statement is reported without a `;` at its end.
        for (span, kind) in compound {
            let last = simple_ends.partition_point(|&end| end <= span.end) - 1;
            spans.add(span.start..simple_ends[last], kind);
        }
        Ok(())
    })
}

fn operator_kind(expr: &Expr<'_>) -> Option<&'static str> {
    Some(match expr {
        Expr::Power { .. }
        | Expr::Product { .. }
        | Expr::Sum { .. }
        | Expr::Shift { .. }
        | Expr::BitAnd { .. }
        | Expr::BitXor { .. }
        | Expr::BitOr { .. } => "binary",
        Expr::Unary { .. } | Expr::Not { .. } => "unary",
        Expr::And { .. } | Expr::Or { .. } => "bool",
        Expr::Compare { .. } => "compare",
        Expr::Conditional { .. } => "conditional",
        Expr::Lambda { .. } => "lambda",
        Expr::Await { .. } => "await",
        _ => return None,
    })
}

fn statement_kind(statement: &Statement<'_>) -> Option<&'static str> {
    Some(match statement {
        Statement::If { .. } => "if",
        Statement::While { .. } => "while",
        Statement::For { .. } | Statement::AsyncFor { .. } => "for",
        Statement::With { .. } | Statement::AsyncWith { .. } => "with",
        Statement::Try { .. } | Statement::TryStar { .. } | Statement::TryFinally { .. } => "try",
        Statement::Match { .. } => "match",
        Statement::Function { .. } | Statement::AsyncFunction { .. } => "def",
        Statement::Class { .. } => "class",
        Statement::Line(_) | Statement::Decorated { .. } => return None,
    })
}
