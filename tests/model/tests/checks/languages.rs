//! The real grammars, as they are and with one priority or one `#[longest]` taken out.

use bindwise_compiler::grammar::{Grammar, Lint, ProductionId};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::{Model, Verdict};

use crate::{AMBIGUITIES, messages, report, witness};

const LUA: &str = include_str!("../../../../languages/lua/src/lib.rs");
const JAVA: &str = include_str!("../../../../languages/java/src/grammar.rs");
const OCAML: &str = include_str!("../../../../languages/ocaml/src/grammar.rs");

fn grammar_in(source: &str) -> Grammar {
    let (_, rest) = source.split_once("\nbindwise::grammar! {").unwrap();
    let (grammar, diagnostics) = read_str(rest.split_once("\n}").unwrap().0);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    grammar
}

/// The grammar without each mention in a `priority` line, and the production that it named.
fn without_one_priority(grammar: &Grammar) -> Vec<(ProductionId, Grammar)> {
    let mut found = Vec::new();
    for (line, levels) in grammar.priorities.iter().map(|line| &line.levels).enumerate() {
        for (level, members) in levels.iter().map(|level| &level.members).enumerate() {
            for member in 0..members.len() {
                let mut changed = grammar.clone();
                let levels = &mut changed.priorities[line].levels;
                let dropped = levels[level].members.remove(member);
                levels.retain(|level| !level.members.is_empty());
                found.push((dropped.operator.production(), changed));
            }
        }
    }
    found
}

fn name(grammar: &Grammar, production: ProductionId) -> String {
    format!("{}`", grammar.production(production).name.as_ref().unwrap())
}

#[test]
fn the_real_grammars_get_no_message() {
    for source in [LUA, JAVA, OCAML] {
        let diagnostics = report(&grammar_in(source)).unwrap().diagnostics;
        assert!(diagnostics.is_empty(), "{diagnostics:#?}");
    }
}

#[test]
fn each_priority_dropped_from_lua_gets_one_message() {
    let lua = grammar_in(LUA);
    let changes = without_one_priority(&lua);
    assert!(changes.len() > 20);
    let parser = Interpreter::new(&lua, Options::default()).unwrap();
    for (dropped, grammar) in changes {
        let report = report(&grammar).unwrap();
        let found = messages(&report, &[Lint::MissingPriority]);
        assert!(found.len() == 1 && report.diagnostics.len() == 1, "{:#?}", report.diagnostics);
        assert!(found[0].lines().next().unwrap().contains(&name(&lua, dropped)), "{}", found[0]);
        assert_eq!(found[0].matches("with `priority Expr: ").count(), 2, "{}", found[0]);

        let text = witness(&report.diagnostics[0]);
        // As a chunk, an expression that begins with `#` is a first line to pass over.
        let entry =
            lua.entries().filter(|&entry| parser.parse(entry, text).is_ok()).last().expect("the witness is Lua");
        assert!(matches!(Model::new(&grammar).parse_text(entry, text), Ok(Verdict::Ambiguous(_))), "{text}");
    }
}

#[test]
fn a_gap_with_a_long_witness_is_found_among_harmless_conflicts() {
    let java = grammar_in(JAVA);
    let mut changes = without_one_priority(&java).into_iter();
    let (_, grammar) = changes.find(|(dropped, _)| name(&java, *dropped) == "GenericCall`").unwrap();
    let report = report(&grammar).unwrap();
    let found = messages(&report, &AMBIGUITIES);
    assert!(found.len() == 1 && found[0].contains("priority Expr: GenericCall > "), "{found:#?}");
}
