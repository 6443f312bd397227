//! Errors and warnings as data: what is wrong, where, and what to do.

use std::fmt;
use std::str::FromStr;

use super::files::Span;
use super::limits;

/// A kind of warning, which can be allowed or denied by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lint {
    /// `unused-rule`: a rule applies to no entry.
    UnusedRule,
    /// `idle-rule`: a rule changes nothing.
    IdleRule,
    /// `single-tag`: a tag is used once.
    SingleTag,
    /// `endless-rules`: rules feed themselves without end.
    EndlessRules,
    /// `cut-reentrancy`: a rule changes one end of a reentrancy in some entry.
    CutReentrancy,
    /// `ignored-irregular`: a DELPH-IN irregular table is missing, or a row names no lexical rule.
    IgnoredIrregular,
    /// `assumed-encoding`: a file is not UTF-8, declares nothing, and is read as Latin-1.
    AssumedEncoding,
    /// `redefined`: a DELPH-IN grammar defines a name again, and the later definition wins.
    Redefined,
    /// `slow-build`: a build is slow because the compiler itself is not optimized.
    SlowBuild,
    /// `ignored-instance`: a DELPH-IN instance other than a root has a fault, and is left out.
    IgnoredInstance,
    /// `bar-in-list`: a list ends like `< #first | #rest >`, where `|` is a disjunction.
    BarInList,
    /// `dead-pattern`: another pattern always wins, or it looks like a regular expression.
    DeadPattern,
    /// `unused-irregular`: no word that its rule takes has the stem of an irregular form.
    UnusedIrregular,
    /// `duplicate-entry`: two entries have the same stem and structure.
    DuplicateEntry,
    /// `empty-word-list`: a word list has no rows.
    EmptyWordList,
    /// `ignored-cell`: a cell of the column `head-word` or `entry` names no word or entry.
    IgnoredCell,
    /// `missing-file`: a DELPH-IN grammar includes a file that is not there. Denied by default.
    MissingFile,
    /// `unreadable-definition`: a DELPH-IN entry, rule or instance has a syntax error. Denied by
    /// default.
    UnreadableDefinition,
    /// `faulty-definition`: a DELPH-IN entry or lexical rule has a fault, and is left out.
    FaultyDefinition,
    /// `skipped-text`: a TDL file has text that is no definition, directive or setting.
    SkippedText,
    /// `ignored-affix`: a TDL affix, or one of its patterns, has no effect.
    IgnoredAffix,
    /// `misplaced-feature`: a DELPH-IN definition has a feature that its type lacks, or has it twice.
    MisplacedFeature,
    /// `feature-introduced-twice`: two unrelated DELPH-IN types introduce one feature.
    FeatureIntroducedTwice,
    /// `stray-regex`: a regular expression stands outside a mapping rule.
    StrayRegex,
    /// `faulty-tokenizer`: the tokenizer or a mapping rule has a fault. Only scanning is affected.
    FaultyTokenizer,
}

impl Lint {
    /// Whether it is an error unless the grammar or the caller says otherwise.
    pub(crate) fn is_denied_by_default(self) -> bool {
        matches!(self, Lint::MissingFile | Lint::UnreadableDefinition)
    }
}

/// What becomes of a kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// It is not reported.
    Allow,
    /// It is reported. That is the default for nearly all.
    Warn,
    /// It is an error.
    Deny,
}

/// The level of a kind of warning. The last setting for it wins.
pub fn level_of(lint: Lint, levels: &[(Lint, Level)]) -> Level {
    let last = levels.iter().rfind(|setting| setting.0 == lint);
    let default = if lint.is_denied_by_default() {
        Level::Deny
    } else {
        Level::Warn
    };
    last.map_or(default, |setting| setting.1)
}

const LINT_NAMES: &[(Lint, &str)] = &[
    (Lint::UnusedRule, "unused-rule"),
    (Lint::IdleRule, "idle-rule"),
    (Lint::SingleTag, "single-tag"),
    (Lint::EndlessRules, "endless-rules"),
    (Lint::CutReentrancy, "cut-reentrancy"),
    (Lint::IgnoredIrregular, "ignored-irregular"),
    (Lint::AssumedEncoding, "assumed-encoding"),
    (Lint::Redefined, "redefined"),
    (Lint::SlowBuild, "slow-build"),
    (Lint::IgnoredInstance, "ignored-instance"),
    (Lint::BarInList, "bar-in-list"),
    (Lint::DeadPattern, "dead-pattern"),
    (Lint::UnusedIrregular, "unused-irregular"),
    (Lint::DuplicateEntry, "duplicate-entry"),
    (Lint::EmptyWordList, "empty-word-list"),
    (Lint::IgnoredCell, "ignored-cell"),
    (Lint::MissingFile, "missing-file"),
    (Lint::UnreadableDefinition, "unreadable-definition"),
    (Lint::FaultyDefinition, "faulty-definition"),
    (Lint::SkippedText, "skipped-text"),
    (Lint::IgnoredAffix, "ignored-affix"),
    (Lint::MisplacedFeature, "misplaced-feature"),
    (Lint::FeatureIntroducedTwice, "feature-introduced-twice"),
    (Lint::StrayRegex, "stray-regex"),
    (Lint::FaultyTokenizer, "faulty-tokenizer"),
];

impl fmt::Display for Lint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(LINT_NAMES[*self as usize].1)
    }
}

impl FromStr for Lint {
    type Err = String;

    /// Takes `_` for `-` too, as Rust code has to write it.
    fn from_str(name: &str) -> Result<Self, String> {
        let wanted = name.to_lowercase().replace('_', "-");
        match LINT_NAMES.iter().find(|(_, known)| *known == wanted) {
            Some(&(lint, _)) => Ok(lint),
            None => {
                let known = Vec::from_iter(LINT_NAMES.iter().map(|(_, known)| *known)).join(", ");
                Err(format!(
                    "unknown warning `{name}`; the warnings are {known}"
                ))
            }
        }
    }
}

/// An error, or with a `lint` a warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    pub lint: Option<Lint>,
    pub message: String,
    /// Marked places with a few words on each; the first is the main one.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Problem {
    pub fn error(message: impl Into<String>) -> Self {
        Problem {
            lint: None,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn warning(lint: Lint, message: impl Into<String>) -> Self {
        Problem {
            lint: Some(lint),
            ..Problem::error(message)
        }
    }

    /// The same problem as a warning, unless it is one already.
    pub fn named(mut self, lint: Lint) -> Self {
        self.lint.get_or_insert(lint);
        self
    }

    /// Notes that `others` further places have the same fault.
    pub fn repeated(self, others: usize) -> Self {
        match others {
            0 => self,
            1 => self.note("the same holds in 1 more place"),
            _ => self.note(format!("the same holds in {others} more places")),
        }
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Self {
        if span != Span::NOWHERE {
            self.labels.push((span, label.into()));
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Helps with the known name that is closest to `name`, or else with `otherwise`.
    pub fn suggest<'n>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
        otherwise: &str,
    ) -> Self {
        match closest(name, known) {
            Some(found) => self.help(format!("did you mean `{found}`?")),
            None => self.help(otherwise),
        }
    }
}

/// The known name that `name` is most likely a misspelling of.
pub fn closest<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    let length = name.chars().count();
    if length > limits::COMPARED_NAME_LENGTH {
        return None;
    }
    let tolerance = length.div_ceil(3).min(limits::MISSPELLED_LETTERS);
    known
        .into_iter()
        .filter(|other| other.chars().count().abs_diff(length) <= tolerance)
        .map(|other| (strsim::osa_distance(name, other), other))
        .filter(|&(distance, _)| distance <= tolerance && distance < length)
        .min()
        .map(|(_, other)| other)
}
