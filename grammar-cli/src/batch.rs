//! Runs one job on many inputs, on all cores, and writes the results in the order of the inputs.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::InputOptions;
use crate::inputs::{self, Input};
use crate::load::Parser;
use crate::message::Message;
use crate::output::{Console, Status, Stop};
use crate::source::Source;

/// A grammar cannot cross threads, so each compiles its own. That pays only with this much input for it.
const BYTES_PER_THREAD: u64 = 64 << 10;
/// A run shows its progress once it has taken this long.
const LONG_RUN: Duration = Duration::from_secs(1);

pub struct Batch<'o> {
    options: &'o InputOptions,
    inputs: Vec<Input>,
    /// Whether the inputs were named as several or as a folder, so that results need their names.
    pub is_many: bool,
}

/// What a job made of one input.
#[derive(Default)]
pub struct Outcome {
    pub status: Status,
    pub output: String,
    pub messages: Vec<Message>,
}

/// How a run went.
#[derive(Default)]
pub struct Totals {
    pub status: Status,
    pub inputs: usize,
    pub failed: usize,
}

/// The results that wait for earlier ones.
#[derive(Default)]
struct Queue {
    waiting: BTreeMap<usize, Outcome>,
    totals: Totals,
    stop: Option<Stop>,
}

impl<'o> Batch<'o> {
    pub fn new(options: &'o InputOptions, console: Console) -> Result<Self, Stop> {
        let is_many = options.inputs.len() > 1 || options.inputs.iter().any(|path| path.is_dir());
        Ok(Self { options, inputs: inputs::gather(options, console)?, is_many })
    }

    /// Runs `job` on each input, with the input's path if it is a file. `load` makes the parsers of further threads.
    pub fn run(
        &self,
        console: Console,
        parser: &Parser,
        load: impl Fn() -> Result<Parser, Stop> + Sync,
        job: impl Fn(&Parser, &Source, Option<&Path>) -> Result<Outcome, Stop> + Sync,
    ) -> Result<Totals, Stop> {
        let (next, queue, start) = (AtomicUsize::new(0), Mutex::new(Queue::default()), Instant::now());
        let bar = ProgressBar::with_draw_target(Some(self.inputs.len() as u64), ProgressDrawTarget::hidden());
        bar.set_style(ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left").unwrap_or(bar.style()));
        let work = |parser: &Parser| {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(input) = self.inputs.get(index) else { return };
                let outcome = input.read(self.options.keep_line_ends).and_then(|it| job(parser, &it, input.path()));
                let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
                if let Err(stop) = queue.put(index, outcome, console, &bar) {
                    next.store(self.inputs.len(), Ordering::Relaxed);
                    queue.stop = Some(stop);
                }
                if self.is_many && bar.is_hidden() && start.elapsed() > LONG_RUN {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.inc(1);
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..self.threads() {
                // Where a thread or its parser cannot be had, the others do its share.
                _ = std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, || load().map(|it| work(&it)));
            }
            work(parser);
        });
        bar.finish_and_clear();
        let queue = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        queue.stop.map_or(Ok(queue.totals), Err)
    }

    fn threads(&self) -> usize {
        let worthwhile = 1 + self.inputs.iter().map(Input::size).sum::<u64>() / BYTES_PER_THREAD;
        let allowed = self.options.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        allowed.min(self.inputs.len()).min(worthwhile.try_into().unwrap_or(usize::MAX))
    }
}

impl Queue {
    fn put(
        &mut self,
        index: usize,
        result: Result<Outcome, Stop>,
        console: Console,
        bar: &ProgressBar,
    ) -> Result<(), Stop> {
        let outcome = result.or_else(|stop| match stop {
            Stop::Failed(status, messages) => Ok(Outcome { status, messages, output: String::new() }),
            Stop::ClosedPipe(_) => Err(stop),
        })?;
        self.totals.status = self.totals.status.max(outcome.status);
        let console = console.knowing(self.totals.status);
        self.waiting.insert(index, outcome);
        while let Some(Outcome { status, output, messages }) = self.waiting.remove(&self.totals.inputs) {
            self.totals.inputs += 1;
            self.totals.failed += usize::from(status != Status::Fine);
            if !(output.is_empty() && messages.is_empty()) {
                bar.suspend(|| console.tell(&messages).and_then(|()| console.print_verbatim(&output)))?;
            }
        }
        Ok(())
    }
}
