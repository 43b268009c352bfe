//! Grammars with choices of any symbols, counts, elements that may be empty, and `any_order`.

use fastrand::Rng;

use super::{Draft, first_that_resolves, free_grammar, percent, pick};

const SORTS: [&str; 3] = ["A", "B", "C"];
const LITERALS: [&str; 5] = [r#""v""#, r#""w""#, r#""x""#, r#""y""#, r#""z""#];
const COUNTS: [&str; 7] = ["{1}", "{2}", "{0,2}", "{1,2}", "{2,3}", "{2,}", "{3,}"];

/// The symbols of operators. `#` stands for a count.
const OPERATORS: [&str; 12] = [
    r#""k" E#"#,
    r#"E ("k" E)#"#,
    r#"E# "k""#,
    r#""k" E ("m" E)#"#,
    r#"E ("k" E | "m")"#,
    r#"("k" | E "m") E"#,
    r#""k" (E | "m" E* | !"m")"#,
    r#""k" E? ++ "m""#,
    r#"E? ++ "m" "k""#,
    r#""k" any_order(("m" E)?, "n"?)"#,
    r#"any_order("k", E "m") "n""#,
    r#""k" any_order(#[operand] E, ("m" E)?) "n" E"#,
];

/// A small grammar without priorities, in which these forms nest in each other.
pub fn nested_forms_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let mut draft = Draft::of_words();
        let sorts = &SORTS[..rng.usize(1..=SORTS.len())];
        for sort in sorts {
            for index in 0..rng.usize(1..=2) {
                let sorts = if index == 0 && percent(rng, 60) { &[] } else { sorts };
                let symbols = match percent(rng, 15) {
                    true => format!("f:{} {}", symbol(rng, sorts, 1), any_order(rng, sorts, 1, true)),
                    false => sequence(rng, sorts, 2),
                };
                draft.add(sort, &format!("{sort}{index}"), &symbols);
            }
        }
        draft
    })
}

/// A grammar of operators with any priorities, some of which have these forms.
pub fn operator_forms_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let mut draft = free_grammar(rng);
        for index in 0..rng.usize(1..=2) {
            let (name, count) = (format!("Form{index}"), *pick(rng, &COUNTS));
            let symbols = pick(rng, &OPERATORS).replace("E#", &format!("E{count}")).replace(")#", &format!("){count}"));
            let attributes = &mut draft.add("E", &name, &symbols).attributes;
            attributes.extend(*pick(rng, &[None, Some("longest"), Some("longest"), Some("shortest")]));
            let levels = draft.lines.iter_mut().filter(|line| line.sort == "E").flat_map(|line| &mut line.levels);
            if let Some(level) = rng.choice(levels.collect::<Vec<_>>()) {
                level.members.push(name);
            }
        }
        draft
    })
}

fn sequence(rng: &mut Rng, sorts: &[&str], depth: u32) -> String {
    (0..*pick(rng, &[1, 1, 2, 2, 3])).map(|_| symbol(rng, sorts, depth)).collect::<Vec<_>>().join(" ")
}

fn symbol(rng: &mut Rng, sorts: &[&str], depth: u32) -> String {
    let atom = match rng.u32(..20) {
        0..4 if !sorts.is_empty() => pick(rng, sorts).to_string(),
        4..8 if depth > 0 => {
            let alternative = |rng: &mut Rng| match percent(rng, 10) {
                true => format!("!{} {}", pick(rng, &LITERALS), pick(rng, &[sorts, &["Id"]].concat())),
                false => sequence(rng, sorts, depth - 1),
            };
            format!("({})", (0..rng.usize(2..=3)).map(|_| alternative(rng)).collect::<Vec<_>>().join(" | "))
        }
        8 | 9 if depth > 0 => any_order(rng, sorts, depth - 1, false),
        10..13 => "Id".into(),
        _ => pick(rng, &LITERALS).to_string(),
    };
    match rng.u32(..20) {
        0 | 1 => atom + "?",
        2 => atom + "*",
        3 | 4 => atom + *pick(rng, &COUNTS),
        5 => format!("({atom}? ++ {})", pick(rng, &LITERALS)),
        _ => atom,
    }
}

fn any_order(rng: &mut Rng, sorts: &[&str], depth: u32, labelled: bool) -> String {
    let clauses = (0..rng.usize(2..=3)).map(|index| {
        let label = if labelled { format!("c{index}:") } else { String::new() };
        format!("{label}({}){}", sequence(rng, sorts, depth), pick(rng, &["", "?"]))
    });
    format!("any_order({})", clauses.collect::<Vec<_>>().join(", "))
}
