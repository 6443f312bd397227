//! What the macro and a build script share: takes a grammar, gives its code and tables from the cache
//! or from the compiler.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::cache::Cache;
use super::fresh::Fresh;
use super::jobs::Jobs;
use super::options::Options;
use super::record::Record;
use crate::source::{self, Diagnostic, Error, Lint, Problem, limits};

pub struct Built {
    pub record: Record,
    pub tables: Tables,
    /// The warning `slow-build`. It is no part of the record, since the next build is quick.
    slow: Vec<Diagnostic>,
}

pub enum Tables {
    InFile(PathBuf),
    /// With the reason why they are in no file.
    InMemory(Vec<u8>, io::Error),
}

impl Built {
    pub fn new(grammar: &Path, options: &Options, folder: Option<&Path>) -> Result<Self, Error> {
        let patience = if env!("LR_OPT_LEVEL") == "0" {
            limits::SLOW_BUILD
        } else {
            Duration::MAX
        };
        Built::with_patience(grammar, options, folder, patience)
    }

    fn with_patience(
        grammar: &Path,
        options: &Options,
        folder: Option<&Path>,
        patience: Duration,
    ) -> Result<Self, Error> {
        let folder = folder.ok_or(io::ErrorKind::NotFound.into());
        let cache = folder.and_then(|folder| Cache::new(folder, grammar, options));
        if let Ok(cache) = &cache
            && let Some((record, _)) = cache.load()
        {
            let tables = Tables::InFile(cache.tables_path(&record));
            return Ok(Built {
                record,
                tables,
                slow: Vec::new(),
            });
        }

        let start = Instant::now();
        let fresh = Fresh::from_file(grammar, options, Jobs::take().threads)?;
        let slow = Vec::from_iter(
            Some(start.elapsed())
                .filter(|&time| time >= patience)
                .map(slow_build),
        );
        let levels = options.levels_over(&fresh.compilation.grammar.lint_levels);
        let slow = source::diagnostics(slow, &fresh.sources, &levels);
        let record = Record::of(&fresh);
        // Nothing is kept then, or the next build would pass.
        if slow.iter().any(Diagnostic::is_error) {
            let files = record.files.into_iter().map(|(path, _)| path).collect();
            return Err(Error {
                diagnostics: slow,
                files,
            });
        }

        let bytes = fresh.compilation.tables;
        let stored = cache.and_then(|cache| {
            cache
                .store(&record, &bytes)
                .map(|()| cache.tables_path(&record))
        });
        let tables = stored.map_or_else(|cause| Tables::InMemory(bytes, cause), Tables::InFile);
        Ok(Built {
            record,
            tables,
            slow,
        })
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.record.warnings.iter().chain(&self.slow)
    }
}

fn slow_build(time: Duration) -> Problem {
    let message = format!(
        "compiling this grammar took {} s, because Cargo builds macros and build scripts \
             without optimization",
        time.as_secs()
    );
    Problem::warning(Lint::SlowBuild, message).help(
        "add this to the Cargo.toml at the root of your workspace:\n\n\
         [profile.dev.build-override]\nopt-level = 3\n\n\
         [profile.release.build-override]\nopt-level = 3",
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Level;

    /// The warnings of each of two builds for which any time is too long; `None` if it fails.
    fn two_slow_builds(level: Level) -> [Option<usize>; 2] {
        let folder = tempfile::tempdir().unwrap();
        let grammar = folder.path().join("g.lr");
        std::fs::write(&grammar, "entry a \"a\" := top.").unwrap();
        let options = Options::new().lint(Lint::SlowBuild, level);
        [(); 2].map(|()| {
            let built =
                Built::with_patience(&grammar, &options, Some(folder.path()), Duration::ZERO);
            built.ok().map(|built| built.warnings().count())
        })
    }

    #[test]
    fn a_denied_slow_build_fails_every_time() {
        assert_eq!(two_slow_builds(Level::Deny), [None, None]);
        assert_eq!(two_slow_builds(Level::Warn), [Some(1), Some(0)]);
        assert_eq!(two_slow_builds(Level::Allow), [Some(0), Some(0)]);
    }
}
