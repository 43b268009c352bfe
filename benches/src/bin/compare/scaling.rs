//! How time and peak memory grow when the input is ten times as long.

use crate::Settings;
use crate::fresh::{self, HAND_WRITTEN_FOR_CHAINS};
use crate::race::{SUBJECT, median};
use anyhow::{Context, Result};
use bindwise_benches::Language;
use workload::samples::SAMPLES;
use workload::{expressions, json};

/// A family of inputs.
struct Shape {
    name: &'static str,
    language: &'static str,
    generate: Box<dyn Fn(usize) -> String>,
    /// bindwise, then the hand-written parser if there is one.
    parsers: Vec<&'static str>,
}

/// A parser's cost for each byte of input.
struct Rate {
    seconds: f64,
    memory: f64,
}

pub fn report(settings: &Settings) -> Result<()> {
    let (small, large) = (settings.size as f64 / 1e6, settings.size as f64 / 1e5);
    println!(
        "| Input | Parser | MB/s at {small} MB | at {large} MB | Growth of time per byte \
         | Peak bytes per byte at {small} MB | at {large} MB | Peak at {large} MB to hand-written |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for shape in shapes().into_iter().filter(|shape| settings.selects(shape.name)) {
        let rates = rates(&shape, [settings.size, settings.size * 10], settings.rounds)?;
        let (small, large) = rates.split_at(shape.parsers.len());
        for (index, parser) in shape.parsers.iter().enumerate() {
            let yardstick = large.get(index + 1);
            let (small, large) = (&small[index], &large[index]);
            println!(
                "| {} | {parser} | {:.1} | {:.1} | {:.2}x | {:.2} | {:.2} | {} |",
                shape.name,
                1e-6 / small.seconds,
                1e-6 / large.seconds,
                large.seconds / small.seconds,
                small.memory,
                large.memory,
                yardstick.map(|yardstick| format!("{:.2}x", large.memory / yardstick.memory)).unwrap_or_default(),
            );
        }
    }
    Ok(())
}

fn shapes() -> Vec<Shape> {
    let shape = |name, language: Language, generate: fn(usize) -> String, peer| Shape {
        name,
        language: language.name(),
        generate: Box::new(generate),
        parsers: vec![SUBJECT, peer],
    };
    let mut shapes = vec![
        shape("JSON", Language::Json, json::document, "hand-written"),
        shape("JSON, flat list", Language::Json, json::flat_list, "hand-written"),
        shape("Expressions", Language::Expressions, expressions::program, "hand-written"),
        shape("Expressions, flat list", Language::Expressions, expressions::flat_list, "hand-written"),
        shape("Expressions, left chain", Language::Expressions, expressions::left_chain, HAND_WRITTEN_FOR_CHAINS),
        shape("Expressions, right chain", Language::Expressions, expressions::right_chain, HAND_WRITTEN_FOR_CHAINS),
    ];
    let samples = SAMPLES.iter().filter(|sample| subjects::for_extension(sample.extension).is_some());
    shapes.extend(samples.map(|sample| Shape {
        name: sample.language,
        language: sample.language,
        generate: Box::new(|size| sample.repeated(size)),
        parsers: vec![SUBJECT],
    }));
    shapes
}

/// The rate of each parser at the first size, then of each at the second. The sizes take turns too.
fn rates(shape: &Shape, sizes: [usize; 2], rounds: u32) -> Result<Vec<Rate>> {
    let mut inputs = Vec::new();
    for text in sizes.map(&shape.generate) {
        inputs.push((fresh::input_file(&text)?, text.len() as f64));
    }
    let turns = inputs.iter().flat_map(|input| shape.parsers.iter().map(move |parser| (input, parser)));
    let mut rates: Vec<Vec<Rate>> = turns.clone().map(|_| vec![]).collect();
    for _ in 0..rounds {
        for (((file, bytes), parser), rates) in turns.clone().zip(&mut rates) {
            let cost = fresh::measure(shape.language, parser, file.path())?;
            let peak = cost.peak_bytes.context("measuring memory needs Linux's /proc")?;
            rates.push(Rate { seconds: cost.seconds / bytes, memory: peak / bytes });
        }
    }
    let middle = |rates: &Vec<Rate>| Rate {
        seconds: median(rates.iter().map(|rate| rate.seconds)),
        memory: median(rates.iter().map(|rate| rate.memory)),
    };
    Ok(rates.iter().map(middle).collect())
}
