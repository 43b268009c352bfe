//! Times completion at the end of a Java file beside a parse of it.
//!
//! The file is the argument, or else a sample that is repeated to 5,000 lines.

use std::error::Error;
use std::hint::black_box;
use std::{env, fs};

use bindwise_java::CompilationUnit;
use rustix::time::{ClockId, clock_gettime};
use workload::samples::SAMPLES;

const LINES: usize = 5000;
const ROUNDS: usize = 41;

/// The CPU seconds of `work`. Dropping its result is not counted.
fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = clock_gettime(ClockId::ThreadCPUTime);
    let _result = black_box(work());
    let elapsed = clock_gettime(ClockId::ThreadCPUTime) - start;
    elapsed.tv_sec as f64 + elapsed.tv_nsec as f64 / 1e9
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = match env::args().nth(1) {
        Some(path) => fs::read_to_string(path)?,
        None => {
            let once = SAMPLES.iter().find(|it| it.extension == "java").ok_or("no Java sample")?.repeated(1);
            once.repeat(LINES.div_ceil(once.lines().count()))
        }
    };
    CompilationUnit::parse(&file)?;
    println!("{} lines, {} bytes\n", file.lines().count(), file.len());
    println!("| The cursor is | Proposals | Parse, ms | Completion, ms | Ratio |\n|---|--:|--:|--:|--:|");
    let comment = format!("class A {{ /** {} */ ", "word ".repeat(100));
    let places = [
        ("at the end of the file", "", ""),
        ("where a member can start", "", "class A { "),
        ("where a statement can start", "", "class A { void f() { "),
        ("after an operand", "", "class A { void f() { g(a "),
        ("in a keyword", "", "class A { void f() { wh"),
        ("after a long comment", "", &comment),
        ("after an error in the last line", "", "class A { void f() { int x = ; wh"),
        ("after an error in the first line", "class B { int x = ; }\n", "class A { void f() { wh"),
    ];
    for (place, before, after) in places {
        let text = format!("{before}{file}{after}");
        let complete = || CompilationUnit::complete(black_box(&text), text.len());
        let (parses, completions): (Vec<f64>, Vec<f64>) =
            (0..ROUNDS).map(|_| (seconds(|| CompilationUnit::parse(black_box(&file))), seconds(complete))).unzip();
        let ratio = median(completions.iter().zip(&parses).map(|(completion, parse)| completion / parse).collect());
        let (parse, completion) = (median(parses) * 1e3, median(completions) * 1e3);
        println!("| {place} | {} | {parse:.2} | {completion:.2} | {ratio:.2} |", complete().len());
    }
    Ok(())
}
