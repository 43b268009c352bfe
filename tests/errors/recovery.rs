use bindwise::{ErrorKind, Note, NoteKind, ParseError};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_model::generate::{Rng, Sentences, context_free_grammar, free_grammar, lexical_grammar};

use crate::{Parser, STATEMENTS};

const BLOCKS: &str = r#"
    skip r"\s+";
    token Id = r"[a-z]+" - keywords;
    #[align(body)]
    pub Block = body:Stmt+;
    Stmt {
        #[single_line]
        Set = Id "=" Id;
        #[newline_indent("if", body)]
        If = "if" test:Id ":" body:Block;
    }
"#;

fn apply(text: &str, errors: &[ParseError]) -> String {
    let mut text = text.to_owned();
    errors.iter().flat_map(ParseError::repair).rev().for_each(|edit| text.replace_range(edit.span(), edit.text()));
    text
}

impl Parser {
    /// The repaired text and the errors, once it is clear that the recovered tree is that text's.
    #[track_caller]
    fn repair(&self, text: &str) -> (String, Vec<ParseError>) {
        let (tree, errors) = self.0.recover(self.1, text);
        let repaired = apply(text, &errors);
        let tree = tree.unwrap_or_else(|| panic!("{text:?} became {repaired:?}, with no tree: {errors:?}"));
        assert_eq!(Ok(format!("{tree:?}")), self.tree(&repaired), "{text:?} became {repaired:?}");
        // An error that has moved to its line has a note where the parse failed.
        let failed_at = |error: &ParseError| {
            error.notes().iter().find(|note| note.kind() == NoteKind::Consequence).map_or(error.span(), Note::span)
        };
        assert_eq!(errors.first().map(failed_at), self.tree(text).err().map(|it| it.span()), "{text:?}");
        (repaired, errors)
    }

    #[track_caller]
    fn assert_repairs(&self, cases: &[(&str, &str, usize)]) {
        let got: Vec<_> = cases.iter().map(|&(text, ..)| (text, self.repair(text))).collect();
        let got: Vec<_> = got.iter().map(|(text, (repaired, errors))| (*text, &repaired[..], errors.len())).collect();
        assert_eq!(got, cases);
    }
}

#[test]
fn one_mistake_gets_one_small_repair() {
    Parser::new(STATEMENTS).assert_repairs(&[
        ("let x = 1;", "let x = 1;", 0),
        ("let x = 1 let y = 2;", "let x = 1; let y = 2;", 1),
        ("let = 1;", "let a = 1;", 1),
        ("f(a b, c);", "f(a, b, c);", 1),
        ("f(a, ? b);", "f(a,  b);", 1),
        ("f(a];", "f(a);", 1),
        ("whle a do b; c; end d;", "while a do b; c; end d;", 1),
    ]);
}

#[test]
fn a_broken_string_or_comment_is_one_error() {
    Parser::new(STATEMENTS).assert_repairs(&[
        ("f(\"a, b c);\ng();", "f(\"\");\ng();", 1),
        ("f(\"a\\q b c\", 1);", "f(\"\", 1);", 1),
        ("f(a /* it's (open", "f(a );", 1),
    ]);
}

#[test]
fn a_mistake_well_before_the_error_is_found() {
    let (repaired, errors) = Parser::new(STATEMENTS).repair("let x = 1, 2 + 3, f(4), 5, 6, 7, 8];");
    assert_eq!(errors.len(), 1, "{repaired}");
    assert!(repaired.contains('['), "{repaired}");
}

#[test]
fn a_text_that_is_cut_off_is_closed() {
    let parser = Parser::new(STATEMENTS);
    let (repaired, errors) = parser.repair("{ { while a do f([1, 2 +");
    assert_eq!((repaired.replace(' ', "").as_str(), errors.len()), ("{{whileadof([1,2+a]);end}}", 1));
    assert_eq!(errors[0].repair()[0].message(), "inserted a name, `]`, `)`, `;`, `end`, `}` and `}`");
    assert_eq!(parser.0.recover(parser.1, &"[".repeat(3000)).1.len(), 1);
}

#[test]
fn every_error_is_reported_in_order() {
    let parser = Parser::new(STATEMENTS);
    let (_, errors) = parser.repair("let a = ; let b = ; let c = 3;\nx ? ? ? ? ? ? ? ?; y;");
    assert_eq!(errors.iter().map(|it| (it.line(), it.column())).collect::<Vec<_>>(), [(1, 9), (1, 19), (2, 3)]);
    assert!(errors[2].to_string().ends_with("repair: deleted `? ? ? ? ? ? ? ?`"), "{}", errors[2]);
    assert_eq!(parser.repair(&"let x = 1 + ; f(x);\n".repeat(300)).1.len(), 300);
}

#[test]
fn long_junk_is_skipped_and_a_short_run_of_mistakes_is_repaired() {
    let parser = Parser::new(STATEMENTS);
    let (repaired, errors) = parser.repair(&format!("let x = 1; {} let y = 2;", "a ".repeat(20_000)));
    let edits: usize = errors.iter().map(|error| error.repair().len()).sum();
    assert!(edits < 2000, "{edits} edits");
    assert!(repaired.starts_with("let x = 1;") && repaired.ends_with("let y = 2;"), "{repaired}");
    let repaired = parser.repair(&format!("[{}];", "z ".repeat(120))).0;
    assert!(repaired.matches(',').count() > 20, "{repaired}");
}

#[test]
fn errors_close_together_stay_apart() {
    let parser = Parser::new(STATEMENTS);
    assert_eq!(parser.repair("[1,,2,,3,,4];").1.len(), 3);
    assert_eq!(parser.repair(r#"["\q","\q","\q"];"#).1.len(), 3);
}

#[test]
fn faults_of_the_tree_are_passed_over() {
    let parser = Parser::new(
        r#"skip " "; token Id = r"[a-z]"; pub All = E ++ ";";
        E { V = Id; _ = "(" E ")"; Add = E "+" E; Eq = E "=" E; } priority E: Add > non_assoc(Eq);"#,
    );
    let (tree, errors) = parser.0.recover(parser.1, "a + b + c; (d; e = f = g; h + i + j");
    let kinds: Vec<_> = errors.iter().map(|error| (error.kind(), error.span().start, error.readings().len())).collect();
    use ErrorKind::{Ambiguous, NonAssociative, Syntax};
    assert_eq!(kinds, [(Ambiguous, 0, 2), (Syntax, 13, 0), (NonAssociative, 15, 2), (Ambiguous, 26, 2)]);
    assert!(tree.is_some());
}

#[test]
fn an_error_among_several_readings_is_repaired() {
    let grammar = r#"skip " "; pub S { A = X+ "a"; B = Y+ "b"; } X = "(" "x" ")"; Y = "(" "x" ")";"#;
    let text = "(x) ".repeat(400);
    let (repaired, errors) = Parser::new(grammar).repair(&format!("{text}(x {text}b"));
    assert_eq!((repaired, errors.len()), (format!("{text}(x) {text}b"), 1));
}

#[test]
fn repairs_keep_the_layout_rules() {
    Parser::new(BLOCKS).assert_repairs(&[
        ("if a:\n    b = c\n     d = e\nf = g", "if a:\n    b = c\n    d = e\nf = g", 1),
        ("if a:\nb = c\nd = e", "if a:\n    b = c\nd = e", 1),
        ("if a:\n  b = c\n   = e\nf = g", "if a:\n  b = c\n  a = e\nf = g", 1),
        ("if a:\n  ? b = c\n  d = e", "if a:\n  b = c\n  d = e", 1),
        ("b = c\nif a:", "b = c\nif a:\n    a = a", 1),
    ]);
}

#[test]
fn broken_sentences_with_layout_rules_or_preferences_become_sentences() {
    let casts = r#"skip " "; token Id = r"[a-z]" - keywords; pub Program = S*;
        S { If = "if" E -- Make "{" S* "}"; Run = E ";"; }
        E { V = Id; _ = "(" E ")"; Make = Id "{" "}"; #[prefer] Cast = "(" Id ")" E; Neg = "-" E; Sub = E "-" E; }
        priority E: (Cast, Neg) > left(Sub);"#;
    for parser in [BLOCKS, casts].map(Parser::new) {
        let sentences: Vec<String> = parser.0.sample(parser.1, 3, |it| it.max_tokens(25).take(150).collect());
        assert_eq!(sentences.len(), 150);
        for (index, pair) in sentences.windows(2).enumerate() {
            let cut = |text: &str| index * 7 % (text.len() + 1);
            parser.repair(&[&pair[0][..cut(&pair[0])], &pair[1][cut(&pair[1])..]].concat());
        }
    }
}

#[test]
fn a_comparison_that_failed_long_before_is_set_aside() {
    let parser =
        Parser::new(&format!("#[layout(all.first.col == 1)] pub File = all:Block; {}", BLOCKS.replace("pub ", "")));
    let text = "  if a:\n    b = c\n".repeat(20);
    let (tree, errors) = parser.0.recover(parser.1, &text);
    let whole = parser.tree(&"if a:\n  b = c\n".repeat(20));
    assert_eq!(Ok(format!("{:?}", tree.unwrap())), whole);
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!(
        (error.kind(), error.span(), error.repair()[0].message()),
        (ErrorKind::Layout, 2..4, "set the rule aside")
    );
    assert_eq!(apply(&text, &errors), text);
}

#[test]
fn a_reading_that_a_restriction_has_doomed_still_gives_a_tree() {
    let parser = Parser::new(
        r#"skip " "; token Id = r"[a-z]+";
        pub Program = Stmt*;
        Stmt = Id "=" Expr ";";
        Expr { Var = Id; Index = Expr "[" ~ !"[" Expr "]"; Table = "{" Expr "}"; _ = "(" Expr ")"; }"#,
    );
    for rest in ["(", "(b", "(b c d e"] {
        let text = format!("a = b; a = {{ b [[ {rest}");
        let tree = format!("{:?}", parser.0.recover(parser.1, &text).0);
        assert!(tree.starts_with(r#"Some(Program([Stmt("a", Var("b")), Stmt("a", "#), "{text}: {tree}");
    }
}

#[test]
fn a_lookahead_does_not_see_the_text_that_a_repair_drops() {
    let parser = Parser::new(r#"skip " "; token Id = r"[a-z]+"; pub Index = Id "[" ~ !"[" Id "]" ";" ";";"#);
    parser.assert_repairs(&[("a[[b];;", "a[b];;", 1)]);
}

#[test]
fn any_broken_sentence_becomes_a_sentence() {
    let parser = Parser::new(&STATEMENTS.replace("non_assoc", "left"));
    let sentences: Vec<String> = parser.0.sample(parser.1, 7, |sampler| sampler.max_tokens(25).take(150).collect());
    for (index, pair) in sentences.windows(2).enumerate() {
        let cut = |text: &str| text.char_indices().nth(index * 7 % (text.len() + 1)).map_or(0, |(at, _)| at);
        parser.repair(&[&pair[0][..cut(&pair[0])], &pair[1][cut(&pair[1])..]].concat());
    }
}

#[test]
fn random_grammars_recover_from_damaged_sentences() {
    let (mut invalid, mut trees) = (0, 0);
    for seed in 0..240 {
        let rng = &mut Rng::with_seed(seed);
        let draft = [context_free_grammar, free_grammar, lexical_grammar][seed as usize % 3](rng);
        let grammar = draft.resolve().unwrap();
        let Ok(parser) = Interpreter::new(&grammar, Options::default()) else { continue };
        let (entry, sentences) = (grammar.entries().next().unwrap(), Sentences::new(&grammar, false));
        for _ in 0..4 {
            let mut words = sentences.derive(rng, entry, 8);
            sentences.damage(rng, &mut words);
            let text = words.join(" ");
            let Err(first) = parser.parse(entry, &text) else { continue };
            let (tree, errors) = parser.recover(entry, &text);
            assert!(errors.iter().any(|error| error.kind() == first.kind()), "{draft}{text:?}: {errors:?}");
            assert!(errors.is_sorted_by_key(|error| error.span().start), "{draft}{text:?}: {errors:?}");
            let mut nodes = tree.iter().flat_map(|tree| &tree.nodes);
            assert!(nodes.all(|node| text.get(node.span.clone()).is_some()), "{draft}{text:?}");
            (invalid, trees) = (invalid + 1, trees + usize::from(tree.is_some()));
        }
    }
    assert!(invalid > 300 && trees * 100 >= invalid * 98, "{trees} trees for {invalid} texts");
}

/// Each error's line, and its repairs in words.
fn lines_and_repairs(parser: &Parser, text: &str) -> Vec<(usize, String)> {
    let words = |error: &ParseError| error.repair().iter().map(|edit| edit.message()).collect::<Vec<_>>().join("; ");
    parser.repair(text).1.iter().map(|error| (error.line(), words(error))).collect()
}

#[test]
fn a_line_that_stops_short_is_finished_and_blamed() {
    let parser = Parser::new(STATEMENTS);
    for (text, line, repair) in [
        ("let a = f(b\nlet c = d;", 1, "inserted `)` and `;`"),
        // The next line could go on with it.
        ("f(a);\ng(b,\nh(c);\ni(d);", 2, "inserted a name, `)` and `;`"),
        // The parse fails only at the end, or at a closer that is left over.
        ("while a do\n  while b do c;\n  d;\nend\ne;\nf;", 2, "inserted `end`"),
        ("a;\nwhile b\n  c;\n  d;\nend\ne;", 2, "inserted `do`"),
    ] {
        assert_eq!(lines_and_repairs(&parser, text), [(line, repair.to_owned())], "{text}");
    }
    let error = &parser.repair("while a do\n  while b do c;\n  d;\nend\ne;").1[0];
    let notes: Vec<_> = error.notes().iter().map(|note| (note.kind(), note.span())).collect();
    assert_eq!(notes, [(NoteKind::UnclosedBracket, 13..18), (NoteKind::Consequence, 38..38)]);
    assert!(error.message().ends_with("found end of line"), "{error}");
}

#[test]
fn markers_of_a_merge_cost_one_error_each() {
    let text = "a;\n<<<<<<< HEAD\nlet b = 1;\n=======\nlet b = 2;\n>>>>>>> other\nc;";
    let (repaired, errors) = Parser::new(STATEMENTS).repair(text);
    assert_eq!(errors.iter().map(ParseError::line).collect::<Vec<_>>(), [2, 4, 6], "{repaired}");
    assert!(["a;", "let b = 1;", "let b = 2;", "c;"].iter().all(|line| repaired.contains(line)), "{repaired}");
}
