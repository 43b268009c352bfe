//! Random expression grammars with signs, strict lines, `>=` and `>`.

use fastrand::Rng;

use super::draft::{Draft, Level};
use super::{first_that_resolves, free_grammar, percent, pick, total_grammar};

/// A [`total_grammar`] in which some productions are one operator for each of their signs.
pub fn signed_grammar(rng: &mut Rng) -> Draft {
    let mut draft = total_grammar(rng);
    add_signs(rng, &mut draft, &["$", "$", "$ $"]);
    draft
}

/// The same with its line strict, so that no sentence has two trees but some have none.
pub fn strict_grammar(rng: &mut Rng) -> Draft {
    Draft { strict: vec![0], ..signed_grammar(rng) }
}

/// A [`free_grammar`] with any of signs, strict lines and levels as symbols.
pub fn levelled_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let mut draft = free_grammar(rng);
        if percent(rng, 70) {
            add_signs(rng, &mut draft, &["$", "$", "$", "$ $", "$ $?", "$ !\"k1\"", "\"k1\""]);
        }
        draft.strict = (0..draft.lines.len()).filter(|_| percent(rng, 50)).collect();
        (0..rng.usize(..3)).for_each(|_| restrict(rng, &mut draft));
        draft
    })
}

/// Adds infix, prefix or postfix productions whose signs have these `forms`, where `$` is a new literal.
fn add_signs(rng: &mut Rng, draft: &mut Draft, forms: &[&str]) {
    let Some(line) = draft.lines.iter().position(|line| line.sort == "E") else { return };
    let mut literals = 1..;
    for (host, symbols, chance) in [("Bin", "E # E", 90), ("Pre", "# E", 50), ("Post", "E #", 30)] {
        if !percent(rng, chance) {
            continue;
        }
        let (sort, is_wrapped) = (format!("{host}Op"), percent(rng, 20));
        if is_wrapped {
            draft.add("E", &format!("To{host}"), &format!("{host}Sort"));
        }
        draft.add(&if is_wrapped { format!("{host}Sort") } else { "E".into() }, host, &symbols.replace('#', &sort));
        for index in 0..rng.usize(2..=3) {
            let (name, mut form) = (format!("{host}{index}"), pick::<&str>(rng, forms).to_string());
            while form.contains('$') {
                form = form.replacen('$', &format!("\"s{}\"", literals.next().unwrap_or(0)), 1);
            }
            draft.add(&sort, &name, &form);
            let member = if is_wrapped { format!("To{host}::{host}({name})") } else { format!("{host}({name})") };
            // The forms that must stay loosest are the last levels, which have no word.
            let levels = &mut draft.lines[line].levels;
            let at = rng.usize(..=levels.iter().rposition(|level| !level.word.is_empty()).map_or(0, |last| last + 1));
            match levels.get_mut(at) {
                Some(level) if !level.word.is_empty() && percent(rng, 30) => level.members.push(member),
                _ => levels.insert(at, Level { word: pick::<&str>(rng, &["left", "right"]), members: vec![member] }),
            }
        }
    }
}

/// Writes `>=`, `>`, `-` or `--` and an operator after one `E`.
fn restrict(rng: &mut Rng, draft: &mut Draft) {
    let levels = draft.lines.iter().filter(|line| line.sort == "E").flat_map(|line| &line.levels);
    let members: Vec<&String> = levels.flat_map(|level| &level.members).filter(|it| !it.contains('.')).collect();
    let Some(member) = rng.choice(members) else { return };
    let path = match member.split_once('(') {
        Some((host, _)) if percent(rng, 25) => host.to_owned(),
        _ => member.replace('(', "::").replace(')', ""),
    };
    let index = rng.usize(..draft.productions.len());
    let production = &mut draft.productions[index];
    let places: Vec<usize> = production.symbols.match_indices('E').map(|(at, _)| at).collect();
    if let Some(at) = rng.choice(places).filter(|_| production.name != "_") {
        production.symbols.insert_str(at + 1, &format!(" {} {path} ", pick(rng, &[">=", ">=", ">", ">", "-", "--"])));
    }
}
