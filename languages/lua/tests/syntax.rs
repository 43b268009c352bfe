//! Programs that Lua 5.4 accepts and refuses, and how it groups them.

use bindwise::{ErrorKind, Node};
use bindwise_lua::{Attribute, Chunk, Expr, Stat};

#[rustfmt::skip]
const VALID: &[&str] = &[
    "", ";;", "return", "return;", "return 1, 2;", "do return end f()",
    "a, b.c, d[1], f().x, (g).y = 1, 2", "f() g'x' h{} i[[x]] j:k(1):l'm'.n()", "(f)()",
    "::top:: goto top", "::a::::b::", "while a do break end", "repeat local x until x",
    "if a then elseif b then elseif c then else end",
    "for i = 1, 2 do end for i = 1, 2, 3 do end for k, v in a, b do end",
    "function a.b.c:d(x, ...) end local function f(...) end g = function() end",
    "local a <const>, b <close> = 1, nil", "local const, close, ended = const",
    "t = {} t = {1; x = 2, [3] = 4,} t = {f(); x == y;} t = {[ [[k]] ] = 1}",
    "x = 3 + 3. + .3 + 3.0e-2 + 3E+2 + 0xff + 0X.8 + 0xA.p-1 + 0x1P4 + 0xe+1", "x = 1 .. 2 .. .5",
    r#"s = "\a\b\f\n\r\t\v\\\"\'" .. '"' .. "'""#, r"s = '\0\65a\255\2555\x7f\u{0}\u{7FFFFFFF}\u{000000000041}'",
    "s = 'a\\\nb\\\r\nc\\\n\rd\\z \n\n e'", "s = 'ü→' -- é",
    "s = [[]] .. [==[ ]] ]=] ]===] ]==] .. [[\n]]", "s = t[ [=[]]=] ]",
    "--", "--[", "--[=", "--[= x\nf()", "--[ [\nf()", "--[[ \n ]] f()", "--[==[ ]] ]==] f()", "---[[\nf()", "-- x\rf()",
    "#!/usr/bin/env lua\nf()", "\u{feff}# anything\nf()", "#", "f\u{b}(\u{c})",
];

#[rustfmt::skip]
const INVALID: &[&str] = &[
    "a", "a.b", "a + b", "(f)", "f() = 1", "(a) = 1", "a, f() = 1", "a:b = 1", "a:b", "a = ", "a == 1", "a += 1",
    "return 1 f()", "return;;", "return return", "x = 'a':len()", "x = {}[1]", "x = nil()", "x = 1 2",
    "if a then", "if a then else else end", "if a then else elseif b then end", "for i = 1 do end",
    "for a, b = 1, 2 do end", "function a:b.c() end", "local function a.b() end", "function f(a,) end",
    "function f(..., a) end", "f(a,)", "t = {,}", "t = {1,,2}", "end = 1", "a.end = 1", "goto = 1", "é = 1",
    "local a <other> = 1", "local a <const>= 1", "local a.b", "x = a != b", "x = a...5", "x = a.....",
    "x = 1..2", "x = 1e", "x = 0x", "x = 0x1p", "x = 1.2.3", "x = 1y = 2", "x = 1and 2", "x = 1_000",
    "s = 'a\nb'", "s = 'a\rb'", "s = 'a", r"s = '\q'", r"s = '\256'", r"s = '\x7'", r"s = '\u{}'", r"s = '\u41'",
    r"s = '\u{80000000}'", "s = 'a\\\n\nb'", "s = [[a", "s = [=[a]]", "s = [=a]=]", "s = t[[=[a]=] ]",
    "--[[ f()", "x = a --[[ 1]", "--[==[ ]=]", " #!lua\nf()", "\n#!lua", "f()\n#!lua", "f\u{a0}()",
];

#[test]
fn valid_programs_parse() {
    for source in VALID {
        assert_eq!(Chunk::parse(source).err(), None, "{source:?}");
    }
}

#[test]
fn invalid_programs_are_syntax_errors() {
    for source in INVALID {
        assert_eq!(Chunk::parse(source).err().map(|error| error.kind()), Some(ErrorKind::Syntax), "{source:?}");
    }
}

fn bracketed(source: &str, expr: &Node<Expr<'_>>) -> String {
    let span = expr.span();
    if let Some((left, right)) = expr.binary_operands() {
        let operator = &source[left.span().end..right.span().start];
        format!("({}{operator}{})", bracketed(source, left), bracketed(source, right))
    } else if let Some(operand) = expr.unary_operand() {
        format!("({}{})", &source[span.start..operand.span().start], bracketed(source, operand))
    } else {
        source[span].to_owned()
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    for expected in [
        "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * (-(k ^ l))))))))))))",
        "(((((((((((-(a ^ b)) // c) - d) .. e) >> f) & g) ~ h) | i) ~= j) and k) or l)",
        "((a - b) + c)",
        "(((a / b) % c) * d)",
        "((a < b) == c)",
        "(a .. (b .. c))",
        "(a ^ (b ^ c))",
        "((a ^ (-(b ^ c))) * d)",
        "((not a) == (#b.c))",
        "((~a) ~ (~b))",
    ] {
        let source = expected.replace(['(', ')'], "");
        assert_eq!(bracketed(&source, &Expr::parse(&source).unwrap()), expected);
    }
}

#[test]
fn a_parenthesis_continues_whatever_can_be_called() {
    for (source, statements) in [
        ("a = b (f)()", 1),
        ("a = b + c\n(f)()", 1),
        ("a = (b) (f)()", 1),
        ("f() (g)()", 1),
        ("repeat until a (f)()", 1),
        ("a = b; (f)()", 3),
        ("a = 1 (f)()", 2),
        ("a = {} (f)()", 2),
        ("local a (f)()", 2),
    ] {
        assert_eq!(Chunk::parse(source).unwrap().body.stats.len(), statements, "{source:?}");
    }
}

#[test]
fn the_tree_keeps_the_first_line_attributes_and_source_text() {
    let chunk = Chunk::parse("#!lua\nlocal a <close>, b = [=[x]=], 0x10").unwrap();
    assert_eq!(chunk.shebang, Some("#!lua"));
    let Stat::Local { names, values } = &*chunk.body.stats[0] else { panic!("{chunk:?}") };
    let names: Vec<_> = names.iter().map(|local| (local.name, local.attribute.as_deref())).collect();
    assert_eq!(names, [("a", Some(&Attribute::Close)), ("b", None)]);
    assert_eq!(*values, [Expr::String("[=[x]=]").into(), Expr::Number("0x10").into()]);
}

#[test]
fn an_error_names_its_place() {
    let error = Chunk::parse("for i = 1, 10\n  print(i)\nend").unwrap_err();
    assert_eq!((error.line(), error.column(), error.found()), (2, 3, Some("print")));
}

#[test]
fn deep_nesting_needs_no_stack() {
    let depth = 50_000;
    let source = format!("{}x = {}1{}", "do ".repeat(depth), "-(".repeat(depth), ")".repeat(depth));
    let source = source + &" end".repeat(depth);
    let chunk = Chunk::parse(&source).unwrap();
    assert!(chunk.walk().any(|node| node.depth() > 4 * depth));
}

#[test]
fn no_sentence_is_ambiguous_or_lost() {
    assert_eq!(bindwise::sample::check::<Chunk>().unused, [""; 0]);
}

#[test]
fn recovery_closes_what_follows_an_unclosed_long_bracket() {
    let recovered = Chunk::recover("{ { [[ (");
    assert_eq!((recovered.tree.map(|chunk| chunk.body.stats.len()), recovered.errors.is_empty()), (Some(1), false));
}

#[test]
fn recovery_survives_long_scans_of_an_unclosed_long_bracket() {
    for length in [10, 80, 400] {
        let text = format!("{}\nvim.cme [[ci!ty > {}", "-- a comment ".repeat(6), "v".repeat(length));
        assert!(Chunk::recover(&text).tree.is_some(), "{text}");
    }
}

#[test]
fn a_missing_end_names_its_block() {
    let error = Chunk::parse("local function f()\n  g()\n").unwrap_err();
    assert_eq!(error.notes()[0].message(), "unclosed `function`: its `end` is missing");

    let errors = Chunk::recover("function f()\n  if a then\n    g()\n  h()\nend\n\nreturn f\n").errors;
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [3]);
    assert_eq!(
        (errors[0].notes()[0].message(), errors[0].notes()[0].line()),
        ("unclosed `if`: its `end` is missing", 2)
    );
}
