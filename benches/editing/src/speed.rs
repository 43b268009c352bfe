//! Times trees, edits and errors on repeated samples.

use std::hint::black_box;

use bindwise::{Encoding, LineIndex};
use rustix::time::{ClockId, clock_gettime};
use tree_sitter::{InputEdit, Point};
use workload::samples::{SAMPLES, Sample};

use crate::Language;

const MEGABYTE: usize = 1_000_000;
const ROUNDS: usize = 7;

/// The CPU seconds of `work`, with the dropping of its result.
fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = clock_gettime(ClockId::ThreadCPUTime);
    drop(black_box(work()));
    let elapsed = clock_gettime(ClockId::ThreadCPUTime) - start;
    elapsed.tv_sec as f64 + elapsed.tv_nsec as f64 / 1e9
}

fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) * percent / 100]
}

/// The bytes that this process has in memory, on Linux.
fn resident() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(1024 * line.split_whitespace().next()?.parse::<usize>().ok()?)
}

fn sample_of(language: &Language) -> &'static Sample {
    SAMPLES.iter().find(|sample| sample.extension == language.extension).expect("each language has a sample")
}

/// Nothing is freed, so that each tree needs new memory.
pub(crate) fn memory(language: &Language) {
    let text = sample_of(language).repeated(10 * MEGABYTE).leak();
    let before = resident();
    std::mem::forget((language.syntax)(text));
    let bytes = before.zip(resident()).map_or(f64::NAN, |(before, after)| (after - before) as f64 / text.len() as f64);
    println!("{}: {bytes:.1} bytes for each of the text", language.extension);
}

pub(crate) fn trees_and_edits(language: &Language) {
    let sample = sample_of(language);
    let (text, large, mut peer) = (sample.repeated(MEGABYTE), sample.repeated(10 * MEGABYTE), language.peer_parser());
    let round = |_| {
        let syntax = seconds(|| (language.syntax)(&text));
        (seconds(|| (language.parses)(&text)) / syntax, seconds(|| peer.parse(&text, None)) / syntax)
    };
    let (of_parse, of_peer): (Vec<f64>, Vec<f64>) = (0..ROUNDS).map(round).unzip();
    let (of_parse, of_peer) = (percentile(of_parse, 50), percentile(of_peer, 50));
    println!("{}: syntax at {of_parse:.2}x of parse, {of_peer:.1}x of tree-sitter", language.extension);
    for (text, count) in [(text, 300), (large, 40)] {
        let (ours, theirs) = edits(language, &text, count);
        let [ours, theirs] =
            [ours, theirs].map(|times| [50, 99].map(|percent| 1e3 * percentile(times.clone(), percent)));
        println!(
            "    {count} edits in {} MB, median and 99% in ms: {ours:.3?}, tree-sitter {theirs:.3?}",
            text.len() / MEGABYTE
        );
    }
}

/// The times of both parsers for the same edits. Each inserts a letter or deletes a character, and is then taken back.
fn edits(language: &Language, text: &str, count: usize) -> (Vec<f64>, Vec<f64>) {
    let (random, lines, mut peer) = (&mut fastrand::Rng::with_seed(0), LineIndex::new(text), language.peer_parser());
    let (mut syntax, tree) = ((language.syntax)(text), peer.parse(text, None).expect("no time limit is set"));
    let mut copy = text.to_owned();
    let point =
        |offset| lines.position(offset, Encoding::Utf8).map(|it| Point::new(it.line, it.column)).expect("it is ASCII");
    let edit = |round: usize| {
        let start = std::iter::repeat_with(|| random.usize(..text.len())).find(|&at| text.as_bytes()[at].is_ascii());
        let start = start.expect("the text has ASCII");
        let (end, typed) = if round.is_multiple_of(2) { (start, "x") } else { (start + 1, "") };
        let ours = seconds(|| syntax.edit(start..end, typed));
        syntax.edit(start..start + typed.len(), &text[start..end]).expect("the range is in the text");

        let (mut old, start_position, mut new) = (tree.clone(), point(start), None);
        let edit = InputEdit {
            start_byte: start,
            old_end_byte: end,
            new_end_byte: start + typed.len(),
            start_position,
            old_end_position: point(end),
            new_end_position: Point::new(start_position.row, start_position.column + typed.len()),
        };
        // tree-sitter does not own its text, so changing that is not counted.
        copy.replace_range(start..end, typed);
        let theirs = seconds(|| {
            old.edit(&edit);
            new = peer.parse(&copy, Some(&old));
        });
        copy.replace_range(start..start + typed.len(), &text[start..end]);
        (ours, theirs)
    };
    (0..count).map(edit).unzip()
}

pub(crate) fn many_errors(language: &Language) {
    let [broken, sound, before, after] = language.lines;
    let text = |line: &str, count: usize| [before, &line.repeat(count), after].concat();
    let clean = text(sound, 100_000);
    let clean = percentile((0..ROUNDS).map(|_| seconds(|| assert!((language.parses)(&clean)))).collect(), 50);
    for count in [25_000, 100_000] {
        let (text, mut errors) = (text(broken, count), 0);
        let time = seconds(|| errors = (language.syntax)(&text).errors().len());
        println!("{}: {errors} errors in {time:.2} s, {:.0} times a clean 1 MB", language.extension, time / clean);
    }
}
