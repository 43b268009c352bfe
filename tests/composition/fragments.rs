//! What a block makes of the fragments that it uses.

use crate::parses;

pub const ARITHMETIC: &str = r#"fragment Arithmetic;
    skip " ";
    token Id = r"[a-z]+" - keywords;
    pub E { V = Id; _ = "(" E ")"; Mul = E "*" E; Add = E "+" E; Neg = "-" E - Neg; }
    priority E: Neg > left(Mul) > left(Add);"#;

const POWERS: &str = r#"fragment Powers; use Arithmetic; E { Pow = E "^" E; } priority E: Neg > right(Pow) > Mul;"#;
const LOGIC: &str = r#"fragment Logic; use Arithmetic; E { And = E "and" E; } priority E: Add > left(And);"#;

#[test]
fn a_fragment_reached_twice_counts_once() {
    parses(
        &[ARITHMETIC, POWERS, LOGIC, "use Powers; use Logic; use Arithmetic;"],
        &[("(a ^ b) * c and d", "And(Mul(Pow(V(a), V(b)), V(c)), V(d))"), ("and", "Syntax @0")],
    );
}

#[test]
fn signs_are_added_renamed_and_dropped() {
    let base = r#"fragment Signs; skip " "; token Id = r"[a-z]+" - keywords;
        Op { Add = "+"; Mul = "*"; Rem = "%"; } pub E { V = Id; Bin = E Op E; Not = "not" E >= Bin::Add; }
        #[strict] priority E: left(Bin(Mul, Rem)) > left(Bin(Add)) > Not;"#;
    let user = r#"use Signs { Op::Add as Plus, E::Bin as Two, Op - Rem }; Op { Sub = "-"; }
        priority E: left(Two(Plus, Sub));"#;
    parses(
        &[base, user],
        &[
            ("not a - b * c", "Not(Two(V(a), Sub, Two(V(b), Mul, V(c))))"),
            ("a + b - c", "Two(Two(V(a), Plus, V(b)), Sub, V(c))"),
            ("a - not b", "Syntax @4"),
            ("a % b", "Syntax @2"),
        ],
    );
}

#[test]
fn a_ladder_of_diamonds_stays_small() {
    let mut blocks = vec![ARITHMETIC.replace("Arithmetic", "F0")];
    blocks.extend((1..30).map(|n| format!("fragment F{n}; use F{0}; use F{0};", n - 1)));
    blocks.push("use F29;".into());
    parses(&blocks.iter().map(String::as_str).collect::<Vec<_>>(), &[("a + b", "Add(V(a), V(b))")]);
}

#[test]
fn what_is_spelled_alike_counts_once() {
    let other =
        r#"fragment Other; skip " "; token Id = r"[a-z]+" - keywords; E { V = Id; _ = "(" E ")"; Nil = "nil"; }"#;
    parses(&[ARITHMETIC, other, "use Arithmetic; use Other;"], &[("(a) + nil", "Add(V(a), Nil)")]);
}

#[test]
fn renaming_reaches_priorities_and_exclusions() {
    parses(
        &[ARITHMETIC, "use Arithmetic { E as Term, Id as Word, E::Add as Mul, E::Mul as Add, E::Neg as Minus };"],
        &[("a + b * -c", "Mul(V(a), Add(V(b), Minus(V(c))))"), ("--a", "Syntax @1")],
    );
}

#[test]
fn renaming_reaches_through_wrappers() {
    let wrapped = r#"fragment W; pub E { A = "a"; Bin = Bin; } Bin { Add = E "+" E; Mul = E "*" E; }
        priority E: left(Bin::Mul) > left(Bin::Add);"#;
    parses(&[wrapped, "use W { E::Bin as Op, Bin::Add as Plus };"], &[("a+a*a", "Op(Plus(A, Op(Mul(A, A))))")]);
}

#[test]
fn two_names_give_two_copies() {
    let block = r#"use Arithmetic { E as Type, E - Neg }; use Arithmetic; E { Typed = "<" Type ">"; }"#;
    parses(&[ARITHMETIC, block], &[("a * b", "Mul(V(a), V(b))"), ("-a", "Syntax @0"), ("<a>", "Syntax @0")]);
}

#[test]
fn a_dropped_production_does_not_come_back() {
    parses(
        &[ARITHMETIC, POWERS, "use Powers; use Arithmetic { E - (Mul, _), E::Add as Plus };"],
        &[("a * b", "Syntax @2"), ("(a)", "Syntax @0"), ("-a + b", "Plus(Neg(V(a)), V(b))")],
    );
}

#[test]
fn a_replacement_keeps_the_priority() {
    let block = r#"use Arithmetic { E - Mul, -Id }; E { Mul = E "times" E; } token Id = r"[A-Z]";"#;
    parses(&[ARITHMETIC, block], &[("A + B times C", "Add(V(A), Mul(V(B), V(C)))"), ("a", "Syntax @0")]);
}

#[test]
fn a_sort_with_one_production_can_get_more() {
    let pair = r#"fragment P; skip " "; #[no_skip] Pair = "(" Item ")";"#;
    parses(
        &[pair, r#"use P; pub Pair { Unit = "(" ")"; } Item = "x";"#],
        &[("(x)", "Pair(Item)"), ("( )", "Unit"), ("( x)", "Syntax @2")],
    );
}

#[test]
fn generic_sorts_join_whatever_their_parameters_are_called() {
    let maybe = r#"fragment M; Maybe<T> { Just = "!" T; }"#;
    let block = r#"use M; token Id = r"[a-z]"; Maybe<U> { Twice = "?" U U; } pub All = Maybe<Id>*;"#;
    parses(&[maybe, block], &[("!a?bc", "All([Just(a), Twice(b, c)])")]);
}

#[test]
fn unicode_escapes_hold_for_the_user_too() {
    parses(&[r#"#![unicode_escapes] fragment U; pub A = "a";"#, "use U;"], &[(r"\u0061", "A")]);
}

#[test]
fn aliases_come_along() {
    let names = r#"fragment N; token Id = r"[a-z]"; alias Path = Id ("." Id)*; List<T> = "[" T "]";"#;
    parses(&[names, "use N { Id as Letter }; pub A = List<Path>;"], &[("[a.b]", "A(List((a, [b])))")]);
}
