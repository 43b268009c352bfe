//! Criterion benchmarks of every parser, building and dropping a tree.

use bindwise_benches::Language;
use criterion::{Criterion, SamplingMode, Throughput};
use std::hint::black_box;
use workload::STANDARD_SIZE;

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for language in Language::ALL {
        for (size, text) in [("2 MB", language.text(STANDARD_SIZE)), ("20 bytes", language.tiny_text())] {
            let mut group = criterion.benchmark_group(format!("{}, {size}", language.name()));
            group.throughput(Throughput::BytesDecimal(text.len() as u64)).sampling_mode(SamplingMode::Flat);
            for (name, run) in language.parsers() {
                group.bench_function(name, |bencher| bencher.iter(|| assert!(run(black_box(text)))));
            }
            group.finish();
        }
    }
    criterion.final_summary();
}
