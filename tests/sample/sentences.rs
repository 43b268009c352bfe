use std::collections::BTreeSet;

use bindwise::sample::{Sampler, check};

bindwise::grammar! {
    skip r"[ \n]+";
    skip r"//[^\n]*";
    skip Comment;
    token Comment = "/*" (Comment | r"[a-z ]")* "*/";
    token Name = r"[a-z]{1,2}" - keywords;
    token Byte: u8 = r"[0-9]+";
    token Label = r"[A-Z]+" &":=";
    token Text = r#"[^"{]+"#;
    #[example("1.2.3.4")]
    token Address: std::net::Ipv4Addr = r"[0-9.]{7,40}";
    #[example("<>")]
    token Raw = extern raw;
    token Secret = extern nothing;

    pub Expr {
        Name = Name;
        Byte = Byte;
        Raw = "raw" Raw;
        Secret = "secret" Secret;
        Host = "@" Address;
        Set = Label ":=" Byte;
        #[no_skip]
        String = "\"" Piece* "\"";
        Rare = "do" "[" Outer "]";
        Neg = "-" Expr;
        Decrement = "--" Name;
        Div = Expr "/" Expr;
        In = Expr "in" Expr;
    }
    Piece { Text = Text !Text; Hole = "{" Expr "}"; }
    Outer { A = "a"; B = "b"; C = "c"; Deeper = "(" Middle ")"; }
    Middle { A = "a"; B = "b"; C = "c"; Deeper = "(" Inner ")"; }
    Inner { A = "a"; B = "b"; C = "c"; Deepest = "!"; }
    priority Expr: Neg > left(Div) > left(In);

    pub Hidden = Secret;
    pub Bytes = Byte+;
    pub Three = "a" "b" "c" "a"?;
}

fn raw(input: &str, at: usize) -> Option<usize> {
    input[at..].starts_with("<>").then_some(at + 2)
}

fn nothing(_: &str, _: usize) -> Option<usize> {
    None
}

#[test]
fn nearly_every_derivation_becomes_text_that_parses() {
    let coverage = check::<Expr>();
    assert_eq!(coverage.unused, ["Expr::Secret"]);
    assert!(coverage.sentences > 2700, "{coverage:?}");
}

#[test]
fn a_few_sentences_have_every_kind_of_token_and_layout() {
    let all: Vec<String> = Sampler::new::<Expr>(1).take(300).collect();
    all.iter().for_each(|sentence| assert!(Expr::parse(sentence).is_ok(), "{sentence:?}"));
    for part in ["<>", "1.2.3.4", ":=", "}\"", "!", "- -", "//", "/*", "\n"] {
        assert!(all.iter().any(|sentence| sentence.contains(part)), "{part:?}");
    }
    assert!(all.iter().collect::<BTreeSet<_>>().len() > 200);
}

#[test]
fn the_seed_decides_the_sentences() {
    let sentences = |seed| Sampler::new::<Expr>(seed).take(20).collect::<Vec<_>>();
    assert_eq!(sentences(5), sentences(5));
    assert_ne!(sentences(5), sentences(6));
}

#[test]
fn a_seed_gives_the_sentences_of_the_first_release() {
    bindwise::grammar! {
        skip " ";
        token Name = r"[a-z]+" - keywords;
        pub Expr { Var = Name; Call = Name "(" Expr ** "," ")"; Neg = "-" Expr; Add = Expr "+" Expr; }
        priority Expr: Neg > left(Add);
    }
    let sentences: Vec<String> = Sampler::new::<Expr>(7).max_tokens(8).take(4).collect();
    assert_eq!(sentences, ["fheejdjjhbe+-e()", "- fdacjjajb ( b , ddcbfih )", "c+a", "- a"]);
}

#[test]
fn sentences_grow_to_the_bound_and_no_further() {
    let lengths = Sampler::new::<Bytes>(0).max_tokens(6).take(300).map(|text| Bytes::parse(&text).unwrap().0.len());
    assert_eq!(lengths.collect::<BTreeSet<_>>(), (1..=6).collect());
    let shortest = Sampler::new::<Three>(0).max_tokens(0).take(20).filter(|text| Three::parse(text).is_ok());
    assert_eq!(shortest.count(), 20);
}

#[test]
#[should_panic = "need an `#[example(..)]`"]
fn a_check_with_no_sentences_fails() {
    assert_eq!(Sampler::new::<Hidden>(0).next(), None);
    check::<Hidden>();
}
