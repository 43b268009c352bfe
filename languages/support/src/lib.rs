//! The file loops of each language's `spans` and `format` examples.
//!
//! The output of `spans` is meant to be compared with what the language's own parser reports. For each file
//! it has a line `# PATH`, then a line `START END KIND` for each span, sorted and without repeats.
//! A file that does not parse gets the one line `# PATH REJECTED`, and the reason goes to the
//! standard error.

mod format;

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use bindwise::ParseError;
pub use format::{Printer, format_files};

/// The constructs found in one file, in any order.
#[derive(Debug, Default)]
pub struct Spans(Vec<(usize, usize, &'static str)>);

impl Spans {
    /// Records that a construct of this kind covers these bytes.
    pub fn add(&mut self, span: Range<usize>, kind: &'static str) {
        self.0.push((span.start, span.end, kind));
    }
}

/// Prints the spans that `find` records for each file named on the command line.
///
/// A rejected file is an answer like any other. Only a file that cannot be read is a failure.
pub fn print_spans(mut find: impl FnMut(&str, &mut Spans) -> Result<(), ParseError>) -> ExitCode {
    print_spans_by_path(|_, text, spans| find(text, spans))
}

/// The same for a language in which a file's name tells how to read it.
pub fn print_spans_by_path(mut find: impl FnMut(&Path, &str, &mut Spans) -> Result<(), ParseError>) -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: spans FILE...");
        return ExitCode::FAILURE;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        let written = match fs::read(path) {
            Ok(bytes) => {
                let find = |text: &str, spans: &mut Spans| find(path, text, spans);
                report(path, &bytes, find, &mut out, &mut io::stderr()).and_then(|()| out.flush())
            }
            Err(error) => {
                eprintln!("{}: {error}", path.display());
                status = ExitCode::FAILURE;
                continue;
            }
        };
        match written {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => {
                eprintln!("cannot write the spans: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    status
}

fn report(
    path: &Path,
    bytes: &[u8],
    find: impl FnOnce(&str, &mut Spans) -> Result<(), ParseError>,
    out: &mut impl Write,
    errors: &mut impl Write,
) -> io::Result<()> {
    let path = path.display();
    let mut spans = Spans::default();
    let found = match str::from_utf8(bytes) {
        Ok(text) => find(text, &mut spans).map_err(|error| error.to_string()),
        Err(error) => Err(format!(" {error}")),
    };
    if let Err(reason) = found {
        writeln!(errors, "{path}:{reason}")?;
        return writeln!(out, "# {path} REJECTED");
    }
    spans.0.sort_unstable();
    spans.0.dedup();
    writeln!(out, "# {path}")?;
    spans.0.iter().try_for_each(|(start, end, kind)| writeln!(out, "{start} {end} {kind}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    bindwise::grammar! {
        pub Nest = "(" Nest* ")";
    }

    fn printed(bytes: &[u8]) -> (String, String) {
        let find = |text: &str, spans: &mut Spans| {
            for node in Nest::parse(text)?.walk() {
                for kind in ["b", "a", "b"] {
                    spans.add(node.span(), kind);
                }
            }
            Ok(())
        };
        let (mut out, mut errors) = (Vec::new(), Vec::new());
        report(Path::new("file"), bytes, find, &mut out, &mut errors).unwrap();
        (String::from_utf8(out).unwrap(), String::from_utf8(errors).unwrap())
    }

    #[test]
    fn spans_are_sorted_without_repeats() {
        assert_eq!(printed(b"(())"), ("# file\n0 4 a\n0 4 b\n1 3 a\n1 3 b\n".into(), String::new()));
    }

    #[test]
    fn a_rejected_file_has_a_reason_and_no_spans() {
        for (bytes, reason) in [(&b"(()x"[..], "file:1:4: expected"), (b"(\xFF)", "file: invalid utf-8")] {
            let (out, errors) = printed(bytes);
            assert_eq!(out, "# file REJECTED\n");
            assert!(errors.starts_with(reason), "{errors}");
        }
    }
}
