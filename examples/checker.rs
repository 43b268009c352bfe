//! The front end of a compiler: it reads several files, resolves names, checks types and draws its errors with ariadne.
//! The second half of the tutorial explains it.
//!
//! ```text
//! cargo run --example checker -- FILE..
//! ```

use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

use ariadne::{Config, IndexType, Label, Report, ReportKind};
use bindwise::prelude::*;
use bindwise::{Event, Node, NodeId, NodeMap, Options};

bindwise::grammar! {
    #![text(String)]
    #![ids]
    skip r"\s+";
    token Int: i64 = r"[0-9]+";
    #[spanned]
    token Name = r"[a-z_]+" - keywords;

    pub File = (Binding ";")*;
    Binding = "let" name:Name "=" value:Expr;

    Expr {
        Int = Int;
        Var = Name;
        _ = "(" Expr ")";
        Add = Expr #[spanned] "+" Expr;
        Less = Expr #[spanned] "<" Expr;
        If = #[spanned] "if" Expr "then" Expr "else" Expr;
        In = Binding "in" Expr;
    }

    priority Expr: left(Add) > non_assoc(Less) > right(If, In);
}

/// A message, and some places with a few words on each. The first place is the guilty one.
struct Fault {
    message: String,
    labels: Vec<(Range<usize>, String)>,
}

struct Source {
    name: String,
    text: String,
    start: usize,
}

#[derive(Default)]
struct Program {
    sources: Vec<Source>,
    files: Vec<Node<File>>,
    faults: Vec<Fault>,
}

impl Program {
    fn add(&mut self, name: String, text: String) {
        // One more, so that the end of a file is not the start of the next.
        let start = self.sources.last().map_or(0, |last| last.start + last.text.len() + 1);
        let first_id = self.files.last().map_or(NodeId::FIRST, |last| last.id().next());
        let parsed = File::recover_with(&text, Options::new().offset(start).first_id(first_id));
        for error in parsed.errors {
            let notes = error.notes().iter().map(|note| (note.span(), note.message().into()));
            let labels = [(error.span(), "here".into())].into_iter().chain(notes).collect();
            self.faults.push(Fault { message: error.message().into(), labels });
        }
        self.files.extend(parsed.tree);
        self.sources.push(Source { name, text, start });
    }

    /// The name of the file that a span is in, and its bytes there.
    fn locate(&self, span: &Range<usize>) -> (String, Range<usize>) {
        let source = &self.sources[self.sources.partition_point(|source| source.start <= span.start) - 1];
        (source.name.clone(), span.start - source.start..span.end - source.start)
    }
}

/// For each use of a name, the binding that it means.
fn resolve<'t>(files: &'t [Node<File>], faults: &mut Vec<Fault>) -> NodeMap<&'t Node<Binding>> {
    let (mut bindings, mut scope) = (NodeMap::new(), Vec::new());
    for event in files.iter().flat_map(|file| file.events()) {
        let Event::Leave(node) = event else { continue };
        scope.extend(node.get::<Binding>());
        match node.get::<Expr>().map(|expr| &**expr) {
            Some(Expr::In(..)) => _ = scope.pop(),
            Some(Expr::Var(name)) if name.is_repaired() => {}
            Some(Expr::Var(name)) => match scope.iter().rfind(|binding| binding.name == *name) {
                Some(&binding) => _ = bindings.insert(name, binding),
                None => faults.push(Fault {
                    message: format!("`{name}` is not defined"),
                    labels: vec![(name.span(), "used here".into())],
                }),
            },
            _ => {}
        }
    }
    bindings
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Int,
    Bool,
}

/// The type of each expression that has no error in the way.
fn infer(files: &[Node<File>], bindings: &NodeMap<&Node<Binding>>, faults: &mut Vec<Fault>) -> NodeMap<Type> {
    let mut types = NodeMap::new();
    for event in files.iter().flat_map(|file| file.events()) {
        let Event::Leave(node) = event else { continue };
        let Some(expr) = node.get::<Expr>().filter(|expr| !expr.is_repaired()) else { continue };
        let mut expect = |operand: &Node<Expr>, wanted: Type, reason: Range<usize>| {
            let Some(&found) = types.get(operand).filter(|&&found| found != wanted) else { return };
            let mut labels = vec![(operand.span(), format!("this is {found:?}"))];
            labels.push((reason, format!("this asks for {wanted:?}")));
            if let Expr::Var(name) = &**operand {
                labels.push((bindings[name].name.span(), format!("`{name}` is defined here")));
            }
            faults.push(Fault { message: format!("expected {wanted:?}, found {found:?}"), labels });
        };
        let found = match &**expr {
            Expr::Int(_) => Some(Type::Int),
            Expr::Var(name) => bindings.get(name).and_then(|binding| types.get(&binding.value).copied()),
            Expr::Add(left, sign, right) | Expr::Less(left, sign, right) => {
                expect(left, Type::Int, sign.clone());
                expect(right, Type::Int, sign.clone());
                Some(if matches!(**expr, Expr::Add(..)) { Type::Int } else { Type::Bool })
            }
            Expr::If(word, test, yes, no) => {
                expect(test, Type::Bool, word.clone());
                types.get(yes).copied().inspect(|&wanted| expect(no, wanted, yes.span()))
            }
            Expr::In(_, body) => types.get(body).copied(),
        };
        types.extend(found.map(|found| (expr, found)));
    }
    types
}

fn draw(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    // ariadne prints the source as it is, so control characters give way to as many bytes of something harmless.
    let harmless = |it: char| if it.is_control() && it != '\n' { " ".repeat(it.len_utf8()) } else { it.into() };
    let texts = program.sources.iter().map(|it| (it.name.clone(), it.text.chars().map(harmless).collect::<String>()));
    let mut cache = ariadne::sources(texts);
    for Fault { message, labels } in &program.faults {
        Report::build(ReportKind::Error, program.locate(&labels[0].0))
            .with_config(Config::new().with_index_type(IndexType::Byte).with_color(false))
            .with_message(message)
            .with_labels(labels.iter().map(|(span, words)| Label::new(program.locate(span)).with_message(words)))
            .finish()
            .write(&mut cache, &mut *out)?;
    }
    Ok(())
}

/// Writes the type of each binding at the top of a file, or else all errors. Returns whether there were none.
fn check(sources: Vec<(String, String)>, out: &mut dyn Write) -> io::Result<bool> {
    let mut program = Program::default();
    sources.into_iter().for_each(|(name, text)| program.add(name, text));
    let bindings = resolve(&program.files, &mut program.faults);
    let types = infer(&program.files, &bindings, &mut program.faults);
    if !program.faults.is_empty() {
        return draw(&program, out).map(|()| false);
    }
    for binding in program.files.iter().flat_map(|file| &file.0) {
        writeln!(out, "{}: {:?}", binding.name, types[&binding.value])?;
    }
    Ok(true)
}

fn samples() -> Vec<(String, String)> {
    let limits = "let most = 10;\nlet is_small = most < 100;\n";
    let main = "let total = most + is_small;\n";
    vec![("limits.txt".into(), limits.into()), ("main.txt".into(), main.into())]
}

fn main() -> ExitCode {
    let read = |path: std::ffi::OsString| {
        let name = path.to_string_lossy().escape_debug().to_string();
        let text = std::fs::read_to_string(path).map_err(|error| io::Error::other(format!("{name}: {error}")))?;
        Ok((name, text))
    };
    let given: io::Result<Vec<_>> = std::env::args_os().skip(1).map(read).collect();
    match given.and_then(|given| check(if given.is_empty() { samples() } else { given }, &mut io::stdout())) {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        Err(error) => eprintln!("error: {error}"),
    }
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    fn output(sources: Vec<(String, String)>) -> String {
        let mut out = Vec::new();
        super::check(sources, &mut out).unwrap();
        String::from_utf8(out).unwrap().lines().map(|line| line.trim_end().to_owned() + "\n").collect()
    }

    fn output_for(texts: &[&str]) -> String {
        output(texts.iter().enumerate().map(|(at, text)| (at.to_string(), text.to_string())).collect())
    }

    #[test]
    fn names_reach_later_files_and_end_with_their_scope() {
        let texts = ["let a = 1;", "", "let b = let a = a < 2 in a; let c = if b then a else 3;"];
        assert_eq!(output_for(&texts), "a: Int\nb: Bool\nc: Int\n");
        assert!(output_for(&["let a = (let b = 1 in b) + b;"]).starts_with("Error: `b` is not defined\n"));
    }

    #[test]
    fn one_mistake_is_one_error_in_its_own_file() {
        for (second, place) in [("let b = a +;", "1:1:12"), ("let b = c; let d = b + 1;", "1:1:9"), ("let", "1:1:4")] {
            let output = output_for(&["let a = 1;", second, "let z = a;"]);
            assert!(output.matches("Error").count() == 1 && output.contains(place), "{output}");
        }
    }

    #[test]
    fn the_tutorial_shows_this_program_and_its_output() {
        let page = include_str!("../docs/tutorial.md").replace("\r\n", "\n");
        let program = include_str!("checker.rs").replace("\r\n", "\n");
        let excerpts: Vec<&str> = page.split("```").filter_map(|block| block.strip_prefix("rs\n")).collect();
        assert_eq!(excerpts.iter().filter(|excerpt| program.contains(*excerpt)).count(), 5);
        assert!(page.contains(&output(super::samples())), "{}", output(super::samples()));
    }
}
