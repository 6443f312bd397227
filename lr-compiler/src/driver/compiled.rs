//! Compiling a grammar from a program, and what comes of it.

use std::fmt;
use std::path::Path;

use lr_runtime::Lexicon;
use lr_runtime::raw::{self, Generated};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::cache::Cache;
use super::fresh::Fresh;
use super::options::Options;
use super::record::Record;
use crate::emit::code;
use crate::explain::inspect::Inspector;
use crate::source::{Diagnostic, Error, default_threads};

/// A compiled grammar. Its lexicon interprets the same rule programs that `lexicon!` turns into
/// Rust, and gives the same words.
pub struct Compiled(Origin);

enum Origin {
    Fresh(Box<Fresh>),
    Cache(Record, Vec<u8>),
}

/// Compiles an `.lr` file, or a DELPH-IN grammar given by its `config.tdl` or its folder.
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
    let cache = options
        .cache
        .as_ref()
        .and_then(|folder| Cache::new(folder, path, options).ok());
    if let Some((record, tables)) = cache.as_ref().and_then(Cache::load) {
        return Ok(Compiled(Origin::Cache(record, tables)));
    }
    let fresh = Fresh::from_file(path, options, default_threads())?;
    if let Some(cache) = cache {
        // If the folder is full or read-only, only the next start is slower.
        cache
            .store(&Record::of(&fresh), &fresh.compilation.tables)
            .ok();
    }
    Ok(Compiled(Origin::Fresh(Box::new(fresh))))
}

/// Like [`compile`], with the text of the first file given. `path` tells its language and where
/// the files that it names are. It uses no cache.
///
/// # Errors
///
/// As for [`compile`].
pub fn compile_text(
    path: impl AsRef<Path>,
    text: &str,
    options: &Options,
) -> Result<Compiled, Error> {
    let fresh = Fresh::from_text(path.as_ref(), text, options)?;
    Ok(Compiled(Origin::Fresh(Box::new(fresh))))
}

impl Compiled {
    /// The lexicon. Making it costs next to nothing, and all that one `Compiled` makes are the same.
    pub fn lexicon(&self) -> Lexicon<'_> {
        raw::lexicon(self.tables(), &Generated::NOTHING)
    }

    /// The warnings that were not allowed.
    pub fn warnings(&self) -> &[Diagnostic] {
        match &self.0 {
            Origin::Fresh(fresh) => &fresh.warnings,
            Origin::Cache(record, _) => &record.warnings,
        }
    }

    /// The Rust source that `lexicon!` stands for, formatted, with its tables as a byte string.
    pub fn to_rust(&self) -> String {
        // Formatting would copy the tables several times over, so they are put in afterwards.
        let empty = Literal::byte_string(&[]);
        let mut rust = self.source(&quote!(#empty));
        let end = rust.split_off(rust.rfind('"').unwrap_or(rust.len()));
        let escaped = self
            .tables()
            .iter()
            .flat_map(|&byte| std::ascii::escape_default(byte));
        rust.extend(escaped.map(char::from));
        rust + &end
    }

    /// [`to_rust`](Self::to_rust) with the tables left out: the source includes them from the file
    /// `path`, which is relative to the source's own. [`tables`](Self::tables) gives its content.
    pub fn to_rust_including(&self, path: &str) -> String {
        self.source(&quote!(::core::include_bytes!(#path)))
    }

    fn source(&self, tables: &TokenStream) -> String {
        let items = match &self.0 {
            Origin::Fresh(fresh) => code::items(&fresh.compilation),
            Origin::Cache(record, _) => record.items(),
        };
        code::format(code::module(&items, tables, &code::default_runtime()))
    }

    /// The bytes that generated code reads. They fit only the code of this very compilation.
    pub fn tables(&self) -> &[u8] {
        match &self.0 {
            Origin::Fresh(fresh) => &fresh.compilation.tables,
            Origin::Cache(_, tables) => tables,
        }
    }

    /// `lexicon` is its own. `None` if it comes from a cache, which keeps none of the steps.
    #[doc(hidden)]
    pub fn inspector<'l>(&'l self, lexicon: &'l Lexicon<'l>) -> Option<Inspector<'l>> {
        match &self.0 {
            Origin::Fresh(fresh) => {
                Some(Inspector::new(&fresh.compilation, &fresh.sources, lexicon))
            }
            Origin::Cache(..) => None,
        }
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled")
            .field("lexicon", &self.lexicon())
            .field("warnings", &self.warnings().len())
            .finish()
    }
}
