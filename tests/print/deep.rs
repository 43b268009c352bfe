//! No tree is too deep to print, and the text stays in proportion to it.

const DEPTH: usize = 20_000;

bindwise::grammar! {
    skip r"\s+";
    token Id = r"[a-z]+";
    pub Expr {
        Var = Id;
        _ = "(" Expr ")";
        #[format(block(Expr))]
        Block = "{" Expr "}";
        Neg = "-" Expr;
        Sub = Expr "-" Expr;
        Set = Place "=" Expr;
    }
    Place = Expr "." Id;
    priority Expr: Neg > left(Sub) > right(Set);
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 * 1024).spawn(test).unwrap().join().unwrap();
}

#[test]
fn deep_trees_print_and_format() {
    on_a_small_stack(|| {
        for (before, after) in [("", " - a"), ("a - (", " - a)"), ("-(a.b = ", ")")] {
            let text = format!("{}a{}", before.repeat(DEPTH), after.repeat(DEPTH));
            let tree = Expr::parse(&text).unwrap();
            assert!(Expr::parse(&tree.to_string()).unwrap() == tree, "{before}");
            assert!(Expr::parse(&Expr::format(&text, 80).unwrap()).unwrap() == tree, "{before}");
        }
    });
}

#[test]
fn indentation_stops_growing() {
    on_a_small_stack(|| {
        let text =
            Expr::parse(&format!("{}a{}", "{".repeat(DEPTH), "}".repeat(DEPTH))).unwrap().try_to_string().unwrap();
        assert_eq!((text.lines().count(), text.lines().map(str::len).max()), (2 * DEPTH + 1, Some(161)));
    });
}
