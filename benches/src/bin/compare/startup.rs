//! What a parser costs before it has anything much to read.

use crate::race::{self, Contender, SUBJECT, median};
use crate::{Settings, fresh};
use anyhow::Result;
use bindwise_benches::Language;
use workload::Run;
use workload::samples::SAMPLES;

pub fn report(settings: &Settings) -> Result<()> {
    println!("| 20 bytes of | Parser | Warmed up, ns | First parse of a process, µs |");
    println!("|---|---|--:|--:|");
    for language in Language::ALL {
        let parsers = language.parsers().into_iter().filter(|(name, _)| settings.selects_parser(name));
        print_rows(language.name(), language.tiny_text(), parsers, settings.rounds)?;
    }
    for sample in SAMPLES {
        let parser = subjects::for_extension(sample.extension).map(|run| (SUBJECT, run));
        print_rows(sample.language, sample.tiny, parser.into_iter(), settings.rounds)?;
    }
    Ok(())
}

fn print_rows(
    language: &str,
    text: &'static str,
    parsers: impl Iterator<Item = (&'static str, Run)>,
    rounds: u32,
) -> Result<()> {
    let file = fresh::input_file(text)?;
    let contenders = parsers.map(|(name, run)| Contender::repeating(name, run, text)).collect();
    for row in race::race(language, text.len(), contenders, rounds)?.rows {
        let first = (0..rounds).map(|_| Ok(fresh::measure(language, row.name, file.path())?.seconds));
        let first = median(first.collect::<Result<Vec<_>>>()?);
        println!("| {language} | {} | {:.0} | {:.0} |", row.name, row.median_seconds() * 1e9, first * 1e6);
    }
    Ok(())
}
