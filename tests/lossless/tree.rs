//! What a lossless tree has.

use bindwise::prelude::*;
use bindwise::{ErrorKind, Limits, OffsetError, Syntax};

use crate::assert_whole;

bindwise::grammar! {
    skip r"\s+";
    skip Remark;
    skip r"(?s)/\*.*?\*/";
    token Remark = r"#.*";
    token Name = r"\p{XID_Start}+" - keywords;

    pub Program = body:Stmt*;
    Stmt {
        Let = marks:Marks "let" name:Name value:("=" Expr)? ";";
        Eval = Expr ";";
    }
    Marks = "pub"?;
    pub Expr {
        Var = Name;
        _ = "(" Expr ")";
        Call = callee:Expr "(" arguments:Expr ** "," ")";
        Add = left:Expr op:("+" | "-") right:Expr;
        Eq = Expr "==" Expr;
    }
    priority Expr: Call > left(Add) > non_assoc(Eq);
}

#[test]
fn every_byte_has_a_place() {
    let syntax = Expr::syntax("\u{feff} (a /* b */) + é # c\n");
    assert_whole(&syntax);
    let expected = r##"Expr::Add 0..25
  byte order mark 0..3 "\u{feff}"
  whitespace 3..4 " "
  Expr::_ 4..15
    "(" 4..5
    Expr::Var 5..6
      Name 5..6 "a"
    whitespace 6..7 " "
    comment 7..14 "/* b */"
    ")" 14..15
  whitespace 15..16 " "
  "+" 16..17
  whitespace 17..18 " "
  Expr::Var 18..20
    Name 18..20 "é"
  whitespace 20..21 " "
  Remark 21..24 "# c"
  whitespace 24..25 "\n"
"##;
    assert_eq!(format!("{syntax:?}"), expected);
    assert_eq!(syntax.node_at(8).map(|node| node.production()), Some("_"));
    assert_eq!([25, 26].map(|at| syntax.node_at(at)), [Some(syntax.root()), None]);
}

#[test]
fn texts_with_no_token_are_whole() {
    for text in ["", " ", "\u{feff}", "\u{feff} # a", "?", "/* a", ")"] {
        assert_whole(&Program::syntax(text));
        assert_whole(&Expr::syntax(text));
    }
}

#[test]
fn labels_name_fields() {
    let syntax = Program::syntax("let a = f(b, c - d); let e;");
    let [first, second] = syntax.root().children().collect::<Vec<_>>()[..] else { panic!() };
    let text = |node: bindwise::SyntaxNode<'_>, label| node.field(label).map(|field| field.text().to_owned());
    assert_eq!((text(first, "name").unwrap(), text(first, "value").unwrap()), ("a".into(), "f(b, c - d)".into()));
    assert_eq!([text(second, "value"), text(second, "other"), text(second, "")], [None, None, None]);
    let call = first.field("value").unwrap().as_node().unwrap();
    assert_eq!(call.fields("arguments").map(|it| it.text()).collect::<Vec<_>>(), ["b", "c - d"]);
    assert_eq!(text(call.children().last().unwrap(), "op").unwrap(), "-");
    assert_eq!(syntax.root().fields("body").count(), 2);
}

#[test]
fn each_typed_node_finds_its_place() {
    for text in ["  let a = (b) + f((c), d) ;\n pub let e; let g;", "let a = b + ; f(c"] {
        let (syntax, tree) = (Program::syntax(text), Program::recover(text).tree.unwrap());
        assert_whole(&syntax);
        assert_eq!(syntax.find(&tree), Some(syntax.root()));
        let found: Vec<_> = tree.walk().map(|node| syntax.find_any(node)).collect();
        let nodes: Vec<_> = syntax.root().descendants().filter(|node| node.production() != "_").map(Some).collect();
        assert_eq!(found, nodes, "{syntax:?}");
    }
}

#[test]
fn repairs_show_in_the_tree() {
    let text = "let a = f(b; # one\nlet c = ? d; x == y == z;";
    let syntax = Program::syntax(text);
    assert_whole(&syntax);
    assert_eq!(syntax.errors(), Program::recover(text).errors);
    assert_eq!(syntax.errors().last().unwrap().kind(), ErrorKind::NonAssociative);
    let odd = syntax.tokens().filter(|token| token.is_missing() || token.is_skipped());
    assert_eq!(
        odd.map(|it| format!("{it:?}")).collect::<Vec<_>>(),
        ["\")\" 11..11 missing", "unknown 27..28 \"?\" skipped"]
    );
    let errors = syntax.root().descendants().filter(|node| node.is_error());
    assert_eq!(errors.map(|node| node.text()).collect::<Vec<_>>(), ["f(b", "let c = ? d;"]);
    assert_eq!(Program::comments(text).unwrap().iter().map(|it| it.text()).collect::<Vec<_>>(), ["# one"]);
}

#[test]
fn past_a_limit_the_rest_is_skipped() {
    let mut limits = Limits::DEFAULT;
    limits.input_bytes = 5;
    let mut syntax = Program::syntax_within("a; b; c;", limits);
    assert_whole(&syntax);
    assert_eq!((syntax.errors()[0].kind(), syntax.root().sort()), (ErrorKind::Limit, "Program"));
    assert!(syntax.root().is_error());
    syntax.edit(0..3, "").unwrap();
    assert_eq!(syntax, Program::syntax("b; c;"));
    syntax.edit(0..0, "a; ").unwrap();
    assert_eq!(syntax, Program::syntax_within("a; b; c;", limits));
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_bad_range_changes_nothing() {
    let mut syntax = Expr::syntax("é + b");
    assert_eq!(syntax.edit(1..2, ""), Err(OffsetError::InsideCharacter(1)));
    assert_eq!(syntax.edit(0..7, ""), Err(OffsetError::Outside { offset: 7, length: 6 }));
    assert_eq!(syntax.edit(3..2, ""), Err(OffsetError::Reversed(3..2)));
    assert_eq!(syntax, Expr::syntax("é + b"));
    assert_eq!(syntax.token_at(usize::MAX), None);
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 30_000;
    let work = || {
        let mut syntax: Syntax = Expr::syntax(&format!("{}a{}", "(".repeat(DEPTH), ")".repeat(DEPTH)));
        syntax.edit(DEPTH..DEPTH, "b + ").unwrap();
        assert_eq!(syntax.node_at(DEPTH).unwrap().ancestors().count(), DEPTH + 2);
        assert_eq!(syntax.clone(), Expr::syntax(syntax.text()));
        syntax
    };
    let syntax = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(syntax.root().descendants().count(), DEPTH + 3);
}
