use super::{TOKENS, read_str, refused, shape};
use crate::diagnostic::Severity;

#[test]
fn a_use_stands_for_the_symbols_in_parentheses() {
    assert_eq!(
        shape(r#"pub S = path:Path? !Sign ints:Int ++ Sign; alias Path = Id "."; alias Sign = "+" | "-";"#),
        shape(r#"pub S = path:(Id ".")? !("+" | "-") ints:Int ++ ("+" | "-");"#),
    );
}

#[test]
fn exclusions_add_up() {
    let sort = r#"E { V = Id; N = Int; Neg = "-" E; }"#;
    assert_eq!(
        shape(&format!("pub S = Name - V; alias Name = Simple - N; alias Simple = E - Neg; {sort}")),
        shape(&format!("pub S = E - (Neg, N, V); {sort}")),
    );
}

#[test]
fn a_sort_may_still_be_called_alias() {
    assert_eq!(shape("pub S = alias Id; alias = Int;"), "alias Id");
}

#[test]
fn each_mistake_is_one_error() {
    refused(r#"pub S = A A; alias A = "(" B ")"; alias B = §A?;"#, &["defined through itself"]);
    refused("pub S = A; alias A = Id; alias §A = Int;", &["already the name of an alias"]);
    refused("pub §S = Id; alias S = Int;", &["already the name of an alias"]);
    refused("pub S = A; alias A = §Missing;", &["there is no sort or token `Missing`"]);
}

#[test]
fn an_unused_alias_is_a_warning() {
    let (_, found) = read_str(&format!("{TOKENS} pub S = Id; alias A = Int;"));
    assert!(matches!(&found[..], [only] if only.severity == Severity::Warning && only.message().contains("`A`")));
}

#[test]
fn growth_is_bounded() {
    for (count, copies, limit) in [(40, 2, "more than 100000 symbols"), (1000, 1, "more than 64 deep")] {
        let link = |index: usize| format!("alias A{index} = {};", format!("A{} ", index + 1).repeat(copies));
        let chain: String = (0..count).map(link).collect();
        let (_, errors) = read_str(&format!("{TOKENS} pub S = A0; {chain} alias A{count} = Id;"));
        assert!(matches!(&errors[..], [only] if only.message().contains(limit)), "{errors:#?}");
    }
}
