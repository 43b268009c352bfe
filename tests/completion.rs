//! Completion in grammars that run Rust code, which the interpreter cannot.

bindwise::grammar! {
    skip " ";
    token Size: usize = r"[0-9]+";
    token Name = r"[a-z]+";

    #[count(items = size)]
    pub Row = "[" size:Size items:Name* "]";

    pub Statement = Value ";";
    Value {
        Name = Name;
        #[count(entries = size)]
        Array = size:Size entries:Value*;
        #[guard(open == close)]
        Element = "<" open:Name ">" "</" close:Name ">";
    }
}

fn at_end(complete: fn(&str, usize) -> Vec<bindwise::Completion>, text: &str) -> String {
    complete(text, text.len()).iter().map(ToString::to_string).collect::<Vec<_>>().join(" ¦ ")
}

#[test]
fn a_counted_list_goes_on_until_it_is_full() {
    for (text, wanted) in [("[0 ", "]"), ("[2 ", "$Name]"), ("[2 a ", "$Name"), ("[2 a b ", "]")] {
        assert_eq!(at_end(Row::complete, text), wanted, "{text}");
    }
    for (text, is_full) in [("0 ", true), ("2 ", false), ("2 a ", false), ("2 a 1 ", false), ("2 a 1 b ", true)] {
        let wanted = if is_full { ";".into() } else { at_end(Statement::complete, "1 ") };
        assert_eq!(at_end(Statement::complete, text), wanted, "{text}");
    }
    assert!(at_end(Statement::complete, "1 ").starts_with("$Name ¦ $Size"));
}

#[test]
fn a_template_is_not_held_against_its_guard() {
    assert_eq!(at_end(Statement::complete, "<a></"), "$Name >");
    assert_eq!(at_end(Statement::complete, "<a></a> "), ";");
}
