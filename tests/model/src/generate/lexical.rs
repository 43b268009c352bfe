//! Small grammars whose tokens overlap with each other and with layout.

use fastrand::Rng;

use super::draft::{Draft, Level, Line};
use super::{first_that_resolves, percent, pick};

/// Lexemes that compete, and the items that they need.
const THEMES: &[(&[&str], &[&str])] = &[
    (&[r#"">""#, r#"">""#, r#"">>""#, r#"">=""#, r#""=""#, "Id"], &[]),
    (&[r#""if""#, r#""i""#, r#""f"i"#, "Id", "Id", r#""=""#], &[]),
    (&[r#""if""#, r#""a""#, "Id", "Id", r#""=""#], &[r#"soft "if";"#]),
    (&["Id", "Int", "Hex", r#""1""#, r#""a""#], &[r#"token Int = r"[0-9]+";"#, r#"token Hex = r"[0-9a-f]+" - "f";"#]),
    (&["Line", "Line", "Id", r#""=""#], &[r#"skip "\n";"#, r#"token Line = "\n";"#]),
    (&["Line", "Id", r#""=""#, r#""\n""#], &[r#"skip r"\n+";"#, r#"token Line = r"\n ?";"#]),
    (&[r#""/""#, r#""/""#, "Slashed", "Id"], &[r#"skip r"//a*";"#, r#"token Slashed = r"/[a ]*/";"#]),
    (&["Text", r#""=""#, r#"">""#, "Id"], &[r#"token Text = r"[a ]+";"#]),
];

/// A grammar to be tried on text with and without layout between its tokens.
pub fn lexical_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let (lexemes, items) = *pick(rng, THEMES);
        attempt(rng, lexemes, items)
    })
}

/// The same with literals that give way inside a word.
pub fn giving_way_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| attempt(rng, &[r#""=a""#, r#""=""#, r#""i a""#, r#""i""#, "Id", "Id"], &[]))
}

fn attempt(rng: &mut Rng, lexemes: &[&'static str], items: &[&str]) -> Draft {
    let mut draft = Draft::default();
    draft.items.push(r#"skip r" +";"#.into());
    draft
        .items
        .push(format!(r#"token Id = r"[a-z]+"{};"#, pick(rng, &["", " - keywords", " - keywords", r#" - "if""#])));
    draft.items.extend(items.iter().map(|item| item.to_string()));

    let has_operators = percent(rng, 30);
    let sorts = &["A", "B", "C"][..rng.usize(1..=3)];
    let tight = *pick(rng, &[0, 0, 15, 40]);
    for sort in sorts {
        for index in 0..rng.usize(1..=3) {
            let mut symbols = String::new();
            for position in 0..*pick(rng, &[1, 1, 2, 2, 2, 3, 3, 4]) {
                if position > 0 {
                    symbols += if percent(rng, tight) { " ~ " } else { " " };
                }
                symbols += match rng.u32(..10) {
                    0..3 if index > 0 || sorts.len() > 1 => *pick(rng, sorts),
                    3..6 if has_operators => *pick(rng, &["E", "E", "E - First", "E - Second"]),
                    _ => *pick(rng, lexemes),
                };
                if percent(rng, 15) {
                    symbols += &pick(rng, &["?", "?", "*", "+", " ++ $"]).replace('$', pick::<&str>(rng, lexemes));
                }
                if percent(rng, 4) {
                    // The model takes any production to have some text, so a lookahead must leave it one.
                    symbols += &pick(rng, &[r#" !$ "%"?"#, " &$ $?", " ~ !$", " ~ &$"])
                        .replace('$', pick::<&str>(rng, lexemes));
                }
            }
            let no_skip = percent(rng, tight / 2).then_some("no_skip");
            draft.add(sort, &format!("{sort}{index}"), &symbols).attributes.extend(no_skip);
        }
    }
    if has_operators {
        draft.add("E", "V", "Id");
        let mut levels = Vec::new();
        for name in ["First", "Second"] {
            let form = pick(rng, &["E $ E", "E $ E", "E $", "$ E"]);
            draft.add("E", name, &form.replace('$', pick::<&str>(rng, lexemes)));
            levels.push(Level { word: pick::<&str>(rng, &["left", "right"]), members: vec![name.into()] });
        }
        draft.lines.push(Line { sort: "E".into(), levels });
    }
    draft
}
