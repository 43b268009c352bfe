//! Flags in generated parsers: trees, errors, printing, completion, samples and fragments.

use bindwise::{ErrorKind, Node};

bindwise::grammar! {
    skip r"\s+";
    token Id = r"[a-z]+" - keywords;
    flag no_in, generator;

    pub Stmt {
        Each = "for" #[set(no_in)] Decl "in" Expr ";";
        Declare = Decl ";";
        Generator = "gen" Braced<#[set(generator)] Stmt>;
        Function = "fun" Braced<#[unset(generator)] Stmt>;
        #[when(generator)]
        Yield = "yield" Expr ";";
    }
    Braced<T> = "{" T* "}";
    Decl = "var" Id ("=" Expr)?;
    Sign { Add = "+"; #[unless(no_in)] In = "in"; }
    pub Expr { Var = Id; _ = "(" #[unset(no_in)] Expr ")"; Bin = Expr Sign Expr; }
    priority Expr: left(Bin(Add)) > left(Bin(In));
}

#[test]
fn a_flag_reaches_through_sorts_until_it_is_changed() {
    let tree = Stmt::parse("for var a = b + c in d in e;").unwrap();
    let wanted = r#"Each(Decl("a", Some(Bin(Var("b"), Add, Var("c")))), Bin(Var("d"), In, Var("e")))"#;
    assert_eq!(format!("{tree:?}"), wanted);
    assert!(Stmt::parse("gen { gen { yield a; } yield b; }").is_ok());
    for (text, start) in [("yield a;", 0), ("gen { fun { yield a; } }", 12)] {
        let error = Stmt::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::Syntax, start), "{text}");
    }
}

#[test]
fn the_printer_adds_the_bracket_that_unsets_a_flag() {
    let (test, list) = (Expr::parse("b in c").unwrap(), Expr::parse("d").unwrap());
    let declaration = Node::new(Decl("a", Some(test)));
    assert_eq!(Stmt::Declare(declaration.clone()).to_string(), "var a = b in c;");
    assert_eq!(Stmt::Each(declaration, list).to_string(), "for var a = (b in c) in d;");
}

#[test]
fn a_node_that_needs_a_flag_prints_on_its_own() {
    assert_eq!(Stmt::Yield(Expr::parse("(a + b) + (c + d)").unwrap()).to_string(), "yield a + b + (c + d);");
}

#[test]
fn completion_offers_only_what_the_flags_allow() {
    let offers = |text: &str| Stmt::complete(text, text.len()).iter().any(|it| it.to_string().starts_with("yield"));
    assert!(offers("gen { "));
    assert!(!offers("gen { fun { "));
}

#[test]
fn recovery_keeps_to_the_flags() {
    for text in ["gen { yield ; }", "fun { yield a; }", "for var a = b in c in;"] {
        let recovered = Stmt::recover(text);
        assert_eq!(recovered.errors.len(), 1, "{text}");
        assert!(Stmt::parse(&recovered.tree.unwrap().to_string()).is_ok(), "{text}");
    }
}

#[test]
fn random_sentences_have_one_tree() {
    bindwise::sample::check::<Stmt>();
}

mod base {
    bindwise::grammar! {
        fragment Loops;
        skip " ";
        flag in_loop;
        pub Stmt { Loop = "loop" #[set(in_loop)] Stmt; Pass = "pass"; }
    }
}

mod extended {
    bindwise::grammar! {
        use super::base::Loops;
        Stmt { #[when(in_loop)] Break = "break"; Closure = "fn" #[unset(in_loop)] Body; }
        #[unless(in_loop)]
        Body = "{" Stmt "}";
    }

    #[test]
    fn a_block_tests_the_flag_of_a_fragment() {
        assert!(Stmt::parse("loop fn { loop break }").is_ok());
        assert!(Stmt::parse("loop fn { break }").is_err());
    }
}
