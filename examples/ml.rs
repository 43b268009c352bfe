//! Prints the tree of a program in a small ML. The argument is a file's path, or else the program.
//!
//! ```text
//! cargo run --example ml -- "1 + if a then if b then 2 else 3 * 4"
//! ```

mod support;

use bindwise::Node;

bindwise::grammar! {
    #![word_characters(r"[\w']")]
    skip r"\s+";
    skip Comment;
    token Comment = "(*" (Comment | r"[^(*]" | "(" !"*" | "*" !")")* "*)";
    token Int: i64 = r"[0-9]+" !r"[A-Za-z_]";
    token Name = r"[a-z_][A-Za-z0-9_']*" - keywords;
    token Constructor = r"[A-Z][A-Za-z0-9_']*";

    pub Expr {
        Int = Int;
        Var = Name;
        Constructor = Constructor;
        _ = "(" Expr ")";
        // Without the lookahead, `f - 1` could also apply `f` to `-1`.
        Apply = Expr !"-" Expr;
        Neg = "-" Expr;
        Mul = Expr "*" Expr;
        Div = Expr "/" Expr;
        Add = Expr "+" Expr;
        Sub = Expr "-" Expr;
        Cons = Expr "::" Expr;
        Equal = Expr "=" Expr;
        Less = Expr "<" Expr;
        If = "if" Expr "then" Expr;
        IfElse = "if" Expr "then" Expr "else" Expr;
        Let = "let" recursive:"rec"? name:Name params:Name* "=" value:Expr "in" body:Expr;
        Fun = "fun" params:Name+ "->" body:Expr;
        // An inner `match` takes all the arms that follow it.
        #[longest]
        Match = "match" subject:Expr "with" "|"? arms:Arm ++ "|";
    }

    priority Expr: left(Apply) > Neg > left(Mul, Div) > left(Add, Sub) > right(Cons) > non_assoc(Equal, Less)
        > IfElse > If > (Let, Fun, Match);

    Arm = pattern:Pattern "->" body:Expr;

    Pattern {
        Any = "_";
        Int = Int;
        Var = Name;
        Constructor = Constructor Pattern?;
        _ = "(" Pattern ")";
        Cons = Pattern "::" Pattern;
    }

    priority Pattern: Constructor > right(Cons);
}

/// Deeper nodes are indented no further, so that the output stays linear in the input.
const MOST_INDENTS: usize = 40;

/// One line for each node: its production, and the names and numbers that it holds.
fn outline(tree: &Node<Expr<'_>>) -> String {
    let mut lines = String::new();
    for node in tree.walk() {
        let mut words = vec![node.variant().to_owned()];
        match node.get::<Expr>().map(Node::as_ref) {
            Some(Expr::Int(int)) => words.push(int.to_string()),
            Some(Expr::Var(name) | Expr::Constructor(name)) => words.push(name.to_string()),
            Some(Expr::Fun { params, .. }) => words.extend(params.iter().map(ToString::to_string)),
            Some(Expr::Let { recursive, name, params, .. }) => {
                let names = recursive.then_some(&"rec").into_iter().chain([name]).chain(params);
                words.extend(names.map(ToString::to_string));
            }
            _ => {}
        }
        match node.get::<Pattern>().map(Node::as_ref) {
            Some(Pattern::Int(int)) => words.push(int.to_string()),
            Some(Pattern::Var(name) | Pattern::Constructor(name, _)) => words.push(name.to_string()),
            _ => {}
        }
        lines += &format!("{}{}\n", "  ".repeat(node.depth().min(MOST_INDENTS)), words.join(" "));
    }
    lines
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(outline(&Expr::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use bindwise::ErrorKind;

    use super::*;

    #[test]
    fn brackets_that_agree_with_the_priorities_change_nothing() {
        for (plain, bracketed) in [
            ("f x y + g z * 2", "((f x) y) + ((g z) * 2)"),
            ("f - 1", "(f) - (1)"),
            ("- f x :: a :: b", "(-(f x)) :: (a :: b)"),
            ("if a then if b then c else d", "if a then (if b then c else d)"),
            ("1 + if a then b else c + 2", "1 + (if a then b else (c + 2))"),
            ("1 * let x = 2 in x + 3", "1 * (let x = 2 in (x + 3))"),
            ("map fun x -> x + 1", "map (fun x -> (x + 1))"),
            ("match a with A -> match b with B -> 1 | C -> 2", "match a with A -> (match b with B -> 1 | C -> 2)"),
            ("match a with Some x :: _ -> x", "match a with | (Some x) :: _ -> x"),
            ("1 (* a (* nested *) comment *) + 2", "1 + 2"),
        ] {
            assert_eq!(Expr::parse(plain).unwrap(), Expr::parse(bracketed).unwrap(), "{plain}");
        }
    }

    #[test]
    fn refuses_bad_programs() {
        assert_eq!(Expr::parse("a < b < c").unwrap_err().kind(), ErrorKind::NonAssociative);
        assert_eq!(Expr::parse("let in = 1 in 2").unwrap_err().span(), 4..6);
    }

    #[test]
    fn prints_an_outline() {
        let tree = Expr::parse("let rec f x = match x with Some 0 -> 1 in f").unwrap();
        let expected =
            "Let rec f x\n  Match\n    Var x\n    Arm\n      Constructor Some\n        Int 0\n      Int 1\n  Var f\n";
        assert_eq!(outline(&tree), expected);
    }

    #[test]
    fn no_sentence_is_ambiguous_or_lost() {
        assert_eq!(bindwise::sample::check::<Expr>().unused, [""; 0]);
    }
}
