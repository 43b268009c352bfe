//! Grammars in which pieces are glued with `~`, beside other productions that want the same text.

use fastrand::Rng;

use super::draft::{Draft, Level, Line};
use super::{first_that_resolves, percent, pick};

/// The pieces, of which some overlap with the tokens of expressions.
const PIECES: &[&str] = &[
    "Id",
    "Part",
    "Part",
    "Int",
    r#""." ~ Id"#,
    r#""." Id"#,
    r##""#" ~ Part"##,
    r#""{" E "}""#,
    r#""{" E "}""#,
    r#""-""#,
    r#""/""#,
    r#""if""#,
];

/// What is made of them, where `$` is a literal.
const RUNS: &[&str] = &[
    "Piece+",
    "$ Piece+",
    "$ Piece*",
    "Id Piece*",
    "Piece Piece+",
    "Piece ++ $",
    "$ Piece ** $",
    "Piece ++? $",
    r#"$ "{" E "}" Piece*"#,
    r#"$ "{" E "}" Part?"#,
    "$ (Part Piece*)?",
    "Part ($ Part)+",
];

/// The other operators, by name.
const OPERATORS: &[(&str, &[&str])] = &[
    ("App", &["E E", "E E", r#"E !"-" E"#, "E ~ E"]),
    ("Field", &[r#"E "." Id"#, r#"E ~ "." ~ Id"#, r#"E "." "-""#, r#"E "{" "}""#]),
    ("Infix", &[r#"E "/" E"#, r#"E "-" E"#, r#"E "if" E"#, r#"E "->" E"#]),
];

/// A grammar of paths or selectors among expressions.
pub fn glued_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, attempt)
}

fn attempt(rng: &mut Rng) -> Draft {
    let mut draft = Draft::default();
    let part = pick(rng, &["[a-z]+", "[a-z0-9]+", "[a-z/]+", "[0-9]+"]);
    draft.items.extend([r#"skip r" +";"#, r#"token Id = r"[a-z]+" - keywords;"#].map(String::from));
    draft.items.extend([r#"token Int = r"[0-9]+";"#.into(), format!(r#"token Part = r"{part}";"#)]);
    draft.items.extend(percent(rng, 30).then(|| r#"soft "if";"#.into()));
    let is_listed = percent(rng, 30);
    if is_listed {
        draft.add("Top", "All", "E+");
    }
    draft.add("E", "V", pick::<&str>(rng, &["Id", "Id", "Int"]));
    let mut run = pick::<&str>(rng, RUNS).to_string();
    while run.contains('$') {
        run = run.replacen('$', pick::<&str>(rng, &[r#""/""#, r#"".""#, r#""@""#, r#""@""#]), 1);
    }
    let attributes = &mut draft.add("E", "Run", &run).attributes;
    attributes.extend(["no_skip"].into_iter().chain(percent(rng, 60).then_some("longest")));
    let mut levels = Vec::new();
    for (name, forms) in OPERATORS.iter().skip(is_listed.into()) {
        if percent(rng, 60) {
            draft.add("E", name, pick::<&str>(rng, forms));
            levels.push(Level { word: "left", members: vec![name.to_string()] });
        }
    }
    draft.lines.push(Line { sort: "E".into(), levels });
    let count = rng.usize(1..=3);
    for (index, piece) in rng.choose_multiple(PIECES.iter(), count).into_iter().enumerate() {
        draft.add("Piece", &format!("Piece{index}"), piece);
    }
    draft
}
