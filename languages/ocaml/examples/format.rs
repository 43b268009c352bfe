//! Formats OCaml files, or with `--check` tests the printer and the formatter on them.
//!
//! A file whose name ends in `.mli` is read as an interface.

use bindwise_ocaml::{Implementation, Interface};
use bindwise_support::{format_files, printer};

fn main() -> std::process::ExitCode {
    format_files(|path| match path.extension().is_some_and(|extension| extension == "mli") {
        true => printer!(Interface),
        false => printer!(Implementation),
    })
}
