//! Random expression grammars.

use fastrand::Rng;

use super::draft::{Draft, Level, Line};
use super::families::{Family, LOOSEST, ORDERED, WILD};
use super::{first_that_resolves, percent, pick};

struct Builder<'r> {
    rng: &'r mut Rng,
    draft: Draft,
    literals: usize,
    /// The path of each wrapper, with the sort that it wraps.
    wrappers: Vec<(String, String)>,
    /// Whether to share literals between families, and to mark lists at random.
    free: bool,
}

impl<'r> Builder<'r> {
    fn new(rng: &'r mut Rng, free: bool) -> Self {
        let mut draft = Draft::of_words();
        draft.add("E", "V", "Id");
        if percent(rng, 40) {
            draft.add("E", "_", r#""(" E ")""#);
        }
        Self { rng, draft, literals: 0, wrappers: Vec::new(), free }
    }

    fn literal(&mut self) -> String {
        if self.free && self.literals > 0 && percent(self.rng, 6) {
            return self.old_literal();
        }
        self.literals += 1;
        format!("\"k{}\"", self.literals)
    }

    fn old_literal(&mut self) -> String {
        format!("\"k{}\"", self.rng.usize(1..=self.literals.max(1)))
    }

    /// The path to a sort that holds operators of `E`, and that sort.
    fn home(&mut self) -> (String, String) {
        if percent(self.rng, 80) {
            return (String::new(), "E".into());
        }
        if self.wrappers.is_empty() || percent(self.rng, 40) {
            let (path, outer) = self.home();
            let index = self.wrappers.len();
            self.draft.add(&outer, &format!("W{index}"), &format!("Inner{index}"));
            self.wrappers.push((format!("{path}W{index}::"), format!("Inner{index}")));
            return self.wrappers[index].clone();
        }
        pick(self.rng, &self.wrappers).clone()
    }

    /// Adds a family, and returns the paths of its operators.
    fn add(&mut self, family: &Family) -> Vec<String> {
        let mut words = vec![("H", format!("H{}", self.draft.productions.len()))];
        for name in ["$a", "$b", "$c", "$d"] {
            if family.operators.iter().chain(family.helper).any(|symbols| symbols.contains(name)) {
                words.push((name, self.literal()));
            }
        }
        let fill = |symbols: &str| words.iter().fold(symbols.to_owned(), |text, (name, word)| text.replace(name, word));
        let mut paths = Vec::new();
        for symbols in family.operators {
            let (path, sort) = self.home();
            let name = format!("P{}", self.draft.productions.len());
            let extent = match (family.nests, self.free) {
                (false, _) => None,
                (true, false) => Some("longest"),
                (true, true) => *pick(self.rng, &[Some("longest"), Some("longest"), Some("shortest"), None]),
            };
            self.draft.add(&sort, &name, &fill(symbols)).attributes.extend(extent);
            paths.push(path + &name);
        }
        for symbols in family.helper {
            self.draft.add(&words[0].1, &format!("P{}", self.draft.productions.len()), &fill(symbols));
        }
        paths
    }

    /// Puts operators into levels, in a random order.
    fn levels(&mut self, mut paths: Vec<String>, words: &[&'static str], shared: u32) -> Vec<Level> {
        self.rng.shuffle(&mut paths);
        let mut levels: Vec<Level> = Vec::new();
        for path in paths {
            match levels.last_mut() {
                Some(level) if percent(self.rng, shared) => level.members.push(path),
                _ => levels.push(Level { word: pick::<&str>(self.rng, words), members: vec![path] }),
            }
        }
        levels
    }

    /// Writes an exclusion, a lookahead or `#[operand]` at one `E` of one production.
    fn restrict(&mut self, paths: &[String]) {
        let index = self.rng.usize(..self.draft.productions.len());
        let symbols = self.draft.productions[index].symbols.clone();
        let places: Vec<usize> = symbols.match_indices('E').map(|(at, _)| at).collect();
        if places.is_empty() || self.draft.productions[index].name == "_" {
            return;
        }
        let at = *pick(self.rng, &places);
        let (before, after) = (&symbols[..at], &symbols[at + 1..]);
        let excluded = if percent(self.rng, 15) { "V" } else { pick(self.rng, paths) };
        let (literal, sign) = (self.old_literal(), pick(self.rng, &['!', '!', '!', '&']));
        self.draft.productions[index].symbols = match self.rng.u32(..9) {
            0 | 1 => format!("{before}E - {excluded}{after}"),
            2 | 3 => format!("{before}E -- {excluded}{after}"),
            4 => format!("{before}{sign}{literal} E{after}"),
            5 => format!("{symbols} {sign}{literal}"),
            _ if at > 0 && !after.is_empty() && !before.ends_with("] ") => format!("{before}#[operand] E{after}"),
            _ => return,
        };
    }

    /// Adds a sort `T` with priorities of its own, whose spines run into those of `E` and back.
    /// Returns the operator of `E` that holds it.
    fn second_sort(&mut self) -> String {
        let mut names = Vec::new();
        let forms: [(&str, &[&str]); 4] = [
            ("T", &["T $ T"]),
            ("T", &["$ T", "T $", "T ($ T)+"]),
            ("T", &["$ E", "E $", "T $ E", "E $ T"]),
            ("E", &["E $ T", "T $ E", "$ T", "T $"]),
        ];
        let atom = self.literal();
        self.draft.add("T", "Atom", &atom);
        for (sort, forms) in forms {
            let symbols = pick(self.rng, forms).replace('$', &self.literal());
            let name = format!("P{}", self.draft.productions.len());
            names.push(self.draft.add(sort, &name, &symbols).name.clone());
        }
        let holder = names.pop().expect("the last form is of `E`");
        let levels = self.levels(names, &["left", "right", "non_assoc"], 25);
        self.draft.lines.push(Line { sort: "T".into(), levels });
        holder
    }

    /// Puts another sort before `E`, as the entry point.
    fn outer_sort(&mut self) {
        let form = pick(self.rng, &["E*", "E ++ $", "E **? $", "E ($ E)?", "E ($ E)*", "(E $)+", "E $ E"]);
        let symbols = form.replace('$', &self.old_literal());
        self.draft.add("S", "Top", &symbols);
        self.draft.productions.rotate_right(1);
    }

    fn finish(mut self, lines: Vec<Vec<Level>>) -> Draft {
        self.draft.lines.extend(lines.into_iter().map(|levels| Line { sort: "E".into(), levels }));
        self.draft
    }
}

/// A total grammar in which each sentence of the plain productions has exactly one tree.
///
/// [`Draft::without_one_priority`] and [`Draft::without_one_longest`] open a gap in it.
pub fn total_grammar(rng: &mut Rng) -> Draft {
    let mut builder = Builder::new(rng, false);
    let mut paths = Vec::new();
    for _ in 0..builder.rng.usize(2..=5) {
        let family = pick(builder.rng, ORDERED);
        paths.extend(builder.add(family));
    }
    let mut levels = builder.levels(paths, &["left", "right"], 25);
    for _ in 0..builder.rng.usize(0..=2) {
        let family = pick(builder.rng, LOOSEST);
        levels.extend(builder.add(family).into_iter().map(|path| Level { word: "", members: vec![path] }));
    }
    builder.finish(vec![levels])
}

/// A grammar with so many levels that its masks need more than 64 bits.
pub fn wide_grammar(rng: &mut Rng) -> Draft {
    let mut builder = Builder::new(rng, false);
    let mut paths = Vec::new();
    for index in 0..builder.rng.usize(40..=44) {
        let family = if index < 36 { &ORDERED[0] } else { pick(builder.rng, ORDERED) };
        paths.extend(builder.add(family));
    }
    let levels = builder.levels(paths, &["left", "right", "non_assoc"], 0);
    builder.finish(vec![levels])
}

/// A grammar with any of the features that bear on priorities. It may be ambiguous, or lose sentences.
pub fn free_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, free_attempt)
}

fn free_attempt(rng: &mut Rng) -> Draft {
    let mut builder = Builder::new(rng, true);
    let mut paths = Vec::new();
    for _ in 0..builder.rng.usize(2..=4) {
        let families = *pick(builder.rng, &[ORDERED, ORDERED, ORDERED, LOOSEST, WILD, WILD, WILD]);
        let family = pick(builder.rng, families);
        paths.extend(builder.add(family));
    }
    if let Some((wrapper, _)) = builder.wrappers.first().filter(|_| percent(builder.rng, 30)) {
        paths.retain(|path| !path.starts_with(wrapper));
        paths.push(wrapper.trim_end_matches(':').into());
    }
    if percent(builder.rng, 10) {
        paths.push(builder.second_sort());
    }
    if percent(builder.rng, 10) {
        builder.outer_sort();
    }
    for _ in 0..*pick(builder.rng, &[0, 0, 1, 2, 3]) {
        builder.restrict(&paths);
    }
    for production in &mut builder.draft.productions {
        if percent(builder.rng, 5) {
            production.attributes.push("prefer");
        }
    }

    let mut mentions = Vec::new();
    for path in paths {
        mentions.extend(percent(builder.rng, 10).then(|| format!("{path}.left")));
        mentions.extend(percent(builder.rng, 92).then_some(path));
    }
    let words = ["left", "left", "left", "right", "right", "right", "non_assoc", "non_assoc", "non_nested", ""];
    let levels = builder.levels(mentions, &words, 25);
    if levels.len() < 3 || percent(builder.rng, 70) {
        return builder.finish(vec![levels]);
    }
    // The second line names one operator of the first, from which the order joins up or forks.
    let (first, second) = levels.split_at(builder.rng.usize(1..levels.len()));
    let joint = Level { word: "", members: pick(builder.rng, first).members[..1].to_vec() };
    builder.finish(vec![first.to_vec(), [&[joint], second].concat()])
}
