//! `use embedded`: each language has its own layout and keywords.

use crate::parses;

const SUM: &str = r##"fragment Sums;
    skip r" +";
    skip r"#[a-z]*#";
    token Id = r"[a-z]+" - keywords;
    soft "neg";
    pub Sum { V = Id; Neg = "neg" "!" Id; Add = Sum "plus" Sum; Call = Id "(" Sum ** "," ")"; }
    priority Sum: left(Add);"##;

const HOST: &str = r#"use embedded Sums;
    skip " ";
    skip r"%[a-z]*%";
    token Id = r"[a-z]+" - keywords;
    pub Item { Name = Id; Not = "neg" Item; Sum = "do" Sum ";"; }"#;

#[test]
fn keywords_and_soft_words_stay_apart() {
    parses(
        &[SUM, HOST],
        &[
            ("plus", "Name(plus)"),
            ("do do plus neg;", "Sum(Add(V(do), V(neg)))"),
            ("do neg ! a;", "Sum(Neg(a))"),
            ("do plus;", "Syntax @3"),
            ("neg", "Syntax @3"),
        ],
    );
}

#[test]
fn a_gap_belongs_to_the_production_around_it() {
    parses(
        &[SUM, HOST],
        &[
            ("%a% do %b% f #c# ( #d# x #e# , #f# y #g# ) %h% ; %i%", "Sum(Call(f, [V(x), V(y)]))"),
            ("do x #a# plus #b# y;", "Sum(Add(V(x), V(y)))"),
            ("do #a# x;", "Syntax @3"),
            ("do x plus %a% y;", "Syntax @10"),
            ("do x %a% plus y;", "Syntax @5"),
            ("do x #a# ;", "Syntax @5"),
            ("do x #a# %b% ;", "Syntax @5"),
            ("do x #a# ?", "Syntax @9"),
        ],
    );
}

#[test]
fn skips_of_different_lengths_do_not_compete() {
    let lines = r#"fragment L; skip r"[ \n]+"; Bits = ("0" | "1")+;"#;
    let host = r#"use embedded L; skip r" |\n|//\n"; pub All = "<" Bits ">";"#;
    parses(&[lines, host], &[("<0  \n 1 \n  //\n  >", "All(Bits([0, 1]))")]);
}

#[test]
fn a_token_of_one_language_can_be_layout_of_the_other() {
    let lines = r#"fragment L; skip " "; token Id = r"[a-z]"; Lines = Id ++ "\n";"#;
    let host =
        r#"use embedded L; skip r"\s"; skip r"//.*"; pub All { One = "<" Lines ">"; Halved = "[" Lines "/" "2"; }"#;
    parses(&[lines, host], &[("<\n a \n b >", "One(Lines([a, b]))")]);
    let commented = r#"fragment L; skip r" |//[a-z]*"; token Id = r"[a-z]"; Lines = Id+;"#;
    parses(&[commented, host], &[("[a //x b / 2", "Halved(Lines([a, b]))")]);
}

#[test]
fn a_language_may_have_no_layout() {
    let text = r#"fragment T; token Chars = r"[^{}']+"; Text = "'" Piece* "'"; Piece { Chars = Chars; }"#;
    let host = r#"use embedded T; skip " "; pub E { X = "x"; Text = Text; } Piece { Splice = "{" E "}"; }"#;
    parses(&[text, host], &[(" ' a { ' ' } ' ", "Text(Text([Chars( a ), Splice(Text(Text([Chars( )]))), Chars( )]))")]);
}

#[test]
fn readings_in_different_languages_each_find_their_token() {
    let host = r#"use embedded Sums; skip r" |%"; token Id = r"[a-z]+";
        pub Either { Sum = Sum "."; Words = Id+ "!"; }"#;
    parses(&[SUM, host], &[("a #x# plus b %.", "Sum(Add(V(a), V(b)))"), ("a % plus b!", "Words([a, plus, b])")]);
}

#[test]
fn an_embedded_language_travels_with_its_host() {
    let host = format!("fragment Host; {HOST}");
    let more = r#"fragment More; use Host; Item { Two = "two" Sum "and" Sum; }"#;
    parses(
        &[SUM, &host, more, "use Host; use More;"],
        &[("two two #a# plus b %c% and and", "Two(Add(V(two), V(b)), V(and))")],
    );
}
