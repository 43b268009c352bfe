//! What well-formed grammars resolve to.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

use super::{joined, shape, show_operator, show_pattern, show_symbols, sound, when};
use crate::grammar::{Extent, Level, Lint, Literal, ProductionId, SortId};
use crate::resolve::read;

fn compact(tokens: &TokenStream) -> String {
    tokens.to_string().replace(' ', "")
}

#[test]
fn symbols() {
    for (symbols, expected) in [
        ("", ""),
        (r#""a" "B"i Id Int"#, "'a' 'B'i Id Int"),
        (r#"Id? Id* Id+ Id+?"#, "opt(Id) star(Id) plus(Id) opt(plus(Id))"),
        (r#"Id**"," Id++?";""#, "star(Id by ',') plus(Id by ';' trailing)"),
        (r#"Id * * "," Id + + ? Int"#, "star(Id by ',') plus(Id by Int trailing)"),
        (r#"Id+ ++ ("," | ";")?"#, "opt(plus(plus(Id) by ','|';'))"),
        (r#"((Id)) (Id ~ Int) ~ ("+" | Id)"#, "Id (Id ~Int) ~choice('+'|Id)"),
        (r#"("a" | ("b" | "c"))"#, "choice('a'|'b'|'c')"),
        (r#"Id ~ !"a" &(Id | Int) Int"#, "Id ~not('a') next(Id|Int) Int"),
        (r#"type:Id ** "," r#fn:"x"? pub:Int r#a:Id"#, "r#type:star(Id by ',') r#fn:opt('x') r#pub:Int r#a:Id"),
        (r#"E - Comma ** ",""#, "star(E-Comma by ',')"),
        (r#"E - (Comma, Bin::Add,) -- Bin"#, "E-Comma-Bin::Add--Bin"),
        (r#""a" ~ #[operand] x:E+ y:("b" #[operand] E)"#, "'a' ~@x:plus(E) y:('b' @E)"),
    ] {
        let rest = r#"E { V = Id; Comma = E "," E; Bin = !"x" (B); } B { Add = E "+" E; }"#;
        assert_eq!(shape(&format!("pub S = {symbols}; {rest}")), expected);
    }
}

#[test]
fn no_skip_reaches_every_gap() {
    let text = r#"#[no_skip] pub S = "<" (Id "=" Int+)? (Id Id) ** "," ">";"#;
    assert_eq!(shape(text), "'<' ~opt((Id ~'=' ~tight_plus(Int))) ~tight_star((Id ~Id) by ',') ~'>'");
}

#[test]
fn patterns() {
    for (pattern, expected) in [
        (r#""a" "b"i | r"c" Id?"#, "(('a' 'b'i) | (/c/ Id?))"),
        (r#""/*" (T | "*" !"/" | &Id Int+)* "*/""#, "('/*' (T | ('*' !'/') | (&Id Int+))* '*/')"),
        (r#"Id Int* - keywords - "a"i"#, "except((Id Int*); 'a'i keywords)"),
        (r#"Int | Id - ("a", "b")"#, "(Int | except(Id; 'a' 'b'))"),
        (r#"Int (Id - "a")"#, "(Int except(Id; 'a'))"),
        (r#"Id - "a" Int"#, "(except(Id; 'a') Int)"),
        ("extern ::a::b::<u8, 3>", "extern ::a::b::<u8,3>"),
    ] {
        let grammar = sound(&format!("token T = {pattern}; pub S = T;"));
        assert_eq!(show_pattern(&grammar, &grammar.tokens[2].pattern), expected);
    }
}

#[test]
fn a_part_of_other_patterns_may_be_empty() {
    let grammar = sound(r#"token Sign = "-"?; token Signed = Sign Int; skip Sign " "; pub S = Signed;"#);
    assert_eq!(show_pattern(&grammar, &grammar.skips[0].pattern), "(Sign ' ')");
}

#[test]
fn typed_tokens() {
    let grammar = sound(
        r#"/// A number.
        #[parse_with(<u8 as Hex>::read)] #[print_with(crate::show)] #[example("1")] #[example(r"\2")]
        token T: Box<dyn Fn(u8) -> Map<Item = [u8; 2]>>= "t";
        pub S = T;"#,
    );
    let token = &grammar.tokens[2];
    let conversion = token.conversion.as_ref().unwrap();
    assert_eq!(compact(&conversion.ty), "Box<dynFn(u8)->Map<Item=[u8;2]>>");
    assert_eq!(compact(conversion.parse_with.as_ref().unwrap()), "<u8asHex>::read");
    assert_eq!(compact(conversion.print_with.as_ref().unwrap()), "crate::show");
    assert_eq!(joined(&token.examples, " ", |(text, _)| text.clone()), r"1 \2");
}

#[test]
fn priorities() {
    let grammar = sound(
        r#"priority E: (left, Set.left) > left(Bin::Add, left) > right(Bin) > non_assoc(Set) > non_nested(V) > left;
        pub E { V = Id; left = "l" E; Set = E "=" E; Bin = B - Sub; _ = "(" E ")"; }
        B { Add = E "+" E; Sub = E "-" E; }"#,
    );
    let line = joined(&grammar.priorities[0].levels, " > ", |level| {
        let members = joined(&level.members, " ", |member| {
            show_operator(&grammar, &member.operator) + when(member.left_side, ".left")
        });
        format!("{}[{members}]", level.associativity.map(|word| format!("{word:?}")).unwrap_or_default())
    });
    assert_eq!(line, "[left Set.left] > Left[Bin::Add left] > Right[Bin] > NonAssoc[Set] > NonNested[V] > [left]");
    assert_eq!(grammar.wrapped_sort(ProductionId(3)), Some(SortId(1)));
    assert_eq!(grammar.productions[4].name, None);
}

#[test]
fn attributes() {
    let grammar = sound(
        r#"#![deny(unproven)] #![allow(dead_code)]
        #[derive(Hash)] #[allow(unreachable, clippy::all, unreachable_pub, reason = "r")]
        pub E { #[doc = "d"] #[serde(skip)] #[shortest] #[prefer] #[warn(ambiguous)] V = Id+; }
        #[doc = "s"] #[longest] #[allow(ambiguous)] S = Id+;"#,
    );
    assert_eq!(grammar.lints.0, [(Lint::Unproven, Level::Deny)]);
    let (e, s) = (&grammar.sorts[0], &grammar.sorts[1]);
    let passed = r#"#[allow(dead_code)]#[derive(Hash)]#[allow(clippy::all,unreachable_pub,reason="r")]"#;
    assert_eq!(compact(&e.attributes), passed);
    assert_eq!(e.lints.0, [(Lint::Unreachable, Level::Allow)]);
    assert_eq!(compact(&s.attributes), r#"#[allow(dead_code)]#[doc="s"]"#);
    assert_eq!(s.lints.0, [(Lint::Ambiguous, Level::Allow)]);

    let (variant, whole) = (&grammar.productions[0], &grammar.productions[1]);
    assert_eq!(compact(&variant.attributes), r#"#[doc="d"]#[serde(skip)]"#);
    assert_eq!(variant.lints.0, [(Lint::Ambiguous, Level::Warn)]);
    assert!(variant.preferred && matches!(variant.extent, Some((Extent::Shortest, _))));
    assert!(whole.attributes.is_empty() && !whole.preferred && matches!(whole.extent, Some((Extent::Longest, _))));
}

#[test]
fn our_words_are_names_too() {
    let grammar = sound(
        r#"pub token = skip soft priority keywords Option Box Node; skip { skip = "s"; token = "t"; }
        soft = "o"; priority = "p"; keywords = "k"; Option = "1"; Box = "2"; Node = "3"; match = "m";
        skip " "; token T = "t"; priority skip: skip > token;"#,
    );
    assert_eq!(
        joined(&grammar.sorts, " ", |sort| sort.name.to_string()),
        "token skip soft priority keywords Option Box Node r#match"
    );
    assert_eq!((grammar.productions[0].symbols.len(), grammar.skips.len(), grammar.priorities.len()), (7, 1, 1));
}

#[test]
fn soft_words_are_spelled_as_in_the_productions() {
    let grammar = sound(r#"soft "a", "B"i,; soft "a"; pub S = "a" "b" "c";"#);
    assert_eq!(
        grammar.soft,
        ["a", "b"].map(|text| (Literal { text: text.to_owned(), any_case: false }, Default::default()))
    );
}

#[test]
fn fragments_of_macro_rules() {
    let hidden = |tokens: TokenStream| Group::new(Delimiter::None, tokens);
    let [public, private, name, ty, comma, regex, meta, path] =
        [quote!(pub), quote!(), quote!(S), quote!(Vec<u8>), quote!(","), quote!(r"a"), quote!(longest), quote!(a::b)]
            .map(|tokens| hidden(quote::ToTokens::into_token_stream(hidden(tokens))));
    let (grammar, errors) = read(quote! {
        #[parse_with(#path)] token T: #ty = #regex;
        #[#meta] #public #name = T ** #comma;
        #private Other = #name;
    });
    assert!(errors.is_empty(), "{errors:#?}");
    assert_eq!(show_symbols(&grammar, &grammar.productions[0].symbols), "star(T by ',')");
    assert_eq!(grammar.entries().collect::<Vec<_>>(), [SortId(0)]);
    assert!(grammar.productions[0].extent.is_some());
}
