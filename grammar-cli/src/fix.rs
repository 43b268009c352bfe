//! `bindwise check --fix`: picks one of the fixes that the messages offer, and writes it to the grammar's file.

use std::ops::Range;
use std::path::Path;

use bindwise_compiler::diagnostic::{Diagnostic, Fix};

use crate::load::Loaded;
use crate::message::Message;
use crate::output::Stop;
use crate::replace::replace;

/// Applies the fix that `wanted` names, or the first if that is empty. Returns what was done, if anything.
pub fn apply(loaded: &Loaded, diagnostics: &[Diagnostic], wanted: &str) -> Result<Option<Message>, Stop> {
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    let fixes: Vec<&Fix> = errors.into_iter().chain(warnings).flat_map(|diagnostic| &diagnostic.fixes).collect();
    let Some(fix) = choose(&fixes, wanted)? else { return Ok(None) };
    if loaded.is_generated() {
        return Err(Stop::unable("this file is generated: fix its grammar, and generate it again"));
    }
    let source = fix.edits.first().and_then(|edit| loaded.place(edit.place().first)).map(|(source, _)| source);
    let Some((source, splices)) = source.zip(fix.splices(&|span| loaded.place(span).map(|(_, bytes)| bytes))) else {
        let cause = "it belongs in a fragment, an alias or a generic sort";
        return Err(Stop::unable(format!("the fix with {} has to be made by hand: {cause}", fix.description)));
    };
    let splices: Vec<_> = splices.into_iter().map(|(bytes, text)| tidied(source.text(), bytes, text)).collect();
    let path = Path::new(&source.name);
    replace(path, &source.file.encode_spliced(&splices)).map_err(|cause| Stop::cannot("write", path, cause))?;
    let done = Message::note(format!("fixed with {}", described(fix))).with("fixed", &*fix.description);
    Ok(Some(done.on_line(&source.name, source.position(splices[0].0.start).0)))
}

/// `wanted` is a number from 1, a part of a description, or empty.
fn choose<'f>(fixes: &[&'f Fix], wanted: &str) -> Result<Option<&'f Fix>, Stop> {
    let Some(first) = fixes.first() else {
        return if wanted.is_empty() { Ok(None) } else { Err(Stop::unable("no message offers a fix")) };
    };
    let mut fitting: Vec<&Fix> = match wanted.parse::<usize>() {
        Ok(number) => number.checked_sub(1).and_then(|index| fixes.get(index)).into_iter().copied().collect(),
        Err(_) => fixes.iter().copied().filter(|fix| fix.description.contains(wanted)).collect(),
    };
    fitting.dedup_by_key(|fix| fix.description.clone());
    let problem = match fitting[..] {
        _ if wanted.is_empty() && first.gives_up.is_none() => return Ok(Some(first)),
        _ if wanted.is_empty() => "the first fix gives up a sentence".to_owned(),
        [only] => return Ok(Some(only)),
        [] => format!("there is no fix `{wanted}`"),
        _ => format!("several fixes have `{wanted}`"),
    };
    let list: String = (1..).zip(fixes).map(|(number, fix)| format!("\n{number}: {}", described(fix))).collect();
    Err(Stop::unable(format!("{problem}; choose one with `--fix=NUMBER`:{list}")))
}

fn described(fix: &Fix) -> String {
    let price = fix.gives_up.as_ref().map(|text| format!(", which gives up `{}`", text.escape_debug()));
    fix.description.clone() + &price.unwrap_or_default()
}

/// An edit that indents its new lines as the item before them, and leaves no stray blanks where it removes.
fn tidied(text: &str, mut bytes: Range<usize>, new: &str) -> (Range<usize>, String) {
    let (before, after) = (&text[..bytes.start], &text[bytes.end..]);
    if new.is_empty() {
        let (before, after) = (before.trim_end_matches([' ', '\t']), after.trim_start_matches([' ', '\t']));
        bytes = match (before.is_empty() || before.ends_with('\n'), after.chars().next()) {
            (true, Some('\n')) => before.len()..text.len() - after.len() + 1,
            (false, Some('\n' | ';' | ')')) => before.len()..text.len() - after.len(),
            _ => bytes.start..text.len() - after.len(),
        };
    }
    let starts_an_item = |line: &&str| line.trim_start().starts_with(|it: char| it.is_alphabetic() || it == '}');
    let line = before.lines().rev().find(starts_an_item).unwrap_or_default();
    (bytes, new.replace('\n', &format!("\n{}", &line[..line.len() - line.trim_start().len()])))
}
