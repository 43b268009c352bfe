//! A grammar that would explode gets an error at the guilty item.

use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::expand;

/// Asserts an error with these words, on a line of `guilty`.
#[track_caller]
fn assert_refused(innocent: &str, guilty: &str, words: &str) {
    let text = format!("{innocent}\n{guilty}");
    let diagnostics = expand(text.parse().unwrap()).diagnostics;
    let error = diagnostics.iter().find(|it| it.severity == Severity::Error).expect("the grammar was accepted");
    assert!(error.message().contains(words), "{}", error.message());
    assert_eq!(error.span.start().line, 2, "{}", error.message());
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn assert_regex_refused(regex: &str, words: &str) {
    assert_refused(r#"token Id = r"[a-z]+"; pub S { Id = Id; T = T; }"#, &format!("token T = r\"{regex}\";"), words);
}

#[test]
fn a_regex_with_too_many_rows() {
    assert_regex_refused("[01]*1[01]{30}", "this pattern makes the scanner too large");
}

#[test]
fn a_regex_with_wide_rows() {
    assert_regex_refused("(0?){20000}1", "scanner too large");
}

#[test]
fn a_regex_with_too_many_parts() {
    assert_regex_refused("((0{1000}){1000}){1000}", "100000 parts");
}

#[test]
fn a_regex_with_too_many_lazy_repetitions() {
    assert_regex_refused("(.*?0){10000}", "100000 parts");
}

#[test]
fn a_deep_regex() {
    assert_regex_refused(&format!("{}0{}", "(".repeat(20_000), ")+".repeat(20_000)), "nest");
    assert_regex_refused(&format!("0{}", "{1,2}".repeat(20_000)), "nest");
}

#[test]
fn tokens_that_double() {
    let tokens = each(40, |n| format!("token T{n} = T{0} T{0};", n + 1));
    assert_refused("pub S = T0;", &format!("{tokens} token T40 = \"a\";"), "100000 parts");
}

#[test]
fn a_long_literal() {
    assert_refused("pub S = T;", &format!("T = \"{}\";", "+".repeat(200_000)), "100000 parts");
}

#[test]
fn too_many_literals() {
    assert_refused("pub S = T;", &format!("T {{ {} }}", each(8200, |n| format!("P{n} = \"k{n}\";"))), "8192 literals");
}

#[test]
fn literals_that_fill_the_scanner_are_named_as_the_cause() {
    let sort = format!("T {{ {} }}", each(400, |n| format!("P{n} = \"{n} is a literal of many words\";")));
    assert_refused(r#"token Text = r"[a-z0-9 ]+" - keywords; pub S = Text "=" T;"#, &sort, "literals make the scanner");
}

#[test]
fn tokens_that_fill_the_scanner_together_are_named_as_the_cause() {
    let tokens = each(16, |n| format!("token T{n} = r\"[a-z]*{}[a-z]*!\";", char::from(b'a' + n as u8)));
    assert_refused(&format!("pub S = {};", each(16, |n| format!("(T{n} \"{n}\")? "))), &tokens, "tokens together");
}

#[test]
fn too_many_optional_parts() {
    assert_refused("pub S = T;", &format!("T = {};", each(60, |n| format!("\"k{n}\"? "))), "2048");
}

/// Each row has to remember which of the letters it has seen.
#[test]
fn exponentially_many_rows() {
    let others = |n| each(24, |m| if m == n { String::new() } else { format!("P{m} = \"a{m}\" A{n};") });
    let sorts = each(24, |n| format!("A{n} {{ {} End = \"b{n}\"; }}", others(n)));
    let start = format!("pub S {{ {} }}", each(24, |n| format!("P{n} = A{n};")));
    assert_refused(&start, &sorts, "too large");
}

/// Each sort can begin with all later ones, and each is predicted somewhere.
#[test]
fn quadratically_many_predictions() {
    let sorts = each(3000, |n| format!("A{n} {{ Next = A{} \"+\"; Own = \"k{n}\" A{n}; }}", n + 1));
    assert_refused("pub S = A0;", &format!("{sorts} A3000 = \"!\";"), "steps to build");
}

#[test]
fn a_long_row_of_wrappers() {
    let wrappers = each(3000, |index| format!("W{index} {{ W = W{}; }}", index + 1));
    assert_refused(r#"W3000 = "w";"#, &format!("pub {wrappers}"), "only wrap the next");
}

/// Each of the sorts begins with the next, so the tables grow with the square of their number.
#[test]
fn a_thousand_sorts_fit() {
    let sorts = each(1000, |n| format!("S{n} {{ A = S{n} \"a{n}\" S{0}; B = \"b{n}\" S{n} \"!\"; C = S{0}; }}", n + 1));
    let (grammar, errors) = bindwise_compiler::resolve::read_str(&format!("skip \" \"; pub {sorts} S1000 = \"x\";"));
    assert!(errors.is_empty(), "{errors:?}");
    let compiled = bindwise_compiler::compile(&grammar).unwrap();
    assert!(compiled.language(&[]).derivation(0, "x a999 x a0 b500 x !").is_ok());
    assert!(compiled.language(&[]).derivation(0, "b500 x a0 x !").is_err());
}

#[test]
fn flags_that_double_a_sort() {
    let flags = each(20, |n| format!("flag f{n};"));
    let productions = each(20, |n| format!("#[unless(f{n})] P{n} = \"k{n}\" #[set(f{n})] T;"));
    assert_refused(
        &format!("{flags} pub S = T;"),
        &format!("T {{ {productions} End = \"end\"; }}"),
        "the flags that it tests",
    );
}
