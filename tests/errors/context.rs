//! Recovery and printing with guards, counts and state.

use bindwise::sample::Sampler;
use bindwise::{Node, Options, ParseError, PrintErrorKind};

bindwise::grammar! {
    state Vec<String>;
    skip " ";
    token Name = r"[a-z]+" - keywords;
    token Size: usize = r"[0-9]";

    #[guard(open == close, "the closing tag has another name")]
    pub Element = "<" open:Name ">" children:Element* "</" close:Name ">";

    pub Rows = Row*;
    #[count(cells = size)]
    Row = size:Size cells:Name* ";";

    #[guard(left != right && sign != "+" && extra != Some("a"))]
    pub Pair = left:Name sign:("+" | "-") right:Name extra:Name? ".";

    pub Program = Statement*;
    Statement {
        #[update(state.push(name.to_owned()))]
        Let = "let" name:Name ";";
        #[guard(state.iter().any(|known| known == name), "this name is not declared")]
        Use = "use" name:Name ";";
        #[scoped]
        Block = "{" Statement* "}";
    }
}

fn apply(text: &str, errors: &[ParseError]) -> String {
    let mut text = text.to_owned();
    errors.iter().flat_map(ParseError::repair).rev().for_each(|edit| text.replace_range(edit.span(), edit.text()));
    text
}

/// The repaired text, once it is clear that it parses to the recovered tree.
macro_rules! repaired {
    ($sort:ident, $text:expr) => {{
        let text: &str = $text;
        let recovered = $sort::recover(text);
        let repaired = apply(text, &recovered.errors);
        let tree = recovered.tree.unwrap_or_else(|| panic!("{text:?} has no tree: {:?}", recovered.errors));
        assert_eq!($sort::parse(&repaired), Ok(tree), "{text:?} became {repaired:?}");
        repaired
    }};
}

#[test]
fn a_closing_tag_gets_the_name_that_its_guard_wants() {
    assert_eq!(repaired!(Element, "<ul><li></il></ul>").replace(' ', ""), "<ul><li></li></ul>");
    assert_eq!(repaired!(Element, "<ul></>").replace(' ', ""), "<ul></ul>");
    assert_eq!(repaired!(Element, "<ul><li>").replace(' ', ""), "<ul><li></li></ul>");
}

#[test]
fn guards_and_counts_see_made_up_tokens() {
    for text in ["a - .", "b c .", "a -", "- a .", "a + b ."] {
        repaired!(Pair, text);
    }
    assert_eq!(repaired!(Rows, "3 b"), "3 b b b;");
    assert!(repaired!(Rows, "1 b c; 1 d;").ends_with("; 1 d;"));
    assert_eq!(repaired!(Program, "let ; use a;").replace(' ', ""), "leta;usea;");
}

#[test]
fn broken_sentences_become_ones_that_the_code_accepts() {
    macro_rules! splice {
        ($($sort:ident),*) => {$(
            let sentences: Vec<String> = Sampler::new::<$sort>(5).max_tokens(25).take(100).collect();
            assert_eq!(sentences.len(), 100);
            let mut trees = 0;
            for (index, pair) in sentences.windows(2).enumerate() {
                let cut = |text: &str| index * 7 % (text.len() + 1);
                let text = [&pair[0][..cut(&pair[0])], &pair[1][cut(&pair[1])..]].concat();
                // A repair is final, and a guard may refuse it only later.
                if $sort::recover(&text).tree.is_some() {
                    repaired!($sort, &text);
                    trees += 1;
                }
            }
            assert!(trees >= 90, "{}: {trees} of 99", stringify!($sort));
        )*};
    }
    splice!(Element, Rows, Pair, Program);
}

#[test]
fn recovery_starts_from_the_given_state() {
    let recovered = Program::recover_with("use b use b;", Options::new().state(vec!["b".into()]));
    assert_eq!(apply("use b use b;", &recovered.errors), "use b; use b;");
}

#[test]
fn trees_print_unless_the_code_refuses_their_text() {
    macro_rules! round_trip {
        ($($sort:ident),*) => {$(
            for sentence in Sampler::new::<$sort>(1).take(50) {
                let tree = $sort::parse(&sentence).unwrap();
                assert_eq!($sort::parse(&tree.try_to_string().unwrap()), Ok(tree));
            }
        )*};
    }
    round_trip!(Element, Rows, Pair, Program);

    let element = Node::new(Element { open: "a", children: vec![], close: "b" });
    let rows = Node::new(Rows(vec![Node::new(Row { size: 2, cells: vec!["a"] })]));
    let program = Program::parse_with("use b;", Options::new().state(vec!["b".into()])).unwrap();
    for (printed, node, words) in [
        (element.try_to_string(), "Element", "the closing tag has another name"),
        (rows.try_to_string(), "Row", "its count is 2"),
        (program.try_to_string(), "Use", "this name is not declared"),
    ] {
        let (error, message) = printed.map_err(|error| (error.kind(), error.to_string())).unwrap_err();
        assert_eq!(error, PrintErrorKind::Misread);
        assert!(message.contains(words) && message.contains(&format!("{node}`")), "{message}");
    }
    assert_eq!(program.to_string(), "use b;");
}
