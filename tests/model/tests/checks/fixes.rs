//! Applies the edits of each fix to the grammar's text, and compiles the result.

use bindwise_compiler::Analysis;
use bindwise_compiler::check::Budget;
use bindwise_compiler::diagnostic::{Diagnostic, Edit, Effect, Fix, Lint};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::{link, read_str};
use bindwise_model::generate::{Rng, context_free_grammar, free_grammar, levelled_grammar, total_grammar};

use crate::{AMBIGUITIES, seeds};

const TOKENS: &str = r#"skip r"\s+"; token Id = r"[a-z]+" - keywords;"#;

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    Analysis::new(text.parse().unwrap(), Budget::MACRO).diagnostics
}

fn edited(text: &str, fix: &Fix) -> String {
    let splice = |edit| match edit {
        &Edit::Before(span, ref new) => (span.byte_range().start..span.byte_range().start, new),
        &Edit::After(span, ref new) => (span.byte_range().end..span.byte_range().end, new),
        &Edit::Replace(place, ref new) => (place.first.byte_range().start..place.last.byte_range().end, new),
    };
    let mut splices: Vec<_> = fix.edits.iter().map(splice).collect();
    splices.sort_by_key(|(range, _)| range.start);
    let mut text = text.to_owned();
    splices.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
    text
}

/// Asserts that each fix of a grammar's one diagnostic mends it, and that the results have these texts.
#[track_caller]
fn is_mended_by(grammar: &str, wanted: &[&str]) {
    let text = format!("{TOKENS} {grammar}");
    let found = diagnostics(&text);
    let [only] = &found[..] else { panic!("{found:#?}") };
    let results: Vec<String> = only.fixes.iter().map(|fix| edited(&text, fix)).collect();
    let fits = results.len() == wanted.len() && results.iter().zip(wanted).all(|(result, it)| result.contains(it));
    assert!(fits, "{}\n{}", only.message(), results.join("\n"));
    for result in results {
        let same =
            |left: &&Diagnostic| left.witness.as_ref().map(|it| &it.text) == only.witness.as_ref().map(|it| &it.text);
        let left = diagnostics(&result);
        // A fix settles one text. Only for `ambiguous` may a related one be left.
        let faults: Vec<_> = left.iter().filter(|it| same(it) || it.lint != Some(Lint::Ambiguous)).collect();
        assert!(faults.is_empty(), "{result}\n{}", faults[0].message());
    }
}

#[test]
fn a_missing_line_is_added() {
    let operators = r#"pub E { V = Id; Add = E "+" E; Mul = E "*" E; } priority E: left(Add); priority E: left(Mul);"#;
    is_mended_by(operators, &["\npriority E: Mul > Add;", "\npriority E: Add > Mul;", "\npriority E: left(Add, Mul);"]);
    is_mended_by(r#"pub E { V = Id; r#Add = E "+" E; }"#, &["left(r#Add);", "right(r#Add);"]);
    is_mended_by(r#"pub S = E<Id>; E<T> { V = T; Add = E<T> "+" E<T>; }"#, &["left(Add);", "right(Add);"]);
}

#[test]
fn a_line_is_changed() {
    let branches = r#"pub E { V = Id; If = "if" E; Else = "if" E "else" E; Add = E "+" E; }"#;
    is_mended_by(
        &format!("{branches} priority E: left(Add) > right(If, Else);"),
        &["left(Add) > right(Else) > right(If);", "left(Add) > right(If) > right(Else);"],
    );
    is_mended_by(
        &format!("{branches} priority E: left(Add) > If > Else;"),
        &["left(Add) > Else > If;", r#"E - Else "else""#, r#"E - If "else""#],
    );
}

#[test]
fn an_attribute_is_added() {
    let arms = r#"E { V = Id; M = Match; } /** Arms. */ pub Match = "match" Arm ++ "|"; Arm = Id "->" E;"#;
    is_mended_by(arms, &["*/ #[longest] pub Match", "*/ #[shortest] pub Match"]);
}

#[test]
fn a_symbol_is_restricted() {
    let rest = r#"Neg = "-" E; Sub = E "-" E; } priority E: left(App) > Neg > left(Sub);"#;
    let preferences = ["#[prefer] App", "#[prefer] Sub"];
    let with_preferences = |wanted: [&'static str; 2]| [wanted, preferences].concat();
    is_mended_by(
        &format!("pub E {{ V = Id; App = f:E x:E; {rest}"),
        &with_preferences([r#"f:E !"-" x:E;"#, "x:E - Neg;"]),
    );
}

#[test]
fn what_does_nothing_is_removed() {
    is_mended_by(r#"#[longest] pub S = "m" Id*;"#, &[";  pub S ="]);
    let prefixes = r#"pub E { V = Id; Neg = "-" E; Not = "!" E; }"#;
    is_mended_by(&format!("priority E: Neg > Not;{prefixes}"), &["; pub E"]);
    is_mended_by(r#"pub E { V = Id; Add = E "+" E; } priority E: V > left(Add);"#, &["priority E: left(Add);"]);
    is_mended_by(r#"pub E { V = Id; Add = E "+" E; } priority E: left(V, Add);"#, &["priority E: left(Add);"]);
}

#[test]
fn a_lost_sentence_is_kept_or_given_up() {
    let grammar = r#"pub Choice = "either" Arm ("|" Arm)+; Arm = Id "->" E;
                     E { V = Id; #[longest] #[allow(missing_longest)] Match = "match" Arm ("|" Arm)*; }"#;
    is_mended_by(grammar, &["V = Id;  #[allow(missing_longest)] Match", "#[allow(lost_sentence)] Match"]);
}

/// The grammar after the fix of its first diagnostic whose description has this text.
#[track_caller]
fn after(grammar: &str, description: &str) -> String {
    let text = format!("{TOKENS} {grammar}");
    let found = diagnostics(&text).remove(0);
    let fix = found.fixes.iter().find(|fix| fix.description.contains(description));
    let result = edited(&text, fix.unwrap_or_else(|| panic!("{}", found.message())));
    assert!(read_str(&result).1.is_empty(), "{result}");
    result
}

#[test]
fn a_restriction_goes_beside_labels_and_inside_lists() {
    let branches = r#"pub E { V = Id; If = "if" E; Else = "if" a:E "else" b:E; Seq = E ";" E; }
                      priority E: Else > If > right(Seq);"#;
    assert!(after(branches, "#[operand]").contains(r#"Else = "if" #[operand] a:E "else" b:E;"#));
    let items = r#"pub S = "[" E* "]"; E { V = Id; Neg = "-" E; Sub = E "-" E; } priority E: Neg > left(Sub);"#;
    assert!(after(items, r#"(!"-" E)*"#).contains(r#""[" (!"-" E)* "]""#));
}

#[test]
fn an_alias_or_a_fragment_is_not_edited() {
    let rest = r#"Neg = "-" E; Sub = E "-" E; } priority E: left(App) > Neg > left(Sub);"#;
    let grammar = format!("alias Argument = E; pub E {{ V = Id; App = E Argument; {rest}");
    assert!(after(&grammar, "- Neg").ends_with(&grammar));

    let fragment = format!("fragment F; {TOKENS} pub E {{ V = Id; App = E E; {rest}").parse().unwrap();
    let linked = link(&"use F;".parse().unwrap(), &[fragment]).ok().unwrap();
    let Diagnostic { fixes, notes, .. } = Analysis::new(linked, Budget::MACRO).diagnostics.remove(0);
    assert!(notes[0].text.starts_with("`App` is from the fragment `F`; `Neg` is from"), "{notes:?}");
    assert!(fixes.len() == 4 && fixes.iter().all(|fix| fix.edits.is_empty()), "{fixes:#?}");
}

#[test]
fn on_random_grammars_the_edits_have_the_effect_that_is_stated() {
    let mut count = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let mut drafts = vec![free_grammar(rng), context_free_grammar(rng)];
        drafts.extend(total_grammar(rng).without_one_priority().into_iter().take(1));
        drafts.extend((seed % 2 == 0).then(|| levelled_grammar(rng)));
        for text in drafts.iter().map(ToString::to_string) {
            for found in diagnostics(&text).iter().filter(|it| AMBIGUITIES.iter().any(|&lint| it.lint == Some(lint))) {
                for fix in &found.fixes {
                    let result = edited(&text, fix);
                    let (grammar, errors) = read_str(&result);
                    assert!(errors.is_empty(), "seed {seed}\n{result}\n{}", errors[0].message());
                    let parser = Interpreter::new(&grammar, Options::default()).unwrap();
                    let parses = grammar.entries().any(|entry| parser.parse(entry, crate::witness(found)).is_ok());
                    assert_eq!(
                        parses,
                        fix.effect != Some(Effect::Refuses),
                        "seed {seed}\n{result}\n{}",
                        found.message()
                    );
                    count += 1;
                }
            }
        }
    }
    assert!(count > 100, "{count}");
}
