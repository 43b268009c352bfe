//! `flag` items, and the attributes that name flags.

use super::{refused, sound};
use crate::grammar::text::production_text;

#[test]
fn each_mistake_gets_one_message() {
    let many: Vec<String> = (0..32).map(|number| format!("f{number}")).collect();
    for (marked, words) in [
        ("flag on; pub S = #[set(one)] T; #[unless(§one)] T = Id;", "no flag `one`; did you mean `on`?"),
        ("pub S { #[when(§inside)] A = Id; }", "declare it with `flag inside;`"),
        ("flag a, §a; pub S = Id;", "already the name of a flag"),
        ("flag §; pub S = #[set(a)] Id;", "the flag's name"),
        ("flag a; pub S { #[§when(!a)] A = Id; }", "Rust code goes in `#[guard]`"),
        ("flag a; pub S = #[§set] Id;", "expected the names of flags"),
        ("flag a; pub S { #[when(a)] #[unless(§a)] A = Id; }", "both `#[when]` and `#[unless]`"),
        ("flag a; pub S { #[§set(a)] A = Id; }", "belongs before a symbol"),
        ("flag a; pub S = #[§when(a)] Id;", "belongs before a production"),
        ("flag a; #[derive(Other)] #[§when(a)] pub S { A = Id; }", "belongs before a production"),
        (&format!("flag {}, §more; pub S = Id;", many.join(", ")), "at most 32 flags"),
    ] {
        refused(marked, &[words]);
    }
}

#[test]
fn what_decides_nothing_gets_a_warning() {
    refused("flag §a; pub S = #[set(a)] T; T = Id;", &["no production has `#[when(a)]`"]);
    refused("flag §a; pub S { #[unless(a)] A = Id; }", &["never set"]);
    refused("flag a; pub S = #[set(a)] T #[set(§a)] U; #[when(a)] T = Id; U = #[set(a)] T;", &["tests `a`"]);
    sound("flag a; pub S = In<T> In<Id>; In<X> = #[set(a)] X; #[when(a)] T = Id;");
}

#[test]
fn the_inner_change_wins() {
    let grammar = sound("flag a, b; pub S = #[set(a, b)] (T #[unset(a)] T*); #[when(b)] #[unless(a)] T = Id;");
    let text = production_text(&grammar, &grammar.productions[0]);
    assert_eq!(text, "S = (#[set(a, b)] T #[set(b)] #[unset(a)] T*);");
}

#[test]
fn a_derive_keeps_its_helper_and_a_grammar_its_own_names() {
    let grammar =
        sound("#[derive(Other)] #[when(x)] pub S = T; #[derive(Other)] T { #[unless(x)] A = flag; } flag = Id;");
    assert!(grammar.sorts[0].attributes.to_string().contains("when"));
    assert!(grammar.productions[1].attributes.to_string().contains("unless"));
}
