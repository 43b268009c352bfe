//! Parsers with actions, each beside the one peer that does the same job.

use crate::Settings;
use crate::race::{self, Contender, SUBJECT};
use anyhow::{Context, Result, ensure};
use bindwise_benches::Language;
use peers::expressions::by_hand;
use std::process::Command;
use subjects::actions::{boxed, calculator, json};
use workload::{Run, consume};

/// Two parsers, each with its name.
type Pair = [(&'static str, Run); 2];

/// A title, the language of the input, and the two parsers.
const JOBS: [(&str, Language, Pair); 3] = [
    (
        "Evaluating expressions",
        Language::Expressions,
        [
            (SUBJECT, |text| consume(calculator::Program::parse(text).ok())),
            ("hand-written, no tree", by_hand::recognize),
        ],
    ),
    (
        "JSON as `serde_json::Value`",
        Language::Json,
        [
            (SUBJECT, |text| consume(json::Json::parse(text).ok())),
            ("`serde_json::from_str`", |text| consume(serde_json::from_str::<serde_json::Value>(text).ok())),
        ],
    ),
    (
        "Expressions as a boxed tree",
        Language::Expressions,
        [
            (SUBJECT, |text| consume(boxed::Program::parse(text).ok())),
            ("hand-written", |text| consume(by_hand::parse(text))),
        ],
    ),
];

#[derive(clap::Args)]
pub struct Options {
    /// Count instructions under valgrind's callgrind, in place of timing
    #[arg(long)]
    instructions: bool,
    /// Run only the parser with this index, once
    #[arg(long, hide = true)]
    once: Option<usize>,
}

pub fn report(options: &Options, settings: &Settings) -> Result<()> {
    if let Some(index) = options.once {
        let (_, language, parsers) = JOBS.get(index / 2).context("there is no such parser")?;
        ensure!(counted(parsers[index % 2].1, language.text(settings.size)), "the input was refused");
        return Ok(());
    }
    for (job, (title, language, parsers)) in JOBS.into_iter().enumerate().filter(|(_, it)| settings.selects(it.0)) {
        let text = language.text(settings.size);
        if options.instructions {
            let per_byte = |side| instructions(2 * job + side, settings.size).map(|count| count / text.len() as f64);
            let (ours, theirs) = (per_byte(0)?, per_byte(1)?);
            println!("{title}: {ours:.1} instructions a byte, and {theirs:.1} for {}", parsers[1].0);
        } else {
            let contenders = parsers.map(|(name, run)| Contender::repeating(name, run, text));
            println!("{}", race::race(title, text.len(), contenders.into(), settings.rounds)?);
        }
    }
    Ok(())
}

fn instructions(index: usize, size: usize) -> Result<f64> {
    let profile = tempfile::NamedTempFile::new()?;
    let status = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--toggle-collect=*actions::counted*"])
        .arg(format!("--callgrind-out-file={}", profile.path().display()))
        .arg(std::env::current_exe()?)
        .args(["actions", "--once", &index.to_string(), "--size", &size.to_string()])
        .status()
        .context("cannot run valgrind")?;
    ensure!(status.success(), "the counted run failed");
    let counts = std::fs::read_to_string(profile)?;
    let total = counts.lines().find_map(|line| line.strip_prefix("summary: ").or(line.strip_prefix("totals: ")));
    Ok(total.context("callgrind gave no total")?.trim().parse()?)
}

/// callgrind counts only inside this function, so the `black_box` keeps its call from becoming a jump.
#[inline(never)]
fn counted(run: Run, text: &'static str) -> bool {
    std::hint::black_box(run(text))
}
