//! Random grammars with flags.

use fastrand::Rng;

use super::draft::Draft;
use super::{context_free_grammar, first_that_resolves, free_grammar, percent, pick, signed_grammar};

const CHANGES: &[&str] =
    &["#[set(p)]", "#[set(p)]", "#[set(q)]", "#[set(p, q)]", "#[unset(p)]", "#[unset(p)] #[set(q)]"];
const CONDITIONS: &[&str] =
    &["unless(p)", "unless(p)", "when(p)", "unless(q)", "when(q)", "unless(p, q)", "when(p, q)"];

/// A grammar of operators, or an arbitrary one, in which some symbols change two flags and some productions test them.
pub fn flagged_grammar(rng: &mut Rng) -> Draft {
    first_that_resolves(rng, |rng| {
        let kinds = [free_grammar, signed_grammar, context_free_grammar];
        let mut draft = pick(rng, &kinds)(rng);
        draft.items.push("flag p, q;".into());
        let mut sorts = Vec::new();
        for production in &mut draft.productions {
            let mut words: Vec<String> = production.symbols.split(' ').map(String::from).collect();
            for index in 0..words.len() {
                let is_argument = index > 0 && ["-", "--", "|", "**", "++", "**?", "++?"].contains(&&*words[index - 1]);
                let can_inherit = words[index].starts_with(|c: char| c == '(' || c.is_uppercase());
                if can_inherit && !is_argument && percent(rng, 30) {
                    words[index] = format!("{} {}", pick(rng, CHANGES), words[index]);
                }
            }
            production.symbols = words.join(" ");
            // The first production of a sort keeps it able to derive some text.
            if !sorts.contains(&production.sort) {
                sorts.push(production.sort.clone());
            } else if production.name != "_" && percent(rng, 35) {
                production.attributes.push(pick::<&str>(rng, CONDITIONS));
            }
        }
        draft
    })
}
