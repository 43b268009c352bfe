//! Each wrong use of a sign, of `#[strict]` or of a level as a symbol gets one error, at the token that `§` marks.

use super::refused;

const SIGNS: &str = r#"Op { Add = "+"; Mul = "*"; } pub E { V = Id; Bin = E Op E; }"#;
const LINE: &str = "priority E: left(Bin(Mul)) > left(Bin(Add));";

#[test]
fn in_a_line() {
    for (line, words) in [
        ("priority E: left(§Mul) > left(Bin(Add));", "did you mean `Bin(Mul)`?"),
        ("priority E: left(§Bni(Mul, Add));", "did you mean `Bin`?"),
        ("priority E: left(§Op(Mul, Add));", "did you mean `Bin`?"),
        ("priority E: left(Bin(Mul, §Ad));", "`Op` has no production `Ad`; did you mean `Add`?"),
        ("priority E: §infixl(Bin);", "is not `left`, `right`"),
        ("priority E: left(V(§Add));", "has no `Add` in it"),
        ("#[§strcit] priority E: left(Bin);", "did you mean `strict`?"),
        ("#[strict] #[§strict] priority E: left(Bin);", "is repeated"),
        ("#[strict§(all)] priority E: left(Bin);", "takes no arguments"),
        ("#[§strict] pub S = E;", "belongs before a `priority` line"),
    ] {
        refused(&format!("{SIGNS} {line}"), &[words]);
    }
}

#[test]
fn in_a_symbol() {
    for (symbols, words) in [
        ("E - Bin(§Add)", "is written `Bin::Add`"),
        ("E >= Bin§(Add, Mul)", "as in `Bin::Add`"),
        ("E >= §Add", "did you mean `Bin::Add`?"),
        ("E >= §(V, Bin)", "one production's name"),
        ("E >= §V", "`V` has no level"),
        ("E > §E", "write it in quotes"),
        ("E §<= Bin", "a level after `>=` or `>`"),
        ("Id §>= Bin", "must directly follow a sort's name"),
        ("E* §> Bin", "must directly follow a sort's name"),
        ("Two<E §>= Bin::Add>", "`Sort<(Expr >= Add)>`"),
        ("Two<E §> Bin>", "`Sort<(Expr > Add)>`"),
        ("Two<E §> Bin::Add>", "`Sort<(Expr > Add)>`"),
    ] {
        refused(&format!("{SIGNS} {LINE} Two<T> = T T; pub S = {symbols};"), &[words]);
    }
    refused(r#"token Word = "a" §> keywords; pub S = Word;"#, &["a pattern takes `-`"]);
}

#[test]
fn a_sort_that_cannot_be_the_operator() {
    for (signs, symbols, words) in [
        ("Id", "E Op E", "only literals and position tests, and `Mul` has `Id`"),
        (r#""*""#, "E (Op E)+", "not inside a group, a list or an optional"),
        (r#""*""#, "E Op E Op E", "more than one `Op`"),
    ] {
        let sorts = format!(r#"Op {{ Add = "+"; Mul = {signs}; }} pub E {{ V = Id; Bin = {symbols}; }}"#);
        refused(&format!("{sorts} priority E: left(Bin(§Mul)) > left(Bin(Add));"), &[words]);
    }
}
