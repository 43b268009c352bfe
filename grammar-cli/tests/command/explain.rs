use serde_json::json;

use crate::Folder;

/// Each node in implied brackets with its rule and kind of deep conflict, then the brackets that are not needed.
fn explain(folder: &Folder, grammar: &str, text: &str) -> Vec<String> {
    let run = folder.pipe(text, &format!("explain {grammar} --json"));
    run.says(0, &[]);
    let found = run.json().remove(0);
    let describe = |it: &serde_json::Value| {
        let [start, end] = [0, 1].map(|at| it["span"][at].as_u64().unwrap() as usize);
        let parts = [Some(&text[start..end]), it["rule"].as_str(), it["deep"].as_str()];
        parts.into_iter().flatten().collect::<Vec<_>>().join(": ")
    };
    ["implied", "not_needed"].iter().flat_map(|key| found[key].as_array().unwrap()).map(describe).collect()
}

fn calc(text: &str) -> Vec<String> {
    explain(&Folder::new(), "calc.grammar", text)
}

#[test]
fn the_text_has_the_brackets_and_the_lines_that_decided() {
    let expected = "1 | ⟦1 * 2⟧ < (3)\n  = 1:1: ⟦1 * 2⟧ by Mul > Less (calc.grammar:21, calc.grammar:22)\n  \
                    = 1:9: (3) needs no brackets\n";
    assert_eq!(Folder::new().pipe("1 * 2 < (3)", "explain calc.grammar").ok(), expected);
}

#[test]
fn shallow_conflicts() {
    assert_eq!(calc("1 + 2 * 3 + 4"), ["1 + 2 * 3: left(Add)", "2 * 3: Mul > Add"]);
    assert_eq!(calc("if a then if b then c else d"), ["if b then c else d: IfElse > If"]);
    assert_eq!(calc("if a then b + c"), ["b + c: Add > If"]);
    assert_eq!(calc("1 + if a then b"), [""; 0]);
}

#[test]
fn deep_conflicts() {
    assert_eq!(calc("1 * if a then b + c"), ["b + c: Add > If: operator style"]);
    assert_eq!(calc("1 + if a then b * c"), ["b * c: Mul > If"]);
    assert_eq!(calc("if a then 1 + if b then c else d")[1], "if b then c else d: IfElse > If: dangling else");
    let inner = "match b with y -> 1 | z -> 2";
    assert_eq!(calc(&format!("match a with x -> {inner}")), [format!("{inner}: #[longest] Match: longest match")]);
    assert_eq!(calc("match a with x -> 1 | y -> match b with z -> 2"), [""; 0]);
}

#[test]
fn postfix_operators_chains_and_shortest_lists() {
    let grammar = r#"skip " "; pub E { A = "a"; Mul = E "*" E; Add = E "+" E; Row = E ("," E)+; Bang = E "!"; }
        priority E: left(Mul) > left(Add) > Row > Bang;"#;
    let blocks = r#"skip " "; pub S { A = "a"; #[shortest] Do = "do" S+; }"#;
    let folder = Folder::new()
        .with("g", grammar)
        .with("blocks", blocks)
        .with("calls", r#"skip " "; pub P = S+; S { A = "a"; #[shortest] Do = "d" S+; }"#);
    assert_eq!(explain(&folder, "g", "a + a ! * a"), ["a + a: Add > Bang: operator style"]);
    assert_eq!(explain(&folder, "g", "a, a + a, a"), ["a + a: Add > Row"]);
    assert_eq!(explain(&folder, "blocks", "do do a a"), ["do a: #[shortest] Do: longest match"]);
    assert_eq!(explain(&folder, "calls", "d a a"), ["d a: #[shortest] Do: longest match"]);
}

#[test]
fn only_brackets_that_can_go_together_are_not_needed() {
    assert_eq!(calc("((1 + 2)) * (3)"), ["(1 + 2)", "(3)"]);
    assert_eq!(calc("(1 + (if a then b)) + c"), ["(if a then b)"]);
    assert_eq!(calc("(1 < 2) < 3"), [""; 0]);
    // No priority calls for these, but the text would be ambiguous without them.
    let folder = Folder::new().with("g", r#"pub E { A = "a"; _ = "(" E ")"; Add = E "+" E; }"#);
    assert_eq!(explain(&folder, "g", "(a+a)+(a)"), ["(a)"]);
}

#[test]
fn a_production_can_count_as_a_bracket() {
    let folder = Folder::new().with("g", r#"pub E { A = "a"; Round = "(" E ")"; }"#);
    assert_eq!(explain(&folder, "g --bracket Round", "(a)"), ["(a)"]);
    folder.run("explain g --bracket A -t a").says(2, &["no production `A`"]);
}

#[test]
fn many_files_are_counted() {
    let folder = Folder::new().with("in/a", "1 * if a then b + c").with("in/b", "(1 + 2) * (3)").with("in/c", "+");
    let run = folder.run("explain calc.grammar in --json");
    let counts = &run.json().pop().unwrap()["counts"];
    assert_eq!([&counts["files"], &counts["left_out"], &counts["written"], &counts["not_needed"]], [2, 1, 2, 1]);
    assert_eq!(counts["deep"]["operator style"], json!({ "conflicts": 1, "files": 1 }));
    assert!(folder.run("explain calc.grammar in").out.contains("1 in 1 of the files (50.0%)"));
}
