//! Sentences that obey layout rules.

use bindwise::sample::{Fault, Sampler, check};

bindwise::grammar! {
    #![allow(ambiguous, missing_longest)]
    skip r"\s+";
    token Name = r"[a-z]+" - keywords;

    #[align(body)]
    pub Block = body:Statement+;
    Statement {
        #[single_line]
        Command = Name+;
        #[single_line("if", ":")] #[newline_indent("if", then)] #[align("if", otherwise)]
        If = "if" test:Name ":" then:Block otherwise:Else?;
    }
    #[single_line("else", ":")] #[newline_indent("else", body)]
    Else = "else" ":" body:Block;

    #[align(rows)]
    pub Rows = rows:Row+;
    Row = Name+;
}

#[test]
fn nearly_every_derivation_is_laid_out() {
    let coverage = check::<Block>();
    assert!(coverage.unused.is_empty() && coverage.sentences > 2700, "{coverage:?}");
    assert!(Sampler::new::<Block>(0).take(100).any(|text| text.lines().count() > 8));
}

#[test]
fn an_ambiguity_that_needs_two_lines_is_found() {
    let witness = Sampler::new::<Rows>(0).search(100).unwrap_err();
    assert_eq!((witness.fault, &*witness.text), (Fault::Ambiguous, "a\na"));
}
