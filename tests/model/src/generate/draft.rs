//! A grammar in a form that is easy to make smaller.

use std::fmt;

use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::grammar::Grammar;
use bindwise_compiler::resolve::read_str;

/// A random grammar. `Display` gives its source, whose first sort is the entry point.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// The `skip`, `token` and `soft` items.
    pub(super) items: Vec<String>,
    pub(super) productions: Vec<Production>,
    pub(super) lines: Vec<Line>,
    /// The positions of the lines that have `#[strict]`.
    pub(super) strict: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub sort: String,
    pub attributes: Vec<&'static str>,
    /// Its layout attributes.
    pub layout: Vec<String>,
    /// Unique in the grammar, unless it is `_`.
    pub name: String,
    pub symbols: String,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub sort: String,
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub(super) struct Level {
    /// `left` or the like, or nothing.
    pub word: &'static str,
    pub members: Vec<String>,
}

impl Draft {
    /// A grammar for sentences of words, with the token `Id`.
    pub(super) fn of_words() -> Self {
        let items = [r#"skip r" +";"#, r#"token Id = r"[a-z][a-z0-9]*" - keywords;"#];
        Self { items: items.map(String::from).into(), ..Self::default() }
    }

    pub(super) fn add(&mut self, sort: &str, name: &str, symbols: &str) -> &mut Production {
        let index = self.productions.len();
        let production = Production {
            sort: sort.into(),
            attributes: vec![],
            layout: vec![],
            name: name.into(),
            symbols: symbols.into(),
        };
        self.productions.push(production);
        &mut self.productions[index]
    }

    /// The resolved grammar, or the first error in it.
    pub fn resolve(&self) -> Result<Grammar, String> {
        let (grammar, diagnostics) = read_str(&self.to_string());
        diagnostics.into_iter().find(|it| it.severity == Severity::Error).map_or(Ok(grammar), |it| Err(it.message()))
    }

    /// This grammar with one mention taken out of a `priority` line, for each mention.
    pub fn without_one_priority(&self) -> Vec<Self> {
        let mut drafts = Vec::new();
        for (line, Line { levels, .. }) in self.lines.iter().enumerate() {
            for (level, Level { members, .. }) in levels.iter().enumerate() {
                drafts.extend((0..members.len()).map(|member| {
                    let mut draft = self.clone();
                    draft.lines[line].levels[level].members.remove(member);
                    draft
                }));
            }
        }
        drafts
    }

    /// This grammar with one `#[longest]` taken out, for each of them.
    pub fn without_one_longest(&self) -> Vec<Self> {
        self.without_one_attribute("longest")
    }

    fn without_one_attribute(&self, attribute: &str) -> Vec<Self> {
        let marked =
            (0..self.productions.len()).filter(|&index| self.productions[index].attributes.contains(&attribute));
        let drafts = marked.map(|index| {
            let mut draft = self.clone();
            draft.productions[index].attributes.retain(|other| *other != attribute);
            draft
        });
        drafts.collect()
    }

    /// The grammars that are one step smaller. Some do not resolve.
    pub fn smaller(&self) -> Vec<Self> {
        let mut drafts = Vec::new();
        for index in (0..self.productions.len()).rev() {
            let mut draft = self.clone();
            let name = draft.productions.remove(index).name;
            for level in draft.lines.iter_mut().flat_map(|line| &mut line.levels) {
                level.members.retain(|member| member.split([':', '.', '(', ')']).all(|part| part != name));
            }
            drafts.push(draft);
        }
        for index in 0..self.items.len() {
            let mut draft = self.clone();
            if !draft.items.remove(index).starts_with("skip r\" ") {
                drafts.push(draft);
            }
        }
        for (index, production) in self.productions.iter().enumerate() {
            drafts.extend((0..production.layout.len()).map(|rule| {
                let mut draft = self.clone();
                draft.productions[index].layout.remove(rule);
                draft
            }));
        }
        drafts.extend(self.without_one_priority());
        drafts
            .extend(["longest", "shortest", "prefer", "no_skip"].iter().flat_map(|it| self.without_one_attribute(it)));
        drafts
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.items.iter().try_for_each(|item| writeln!(f, "{item}"))?;
        let mut written = Vec::new();
        for sort in self.productions.iter().map(|production| &production.sort) {
            if written.contains(&sort) {
                continue;
            }
            writeln!(f, "{}{sort} {{", if written.is_empty() { "pub " } else { "" })?;
            for production in self.productions.iter().filter(|production| production.sort == *sort) {
                write!(f, "    ")?;
                production.attributes.iter().try_for_each(|attribute| write!(f, "#[{attribute}] "))?;
                production.layout.iter().try_for_each(|rule| write!(f, "#[{rule}] "))?;
                writeln!(f, "{} = {};", production.name, production.symbols)?;
            }
            writeln!(f, "}}")?;
            written.push(sort);
        }
        for (index, line) in self.lines.iter().enumerate() {
            let levels = line.levels.iter().filter(|level| !level.members.is_empty());
            let levels = levels.map(|level| match (level.word, &level.members[..]) {
                ("", [member]) => member.clone(),
                (word, members) => format!("{word}({})", members.join(", ")),
            });
            let levels = levels.collect::<Vec<_>>().join(" > ");
            if !levels.is_empty() {
                let strict = if self.strict.contains(&index) { "#[strict] " } else { "" };
                writeln!(f, "{strict}priority {}: {levels};", line.sort)?;
            }
        }
        Ok(())
    }
}
