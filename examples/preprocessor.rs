//! `#if` and `#define` as in C#: a section that is switched off need not be valid at all.
//!
//! ```text
//! printf '#define A\n#if A\nclass One {}\n#else\nnot C#\n#endif\n' | cargo run --example preprocessor
//! ```

mod support;

use std::collections::BTreeSet;

/// What the directives so far have said.
#[derive(Clone, Default, PartialEq)]
pub struct Directives {
    defined: BTreeSet<String>,
    /// For each open `#if`, whether its current section is switched on.
    sections: Vec<bool>,
}

/// In a section that is switched off, all text up to its `#else` or `#endif`.
fn switched_off(input: &str, at: usize, state: &Directives) -> Option<usize> {
    if state.sections.last() != Some(&false) {
        return None;
    }
    let (mut end, mut depth) = (at, 0_usize);
    for line in input[at..].split_inclusive('\n') {
        match line.split_whitespace().next() {
            Some("#else" | "#endif") if depth == 0 => return Some(end),
            Some("#endif") => depth -= 1,
            Some("#if") => depth += 1,
            _ => {}
        }
        end += line.len();
    }
    None
}

bindwise::grammar! {
    state Directives;
    skip r"\s+";
    token Name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;
    token Skipped = extern switched_off;

    pub File = Item*;

    Item {
        Class = "class" name:Name "{" members:Item* "}";
        #[update(state.defined.insert(name.to_owned()))]
        Define = "#define" name:Name;
        #[update(state.defined.remove(name))]
        Undefine = "#undef" name:Name;
        #[update(state.sections.pop())]
        Conditional = condition:If then:Section otherwise:(Else Section)? "#endif";
    }

    #[update(state.sections.push(state.defined.contains(name) != negated))]
    If = "#if" negated:"!"? name:Name;

    #[update(state.sections.last_mut().map(|on| *on = !*on))]
    Else = "#else";

    Section {
        On = Item*;
        Off = Skipped;
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", File::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn classes<'i>(text: &'i str, defined: &[&str]) -> Vec<&'i str> {
        let state = Directives { defined: defined.iter().map(ToString::to_string).collect(), ..Directives::default() };
        let tree = File::parse_with(text, bindwise::Options::new().state(state)).unwrap();
        let name = |item: &Item<'i>| if let Item::Class { name, .. } = item { Some(*name) } else { None };
        tree.walk().filter_map(|node| name(node.get::<Item>()?)).collect()
    }

    #[test]
    fn only_the_sections_that_are_on_are_parsed() {
        let text = "#if A\nclass One {\n#if !B\nclass Two {}\n#endif\n}\n#else\nclass Three {}\n#endif\n";
        assert_eq!(classes(text, &["A"]), ["One", "Two"]);
        assert_eq!(classes(text, &["A", "B"]), ["One"]);
        assert_eq!(classes(text, &[]), ["Three"]);
    }

    #[test]
    fn a_section_that_is_off_defines_nothing_and_may_be_invalid() {
        let text = "#define A\n#undef A\n#if A\n#define B\n} } ?\n#endif\n#if !B\nclass Last {}\n#endif";
        assert_eq!(classes(text, &[]), ["Last"]);
        assert_eq!(File::parse("#if !A\n} } ?\n#endif").unwrap_err().line(), 2);
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<File>();
    }
}
