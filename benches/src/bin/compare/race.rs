//! Timing parsers in turns, and the table of the results.

use anyhow::{Result, ensure};
use rustix::time::{ClockId, clock_gettime};
use std::fmt;
use std::hint::black_box;
use workload::Run;

/// The name of the parser that ratios are about.
pub const SUBJECT: &str = "bindwise";

const SECONDS_PER_TURN: f64 = 0.025;

/// A parser with its input.
pub struct Contender {
    pub name: &'static str,
    /// Takes one turn, and returns the seconds for one pass over the input.
    pub turn: Box<dyn FnMut() -> Result<f64>>,
}

impl Contender {
    /// Parses one text again and again.
    pub fn repeating(name: &'static str, run: Run, text: &'static str) -> Self {
        let turn = move || {
            // This parse is not timed, as it pays for the state in which the last parser left the heap and the caches.
            ensure!(run(text), "{name} refuses the input");
            let (mut parses, mut seconds) = (0_u32, 0.0);
            while seconds < SECONDS_PER_TURN {
                let batch = parses.max(1);
                seconds += cpu_seconds(|| (0..batch).for_each(|_| _ = black_box(run(black_box(text))))).0;
                parses += batch;
            }
            Ok(seconds / f64::from(parses))
        };
        Self { name, turn: Box::new(turn) }
    }
}

/// The CPU time that `work` takes on this thread, the kernel's included, and its result.
pub fn cpu_seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = clock_gettime(ClockId::ThreadCPUTime);
    let result = work();
    let elapsed = clock_gettime(ClockId::ThreadCPUTime) - start;
    (elapsed.tv_sec as f64 + elapsed.tv_nsec as f64 / 1e9, result)
}

/// The middle one of some values, or the mean of the middle two.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}

/// The results of a race, fastest first.
pub struct Standings {
    pub title: String,
    pub bytes: usize,
    pub rows: Vec<Row>,
}

/// One parser's results.
pub struct Row {
    pub name: &'static str,
    /// The time of each round.
    seconds: Vec<f64>,
}

impl Row {
    pub fn median_seconds(&self) -> f64 {
        median(self.seconds.iter().copied())
    }
}

/// Gives each contender `rounds` turns on an input of `bytes` bytes.
pub fn race(title: &str, bytes: usize, mut contenders: Vec<Contender>, rounds: u32) -> Result<Standings> {
    let mut rows: Vec<_> = contenders.iter().map(|contender| Row { name: contender.name, seconds: vec![] }).collect();
    for _ in 0..rounds {
        for (contender, row) in contenders.iter_mut().zip(&mut rows) {
            row.seconds.push((contender.turn)()?);
        }
    }
    rows.sort_by(|a, b| a.median_seconds().total_cmp(&b.median_seconds()));
    Ok(Standings { title: title.to_owned(), bytes, rows })
}

impl Standings {
    pub fn megabytes_per_second(&self, row: &Row) -> f64 {
        self.bytes as f64 / 1e6 / row.median_seconds()
    }

    /// How many times as fast bindwise was in the same round: the median, then the range.
    fn ratio(&self, row: &Row) -> String {
        let Some(subject) = self.rows.iter().find(|subject| subject.name == SUBJECT && row.name != SUBJECT) else {
            return " | ".to_owned();
        };
        let ratios = || row.seconds.iter().zip(&subject.seconds).map(|(theirs, ours)| theirs / ours);
        let (least, most) = (ratios().fold(f64::INFINITY, f64::min), ratios().fold(0.0, f64::max));
        format!("{:.2}x | {least:.2} to {most:.2}", median(ratios()))
    }
}

impl fmt::Display for Standings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "| {}, {:.1} MB | MB/s | bindwise's speed | Range |", self.title, self.bytes as f64 / 1e6)?;
        writeln!(f, "|---|--:|--:|--:|")?;
        for row in &self.rows {
            writeln!(f, "| {} | {:.1} | {} |", row.name, self.megabytes_per_second(row), self.ratio(row))?;
        }
        Ok(())
    }
}
