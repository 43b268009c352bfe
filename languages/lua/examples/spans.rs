//! Prints where each operator, call, function and block statement of some Lua files starts and ends.

use std::process::ExitCode;

use bindwise::NodeRef;
use bindwise_lua::{Call, Chunk, Expr, Stat};

fn main() -> ExitCode {
    bindwise_support::print_spans(|text, spans| {
        for node in Chunk::parse(text)?.walk() {
            if let Some(kind) = kind_of(node) {
                spans.add(node.span(), kind);
            }
        }
        Ok(())
    })
}

fn kind_of(node: NodeRef<'_, '_>) -> Option<&'static str> {
    if let Some(expr) = node.get::<Expr>() {
        return match **expr {
            Expr::Function(_) => Some("function"),
            _ if expr.binary_operands().is_some() => Some("binary"),
            _ => expr.unary_operand().map(|_| "unary"),
        };
    } else if node.get::<Call>().is_some() {
        return Some("call");
    }
    match **node.get::<Stat>()? {
        Stat::Function { .. } | Stat::LocalFunction { .. } => Some("function"),
        Stat::If { .. } => Some("if"),
        Stat::While { .. } => Some("while"),
        Stat::NumericFor { .. } | Stat::GenericFor { .. } => Some("for"),
        Stat::Do { .. } => Some("do"),
        Stat::Repeat { .. } => Some("repeat"),
        _ => None,
    }
}
