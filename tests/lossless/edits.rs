//! An edit gives what a fresh parse does, and parses little.

use bindwise::Syntax;
use bindwise::prelude::*;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::generate::Rng;

use crate::assert_whole;

/// Strings and comments that span lines, a cast that only GLR tells from brackets, and lookahead in tokens and productions.
const BRACES: &str = r##"
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token Id = r"[a-zé]+" - keywords;
    token Str = r#""[^"]*""#;
    token Label = r"[A-Z]+" &(r" *" ":");
    pub Program = Stmt*;
    Stmt {
        Do = !"{" Expr ";";
        Block = "{" Stmt* "}";
        Labelled = Label ":" Stmt;
        #[longest] If = "if" "(" Expr ")" Stmt ("else" Stmt)?;
    }
    Type { Named = Id; Pointer = Type "*"; }
    Expr {
        Var = Id; Str = Str; Empty = "{" "}";
        _ = "(" Expr ")";
        Lambda = "(" Id ** "," ")" "=>" Expr;
        Cast = "(" Type ")" Expr;
        Index = Expr ~ "[" Expr "]";
        Mul = Expr "*" Expr; Add = Expr "+" Expr; Eq = Expr "==" Expr;
    }
    priority Expr: Index > Cast > left(Mul) > left(Add) > non_assoc(Eq) > Lambda;
"##;
const BRACED: [&str; 6] = [
    "a = b;\n",
    "{ if (a) b[c]; else { (t*) é + \"s\"; } }\n",
    "(a, b, c) => a * (b + c);\n",
    "/* note */ OUT  : x == y;\n",
    "if (x == (t) y) {\n  a + b * c;\n  d;\n}\n",
    "\"text\";\n",
];

const BLOCKS: &str = r##"
    skip r"\s+";
    skip r"#.*";
    token Id = r"[a-z]+" - keywords;
    #[align(body)] pub Program = body:Stmt*;
    Stmt {
        #[single_line] Set = Id "=" Expr;
        #[newline_indent("if", body)] #[align(body)] If = "if" test:Id ":" body:Stmt+;
        #[align(body)] Do = "do" body:Stmt+ "end";
    }
    Expr { Var = Id; #[ignore_layout] List = "[" Expr ** "," "]"; }
"##;
const INDENTED: [&str; 5] = [
    "a = b\n",
    "if a:\n  b = [c,\n d]\n  if e:\n     f = g\n  h = i\n",
    "do a = b\n   c = d\n   e = [f] end\n",
    "# note\n\n",
    "if x:\n\ty = z\n",
];

const TYPED: [&str; 20] =
    ["", "", "x", " ", "\n", "\n  ", ";", "(", ")", "{", "}", "[", "\"", "/*", "*/", "==", "if ", ":", "#", "é"];

fn parser(grammar: &str) -> impl Fn(&str) -> Syntax {
    let grammar = read_str(grammar).0;
    let (interpreter, entry) = (Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next());
    move |text| interpreter.syntax(entry.unwrap(), text)
}

fn text_of(rng: &mut Rng, pieces: &[&str], bytes: usize) -> String {
    let mut text = String::new();
    while text.len() < bytes {
        text += pieces[rng.usize(..pieces.len())];
    }
    text
}

/// Makes random edits, and takes most of them back later, so that texts with and without errors alternate.
fn assert_edits_equal_fresh_parses(fresh: &dyn Fn(&str) -> Syntax, pieces: &[&str], bytes: usize, seeds: u64) {
    let scale = std::env::var("BINDWISE_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut sound, mut broken) = (0, 0);
    for seed in 0..seeds * scale {
        let rng = &mut Rng::with_seed(seed);
        let (mut syntax, mut undo) = (fresh(&text_of(rng, pieces, bytes)), Vec::new());
        assert_eq!(syntax.errors(), []);
        for step in 0..12 {
            let text = syntax.text();
            let (range, new) = undo.pop_if(|_| rng.usize(..3) > 0).unwrap_or_else(|| {
                let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
                // The first stretch ends near 1,024.
                let start = boundary(if rng.bool() { rng.usize(..=text.len()) } else { rng.usize(1000..1050) });
                let range = start..boundary(start + [0, 0, 1, 3, 40][rng.usize(..5)]);
                let new = if rng.usize(..6) == 0 { pieces } else { &TYPED };
                let new = new[rng.usize(..new.len())].to_owned();
                undo.push((start..start + new.len(), text[range.clone()].to_owned()));
                (range, new)
            });
            syntax.edit(range.clone(), &new).unwrap();
            assert!(syntax == fresh(syntax.text()), "seed {seed}, step {step}: {new:?} for {range:?}");
            *(if syntax.errors().is_empty() { &mut sound } else { &mut broken }) += 1;
            if step == 0 {
                assert_whole(&syntax);
            }
        }
    }
    assert!(sound > 2 * seeds && broken > 2 * seeds, "{sound} sound and {broken} broken");
}

#[test]
fn with_forks_and_lookahead() {
    assert_edits_equal_fresh_parses(&parser(BRACES), &BRACED[1..], 5000, 8);
}

#[test]
fn with_layout_rules() {
    assert_edits_equal_fresh_parses(&parser(BLOCKS), &INDENTED, 5000, 8);
}

bindwise::grammar! {
    state usize;
    skip r"\s+";
    token Id = r"[a-z]+";
    pub Counted = Step*;
    Step {
        #[update(*state += 1)] Up = "(" Id;
        #[guard(*state > 0)] #[update(*state -= 1)] Down = ")";
    }
}

#[test]
fn with_state() {
    assert_edits_equal_fresh_parses(&Counted::syntax, &["(a )\n", "(a (b ) )"], 1100, 4);
}

#[test]
fn errors_are_those_of_recover() {
    let grammar = read_str(BRACES).0;
    let (interpreter, entry) =
        (Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next().unwrap());
    let rng = &mut Rng::with_seed(0);
    let text =
        [BRACED[0], "{ a;", "a == b == c;", "? )", "(a"].map(|it| text_of(rng, &BRACED[1..], 3000) + it).concat();
    let syntax = interpreter.syntax(entry, &text);
    assert_whole(&syntax);
    assert!(syntax.errors().len() >= 4);
    assert_eq!(syntax.errors(), interpreter.recover(entry, &text).1);
}

#[test]
fn an_edit_parses_only_what_is_near_it() {
    for (grammar, pieces, sound, broken) in
        [(BRACES, &BRACED[1..], "q;\n", "q q;\n"), (BLOCKS, &INDENTED, "q = q\n", "q =\n=\n")]
    {
        let rng = &mut Rng::with_seed(1);
        let (first, second) = (text_of(rng, pieces, 30_000), text_of(rng, pieces, 30_000));
        let (mut syntax, at) = (parser(grammar)(&(first.clone() + &second)), first.len());
        for (typed, most) in [(sound, 3000), (broken, 8000), (sound, 8000)] {
            syntax.edit(at..at, typed).unwrap();
            assert!(syntax.bytes_parsed() < most, "{} bytes for {typed:?}", syntax.bytes_parsed());
        }
        assert!(!syntax.errors().is_empty() && syntax == parser(grammar)(syntax.text()));
    }
}

#[test]
fn an_edit_far_on_can_close_what_an_error_has_opened() {
    let fresh = parser(BRACES);
    let mut syntax = fresh(&format!("a; /* {}", "b;\n".repeat(2000)));
    syntax.edit(5000..5000, "*/").unwrap();
    assert_eq!(syntax, fresh(syntax.text()));
    assert_eq!(syntax.errors(), []);
}
