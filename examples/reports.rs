//! Draws the errors of a text with ariadne, from the data that each of them carries.
//!
//! ```text
//! cargo run --example reports -- "f(a & b | c, [1, 2)"
//! ```

use std::io;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use bindwise::{Edit, ParseError};

bindwise::grammar! {
    #![allow(missing_priority)]
    skip r"\s+";
    #[display_name("a name")]
    token Id = r"[a-z]+";
    #[display_name("a number")]
    token Int: u8 = r"[0-9]+";

    pub Expr {
        Var = Id;
        Int = Int;
        _ = "(" Expr ")";
        List = "[" Expr ** "," "]";
        Call = Id "(" Expr ** "," ")";
        And = Expr "&" Expr;
        Or = Expr "|" Expr;
    }

    priority Expr: left(And);
    priority Expr: left(Or);
}

fn draw(error: &ParseError, text: &str) -> io::Result<()> {
    let mut report = Report::build(ReportKind::Error, error.span())
        .with_config(Config::new().with_index_type(IndexType::Byte))
        .with_message(format!("{:?}", error.kind()))
        .with_label(Label::new(error.span()).with_message(error.message()))
        .with_labels(error.notes().iter().map(|note| Label::new(note.span()).with_message(note.message())));
    if let Some(help) = error.help() {
        report.set_help(help);
    }
    report.with_notes(error.repair().iter().map(Edit::message));
    // ariadne prints the source as it is, so control characters give way to as many bytes of something harmless.
    let harmless = |it: char| if it.is_control() && it != '\n' { " ".repeat(it.len_utf8()) } else { it.into() };
    report.finish().eprint(Source::from(text.chars().map(harmless).collect::<String>()))
}

fn main() -> io::Result<()> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "f(a & b | c, [1, 2)".into());
    let recovered = Expr::recover(&text);
    recovered.errors.iter().try_for_each(|error| draw(error, &text))?;
    if let Some(tree) = recovered.tree {
        println!("{tree:?}");
    }
    Ok(())
}

#[test]
fn brackets_resolve_every_ambiguity() {
    bindwise::sample::check_resolvable::<Expr>();
}
