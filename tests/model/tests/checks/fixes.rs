//! Applies the edits of each fix to the grammar's text, and compiles the result.

use bindwise_compiler::Analysis;
use bindwise_compiler::check::Budget;
use bindwise_compiler::diagnostic::{Diagnostic, Effect, Fix, Lint};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::{link, read_str};
use bindwise_model::generate::{Rng, Sentences, context_free_grammar, free_grammar, levelled_grammar, total_grammar};
use bindwise_runtime::ErrorKind;

use crate::{AMBIGUITIES, seeds};

pub const TOKENS: &str = r#"skip r"\s+"; token Id = r"[a-z]+" - keywords;"#;

pub fn diagnostics(text: &str) -> Vec<Diagnostic> {
    Analysis::new(text.parse().unwrap(), Budget::MACRO).diagnostics
}

pub fn edited(text: &str, fix: &Fix) -> String {
    let mut text = text.to_owned();
    let splices = fix.splices(&|span| Some(span.byte_range())).unwrap();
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
    is_mended_by(&format!("{branches} priority E: left(Add) > If > Else;"), &["left(Add) > Else > If;"]);
}

#[test]
fn an_attribute_is_added() {
    let arms = r#"E { V = Id; M = Match; } /** Arms. */ pub Match = "match" Arm ++ "|"; Arm = Id "->" E;"#;
    is_mended_by(arms, &["*/ #[longest] pub Match", "*/ #[shortest] pub Match"]);
}

#[test]
fn a_symbol_is_restricted() {
    let rest = r#"Neg = "-" E; Sub = E "-" E; } priority E: left(App) > Neg > left(Sub);"#;
    let preferences = ["#[prefer] Sub", "#[prefer] App"];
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
    let items = items.replace(r#""[" E*"#, r#""[" E E*"#);
    assert!(after(&items, r#"(!"-" E)*"#).contains(r#""[" E (!"-" E)* "]""#));
    let items = r#"pub E { V = Id; _ = "(" E ")"; List = "[" E* "]"; App = E E; } priority E: left(App);"#;
    assert!(after(items, "- App").contains(r#""[" E - App* "]""#));
}

#[test]
fn the_use_of_an_alias_is_edited_and_a_fragment_is_not() {
    let rest = r#"Neg = "-" E; Sub = E "-" E; } priority E: left(App) > Neg > left(Sub);"#;
    let grammar = format!("alias Argument = E; pub E {{ V = Id; App = E Argument; {rest}");
    assert!(after(&grammar, "- Neg").contains("App = E Argument - Neg;"));

    let fragment = format!("fragment F; {TOKENS} pub E {{ V = Id; App = E E; {rest}").parse().unwrap();
    let linked = link(&"use F;".parse().unwrap(), &[fragment]).ok().unwrap();
    let Diagnostic { fixes, notes, .. } = Analysis::new(linked, Budget::MACRO).diagnostics.remove(0);
    assert!(notes[0].text.starts_with("`App` is from the fragment `F`; `Neg` is from"), "{notes:?}");
    assert!(fixes.len() == 4 && fixes.iter().all(|fix| fix.edits.is_empty()), "{fixes:#?}");
}

/// The descriptions of the first diagnostic's fixes, each with the sentence that it gives up.
fn offered(grammar: &str) -> Vec<(String, Option<String>)> {
    let found = diagnostics(&format!("{TOKENS} {grammar}")).remove(0);
    found.fixes.into_iter().map(|fix| (fix.description, fix.gives_up)).collect()
}

#[test]
fn a_fix_that_loses_a_sentence_is_dropped_if_another_works() {
    let brackets = r#"pub E { V = Id; _ = "(" E ")"; Sub = "(" Q ")"; } Q { Select = "select" Id; _ = "(" Q ")"; }"#;
    assert_eq!(offered(brackets), [(r#"`_ = "(" E - Sub ")";`"#.to_owned(), None)]);
    let signs =
        r#"pub E { V = Id; Neg = "-" E; App = E E; Add = E ("+" | "-") E; } priority E: left(App) > Neg > left(Add);"#;
    let fixes = offered(signs);
    assert_eq!(fixes[0].0, r#"`App = E !"-" E;`"#);
    assert!(fixes.iter().all(|(text, lost)| !text.contains("Add = ") && lost.is_none()), "{fixes:?}");
}

#[test]
fn else_it_says_which_sentence_it_gives_up() {
    let calls = r#"pub S = (E ("(" E ")")?)*; E { V = Id; _ = "(" E ")"; }"#;
    assert_eq!(offered(calls)[0].1.as_deref(), Some("(a)"));
    let message = diagnostics(&format!("{TOKENS} {calls}"))[0].message();
    assert!(message.ends_with("it has the first reading, but that gives up `(a)`, which parses now"), "{message}");

    // Only the missing priority lets `a == b * c == d` pass.
    let chain =
        r#"pub E { V = Id; Mul = E "*" E; Add = E "+" E; Eq = E "==" E; } priority E: left(Add) > non_assoc(Eq);"#;
    let (first, lost) = offered(chain).remove(0);
    assert!(first.starts_with("`left(Mul) > left(Add)`") && lost.unwrap().matches("==").count() == 2, "{first}");
}

#[test]
fn one_fix_places_all_operators_that_lack_a_priority() {
    let sums = r#"V = Id; Mul = E "*" E; Add = E "+" E;"#;
    let line = "priority E: left(Mul) > left(Add);";
    for (added, wanted) in [
        (r#"Rem = E "%" E;"#, "left(Mul, Rem) > left(Add);"),
        (r#"Pow = E "^" E; Let = "let" Id "in" E;"#, "right(Pow) > left(Mul) > left(Add) > Let;"),
        (r#"Xor = E "^" E;"#, "left(Mul) > left(Add) > left(Xor);"),
    ] {
        let result = after(&format!("pub E {{ {sums} {added} }} {line}"), "");
        assert!(result.ends_with(wanted) && diagnostics(&result).is_empty(), "{result}");
    }
    let result = after(&format!(r#"pub E {{ {sums} Neg = "-" E; Try = E "?"; }}"#), "");
    assert!(result.ends_with("priority E: Try > Neg > left(Mul) > left(Add);"), "{result}");
    // A sign that no language is known for goes where its production stands.
    let result = after(&format!(r#"pub E {{ V = Id; Mul = E "*" E; Odd = E "<+>" E; Add = E "+" E; }} {line}"#), "");
    assert!(result.ends_with("left(Mul) > left(Odd) > left(Add);"), "{result}");
}

#[test]
fn each_sign_of_a_production_gets_its_own_priority() {
    let result = after(r#"Op { Add = "+"; Mul = "*"; } pub E { V = Id; Bin = E Op E; }"#, "");
    assert!(
        result.ends_with("priority E: left(Bin(Mul)) > left(Bin(Add));") && diagnostics(&result).is_empty(),
        "{result}"
    );
}

#[test]
fn a_word_is_kept_out_of_a_token() {
    let rest = r#"pub S { A = "do" Id; B = Id Id; C = "to" "!"; }"#;
    assert!(!after(&format!(r#"soft "do"; {rest}"#), "no longer `soft`").contains("soft"));
    assert!(after(&format!(r#"soft "do", "to"; {rest}"#), "no longer `soft`").contains(r#"soft  "to";"#));
    let apart = r#"token N = r"[a-z]+" | "_"; pub S { A = X "," "do" Id; B = Y "," N Id; } X = "!"; Y = "!";"#;
    assert!(after(apart, "on the token `N`").contains(r#"token N = (r"[a-z]+" | "_") - keywords;"#));
}

#[test]
fn an_operator_is_kept_out_at_any_depth() {
    let grammar = r#"pub E { V = Id; Between = E "between" E "and" E; And = E "and" E; Or = E "or" E; }
                     priority E: left(Between) > left(And) > left(Or);"#;
    assert!(after(grammar, "-- And").contains(r#"Between = E "between" E -- And "and" E;"#));
}

#[test]
fn a_flag_that_the_grammar_has_is_put_to_use() {
    let rest = r#"flag bare; pub S { If = "if" #[set(bare)] E "!"; Each = "each" E ("in" Id)*; Run = E; }"#;
    let guarded = format!(r#"{rest} E {{ V = Id; #[unless(bare)] In = Id "in" Id; }}"#);
    assert!(after(&guarded, "#[set(bare)]").contains(r#""each" #[set(bare)] E"#));
    let unguarded = r#"flag bare; pub S { Each = "each" #[set(bare)] E ("in" Id)*; Run = E; }
                       E { V = Id; In = Id "in" Id; #[unless(bare)] Of = Id "of"; }"#;
    assert!(after(unguarded, "#[unless(bare)]").contains("#[unless(bare)] In"));
}

#[test]
fn a_grammar_that_demands_a_proof_is_not_told_to_prefer() {
    let grammar =
        r#"pub E { V = Id; App = E E; Neg = "-" E; Sub = E "-" E; } priority E: left(App) > Neg > left(Sub);"#;
    let found = diagnostics(&format!("#![deny(unproven)] {TOKENS} {grammar}")).remove(0);
    assert!(found.fixes.len() > 1 && !found.message().contains("prefer"), "{}", found.message());
}

#[test]
fn an_operator_that_an_alias_lets_through_is_kept_out_there() {
    let grammar = r#"alias Atom = E - (Call, Neg); pub E { V = Id; Call = Atom "@" Atom; Neg = "-" Atom; Add = E "+" E; }
                     priority E: left(Add);"#;
    assert!(after(grammar, "in the alias `Atom`").contains("alias Atom = E - Add - (Call, Neg);"));
}

#[test]
fn a_message_with_no_fix_names_the_disagreement_and_a_recipe() {
    let recipes = include_str!("../../../../docs/recipes.md").to_lowercase();
    for (grammar, subject) in [
        ("pub S = Id* Id*;", "how `a` is divided within `S`"),
        (r#"token Hex = r"[0-9a-f]+"; pub S = (Id | Hex);"#, "which token `a` is"),
        ("pub S = T Id* Id; T = Id Id?;", "where `T` ends"),
        ("pub S { #[prefer] A = Id; #[prefer] B = Id; }", "whether `a` is made of `"),
    ] {
        let message = diagnostics(&format!("{TOKENS} {grammar}"))[0].message();
        assert!(message.contains(&format!("the readings disagree on {subject}")), "{message}");
        let heading = message.rsplit_once("docs/recipes.md#").unwrap().1.replace('-', " ");
        assert!(recipes.lines().any(|line| line == format!("## {heading}")), "{heading}");
    }
}

#[test]
fn on_random_grammars_the_edits_have_the_effect_that_is_stated() {
    let (mut count, mut silent) = (0, Vec::new());
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let mut drafts = vec![free_grammar(rng), context_free_grammar(rng)];
        drafts.extend(total_grammar(rng).without_one_priority().into_iter().take(1));
        drafts.extend((seed % 2 == 0).then(|| levelled_grammar(rng)));
        for text in drafts.iter().map(ToString::to_string) {
            let original = read_str(&text).0;
            let Ok(old) = Interpreter::new(&original, Options::default()) else { continue };
            let (sentences, entry) = (Sentences::new(&original, true), original.entries().next().unwrap());
            let mut samples: Vec<String> =
                (0..30).map(|it| sentences.derive(rng, entry, 2 + it / 6).join(" ")).collect();
            samples.retain(|sample| old.parse(entry, sample).is_ok());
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
                    let has_tree = |parser: &Interpreter, text: &str| {
                        let mut results =
                            grammar.entries().map(|entry| parser.parse(entry, text).map_err(|it| it.kind()));
                        results.any(|result| matches!(result, Ok(_) | Err(ErrorKind::Ambiguous)))
                    };
                    match &fix.gives_up {
                        Some(lost) => assert!(has_tree(&old, lost), "seed {seed}\n{text}\n{}", found.message()),
                        None => {
                            let lost = samples.iter().find(|it| !has_tree(&parser, it));
                            silent
                                .extend(lost.map(|lost| format!("seed {seed}\n{result}\n{}\n{lost}", fix.description)));
                        }
                    }
                    count += 1;
                }
            }
        }
    }
    assert!(count > 100, "{count}");
    assert!(silent.is_empty(), "{} of {count} fixes lose a sentence:\n{}", silent.len(), silent.join("\n\n"));
}
