//! No token pattern makes scanning quadratic.

use bindwise_runtime::{ErrorKind, Limits};

use crate::{Parser, work};

/// Quadratic work on so many pieces is thousands of steps for each byte.
const MANY: usize = 30_000;

/// Asserts that `text` has so many items, and takes little work.
#[track_caller]
fn assert_linear(tokens: &str, items: &str, text: &str, count: usize) {
    let parser = Parser::new(&format!("{tokens} pub S = Item*; Item {{ {items} }}"));
    assert_eq!(parser.parse(text, work(40)), Ok(count + 1));
}

#[test]
fn a_long_token_that_fails() {
    assert_linear(r#"token T = r"a*b|a";"#, "T = T;", &"a".repeat(MANY), MANY);
    assert_linear(r#"token T = r"(éa)*b"; token L = r"[éa]";"#, "T = T; L = L;", &"éa".repeat(MANY / 2), MANY);
    let mixed = format!("{0}c{0}b{0}", "a".repeat(MANY));
    assert_linear(r#"token T = r"a*b|a|c";"#, "T = T;", &mixed, 2 * MANY + 2);
}

#[test]
fn a_long_token_that_the_reading_cannot_take() {
    let parser = Parser::new(
        r#"token T = r"a*b"; token L = r"a"; pub S { P = "(" A* "b"; Q = "[" A T; } A { A = L; B = L "!"; }"#,
    );
    assert_eq!(parser.parse(&format!("({}b", "a".repeat(MANY)), work(40)), Ok(MANY + 1));
}

#[test]
fn a_long_lookahead() {
    assert_linear(r#"token T = "a" &r"a*b";"#, r#"T = T; B = "b";"#, &format!("{}b", "a".repeat(MANY)), MANY + 1);
    assert_linear(r#"token T = r"a*b";"#, r#"A = "a" ~ !T;"#, &"a".repeat(MANY), MANY);
}

#[test]
fn comments_that_never_close() {
    let (items, text) = (r#"Slash = "/"; Star = "*";"#, "/* ".repeat(MANY / 3));
    for comment in [r#"r"(?s)/\*.*?\*/""#, r#""/*" (C | !"*/" !"/*" r".")* "*/""#, r#""/*" (C | !"*/" r".")* "*/""#] {
        assert_linear(&format!(r#"skip " "; skip C; token C = {comment};"#), items, &text, MANY / 3 * 2);
    }
}

#[test]
fn comments_nest_to_any_depth() {
    let text = format!("{}{}", "/* ".repeat(MANY / 3), "*/ ".repeat(MANY / 3));
    for comment in [r#""/*" (C | !"*/" !"/*" r".")* "*/""#, r#""/*" (C | !"*/" r".")* "*/""#] {
        assert_linear(&format!(r#"skip " "; token C = {comment};"#), "C = C;", &text, 1);
    }
}

#[test]
fn excluded_words_stay_excluded_after_a_long_scan() {
    let word = "k".repeat(70);
    let tokens = format!(r#"skip " "; token Long = r"[ a-z]*!"; token Id = r"[a-z]+" - "{word}";"#);
    let parser = Parser::new(&format!("{tokens} pub S = Item*; Item {{ Long = Long; Id = Id; }}"));
    let names = "ab ".repeat(1000);
    assert_eq!(parser.parse(&format!("{names}{word}k {names}"), work(40)), Ok(2002));
    let error = parser.parse(&format!("{names}{word} {names}"), work(40)).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::Syntax, names.len()));
}

#[test]
fn an_extern_token_cannot_end_outside_the_text_or_inside_a_character() {
    let mut parser = Parser::new("token T = extern f; pub S = T*;");
    for function in [|_: &str, at| Some(at), |_: &str, _| Some(usize::MAX), |_: &str, at| Some(at + 1)] {
        parser.1 = vec![function];
        assert_eq!(parser.parse("é", Limits::DEFAULT).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn what_an_extern_token_takes_counts_as_work() {
    let mut parser = Parser::new(r#"token Rest = extern f; token T = "a" &Rest; pub S = T* "b";"#);
    parser.1 = vec![|input, _| Some(input.len())];
    assert_eq!(parser.parse("aaab", work(40)), Ok(1));
    parser.assert_refused(&format!("{}b", "a".repeat(MANY)), work(40), "`work_per_byte` of 40");
}

#[test]
fn calls_give_the_same_match_at_every_offset() {
    let parser = Parser::new(
        r#"skip " "; token Word = r"[a-z]+" - "end"; token C = "<" (C | Word !"!?" | r"[ !]")* ">"; pub S = C*;"#,
    );
    for blanks in (0..70).map(|count| " ".repeat(count)) {
        let nested = |word: &str| format!("{blanks}<a! <{blanks}{word}> b> <>");
        assert_eq!(parser.parse(&nested("ends"), Limits::DEFAULT), Ok(1));
        assert_eq!(parser.parse(&nested("end"), Limits::DEFAULT).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

const HERE: &str = r#"skip r"\s+"; token Id = r"[A-Z0-9]+";
    token Here = "<<" tag:r"[A-Z0-9]+" "\n" r"(?s).*?" r"(?m:^)" tag r"(?m:$)";"#;

#[test]
fn back_references_that_never_close() {
    let (items, text) = (r#"Here = Here; Shift = "<<" Id;"#, "<<A\n<<B\n".repeat(MANY / 8));
    let parser = Parser::new(&format!("{HERE} pub S = Item*; Item {{ {items} }}"));
    assert_eq!(parser.parse(&text, work(100)), Ok(MANY / 4 + 1));
    assert_linear(HERE, items, &format!("<<A\n{}A", "AA\n".repeat(MANY)), 1);
    assert_linear(r##"token Raw = h:"#"* "'" r".*?" "'" h;"##, "Raw = Raw;", &format!("##'{}#", "'#".repeat(MANY)), 1);
}

#[test]
fn too_many_different_texts_that_never_close_are_refused() {
    let parser = Parser::new(&format!(r#"{HERE} pub S = (Here | "<<" | Id)*;"#));
    let text: String = (0..MANY / 8).map(|number| format!("<<{number}\n")).collect();
    parser.assert_refused(&text, work(40), "`work_per_byte` of 40");
}

#[test]
fn lazy_repetitions_that_start_again_and_again() {
    assert_linear(r#"token T = r"a*.*?b+c"; token A = "a";"#, "T = T; A = A;", &"a".repeat(MANY), MANY);
}

#[test]
fn thousands_of_keywords() {
    let word = |number: usize| format!("k{:x}_sky", number * 40_503 % 65_536);
    let quoted = |range: std::ops::Range<usize>| range.map(|it| format!("\"{}\"i", word(it))).collect::<Vec<_>>();
    let (soft, hard) = (quoted(0..100), quoted(100..2200).join(" | "));
    let parser = Parser::new(&format!(
        r#"skip " "; token Id = r"\w+" - keywords; soft {}; pub S = Item*;
           Item {{ Soft = ({}) "!"; Hard = ({hard}) Id; Name = Id "?"; Exact = "Case" "." ~ "tight"; }}"#,
        soft.join(", "),
        soft.join(" | ")
    ));
    let (soft, hard, odd) = (word(7), word(2199), word(2199).replace('k', "\u{212A}").replace('s', "ſ"));
    let upper = hard.to_uppercase();
    let text = format!("{soft}! {soft}? {hard} {soft} {upper} {hard}x {odd} case Case.tight");
    assert_eq!(parser.parse(&text, Limits::DEFAULT), Ok(7));
    for wrong in
        [format!("{upper}?"), format!("{hard} {odd}"), format!("{hard}x a"), "Case. tight".into(), "CASE.tight".into()]
    {
        assert_eq!(parser.parse(&wrong, Limits::DEFAULT).map_err(|it| it.kind()), Err(ErrorKind::Syntax), "{wrong}");
    }
}
