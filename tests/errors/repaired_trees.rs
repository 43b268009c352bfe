//! Recovery and the search for unresolvable sentences, through generated code.

use bindwise::sample::{Fault, Sampler, check_resolvable};
use bindwise::{ErrorKind, Recovered};

bindwise::grammar! {
    skip " ";
    token Id = r"[a-z]+" - keywords;
    token Byte: u8 = r"[0-9]+";
    #[example("true")]
    token Truth: bool = r"[a-z]+" &"!";
    token Opaque = extern nothing;

    pub Program = Stmt*;
    Stmt {
        Set = name:Id "=" value:Expr ";";
        Flag = "flag" Truth "!";
        Size = "size" Byte ("kb" | "mb") ";";
        Signs = "signs" ("+" | "-")+ ";";
    }
    Expr { Var = Id; Byte = Byte; _ = "(" Expr ")"; Add = Expr "+" Expr; }
    priority Expr: left(Add);

    pub Sealed = "seal" Opaque;
}

fn nothing(_: &str, _: usize) -> Option<usize> {
    None
}

/// The tree, and the variant and text of each repaired node.
fn outcome(text: &str) -> (String, Vec<(&'static str, &str)>) {
    let tree = Program::recover(text).tree.unwrap().clone();
    let repaired = tree.walk().filter(|node| node.is_repaired()).map(|node| (node.variant(), &text[node.span()]));
    (format!("{:?}", tree.0), repaired.collect())
}

#[test]
fn valid_text_recovers_as_it_parses() {
    let Recovered { tree, errors } = Program::recover("a = 1 + b;");
    assert_eq!((tree, errors), (Program::parse("a = 1 + b;").ok(), Vec::new()));
    assert_eq!(outcome("a = 1 + b;").1, []);
}

#[test]
fn only_the_node_with_the_repair_is_marked() {
    assert_eq!(outcome("a = b c = d;").1, [("Set", "a = b")]);
    assert_eq!(outcome("a = ; c = d;").1, [("Var", "")]);
    assert_eq!(outcome("a = b + ? c;").1, [("Add", "b + ? c")]);
    assert_eq!(outcome("a = b; ? c = d;").1, [("Program", "a = b; ? c = d;")]);
    assert_eq!(outcome("a = (b + c;").1, [("Set", "a = (b + c;")]);
}

#[test]
fn made_up_tokens_have_texts_and_values() {
    assert_eq!(outcome("size").0, r#"[Size(1, "kb")]"#);
    assert_eq!(outcome("signs ;").0, r#"[Signs(["+"])]"#);
    assert_eq!(outcome("flag").0, "[Flag(true)]");
}

#[test]
fn a_bad_value_gets_a_stand_in() {
    let text = "a = 300 + 2; b = ; size 999 mb;";
    let errors = Program::recover(text).errors;
    let kinds: Vec<_> = errors.iter().map(|error| (error.kind(), error.span().start)).collect();
    assert_eq!(kinds, [(ErrorKind::Value, 4), (ErrorKind::Syntax, 17), (ErrorKind::Value, 24)]);
    let (tree, repaired) = outcome(text);
    assert!(tree.contains("Add(Byte(1), Byte(2))") && tree.ends_with(r#"Size(1, "mb")]"#), "{tree}");
    assert_eq!(repaired, [("Byte", "300"), ("Var", ""), ("Size", "size 999 mb;")]);
}

#[test]
fn a_token_with_no_text_is_never_made_up() {
    let recovered = Sealed::recover("seal");
    assert_eq!((recovered.tree, recovered.errors.len()), (None, 1));
}

#[test]
fn the_state_is_kept_over_repairs_and_readings() {
    type Count = usize;
    bindwise::grammar! {
        #![allow(missing_priority)]
        state Count;
        skip " ";
        pub All = Item*;
        Item {
            #[update(*state += 1)]
            Up = "up" ";";
            #[guard(*state == 3)]
            Third = "third" E ";";
        }
        E { X = "x"; _ = "(" E ")"; Add = E "+" E; }
    }
    let errors = All::recover_with("up up; third x + x + x;", bindwise::Options::new().state(1)).errors;
    let kinds: Vec<_> = errors.iter().map(|error| (error.kind(), error.readings().len())).collect();
    assert_eq!(kinds, [(ErrorKind::Syntax, 0), (ErrorKind::Ambiguous, 2)]);
    assert!(errors[1].readings().iter().all(|reading| reading.text().is_some()), "{}", errors[1]);
}

#[test]
fn an_ambiguity_that_brackets_settle_is_resolvable() {
    bindwise::grammar! {
        #![allow(missing_priority)]
        skip " ";
        pub E { X = "x"; _ = "(" E ")"; Add = E "+" E; }
    }
    let coverage = Sampler::new::<E>(0).max_tokens(12).allow_resolvable().search(100).unwrap();
    assert_eq!(coverage.resolvable.unwrap().text, "x + x + x");
    assert_eq!(Sampler::new::<Program>(0).allow_resolvable().search(100).unwrap().resolvable, None);
}

#[test]
#[should_panic = "the sentence \"x + x + x\" has a tree that no brackets can select"]
fn one_that_they_cannot_settle_fails_the_check() {
    bindwise::grammar! {
        #![allow(missing_priority, ambiguous)]
        skip " ";
        pub E { X = "x"; Neg = "[" E "]"; Add = E "+" E; }
    }
    assert_eq!(Sampler::new::<E>(0).allow_resolvable().search(100).unwrap_err().fault, Fault::Unresolvable);
    check_resolvable::<E>();
}
