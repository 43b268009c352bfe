//! `eof` and `line_break` in the parser, and in the tools that make up or change a text.

use bindwise_compiler::check::{Budget, check};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::generate::{Rng, Sentences, arbitrary_line_grammar, indent, statement_grammar};
use bindwise_runtime::ErrorKind;

use crate::harness::{Form, Run, seeds};

#[test]
fn statements_that_end_at_line_breaks() {
    let tally = Run { grammar: statement_grammar, grammars: 60, sentences: 25, size: 8, form: Form::Lines }.check();
    tally.covers(30, 20, 0, 0);
}

#[test]
fn tests_in_arbitrary_places() {
    let tally =
        Run { grammar: arbitrary_line_grammar, grammars: 150, sentences: 20, size: 6, form: Form::Lines }.check();
    tally.covers(20, 30, 1, 0);
}

#[test]
fn a_wrong_use_gets_one_message() {
    for (items, wanted) in [
        (r#"skip r"\s+"; pub F = Id ++ (";" | line_break);"#, "end each element with it"),
        (r#"skip r"\s+"; pub F = Id ~ line_break;"#, "`~` cannot stand before it"),
        (r#"skip r"\s+"; pub F = Id line_break?;"#, "cannot be optional"),
        (r#"skip r"\s+"; pub F = Id LineBreak;"#, "did you mean `line_break`?"),
        (r#"skip r"\s+"; pub F = Last; token Last = Id eof;"#, "only in a production"),
        (r#"skip r"[ \t]+|#.*"; pub F = (Id (line_break | eof))*;"#, "no `skip` matches one"),
        (r#"skip r"\s+"; #[ignore_layout] pub F = "(" Id !line_break Id ")";"#, "decides nothing"),
        (
            r#"skip r"\s+"; pub F = S*; S = E (line_break | eof); E { V = Id; N = "-" Id; D = Id "-" Id; }"#,
            r#"`D = Id !line_break "-" Id;`"#,
        ),
        (
            r#"skip r"\s+"; pub F = S*; S = E (line_break | eof); E { V = Id; N = "-" Id; D = Id "-" Id; }"#,
            "`#[longest]` on `S`",
        ),
    ] {
        let (grammar, mut found) = read_str(&format!(r#"token Id = r"[a-z]+"; {items}"#));
        if found.is_empty() {
            found = check(&grammar, &bindwise_compiler::compile(&grammar).unwrap(), Budget::MACRO).diagnostics;
        }
        let messages: Vec<String> = found.iter().map(|it| it.message()).collect();
        assert!(matches!(&messages[..], [only] if only.contains(wanted)), "{items}: {messages:#?}");
    }
}

#[test]
fn every_tool_keeps_the_tests() {
    let (mut printed, mut repaired, mut proved) = (0, 0, 0);
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let draft = statement_grammar(rng);
        let grammar = draft.resolve().unwrap();
        let (parser, entry) =
            (Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next().unwrap());
        let read = |text: &str| parser.parse(entry, text).map(|tree| format!("{tree:?}")).map_err(|error| error.kind());
        let is_proved = check(&grammar, parser.compiled(), Budget { steps: 0, steps_per_conflict: 0 }).proved;
        proved += usize::from(is_proved);
        let sampled: Vec<String> = parser.sample(entry, seed, |it| it.max_tokens(16).take(10).collect());
        assert_eq!(sampled.len(), 10, "seed {seed}\n{draft}");
        if is_proved {
            parser
                .sample(entry, seed, |mut it| it.search(60))
                .unwrap_or_else(|fault| panic!("seed {seed}\n{draft}{fault}"));
        }
        let sentences = Sentences::new(&grammar, true);
        let random: Vec<Vec<String>> = (3..20).map(|size| sentences.derive(rng, entry, size)).collect();
        for source in random.iter().map(|words| indent(rng, words)).chain(sampled) {
            let case = format!("seed {seed}\n{draft}{source:?}");
            match parser.parse(entry, &source) {
                Ok(tree) => {
                    for width in [0, 80] {
                        let text = parser.print(&tree, tree.nodes.len() - 1, width).into_result().expect(&case);
                        assert_eq!(read(&text), read(&source), "{case} prints as {text:?}");
                        let text = parser.format(entry, &source, width).expect(&case);
                        assert_eq!(read(&text), read(&source), "{case} is formatted as {text:?}");
                        assert_eq!(parser.format(entry, &text, width).expect(&case), text, "{case}");
                    }
                    printed += 1;
                }
                Err(error) if error.kind() == ErrorKind::Ambiguous => assert!(!is_proved, "{case}"),
                Err(_) => {
                    let (tree, errors) = parser.recover(entry, &source);
                    let mut text = source.clone();
                    for edit in errors.iter().flat_map(|error| error.repair()).rev() {
                        text.replace_range(edit.span(), edit.text());
                    }
                    assert!(tree.is_some() && read(&text) != Err(ErrorKind::Syntax), "{case} is repaired to {text:?}");
                    repaired += 1;
                }
            }
        }
    }
    assert!(printed > 400 && repaired > 200 && proved > 10, "{printed} printed, {repaired} repaired, {proved} proved");
}
