//! Finds the name that a misspelt one was meant to be, and offers it as a fix.

use crate::diagnostic::{Diagnostic, Edit, Fix, Place};

/// The first of the candidates nearest to `name`, if a third of the letters or fewer differ.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_within(4, name, candidates)
}

/// As [`nearest`], with at most `max_edits` edits. Letter case costs nothing.
pub(crate) fn nearest_within<'a>(
    max_edits: usize,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const MAX_LETTERS: usize = 64;
    let letters = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let written = letters(name);
    if written.len() > MAX_LETTERS {
        return None;
    }
    let scored = candidates.into_iter().filter_map(|candidate| {
        let meant = letters(candidate);
        let allowed = max_edits.min(written.len().max(meant.len()) / 3);
        let edits = (written.len().abs_diff(meant.len()) <= allowed).then(|| distance(&written, &meant))?;
        (edits <= allowed).then_some((edits, candidate))
    });
    scored.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

impl Diagnostic {
    /// Asks whether `meant` should stand in the place of the guilty token, and offers that as a fix.
    pub(crate) fn did_you_mean(mut self, meant: Option<&str>) -> Self {
        let Some(meant) = meant else { return self };
        self.headline += &format!("; did you mean `{meant}`?");
        self.replace_with(meant)
    }

    /// Offers to put `text`, which may be empty, in the place of the guilty token.
    pub(crate) fn replace_with(self, text: &str) -> Self {
        let edit = Edit::Replace(Place::of(self.span), text.to_owned());
        self.fixed_by(if text.is_empty() { "this removed".to_owned() } else { format!("`{text}`") }, edit)
    }

    /// Offers one edit at the guilty token as a fix. A fragment's text is not the block's to edit.
    pub(crate) fn fixed_by(mut self, description: String, edit: Edit) -> Self {
        let edits = if self.span.fragment.is_none() { vec![edit] } else { Vec::new() };
        self.fixes.push(Fix { description, edits, effect: None, gives_up: None });
        self
    }
}

/// How many letters must be added, dropped, replaced or swapped with a neighbour.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
