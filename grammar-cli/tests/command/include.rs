//! The macro's side of a grammar file.

use crate::Folder;

mod base {
    bindwise::grammar! {
        fragment Sums;
        token Digit: u8 = r"[0-9]";
        pub Term { Digit = Digit; Add = Term "+" Term; }
        priority Term: left(Add);
    }
}

mod extension {
    bindwise::grammar! { include "tests/grammars/extension.grammar"; }
}

#[test]
fn an_included_file_uses_and_exports_fragments() {
    bindwise::grammar! { use extension::Products; }
    let expected = "Add(Digit(1), Mul(Digit(2), Digit(3)))";
    assert_eq!(format!("{:?}", extension::Term::parse("1+2*3").unwrap()), expected);
    assert_eq!(format!("{:?}", Term::parse("1+2*3").unwrap()), expected);
}

#[test]
fn cargo_sees_each_change_and_errors_name_the_line() {
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let manifest = format!(
        "[package]\nname = \"includer\"\nedition = \"2024\"\n[dependencies]\nbindwise.path = {library:?}\n[workspace]"
    );
    let main =
        r#"bindwise::grammar! { include "calc.grammar"; } fn main() { print!("{:?}", Expr::parse("1").unwrap()) }"#;
    let folder = Folder::new().with("Cargo.toml", manifest).with("src/main.rs", main);
    assert_eq!(folder.cargo("run").ok(), "Int(1)");

    let folder = folder.with("calc.grammar", "\u{feff}pub Expr { One = \"1\"; }\r\nIdle = \"i\";\r\n");
    let run = folder.cargo("run");
    run.says(0, &["calc.grammar:2:1: ", "[unreachable]"]);
    assert_eq!(run.out, "One");

    let folder = folder.with("calc.grammar", "pub Expr {\n  One = \"1\";\n  Add = Expr \"+\" Expr;\n}");
    folder.cargo("run").says(101, &["calc.grammar:3:3: ", "[missing_priority]", "1 previous error"]);

    let folder = folder.with("calc.grammar", "/// Numbers.\npub Expr {\n  One = \"é\" Missing;\n}");
    let unknown = "calc.grammar:3:13: there is no sort or token `Missing`";
    folder.cargo("run").says(101, &[unknown, "3 | One = \"é\" Missing;", "1 previous error"]);
    let folder = folder.with("calc.grammar", "pub Expr { One = \"1\"; }\ntoken Digit = \"\\d\";");
    folder.cargo("run").says(101, &["calc.grammar:2:15: this is not made of Rust tokens"]);
    folder.with("calc.grammar", b"\n// caf\xe9").cargo("run").says(101, &["calc.grammar:2: ", "0xE9"]);
}
