//! Grammars with `eof` and `line_break`.

use fastrand::Rng;

use super::draft::{Draft, Level, Line};
use super::layout::with_line_breaks;
use super::{first_that_resolves, percent, pick};

/// The ways in which languages end a statement.
const ENDS: [&str; 5] = [
    r#"(";" | line_break | &"}" | eof)"#,
    r#"(";" | line_break | &"}" | eof)"#,
    r#"(line_break | eof | &"}")"#,
    r#"(line_break !"." | ";" | "," | &"}" | eof)"#,
    "End",
];

/// Operators from the tightest to the loosest. A `@` may become `!line_break`.
const OPERATORS: [(&str, &str); 8] = [
    ("Field", r#"E @ "." Id"#),
    ("Call", r#"E @ "(" E ** "," ")""#),
    ("Post", r#"E @ "++""#),
    ("App", "E !line_break Id"),
    ("Pre", r#""++" @ E"#),
    ("Neg", r#""-" E"#),
    ("Sub", r#"E @ "-" E"#),
    ("Yield", r#""yield" (!line_break E)?"#),
];

/// Statements that end at line breaks, over operators that may or may not go on after one.
pub fn statement_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let (mut draft, end, is_longest) = (with_line_breaks(), *pick(rng, &ENDS), percent(rng, 60));
        draft.add("File", "All", "Stmt*");
        let statements = [
            ("Return", format!(r#""return" (!line_break E)? {end}"#)),
            ("Let", format!(r#""let" Id ("=" E {end} | {end})"#)),
            ("If", r#""if" Id Stmt ("else" Stmt)?"#.to_owned()),
            ("Block", r#""{" Stmt* "}""#.to_owned()),
            ("Empty", r#"";""#.to_owned()),
        ];
        for (name, symbols) in [("Eval", format!("E {end}"))].into_iter().chain(rng.choose_multiple(statements, 2)) {
            let is_marked = name == "If" || (is_longest && symbols.contains(end));
            draft.add("Stmt", name, &symbols).layout.extend(is_marked.then(|| "longest".into()));
        }
        draft.add("E", "V", "Id");
        draft.add("E", "Group", r#""(" E ")""#).layout.extend(rng.bool().then(|| "ignore_layout".into()));
        if percent(rng, 30) {
            draft.add("E", "Lambda", r#""fn" "{" Stmt* "}""#);
        }
        let (mut chosen, mut levels) = (rng.choose_multiple(0..OPERATORS.len(), 3), Vec::new());
        chosen.sort_unstable();
        for (name, symbols) in chosen.into_iter().map(|index| OPERATORS[index]) {
            let is_restricted = percent(rng, if is_longest { 30 } else { 80 });
            draft.add("E", name, &symbols.replace('@', if is_restricted { "!line_break" } else { "" }));
            levels.push(Level { word: "left", members: vec![name.into()] });
        }
        draft.lines.push(Line { sort: "E".into(), levels });
        if end == "End" {
            draft.add("End", "Semicolon", r#"";""#);
            draft.add("End", "Break", r#"line_break !";""#);
            draft.add("End", "Last", r#"!line_break (&"}" | eof)"#);
        }
        draft
    })
}

/// A small arbitrary grammar with tests in arbitrary places.
pub fn arbitrary_line_grammar(rng: &mut Rng) -> Draft {
    const TESTS: [&str; 12] = [
        "line_break",
        "line_break",
        "!line_break",
        "!line_break",
        "!eof",
        "(line_break | eof)",
        r#"!(line_break | "x")"#,
        r#"("x" | line_break)"#,
        r#"("y" Id | !line_break | eof)"#,
        r#"(Id | "x" Id Id | &"y" | line_break)"#,
        r#"(!line_break "x" | line_break !"y")"#,
        r#"(line_break Id)?"#,
    ];
    first_that_resolves(rng, |rng| {
        let mut draft = with_line_breaks();
        let sorts = &["A", "B", "C"][..rng.usize(1..=3)];
        for sort in sorts {
            for index in 0..rng.usize(1..=3) {
                let sorts = if index == 0 && percent(rng, 60) { &[] } else { sorts };
                let symbol = |_| {
                    if percent(rng, 35) { pick(rng, &TESTS).to_string() } else { super::layout::symbol(rng, sorts) }
                };
                let symbols: Vec<String> =
                    (0..1 + index % 2 + 2 * usize::from(index > 0 || sorts.is_empty())).map(symbol).collect();
                let production = draft.add(sort, &format!("{sort}{index}"), &symbols.join(" "));
                production.layout.extend(percent(rng, 15).then(|| "ignore_layout".into()));
            }
        }
        draft
    })
}
