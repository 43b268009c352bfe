//! The parsers inside languages' own compilers, each in a process that stays alive between turns.
//!
//! A driver's argument is a file of paths. It parses them all and prints one line, with a `1` for each file that it
//! accepts and a `0` for each other. Then, for each line on its input, it parses the accepted files again and prints
//! the CPU seconds that took.

use anyhow::{Context, Result, ensure};
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, fs};
use tempfile::TempDir;

/// A compiler whose parser has a driver.
#[derive(Clone, Copy)]
pub enum Compiler {
    Ocaml,
    Javac,
    Cpython,
}

impl Compiler {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ocaml => "OCaml's own parser",
            Self::Javac => "javac's own parser",
            Self::Cpython => "CPython's ast.parse",
        }
    }

    /// Builds the driver in `folder`, and returns the command that starts it.
    fn build(self, folder: &Path) -> Result<Command> {
        match self {
            Self::Ocaml => {
                fs::write(folder.join("parse_ocaml.ml"), include_str!("../../../drivers/parse_ocaml.ml"))?;
                let mut ocamlopt = Command::new(tool("OCAMLOPT", "ocamlopt"));
                ocamlopt.args(["-I", "+compiler-libs", "ocamlcommon.cmxa"]).arg(folder.join("parse_ocaml.ml"));
                compile(ocamlopt.arg("-o").arg(folder.join("parse_ocaml")), "OCAMLOPT")?;
                Ok(Command::new(folder.join("parse_ocaml")))
            }
            Self::Javac => {
                fs::write(folder.join("ParseJava.java"), include_str!("../../../drivers/ParseJava.java"))?;
                compile(jdk_tool("javac").arg(folder.join("ParseJava.java")), "JAVA_HOME")?;
                let mut java = jdk_tool("java");
                // The serial collector's pauses are all of its work, so the driver can add them to its own time.
                java.args(["-XX:+UseSerialGC", "-Xms1g", "-Xss64m", "-cp"]).arg(folder).arg("ParseJava");
                Ok(java)
            }
            Self::Cpython => {
                let mut python = Command::new(tool("PYTHON", "python3"));
                python.args(["-W", "ignore", "-c", include_str!("../../../drivers/parse_python.py")]);
                Ok(python)
            }
        }
    }
}

fn tool(variable: &str, default: &str) -> OsString {
    env::var_os(variable).unwrap_or_else(|| default.into())
}

fn jdk_tool(name: &str) -> Command {
    let folder = env::var_os("JAVA_HOME").map(|home| PathBuf::from(home).join("bin")).unwrap_or_default();
    let mut command = Command::new(folder.join(name));
    for package in ["file", "parser", "tree", "util"] {
        command.arg(format!("--add-exports=jdk.compiler/com.sun.tools.javac.{package}=ALL-UNNAMED"));
    }
    command
}

fn compile(command: &mut Command, variable: &str) -> Result<()> {
    let program = command.get_program().to_owned();
    let status =
        command.status().with_context(|| format!("cannot run {program:?}; put it in PATH or set {variable}"))?;
    ensure!(status.success(), "{program:?} could not build the driver");
    Ok(())
}

/// A running driver.
pub struct Driver {
    compiler: Compiler,
    process: Child,
    answers: BufReader<ChildStdout>,
    _folder: TempDir,
}

impl Driver {
    /// Starts a driver, and tells for each file whether it was accepted.
    pub fn start<'a>(compiler: Compiler, paths: impl Iterator<Item = &'a Path>) -> Result<(Self, Vec<bool>)> {
        let folder = TempDir::new()?;
        let list = folder.path().join("paths");
        fs::write(&list, paths.map(|path| format!("{}\n", path.display())).collect::<String>())?;
        let mut command = compiler.build(folder.path())?;
        command.arg(list).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().with_context(|| format!("cannot run {:?}", command.get_program()))?;
        let answers = BufReader::new(process.stdout.take().expect("the output is piped"));
        let mut driver = Self { compiler, process, answers, _folder: folder };
        let verdicts = driver.answer()?.chars().map(|verdict| verdict == '1').collect();
        Ok((driver, verdicts))
    }

    /// Gives Java's just-in-time compiler time to finish. The others are warm once they have parsed each file.
    pub fn warm_up(&mut self) -> Result<()> {
        let start = std::time::Instant::now();
        while matches!(self.compiler, Compiler::Javac) && start.elapsed().as_secs() < 15 {
            self.pass()?;
        }
        Ok(())
    }

    /// The seconds for one pass over the accepted files.
    pub fn pass(&mut self) -> Result<f64> {
        writeln!(self.process.stdin.as_ref().expect("the input is piped"))?;
        Ok(self.answer()?.parse()?)
    }

    fn answer(&mut self) -> Result<String> {
        let mut line = String::new();
        ensure!(self.answers.read_line(&mut line)? > 0, "the driver of {} stopped", self.compiler.name());
        Ok(line.trim().to_owned())
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        // Waiting closes the driver's input, which ends it.
        _ = self.process.wait();
    }
}
