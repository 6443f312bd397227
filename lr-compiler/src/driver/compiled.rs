//! Compiling a grammar from a program, and what comes of it.

use std::fmt;
use std::path::Path;

use lr_runtime::Lexicon;
use lr_runtime::raw::{self, Generated};
use proc_macro2::Literal;
use quote::quote;

use super::options::Options;
use super::pipeline;
use crate::emit::{Compilation, code};
use crate::explain::inspect::Inspector;
use crate::model::Grammar;
use crate::read;
use crate::source::{self, Diagnostic, Error, Problem, Sources, on_large_stacks};

/// A compiled grammar. Its lexicon interprets the same rule programs that `lexicon!` turns into
/// Rust, and gives the same words.
pub struct Compiled {
    pub(crate) compilation: Compilation,
    pub(crate) sources: Sources,
    warnings: Vec<Diagnostic>,
}

/// Compiles an `.lr` file, or the `config.tdl` of a DELPH-IN grammar.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("nouns.lr");
/// std::fs::write(&path, r#"
///     type number > singular, plural.
///     entry cat "cat" := singular.
///     rule plural := singular => plural  suffix "" -> "s".
/// "#)?;
/// let compiled = lr_compiler::compile(&path, &lr_compiler::Options::new())?;
/// let lexicon = compiled.lexicon();
/// let cats = lexicon.lookup("cats").flat_map(|entry| entry.words()).next().unwrap();
/// assert_eq!(cats.structure().to_string(), "plural");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a file cannot be read, or the grammar has errors or denied warnings.
pub fn compile(path: impl AsRef<Path>, options: &Options) -> Result<Compiled, Error> {
    let path = path.as_ref();
    compile_from(
        |sources, problems| read::read(path, sources, problems),
        options,
    )
}

/// Like [`compile`], with the text of the first file given. `path` tells its language and where
/// the files that it names are.
///
/// # Errors
///
/// As for [`compile`].
pub fn compile_text(
    path: impl AsRef<Path>,
    text: &str,
    options: &Options,
) -> Result<Compiled, Error> {
    let path = path.as_ref();
    compile_from(
        |sources, problems| read::read_text(path, text, sources, problems),
        options,
    )
}

fn compile_from(
    read: impl FnOnce(&mut Sources, &mut Vec<Problem>) -> Option<Grammar> + Send,
    options: &Options,
) -> Result<Compiled, Error> {
    let (mut sources, mut problems, mut levels) = (Sources::default(), Vec::new(), Vec::new());
    let compilation = on_large_stacks(|| {
        options.step("reading");
        let mut grammar = read(&mut sources, &mut problems)?;
        if let Some(query) = &options.query {
            // Its errors are told when it is asked.
            let term = read::read_description(query, &mut grammar, &mut sources, &mut Vec::new());
            grammar.queries.extend(term);
        }
        levels.clone_from(&grammar.lint_levels);
        pipeline::run(grammar, options, &mut problems)
    });
    let compilation = compilation.unwrap_or_else(|problem| {
        problems.push(*problem);
        None
    });
    let diagnostics = source::diagnostics(problems, &sources, &options.levels_over(&levels));
    match compilation {
        Some(compilation) if !diagnostics.iter().any(Diagnostic::is_error) => Ok(Compiled {
            compilation,
            sources,
            warnings: diagnostics,
        }),
        _ => Err(Error {
            diagnostics,
            files: sources
                .files
                .into_vec()
                .into_iter()
                .map(|file| file.path)
                .collect(),
        }),
    }
}

impl Compiled {
    /// The lexicon. Making it costs next to nothing, and all that one `Compiled` makes are the same.
    pub fn lexicon(&self) -> Lexicon<'_> {
        raw::lexicon(&self.compilation.tables, &Generated::NOTHING)
    }

    /// The warnings that were not allowed.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The Rust source that `lexicon!` stands for, formatted, with its tables as a byte string.
    pub fn to_rust(&self) -> String {
        // Formatting would copy the tables several times over, so they are put in afterwards.
        let empty = Literal::byte_string(&[]);
        let mut rust = code::format(code::module(
            &code::items(&self.compilation),
            &quote!(#empty),
        ));
        let end = rust.split_off(rust.rfind('"').unwrap_or(rust.len()));
        let escaped = self
            .compilation
            .tables
            .iter()
            .flat_map(|&byte| std::ascii::escape_default(byte));
        rust.extend(escaped.map(char::from));
        rust + &end
    }

    /// [`to_rust`](Self::to_rust) with the tables left out: the source includes them from the file
    /// `path`, which is relative to the source's own. [`tables`](Self::tables) gives its content.
    pub fn to_rust_including(&self, path: &str) -> String {
        code::format(code::module(
            &code::items(&self.compilation),
            &quote!(::core::include_bytes!(#path)),
        ))
    }

    /// The bytes that generated code reads. They fit only the code of this very compilation.
    pub fn tables(&self) -> &[u8] {
        &self.compilation.tables
    }

    /// `lexicon` is its own.
    #[doc(hidden)]
    pub fn inspector<'l>(&'l self, lexicon: &'l Lexicon<'l>) -> Inspector<'l> {
        Inspector::new(&self.compilation, &self.sources, lexicon)
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled")
            .field("lexicon", &self.lexicon())
            .field("warnings", &self.warnings.len())
            .finish()
    }
}
