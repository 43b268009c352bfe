//! The edits that errors offer.

use super::{TOKENS, read_str, sound};
use crate::diagnostic::Edit;

#[test]
fn the_edit_of_an_error_mends_the_grammar() {
    const OPERATORS: &str = r#"pub Expr { V = Id; Neg = "-" Expr; Bin = Binary; } Binary { Add = Expr "+" Expr; }"#;
    let in_priority = |wrong, right| [wrong, right].map(|path| format!("{OPERATORS} priority Expr: {path};"));
    let paths = [("Nge", "Neg"), ("Add", "Bin::Add"), ("Binary::Add", "Bin::Add"), ("Expr::Neg", "Neg")];
    let others = [
        ["pub S = Itn;", "pub S = Int;"],
        ["S = Id;", "pub S = Id;"],
        ["pub S { A = Id B = Int; }", "pub S { A = Id; B = Int; }"],
        ["pub S { A = Id; };", "pub S { A = Id; }"],
        ["pub(crate) S = Id;", "pub S = Id;"],
        ["pub S = '+';", r#"pub S = "+";"#],
        [r#"pub S = "("Id;"#, r#"pub S = "(" Id;"#],
        [r#"tokn T = "t"; pub S = T;"#, r#"token T = "t"; pub S = T;"#],
        [r#"soft "mtach"; pub S = "match";"#, r#"soft "match"; pub S = "match";"#],
        ["#[longst] pub S = Id+;", "#[longest] pub S = Id+;"],
        ["#[align(itmes)] pub S = items:Id+;", "#[align(items)] pub S = items:Id+;"],
        ["#[format(blok(Id))] pub S = Id;", "#[format(block(Id))] pub S = Id;"],
    ];
    let cases = paths.map(|(wrong, right)| in_priority(wrong, right)).into_iter();
    for [wrong, right] in cases.chain(others.map(|pair| pair.map(str::to_owned))) {
        let mut text = format!("{TOKENS}{wrong}");
        let (range, new) = match read_str(&text).1[0].fixes[0].edits[0].clone() {
            Edit::Before(span, new) => (span.byte_range().start..span.byte_range().start, new),
            Edit::After(span, new) => (span.byte_range().end..span.byte_range().end, new),
            Edit::Replace(place, new) => (place.first.byte_range().start..place.last.byte_range().end, new),
        };
        text.replace_range(range, &new);
        assert_eq!(text[TOKENS.len()..], right);
        sound(&right);
    }
}

#[test]
fn a_symbol_has_a_place_only_where_it_is_written_out() {
    let block = r#"pub S = a:(Id ",")* b:A c:W<Id> ++ ";" d:W<Int>; alias A = Id Id; W<T> = T "w";"#;
    let (text, grammar) = (format!("{TOKENS}{block}"), sound(block));
    let mut written = Vec::new();
    for production in &grammar.productions[..2] {
        production.walk(&mut |symbol| {
            written.push(symbol.place.map_or("", |it| &text[it.first.byte_range().start..it.last.byte_range().end]));
        });
    }
    let own = [r#"(Id ",")*"#, r#"(Id ",")"#, "Id", r#"",""#, "A", "", "", r#"W<Id> ++ ";""#, "W<Id>", "W<Int>"];
    assert_eq!(written, [&own[..], &["", r#""w""#]].concat());
}
