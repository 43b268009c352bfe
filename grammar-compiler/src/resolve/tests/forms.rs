//! Wrong uses of choices, short productions, counts and `any_order`. Each gets one error, at the token that `§` marks.

use super::{refused, shape, sound};

#[track_caller]
fn each_refused(cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        refused(marked, &[words]);
    }
}

#[test]
fn choices() {
    each_refused(&[
        (r#"pub S = op:§("not" "in" | "in");"#, r#"`Op { NotIn = "not" "in"; In = "in"; }`"#),
        (
            r#"pub S = §(S "a" | Id | Int | "b" Id | "c" Id | "+" "+" | "d" Id);"#,
            r#"`Choice { A = S "a"; Id; Int; B = "b" Id; C = "c" Id; Case6 = "+" "+"; D = "d" Id; }`"#,
        ),
        ("pub S = (Id Id §| );", "needs a symbol on each side"),
        ("pub S = (§a:Id | Int);", "a label cannot stand inside parentheses"),
        ("pub S = (Int | §Missing);", "no sort or token `Missing`"),
        (r#"pub S = (§S | "a" Id);"#, "can derive itself"),
    ]);
    sound(r#"pub S = ("a" Id | "b" Id | "c" Id | "d" Id | "e" Id | "f" Id | "g" Id | "h");"#);
}

#[test]
fn short_productions() {
    each_refused(&[
        ("pub S { Id; §Missing; }", "no sort or token `Missing`"),
        ("pub S { Id§, Int }", "each production ends in `;`"),
        ("pub S { Id; §Id; }", "already has a production `Id`"),
    ]);
}

#[test]
fn counts() {
    each_refused(&[
        ("pub S = Id§{,3};", "write `{0,3}`"),
        ("pub S = Id§{1..=3};", "write `{1,3}`"),
        ("pub S = Id§{2..};", "write `{2,}`"),
        ("pub S = Id§{3,1};", "write `{1,3}`"),
        ("pub S = Id§{0};", "allows no element"),
        ("pub S = Id§{257};", "at most 256"),
        ("pub S = Id§{99999999999999999999999};", "at most 256"),
        ("pub S = Id§{n};", "`#[count(list = n)]`"),
        ("pub S = Id§{1,2,3};", "a count is written"),
        ("pub S = §Id?{2};", "can be empty"),
        (r#"token T = ("a"{200})§{2}; pub S = T;"#, "multiply to at most 256"),
    ]);
    sound("pub S { Pair = S{2}; Id; }");
}

#[test]
fn empty_elements() {
    each_refused(&[
        (r#"pub S = §Id? ** ",";"#, r#"or write `++ ","`"#),
        (r#"pub S = §Id? ++? ",";"#, r#"or write `++ ","`"#),
    ]);
}

#[test]
fn any_order() {
    each_refused(&[
        ("pub S = §any_order(Id Int);", "two or more clauses with commas"),
        ("pub S = any_order(Id, §, Int);", "expected a symbol as a clause"),
        ("pub S = any_order(Id, §Int*);", "`(X+)?` for `X*`"),
        ("pub S = any_order(a:Id, §Int);", "this value has no label"),
        ("pub S = a:Id any_order(§a:Id, b:Int);", "already has a label `a`"),
        ("pub S = §all:any_order(a:Id, b:Int);", "remove this label"),
        (r#"pub S = §all:any_order("a", "b");"#, "nothing to label"),
        ("pub S = §any_order(a:Id, b:Int)*;", "cannot be nested"),
        ("#[offside(§a)] pub S = any_order(a:Id, b:Int);", "is a clause of an `any_order`"),
        ("#[guard(§b > 1)] pub S = any_order(a:Id, b:Int);", "is a clause of an `any_order`"),
        (r#"token T = §any_order("a", "b"); pub S = T;"#, "is for a production"),
    ]);
    let clauses = |count: usize| (0..count).map(|index| format!(r#""k{index}"?, "#)).collect::<String>();
    refused(&format!("pub S = any_order({}§Id);", clauses(12)), &["at most 12 values"]);
    refused(&format!("pub S = any_order({}§Id);", clauses(32)), &["at most 32 clauses"]);
}

#[test]
fn layout_attributes_of_a_block() {
    let sorts =
        r#"pub S { If = "if" Id Body; Do = !"x" "do" body:Body?; Just = Body; Group = "(" S ")"; } Body = ":" S;"#;
    let grammar = sound(&format!(r#"#![offside(self, Body)] #![ignore_layout("(", "[")] {sorts}"#));
    let rules =
        |index: usize| grammar.productions[index].layout.rules.iter().flat_map(|it| it.named()).collect::<Vec<_>>();
    assert_eq!([rules(0), rules(1), rules(2), rules(3)], [vec![0, 2], vec![1, 2], vec![], vec![]]);
    let ignored: Vec<bool> = grammar.productions.iter().map(|production| production.layout.ignored).collect();
    assert_eq!(ignored, [false, false, false, true, false]);
    for (attribute, words) in [
        ("#![§offside(self, Missing)]", "no production of this block has all of these parts"),
        (r#"#![§ignore_layout("[")]"#, "no production of this block starts with"),
        ("#![§ignore_layout]", "takes the literals that open brackets"),
        ("#![§single_line]", "has to name a part"),
        ("#![§indent(Body)]", "two different parts"),
        ("#![§offside(Id)] T = Id Id;", "`T` has more than one such part"),
    ] {
        refused(&format!("{attribute} {sorts}"), &[words]);
    }
}

#[test]
fn a_sort_named_any_order_wins() {
    assert_eq!(
        shape("pub S = any_order (Id Int); any_order = Id;"),
        shape("pub S = T (Id Int); T = Id;").replace('T', "any_order")
    );
}
