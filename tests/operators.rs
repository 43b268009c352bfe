//! Signs, strict lines and levels as symbols, through generated code.

use bindwise::sample::Sampler;
use bindwise::{ErrorKind, Node, NoteKind};

mod signed {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
        BinOp { Pow = "^"; Mul = "*"; Add = "+"; Sub = "-"; NotIn = "not" "in"; And = "and"; Set = "="; }
        UnOp { Neg = "-"; Not = "not"; }
        Mark { Try = "?"; Done = "done"; }
        pub Expr {
            Var = Id;
            _ = "(" Expr ")";
            Pair = "(" Expr "," Expr ")";
            Call = Expr "(" Expr ** "," ")";
            Bin = Expr BinOp Expr;
            Un = UnOp Expr;
            Post = Expr Mark;
        }
        pub Case = "case" Expr >= Bin::Add ":";
        #[strict]
        priority Expr: (Call, Post(Try)) > right(Bin(Pow)) > Un(Neg) > left(Bin(Mul)) > left(Bin(Add, Sub))
            > non_assoc(Bin(NotIn)) > Un(Not) > Post(Done) > left(Bin(And)) > right(Bin(Set));
    }
}

/// The same language with a production for each operator.
mod plain {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
        pub Expr {
            Var = Id;
            _ = "(" Expr ")";
            Pair = "(" Expr "," Expr ")";
            Call = Expr "(" Expr ** "," ")";
            Pow = Expr "^" Expr;
            Mul = Expr "*" Expr;
            Add = Expr "+" Expr;
            Sub = Expr "-" Expr;
            NotIn = Expr "not" "in" Expr;
            And = Expr "and" Expr;
            Set = Expr "=" Expr;
            Neg = "-" Expr;
            Not = "not" Expr;
            Try = Expr "?";
            Done = Expr "done";
        }
        #[strict]
        priority Expr: (Call, Try) > right(Pow) > Neg > left(Mul) > left(Add, Sub) > non_assoc(NotIn) > Not > Done
            > left(And) > right(Set);
    }
}

mod computed {
    bindwise::grammar! {
        token Int: i64 = r"[0-9]+";
        Op: fn(i64, i64) -> i64 { Sub = "-" => i64::wrapping_sub; Mul = "*" => i64::wrapping_mul; }
        pub Value: i64 { Int = value:Int => value; Bin = left:Value op:Op right:Value => op(left, right); }
        priority Value: left(Bin(Mul)) > left(Bin(Sub));
    }
}

#[test]
fn a_sign_can_have_an_action() {
    assert_eq!(computed::Value::parse("20-2*3-4"), Ok(10));
}

use signed::{BinOp, Case, Expr, UnOp};

#[test]
fn a_sign_has_a_span_and_prints_alone() {
    let tree = Expr::parse("a not  in b").unwrap();
    let Expr::Bin(_, sign, _) = &*tree else { panic!("{tree:?}") };
    assert_eq!((&**sign, sign.span()), (&BinOp::NotIn, 2..9));
    assert_eq!([BinOp::NotIn, BinOp::Pow, BinOp::Set].map(|sign| sign.to_string()), ["not in", "^", "="]);
}

#[test]
fn a_tree_built_by_hand_gets_the_brackets_of_its_signs() {
    let var = |name| Node::new(Expr::Var(name));
    let not = Expr::Un(UnOp::Not.into(), var("b"));
    let sum = Expr::Bin(var("a"), BinOp::Add.into(), not.into());
    assert_eq!(Expr::Bin(sum.into(), BinOp::Mul.into(), var("c")).to_string(), "(a + (not b)) * c");
}

#[test]
fn signs_are_parsed_and_laid_out_as_literals_are() {
    for text in Sampler::new::<plain::Expr>(1).max_tokens(40).take(200) {
        for width in [16, 40, 200] {
            assert_eq!(Expr::format(&text, width).unwrap(), plain::Expr::format(&text, width).unwrap(), "{text}");
        }
    }
}

#[test]
fn errors_read_as_with_a_production_each() {
    for text in ["a b", "a +", "a not b", "f(a b)", "a + not b"] {
        assert_eq!(Expr::parse(text).unwrap_err().to_string(), plain::Expr::parse(text).unwrap_err().to_string());
    }
}

#[test]
fn an_error_says_where_brackets_help() {
    let advice = |error: bindwise::ParseError| {
        assert_eq!(error.kind(), ErrorKind::Syntax);
        let note = error.notes().iter().find(|note| note.kind() == NoteKind::MissingBrackets)?;
        assert_eq!(note.span(), error.span());
        Some(note.message().split_once("add brackets, as in ").unwrap().1.to_owned())
    };
    for (text, wanted) in [
        ("a + not b", Some("`(not b)`")),
        ("a ^ - f(b) * c", Some("`(- f …)`")),
        ("x and a done + b", Some("`(a done)`")),
        ("a + not", None),
        ("a b", None),
        ("a + b, c", None),
        ("a + )", None),
    ] {
        assert_eq!(advice(Expr::parse(text).unwrap_err()).as_deref(), wanted, "{text}");
    }
    assert_eq!(advice(Case::parse("case a + b and c:").unwrap_err()).unwrap(), "`(a + b and c)`");
    let long = format!("case a{} and c:", " + b".repeat(5000));
    assert_eq!(advice(Case::parse(&long).unwrap_err()).unwrap(), "`(b and c)`");
}

#[test]
fn recovery_goes_on_after_an_operand_that_is_too_loose() {
    let recovered = Expr::recover("f(a + not b, c * not d, e)");
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.notes()[0].kind()).collect();
    assert_eq!(kinds, [NoteKind::MissingBrackets; 2]);
    assert!(matches!(&*recovered.tree.unwrap(), Expr::Call(_, arguments) if arguments.len() == 3));
}

#[test]
fn completion_spells_out_each_sign() {
    let texts = |proposals: Vec<bindwise::Completion>| {
        let mut texts: Vec<String> = proposals.iter().map(ToString::to_string).collect();
        texts.sort();
        texts
    };
    for text in ["", "a ", "a + "] {
        assert_eq!(texts(Expr::complete(text, text.len())), texts(plain::Expr::complete(text, text.len())), "{text}");
    }
}

#[test]
fn a_search_finds_no_lost_sentence() {
    assert_eq!(Sampler::new::<Expr>(0).max_tokens(14).search(300).err(), None);
}
