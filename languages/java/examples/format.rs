//! Formats Java files, or with `--check` tests the printer and the formatter on them.

use bindwise_java::CompilationUnit;
use bindwise_support::{format_files, printer};

fn main() -> std::process::ExitCode {
    format_files(|_| printer!(CompilationUnit))
}
