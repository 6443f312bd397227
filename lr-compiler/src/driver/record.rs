//! What is kept of a compilation beside its tables, and the text that it is kept as.

use std::fs;
use std::path::{Path, PathBuf};

use blake3::Hash;
use proc_macro2::TokenStream;

use super::fresh::Fresh;
use crate::emit::code;
use crate::source::{Diagnostic, FieldReader, FieldWriter};

const COMPILER: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("LR_SOURCE_HASH"));

#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    /// The text of `code::items`.
    items: String,
    pub warnings: Vec<Diagnostic>,
    /// The files that were read, with the hashes of their contents.
    pub files: Vec<(PathBuf, Hash)>,
    absent: Vec<PathBuf>,
    pub tables_hash: Hash,
}

/// `None` for anything but a regular file, since opening a pipe would wait for ever.
pub fn read_file(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).ok())?
}

impl Record {
    pub fn of(fresh: &Fresh) -> Self {
        let files = fresh.sources.files.iter();
        Record {
            items: code::items(&fresh.compilation).to_string(),
            warnings: fresh.warnings.clone(),
            files: files.map(|file| (file.path.clone(), file.hash)).collect(),
            absent: fresh.sources.absent.clone(),
            tables_hash: blake3::hash(&fresh.compilation.tables),
        }
    }

    pub fn items(&self) -> TokenStream {
        self.items.parse().expect("generated text is tokens")
    }

    /// Whether compiling now would read the same.
    pub fn is_current(&self) -> bool {
        let is_same = |(path, hash): &(PathBuf, Hash)| {
            read_file(path).is_some_and(|bytes| blake3::hash(&bytes) == *hash)
        };
        self.files.iter().all(is_same) && !self.absent.iter().any(|path| path.exists())
    }

    /// `None` if a path is not Unicode, and so could not be checked later.
    pub fn encode(&self) -> Option<String> {
        let mut fields = FieldWriter::default();
        fields.put(COMPILER);
        fields.put(&self.items);
        fields.put(self.warnings.len());
        self.warnings
            .iter()
            .for_each(|warning| warning.write_to(&mut fields));
        fields.put(self.files.len());
        for (path, hash) in &self.files {
            fields.put(path.to_str()?);
            fields.put(hash);
        }
        fields.put_all(
            self.absent
                .iter()
                .map(|path| path.to_str())
                .collect::<Option<Vec<_>>>()?,
        );
        fields.put(self.tables_hash);
        Some(format!(
            "{}\n{}",
            blake3::hash(fields.0.as_bytes()),
            fields.0
        ))
    }

    /// `None` if the text is damaged, or comes from another compiler.
    pub fn decode(text: &str) -> Option<Self> {
        let (sum, body) = text.split_once('\n')?;
        let mut fields = FieldReader(body);
        if sum.parse::<Hash>().ok()? != blake3::hash(body.as_bytes())
            || fields.take::<String>()? != COMPILER
        {
            return None;
        }
        Some(Record {
            items: fields.take()?,
            warnings: fields.take_each(Diagnostic::read_from)?,
            files: fields.take_each(|fields| Some((fields.take()?, fields.take()?)))?,
            absent: fields.take_all()?,
            tables_hash: fields.take()?,
        })
    }
}
