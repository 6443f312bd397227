//! Writes the random grammars that go through `lexicon!` and `lr_compiler::build`, and finds the
//! paper's grammars where they are beside the project.

#[allow(dead_code)]
mod oracle;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use oracle::grammar::Language;
use oracle::random::Kind;

/// How many grammars go through the macro, unless `LR_MACRO_SEEDS` says.
const MACRO_SEEDS: u64 = 32;
const BUILD_SEED: u64 = 1_000;

fn write_grammar(folder: &Path, seed: u64, kind: Kind) -> std::io::Result<PathBuf> {
    let folder = folder.join(seed.to_string());
    fs::create_dir_all(&folder)?;
    let files = kind.grammar(seed).files();
    for (name, text) in &files {
        fs::write(folder.join(name), text)?;
        // Cargo watches these files, and would take a new one for an edit during the build.
        let file = fs::File::options().write(true).open(folder.join(name))?;
        file.set_modified(fs::metadata("build.rs")?.modified()?)?;
    }
    Ok(folder.join(files[0].0))
}

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo sets these while the tests run. `trybuild` builds the compiler again, and would otherwise
    // spend minutes on optimizing it.
    for setting in ["OPT_LEVEL", "BUILD_OVERRIDE_OPT_LEVEL", "DEBUG"] {
        println!("cargo::rustc-env=CARGO_PROFILE_DEV_{setting}=0");
    }
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-env-changed=LR_MACRO_SEEDS");
    let seeds = env::var("LR_MACRO_SEEDS").map_or(Ok(MACRO_SEEDS), |count| count.parse())?;
    let (mut modules, mut rows) = (String::new(), String::new());
    for seed in 0..seeds {
        let path = write_grammar(&folder, seed, Kind::for_generated_code(seed))?;
        let allowed = "allow(unused_rule, idle_rule, single_tag, endless_rules, unused_irregular, duplicate_entry)";
        writeln!(
            modules,
            "mod g{seed} {{ lr_macros::lexicon!({path:?}, {allowed}); }}"
        )?;
        write!(rows, "&g{seed}::LEXICON, ")?;
    }
    let table = format!("static BY_MACRO: &[&Lexicon] = &[{rows}];");
    fs::write(folder.join("by_macro.rs"), modules + &table)?;

    let path = write_grammar(&folder, BUILD_SEED, Kind::Structures(Language::Lr))?;
    lr_compiler::build(path, "by_build_script.rs", &lr_compiler::Options::new())?;
    println!("cargo::rustc-env=BUILD_SEED={BUILD_SEED}");

    println!("cargo::rustc-check-cfg=cfg(has_paper)");
    if Path::new("../../shared/paper/example.lr").exists() {
        println!("cargo::rustc-cfg=has_paper");
    }
    Ok(())
}
