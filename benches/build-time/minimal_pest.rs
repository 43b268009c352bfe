//! The least that a user of pest_derive can write.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE = _{ " " }
int = @{ ASCII_DIGIT+ }
sum = { SOI ~ int ~ ("+" ~ int)* ~ EOI }
"#]
struct Sum;

fn main() {
    println!("{:?}", Sum::parse(Rule::sum, "1 + 2"));
}
