//! The formatter can leave parts of a source alone.

use bindwise::PrintErrorKind;
use bindwise::prelude::*;
use bindwise_compiler::diagnostic::Diagnostic;

bindwise::grammar! {
    #![format(off = "# fmt: off", on = "# fmt: on")]
    skip r"\s+";
    skip r"#.*";
    token Name = r"[a-z]+";
    #[format(line_before(body))]
    pub Program = body:Set*;
    Set = Name "=" Name ";";
}

#[test]
fn comments_turn_it_off_and_on() {
    let formatted =
        Program::format("a=b;\n#fmt: off\n  c  =d;\n  e=  f;\n # fmt: on\n g=h; # fmt: off\ni=j; ", 80).unwrap();
    assert_eq!(formatted, "a = b;\n#fmt: off\n  c  =d;\n  e=  f;\n# fmt: on\ng = h; # fmt: off\ni=j; ");
    assert_eq!(Program::format(&formatted, 80).unwrap(), formatted);
    assert_eq!(Program::format("# no fmt: off\na=b;", 80).unwrap(), "# no fmt: off\na = b;\n");
}

#[test]
fn a_range_is_formatted_alone() {
    let source = " a=b;\n   c  =d;\n e=f ;";
    assert_eq!(Program::format_range(source, 6..15, 80).unwrap(), " a=b;\nc = d;\n e=f ;");
    assert_eq!(Program::format_range(source, 0..source.len(), 80), Program::format(source, 80));
    assert_eq!(Program::format_range(source, 0..99, 80).unwrap_err().kind(), PrintErrorKind::Range);
}

#[test]
fn a_switch_that_does_nothing_is_an_error() {
    let error = |settings: &str| {
        let block = format!("#![format({settings})] skip r\"#.*\"; pub A = \"a\";").parse().unwrap();
        let diagnostics = bindwise_compiler::Analysis::new(block, bindwise_compiler::check::Budget::MACRO).diagnostics;
        diagnostics.iter().map(Diagnostic::message).collect::<String>()
    };
    assert!(error("off = \"// off\"").contains("is no comment of this grammar"));
    assert!(error("on = \"# on\"").contains("never off"));
    assert_eq!(error("off = \"# off\""), "");
}
