//! Where layout ends an operand, and where a `#[longest]` list with no layout inside ends.

use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::Verdict;

use crate::harness::{Form, Pair};

/// Asserts the tree or the verdict that the model and the engine give each text, and that a tree prints as itself.
#[track_caller]
fn assert_results(sorts: &str, form: Form, cases: &[(&str, &str)]) {
    let (grammar, diagnostics) = read_str(&format!(r#"skip r"\s+"; token Id = r"[a-z]+" - keywords; {sorts}"#));
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let (pair, engine) = (Pair::new(&grammar, form).unwrap(), Interpreter::new(&grammar, Options::default()).unwrap());
    let entry = grammar.entries().next().unwrap();
    for &(text, wanted) in cases {
        let verdict = pair.compare(text).unwrap().unwrap();
        let Verdict::Tree(tree) = verdict else {
            assert_eq!(format!("{verdict:?}"), wanted, "{text:?}");
            continue;
        };
        assert_eq!(tree.replace('"', ""), wanted, "{text:?}");
        let parsed = engine.parse(entry, text).unwrap();
        let printed = engine.print(&parsed, parsed.nodes.len() - 1, 80).into_result();
        for written in [printed.unwrap(), engine.format(entry, text, 80).unwrap()] {
            assert_eq!(format!("{:?}", engine.parse(entry, &written).unwrap()), tree, "{written:?}");
        }
    }
}

#[test]
fn the_innermost_node_that_can_be_closed_is() {
    assert_results(
        r#"pub E { V = Id; Add = E "+" E; #[offside(e)] Do = "do" e:E; Fun = "fun" E; } priority E: left(Add) > (Do, Fun);"#,
        Form::Lines,
        &[
            ("do x\n    + y", "Do { e: Add(V(x), V(y)) }"),
            ("do x\n+ y", "Add(Do { e: V(x) }, V(y))"),
            ("fun do x\n+ y", "Fun(Add(Do { e: V(x) }, V(y)))"),
            ("do fun x\n+ y", "Add(Do { e: Fun(V(x)) }, V(y))"),
            ("a + do x\n+ y", "Add(Add(V(a), Do { e: V(x) }), V(y))"),
            ("do x +\ny", "Layout"),
        ],
    );
}

#[test]
fn a_block_that_can_take_the_token_stays_open() {
    assert_results(
        r#"pub E { V = Id; App = E E; #[align(body)] Do = "do" body:Line+; } #[offside(e)] Line = e:E;
           priority E: left(App) > Do;"#,
        Form::Lines,
        &[
            ("do a\n   b", "Do { body: [Line { e: V(a) }, Line { e: V(b) }] }"),
            ("do a\nb", "App(Do { body: [Line { e: V(a) }] }, V(b))"),
        ],
    );
}

#[test]
fn an_else_goes_to_the_nearest_if_that_layout_allows() {
    assert_results(
        r#"pub E { V = Id; If = "if" E; #[align("if", "else")] Else = "if" E "else" E; } priority E: Else > If;"#,
        Form::Lines,
        &[("if if a\n   else b", "If(Else(V(a), V(b)))"), ("if if a\nelse b", "Else(If(V(a)), V(b))")],
    );
}

#[test]
fn a_glued_list_takes_only_what_is_an_element() {
    assert_results(
        r#"pub E { N = Name; Field = E "." Id; All = E "." "*"; } #[no_skip] #[longest] Name = Id ++ ".";"#,
        Form::Text,
        &[
            ("a.b.c", "N(Name([a, b, c]))"),
            ("a.b .c", "Field(N(Name([a, b])), c)"),
            ("a. b", "Field(N(Name([a])), b)"),
            ("a.b.*", "All(N(Name([a, b])))"),
        ],
    );
}

#[test]
fn a_glued_list_beats_a_token_of_the_same_length_only() {
    assert_results(
        r#"token Text = r"[a-z0-9]+"; Part { Text = Text; Dash = "-"; }
           pub E { V = Id; App = E E; To = E "->" E; #[no_skip] #[longest] Path = "/" "{" E "}" Part*; }
           priority E: left(App) > left(To);"#,
        Form::Text,
        &[
            ("/{a}b", "Path(V(a), [Text(b)])"),
            ("/{a} b", "App(Path(V(a), []), V(b))"),
            ("/{a}-b->c", "To(Path(V(a), [Dash, Text(b)]), V(c))"),
        ],
    );
}
