//! The runtime's view of the tables, held against the productions that the compiler wrote into them.

use bindwise_compiler::collections::BitSet;
use bindwise_compiler::resolve::read_str;
use bindwise_compiler::{Compiled, compile};
use bindwise_model::generate::{Rng, free_grammar};
use bindwise_runtime::grammar::{ENDLESS, Neighbours, NonterminalId, Symbol, TerminalId};

fn compiled(text: &str) -> Compiled {
    compile(&read_str(text).0).unwrap()
}

fn assert_view_agrees(compiled: &Compiled) {
    let (language, lowered) = (compiled.language(&[]), &compiled.lowered);
    let grammar = language.grammar();
    let on_node: BitSet = (0..compiled.bits.count).filter(|bit| bit % 3 != 1).collect();
    assert_eq!(grammar.productions().count(), lowered.productions.len());
    for (production, plain) in grammar.productions().zip(&lowered.productions) {
        assert_eq!(production.head().index(), plain.nonterminal);
        assert!(grammar.productions_of(production.head()).any(|it| it.id == production.id));
        assert_eq!(production.own(), plain.own);
        assert_eq!(production.avoids(on_node.words()), !plain.own.meets(&on_node));
        assert_eq!(production.followers().is_some(), !plain.followed_by.is_empty());
        let symbols = production.symbols().map(|symbol| grammar.index_of(symbol));
        assert!(symbols.eq(plain.symbols.iter().map(|it| lowered.index_of(it.symbol))));
        for (position, occurrence) in plain.symbols.iter().enumerate().filter(|_| plain.ends.is_some()) {
            let own = occurrence.forbidden.union(&occurrence.non_associative);
            let passed = compiled.bits.passed(plain, position, &on_node);
            assert_eq!(production.forbidden_on(position, &on_node), own.union(&passed));
        }
    }
}

#[test]
fn the_view_passes_masks_as_the_compiler_does() {
    let drafts = (0..100).map(|seed| free_grammar(&mut Rng::with_seed(seed)));
    let all: Vec<Compiled> = drafts.filter_map(|draft| compile(&draft.resolve().unwrap()).ok()).collect();
    assert!(all.iter().filter(|compiled| compiled.bits.count > 0).count() > 20);
    all.iter().for_each(assert_view_agrees);
}

#[test]
fn masks_may_be_wider_than_a_word() {
    let productions: String = (0..70).map(|id| format!("Op{id} = E \"o{id}\" E;")).collect();
    let levels: Vec<String> = (0..70).map(|id| format!("left(Op{id})")).collect();
    let compiled = compiled(&format!("pub E {{ X = \"x\"; {productions} }} priority E: {};", levels.join(" > ")));
    assert!(compiled.bits.count > 64);
    assert_view_agrees(&compiled);
}

#[test]
fn lengths_and_neighbours_look_past_what_can_be_empty() {
    let compiled = compiled(r#"pub Top = "(" Item* ")" "!"?; Item { One = "a"; Two = "b" "c"; }"#);
    let language = compiled.language(&[]);
    let grammar = language.grammar();
    let terminal = |text| grammar.terminals().find(|&it| grammar.literal(it) == Some(text)).unwrap();
    let entry = grammar.index_of(Symbol::Nonterminal(NonterminalId(0)));
    assert_eq!(grammar.shortest_lengths(&|it| usize::from(it != TerminalId::END))[entry], 2);
    assert_eq!(grammar.shortest_lengths(&|it| if it == terminal(")") { ENDLESS } else { 1 })[entry], ENDLESS);

    let follow = Neighbours::new(grammar, &|_| true).follow;
    let set = |texts: &[&'static str]| texts.iter().map(|text| terminal(text).index()).collect::<BitSet>();
    assert_eq!(follow[terminal("(").index()], set(&["a", "b", ")"]));
    assert_eq!(follow[terminal("c").index()], set(&["a", "b", ")"]));
    assert_eq!(follow[terminal(")").index()], set(&["!"]).union(&BitSet::of(TerminalId::END.index())));
}
