//! One parse in a process of its own, where nothing is warmed up and the peak of memory is that parse's.

use crate::race::{SUBJECT, cpu_seconds};
use anyhow::{Context, Result, ensure};
use bindwise_benches::Language;
use peers::expressions::by_hand;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};
use tempfile::NamedTempFile;
use workload::Run;
use workload::samples::SAMPLES;

/// The hand-written expression parser, set up for trees as deep as the text is long.
pub const HAND_WRITTEN_FOR_CHAINS: &str = "hand-written, large stack";

/// What one parse and the drop of its tree cost.
pub struct Cost {
    pub seconds: f64,
    /// The growth of the resident set at its peak, without the input and the program's code. Only Linux tells it.
    pub peak_bytes: Option<f64>,
}

/// Writes `text` where [`measure`] can read it.
pub fn input_file(text: &str) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    fs::write(&file, text)?;
    Ok(file)
}

/// Parses `file` in a new process.
pub fn measure(language: &str, parser: &str, file: &Path) -> Result<Cost> {
    let mut command = Command::new(env::current_exe()?);
    let output = command.args(["fresh", language, parser]).arg(file).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{parser} failed on {language}: {}", output.status);
    let answer = String::from_utf8(output.stdout)?;
    let mut figures = answer.split_whitespace().map(str::parse);
    Ok(Cost { seconds: figures.next().context("no time was printed")??, peak_bytes: figures.next().transpose()? })
}

/// The other side of [`measure`].
pub fn serve(language: &str, parser: &str, file: &Path) -> Result<()> {
    let run = find(language, parser).with_context(|| format!("{language:?} has no parser called {parser:?}"))?;
    let text = fs::read_to_string(file)?.leak();
    let before = Memory::now();
    let (seconds, accepted) = cpu_seconds(|| run(text));
    let after = Memory::now();
    ensure!(accepted, "{parser} refuses the input");
    println!("{seconds}");
    if let Some((before, after)) = before.zip(after) {
        println!("{}", after.peak - before.resident - (after.code - before.code));
    }
    Ok(())
}

fn find(language: &str, parser: &str) -> Option<Run> {
    if parser == HAND_WRITTEN_FOR_CHAINS {
        return Some(|text| {
            stacker::grow((1 << 20) + 64 * text.len(), || by_hand::parse(text).map(by_hand::drop_chains).is_some())
        });
    }
    if let Some(sample) = SAMPLES.iter().find(|sample| sample.language == language && parser == SUBJECT) {
        return subjects::for_extension(sample.extension);
    }
    let language = Language::ALL.into_iter().find(|known| known.name() == language)?;
    language.parsers().into_iter().find(|(name, _)| *name == parser).map(|(_, run)| run)
}

/// This process's memory, in bytes.
struct Memory {
    peak: f64,
    resident: f64,
    code: f64,
}

impl Memory {
    fn now() -> Option<Self> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let field = |name| {
            let value = status.lines().find_map(|line| line.strip_prefix(name))?;
            Some(value.trim().strip_suffix(" kB")?.parse::<f64>().ok()? * 1024.0)
        };
        Some(Self { peak: field("VmHWM:")?, resident: field("VmRSS:")?, code: field("RssFile:")? })
    }
}
