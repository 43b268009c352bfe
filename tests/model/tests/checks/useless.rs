//! The warning for a restriction that decides nothing.

use bindwise_compiler::diagnostic::Lint;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::generate::{
    Rng, Sentences, arbitrary_layout_grammar, context_free_grammar, free_grammar, levelled_grammar, lexical_grammar,
};

use crate::fixes::{TOKENS, diagnostics, edited};
use crate::seeds;

/// The grammar after the fix of each such warning, without its spaces.
fn without_useless(grammar: &str) -> Vec<String> {
    let text = format!("{TOKENS} {grammar}");
    let found = diagnostics(&text);
    assert!(!found.iter().any(|it| it.is_error()), "{}", found[0].message());
    let useless = found.iter().filter(|it| it.lint == Some(Lint::UselessRestriction));
    useless.map(|it| edited(&text, &it.fixes[0])[TOKENS.len()..].replace(' ', "")).collect()
}

/// Asserts that the restriction between `«` and `»` gets the one warning, whose fix takes it out.
#[track_caller]
fn is_useless(grammar: &str) {
    let (before, rest) = grammar.split_once('«').unwrap();
    let after = format!("{before}{}", rest.split_once('»').unwrap().1).replace(' ', "");
    assert_eq!(without_useless(&grammar.replace(['«', '»'], "")), [after]);
}

#[track_caller]
fn is_needed(grammar: &str) {
    assert_eq!(without_useless(grammar), [""; 0]);
}

#[test]
fn a_lookahead_that_every_next_token_passes() {
    is_useless(r#"pub S = Id «!"+"» "-" Id;"#);
    is_useless(r#"pub S = Id «&("-" | "+")» T; T { A = "-" Id; B = "+"; }"#);
    is_useless(r#"pub S = (T ",")* "+"; T = Id «!"+"»;"#);
    is_useless(r#"pub S = Id «!"|"» "|]";"#);
    is_useless(r#"pub S = "or" «!"or"» Id;"#);
}

#[test]
fn a_lookahead_that_some_text_fails() {
    is_needed(r#"pub S = T* "+"; T = Id "!"? !"+";"#);
    is_needed(r#"pub S = T ++ ","; T = Id "!"? !",";"#);
    is_needed(r#"pub S = Id &"-" "-"?;"#);
    is_needed(r#"pub S = Id !"||" "|" "|";"#);
    is_needed(r#"soft "or"; pub S { Two = Id !"or" Id; Keyword = "or" "!"; }"#);
    is_needed(r#"token Newline = "\n"; pub S = Id !Newline Id;"#);
    is_needed(r#"pub S = Id ~ !" " "-";"#);
    is_needed(r#"pub S = "{" Id (";" | &"}") "}";"#);
    // Only the lookahead makes `or` a keyword.
    is_needed(r#"pub S = Id !"or" "-";"#);
}

#[test]
fn an_exclusion_of_what_cannot_stand_there() {
    is_useless(r#"pub E { V = Id; Add = E "+" E «- Add»; } priority E: left(Add);"#);
    is_useless(r#"pub E { V = Id; Add = E «>= Add» "+" E; } priority E: left(Add);"#);
    is_useless(r#"pub S { A = "a" !"-" E «- Neg»; B = E; } E { V = Id; Neg = "-" E; }"#);
    is_useless(r#"pub S { A = "a" E - Neg «- Neg»; B = E; } E { V = Id; Neg = "-" E; }"#);
    is_needed(r#"pub E { V = Id; Add = E - Add "+" E; } priority E: left(Add);"#);
    is_needed(r#"pub E { V = Id; Add = E "+" E - If; If = "if" E; } priority E: left(Add) > If;"#);
}

#[test]
fn a_shared_restriction_is_needed_if_one_use_needs_it() {
    let sum = r#"alias T = E - Add; E { V = Id; Add = E "+" T; } priority E: left(Add);"#;
    is_needed(&format!(r#"pub S = T "!" E; {sum}"#));
    assert_eq!(without_useless(&format!("pub S = E; {sum}")).len(), 1);
    is_needed(r#"pub S = Then<"-"> Then<"+"?> "*"; Then<T> = Id !"+" T;"#);
}

#[test]
fn a_layout_rule_that_always_holds() {
    is_useless("«#[offside(a)]» pub S = a:Id b:Id;");
    is_useless(r#"«#[single_line]» pub S = T; T { A = Id; B = "b"?; }"#);
    is_useless("#[single_line] «#[offside(b)]» pub S = a:Id b:Id+;");
    is_useless("«#[indent(a, b)]» #[newline_indent(a, b)] pub S = a:Id b:Id;");
    is_useless(r#"«#[ignore_layout]» pub S = "(" Id ")";"#);
    is_needed("#[offside(a, b)] pub S = a:Id b:Id+;");
    is_needed(r#"#[single_line] pub S = T; T { A = Id; B = "b" T; }"#);
    is_needed(r#"pub S = T !line_break Id; #[ignore_layout] T = "(" S? ")";"#);
}

#[test]
fn on_random_grammars_taking_it_out_changes_no_parse() {
    let mut count = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        for draft in [free_grammar, context_free_grammar, lexical_grammar, levelled_grammar, arbitrary_layout_grammar] {
            let text = format!("#![allow(missing_priority, missing_longest, ambiguous, lost_sentence)] {}", draft(rng));
            let found = diagnostics(&text);
            for warning in found.iter().filter(|it| it.lint == Some(Lint::UselessRestriction)) {
                let grammars = [read_str(&text).0, read_str(&edited(&text, &warning.fixes[0])).0];
                let parsers = grammars.each_ref().map(|it| Interpreter::new(it, Options::default()).unwrap());
                let (sentences, entry) = (Sentences::new(&grammars[1], false), grammars[1].entries().next().unwrap());
                for size in 0..40 {
                    let gap = |rng: &mut Rng| [" ", " ", "", "\n", "\n  "][rng.usize(..5)];
                    let input: String =
                        sentences.derive(rng, entry, 2 + size / 4).into_iter().map(|it| it + gap(rng)).collect();
                    let [with, without] =
                        parsers.each_ref().map(|it| it.parse(entry, &input).map(|it| format!("{it:?}")).ok());
                    assert_eq!(with, without, "seed {seed}\n{text}\n{}\n{input:?}", warning.message());
                }
                count += 1;
            }
        }
    }
    assert!(count > 10, "{count}");
}
