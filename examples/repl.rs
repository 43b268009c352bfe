//! A calculator with variables, Tab completion and errors that point at their place.
//!
//! ```text
//! cargo run --example repl
//! > let side = 3
//! > if side < 4 then side * side else 0
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use bindwise::Node;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::{CompletionType, Config, Context, Editor};

bindwise::grammar! {
    skip r"\s+";
    #[display_name("a number")]
    token Int: i64 = r"[0-9]+";
    #[display_name("a name")]
    token Id = r"[a-z_][a-z0-9_]*" - keywords;

    pub Line {
        /// gives a value a name
        Let = "let" Id "=" Expr;
        Show = Expr;
    }

    Expr {
        Int = Int;
        Var = Id;
        _ = "(" Expr ")";
        Neg = "-" Expr;
        Mul = Expr "*" Expr;
        /// rounds towards 0
        Div = Expr "/" Expr;
        Add = Expr "+" Expr;
        Sub = Expr "-" Expr;
        /// 1 or 0
        Less = Expr "<" Expr;
        /// anything but 0 is true
        If = "if" Expr "then" Expr "else" Expr;
    }

    priority Expr: Neg > left(Mul, Div) > left(Add, Sub) > non_assoc(Less) > If;
}

/// `evaluate` recurses, so it stops at this depth.
const DEEPEST: usize = 500;

#[derive(Default)]
struct Session {
    variables: BTreeMap<String, i64>,
}

impl Session {
    /// What to print for a line.
    fn answer(&mut self, line: &str) -> String {
        let tree = match Line::parse(line) {
            Ok(tree) => tree,
            Err(_) => return Line::recover(line).errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"),
        };
        let (Line::Let(_, expr) | Line::Show(expr)) = &*tree;
        match (self.evaluate(expr, 0), &*tree) {
            (Ok(value), Line::Let(name, _)) => {
                self.variables.insert(name.to_string(), value);
                format!("{name} = {value}")
            }
            (Ok(value), Line::Show(_)) => value.to_string(),
            (Err((span, fault)), _) => {
                let [before, width] = [&line[..span.start], &line[span]].map(|text| text.chars().count());
                format!("{fault}\n  {line}\n  {}{}", " ".repeat(before), "^".repeat(width))
            }
        }
    }

    fn evaluate(&self, expr: &Node<Expr<'_>>, depth: usize) -> Result<i64, (Range<usize>, &'static str)> {
        if depth == DEEPEST {
            return Err((expr.span(), "this is nested too deeply"));
        }
        let of = |operand| self.evaluate(operand, depth + 1);
        let value = match &**expr {
            Expr::Int(value) => Some(*value),
            Expr::Var(name) => Some(*self.variables.get(*name).ok_or((expr.span(), "this name has no value"))?),
            Expr::Neg(a) => of(a)?.checked_neg(),
            Expr::Mul(a, b) => of(a)?.checked_mul(of(b)?),
            Expr::Div(a, b) => match (of(a)?, of(b)?) {
                (_, 0) => return Err((b.span(), "this divisor is 0")),
                (a, b) => a.checked_div(b),
            },
            Expr::Add(a, b) => of(a)?.checked_add(of(b)?),
            Expr::Sub(a, b) => of(a)?.checked_sub(of(b)?),
            Expr::Less(a, b) => Some((of(a)? < of(b)?).into()),
            Expr::If(test, yes, no) => Some(of(if of(test)? != 0 { yes } else { no })?),
        };
        value.ok_or((expr.span(), "this does not fit in 64 bits"))
    }

    /// The offset from which Tab replaces, and each choice.
    fn choices(&self, line: &str, at: usize) -> (usize, Vec<Pair>) {
        let start = line[..at].trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_').len();
        let mut choices = Vec::new();
        for proposal in Line::complete(&line[..at], at) {
            // A terminal has no tab stops, so only the text before the first placeholder is written.
            let fixed =
                &proposal.text()[..proposal.placeholders().first().map_or(proposal.text().len(), |it| it.start)];
            if let Some(kept) = line.get(start..proposal.span().start) {
                let display = format!("{proposal:32} {}", proposal.doc()).trim_end().to_owned();
                choices.push(Pair { display, replacement: format!("{kept}{fixed}") });
            }
        }
        // The grammar knows where a variable can stand, and the session knows which there are.
        if Line::complete(&line[..start], start).iter().any(|proposal| proposal.production() == "Expr::Var") {
            let names = self.variables.keys().filter(|name| name.starts_with(&line[start..at]));
            choices.extend(names.map(|name| Pair { display: name.clone(), replacement: name.clone() }));
        }
        (start, choices)
    }
}

impl Completer for Session {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(self.choices(line, at))
    }
}

impl rustyline::hint::Hinter for Session {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Session {}
impl rustyline::validate::Validator for Session {}
impl rustyline::Helper for Session {}

fn main() -> rustyline::Result<()> {
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
    let mut editor: Editor<Session, _> = Editor::with_config(config)?;
    editor.set_helper(Some(Session::default()));
    println!("Tab completes, a second Tab lists the choices, and Ctrl-D ends.");
    loop {
        match (editor.readline("> "), editor.helper_mut()) {
            (Ok(line), Some(session)) if !line.trim().is_empty() => println!("{}", session.answer(&line)),
            (Ok(_) | Err(ReadlineError::Interrupted), _) => {}
            (Err(ReadlineError::Eof), _) => return Ok(()),
            (Err(error), _) => return Err(error),
        }
    }
}

#[test]
fn lines_are_answered() {
    let mut session = Session::default();
    assert_eq!(session.answer("let side = 3"), "side = 3");
    assert_eq!(session.answer("if side < 4 then side * side else 1 / 0"), "9");
    assert_eq!(session.answer("1 + other"), "this name has no value\n  1 + other\n      ^^^^^");
    let errors = session.answer("1 + * 2");
    assert!(errors.contains("found `*`"), "{errors}");
}

#[test]
fn tab_offers_syntax_and_variables() {
    let mut session = Session::default();
    session.answer("let items = 3");
    let replacements = |line: &str| {
        let (start, choices) = session.choices(line, line.len());
        choices.iter().map(|choice| format!("{}{}", &line[..start], choice.replacement)).collect::<Vec<_>>()
    };
    assert_eq!(replacements("1 + i"), ["1 + if ", "1 + items"]);
    assert_eq!(replacements("if items t"), ["if items then "]);
    assert!(replacements("let i").is_empty());
}

#[test]
fn random_sentences_have_one_tree() {
    bindwise::sample::check::<Line>();
}
