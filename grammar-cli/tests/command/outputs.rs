//! `sample`, `format`, `doc` and `generate`.

use crate::Folder;

#[test]
fn samples_parse_and_follow_their_seed() {
    let folder = Folder::new();
    let sample = |seed: u8| folder.run(&format!("sample calc.grammar -n 8 --json --seed {seed}")).json();
    assert!(sample(1).len() == 8 && sample(1) == sample(1) && sample(1) != sample(2));
    for line in sample(1) {
        folder.pipe(line["text"].as_str().unwrap(), "parse calc.grammar").ok();
    }
    folder.with("g", "token T = extern t; pub A = T;").run("sample g").says(1, &["#[example(..)]"]);
}

#[test]
fn samples_have_values_that_convert() {
    let folder = Folder::new().with("g", r#"token Byte: u8 = r"[0-9]+"; pub Bytes = Byte ++ ".";"#);
    let text = folder.run("sample g -n 50 --max-tokens 60 --seed 1").ok();
    assert_eq!(text.lines().count(), 50);
    assert!(text.lines().flat_map(|line| line.split('.')).all(|byte| byte.parse::<u8>().is_ok()), "{text}");
    folder.with("g", r#"token Byte: u8 = r"[a-z]"; pub A = Byte;"#).run("sample g").says(1, &["#[example(..)]"]);
}

#[test]
fn formatting_prints_checks_and_writes() {
    let folder = Folder::new().with("in/a", "\u{feff}1+\r\n2*f[ 3,4 ]\r\n").with("in/b", "1 +");
    assert_eq!(folder.run("format calc.grammar in/a").ok(), "1 + 2 * f[3, 4]\n");
    folder.run("format calc.grammar in/a --check").says(1, &["not formatted", "in/a:1:2"]);
    folder.run("format calc.grammar in").says(2, &["--write"]);
    folder.run("format calc.grammar in --write").says(1, &["b:1:4"]);
    assert_eq!(folder.read("in/a"), "\u{feff}1 + 2 * f[3, 4]\r\n".as_bytes());
    assert_eq!(folder.read("in/b"), b"1 +");
    assert_eq!(folder.run("format calc.grammar in/a --check").ok(), "");
}

#[test]
fn writing_keeps_each_line_end_of_a_file_that_mixes_them() {
    let grammar = r#"skip r"[ \n]+"; token Text = r"'[^']*'"; #[format(line_before(Text))] pub File = Text*;"#;
    let folder = Folder::new().with("g", grammar).with("in", "'a\nb\r\n'  '\r\n\n'\r\n\n\n'c'");
    folder.run("format g in --write").ok();
    assert_eq!(folder.read("in"), b"'a\nb\r\n'\n'\r\n\n'\r\n\n'c'\n");
}

#[cfg(unix)]
#[test]
fn writing_keeps_the_names_the_mode_and_the_owner_of_a_file() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    let folder = Folder::new().with("linked", "1   +   2").with("alone", "1+2");
    let path = |name: &str| folder.0.path().join(name);
    std::fs::hard_link(path("linked"), path("link")).unwrap();
    for name in ["linked", "alone"] {
        // Only the superuser can give a file away.
        _ = chown(path(name), Some(1234), Some(5678));
        std::fs::set_permissions(path(name), PermissionsExt::from_mode(0o664)).unwrap();
        let facts = || path(name).metadata().map(|it| (it.uid(), it.gid(), it.mode(), it.nlink())).unwrap();
        let before = facts();
        folder.run(&format!("format calc.grammar {name} --write")).ok();
        assert_eq!((facts(), folder.read(name)), (before, b"1 + 2\n".into()));
    }
    assert_eq!(folder.read("link"), b"1 + 2\n");
}

#[test]
fn a_page_has_diagrams_and_priorities_and_needs_nothing_else() {
    let page = Folder::new().run("doc calc.grammar").ok();
    assert_eq!((page.matches("<svg").count(), page.matches("tightest first").count()), (11, 2));
    assert!(page.contains("<p>An expression, such as <code>1 + 2</code>.</p>") && !page.contains("src="));
    for link in page.split("href=\"").skip(1) {
        let anchor = link.split('"').next().unwrap().strip_prefix('#').unwrap();
        assert!(page.contains(&format!("id=\"{anchor}\"")), "{anchor}");
    }
}

#[test]
fn text_in_a_page_stays_text() {
    let grammar = "token T = r\"<script>\"; /// <script>\npub A = \"<script>\" T !\"</svg><script>\";";
    assert!(!Folder::new().with("g", grammar).run("doc g --title <script>").ok().contains("<script"));
}

#[test]
fn a_generated_file_builds_with_only_the_runtime_of_its_version() {
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../grammar-runtime");
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\nbindwise-runtime.path = {runtime:?}\n[workspace]"
    );
    let main = r#"mod calc;
        fn main() {
            let tree: bindwise_runtime::Node<_> = calc::Expr::parse("1 + 2 * x").unwrap();
            print!("{tree:?}")
        }"#;
    let folder = Folder::new().with("Cargo.toml", manifest).with("src/main.rs", main);
    folder.run("generate calc.grammar -o src/calc.rs").ok();
    assert_eq!(folder.cargo("run").ok(), r#"Add(Int(1), Mul(Int(2), Var("x")))"#);

    let file = String::from_utf8(folder.read("src/calc.rs")).unwrap();
    assert!(file.contains("    /// `Int = Int;`\n    Int(i64),"), "{file}");

    // A file of another version is told so first, whatever else has changed.
    let stale = file.replace(env!("CARGO_PKG_VERSION"), "0.0.1").replace("::Language", "::Gone");
    let folder = folder.with("src/calc.rs", stale);
    let run = folder.cargo("run");
    let first = run.err.lines().find(|line| line.starts_with("error")).unwrap();
    assert!(first.contains("written by bindwise 0.0.1"), "{}", run.err);

    // The file alone is enough to upgrade it. Only the line that names its source changes.
    folder.run("generate src/calc.rs -o src/calc.rs").ok();
    let upgraded = String::from_utf8(folder.read("src/calc.rs")).unwrap();
    assert_eq!(upgraded.split_once('\n').unwrap().1, file.split_once('\n').unwrap().1);
    assert!(upgraded.contains(crate::CALC.trim()), "{upgraded}");
}

#[test]
fn no_output_takes_the_place_of_its_grammar() {
    let main = r#"bindwise::grammar! { include "calc.grammar"; } fn main() {}"#;
    let folder = Folder::new().with("Cargo.toml", "").with("main.rs", main);
    for command in ["doc", "rewrite", "generate"] {
        for file in ["main.rs", "./calc.grammar"] {
            folder.run(&format!("{command} main.rs -o {file}")).says(2, &["it holds the grammar"]);
        }
    }
    assert_eq!((folder.read("main.rs"), folder.read("calc.grammar")), (main.into(), crate::CALC.into()));

    folder.run("generate main.rs -o calc.rs").ok();
    folder.run("doc calc.rs -o calc.rs").says(2, &["it holds the grammar"]);
}

#[test]
fn nothing_is_generated_for_a_grammar_with_errors() {
    let run = Folder::new().with("g", r#"pub E { One = "1"; Add = E "+" E; }"#).run("generate g");
    run.says(1, &["missing_priority"]);
    assert_eq!(run.out, "");
}
