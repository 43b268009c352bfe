//! Each mistake gets one error, at the token that `§` marks.

use super::{joined, refused, show_symbols, sound};
use crate::resolve::read_str;

#[track_caller]
fn each_refused(cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        refused(marked, &[words]);
    }
}

#[test]
fn names() {
    each_refused(&[
        (r#"pub Expr { V = Id; Neg = "-" §Exrp; }"#, "no sort or token `Exrp`; did you mean `Expr`?"),
        ("pub S = §id;", "did you mean `Id`?"),
        ("pub S = §Missing ** \",\";", "no sort or token `Missing`"),
        ("pub S = §Missing - P;", "no sort or token `Missing`"),
        ("pub S = Id; §S = Int;", "already the name of a sort"),
        (r#"pub S { A = "a" S; } §S { B = Id; } priority S: A > B;"#, "already the name of a sort"),
        ("pub S = Id - P; §Id { P = Int; }", "already the name of a token"),
        (r#"pub S = Id; token §S = "s";"#, "already the name of a sort"),
        (r#"pub S { A = "a" S; §A = Id; }"#, "already has a production `A`"),
        ("pub S = a:Id §r#a:Id;", "already has a label"),
        ("pub §Self = Id;", "does not allow `Self`"),
        ("pub S = §self:Id;", "does not allow `self`"),
        ("pub S { §crate = Id; }", "does not allow `crate`"),
        (r#"pub S = Id; §_ = "(" S ")";"#, "a bracket stands inside"),
        ("pub S { §parse = Id; }", "would hide `S::parse`"),
        ("§S = Id;", "no sort is `pub`"),
        (r#"soft §"mtach"; pub S = "match";"#, "did you mean `\"match\"`?"),
    ]);
    assert!(read_str("").1[0].message().contains("needs a `pub` sort"));
    assert!(read_str("pub S = (;").1[0].message().contains("unclosed"));
}

#[test]
fn operators() {
    for (marked, words) in [
        ("priority §Exp: Neg;", "did you mean `Expr`?"),
        ("priority §Id: Neg;", "is a token"),
        ("priority Expr: §Nge;", "did you mean `Neg`?"),
        ("priority Expr: §Add;", "did you mean `Bin::Add`?"),
        ("priority Expr: §Binary::Add;", "did you mean `Bin`?"),
        ("priority Expr: §Expr::Neg;", "did you mean `Neg`?"),
        ("priority Expr: Bin::§Ad;", "did you mean `Add`?"),
        ("priority Expr: Neg::§Add;", "does not just wrap"),
        ("priority Expr: §lfet(Neg);", "did you mean `left`?"),
        ("priority Expr: left§();", "expected a production's name"),
        ("priority Expr: Neg §< Bin;", "expected `>`"),
        ("priority Expr: Neg.§right;", "expected `left`"),
        ("priority Expr §Neg > Bin;", "expected `:`"),
        ("S = Expr - §Ng;", "did you mean `Neg`?"),
        (r#"S = Expr - §"-";"#, "one of its productions"),
        ("S = Expr* §- Neg;", "directly follow"),
        ("S = Id §- keywords;", "is a token"),
    ] {
        let rest = r#"pub Expr { V = Id; Neg = "-" Expr; Bin = Binary; } Binary { Add = Expr "+" Expr; }"#;
        refused(&format!("{marked} {rest}"), &[words]);
    }
}

#[test]
fn syntax() {
    each_refused(&[
        (r#"pub S { A = §"a" B = Id; }"#, "expected `;`"),
        (r#"pub S { A = "a"; B = §Id }"#, "expected `;`"),
        ("S = §Id pub T = S;", "expected `;`"),
        ("pub S = §T T { A = Id; }", "expected `;`"),
        (r#"skip §" " token T = "t"; pub S = T;"#, "expected `;`"),
        (r#"pub S { A = "a"§, B = Id; }"#, "`;` ends a production"),
        ("pub S { A = Id; }§;", "no `;` follows"),
        ("pub S §= { A = Id; }", "has no `=`"),
        ("pub S§: Id;", "expected `=` or `{`"),
        (r#"pub S { A §"a" S; }"#, "expected `=`"),
        (r#"pub S { §"a"; B = "b" S; } priority S: A;"#, "expected a production"),
        (r#"pub S = Id §=> { make(x) };"#, "needs a sort with a type"),
        (r#"pub S = §[Id];"#, "an optional part"),
        (r#"pub S { A = Id §| Int Int; }"#, "cannot separate productions"),
        (r#"pub S { V = Id; _ = §"("S ")"; }"#, "put a space"),
        (r#"pub S = §"from"I Id;"#, "put a space"),
        ("pub S = §'+';", "write `\"+\"`"),
        (r#"§tokn T = "t"; pub S = T;"#, "did you mean `token`?"),
        ("§enum S { A = Id; }", "starts no item"),
        ("pub§(crate) S = Id;", "takes no scope"),
        (r#"§pub token T = "t"; pub S = T;"#, "only a sort"),
        (r#"pub S { A = Id; §skip " "; }"#, "outside a sort's braces"),
        (r#"token T §"t"; pub S = T;"#, "expected `=`"),
        (r#"token T: §= "t"; pub S = T;"#, "expected a type"),
        ("token T = extern§; pub S = T;", "path of a function"),
        ("skip §extern f; pub S = Id;", "only a token"),
        ("soft §a; pub S = Id;", "in quotes"),
        ("pub S = Id §* *;", "needs a separator"),
        ("pub S = a:Id ** §b:Int;", "cannot have a label"),
        (r#"pub S = Id §**; ",";"#, "needs a separator"),
        ("§{ A = Id; } pub S = T;", "expected a sort"),
        (r#"token §: u8 = "1"; pub S = T;"#, "the token's name"),
        ("pub S { A = Id; } S§: A > B;", "expected `=` or `{`"),
        ("pub S = §~ Id;", "none before"),
        ("pub S = (Id §~)*;", "none after"),
        ("pub S = Id ~ §~ Id;", "none before"),
        ("pub S = a:§;", "expected a name"),
        ("pub S = Id; #[§longest]", "expected an item"),
    ]);
}

#[test]
fn what_is_not_supported() {
    each_refused(&[
        ("pub S = Id§<Int>;", "takes no arguments"),
        (r#"use a::§F { A as B }; pub E { Neg = "-" E B; } priority E: Neg > Add;"#, "was not found"),
        ("#[guard(§b.is_ok())] pub S = a:Int b:T; T = Int;", "cannot use it"),
        ("#[count(§a = 1)] pub S = a:Int;", "no list"),
        ("#[count(a = §b)] pub S = a:Int* \";\" b:Int;", "not known yet"),
        ("#[§update(state.push(a))] pub S = a:Int;", "needs a state"),
        ("#[align(§b)] pub S = a:Int+;", "no label `b`"),
        ("#[align(§a)] pub S = a:Int;", "no list"),
        ("#[indent(§\"x\", a)] pub S = \"x\" \"x\" a:Int;", "more than once"),
        ("#[newline_indent(b, §a)] pub S = a:Int b:Int;", "does not come after"),
        ("#[layout(a.first.§row == 1)] pub S = a:Int;", "`.line` or `.col`"),
        ("pub S { #[§cfg(test)] A = Id; }", "not supported"),
    ]);
}

#[test]
fn symbols() {
    each_refused(&[
        (r#"pub S = §r"[a-z]";"#, "give it a name"),
        (r#"pub S = §""*;"#, "cannot be empty"),
        ("pub S = §()*;", "cannot be empty"),
        ("pub S = a:Id §Int Id;", "has no label"),
        (r#"pub S = a:Id ("," §b:Id)*;"#, "inside parentheses"),
        (r#"pub S = §a:!"x" Id;"#, "no value to label"),
        ("pub S = Id ** (§T | T); T = Id;", "`T` is a sort"),
        (r#"pub S = !("a" §"b" | "c" "d") Id;"#, "not a sequence"),
        (r#"pub S = Id ** ("a" | §"b"+);"#, "a separator is one"),
        (r#"pub S = ("a" §|);"#, "on each side"),
        ("pub S = !§T Id; T = Id;", "a lookahead is for one"),
        (r#"pub S = !§"a"* Id;"#, "a lookahead is for one"),
        (r#"pub S = (§!"a")? Id;"#, "cannot be optional"),
        ("pub S = Id ** §T; T = Id;", "a separator is one"),
    ]);
}

#[test]
fn brackets() {
    each_refused(&[
        (r#"pub E { V = Id; §_ = "(" ")"; }"#, "has no `E`"),
        (r#"pub E { V = Id; _ = "(" §E? ")"; }"#, "exactly one `E`"),
        (r#"pub E { V = Id; _ = "(" §Id ")"; }"#, "exactly one `E`"),
        (r#"pub E { V = Id; _ = "(" E §E ")"; }"#, "would be lost"),
        (r#"pub E { V = Id; _ = §("(" | "[") E; }"#, "would be lost"),
        (r#"pub E { V = Id; §_ = "("? E !")"; }"#, "some text around"),
    ]);
}

#[test]
fn derivations() {
    each_refused(&[
        ("pub §S {}", "has no productions"),
        (r#"pub S { A = S "a"; B = T; } §T = "t" U; U = T+ "u";"#, "`T` derives no text"),
        (r#"pub §E { _ = "(" E ")"; }"#, "derives no text"),
        ("pub S = §S;", "can derive itself"),
        ("pub S { V = Id; Many = §S ++ \",\"; }", "can derive itself"),
        (r#"pub S { V = Id; W = "a"? §T N; } T = U; U = S !"x"; N = ;"#, "through `T` and `U`"),
        ("pub S { Empty = ; Two = §S S; }", "can derive itself"),
        ("pub S = §Id?*;", "can be empty"),
        (r#"pub S = (§T ++ ",")*; T = Id*;"#, "can be empty"),
        ("pub S = §S*;", "can be empty"),
    ]);
}

#[test]
fn patterns() {
    for (marked, words) in [
        (r#"token T = §r"ab[c";"#, "at its character 3: unclosed character class"),
        (r#"token T = §r"\p{Nope}";"#, "Unicode property not found"),
        (r#"token T = §r"(?-u)\xff";"#, "invalid UTF-8"),
        (r#"token T = §r"a(?!b)";"#, "`!X`"),
        (r#"token T = §r"^a*";"#, "need the flag `m`"),
        (r#"token T = §r"a"i;"#, "(?i)"),
        (r#"token §T = r"a*|[^\s\S]";"#, "empty text"),
        (r#"token §T = U !"a"; token U = "u"?;"#, "empty text"),
        (r#"token §T = "t"*; token U = T; skip T;"#, "empty text"),
        (r#"token T = "t"; token §Unused = "";"#, "empty text"),
        (r#"token T = "t"; token W = " "*; skip §W;"#, "empty text"),
        (r#"token §T = T "a" | "b";"#, "reaches itself"),
        (r#"token §T = "a"? U; token U = !T "u";"#, "before it takes any text, through `U`"),
        (r#"token T = U; token §U = "(" U ")";"#, "matches no text"),
        ("token T = §S;", "is a sort"),
        ("token T = §Itn*;", "did you mean `Int`?"),
        ("token T = Id - §keyword;", "did you mean `keywords`?"),
        (r#"token T = Id §-- "a";"#, "takes `-`"),
        (r#"token T = Id §** ",";"#, "no separated lists"),
        ("token T = §a:Id;", "no later part of this pattern is `a`"),
        ("token T = &(a:Id) §a Id;", "unknown after it"),
        (r#"token T = §r"(a)\1";"#, "outside the quotes"),
        ("token T = Id §~ Id;", "needs no `~`"),
        ("token T = Id §|;", "on each side"),
        ("token T = §;", "expected a pattern"),
    ] {
        refused(&format!("{marked} pub S = T;"), &[words]);
    }
}

#[test]
fn attributes() {
    each_refused(&[
        ("#[longest] #[§shortest] pub S = Id+;", "both"),
        ("#[prefer] #[§prefer] pub S = Id;", "repeated"),
        ("#[longest§(a)] pub S = Id+;", "no arguments"),
        ("#[§longest] pub S { A = Id+; }", "before a production"),
        ("pub S = Id #[§longest] Id+;", "before a production"),
        ("#[§operand] pub S = Id;", "before a symbol"),
        ("pub S = #[§operand] Id;", "with a sort in it"),
        (r#"#[§example("a")] pub S = Id;"#, "before a `token`"),
        ("#[§longst] pub S = Id+;", "did you mean `longest`?"),
        ("pub S { #[§derive(Eq)] A = Id; }", "on a sort"),
        (r#"#[§serde(skip)] skip " "; pub S = Id;"#, "means nothing here"),
        (r#"#[§parse_with(f)] token T = "t"; pub S = T;"#, "with a type"),
        (r#"#[§parse_with("f")] token T: u8 = "t"; pub S = T;"#, "path of a function"),
        (r#"#[§example(1)] token T: u8 = "1"; pub S = T;"#, "one text"),
        (r#"#[§allow(unreachable)] token T = "t"; pub S = Id;"#, "on the block"),
        ("#![allow(§missing_priorty)] pub S = Id;", "did you mean `missing_priority`?"),
        ("#![warn(§contradictory_priority)] pub S = Id;", "always an error"),
        ("#[§expect(ambiguous)] pub S = Id;", "takes `allow`"),
        ("pub S { #![§allow(ambiguous)] A = Id; }", "whole block"),
    ]);
}

#[test]
fn all_errors_come_in_one_run_and_the_types_survive() {
    let grammar = refused(
        r#"token Bad = §r"(";
        pub Expr {
            Neg = "-" §Exp;
            Add = Expr "+" §Expr
            Call = f:Expr §Expr* args:§Missing;
            Paren = §"("Expr ")" §% Bad;
            §Neg = §Other;
        }
        priority Expr: Neg > Add;"#,
        &["regular", "`Expr`?", "`;`", "no label", "`Missing`", "space", "`%`", "already", "`Other`"],
    );
    let variants = joined(&grammar.productions, "; ", |production| {
        format!("{} = {}", production.name.as_ref().unwrap(), show_symbols(&grammar, &production.symbols))
    });
    let expected = "Neg = '-' Expr; Add = Expr '+' Expr; Call = f:Expr _1:star(Expr) args:Unknown; \
                    Paren = '(' Expr ')' Bad";
    assert_eq!(variants, expected);
}

#[test]
fn the_attributes_of_other_generators_get_their_counterpart() {
    refused("pub S { #[§avoid] A = Id; #[§left] B = Int; }", &["`#[prefer]`", "priority Sort: left("]);
    refused("#[derive(Eq, serde::Serialize)] pub S { #[§prefers] A = Id; }", &["did you mean `prefer`"]);
    refused("#[derive(Own)] pub S = T; T { #[§bracket] A = Id; }", &["name the production `_`"]);
}

#[test]
fn a_derive_may_own_any_attribute_of_its_sort() {
    for derive in ["derive(Own)", "cfg_attr(test, derive(other::Own))"] {
        let grammar = sound(&format!("#[{derive}] #[example] pub S {{ #[left] #[prefers] A = Id; }}"));
        assert_eq!(grammar.productions[0].attributes.to_string().replace(' ', ""), "#[left]#[prefers]");
    }
}

#[test]
fn a_misspelt_definition_is_one_error_however_often_it_is_used() {
    refused("pub S { A = §Name; B = Name Name?; } token Nmae = \"n\";", &["did you mean `Nmae`"]);
}

#[test]
fn types_and_actions_go_together() {
    each_refused(&[
        ("pub S { A = Id §=> 1; B = Int => 2; C = Id Id; }", "write `S: Type`"),
        ("pub S: u8 { §A = Id Id; B = Int; }", "`A` needs an action"),
        (r#"pub S: u8 { A = Int; _ = "(" s:S ")" §=> s; }"#, "a bracket passes its value on"),
        ("pub S: Box<§S> = Id => todo!();", "`ast::S`"),
        ("#[§derive(Eq)] pub S: u8 = Int;", "where that is defined"),
        ("pub S: u8 { A = Id §=> f(1) B = Int => 2; } priority S: B > A;", "end it with `;`"),
        ("pub S: u8 = Id => §;", "a Rust expression"),
        ("pub S: §= Id => 1;", "expected a type"),
        ("context A; §context B; pub S = Id;", "only one context"),
    ]);
    sound("pub S: Box<ast::S<T>> = x:Id Int T => f(x); T = context; context = Id;");
}
