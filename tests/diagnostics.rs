//! The messages in `docs/diagnostics.md` are those that its grammars get.
//!
//! `BINDWISE_BLESS=1 cargo test --test diagnostics` refreshes the page.

use bindwise_compiler::expand;
use bindwise_compiler::grammar::Lint;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/diagnostics.md");

/// The page with each `text` block replaced by the messages for the grammar before it.
fn refreshed(page: &str) -> String {
    let mut pieces: Vec<String> = page.split("```").map(String::from).collect();
    let mut messages = String::new();
    for block in pieces.iter_mut().skip(1).step_by(2) {
        if let Some((_, rest)) = block.split_once("bindwise::grammar! {") {
            let grammar = rest.rsplit_once('}').unwrap().0;
            messages =
                expand(grammar.parse().unwrap()).diagnostics.iter().map(|it| it.message.clone() + "\n").collect();
        } else if block.starts_with("text\n") {
            *block = format!("text\n{messages}");
        }
    }
    pieces.join("```")
}

#[test]
fn the_page_shows_each_real_message() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let wanted = refreshed(&page);
    if std::env::var_os("BINDWISE_BLESS").is_some() {
        std::fs::write(PAGE, &wanted).unwrap();
    } else {
        assert!(page == wanted, "the page should read:\n{wanted}");
    }
    for name in Lint::ALL.map(Lint::name) {
        let section = wanted.split("\n## ").find(|section| section.starts_with(&format!("`{name}`\n"))).unwrap();
        assert!(section.contains(&format!(" [{name}]\n")), "the grammar under `{name}` does not get that message");
    }
}
