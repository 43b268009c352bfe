//! Grammars with layout rules, and randomly indented sentences.

use fastrand::Rng;

use super::draft::{Draft, Level, Line};
use super::{first_that_resolves, percent, pick};

/// Productions of `E` as their name, their symbols and the sets of rules that a user might give them.
const FAMILIAR: &[(&str, &str, &[&[&str]])] = &[
    ("Do", r#""do" a:E+"#, &[&["align(a)"], &["align(a)", r#"indent("do", a)"#], &["align(a)", r#"offside("do", a)"#]]),
    ("App", "a:E b:E", &[&["single_line"], &["indent(a, b)"], &["offside(a, b)", "indent(a, b)"], &["offside(a)"]]),
    ("Add", r#"a:E "+" b:E"#, &[&[], &[r#"single_line(a, "+")"#], &["same_line(a, b)"], &["align(a, b)"]]),
    ("Box", r#""[" a:E* "]""#, &[&["ignore_layout"], &["ignore_layout", "align(a)"], &[r#"align("[", "]")"#]]),
    ("Call", r#"a:E "(" b:E ")""#, &[&["ignore_layout"], &["single_line"]]),
    ("Row", r#""<" a:E ++? "," ">""#, &[&["align(a)"], &[r#"newline(a, ">")"#], &["offside(a)"]]),
    (
        "If",
        r#""if" a:Id b:Block c:("elif" Block)* d:("else" Block)?"#,
        &[
            &[r#"align("if", "elif", "else")"#, r#"newline_indent("if", b)"#],
            &[r#"align("if", c, d)"#, r#"offside("if", b)"#, r#"same_line("if", b)"#],
        ],
    ),
];

/// A grammar of blocks, operators and brackets, with rules as real languages have them.
pub fn block_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let mut draft = with_line_breaks();
        draft.add("Block", "Lines", "a:Line+").layout.push("align(a)".into());
        let of_line = *pick(rng, &["offside(a)", "single_line", "offside(a)", "layout(a.left.col > a.first.col)"]);
        draft.add("Line", "One", "a:E").layout.extend(rng.bool().then(|| of_line.into()));
        draft.add("E", "V", "Id");
        for (name, symbols, rules) in rng.choose_multiple(FAMILIAR.iter(), 3) {
            draft.add("E", name, symbols).layout.extend(pick(rng, rules).iter().map(|&rule| rule.into()));
        }
        draft
    })
}

/// Operators from the tightest to the loosest, in the same form. `longest` is among the rules.
const OPERATORS: &[(&str, &str, &[&[&str]])] = &[
    ("Post", r#"a:E "!""#, &[&[], &["single_line"]]),
    ("App", "a:E b:E", &[&[], &["single_line"], &["indent(a, b)"]]),
    ("Neg", r#""-" a:E"#, &[&[], &["single_line"], &["offside(a)"]]),
    ("Mul", r#"a:E "*" b:E"#, &[&[], &[], &["offside(a, b)"]]),
    ("Add", r#"a:E "+" b:E"#, &[&[], &[], &["single_line"], &["offside(b)"]]),
    ("Do", r#""do" a:E"#, &[&["offside(a)"], &[r#"offside("do", a)"#], &["single_line"], &[]]),
    ("Of", r#""of" a:Block"#, &[&[], &[r#"indent("of", a)"#]]),
    ("All", r#""all" a:E+"#, &[&["align(a)", "longest"], &[r#"offside("all", a)"#, "longest"]]),
    ("Try", r#""try" a:E b:("or" E)?"#, &[&[r#"align("try", b)"#, "longest"], &["offside(a)", "longest"]]),
];

/// A grammar in which layout rules and priorities both say where an operand ends.
pub fn offside_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let (mut draft, mut levels) = (with_line_breaks(), Vec::new());
        draft.add("E", "V", "Id");
        let mut chosen = rng.choose_multiple(0..OPERATORS.len(), 3);
        chosen.sort_unstable();
        for (name, symbols, rules) in chosen.into_iter().map(|index| OPERATORS[index]) {
            draft.add("E", name, symbols).layout.extend(pick(rng, rules).iter().map(|&rule| rule.into()));
            levels.push(Level { word: pick::<&str>(rng, &["left", "left", "right"]), members: vec![name.into()] });
        }
        if percent(rng, 25) {
            let rule = *pick(rng, &[r#"offside("if", a)"#, "offside(a)"]);
            draft.add("E", "If", r#""if" a:E"#).layout.push(rule.into());
            let rules = [rule.into()].into_iter().chain(rng.bool().then(|| r#"align("if", "else")"#.into()));
            draft.add("E", "Else", r#""if" a:E "else" b:E"#).layout.extend(rules);
            levels.extend(["Else", "If"].map(|name| Level { word: "", members: vec![name.into()] }));
        }
        draft.add("Block", "Lines", "a:Line+").layout.push("align(a)".into());
        draft.add("Line", "One", "a:E").layout.push("offside(a)".into());
        draft.lines.push(Line { sort: "E".into(), levels });
        draft
    })
}

/// A small arbitrary grammar with arbitrary rules.
pub fn arbitrary_layout_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let mut draft = with_line_breaks();
        let sorts = &["A", "B", "C"][..rng.usize(1..=3)];
        for sort in sorts {
            for index in 0..rng.usize(1..=3) {
                let sorts = if index == 0 && percent(rng, 60) { &[] } else { sorts };
                let symbols: Vec<String> =
                    (0..*pick(rng, &[0, 1, 1, 2, 2, 2, 3, 3, 3, 4])).map(|_| symbol(rng, sorts)).collect();
                let labelled = symbols.iter().enumerate().map(|(label, symbol)| format!("f{label}:{symbol}"));
                let production = draft.add(sort, &format!("{sort}{index}"), &labelled.collect::<Vec<_>>().join(" "));
                let count = if symbols.is_empty() { 0 } else { *pick(rng, &[0, 1, 1, 2]) };
                production.layout.extend((0..count).map(|_| rule(rng, &symbols)));
                production.layout.extend(percent(rng, 15).then(|| "ignore_layout".into()));
            }
        }
        draft
    })
}

/// The words with spaces and line breaks between them. A line mostly starts in the column of an earlier word.
pub fn indent(rng: &mut Rng, words: &[String]) -> String {
    let (mut text, mut columns, mut column) = (String::new(), vec![0], 0);
    let breaks = *pick(rng, &[20, 45, 70]);
    for word in words {
        if percent(rng, if text.is_empty() { 20 } else { breaks }) {
            text += *pick(rng, &["\n", "\n", "\n", "\n", "\n", "\r\n", "\r", "\n  \n", " \\\n", "\n \\\n", "\n \x0C"]);
            column = *pick(rng, &columns) + *pick(rng, &[0, 0, 0, 1, 2]);
            let tabs = if rng.bool() { column / 8 } else { 0 };
            text += &("\t".repeat(tabs) + &" ".repeat(column - 8 * tabs));
        } else if !text.is_empty() {
            text += " ";
            column += 1;
        }
        columns.push(column);
        column += word.len();
        text += word;
    }
    text
}

pub(super) fn with_line_breaks() -> Draft {
    let items =
        [r#"skip r" |\s+";"#, r#"#[ignore_layout] skip "\\\n";"#, r#"token Id = r"[a-z][a-z0-9]*" - keywords;"#];
    Draft { items: items.map(String::from).into(), ..Draft::default() }
}

pub(super) fn symbol(rng: &mut Rng, sorts: &[&str]) -> String {
    let atom = if !sorts.is_empty() && rng.bool() { pick(rng, sorts) } else { pick(rng, &["Id", r#""x""#, r#""y""#]) };
    atom.to_string() + *pick(rng, &["", "", "", "", "", "", "", "?", "?", "+", "*", r#" ++? ",""#])
}

fn rule(rng: &mut Rng, symbols: &[String]) -> String {
    let (a, b) = (rng.usize(..symbols.len()), rng.usize(..symbols.len()));
    let (low, high) = (a.min(b), a.max(b));
    match rng.u32(..12) {
        0..4 if symbols[a].contains(['+', '*']) => format!("align(f{a})"),
        0 if symbols.len() > 2 => "align(f0, f1, f2)".into(),
        0..7 if a != b => {
            format!("{}(f{low}, f{high})", pick(rng, &["align", "newline", "newline_indent", "same_line"]))
        }
        7 if a != b => format!("indent(f{a}, f{b})"),
        8 => format!("single_line(f{low}, f{high})"),
        9 => "single_line".into(),
        10 => {
            let [first, second] = [(); 2].map(|()| relation(rng, symbols.len()));
            format!("layout({first} {} {second})", pick(rng, &["&&", "||"]))
        }
        _ => format!("offside(f{a}, f{b})"),
    }
}

fn relation(rng: &mut Rng, parts: usize) -> String {
    let measure = *pick(rng, &["col", "col", "line"]);
    let [a, b] = [(); 2]
        .map(|()| format!("f{}.{}.{measure}", rng.usize(..parts), pick(rng, &["first", "last", "left", "right"])));
    format!("{a} {} {b}{}", pick(rng, &["==", "!=", "<", "<=", ">", ">="]), pick(rng, &["", "", " + 1", " - 2"]))
}
