//! Follows the first screen of the README with cargo and rustc, and holds what they print against it.

use std::process::Command;

use crate::{Folder, Run};

#[test]
fn the_first_screen_leads_to_a_tree_and_to_a_priority_error() {
    let readme = include_str!("../../../README.md").replace("\r\n", "\n");
    let mut blocks = readme.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1);
    let [commands, main, tree, error] = [(); 4].map(|()| blocks.next().unwrap());
    assert_eq!(commands, "cargo new calc && cd calc\ncargo add bindwise --path PATH_TO_THIS_CLONE\n");

    let folder = Folder::new();
    let clone = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    for words in [["init", "--name", "calc", "--vcs=none"], ["add", "bindwise", "--path", clone]] {
        let mut cargo = Command::new(env!("CARGO"));
        Run::of(cargo.args(words).arg("--offline").current_dir(folder.0.path()).output().unwrap()).ok();
    }
    let folder = folder.with("src/main.rs", main);
    assert_eq!(folder.cargo("run").ok(), tree);

    assert!(readme.contains("delete `> If`"));
    let printed = folder.with("src/main.rs", main.replace("> If", "")).cargo("run").err.replace('\\', "/");
    assert!(printed.contains(error) && printed.contains("1 previous error"), "{printed}");
}
