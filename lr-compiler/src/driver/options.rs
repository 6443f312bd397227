//! What a caller can set about a compilation.

use std::path::PathBuf;

use crate::explain::editor::Watch;
use crate::source::{Level, Lint, limits};

/// Settings for [`compile`](crate::compile). None of them changes which words there are.
///
/// ```
/// use lr_compiler::{Level, Lint, Options};
///
/// let options = Options::new().lint(Lint::UnusedRule, Level::Deny).unfurl(1);
/// let grammar = "type kind > a, b.  entry x \"x\" := a.  rule never := b => a.";
/// let error = lr_compiler::compile_text("small.lr", grammar, &options).unwrap_err();
/// assert_eq!(error.diagnostics()[0].lint(), Some(Lint::UnusedRule));
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) unfurl: usize,
    pub(crate) lint_levels: Vec<(Lint, Level)>,
    pub(crate) budget: usize,
    pub(crate) cache: Option<PathBuf>,
    pub(crate) runtime_path: Option<String>,
    pub(crate) query: Option<String>,
    pub(crate) progress: Option<fn(&str)>,
    pub(crate) watch: Option<Watch>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            unfurl: 0,
            lint_levels: Vec::new(),
            budget: limits::BUDGET,
            cache: None,
            runtime_path: None,
            query: None,
            progress: None,
            watch: None,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Options::default()
    }

    /// For a rule that can apply again and again, has the compiler follow the first `rounds`
    /// applications exactly, before it describes all later ones together (footnote 7 of the paper).
    /// Fewer rules may then be tried in vain at run time, but the tables grow.
    #[must_use]
    pub fn unfurl(mut self, rounds: usize) -> Self {
        self.unfurl = rounds;
        self
    }

    /// Allows or denies a kind of warning. This overrides the grammar's own setting.
    #[must_use]
    pub fn lint(mut self, lint: Lint, level: Level) -> Self {
        self.lint_levels.push((lint, level));
        self
    }

    /// Tells [`build`](crate::build) where the generated code finds `lr-runtime`, if the crate has
    /// renamed it or gets it through another, as in `"my_toolkit::runtime"`.
    #[must_use]
    pub fn runtime_path(mut self, path: &str) -> Self {
        self.runtime_path = Some(path.to_owned());
        self
    }

    /// Has [`compile`](crate::compile) keep the compiled grammar in `folder`, and take it from there
    /// as long as none of its files has changed. The folder is made if need be, and holds at most
    /// 512 MiB. If it cannot be used, the grammar is simply compiled.
    #[must_use]
    pub fn cache(mut self, folder: impl Into<PathBuf>) -> Self {
        self.cache = Some(folder.into());
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn budget(mut self, cells: usize) -> Self {
        self.budget = cells;
        self
    }

    /// Announces a description that will be asked about, so that its negations become types.
    #[doc(hidden)]
    #[must_use]
    pub fn query(mut self, description: &str) -> Self {
        self.query = description.contains('~').then(|| description.to_owned());
        self
    }

    /// Has `report` called with a few words as each step begins.
    #[doc(hidden)]
    #[must_use]
    pub fn progress(mut self, report: fn(&str)) -> Self {
        self.progress = Some(report);
        self
    }

    /// All that has a bearing on the tables, the code or the warnings.
    pub(crate) fn fingerprint(&self) -> String {
        format!(
            "{} {:?} {} {:?}",
            self.unfurl, self.lint_levels, self.budget, self.query
        )
    }

    pub(crate) fn stop_if_stale(&self) {
        self.watch.iter().for_each(Watch::stop_if_stale);
    }

    pub(crate) fn step(&self, name: &str) {
        self.stop_if_stale();
        if let Some(report) = self.progress {
            report(name);
        }
    }

    /// The levels of the warnings, a later one overriding an earlier.
    pub(crate) fn levels_over(&self, of_grammar: &[(Lint, Level)]) -> Vec<(Lint, Level)> {
        [of_grammar, &self.lint_levels].concat()
    }
}
