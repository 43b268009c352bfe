use crate::Folder;

const SUMS: &str = r#"#![allow(ambiguous, missing_priority)] skip " ";
    token Byte: u8 = r"[0-9]+"; token Text = r"'[^']*'"; pub E { N = Byte; T = Text; Add = E "+" E; }"#;

#[test]
fn all_trees_are_counted_and_listed() {
    let folder = Folder::new().with("g", SUMS);
    let listed = folder.run("parse g --all -t 1+2+3").ok();
    assert!(listed.starts_with("2 trees\ntree 1:\n  Add\n") && listed.matches("N 3").count() == 2, "{listed}");
    assert_eq!(folder.run("parse g --all -t 1").ok(), "1 tree\ntree 1:\n  N 1\n");
    assert_eq!(folder.run("parse g --all --max-trees 0 -t 1+2+3+4+5").ok(), "14 trees\n");
    let json = &folder.run("parse g --all --max-trees 3 --json -t 1+2+3+4").json()[0];
    assert_eq!((json["count"].as_u64(), json["trees"].as_array().map(Vec::len)), (Some(5), Some(3)));
    folder.run("parse g --all -t 1+2+").says(1, &["found end of input"]);
    folder.run("parse g --all -t 1+300+2").says(1, &["invalid value `300`"]);
}

#[test]
fn a_forest_is_drawn_with_each_node_once() {
    let folder = Folder::new().with("g", SUMS);
    let dot = folder.run("parse g -t 1+2+3 --forest dot").ok();
    assert_eq!(["E 0..5", "E::Add", "E::N", "dashed"].map(|label| dot.matches(label).count()), [1, 4, 3, 2], "{dot}");
    let svg = folder.run("parse g -t 1+2+3 --forest").ok();
    assert_eq!(["<rect", "<line"].map(|tag| svg.matches(tag).count()), [13, dot.matches("->").count()], "{svg}");
    folder.pipe(&["1"; 40].join("+"), "parse g --forest").says(2, &["`--forest dot` has no limit"]);
}

#[test]
fn the_text_in_a_drawing_stays_text() {
    let (folder, text) = (Folder::new().with("g", SUMS), "'<b>\"&\\\n\u{1b}'");
    assert!(folder.pipe(text, "parse g --forest svg").ok().contains(r#">'&lt;b&gt;"&amp;\\n\u{1b}'</text>"#));
    assert!(folder.pipe(text, "parse g --forest dot").ok().contains(r#"label="'<b>\"&amp;\\\\n\\u{1b}'""#));
}
