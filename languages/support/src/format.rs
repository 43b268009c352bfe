//! The `format` examples: `format [--width N] [--check] FILE...`
//!
//! Without `--check` it writes each file, formatted, to the standard output. With it, it tests
//! what the printer and the formatter promise on each file that parses, and prints the counts.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use bindwise::sample::{EntryPoint, Sampler};
use bindwise::{Comment, ParseError, PrintError};

/// What the examples need of an entry point. [`printer!`](crate::printer) makes one.
#[derive(Clone, Copy)]
pub struct Printer {
    /// Its `format`.
    pub format: fn(&str, usize) -> Result<String, PrintError>,
    /// Its `comments`.
    pub comments: fn(&str) -> Result<Vec<Comment<'_>>, ParseError>,
    /// Prints the tree of a text.
    pub print: fn(&str) -> Result<String, PrintError>,
    /// Whether two texts have equal trees.
    pub read_alike: fn(&str, &str) -> Result<bool, ParseError>,
}

/// The [`Printer`] of an entry point.
#[macro_export]
macro_rules! printer {
    ($sort:ident) => {
        $crate::Printer {
            format: $sort::format,
            comments: $sort::comments,
            print: |text| $sort::parse(text)?.try_to_string(),
            read_alike: |left, right| Ok($sort::parse(left)? == $sort::parse(right)?),
        }
    };
}

impl Printer {
    /// Tests that the tree of `source` prints and parses back, and that formatting keeps its tree and
    /// its comments and is stable.
    ///
    /// # Errors
    ///
    /// The first promise that does not hold, or why `source` does not parse.
    pub fn check(&self, source: &str, width: usize) -> Result<(), Box<dyn std::error::Error>> {
        // The later lines of a comment move with its first.
        let lines = |comment: &Comment<'_>| comment.text().lines().map(str::trim_start).collect::<Vec<_>>().join("\n");
        let texts = |text| (self.comments)(text).map(|all| all.iter().map(lines).collect::<Vec<_>>());
        let (printed, formatted) = ((self.print)(source)?, (self.format)(source, width)?);
        let fault = if !(self.read_alike)(source, &printed)? {
            "its printed tree reads as another"
        } else if !(self.read_alike)(source, &formatted)? {
            "formatting changes its tree"
        } else if texts(source)? != texts(&formatted)? {
            "formatting changes its comments"
        } else if (self.format)(&formatted, width)? != formatted {
            "formatting it twice changes it"
        } else {
            return Ok(());
        };
        Err(fault.into())
    }

    /// Runs [`check`](Self::check) on 150 random sentences of `T`, which is this printer's entry point.
    ///
    /// # Panics
    ///
    /// At the first that fails, or if there are fewer.
    pub fn check_random_sentences<T: EntryPoint>(&self) {
        let mut sentences = Sampler::new::<T>(1).max_tokens(40);
        for _ in 0..150 {
            let sentence = sentences.next().expect("the grammar has sentences");
            self.check(&sentence, 30).unwrap_or_else(|fault| panic!("{sentence}\n{fault}"));
        }
    }
}

/// Formats or checks the files named on the command line, each with the printer for its path.
pub fn format_files(printer_for: impl Fn(&Path) -> Printer) -> ExitCode {
    let Some((width, checks, paths)) = arguments() else {
        eprintln!("usage: format [--width N] [--check] FILE...");
        return ExitCode::FAILURE;
    };
    let (mut passed, mut failed, mut rejected) = (0, 0, 0);
    for path in &paths {
        let printer = printer_for(path);
        let result = match fs::read_to_string(path) {
            Err(error) if checks && error.kind() == io::ErrorKind::InvalidData => None,
            Err(error) => Some(Err(error.into())),
            Ok(source) if checks => (printer.comments)(&source).ok().map(|_| printer.check(&source, width)),
            Ok(source) => Some(write_formatted(printer, &source, width)),
        };
        match result {
            None => rejected += 1,
            Some(Ok(())) => passed += 1,
            Some(Err(error)) => {
                eprintln!("{}: {error}", path.display());
                failed += 1;
            }
        }
    }
    if checks {
        println!("{passed} passed, {failed} failed, {rejected} do not parse");
    }
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn write_formatted(printer: Printer, source: &str, width: usize) -> Result<(), Box<dyn std::error::Error>> {
    match io::stdout().write_all((printer.format)(source, width)?.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn arguments() -> Option<(usize, bool, Vec<PathBuf>)> {
    let (mut width, mut checks, mut paths) = (80, false, Vec::new());
    let mut arguments = env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--width") => width = arguments.next()?.to_str()?.parse().ok()?,
            Some("--check") => checks = true,
            _ => paths.push(argument.into()),
        }
    }
    (!paths.is_empty()).then_some((width, checks, paths))
}

#[cfg(test)]
mod tests {
    bindwise::grammar! {
        skip r"\s+|#.*";
        pub Nest = "(" Nest* ")";
    }

    #[test]
    fn each_broken_promise_is_found() {
        let (good, source) = (printer!(Nest), "(( )) # end");
        good.check(source, 80).unwrap();
        for (broken, fault) in [
            (super::Printer { print: |_| Ok("()".into()), ..good }, "reads as another"),
            (super::Printer { format: |_, _| Ok("() # end".into()), ..good }, "its tree"),
            (super::Printer { format: |_, _| Ok("(())".into()), ..good }, "its comments"),
            (super::Printer { format: |text, _| Ok(format!(" {text}")), ..good }, "twice"),
        ] {
            assert!(broken.check(source, 80).unwrap_err().to_string().contains(fault), "{fault}");
        }
    }
}
