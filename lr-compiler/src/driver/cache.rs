//! Keeps what was generated for a grammar, and gives it back while its files have the same content.
//!
//! A grammar has one record and one file of tables in the folder. Both are written atomically and
//! checked when read, so a missing or damaged one only means that the grammar is compiled again.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::compiled::Compiled;
use super::options::Options;
use crate::emit::code;

const COMPILER: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("LR_SOURCE_HASH"));

/// What a build needs of a compilation.
#[derive(Debug, PartialEq, Eq)]
pub struct Output {
    /// The text of `code::items`.
    pub items: String,
    pub warnings: Vec<String>,
    /// The files that were read, with the hashes of their contents.
    pub files: Vec<(PathBuf, String)>,
    absent: Vec<PathBuf>,
    tables_hash: String,
}

pub struct Cache {
    folder: PathBuf,
    key: String,
}

fn hash_file(path: &Path) -> Option<String> {
    let file = fs::metadata(path)
        .ok()
        .filter(fs::Metadata::is_file)
        .and_then(|_| fs::File::open(path).ok())?;
    Some(
        blake3::Hasher::new()
            .update_reader(file)
            .ok()?
            .finalize()
            .to_string(),
    )
}

impl Output {
    pub fn of(compiled: &Compiled) -> Self {
        let sources = &compiled.sources;
        Output {
            items: code::items(&compiled.compilation).to_string(),
            warnings: compiled
                .warnings()
                .iter()
                .map(|warning| warning.body().to_owned())
                .collect(),
            files: sources
                .files
                .iter()
                .map(|file| (file.path.clone(), file.hash.to_string()))
                .collect(),
            absent: sources.absent.clone(),
            tables_hash: blake3::hash(&compiled.compilation.tables).to_string(),
        }
    }

    /// Each field as its kind, its length and its text.
    fn encode(&self) -> String {
        let field = |kind: char, text: &str| format!("{kind}{}\n{text}", text.len());
        let mut fields = vec![
            field('c', COMPILER),
            field('t', &self.tables_hash),
            field('i', &self.items),
        ];
        fields.extend(self.warnings.iter().map(|warning| field('w', warning)));
        fields.extend(
            self.files
                .iter()
                .map(|(path, hash)| field('f', &format!("{hash} {}", path.display()))),
        );
        fields.extend(
            self.absent
                .iter()
                .map(|path| field('a', &path.display().to_string())),
        );
        let body = fields.concat();
        format!("{}\n{body}", blake3::hash(body.as_bytes()))
    }

    fn decode(record: &str) -> Option<Self> {
        let (_, mut rest) = record
            .split_once('\n')
            .filter(|(sum, body)| *sum == blake3::hash(body.as_bytes()).to_string())?;
        let mut output = Output {
            items: String::new(),
            warnings: Vec::new(),
            files: Vec::new(),
            absent: Vec::new(),
            tables_hash: String::new(),
        };
        while let Some((head, tail)) = rest.split_once('\n') {
            let (kind, length) = head.split_at_checked(1)?;
            let text;
            (text, rest) = tail.split_at_checked(length.parse().ok()?)?;
            match kind {
                "c" if text == COMPILER => {}
                "t" => output.tables_hash = text.to_owned(),
                "i" => output.items = text.to_owned(),
                "w" => output.warnings.push(text.to_owned()),
                "f" => output.files.push(
                    text.split_once(' ')
                        .map(|(hash, path)| (path.into(), hash.to_owned()))?,
                ),
                "a" => output.absent.push(text.into()),
                _ => return None,
            }
        }
        Some(output)
    }
}

impl Cache {
    pub fn new(out_dir: &Path, grammar: &Path, options: &Options) -> io::Result<Self> {
        let identity = format!(
            "{:?} {grammar:?} {} {:?} {}",
            std::path::absolute(grammar)?,
            options.unfurl,
            options.lint_levels,
            options.budget
        );
        let key = blake3::hash(identity.as_bytes()).to_hex()[..16].to_owned();
        Ok(Cache {
            folder: std::path::absolute(out_dir)?.join("lr-cache"),
            key,
        })
    }

    fn record_path(&self) -> PathBuf {
        self.folder.join(format!("{}.record", self.key))
    }

    /// Named for its content, so that two builds at once cannot mix their code and tables.
    pub fn tables_path(&self, output: &Output) -> PathBuf {
        self.folder.join(format!(
            "{}-{}.tables",
            self.key,
            output.tables_hash.get(..16).unwrap_or_default()
        ))
    }

    pub fn load(&self) -> Option<Output> {
        let output = Output::decode(&fs::read_to_string(self.record_path()).ok()?)?;
        let is_current = output
            .files
            .iter()
            .all(|(path, hash)| hash_file(path).as_ref() == Some(hash))
            && !output.absent.iter().any(|path| path.exists())
            && hash_file(&self.tables_path(&output))? == output.tables_hash;
        is_current.then_some(output)
    }

    pub fn store(&self, output: &Output, tables: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let current = self.tables_path(output);
        write_atomically(&current, tables)?;
        write_atomically(&self.record_path(), output.encode().as_bytes())?;
        for path in fs::read_dir(&self.folder)?
            .flatten()
            .map(|entry| entry.path())
        {
            let name = path
                .file_name()
                .and_then(|name| name.to_str())
                .unwrap_or_default();
            if name.starts_with(&self.key) && name.ends_with(".tables") && path != current {
                // Only disk space is lost if this fails.
                fs::remove_file(path).ok();
            }
        }
        Ok(())
    }
}

fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.write_all(bytes)?;
    // Cargo takes a file that is newer than the start of a build for an edit, and builds again.
    file.as_file()
        .set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000))?;
    file.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Stored {
        _folder: tempfile::TempDir,
        included: PathBuf,
        cache: Cache,
        output: Output,
    }

    fn stored() -> Stored {
        let folder = tempfile::tempdir().unwrap();
        let (grammar, included) = (
            folder.path().join("main.lr"),
            folder.path().join("words.lr"),
        );
        fs::write(&grammar, "include \"words.lr\".").unwrap();
        fs::write(&included, "entry a \"a\" := #lonely.").unwrap();
        let compiled = crate::compile(&grammar, &Options::new()).unwrap();
        let (cache, output) = (
            Cache::new(folder.path(), &grammar, &Options::new()).unwrap(),
            Output::of(&compiled),
        );
        assert_eq!(cache.load(), None);
        cache.store(&output, &compiled.compilation.tables).unwrap();
        Stored {
            _folder: folder,
            included,
            cache,
            output,
        }
    }

    #[test]
    fn gives_back_code_and_warnings_until_a_file_changes() {
        let Stored {
            included,
            cache,
            output,
            _folder,
        } = stored();
        assert_eq!(output.warnings.len(), 1);
        assert_eq!(cache.load(), Some(output));
        fs::write(included, "entry b \"b\" := #lonely.").unwrap();
        assert_eq!(cache.load(), None);
    }

    #[test]
    fn a_damaged_file_is_a_miss() {
        for tables in [false, true] {
            let Stored {
                cache,
                output,
                _folder,
                ..
            } = stored();
            let path = if tables {
                cache.tables_path(&output)
            } else {
                cache.record_path()
            };
            let mut bytes = fs::read(&path).unwrap();
            bytes[200] ^= 1;
            fs::write(path, bytes).unwrap();
            assert_eq!(cache.load(), None);
        }
    }
}
