//! A user's program around `features.grammar`. It needs only the runtime, and a generated `parser.rs` beside it.

use bindwise_runtime::sample::Sampler;
use bindwise_runtime::{ErrorKind, Limits, Node, Options, ParseError};

include!("parser.rs");

fn read_hex(text: &str) -> Result<u32, std::num::ParseIntError> {
    u32::from_str_radix(&text[2..], 16)
}

fn write_hex(value: &u32) -> String {
    format!("{value:#x}")
}

/// Any character, and all up to its next occurrence.
fn delimited(input: &str, at: usize) -> Option<usize> {
    let mark = input[at..].chars().next()?;
    let inside = at + mark.len_utf8();
    Some(inside + input[inside..].find(mark)? + mark.len_utf8())
}

const SOURCE: &str = "\
let mut a: 8 = -1 ^ 2 * [0x1f, %|b|, 'c,] (* one (* two *) *)
BEGIN
  let show = if a then if b then 1 else \\
2
  show show #x #y
end
data 2 0x1 0x2
let b = match a with x => match x with y => 1 | z => (2 - 3) - 4
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let program: Node<Program<'_>> = Program::parse(SOURCE)?;
    for statement in &program.statements {
        println!("{:?} {statement:?}", statement.span());
    }
    assert_eq!(Program::parse(&program.try_to_string()?)?, program.clone());
    assert_eq!(Program::parse(&Program::format(SOURCE, 60)?)?, program);
    assert_eq!(Program::comments(SOURCE)?[0].text(), "(* one (* two *) *)");

    let errors = ["show a", "let a = 1 < 2 < 3", "let a = 1\n let b = 2", "let a = 0x123456789", "data 2 0x1", "let a = --1"];
    for text in errors {
        let error: ParseError = Program::parse(text).unwrap_err();
        println!("{text:?} {:?}", error.kind());
    }
    Program::parse_with("show a", Options::new().state(vec!["a".to_owned()]))?;
    let mut limits = Limits::DEFAULT;
    limits.input_bytes = 2;
    assert_eq!(Expr::recover_with("1 + 2", Options::new().limits(limits)).errors[0].kind(), ErrorKind::Limit);
    assert_eq!(Expr::recover("[1, 2").tree, Some(Expr::parse("[1, 2]")?));

    assert!(Expr::complete("if a th", 7).iter().any(|it| it.to_string() == "then $Expr else $Expr"));
    Expr::parse("if $Expr then 1")?;
    for sentence in Sampler::new::<Expr<'_>>(1).take(20) {
        Expr::parse(&sentence)?;
    }
    Ok(())
}
