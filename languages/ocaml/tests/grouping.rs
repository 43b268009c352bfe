//! How operators group. Each case has `⟨` and `⟩` around every compound node of one sort.

use bindwise_ocaml::Implementation;

/// The productions that get no marks, since nothing can be wrong with their extent.
const PLAIN: [&str; 11] =
    ["Value", "Variable", "Int", "Constructor", "Named", "List", "Record", "Last", "Terminated", "Sequence", "Any"];

#[track_caller]
fn check(sort: &str, cases: &[&str]) {
    for case in cases {
        let text = case.replace(['⟨', '⟩'], "");
        let tree = Implementation::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let is_marked = |node_sort, variant| match (node_sort, variant) {
            ("Body", "Sequence") => sort == "Expr",
            _ => node_sort == sort && !PLAIN.contains(&variant),
        };
        let nodes = tree.walk().filter(|node| is_marked(node.sort(), node.variant()));
        let mut marks: Vec<_> = nodes.flat_map(|node| [(node.span().start, '⟨'), (node.span().end, '⟩')]).collect();
        marks.sort_by_key(|&(at, mark)| (std::cmp::Reverse(at), mark));
        let mut marked = text.clone();
        marks.into_iter().for_each(|(at, mark)| marked.insert(at, mark));
        assert_eq!(marked, *case);
    }
}

#[test]
fn infix_operators() {
    check(
        "Expr",
        &[
            "⟨a := ⟨b, ⟨c || ⟨d && ⟨e = ⟨f @ ⟨g :: ⟨h + ⟨i * ⟨j ** k⟩⟩⟩⟩⟩⟩⟩⟩, l⟩⟩",
            "⟨⟨⟨⟨a - b⟩ -. c⟩ |> d⟩ >>= e⟩",
            "⟨⟨a mod ⟨b lsl ⟨c ** d⟩⟩⟩ land e⟩",
            "⟨a ^ ⟨b @@ c⟩⟩",
            "⟨⟨a & b⟩ or ⟨⟨c != d⟩ < e⟩⟩",
            "⟨a @ ⟨⟨⟨b + c⟩ [@d]⟩ * e⟩⟩",
        ],
    );
}

#[test]
fn applications_and_signs() {
    check(
        "Expr",
        &[
            "⟨⟨f a⟩ -1⟩",
            "⟨⟨- ⟨f a⟩⟩ ** b⟩",
            "⟨⟨f ~a:⟨b.c⟩ ?d ⟨!e⟩ A g⟩ + h⟩",
            "⟨⟨Some ⟨a.b⟩⟩ :: c⟩",
            "⟨⟨assert a⟩ = b⟩",
            "⟨⟨⟨!a⟩.b⟩.(c)⟩",
            "⟨⟨a ## ⟨b.c⟩⟩ # m⟩",
            "⟨⟨M.(a)⟩.N.b⟩",
        ],
    );
}

#[test]
fn assignments_are_tight_on_the_left_and_loose_on_the_right() {
    check("Expr", &["⟨a + ⟨b.c <- ⟨d, e⟩⟩⟩", "⟨⟨a.(i) <- ⟨b := c⟩⟩; d⟩", "⟨- ⟨a <- ⟨b + c⟩⟩⟩"]);
}

#[test]
fn keywords_reach_as_far_as_they_can() {
    check(
        "Expr",
        &[
            "⟨⟨if a then ⟨if b then c else ⟨d := e⟩⟩⟩; f⟩",
            "⟨if a then ⟨let b = c in ⟨d; e⟩⟩ else f⟩",
            "⟨a * ⟨if b then c else ⟨d + e⟩⟩⟩",
            "⟨a >>= ⟨fun b -> ⟨c; ⟨d; ⟨e >>= f⟩⟩⟩⟩⟩",
            "⟨match a with A -> ⟨try b with B -> c | C -> d⟩⟩",
            "⟨function A -> ⟨a + ⟨function B -> b; | C -> c⟩⟩⟩",
            "[ ⟨if a then b⟩; ⟨fun c -> ⟨d; e⟩⟩ ]",
            "{ a = ⟨let b = c in ⟨d; ⟨e = f⟩⟩⟩ }",
        ],
    );
}

#[test]
fn a_semicolon_can_close_a_body() {
    check(
        "Expr",
        &[
            "⟨⟨let a = b in ⟨c; d;⟩⟩ * e⟩",
            "⟨let a = b in ⟨c; ⟨- d⟩⟩⟩",
            "⟨⟨fun a -> b;⟩ ; c⟩",
            "[ ⟨fun a -> b;⟩ ; c ]",
            "⟨⟨match a with A -> .⟩; b⟩",
        ],
    );
}

#[test]
fn patterns() {
    check(
        "Pattern",
        &[
            "let ⟨⟨⟨⟨⟨A ⟨B a⟩⟩ :: ⟨b :: c⟩⟩, d, e⟩ | f⟩ as g⟩ = h",
            "let ⟨⟨⟨a, b⟩ as c⟩, d⟩ = e",
            "function ⟨⟨⟨exception A⟩ | ⟨lazy b⟩⟩ | ⟨⟨c :: d⟩ [@e]⟩⟩ -> f",
        ],
    );
}

#[test]
fn types() {
    check(
        "Type",
        &[
            "type t = ⟨⟨⟨l:⟨a * ⟨⟨b c⟩ d⟩ * e⟩ -> ⟨f -> g⟩⟩ as 'h⟩ [@i]⟩",
            "type t = A of a * ⟨b c⟩ [@d] | B : (⟨e * f⟩) -> g",
            "module type S = T with type t = ⟨a -> M.b⟩",
        ],
    );
}

#[test]
fn modules() {
    check("ModuleExpr", &["module M = ⟨functor () -> ⟨⟨⟨F (A)⟩ [@a]⟩ (B)⟩⟩"]);
    check(
        "ModuleType",
        &[
            "module type S = ⟨functor () -> ⟨A -> ⟨B -> ⟨⟨C with type t = u⟩ with module M = N⟩⟩⟩⟩",
            "module type S = ⟨⟨A with module type T = B⟩ -> C⟩",
            "module type S = ⟨A with module type T := ⟨B -> C⟩⟩",
            "module type S = ⟨⟨A with type t = u as 'a⟩ -> C⟩",
        ],
    );
}
