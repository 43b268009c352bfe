//! Counts decisions and brackets over many inputs.

use serde_json::{Value, json};

use super::report::{Explanation, KINDS};

#[derive(Default)]
pub struct Counts {
    files: usize,
    implied: usize,
    /// By kind and then for all kinds, how many deep conflicts there are and in how many files.
    deep: [(usize, usize); KINDS.len() + 1],
    written: usize,
    not_needed: usize,
    undecided: usize,
}

impl Counts {
    pub fn add(&mut self, Explanation { decisions, brackets, .. }: &Explanation<'_>) {
        self.files += 1;
        self.implied += decisions.len();
        for (index, (conflicts, files)) in self.deep.iter_mut().enumerate() {
            let found = decisions
                .iter()
                .filter_map(|it| it.deep)
                .filter(|&it| index == it as usize || index == KINDS.len())
                .count();
            *conflicts += found;
            *files += usize::from(found > 0);
        }
        self.written += brackets.written;
        self.not_needed += brackets.not_needed.len();
        self.undecided += brackets.undecided;
    }

    pub fn to_text(&self, left_out: usize) -> String {
        let share = |part: usize, whole: usize| {
            let decimals = if part > 0 && 1000 * part < whole { 3 } else { 1 };
            format!("{:.decimals$}%", 100.0 * part as f64 / whole.max(1) as f64)
        };
        let deep = |name: String, (conflicts, files): (usize, usize)| {
            (name, conflicts, format!("in {files} of the files ({})", share(files, self.files)))
        };
        let mut rows = vec![
            ("files".to_owned(), self.files, format!("and {left_out} left out for errors")),
            ("implied brackets".to_owned(), self.implied, String::new()),
            deep("deep conflicts".to_owned(), self.deep[KINDS.len()]),
        ];
        rows.extend(KINDS.iter().zip(self.deep).map(|(kind, counts)| deep(format!("  {kind}"), counts)));
        rows.push(("written brackets".to_owned(), self.written, String::new()));
        rows.push(("  not needed".to_owned(), self.not_needed, format!("({})", share(self.not_needed, self.written))));
        rows.extend((self.undecided > 0).then(|| ("  undecided".to_owned(), self.undecided, String::new())));
        rows.iter()
            .map(|(name, count, more)| format!("{name:17}{count:8} {more}").trim_end().to_owned() + "\n")
            .collect()
    }

    pub fn to_json(&self, left_out: usize) -> Value {
        let kinds = KINDS.iter().chain(&["all"]).zip(self.deep);
        let deep: Value = kinds
            .map(|(kind, (conflicts, files))| (*kind, json!({ "conflicts": conflicts, "files": files })))
            .collect();
        json!({ "counts": {
            "files": self.files, "left_out": left_out, "implied": self.implied, "deep": deep,
            "written": self.written, "not_needed": self.not_needed, "undecided": self.undecided,
        } })
    }
}
