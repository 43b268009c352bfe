//! What parse errors say, and how parsers recover from them.

mod ambiguity;
mod context;
mod recovery;
mod repaired_trees;
mod syntax;

use bindwise::ParseError;
use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::grammar::SortId;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;

/// A grammar's first entry point.
struct Parser(Interpreter, SortId);

impl Parser {
    fn new(text: &str) -> Self {
        let (grammar, diagnostics) = read_str(text);
        assert!(diagnostics.iter().all(|it| it.severity != Severity::Error), "{diagnostics:?}");
        Self(Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next().unwrap())
    }

    fn tree(&self, text: &str) -> Result<String, ParseError> {
        self.0.parse(self.1, text).map(|tree| format!("{tree:?}"))
    }

    #[track_caller]
    fn error(&self, text: &str) -> ParseError {
        self.0.parse(self.1, text).expect_err("the text is valid")
    }
}

/// A small language with statements, brackets, strings and comments.
const STATEMENTS: &str = r##"
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    #[display_name("a name")]
    token Id = r"\p{XID_Start}\p{XID_Continue}*" - keywords;
    token Int = r"[0-9]+";
    #[display_name("a string")]
    token Str = r#""([^"\\\n]|\\[n"\\])*""#;

    pub Program = Stmt*;
    Stmt {
        Let = "let" Id "=" Expr ";";
        Do = Expr ";";
        Block = "{" Stmt* "}";
        While = "while" Expr "do" Stmt* "end";
    }
    Expr {
        Var = Id; Int = Int; Str = Str; True = "true"; Nil = "nil";
        _ = "(" Expr ")";
        List = "[" Expr ** "," "]";
        Call = Expr "(" Expr ** "," ")";
        Neg = "-" Expr;
        Mul = Expr "*" Expr; Div = Expr "/" Expr; Add = Expr "+" Expr; Sub = Expr "-" Expr; Eq = Expr "==" Expr;
    }
    priority Expr: Call > Neg > left(Mul, Div) > left(Add, Sub) > non_assoc(Eq);
"##;
