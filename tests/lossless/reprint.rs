//! A changed tree keeps the bytes of all that has not changed.

use bindwise::prelude::*;
use bindwise::{Node, PrintErrorKind};
use bindwise_model::generate::Rng;

fn number(text: &str) -> Result<u32, std::num::ParseIntError> {
    text.strip_prefix("0x").map_or(text.parse(), |digits| u32::from_str_radix(digits, 16))
}

bindwise::grammar! {
    skip r"\s+";
    skip r"#[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    token Name = r"[a-z]+" - keywords;
    #[parse_with(number)]
    token Int: u32 = r"[0-9]+|0x[0-9a-f]+";

    #[format(line_before(body))]
    pub Program = body:Stmt*;
    pub Stmt {
        Let = "let"i name:Name value:("=" Expr)? ";";
        Eval = Expr ";";
        #[format(block(body))]
        While = "while" test:Expr "{" body:Stmt* "}" ";"?;
    }
    pub Expr {
        Var = Name;
        Int = Int;
        _ = "(" Expr ")";
        Call = Name "(" Expr **? "," ")";
        Not = "not" Expr;
        Mul = Expr "*" Expr;
        Add = Expr "+" Expr;
    }
    priority Expr: Not > left(Mul) > left(Add);
}

const SOURCE: &str = "\
# header

LET a=( 0x10 )+b ; # one
# about f
f( a,
   b /* second */ , ) ;

while  a {
\tlet c ;   # inner
\twhile c {
\t\tg(c);
\t}
};
";

fn var(name: &str) -> Node<Expr<'_>> {
    Expr::Var(name).into()
}

#[track_caller]
fn changed(source: &'static str, change: impl FnOnce(&mut Vec<Node<Stmt<'static>>>)) -> String {
    let mut tree = Program::parse(source).unwrap();
    change(&mut tree.body);
    let text = Program::reprint(source, &tree).unwrap();
    assert_eq!(Program::parse(&text).unwrap(), tree);
    text
}

fn expr<'t, 'i>(stmt: &'t mut Stmt<'i>) -> &'t mut Node<Expr<'i>> {
    match stmt {
        Stmt::Let { value: Some(expr), .. } | Stmt::Eval(expr) | Stmt::While { test: expr, .. } => expr,
        Stmt::Let { .. } => panic!(),
    }
}

fn block<'t, 'i>(stmt: &'t mut Stmt<'i>) -> &'t mut Vec<Node<Stmt<'i>>> {
    let Stmt::While { body, .. } = stmt else { panic!() };
    body
}

#[test]
fn an_unchanged_tree_is_its_source() {
    for source in [SOURCE, "", " # only\n", "\u{feff}a;\r\n\r\n((b));"] {
        assert_eq!(changed(source, |_| {}), source);
    }
}

#[test]
fn a_new_name_or_value_changes_only_its_token() {
    let rename = |body: &mut Vec<Node<Stmt<'_>>>| {
        let Stmt::Let { name, value: Some(value) } = &mut *body[0] else { panic!() };
        let Expr::Add(_, right) = &mut **value else { panic!() };
        (*name, *right) = ("total", Expr::Int(7).into());
    };
    assert_eq!(changed(SOURCE, rename), SOURCE.replace("a=( 0x10 )+b", "total=( 0x10 )+7"));
}

#[test]
fn new_nodes_get_the_brackets_and_the_spaces_that_they_need() {
    let double = |body: &mut Vec<Node<Stmt<'_>>>| {
        let sum = expr(&mut body[0]);
        *sum = Expr::Mul(sum.clone(), Expr::Int(2).into()).into();
    };
    assert_eq!(changed(SOURCE, double), SOURCE.replace("( 0x10 )+b ;", "(( 0x10 )+b) * 2 ;"));
    let unwrap = |body: &mut Vec<Node<Stmt<'_>>>| *expr(&mut body[0]) = var("x");
    assert_eq!(changed("while(a)+b{}", unwrap), "while x{}");
}

#[test]
fn comments_go_with_their_statements() {
    let expected = "# header\n\n# about f\nf( a,\n   b /* second */ , ) ;\nLET a=( 0x10 )+b ; # one\n";
    let swap = |body: &mut Vec<Node<Stmt<'_>>>| {
        body.truncate(2);
        body.swap(0, 1);
    };
    assert_eq!(changed(SOURCE, swap), expected);
    assert_eq!(
        changed(SOURCE, |body| drop(body.remove(1))),
        SOURCE.replace("# about f\nf( a,\n   b /* second */ , ) ;\n", "")
    );
}

#[test]
fn a_new_statement_is_indented_as_its_place() {
    let insert = |body: &mut Vec<Node<Stmt<'_>>>| block(&mut body[2]).insert(1, Stmt::parse("while  y {z;}").unwrap());
    assert_eq!(changed(SOURCE, insert), SOURCE.replace("# inner\n", "# inner\n\twhile y {\n\t\tz;\n\t}\n"));
}

#[test]
fn a_moved_subtree_keeps_its_bytes_at_its_new_indentation() {
    let hoist = |body: &mut Vec<Node<Stmt<'_>>>| {
        let inner = block(&mut body[2]).pop().unwrap();
        body.push(inner);
    };
    let expected = SOURCE.replace("\twhile c {\n\t\tg(c);\n\t}\n", "") + "\nwhile c {\n\tg(c);\n}\n";
    assert_eq!(changed(SOURCE, hoist).replace("\n\n", "\n"), expected.replace("\n\n", "\n"));
    let sink = |body: &mut Vec<Node<Stmt<'_>>>| {
        let call = body.remove(1);
        block(&mut body[1]).push(call);
    };
    assert!(changed(SOURCE, sink).ends_with("\t}\n\t# about f\n\tf( a,\n\t   b /* second */ , ) ;\n};\n"));
}

#[test]
fn a_tree_or_a_source_with_no_text_is_an_error() {
    let mut tree = Program::parse("a;").unwrap();
    assert_eq!(Program::reprint("a", &tree).unwrap_err().kind(), PrintErrorKind::Parse);
    *expr(&mut tree.body[0]) = var("while");
    assert!(Program::reprint("a;", &tree).unwrap_err().to_string().contains("keyword"));
}

/// Replaces, wraps, swaps and moves random nodes.
fn shuffle(rng: &mut Rng, body: &mut Vec<Node<Stmt<'static>>>) {
    if body.is_empty() {
        return;
    }
    let (at, other) = (rng.usize(..body.len()), rng.usize(..body.len()));
    match rng.usize(..7) {
        0 => body.swap(at, other),
        1 => body.insert(other, body[at].clone()),
        2 => body[at] = Stmt::While { test: var("w"), body: vec![body[at].clone()] }.into(),
        3 if matches!(*body[at], Stmt::While { .. }) => shuffle(rng, block(&mut body[at])),
        _ if matches!(*body[at], Stmt::Let { value: None, .. }) => drop(body.remove(at)),
        kind => {
            let old = expr(&mut body[at]);
            *old = match (kind, (**old).clone()) {
                (4, Expr::Add(left, right) | Expr::Mul(left, right)) => Expr::Mul(right, left),
                (4, Expr::Call(name, arguments)) => Expr::Call(name, arguments.into_iter().rev().collect()),
                (5, _) => Expr::Not(old.clone()),
                _ => Expr::Add(var("n"), old.clone()),
            }
            .into();
        }
    }
}

#[test]
fn any_changed_tree_reads_back() {
    let source = &*SOURCE.replace('\n', "\r\n").leak();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let text = changed([SOURCE, source][seed as usize % 2], |body| (0..=seed % 5).for_each(|_| shuffle(rng, body)));
        let comments = ["# header", "# one", "# about f", "/* second */"];
        assert!(comments.iter().all(|comment| text.contains(comment)), "seed {seed}: {text}");
        assert!(seed % 2 == 0 || !text.replace("\r\n", "").contains(['\r', '\n']), "seed {seed}: {text:?}");
    }
}

mod aligned {
    use bindwise::prelude::*;

    bindwise::grammar! {
        skip r"\s+";
        skip r"#.*";
        token Name = r"[a-z]+" - keywords;
        pub Stmt {
            Use = Name;
            #[align(body)] Do = name:Name "=" "do" body:Stmt+;
        }
    }

    #[test]
    fn lines_that_a_rule_aligns_move_with_their_first_token() {
        let source = "a = do b # first\n       c\n";
        let mut tree = Stmt::parse(source).unwrap();
        let Stmt::Do { name, .. } = &mut *tree else { panic!() };
        *name = "long";
        assert_eq!(Stmt::reprint(source, &tree).unwrap(), "long = do b # first\n          c\n");
    }
}
