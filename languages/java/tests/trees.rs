//! How programs are grouped.

use bindwise_java::{Expr, Locals, Member, Stmt, TypeDeclaration};

/// The text with `«` and `»` around each expression inside it that has an operand.
fn grouped(text: &str) -> String {
    let tree = Expr::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let mut marks = Vec::new();
    for node in tree.walk().skip(1) {
        let is_compound = |expr: &Expr<'_>| !matches!(expr, Expr::Name(_) | Expr::Integer(_) | Expr::Parenthesized(_));
        if node.get::<Expr>().is_some_and(|expr| is_compound(expr)) {
            marks.extend([(node.span().start, '«'), (node.span().end, '»')]);
        }
    }
    marks.sort_unstable();
    let mut marked = text.to_owned();
    marks.iter().rev().for_each(|&(at, mark)| marked.insert(at, mark));
    marked
}

fn assert_groupings(cases: &[&str]) {
    for &expected in cases {
        assert_eq!(grouped(&expected.replace(['«', '»'], "")), expected);
    }
}

#[test]
fn operators_follow_their_priorities() {
    assert_groupings(&[
        "a || «b && «c | «d ^ «e & «f == «g < «h << «i + «j * «-«k++»»»»»»»»»»»",
        "«««««««««a * b» + c» >> d» > e» != f» & g» ^ h» | i» && j» || k",
        "««a - b» + c» - d",
        "a = «b += «c ? d : «e ? f : g»»»",
        "a ? «b = c» : d",
        "«a ? b : c» = d",
        "«a++» + b",
        "a == ««b + c» instanceof D»",
        "«a instanceof B<C> d» && e",
        "!«««f(a)».b»[1]»",
        "«new int[1][2]».length",
        "«a \\u002a b» \\u002b c",
    ]);
}

#[test]
fn a_lambda_takes_all_that_follows() {
    assert_groupings(&[
        "a -> «b -> «c = «d + e»»»",
        "a ? «b -> c» : «d -> «e = f»»",
        "(A) «() -> «b + c»»",
        "a + «b -> «c + d»»",
    ]);
}

#[test]
fn parentheses_are_a_cast_only_where_javac_says_so() {
    assert_groupings(&[
        "(a) - b",
        "«(a)++» + b",
        "(int) «-b»",
        "(A<B>) «-1»",
        "(A) «~b»",
        "«(A) (b)» - c",
        "«(A) «f(b)»» * c",
        "(«a & b») + c",
        "(A & B) c",
    ]);
}

#[test]
fn angles_are_type_arguments_only_where_they_must_be() {
    assert_groupings(&["f(«a < b», «c > d»)", "f(«a<b, c>::d»)", "a < «b<c>::d»", "a < «b >> c»"]);
}

#[test]
fn else_belongs_to_the_nearest_if() {
    let tree = Stmt::parse("if (a) while (b) c: if (d) e(); else f();").unwrap();
    assert!(matches!(&*tree, Stmt::If { otherwise: None, .. }));
    let tree = Stmt::parse("if (a) if (b) c(); else d(); else e();").unwrap();
    assert!(matches!(&*tree, Stmt::If { otherwise: Some(last), .. } if last.span() == (34..38)));
}

#[test]
fn contextual_keywords_start_their_own_statements() {
    let statement = |text| Stmt::parse(text).unwrap().into_inner();
    for text in ["yield (1);", "yield -a = b;", "yield ++a;"] {
        assert!(matches!(statement(text), Stmt::Yield { .. }), "{text}");
    }
    for text in ["yield++;", "yield = 1;", "record(1);", "var.f();"] {
        assert!(matches!(statement(text), Stmt::Expr(_)), "{text}");
    }
    assert!(matches!(statement("var a = 1;"), Stmt::Locals(it) if matches!(*it, Locals::Inferred { name: "a", .. })));
    assert!(matches!(statement("a<b> c = d;"), Stmt::Locals(it) if matches!(*it, Locals::Typed { .. })));

    let member = Member::parse("record R(int a) {}").unwrap().into_inner();
    assert!(matches!(member, Member::Type(it) if matches!(*it, TypeDeclaration::Record { name: "R", .. })));
}

#[test]
fn depth_is_no_obstacle() {
    let depth = 20_000;
    for text in [format!("{}a{}", "(".repeat(depth), ")".repeat(depth)), format!("{}a", "(A) b -> ".repeat(depth))] {
        assert_eq!(Expr::parse(&text).unwrap().span(), 0..text.len());
    }
}

#[test]
fn recovery_survives_a_repair_that_only_a_closer_look_refuses() {
    let text = format!("a|package$ a.^b A{}instaN{}}}\u{1}\0do \0rceof B[]R(", "\0".repeat(43), "\0".repeat(6));
    let recovered = bindwise_java::CompilationUnit::recover(&text);
    assert_eq!((recovered.tree.is_some(), recovered.errors[0].span()), (true, 0..1));
}
