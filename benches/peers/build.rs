//! Generates each LALRPOP grammar twice, once for each of its back ends.

#[cfg(feature = "lalrpop")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::{env, fs, path::PathBuf};

    let out = PathBuf::from(env::var("OUT_DIR")?);
    for language in ["json", "expressions"] {
        let path = format!("src/{language}/grammar.lalrpop");
        println!("cargo::rerun-if-changed={path}");
        let source = fs::read_to_string(path)?;
        for back_end in ["table_driven", "recursive_ascent"] {
            let variant = source.replace("\ngrammar<", &format!("\n#[{back_end}]\ngrammar<"));
            assert_ne!(variant, source, "the {language} grammar has no `grammar<..>` line");
            fs::write(out.join(format!("{language}_{back_end}.lalrpop")), variant)?;
        }
    }
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out)
}

#[cfg(not(feature = "lalrpop"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
