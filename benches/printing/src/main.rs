//! Counts the instructions of the printer and the formatter at two sizes, to show that they are linear.
//!
//! It runs itself under callgrind for each count. Times would mostly show how the sizes fit the caches.

use std::env;
use std::error::Error;
use std::hint::black_box;
use std::process::Command;

const SIZES: [usize; 2] = [2_000, 20_000];

bindwise::grammar! {
    skip r"\s+";
    skip r"//.*";
    skip r"(?s)/\*.*?\*/";
    token Name = r"[a-z]+";
    pub Expr {
        Var = Name;
        _ = "(" Expr ")";
        List = "[" Expr ** "," "]";
        Pow = Expr "^" Expr;
        Sub = Expr "-" Expr;
    }
    priority Expr: right(Pow) > left(Sub);
}

/// Each shape's name, its start, what is repeated before and after its middle, and its end.
const SHAPES: [[&str; 5]; 7] = [
    ["Flat list", "[", "a, ", "", "]"],
    ["Left chain", "", "a - ", "", ""],
    ["Right chain", "", "a ^ ", "", ""],
    ["Nested lists", "", "[a, ", "]", ""],
    ["Nested brackets", "a - ", "(a - ", ")", ""],
    ["A comment on each element", "[", "a, // note\n", "", "]"],
    ["Comments in one gap", "a - ", "/* one */ // two\n", "", ""],
];

/// callgrind counts only inside this function.
#[inline(never)]
fn counted(work: &str, text: &str, tree: &bindwise::Node<Expr<'_>>) -> Result<String, bindwise::PrintError> {
    black_box(if work == "format" { Expr::format(text, 80) } else { tree.pretty_print(80) })
}

fn instructions(shape: usize, size: usize, work: &str) -> Result<f64, Box<dyn Error>> {
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", "--callgrind-out-file=/dev/null", "--toggle-collect=printing::counted"])
        .arg(env::current_exe()?)
        .args([&shape.to_string(), &size.to_string(), work])
        .output()
        .map_err(|error| format!("cannot run valgrind: {error}"))?;
    let log = String::from_utf8_lossy(&output.stderr);
    let count = log.lines().find_map(|line| line.split_once("Collected : ")).filter(|_| output.status.success());
    Ok(count.ok_or_else(|| format!("callgrind failed:\n{log}"))?.1.trim().parse()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    if let [shape, size, work] = &env::args().skip(1).collect::<Vec<_>>()[..] {
        let [_, start, before, after, end] = SHAPES.get(shape.parse::<usize>()?).ok_or("no such shape")?;
        let text = format!("{start}{}a{}{end}", before.repeat(size.parse()?), after.repeat(size.parse()?));
        counted(work, &text, &Expr::parse(&text)?)?;
        return Ok(());
    }
    let [small, large] = SIZES;
    println!("Instructions for each repetition\n");
    println!("| Shape | `pretty_print`, {small} | {large} | `format`, {small} | {large} |\n|---|--:|--:|--:|--:|");
    for (shape, [name, ..]) in SHAPES.iter().enumerate() {
        print!("| {name} |");
        for work in ["print", "format"] {
            for size in SIZES {
                print!(" {:.0} |", instructions(shape, size, work)? / size as f64);
            }
        }
        println!();
    }
    Ok(())
}
