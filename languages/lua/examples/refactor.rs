//! Renames a local and wraps calls in a Lua file, and leaves every other byte as it is.
//!
//! `cargo run -p bindwise-lua --example refactor -- FILE OLD NEW CALLEE WRAPPER` prints the lines that change.

use std::error::Error;
use std::{env, fs};

use bindwise::Node;
use bindwise::prelude::*;
use bindwise_lua::{Args, Block, Call, Chunk, Expr, Prefix, Stat, Var};

/// Renames the first local of this name that the outermost block declares, in all of its scope.
///
/// It refuses a file in which that could change what a name means.
fn rename<'i>(block: &mut Block<'i>, old: &str, new: &'i str, source: &str) -> Result<(), String> {
    let syntax = Chunk::syntax(source);
    let names = || syntax.tokens().filter(|token| token.name() == "Name");
    let is_binder = |node: bindwise::SyntaxNode<'_>| {
        matches!(node.sort(), "LocalName" | "Params")
            || (node.sort() == "Stat" && !matches!(node.production(), "Label" | "Goto"))
    };
    if names().any(|name| name.text() == new) {
        return Err(format!("the file already has the name `{new}`"));
    } else if names().filter(|name| name.text() == old && name.parent().is_some_and(is_binder)).count() > 1 {
        return Err(format!("`{old}` is declared more than once"));
    }
    let declares = |stat: &mut Node<Stat<'i>>| match &mut **stat {
        Stat::Local { names, .. } | Stat::Declare { names } => {
            names.iter_mut().find(|local| local.name == old).map(|local| local.name = new).is_some()
        }
        _ => false,
    };
    let first = block.stats.iter_mut().position(declares).ok_or(format!("the outermost block has no local `{old}`"))?;
    let mut visit = |node: &mut bindwise::NodeMut<'_, 'i>| {
        if let Some(var) = node.get_mut::<Var<'i>>().filter(|var| ***var == Var::Name(old)) {
            **var = Var::Name(new);
        }
    };
    block.stats[first + 1..].iter_mut().for_each(|stat| stat.walk_mut(&mut visit));
    block.ret.iter_mut().for_each(|ret| ret.walk_mut(&mut visit));
    Ok(())
}

/// Turns each `callee(..)` into `wrapper(callee(..))`.
fn wrap<'i>(chunk: &mut Node<Chunk<'i>>, callee: &'i str, wrapper: &'i str) {
    let named = |name| Node::from(Prefix::Var(Var::Name(name).into()));
    let mut wrapped = std::collections::HashSet::new();
    chunk.walk_mut(|node| {
        // The walk goes on into the new call, and meets the old one again.
        if let Some(call) =
            node.get_mut::<Call<'i>>().filter(|call| call.callee == named(callee) && call.method.is_none())
            && wrapped.insert(call.span())
        {
            let args = Args::List(vec![Expr::Call(call.clone()).into()]).into();
            *call = Call { callee: named(wrapper), method: None, args }.into();
        }
    });
}

fn refactor(source: &str, [old, new, callee, wrapper]: [&str; 4]) -> Result<String, Box<dyn Error>> {
    let mut chunk = Chunk::parse(source)?;
    rename(&mut chunk.body, old, new, source)?;
    wrap(&mut chunk, callee, wrapper);
    Ok(Chunk::reprint(source, &chunk)?)
}

/// Neither change adds or removes a line.
fn diff(old: &str, new: &str) -> String {
    let changed = (1..).zip(old.lines().zip(new.lines())).filter(|(_, (old, new))| old != new);
    changed.fold(String::new(), |diff, (line, (old, new))| diff + &format!("@@ {line} @@\n-{old}\n+{new}\n"))
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [file, old, new, callee, wrapper] = &arguments[..] else {
        return Err("usage: refactor FILE OLD NEW CALLEE WRAPPER".into());
    };
    let source = fs::read_to_string(file)?;
    print!("{}", diff(&source, &refactor(&source, [old, new, callee, wrapper])?));
    Ok(())
}

#[test]
fn only_the_changed_places_differ() {
    let source = "print(n)\nlocal n=0x10   -- n stays\nif n>1 then\n\tt.n =  open( n,'r' ) ;\nend\nreturn open'x'\n";
    let changed = refactor(source, ["n", "size", "open", "assert"]).unwrap();
    let expected = "\
@@ 2 @@\n-local n=0x10   -- n stays\n+local size=0x10   -- n stays
@@ 3 @@\n-if n>1 then\n+if size>1 then
@@ 4 @@\n-\tt.n =  open( n,'r' ) ;\n+\tt.n =  assert(open( size,'r' )) ;
@@ 6 @@\n-return open'x'\n+return assert(open'x')\n";
    assert_eq!(diff(source, &changed), expected);
    assert!(refactor("local n; for n = 1, 2 do end", ["n", "m", "f", "g"]).is_err());
}
