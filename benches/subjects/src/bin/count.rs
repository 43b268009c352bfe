//! Parses one fixed input, for `scripts/instructions` to count. With no argument, lists the inputs.

use std::process::ExitCode;
use workload::samples::SAMPLES;
use workload::{Run, expressions, json};

const SIZE: usize = 200_000;

fn main() -> ExitCode {
    let (json, natural, levels) = (subjects::JSON[0].run, subjects::EXPRESSIONS[0].run, subjects::EXPRESSIONS[1].run);
    let mut cases = vec![
        ("json", json, json::document(SIZE)),
        ("json-list", json, json::flat_list(SIZE)),
        ("json-tiny", json, json::TINY.to_owned()),
        ("expressions", natural, expressions::program(SIZE)),
        ("expressions-levels", levels, expressions::program(SIZE)),
        ("expressions-signs", subjects::EXPRESSIONS[2].run, expressions::program(SIZE)),
        ("expressions-chain", natural, expressions::left_chain(SIZE)),
        ("expressions-tiny", natural, expressions::TINY.to_owned()),
    ];
    for sample in SAMPLES {
        cases
            .extend(subjects::for_extension(sample.extension).map(|run| (sample.language, run, sample.repeated(SIZE))));
    }

    let Some(wanted) = std::env::args().nth(1) else {
        for (name, _, text) in cases {
            println!("{name} {}", text.len());
        }
        return ExitCode::SUCCESS;
    };
    let Some((_, run, text)) = cases.into_iter().find(|(name, ..)| *name == wanted) else {
        eprintln!("count: there is no input called {wanted:?}");
        return ExitCode::FAILURE;
    };
    if !counted(run, text.leak()) {
        eprintln!("count: the input {wanted:?} was refused");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// callgrind counts only inside this function, so the `black_box` keeps its call from becoming a jump.
#[inline(never)]
fn counted(run: Run, text: &'static str) -> bool {
    std::hint::black_box(run(text))
}
