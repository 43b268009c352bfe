//! Throughput on real source files, read into memory beforehand.
//!
//! Only files that every parser accepts are timed, since neither giving up nor recovering is the same work as parsing.

use crate::Settings;
use crate::driver::{Compiler, Driver};
use crate::race::{self, Contender, SUBJECT, cpu_seconds};
use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use std::collections::BTreeMap;
use std::fs;
use std::hint::black_box;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use workload::Run;

#[derive(Args)]
pub struct Options {
    language: Language,
    /// A file with the path of one source file on each line
    list: PathBuf,
    /// Take only every Nth file
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Lua,
    Ocaml,
    Java,
    Python,
}

impl Language {
    fn name(self) -> &'static str {
        match self {
            Self::Lua => "Lua",
            Self::Ocaml => "OCaml",
            Self::Java => "Java",
            Self::Python => "Python",
        }
    }

    /// The extension under which the parsers of this file are listed.
    fn extension(self, path: &Path) -> &'static str {
        match self {
            Self::Lua => "lua",
            Self::Ocaml if path.extension().is_some_and(|extension| extension == "mli") => "mli",
            Self::Ocaml => "ml",
            Self::Java => "java",
            Self::Python => "py",
        }
    }

    fn compiler(self) -> Option<Compiler> {
        match self {
            Self::Lua => None,
            Self::Ocaml => Some(Compiler::Ocaml),
            Self::Java => Some(Compiler::Javac),
            Self::Python => Some(Compiler::Cpython),
        }
    }
}

struct File {
    path: PathBuf,
    extension: &'static str,
    text: &'static str,
}

/// A parser in this process: its function for each extension.
type Library = BTreeMap<&'static str, Run>;

pub fn report(options: &Options, settings: &Settings) -> Result<()> {
    let mut files = read(options)?;
    let listed = files.len();
    let libraries = libraries(&files, settings);
    for (name, library) in &libraries {
        let verdicts: Vec<_> = files.iter().map(|file| library[file.extension](file.text)).collect();
        keep_accepted(&mut files, name, &verdicts)?;
    }

    let mut contenders = Vec::new();
    if let Some(compiler) = options.language.compiler().filter(|compiler| settings.selects(compiler.name())) {
        let (mut driver, verdicts) = Driver::start(compiler, files.iter().map(|file| file.path.as_path()))?;
        keep_accepted(&mut files, compiler.name(), &verdicts)?;
        driver.warm_up()?;
        contenders.push(Contender { name: compiler.name(), turn: Box::new(move || driver.pass()) });
    }
    for (name, library) in libraries {
        let work: Vec<_> = files.iter().map(|file| (library[file.extension], file.text)).collect();
        let turn = move || Ok(cpu_seconds(|| work.iter().for_each(|(run, text)| _ = black_box(run(text)))).0);
        contenders.push(Contender { name, turn: Box::new(turn) });
    }
    ensure!(!contenders.is_empty(), "no parser of {} is built and selected", options.language.name());

    let title = format!("{}, {} of {listed} files", options.language.name(), files.len());
    let bytes = files.iter().map(|file| file.text.len()).sum();
    println!("{}", race::race(&title, bytes, contenders, settings.rounds)?);
    Ok(())
}

/// The listed files that are UTF-8.
fn read(options: &Options) -> Result<Vec<File>> {
    let list = fs::read_to_string(&options.list).with_context(|| format!("cannot read {:?}", options.list))?;
    let mut files = Vec::new();
    for path in list.lines().filter(|line| !line.is_empty()).step_by(options.every.get()).map(PathBuf::from) {
        if let Ok(text) = String::from_utf8(fs::read(&path).with_context(|| format!("cannot read {path:?}"))?) {
            files.push(File { extension: options.language.extension(&path), text: text.leak(), path });
        }
    }
    ensure!(!files.is_empty(), "{:?} lists no UTF-8 file", options.list);
    Ok(files)
}

/// The selected parsers that have a function for each of `files`.
fn libraries(files: &[File], settings: &Settings) -> BTreeMap<&'static str, Library> {
    let parsers = subjects::LANGUAGES.iter().map(|&(extension, run)| (SUBJECT, extension, run));
    #[cfg(feature = "corpora")]
    let parsers = parsers.chain(peers::corpora::PARSERS.iter().copied());
    let mut libraries = BTreeMap::<_, Library>::new();
    for (name, extension, run) in parsers.filter(|(name, ..)| settings.selects_parser(name)) {
        libraries.entry(name).or_default().insert(extension, run);
    }
    libraries.retain(|_, library| files.iter().all(|file| library.contains_key(file.extension)));
    libraries
}

fn keep_accepted(files: &mut Vec<File>, parser: &str, verdicts: &[bool]) -> Result<()> {
    ensure!(verdicts.len() == files.len(), "{parser} answered for {} of {} files", verdicts.len(), files.len());
    if let Some(first) = verdicts.iter().position(|accepted| !accepted) {
        let count = verdicts.iter().filter(|accepted| !**accepted).count();
        eprintln!("note: {parser} refuses {count} of {} files, first {:?}", files.len(), files[first].path);
    }
    let mut verdicts = verdicts.iter();
    files.retain(|_| verdicts.next() == Some(&true));
    ensure!(!files.is_empty(), "no file is accepted by every parser");
    Ok(())
}
