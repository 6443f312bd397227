//! Compiling a grammar from a program, and what comes of it.

use std::fmt;
use std::path::Path;

use lr_runtime::Lexicon;

use crate::diagnostic::Problem;
use crate::model::Grammar;
use crate::pipeline::{self, Compilation};
use crate::report::{self, Diagnostic, Error};
use crate::source::Sources;
use crate::{Options, codegen, read};

/// Descriptions are walked recursively, and neither rustc's stack nor a caller's is known.
const STACK_BYTES: usize = 256 << 20;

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
        let grammar = read(&mut sources, &mut problems)?;
        levels.clone_from(&grammar.lint_levels);
        pipeline::run(grammar, options, &mut problems)
    });
    let compilation = compilation.unwrap_or_else(|problem| {
        problems.push(*problem);
        None
    });
    let diagnostics = report::diagnostics(problems, &sources, options, &levels);
    match compilation {
        Some(compilation) if !diagnostics.iter().any(Diagnostic::is_error) => Ok(Compiled {
            compilation,
            sources,
            warnings: diagnostics,
        }),
        _ => Err(Error {
            diagnostics,
            files: sources.files.into_iter().map(|file| file.path).collect(),
        }),
    }
}

pub(crate) fn on_large_stacks<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Box<Problem>> {
    const MOST_THREADS: usize = 8;
    let asked = std::env::var("RAYON_NUM_THREADS")
        .ok()
        .and_then(|count| count.parse().ok());
    let threads = asked.unwrap_or_else(|| {
        std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS))
    });
    // The threads end before this returns, since a macro's code may be unloaded right after it.
    let builder = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES);
    builder
        .build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work))
        .map_err(|error| {
            let problem = Problem::error(format!("the compiler cannot start its threads: {error}"));
            Box::new(problem.help("set RAYON_NUM_THREADS to a smaller number"))
        })
}

impl Compiled {
    /// The lexicon. Making it costs next to nothing, and all that one `Compiled` makes are the same.
    pub fn lexicon(&self) -> Lexicon<'_> {
        lr_runtime::raw::lexicon(&self.compilation.image, &self.compilation.interpreter)
    }

    /// The warnings that were not allowed.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The Rust source that `lexicon!` stands for, formatted, with its tables as a byte string.
    pub fn to_rust(&self) -> String {
        let tables = proc_macro2::Literal::byte_string(&self.compilation.image);
        codegen::format(codegen::module(
            &codegen::items(&self.compilation),
            &quote::quote!(#tables),
        ))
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
