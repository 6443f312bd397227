//! Keeps compiled grammars in a folder, and gives one back while its files have the same content.
//!
//! A grammar has one record and one file of tables there. Both are written atomically and checked
//! when read, so a missing or damaged one only means that the grammar is compiled again.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::options::Options;
use super::record::{Record, read_file};
use crate::source::limits;

/// Hexadecimal digits of a hash in a file's name.
const DIGITS: usize = 16;

pub struct Cache {
    folder: PathBuf,
    /// All of this grammar's files have names that start so.
    key: String,
}

impl Cache {
    pub fn new(folder: &Path, grammar: &Path, options: &Options) -> io::Result<Self> {
        // Messages show the path as it was given, so that counts too.
        let identity = format!(
            "{:?} {grammar:?} {}",
            std::path::absolute(grammar)?,
            options.fingerprint()
        );
        Ok(Cache {
            folder: std::path::absolute(folder)?,
            key: blake3::hash(identity.as_bytes()).to_hex()[..DIGITS].to_owned(),
        })
    }

    fn record_path(&self) -> PathBuf {
        self.folder.join(format!("{}.record", self.key))
    }

    /// Named for its content, so that two builds at once cannot mix their code and tables.
    pub fn tables_path(&self, record: &Record) -> PathBuf {
        let hash = record.tables_hash.to_hex();
        self.folder
            .join(format!("{}-{}.tables", self.key, &hash[..DIGITS]))
    }

    /// The record and the tables.
    pub fn load(&self) -> Option<(Record, Vec<u8>)> {
        let path = self.record_path();
        let record =
            Record::decode(str::from_utf8(&read_file(&path)?).ok()?).filter(Record::is_current)?;
        let tables = read_file(&self.tables_path(&record))
            .filter(|tables| blake3::hash(tables) == record.tables_hash)?;
        // The record's time tells which grammars are in use. A read-only folder serves without it.
        let marked = fs::File::options().append(true).open(path);
        marked
            .and_then(|file| file.set_modified(SystemTime::now()))
            .ok();
        Some((record, tables))
    }

    pub fn store(&self, record: &Record, tables: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let current = self.tables_path(record);
        // Cargo takes a file that is newer than the start of a build for an edit, and builds again.
        let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
        self.write(&current, tables, long_ago)?;
        if let Some(text) = record.encode() {
            self.write(&self.record_path(), text.as_bytes(), SystemTime::now())?;
        }
        self.shrink(&current, limits::CACHE_BYTES);
        Ok(())
    }

    fn write(&self, path: &Path, bytes: &[u8], time: SystemTime) -> io::Result<()> {
        let mut file = tempfile::Builder::new()
            .prefix(&self.key)
            .suffix(".part")
            .tempfile_in(&self.folder)?;
        file.write_all(bytes)?;
        file.as_file().set_modified(time)?;
        file.persist(path)?;
        Ok(())
    }

    /// Removes this grammar's earlier tables, and the grammars that were used longest ago until the
    /// rest take at most `most_bytes`. Only disk space is lost where that fails.
    fn shrink(&self, current_tables: &Path, most_bytes: u64) {
        let mut grammars = BTreeMap::<String, KeptFiles>::new();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            let (Some(key), Ok(found)) = (name.to_str().and_then(key_of), entry.metadata()) else {
                continue;
            };
            if key == self.key
                && path.extension() == current_tables.extension()
                && path != current_tables
            {
                fs::remove_file(path).ok();
                continue;
            }
            let files = grammars.entry(key.to_owned()).or_default();
            files.paths.push(path);
            files.bytes += found.len().max(limits::CACHE_FILE_BYTES);
            files.last_used = files.last_used.max(found.modified().ok());
        }
        let mut total = grammars.remove(&self.key).map_or(0, |own| own.bytes);
        let mut others = Vec::from_iter(grammars.into_values());
        others.sort_by_key(|files| std::cmp::Reverse(files.last_used));
        for files in others {
            total += files.bytes;
            if total > most_bytes {
                files
                    .paths
                    .iter()
                    .for_each(|path| _ = fs::remove_file(path));
            }
        }
    }
}

#[derive(Default)]
struct KeptFiles {
    paths: Vec<PathBuf>,
    bytes: u64,
    last_used: Option<SystemTime>,
}

/// `None` for a file that is not a cache's: the caller's folder may hold others.
fn key_of(name: &str) -> Option<&str> {
    let key = name
        .get(..DIGITS)
        .filter(|key| key.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    [".record", ".tables", ".part"]
        .iter()
        .any(|ending| name.ends_with(ending))
        .then_some(key)
}

#[cfg(test)]
mod tests {
    use super::super::fresh::Fresh;
    use super::*;

    fn stored(folder: &Path, name: &str) -> (Cache, Record) {
        let grammar = folder.join(name);
        fs::write(&grammar, "include \"words.lr\".").unwrap();
        fs::write(folder.join("words.lr"), "entry a \"a\" := #lonely.").unwrap();
        let fresh = Fresh::from_file(&grammar, &Options::new(), 1).unwrap();
        let (cache, record) = (
            Cache::new(folder, &grammar, &Options::new()).unwrap(),
            Record::of(&fresh),
        );
        assert!(cache.load().is_none());
        cache.store(&record, &fresh.compilation.tables).unwrap();
        (cache, record)
    }

    #[test]
    fn gives_back_code_and_warnings_until_a_file_changes() {
        let folder = tempfile::tempdir().unwrap();
        let (cache, record) = stored(folder.path(), "main.lr");
        assert_eq!(record.warnings.len(), 1);
        assert_eq!(cache.load().unwrap().0, record);
        fs::write(folder.path().join("words.lr"), "entry b \"b\" := #lonely.").unwrap();
        assert!(cache.load().is_none());
    }

    #[test]
    fn a_damaged_or_cut_file_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let (cache, record) = stored(folder.path(), "main.lr");
        for path in [cache.tables_path(&record), cache.record_path()] {
            let whole = fs::read(&path).unwrap();
            let mut flipped = whole.clone();
            flipped[200] ^= 1;
            for bytes in [&flipped[..], &whole[..whole.len() - 1], &[]] {
                fs::write(&path, bytes).unwrap();
                assert!(cache.load().is_none());
            }
            fs::write(&path, whole).unwrap();
            assert!(cache.load().is_some());
        }
    }

    #[test]
    fn the_record_of_another_compiler_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let text = stored(folder.path(), "main.lr").1.encode().unwrap();
        let body = text.split_once('\n').unwrap().1;
        let signed = |body: &str| format!("{}\n{body}", blake3::hash(body.as_bytes()));
        assert!(Record::decode(&signed(body)).is_some());
        assert!(Record::decode(&signed(&body.replacen('+', "-", 1))).is_none());
    }

    #[test]
    fn the_grammar_used_longest_ago_goes_first_and_no_other_file() {
        let folder = tempfile::tempdir().unwrap();
        let all = ["a.lr", "b.lr", "c.lr"].map(|name| stored(folder.path(), name));
        for (cache, _) in &all {
            let file = fs::File::options()
                .append(true)
                .open(cache.record_path())
                .unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        }
        all[0].0.load().unwrap();
        let (cache, record) = &all[2];
        cache.shrink(&cache.tables_path(record), 4 * limits::CACHE_FILE_BYTES);
        assert_eq!(
            all.map(|(cache, _)| cache.load().is_some()),
            [true, false, true]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 8);
    }
}
