//! Reads a program in a small Haskell from the standard input, and prints it with the braces and
//! semicolons that its layout stands for.
//!
//! ```text
//! printf 'main = do a <- get\n          put a\n' | cargo run --example haskell
//! ```

mod support;

use bindwise::{Node, ParseError};

bindwise::grammar! {
    #![word_characters(r"[\w']")]
    skip r"\s+";
    skip r"--[^\r\n]*";
    token Int = r"[0-9]+";
    token Name = r"[a-z_][A-Za-z0-9_']*" - keywords;
    token Constructor = r"[A-Z][A-Za-z0-9_']*";

    // Each kind of block has two forms. In one, the items start in one column and go on to the right
    // of it. In the other, braces switch off the rules of the blocks around them.
    pub Bindings {
        #[align(lines)]
        Lines = lines:BindingLine+;
        #[ignore_layout]
        Braces = "{" Binding **? ";" "}";
    }
    #[offside(binding)]
    BindingLine = binding:Binding;
    Binding = name:Name params:Name* "=" value:Expr locals:("where" Bindings)?;

    // The last statement is an expression.
    Statements {
        #[align(first)] #[align(first, last)] #[offside(last)]
        Lines = first:StatementLine* last:Expr;
        #[ignore_layout]
        Braces = "{" first:(Statement ";")* last:Expr "}";
    }
    #[offside(statement)]
    StatementLine = statement:Statement;
    Statement {
        Bind = Name "<-" Expr;
        Let = "let" Bindings;
        Run = Expr;
    }

    Alternatives {
        #[align(lines)]
        Lines = lines:AlternativeLine+;
        #[ignore_layout]
        Braces = "{" Alternative **? ";" "}";
    }
    #[offside(alternative)]
    AlternativeLine = alternative:Alternative;
    Alternative = pattern:Pattern "->" body:Expr;

    Pattern {
        Int = Int;
        Var = Name;
        Constructor = Constructor Name*;
    }

    Expr {
        Int = Int;
        Var = Name;
        Constructor = Constructor;
        _ = "(" Expr ")";
        // A line that is too far left to go on with a block is a mistake, and no argument for it.
        Apply = Expr -- (Do, Case) Expr;
        Mul = Expr "*" Expr;
        Add = Expr ("+" | "-") Expr;
        Lambda = "\\" Name+ "->" Expr;
        If = "if" Expr "then" Expr "else" Expr;
        Let = "let" Bindings "in" Expr;
        Do = "do" Statements;
        Case = "case" Expr "of" Alternatives;
    }

    priority Expr: left(Apply) > left(Mul) > left(Add) > (Lambda, If, Let, Do, Case);
}

fn with_braces(source: &str) -> Result<String, ParseError> {
    let mut marks = Vec::new();
    for node in Bindings::parse(source)?.walk() {
        let all_but_last: Vec<_> = if let Some(Bindings::Lines { lines }) = node.get().map(Node::as_ref) {
            lines.iter().rev().skip(1).map(Node::span).collect()
        } else if let Some(Alternatives::Lines { lines }) = node.get().map(Node::as_ref) {
            lines.iter().rev().skip(1).map(Node::span).collect()
        } else if let Some(Statements::Lines { first, .. }) = node.get().map(Node::as_ref) {
            first.iter().map(Node::span).collect()
        } else {
            continue;
        };
        marks.extend([(node.span().start, "{ "), (node.span().end, " }")]);
        marks.extend(all_but_last.into_iter().map(|item| (item.end, ";")));
    }
    // At one offset, a `}` sorts before a `;`.
    marks.sort_unstable();
    let (mut text, mut copied) = (String::new(), 0);
    for (at, mark) in marks {
        text.extend([&source[copied..at], mark]);
        copied = at;
    }
    Ok(text + &source[copied..])
}

fn main() -> std::process::ExitCode {
    support::run(with_braces)
}

#[cfg(test)]
mod tests {
    use bindwise::ErrorKind;

    use super::*;

    #[test]
    fn layout_stands_for_braces() {
        for (laid_out, braced) in [
            ("f = a\n  b\ng = c", "{ f = a b; g = c }"),
            ("f = do a <- b\n       c\n        d\n       (e)", "{ f = do { a <- b; c d; (e) } }"),
            ("f = do\n  do a\n     b\n  c", "{ f = do { do { a; b }; c } }"),
            ("f = do\n  let a = 1\n      b = 2\n  c", "{ f = do { let { a = 1; b = 2 }; c } }"),
            ("f = let a = 1\n        b = 2 in a + b", "{ f = let { a = 1; b = 2 } in a + b }"),
            ("f = (do a) b", "{ f = (do { a }) b }"),
            (
                "f x = case x of\n  A y -> case y of\n    0 -> a\n  B -> b\n  where a = 1\n        b = 2\ng = 3",
                "{ f x = case x of { A y -> case y of { 0 -> a }; B -> b } where { a = 1; b = 2 }; g = 3 }",
            ),
            ("f = do { a;\nb }\ng = c", "{ f = do { a; b }; g = c }"),
            ("{ f = do a\n         b\n; g = c }", "{ f = do { a; b } ; g = c }"),
        ] {
            let text = with_braces(laid_out).unwrap();
            assert_eq!(text.split_whitespace().collect::<Vec<_>>().join(" "), braced);
            assert_eq!(with_braces(&text).unwrap(), text);
        }
    }

    #[test]
    fn refuses_bad_layout() {
        for source in ["f =\na", "f = do a\n      b", "f = a\nwhere b = c", "f = case a of\n  A -> b\n B -> c"] {
            assert_eq!(Bindings::parse(source).unwrap_err().kind(), ErrorKind::Layout, "{source}");
        }
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Bindings>();
    }
}
