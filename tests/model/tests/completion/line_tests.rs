//! Proposals in grammars with `line_break`.

use bindwise_compiler::resolve::read_str;

const GRAMMAR: &str = r##"
    skip r"\s+";
    token Id = r"[a-z]+" - keywords;
    pub File = Stmt*;
    Stmt {
        Eval = E (";" | line_break | eof);
        Section = "section" Id line_break "#" Id;
        Directive = line_break "%" Id;
    }
    E { V = Id; Neg = "-" E; Mul = E "*" E; Sum = E !line_break ("+" | "-") E; }
    priority E: Neg > left(Mul) > left(Sum);
"##;

fn at_end(text: &str) -> Vec<String> {
    let grammar = read_str(GRAMMAR).0;
    let proposals = crate::engine(&grammar).complete(grammar.entries().next().unwrap(), text, text.len());
    proposals.iter().map(ToString::to_string).collect()
}

#[test]
fn only_what_fits_on_the_line_is_proposed() {
    assert_eq!(at_end("a "), [";", "* $E", "+ $E", "- $E"]);
    assert_eq!(at_end("a; "), ["section $Id\n# $Id", "$Id", "-$E", "$E;", "$E * $E", "$E + $E", "$E - $E"]);
    let on_next_line = at_end("a\n");
    let has = |wanted: &str| on_next_line.iter().any(|it| it == wanted);
    assert!(has("* $E") && has("% $Id") && has("-$E") && !has("+ $E") && !has("- $E"), "{on_next_line:?}");
}
