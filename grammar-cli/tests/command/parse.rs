use serde_json::json;

use crate::Folder;

#[test]
fn a_tree_is_indented_text() {
    let tree = "Add\n  Int 1\n  Call\n    callee: Var \"f\"\n    arguments: [2]\n      Int 2\n      Var \"é\"\n";
    assert_eq!(Folder::new().pipe("1 + f[2, (é)]", "parse calc.grammar").ok(), tree);
    let placed = "Mul @1:1-2:4\n  Var \"é\" @1:1-1:2\n  Int 2 @2:3-2:4\n";
    assert_eq!(Folder::new().pipe("é\n* 2", "parse calc.grammar - --positions").ok(), placed);
}

#[test]
fn a_tree_is_json() {
    let callee = json!({ "sort": "Expr", "production": "Var", "fields": ["f"] });
    let tree = json!({ "sort": "Expr", "production": "Call", "fields": { "callee": callee, "arguments": [] } });
    assert_eq!(
        Folder::new().run("parse calc.grammar --json -t f[]").json(),
        [json!({ "file": "<text>", "tree": tree })]
    );
}

#[test]
fn all_errors_are_shown() {
    let (folder, text) = (Folder::new(), "f[1 + , 2, 3, 4,\n5, 6 * * 7]");
    folder.pipe(text, "parse calc.grammar").says(1, &["<stdin>:1:7", "<stdin>:2:8"]);
    let errors = folder.pipe(text, "parse calc.grammar --json").json();
    assert_eq!(errors.len(), 2);
    assert_eq!((&errors[0]["message"]["kind"], &errors[0]["message"]["span"]), (&json!("Syntax"), &json!([6, 7])));
}

#[test]
fn an_error_says_how_the_parse_went_on() {
    Folder::new().pipe("f[1, 2", "parse calc.grammar").says(1, &["note: repair: inserted `]`"]);
}

#[test]
fn no_tree_is_too_deep() {
    let (folder, text) = (Folder::new(), "1".to_owned() + &"+1".repeat(50_000));
    assert!(folder.pipe(&text, "parse calc.grammar -p").ok().contains("<50000> Int 1 @1:1-1:2"));
    assert_eq!(folder.pipe(&text, "parse calc.grammar --json").ok().matches("Add").count(), 50_000);
    assert_eq!(folder.pipe(&text, "explain calc.grammar --counts --json").json()[0]["counts"]["implied"], 49_999);
}

#[test]
fn threads_keep_the_order_of_a_folder() {
    let file =
        |folder: Folder, index| folder.with(&format!("in/{index:02}.calc"), format!("{index}{}", " ".repeat(9000)));
    let folder =
        (0..40).fold(Folder::new(), file).with("in/bad.calc", "+").with("in/a.txt", "?").with("in/.x.calc", "?");
    let run = folder.run("parse calc.grammar in --extension calc --jobs 4");
    run.says(1, &["bad.calc:1:1", "41 files, 1 with errors"]);
    let expected: String = (0..40).map(|index| format!("in/{index:02}.calc:\n  Int {index}\n")).collect();
    assert_eq!(run.out.replace('\\', "/"), expected);
    folder.run("parse calc.grammar in --extension none").says(2, &["no files"]);
    assert_eq!(folder.run("parse calc.grammar missing in/01.calc").status, 2);
}

#[test]
fn any_sort_can_be_the_start() {
    let folder = Folder::new().with("two", r#"pub A = "a"; pub B = "b";"#).with("top", r#"pub A = "a"; pub B = A;"#);
    assert!(folder.run("parse calc.grammar --sort Arm -t x->1").ok().starts_with("Arm\n"));
    folder.run("parse calc.grammar --sort Leg -t 1").says(2, &["no sort `Leg`"]);
    folder.run("parse two -t a").says(2, &["--sort", "`A`, `B`"]);
    assert_eq!(folder.run("parse top -t a").ok(), "B\n  A\n");
}

#[test]
fn what_needs_rustc_is_named() {
    let grammar = r#"#[example("7")] token N = extern number; #[guard(n != "7")] pub A = n:N;"#;
    let folder = Folder::new().with("g", grammar);
    folder.run("parse g -t 7").says(0, &["`N` matches only its examples", "guards and counts of `A`"]);
    assert_eq!(folder.run("parse g -t 8").status, 1);
    assert_eq!(folder.run("parse g -t 8 --extern N=[0-9]+").ok(), "A\n  n: \"8\"\n");
    folder.run("parse g -t 8 --extern N=[0-9]*").says(2, &["empty"]);
}

#[test]
fn a_stand_in_for_a_token_that_has_a_pattern_is_passed_over() {
    let folder = Folder::new().with("g", r#"token N = r"[0-9]+"; pub A = N;"#);
    folder.run("parse g -t 7 --extern N=x").says(0, &["`--extern N` is not needed"]);
    folder.run("parse g -t 7 --extern M=x").says(2, &["no such `extern` token"]);
}

#[test]
fn a_value_of_a_standard_type_has_to_convert() {
    let grammar = r#"skip " "; token Byte: u8 = r"[0-9]+"; pub A = Byte ("(" Byte ":" Byte? ")")* ";";"#;
    let folder = Folder::new().with("g", grammar);
    assert_eq!(folder.pipe("255 (1:) ;", "parse g -q").err, "");
    let errors = folder.pipe("256 (1:300) (999:)", "parse g --json").json();
    let errors: Vec<_> = errors.iter().map(|it| json!([it["message"]["kind"], it["message"]["span"][0]])).collect();
    assert_eq!(json!(errors), json!([["Value", 0], ["Value", 7], ["Value", 13], ["Syntax", 18]]));

    bindwise::grammar! { token Byte: u8 = r"[0-9]+"; pub A = Byte; }
    folder.pipe("256;", "parse g").says(1, &[A::parse("256").unwrap_err().message()]);
}

#[test]
fn any_other_value_is_said_to_stay_text() {
    let grammar = r#"#[parse_with(hex)] token Hex: u8 = r"[a-f]+"; token Own: Own = r"[0-9]"; pub A = Hex Own;"#;
    let folder = Folder::new().with("g", grammar);
    folder.run("parse g -t fff1").says(0, &["`Hex`, `Own` are not converted"]);
    folder.run("check g").says(0, &["only rustc can check"]);
}

#[test]
fn a_block_with_actions_has_the_untyped_tree() {
    let grammar = r#"context Log; token N: u8 = r"[0-9]"; pub E: ast::E { N = N; Add = l:E "+" N =>? add(cx, l); }"#;
    let folder = Folder::new().with("g", grammar);
    let run = folder.run("parse g -t 1+2");
    run.says(0, &["actions do not run here"]);
    assert_eq!(run.out, "Add\n  l: N 1\n  _2: 2\n");
    folder.run("check g").says(0, &["only rustc can check"]);
    folder.run("rewrite g").says(0, &["actions are left out"]);
    assert!(folder.run("generate g").ok().contains("pub fn parse_in"));
}

#[test]
fn every_byte_is_shown_even_with_errors() {
    let tokens = Folder::new().pipe("1 +\n", "parse calc.grammar --tokens");
    tokens.says(1, &["<stdin>:1:4"]);
    assert!(tokens.out.starts_with("Int 0..1 \"1\"\nwhitespace 1..2 \" \"\n\"+\" 2..3\n"), "{}", tokens.out);
    assert!(tokens.out.ends_with("3..3 missing\nwhitespace 3..4 \"\\n\"\n"), "{}", tokens.out);

    let tree = "Expr::_ 0..3\n  \"(\" 0..1\n  Expr::Int 1..2\n    Int 1..2 \"1\"\n  \")\" 2..3\n";
    assert_eq!(Folder::new().pipe("(1)", "parse calc.grammar --lossless").ok(), tree);
    let json = &Folder::new().pipe("(1)", "parse calc.grammar --lossless --json").json()[0]["tree"];
    let token = json!({ "token": "Int", "kind": "token", "start": 1, "end": 2, "text": "1" });
    assert_eq!((&json["production"], &json["children"][1]["children"][0]), (&json!("_"), &token));
}

#[test]
fn only_some_lines_are_formatted() {
    assert_eq!(Folder::new().pipe("1+\n2*3+\n4*5", "format calc.grammar --lines 2").ok(), "1+ 2 * 3 +\n4*5");
    Folder::new().pipe("1", "format calc.grammar --lines 3:2").says(2, &["as in `3:10`"]);
}
