//! What released versions of the command did. Only ever added to: see `tests/released/README.md`.

use std::path::Path;

use serde_json::Value;

use crate::Folder;

const KEPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/released/command");

fn kept(name: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(KEPT).join(name)).unwrap().replace("\r\n", "\n")
}

/// Whether `new` has every field of `old`, with the same value. Texts may be worded anew, and notes may be added.
fn keeps(new: &Value, old: &Value) -> bool {
    let keeps_field = |name: &str, new: &Value, old: &Value| match (name, new, old) {
        ("text", _, _) => new.is_string(),
        ("notes", Value::Array(new), Value::Array(old)) => old.iter().all(|old| new.iter().any(|new| keeps(new, old))),
        _ => keeps(new, old),
    };
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| keeps_field(name, new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| keeps(new, old))
        }
        _ => new == old,
    }
}

/// Runs the commands of a transcript in order, with `--json`, in a copy of `files/` and with `1` as standard input.
fn replay(transcript: &str) {
    let files = Path::new(KEPT).join("files");
    let mut folder = Folder::new();
    for entry in walkdir::WalkDir::new(&files).into_iter().map(Result::unwrap).filter(|it| it.file_type().is_file()) {
        folder = folder.with(entry.path().strip_prefix(&files).unwrap().to_str().unwrap(), kept(entry.path()));
    }
    for record in kept(transcript).split("\n\n") {
        let lines: Vec<&str> = record.lines().collect();
        let [command, output @ .., status] = &lines[..] else { panic!("{record}") };
        let mut run = folder.pipe("1", &command.replacen('$', "--json", 1));
        if cfg!(windows) {
            run.out = run.out.replace(r"in\\", "in/");
        }
        let old: Value = output.iter().map(|line| line.parse::<Value>().unwrap()).collect();
        let is_kept = format!("status {}", run.status) == *status && keeps(&run.json().into(), &old);
        assert!(is_kept, "{record}\n\nnow:\n{}{}status {}", run.out, run.err, run.status);
    }
}

/// Builds a program around a stored parser: first as it is, and then upgraded.
fn upgrade(version: &str) {
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../grammar-runtime");
    let package = format!("[package]\nname = \"upgraded\"\nversion = {version:?}\nedition = \"2024\"");
    let folder = Folder::new()
        .with("Cargo.toml", format!("{package}\n[dependencies]\nbindwise-runtime.path = {runtime:?}\n[workspace]"))
        .with("src/main.rs", kept("program.rs"))
        .with("src/parser.rs", kept(format!("parser-{version}.rs")));

    let refused = folder.cargo("build").err;
    let first = refused.find("\nerror").map_or("", |at| refused[at..].split("\n\n").next().unwrap());
    assert!(first.contains(&format!("written by bindwise {version}")), "{refused}");
    assert!(first.contains("run `bindwise generate` on this file"), "{refused}");

    folder.run("generate src/parser.rs --output src/parser.rs").ok();
    assert_eq!(folder.cargo("run").ok(), kept("program.out"));
}

#[test]
fn the_commands_of_0_1_0_work() {
    replay("transcript-0.1.0.txt");
}

#[test]
fn a_parser_of_0_1_0_is_refused_and_can_be_upgraded() {
    upgrade("0.1.0");
}

#[test]
fn there_is_help_and_a_version() {
    let folder = Folder::new();
    for words in ["--help", "-h", "help", "help parse", "check --help"] {
        assert!(folder.run(words).ok().contains("Usage:"));
    }
    for words in ["--version", "-V"] {
        assert_eq!(folder.run(words).ok().trim_end(), concat!("bindwise ", env!("CARGO_PKG_VERSION")));
    }
}
