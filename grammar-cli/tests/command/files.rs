//! The habits that all subcommands share.

use std::io::Read;

use crate::{CALC, Folder};

#[test]
fn files_as_people_save_them_give_one_result() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    type Save<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let ways: [Save<'_>; 6] = [
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| format!("\u{feff}{text}").into(),
        &|text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        &|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        &|text| utf16(text, u16::to_le_bytes),
    ];
    let text = "é +\n2\n";
    let clean = Folder::new().with("in", text).run("parse calc.grammar in -p").ok();
    for save in ways {
        let folder = Folder::new().with("calc.grammar", save(CALC)).with("in", save(text));
        assert_eq!(folder.run("parse calc.grammar in -p").ok(), clean);
    }
}

#[test]
fn line_ends_can_be_kept() {
    let folder = Folder::new().with("g", r#"pub Line = "a" "\r\n";"#);
    folder.pipe("a\r\n", "parse g").says(1, &["--keep-line-ends"]);
    assert_eq!(folder.pipe("a\r\n", "parse g --keep-line-ends").ok(), "Line\n");
}

#[test]
fn another_encoding_is_named_with_its_line() {
    let folder = Folder::new().with("latin", b"1 +\ncaf\xe9").with("wide", b"\xff\xfe\0\0a\0\0\0");
    folder.run("parse calc.grammar latin").says(1, &["0xE9", "Windows-1252", "latin:2"]);
    folder.run("parse calc.grammar wide").says(1, &["UTF-32"]);
}

#[test]
fn nothing_steers_the_terminal() {
    let run = Folder::new().pipe("1 + \u{1b}[2J", "parse calc.grammar");
    assert!(run.status == 1 && !run.err.contains('\u{1b}'), "{run:?}");
}

#[test]
fn a_closed_pipe_is_a_quiet_stop() {
    let folder = Folder::new();
    let mut child = folder.command("sample calc.grammar --count 100000000").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_keeps_a_known_failure() {
    let folder = Folder::new().with("bad.grammar", "pub S = Missing;").with("a", "1 +").with("b", "1");
    for words in ["check bad.grammar", "parse calc.grammar a b", "format calc.grammar a b --check"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = folder.command(&format!("--json {words}")).stdout(writer).status().unwrap();
        assert_eq!(status.code(), Some(1), "{words}");
    }
}

#[test]
fn a_dash_is_standard_output() {
    let folder = Folder::new();
    assert_eq!(folder.run("rewrite calc.grammar --output -").ok(), folder.run("rewrite calc.grammar").ok());
    assert!(!folder.0.path().join("-").exists());
}

#[test]
fn a_repair_counts_columns_as_its_error_does() {
    Folder::new().pipe("\tf[1 2]", "parse calc.grammar").says(1, &["<stdin>:1:6", " at 1:5"]);
}

#[test]
fn rustc_is_named_only_where_there_is_rust_to_check() {
    let folder = Folder::new().with("misspelt.grammar", "pub S = Missing;").with(
        "both.rs",
        r#"grammar! { fragment Numbers; token N: u8 = r"[0-9]+"; } grammar! { use Numbers; pub S = N; }"#,
    );
    for words in ["check misspelt.grammar", "check both.rs --block 2"] {
        assert!(!folder.run(words).err.contains("rustc"), "{words}");
    }
    folder.run("parse both.rs --block 2 -t 256").says(1, &["invalid value"]);
}

#[test]
fn each_help_has_an_example() {
    let folder = Folder::new();
    for name in ["check", "parse", "explain", "rewrite", "sample", "format", "doc", "generate"] {
        assert!(folder.run(&format!("{name} --help")).ok().contains(&format!("\n  bindwise {name} ")));
        assert_eq!(folder.run(name).status, 2);
    }
}
