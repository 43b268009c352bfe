//! What is measured and checked on real files.

use std::fs;

use bindwise::Syntax;

use crate::Language;
use crate::typing::{Item, Tally, cuts, items};

/// How many invalid cuts are counted, the most from one line, and the longest file that is cut.
const CUTS: usize = 2000;
const MOST_FROM_A_LINE: usize = 24;
const LONGEST_FILE: usize = 40_000;

fn peer_items(parser: &mut tree_sitter::Parser, text: &str) -> Vec<Item> {
    let tree = parser.parse(text, None).expect("no time limit is set");
    let (root, mut cursor) = (tree.root_node(), tree.walk());
    let nodes = root.named_children(&mut cursor).filter(|node| !node.kind().contains("comment"));
    nodes.map(|node| (node.byte_range(), node.kind().to_owned(), !node.has_error())).collect()
}

pub(crate) fn typing(language: &Language, paths: &[&str]) {
    let (random, mut peer) = (&mut fastrand::Rng::with_seed(2), language.peer_parser());
    let (mut tally, mut peer_intact) = (Tally::default(), 0);
    for _ in 0..100 * CUTS {
        let Ok(text) = fs::read_to_string(paths[random.usize(..paths.len())]) else { continue };
        if tally.cuts >= CUTS {
            break;
        } else if text.len() > LONGEST_FILE || !(language.parses)(&text) {
            continue;
        }
        let whole = (language.syntax)(&text);
        let (before, peer_before) = (items(&whole), peer_items(&mut peer, &text));
        for cut in cuts(&whole, random).into_iter().take(MOST_FROM_A_LINE) {
            let syntax = (language.syntax)(&cut.text);
            if !syntax.errors().is_empty() {
                tally.add(&cut, &before, &syntax);
                peer_intact += usize::from(cut.keeps(&peer_before, &peer_items(&mut peer, &cut.text)));
            }
        }
    }
    let [few, on_the_line, intact, peer] =
        [tally.few_errors, tally.on_the_line, tally.intact, peer_intact].map(|count| tally.share(count));
    println!(
        "{}: {} cuts, at most 2 errors {few}, most errors {}, first on the line {on_the_line}, intact {intact}, \
         in tree-sitter {peer}",
        language.extension, tally.cuts, tally.most_errors
    );
}

/// Each file is its tokens and its reprinted tree. A damaged copy is its tokens too, and what an edit makes of the file.
pub(crate) fn check<'p>(language: &Language, paths: impl Iterator<Item = &'p str>) -> Result<(), String> {
    let is_whole = |syntax: &Syntax| syntax.tokens().map(|token| token.text()).collect::<String>() == syntax.text();
    let (random, mut files, mut faults) = (&mut fastrand::Rng::with_seed(0), 0, Vec::new());
    for (path, text) in paths.filter_map(|path| Some((path, fs::read_to_string(path).ok()?))) {
        let mut syntax = (language.syntax)(&text);
        let mut require = |holds: bool, fault: &str| faults.extend((!holds).then(|| format!("{path}: {fault}")));
        require(is_whole(&syntax), "its tokens are not its text");
        require(
            !(language.parses)(&text) || (language.reprinted)(&text).as_ref() == Ok(&text),
            "it reprints otherwise",
        );
        let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let start = boundary(random.usize(..=text.len()));
        let typed = ["", "(", "\"", "\n", "}", "?"][random.usize(..6)];
        syntax.edit(start..boundary(start + random.usize(..20)), typed).map_err(|error| error.to_string())?;
        require(is_whole(&syntax), "the tokens of a damaged copy are not its text");
        require(syntax == (language.syntax)(syntax.text()), &format!("an edit at {start} is not a fresh parse"));
        files += 1;
    }
    println!("{}: {files} files, {} faults", language.extension, faults.len());
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}
