//! A shell's here-documents, whose texts follow the line that asks for them, in order.
//!
//! ```text
//! printf 'cat <<A | diff - <<B\none\nA\ntwo\nB\n' | cargo run --example heredoc
//! ```

mod support;

use std::collections::VecDeque;

/// The words that end the documents which are still to come.
type Waiting = VecDeque<String>;

/// Whole lines, up to the one that is the next waiting word.
fn document(input: &str, at: usize, waiting: &Waiting) -> Option<usize> {
    let word = waiting.front()?;
    let mut end = at;
    for line in input[at..].split_inclusive('\n') {
        end += line.len();
        if line.trim_end_matches(['\r', '\n']) == word {
            return Some(end);
        }
    }
    None
}

bindwise::grammar! {
    state Waiting;
    skip r"[ \t]+";
    token Word = r"[^\s<>|;]+";
    token Newline = r"\r?\n";
    token Lines = extern document;

    pub Script = Line*;

    Line = commands:Command ** ("|" | ";") end:Newline ~ documents:Documents;

    Command = name:Word arguments:Argument*;

    Argument {
        Word = Word;
        Output = ">" Word;
        #[update(state.push_back(word.to_owned()))]
        Document = "<<" word:Word;
    }

    #[no_skip]
    #[count(all = state.len())]
    Documents = all:Document*;

    #[update(state.pop_front())]
    Document = Lines;
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", Script::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn documents_follow_their_line_in_order() {
        let tree = Script::parse("cat <<A | diff - <<B > out\n  B <<C\nA\nA\nB\nls\n").unwrap();
        let texts: Vec<&str> = tree.walk().filter_map(|node| Some(node.get::<Document>()?.0)).collect();
        assert_eq!(texts, ["  B <<C\nA\n", "A\nB\n"]);
        assert_eq!(tree.0.len(), 2);
    }

    #[test]
    fn a_document_that_never_ends_is_an_error() {
        assert_eq!(Script::parse("cat <<A\ntext\n").unwrap_err().kind(), bindwise::ErrorKind::Syntax);
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Script>();
    }
}
