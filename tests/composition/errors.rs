//! What is said about compositions that are wrong. `ui-tests/` shows where.

use bindwise_compiler::expand;

use crate::fragments::ARITHMETIC;
use crate::linked;

/// Checks that the blocks have one error, with these words.
#[track_caller]
fn refused(blocks: &[&str], words: &str) {
    let errors = linked(blocks).map_or_else(|error| vec![error], |tokens| expand(tokens).diagnostics);
    assert!(matches!(&errors[..], [only] if only.message().contains(words)), "{errors:#?}");
}

#[test]
fn changes_name_what_the_fragment_has() {
    for (changes, words) in [
        ("Idd as X", "`Arithmetic` has no sort or token `Idd`; did you mean `Id`?"),
        ("E - Mull", "`E` has no production `Mull` in `Arithmetic`; did you mean `Mul`?"),
        ("Id::A as B", "`Id` is a token"),
        ("E::_ as Paren", "a bracket has no name"),
        ("E as A, E as B", "already renames or drops"),
        ("E", "takes in all of a fragment"),
        ("E as A E as B", "expected `,` or `}`"),
    ] {
        refused(&[ARITHMETIC, &format!("use Arithmetic {{ {changes} }};")], words);
    }
}

#[test]
fn a_clash_names_both_sides() {
    let other = r#"fragment Other; E { Add = E "plus" E; }"#;
    let both = "`E::Add` is defined in the fragment `Arithmetic`, and differently in the fragment `Other`";
    refused(&[ARITHMETIC, other, "use Arithmetic; use Other;"], both);
    refused(&[ARITHMETIC, r#"use Arithmetic; token Id = "x";"#], "and differently in this block");
    refused(&[ARITHMETIC, r#"use Arithmetic; E<T> { X = T; }"#], "as many parameters");
    refused(&[ARITHMETIC, r#"use Arithmetic; E { X = "x"; } E { Y = "y"; }"#], "`E` is already the name of a sort");
}

#[test]
fn the_advice_for_a_clash_points_at_the_use() {
    let block = r#"use Arithmetic; token Id = "x";"#;
    let errors = expand(linked(&[ARITHMETIC, block]).unwrap()).diagnostics;
    assert_eq!(&block[errors[0].span.byte_range()], "Id");
    assert_eq!(&block[errors[0].notes[0].span.unwrap().byte_range()], "Arithmetic");
}

#[test]
fn two_states_or_two_guards_clash() {
    let (a, b) = (r#"fragment A; state Names; pub S = "s";"#, "fragment B; state u8;");
    refused(&[a, b, "use A; use B;"], "the state is `Names` in the fragment `A`, but `u8` in the fragment `B`");
    refused(&[a, "use A; state Depth;"], "the state is `Depth` in this block, but `Names` in the fragment `A`");
    refused(&[r#"fragment A; #[update(*state += 1)] pub S = "s";"#, "use A;"], "needs a state");

    let guarded = |name: &str, code: &str| format!(r#"fragment {name}; #[guard({code})] pub S = x:"s"*;"#);
    for codes in [["x.len() > 1", "x.len() > 2"], ["fits(x.len())"; 2]] {
        refused(&[&guarded("A", codes[0]), &guarded("B", codes[1]), "use A; use B;"], "and differently in");
    }
}

#[test]
fn cycles_and_long_chains_are_refused() {
    refused(&["fragment A; use B;", "fragment B; use A;", "use A;"], "in a cycle: `A` uses `B` uses `A`");
    let mut blocks: Vec<String> = (0..40).map(|n| format!("fragment F{n}; use F{};", n + 1)).collect();
    blocks.extend(["fragment F40;".into(), "use F0;".into()]);
    refused(&blocks.iter().map(String::as_str).collect::<Vec<_>>(), "more than 32 deep");
}

#[test]
fn instances_that_never_end_are_refused() {
    for body in
        ["Nest<Nest<T>>", "Nest<(T T)>", r#"Nest<T?> Nest<("x" T)> Nest<("y" T)>"#, "Other<T+>", "Nest<Twin<T, T>>"]
    {
        let block = format!(
            r#"pub A = Nest<"a">; Nest<T> {{ End = T; More = "(" {body}; }} Other<T> = Nest<T>; Twin<A, B> = A B;"#
        );
        refused(&[&block], "never end");
    }
}

#[test]
fn no_name_reaches_an_instance() {
    for name in ["__instance0", "_instance0"] {
        let errors = expand(format!(r#"W<T> = T "a"; pub S = W<{name}>;"#).parse().unwrap()).diagnostics;
        let messages: Vec<String> = errors.iter().map(|error| error.message()).collect();
        assert_eq!(messages, [format!("there is no sort or token `{name}`")]);
    }
    crate::parses(&[r#"W<T> = T "+"; pub S = W<__instance0>; __instance0 = "-";"#], &[("-+", "S(W(__instance0))")]);
}

#[test]
fn generic_sorts_get_their_arguments() {
    for (block, words) in [
        ("pub A = List;", "`List<T>` takes 1 argument, but has 0 here"),
        (r#"pub A = List<"a", "b">;"#, "but has 2 here"),
        ("pub A = List<>;", "expected a symbol as an argument"),
        ("pub A = List<Missing>;", "there is no sort or token `Missing`"),
        (r#"pub A = B<"a">; B = "b";"#, "`B` takes no arguments"),
        (r#"pub A = Apply<"a">; Apply<F> = F<"b">;"#, "`F` is a parameter"),
        (r#"pub B<T> = T;"#, "a generic sort cannot be `pub`"),
        (r#"pub A = List<"a">; List = "b";"#, "already the name"),
        (r#"pub A = List<"a">; priority List<"b">: List;"#, r#"no production has `List<"b">`"#),
    ] {
        refused(&[&format!(r#"List<T> = "[" T* "]"; {block}"#)], words);
    }
}
