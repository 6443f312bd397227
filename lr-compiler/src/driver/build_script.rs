//! The work of `lexicon!`, done from a `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use quote::quote;

use super::folders::IN_TARGET;
use super::for_build::{Built, Tables};
use super::options::Options;
use crate::emit::code;
use crate::source::{Diagnostic, Error, Problem, Sources};

/// Compiles a grammar in a build script, and writes the items that `lexicon!` would stand for to
/// the file `file_name` in `OUT_DIR`. Cargo is told of the warnings and of the files to watch.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), lr_compiler::Error> {
///     lr_compiler::build("english.lr", "english.rs", &lr_compiler::Options::new())
/// }
/// ```
///
/// The crate then has `mod english { include!(concat!(env!("OUT_DIR"), "/english.rs")); }`.
///
/// # Errors
///
/// If the grammar has errors, `OUT_DIR` is not set, or the files cannot be written there.
pub fn build(grammar: impl AsRef<Path>, file_name: &str, options: &Options) -> Result<(), Error> {
    let grammar = grammar.as_ref();
    let out_dir = PathBuf::from(
        env::var_os("OUT_DIR")
            .ok_or_else(|| error("OUT_DIR is not set: call `build` from a build.rs"))?,
    );
    let runtime = match &options.runtime_path {
        Some(path) => syn::parse_str(path)
            .map_err(|_| error(&format!("`{path}` is not the path of a crate")))?,
        None => code::default_runtime(),
    };
    let cannot_write =
        |cause: std::io::Error| error(&format!("cannot write to `{}`: {cause}", out_dir.display()));
    let built = Built::new(grammar, options, Some(&out_dir.join(IN_TARGET)))
        .inspect_err(|error| error.files.iter().for_each(|path| watch(path)))?;
    built.warnings().for_each(|warning| warn(warning.body()));
    let Built { record, tables, .. } = built;
    let tables = match tables {
        Tables::InFile(path) => path,
        Tables::InMemory(_, cause) => return Err(cannot_write(cause)),
    };
    for path in record.files.iter().map(|(path, _)| path).chain([&tables]) {
        watch(path);
    }
    let tables = format!(
        "{IN_TARGET}/{}",
        tables.file_name().unwrap_or_default().display()
    );
    let module = code::module(
        &record.items(),
        &quote!(::core::include_bytes!(#tables)),
        &runtime,
    );
    fs::write(
        out_dir.join(Path::new(file_name).file_name().unwrap_or_default()),
        code::format(module),
    )
    .map_err(cannot_write)
}

fn error(message: &str) -> Error {
    Error {
        diagnostics: vec![Diagnostic::new(
            Problem::error(message),
            true,
            &Sources::default(),
        )],
        files: Vec::new(),
    }
}

fn watch(path: &Path) {
    // A line break in a file's name would start another instruction to Cargo.
    println!(
        "cargo::rerun-if-changed={}",
        path.display().to_string().replace(['\n', '\r'], " ")
    );
}

fn warn(message: &str) {
    for line in message.lines() {
        println!("cargo::warning={line}");
    }
}
