use serde_json::json;

use crate::Folder;

const OPEN: &str = "pub E {\n    One = \"1\";\n    Add = E \"+\" E;\n}\n";

#[test]
fn a_grammar_without_conflicts_is_proved() {
    assert_eq!(
        Folder::new().run("check calc.grammar").ok(),
        "calc.grammar: 0 errors, 0 warnings; proved unambiguous\n"
    );
}

#[test]
fn a_grammar_with_conflicts_is_not() {
    let folder = Folder::new().with("g", r#"pub P { Empty = ; A = "a" P "a"; B = "b" P "b"; }"#);
    assert!(folder.run("check g --budget 2").ok().contains("not proved unambiguous"));
}

#[test]
fn errors_have_their_line_in_a_rust_file() {
    let folder = Folder::new().with("main.rs", format!("// é\nfn main() {{\nbindwise::grammar! {{\n{OPEN}}}\n}}"));
    folder.run("check main.rs").says(1, &["[missing_priority]", "priority E: left(Add);", "main.rs:6:5"]);
    let lines = folder.run("check main.rs --json").json();
    assert_eq!((&lines[0]["message"]["line"], &lines[0]["message"]["column"]), (&json!(6), &json!(5)));
    assert_eq!(lines[1], json!({ "file": "main.rs", "errors": 1, "warnings": 0, "proved": false }));
}

#[test]
fn json_has_the_parts_of_a_diagnostic() {
    let message = Folder::new().with("g", OPEN).run("check g --json").json().remove(0)["message"].take();
    assert_eq!(message["name"], "missing_priority");
    assert!(message["text"].as_str().unwrap().starts_with(message["headline"].as_str().unwrap()));
    let witness = json!({ "text": "1+1+1", "span": [0, 5], "readings": ["(1+1)+1", "1+(1+1)"] });
    assert_eq!(message["witness"], witness);
}

#[test]
fn the_edits_of_each_fix_mend_the_grammar() {
    let file = format!("// é\nbindwise::grammar! {{\n{OPEN}}}");
    let fixes = Folder::new().with("g.rs", &file).run("check g.rs --json").json().remove(0)["message"]["fixes"].take();
    assert!(fixes[0]["description"].as_str().unwrap().contains("left(Add)"));
    for fix in fixes.as_array().unwrap() {
        let mut mended = file.clone();
        for edit in fix["edits"].as_array().unwrap().iter().rev() {
            let [start, end] = [0, 1].map(|at| edit["span"][at].as_u64().unwrap() as usize);
            assert_eq!(edit["file"], "g.rs");
            mended.replace_range(start..end, edit["text"].as_str().unwrap());
        }
        Folder::new().with("g.rs", mended).run("check g.rs").ok();
    }
}

#[test]
fn the_first_fix_is_written_to_the_file() {
    let block = "// é\r\nbindwise::grammar! {\n    pub E { One = \"1\"; Add = E \"+\" E; }";
    let folder = Folder::new().with("g.rs", format!("{block}\n}}\r\n"));
    folder.run("check --fix g.rs").says(0, &["fixed with `priority E: left(Add);`"]);
    let fixed = format!("{block}\r\n    priority E: left(Add);\n}}\r\n").into_bytes();
    assert_eq!(folder.read("g.rs"), fixed);
    assert!(folder.run("check --fix g.rs").ok().contains("0 errors"));
    assert_eq!(folder.read("g.rs"), fixed);
}

#[test]
fn a_fix_is_chosen_by_its_number_or_its_text() {
    for choice in ["2", "right"] {
        let folder = Folder::new().with("g", OPEN).with("Cargo.toml", "").with("a.rs", r#"grammar! { include "g"; }"#);
        let lines = folder.run(&format!("check a.rs --fix={choice} --json")).json();
        assert_eq!(lines[0]["message"]["fixed"], "`priority E: right(Add);`");
        assert_eq!(folder.read("g"), format!("{OPEN}priority E: right(Add);\n").into_bytes());
    }
    let folder = Folder::new().with("g", OPEN);
    folder.run("check g --fix=3").says(2, &["there is no fix `3`", "2: `priority E: right(Add);`"]);
    folder.run("check g --fix=Add").says(2, &["several fixes"]);
    assert_eq!(folder.read("g"), OPEN.as_bytes());
}

#[test]
fn a_fix_that_gives_up_a_sentence_has_to_be_chosen() {
    let grammar = r#"pub S = (E ("(" E ")")?)*; E { X = "x"; _ = "(" E ")"; }"#;
    let folder = Folder::new().with("g", grammar);
    let fixes = folder.run("check g --json").json().remove(0)["message"]["fixes"].take();
    assert!(fixes[0]["gives_up"].is_string(), "{fixes}");
    folder.run("check g --fix").says(2, &["the first fix gives up a sentence"]);
    assert_eq!(folder.read("g"), grammar.as_bytes());
    folder.run("check g --fix=1").says(0, &["which gives up `(x)`"]);
}

#[test]
fn a_fix_that_removes_leaves_no_blank_line() {
    let folder = Folder::new().with("g", "#[longest]\npub S = \"m\" \"n\"*;\n");
    folder.run("check g --fix").ok();
    assert_eq!(folder.read("g"), b"pub S = \"m\" \"n\"*;\n");
}

#[test]
fn a_fragment_is_not_fixed_from_its_user() {
    let file = r#"grammar! { fragment F; pub E { A = "1"; B = "1"; } } grammar! { use F; }"#;
    Folder::new().with("g.rs", file).run("check g.rs --fix").says(2, &["by hand"]);
}

#[test]
fn what_is_no_grammar_is_refused() {
    let folder = Folder::new().with("a.rs", "fn main() {}").with("b", "\npub A = \"a;").with("empty", "");
    folder.run("check a.rs").says(2, &["no `grammar!` block"]);
    folder.run("check b").says(1, &["not made of Rust tokens", "b:2:"]);
    folder.run("check empty").says(1, &["`pub`"]);
    folder.run("check missing").says(2, &["cannot read `missing`"]);
    folder.with("deep", "(".repeat(100_000) + &")".repeat(100_000)).run("check deep").says(1, &["256 deep"]);
}

#[test]
fn one_of_several_blocks_is_chosen_by_number_or_name() {
    let folder = Folder::new().with("a.rs", "grammar! { pub A = \"a\"; }\nmod b { grammar! { pub B = \"b\"; } }");
    folder.run("check a.rs").says(2, &["--block", "2: line 2 B"]);
    assert_eq!(folder.run("parse a.rs --block 1 -t a").ok(), "A\n");
    assert_eq!(folder.run("parse a.rs --block B -t b").ok(), "B\n");
}

#[test]
fn fragments_are_found_in_the_crate_or_where_they_are_said_to_be() {
    let folder = Folder::new()
        .with("one/Cargo.toml", "")
        .with("one/bits.grammar", r#"fragment Bits; pub Bit { Zero = "0"; }"#)
        .with("one/src/bits.rs", r#"bindwise::grammar! { include "bits.grammar"; }"#)
        .with("one/src/lib.rs", r#"bindwise::grammar! { use bits::Bits; Bit { One = "1"; } }"#)
        .with("two/Cargo.toml", "")
        .with("two/lib.rs", r#"bindwise::grammar! { use one::Bits; Bit { Two = "2"; } }"#);
    assert_eq!(folder.run("parse one/src/lib.rs -t 0").ok(), "Zero\n");
    folder.run("check two/lib.rs").says(1, &["no fragment `Bits`", "--fragments"]);
    assert_eq!(folder.run("parse two/lib.rs --fragments one -t 0").ok(), "Zero\n");
    folder.run("parse one/src/bits.rs -t 0").says(2, &["only a fragment"]);
}
