//! Breaks one token in each of many source files, and counts how well `recover` does.
//!
//! The token is deleted, doubled, or replaced by another of the same file. With `--cut` the file ends
//! after it instead. The choices are seeded.

use std::error::Error;
use std::ops::Range;
use std::time::{Duration, Instant};
use std::{env, fs};

use bindwise::sample::EntryPoint;
use bindwise::{ErrorKind, ParseError};

/// How many broken files are measured. A short list is gone through more than once.
const FILES: usize = 1000;

struct Language {
    extension: &'static str,
    tokens: fn(&str) -> Vec<Range<usize>>,
    parses: fn(&str) -> bool,
    /// Whether there is a tree, and the errors.
    recover: fn(&str) -> (bool, Vec<ParseError>),
}

macro_rules! languages {
    ($($extension:literal => $sort:ty,)*) => {
        &[$(Language {
            extension: $extension,
            tokens: tokens::<$sort>,
            parses: |text| <$sort>::parse(text).is_ok(),
            recover: |text| {
                let recovered = <$sort>::recover(text);
                (recovered.tree.is_some(), recovered.errors)
            },
        },)*]
    };
}

const LANGUAGES: &[Language] = languages! {
    "java" => bindwise_java::CompilationUnit,
    "json" => bindwise_json::Value,
    "lua" => bindwise_lua::Chunk,
    "ml" => bindwise_ocaml::Implementation,
    "mli" => bindwise_ocaml::Interface,
    "py" => bindwise_python::Module,
};

/// The tokens of a text, as its parser cuts it. There are none if it does not parse.
fn tokens<T: EntryPoint>(text: &str) -> Vec<Range<usize>> {
    let source = T::source();
    let derivation = source.language.derivation(source.entry, text).unwrap_or_default();
    derivation.tokens().map(|token| derivation.span(token)).filter(|span| !span.is_empty()).collect()
}

/// The text with one token broken, and what was done to it.
fn break_one(text: &str, tokens: &[Range<usize>], random: &mut fastrand::Rng) -> (String, String) {
    let [span, other] = [(); 2].map(|()| tokens[random.usize(..tokens.len())].clone());
    let (before, token, after) = (&text[..span.start], &text[span.clone()], &text[span.end..]);
    let new = match random.usize(..3) {
        0 => String::new(),
        1 => format!("{token} {token}"),
        _ => text[other].to_owned(),
    };
    // Spaces keep the neighbours apart, so that exactly one token changes.
    let gap = |is_there: bool| if is_there { "" } else { " " };
    let gaps =
        (gap(before.is_empty() || before.ends_with(char::is_whitespace)), gap(after.starts_with(char::is_whitespace)));
    let line = before.matches('\n').count() + 1;
    ([before, gaps.0, &new, gaps.1, after].concat(), format!("line {line}: {token:?} became {new:?}"))
}

/// The text up to the end of one token, and where that is.
fn cut_off(text: &str, tokens: &[Range<usize>], random: &mut fastrand::Rng) -> (String, String) {
    let end = tokens[random.usize(..tokens.len())].end;
    (text[..end].to_owned(), format!("cut at byte {end}"))
}

/// The text with the repairs of its errors.
fn repaired(text: &str, errors: &[ParseError]) -> String {
    let mut text = text.to_owned();
    errors.iter().flat_map(ParseError::repair).rev().for_each(|edit| text.replace_range(edit.span(), edit.text()));
    text
}

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, lists): (Vec<String>, Vec<String>) =
        env::args().skip(1).partition(|argument| argument == "--show" || argument == "--cut");
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let damage = if has("--cut") { cut_off } else { break_one };
    if lists.is_empty() {
        return Err(
            "usage: recovery [--show] [--cut] LIST..., where each list has the path of a source file on each line"
                .into(),
        );
    }
    println!("| List | Invalid files | With a tree | With one error | Valid once repaired | Median time | Longest |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for list in lists {
        let paths = fs::read_to_string(&list)?;
        let mut paths: Vec<&str> = paths.lines().collect();
        let mut random = fastrand::Rng::with_seed(1);
        random.shuffle(&mut paths);
        let files = paths.iter().cycle().take(paths.len().max(20 * FILES)).filter_map(|path| {
            let language = LANGUAGES.iter().find(|it| path.rsplit('.').next() == Some(it.extension))?;
            let text = fs::read_to_string(path).ok().filter(|text| (language.parses)(text))?;
            let tokens = Some((language.tokens)(&text)).filter(|tokens| !tokens.is_empty())?;
            Some((path, language, damage(&text, &tokens, &mut random)))
        });

        let (mut counts, mut times) = ([0; 3], Vec::<Duration>::new());
        for (path, language, (text, change)) in files.take(FILES) {
            let start = Instant::now();
            let (has_tree, errors) = (language.recover)(&text);
            if errors.is_empty() {
                continue;
            }
            times.push(start.elapsed());
            let needs_brackets =
                errors.iter().any(|it| matches!(it.kind(), ErrorKind::Ambiguous | ErrorKind::NonAssociative));
            let results =
                [has_tree, errors.len() == 1, !needs_brackets && (language.parses)(&repaired(&text, &errors))];
            counts.iter_mut().zip(results).for_each(|(count, result)| *count += usize::from(result));
            if has("--show") && results.contains(&false) {
                eprintln!("\n{path}, {change}: {results:?}");
                errors.iter().take(3).for_each(|error| eprintln!("{error}"));
            }
        }
        times.sort();
        let longest = times.last().ok_or_else(|| format!("{list} has no file that parses and can be broken"))?;
        let [trees, single, valid] = counts.map(|count| 100.0 * count as f64 / times.len() as f64);
        let (invalid, median) = (times.len(), times[times.len() / 2]);
        println!("| {list} | {invalid} | {trees:.1}% | {single:.1}% | {valid:.1}% | {median:.1?} | {longest:.1?} |");
    }
    Ok(())
}
