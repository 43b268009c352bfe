//! From the inputs on the command line to texts.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use bindwise_compiler::file::Decoded;
use walkdir::{DirEntry, WalkDir};

use crate::arguments::InputOptions;
use crate::message::Message;
use crate::output::{Console, Stop};
use crate::source::Source;

pub enum Input {
    File(PathBuf),
    Given(&'static str, Vec<u8>),
}

impl Input {
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::File(path) => path.metadata().map_or(0, |it| it.len()),
            Self::Given(_, bytes) => bytes.len() as u64,
        }
    }

    pub fn read(&self, keep_line_ends: bool) -> Result<Source, Stop> {
        match self {
            Self::File(path) => read_file(path, keep_line_ends),
            Self::Given(name, bytes) => decode((*name).to_owned(), bytes, keep_line_ends),
        }
    }
}

pub fn read_file(path: &Path, keep_line_ends: bool) -> Result<Source, Stop> {
    let bytes = std::fs::read(path).map_err(|cause| Stop::cannot("read", path, cause))?;
    decode(path.display().to_string(), &bytes, keep_line_ends)
}

fn decode(name: String, bytes: &[u8], keep_line_ends: bool) -> Result<Source, Stop> {
    let file = Decoded::new(bytes).map_err(|it| Stop::faulty(Message::error(it.message).on_line(&name, it.line)))?;
    Ok(Source::new(name, if keep_line_ends { file } else { file.with_plain_line_ends() }))
}

/// All inputs, with the files of each folder in its place.
pub fn gather(options: &InputOptions, console: Console) -> Result<Vec<Input>, Stop> {
    if let Some(text) = &options.text {
        return Ok(vec![Input::Given("<text>", text.clone().into_bytes())]);
    }
    let mut inputs = Vec::new();
    let standard = [PathBuf::from("-")];
    for path in if options.inputs.is_empty() { &standard } else { &options.inputs[..] } {
        if *path == standard[0] {
            inputs.push(standard_input(console)?);
        } else if path.is_dir() {
            inputs.extend(files_ending(path, &options.extension)?.into_iter().map(Input::File));
        } else {
            inputs.push(Input::File(path.clone()));
        }
    }
    Ok(inputs)
}

fn standard_input(console: Console) -> Result<Input, Stop> {
    if std::io::stdin().is_terminal() {
        console.tell(&[Message::note("reading standard input")])?;
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).map_err(|cause| Stop::cannot("read", Path::new("-"), cause))?;
    Ok(Input::Given("<stdin>", bytes))
}

/// The files under a folder with one of these extensions, or with any if there are none.
fn files_ending(folder: &Path, extensions: &[String]) -> Result<Vec<PathBuf>, Stop> {
    let mut files: Vec<PathBuf> =
        files_in(folder).collect::<Result<_, _>>().map_err(|cause| Stop::cannot("read", folder, cause))?;
    files.retain(|file| {
        let fits = |ending: &String| file.extension().is_some_and(|it| it == ending.trim_start_matches('.'));
        extensions.is_empty() || extensions.iter().any(fits)
    });
    if files.is_empty() { Err(Stop::unable(format!("`{}` has no files to read", folder.display()))) } else { Ok(files) }
}

/// The files under a folder in the order of their names, without hidden ones and the caches of build tools.
pub fn files_in(folder: &Path) -> impl Iterator<Item = walkdir::Result<PathBuf>> {
    let is_wanted = |entry: &DirEntry| {
        let is_cache = entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists();
        entry.depth() == 0 || !(is_cache || entry.file_name().as_encoded_bytes().starts_with(b"."))
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted);
    entries.map(|entry| entry.map(DirEntry::into_path)).filter(|path| path.as_ref().map_or(true, |it| it.is_file()))
}
