//! Formats JSON files, or with `--check` tests the printer and the formatter on them.

use bindwise_json::Value;
use bindwise_support::{format_files, printer};

fn main() -> std::process::ExitCode {
    format_files(|_| printer!(Value))
}
