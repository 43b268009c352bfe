//! Runs the `bindwise` command as a user would.

mod check;
mod explain;
mod files;
mod forest;
mod include;
mod outputs;
mod parse;
mod readme;
mod released;
mod rewrite;

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const CALC: &str = include_str!("../grammars/calc.grammar");

/// A folder to run the command in, with `calc.grammar` in it.
struct Folder(TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap()).with("calc.grammar", CALC)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    /// The command with these words as its arguments.
    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bindwise"));
        command.args(words.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, words: &str) -> Run {
        self.pipe("", words)
    }

    fn pipe(&self, input: &str, words: &str) -> Run {
        let mut child = self.command(words).spawn().unwrap();
        // A command that stops early does not read its input.
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        Run::of(child.wait_with_output().unwrap())
    }

    /// Runs cargo on the crate in this folder, with the workspace's versions of all dependencies.
    fn cargo(&self, subcommand: &str) -> Run {
        std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock"), self.0.path().join("Cargo.lock")).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([subcommand, "--offline", "--color=never", "--target-dir", env!("CARGO_TARGET_TMPDIR")]);
        Run::of(cargo.current_dir(self.0.path()).output().unwrap())
    }
}

impl Run {
    fn of(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }

    /// The output of a run that went well.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    fn says(&self, status: i32, parts: &[&str]) {
        assert!(self.status == status && parts.iter().all(|part| self.err.contains(part)), "{self:#?}");
    }

    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
