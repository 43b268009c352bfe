//! Small arbitrary context-free grammars, without priorities.

use fastrand::Rng;

use super::{Draft, first_that_resolves, percent, pick};

const SORTS: [&str; 4] = ["A", "B", "C", "D"];
const LITERALS: [&str; 3] = [r#""x""#, r#""y""#, r#""z""#];

/// A grammar rich in empty productions, optionals and hidden recursion.
pub fn context_free_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, attempt)
}

fn attempt(rng: &mut Rng) -> Draft {
    let mut draft = Draft::of_words();
    let sorts = &SORTS[..rng.usize(1..=SORTS.len())];
    let optionals = *pick(rng, &[0, 15, 15, 60]);
    for sort in sorts {
        for index in 0..rng.usize(1..=3) {
            // A first production of lexemes alone keeps most sorts able to derive some text.
            let sorts = if index == 0 && percent(rng, 60) { &[] } else { sorts };
            let length = *pick(rng, &[0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 6]);
            let labelled = percent(rng, 10);
            let symbols: Vec<String> = (0..length)
                .map(|field| {
                    let label = if labelled { format!("f{field}:") } else { String::new() };
                    label + &symbol(rng, sorts, optionals, 2)
                })
                .collect();
            draft.add(sort, &format!("{sort}{index}"), &symbols.join(" "));
        }
    }
    draft
}

fn symbol(rng: &mut Rng, sorts: &[&str], optionals: u32, depth: u32) -> String {
    let atom = match rng.u32(..20) {
        0..8 if !sorts.is_empty() => pick(rng, sorts).to_string(),
        8 | 9 if depth > 0 => {
            format!("({} {})", symbol(rng, sorts, optionals, depth - 1), symbol(rng, sorts, optionals, depth - 1))
        }
        10 => format!("({} | {})", LITERALS[0], pick(rng, &[LITERALS[1], "Id"])),
        11 | 12 => "Id".into(),
        _ => pick(rng, &LITERALS).to_string(),
    };
    if percent(rng, optionals) {
        atom + "?"
    } else if optionals == 0 || percent(rng, 85) {
        atom
    } else if rng.bool() {
        atom + *pick(rng, &["*", "+"])
    } else {
        format!("{atom} {} {}", pick(rng, &["**", "++", "**?", "++?"]), pick(rng, &LITERALS))
    }
}
