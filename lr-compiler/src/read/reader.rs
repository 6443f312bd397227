//! What one reading keeps track of, in either language: takes problems and sizes as they come,
//! and says when to stop.

use std::path::PathBuf;

use lr_runtime::internal::ids::{Id, IdVec, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::decode::Language;
use crate::model::{BuiltIns, Grammar, Name, Settings, Symbol, Symbols};
use crate::source::{Level, Lint, Problem, Sources, Span, limits};

/// Why a statement was given up.
pub struct Failure {
    problem: Box<Problem>,
    is_limit: bool,
}

pub type Parsed<T> = Result<T, Failure>;

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Failure {
            problem: Box::new(problem),
            is_limit: false,
        }
    }
}

impl Failure {
    /// The same under the name of a warning. A limit stays an error.
    pub fn named(mut self, lint: Lint) -> Self {
        if !self.is_limit {
            self.problem.lint.get_or_insert(lint);
        }
        self
    }

    pub fn note(mut self, note: &str) -> Self {
        if !self.is_limit {
            self.problem.notes.push(note.to_owned());
        }
        self
    }

    /// A limit is passed, which ends the reading.
    pub fn limit(what: &str, limit: impl std::fmt::Display, span: Span, help: &str) -> Self {
        let problem = Problem::error(format!("too many {what}: the limit is {limit}"))
            .at(span, "the limit is passed here")
            .help(help);
        Failure {
            problem: Box::new(problem),
            is_limit: true,
        }
    }
}

pub fn mistake(message: impl Into<String>, span: Span, help: impl Into<String>) -> Failure {
    Problem::error(message).at(span, "").help(help).into()
}

pub fn check_nesting(depth: usize, span: Span) -> Parsed<()> {
    if depth <= limits::NESTING {
        return Ok(());
    }
    let help = "nest brackets, templates and includes less deeply";
    Err(Failure::limit("levels", limits::NESTING, span, help))
}

/// Checks the length of a list or a path.
pub fn check_length(length: usize, span: Span) -> Parsed<()> {
    if length <= limits::LIST_LENGTH {
        return Ok(());
    }
    let what = "elements in a list or path";
    let help = "make it shorter";
    Err(Failure::limit(what, limits::LIST_LENGTH, span, help))
}

pub fn check_pattern_length(length: usize, span: Span) -> Parsed<()> {
    if length <= limits::PATTERN_LENGTH {
        return Ok(());
    }
    let what = "letters in a pattern";
    let help = "list such words as irregular forms";
    Err(Failure::limit(what, limits::PATTERN_LENGTH, span, help))
}

/// The number of a pattern's variable. `known` has those before it.
pub fn variable<Key: PartialEq>(known: &mut Vec<Key>, key: Key, span: Span) -> Parsed<VariableId> {
    let index = known
        .iter()
        .position(|other| *other == key)
        .unwrap_or(known.len());
    if index == limits::PATTERN_VARIABLES {
        let (what, help) = (
            "letter sets in a pattern",
            "list such words as irregular forms",
        );
        return Err(Failure::limit(what, limits::PATTERN_VARIABLES, span, help));
    }
    known.extend((index == known.len()).then_some(key));
    Ok(VariableId::from_index(index))
}

/// A stem or a form: trimmed, with single plain spaces between its words.
pub fn word(text: &str, span: Span) -> Parsed<Box<str>> {
    let word = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if word.is_empty() {
        let help = "write the word as it is spelled";
        return Err(mistake("a stem or form is empty", span, help));
    }
    if word.len() > limits::WORD_BYTES {
        let help = "look for a missing quote or separator";
        let what = "bytes in a word";
        return Err(Failure::limit(what, limits::WORD_BYTES, span, help));
    }
    Ok(word.into())
}

pub fn lint(name: &str, span: Span) -> Parsed<Lint> {
    name.parse().map_err(|explanation: String| {
        let (message, known) = explanation
            .split_once("; ")
            .unwrap_or((&explanation, "remove it"));
        mistake(message, span, known)
    })
}

pub fn level(keyword: &str) -> Option<Level> {
    match keyword.to_ascii_lowercase().as_str() {
        "allow" => Some(Level::Allow),
        "warn" => Some(Level::Warn),
        "deny" => Some(Level::Deny),
        _ => None,
    }
}

pub struct Reader<'r> {
    pub sources: &'r mut Sources,
    problems: &'r mut Vec<Problem>,
    pub language: Language,
    pub symbols: Symbols,
    pub lint_levels: Vec<(Lint, Level)>,
    pub broken: FxHashSet<Symbol>,
    pub negations: Vec<(Symbol, Name)>,
    /// Entries, and TDL rules and instances, that are missing for a reason that has been reported.
    pub faulty_entries: FxHashSet<Symbol>,
    /// The files being read, outermost first: their identities, and their paths as shown.
    pub open_files: Vec<(PathBuf, PathBuf)>,
    pub total_bytes: u64,
    pub total_terms: usize,
    /// A file is missing, so that unknown names are to be expected.
    pub incomplete: bool,
    /// An include is missing, but reading goes on in case that is allowed.
    pub lacks_files: bool,
    statement_terms: usize,
    errors: usize,
    stopped: bool,
}

impl<'r> Reader<'r> {
    pub fn new(
        language: Language,
        sources: &'r mut Sources,
        problems: &'r mut Vec<Problem>,
    ) -> Self {
        Reader {
            sources,
            problems,
            language,
            symbols: Symbols::default(),
            lint_levels: Vec::new(),
            broken: FxHashSet::default(),
            negations: Vec::new(),
            faulty_entries: FxHashSet::default(),
            open_files: Vec::new(),
            total_bytes: 0,
            total_terms: 0,
            incomplete: false,
            lacks_files: false,
            statement_terms: 0,
            errors: 0,
            stopped: false,
        }
    }

    /// Whether a limit has been passed; nothing is reported after that.
    pub fn stopped(&self) -> bool {
        self.stopped
    }

    pub fn report(&mut self, failure: impl Into<Failure>) {
        if self.stopped {
            return;
        }
        let Failure { problem, is_limit } = failure.into();
        let mut problem = *problem;
        self.errors += usize::from(problem.lint.is_none());
        if self.errors == limits::ERRORS {
            problem = problem.note(format!("reading stops after {} errors", limits::ERRORS));
        }
        self.stopped = is_limit || self.errors == limits::ERRORS;
        self.problems.push(problem);
    }

    /// Takes back the warnings so far, where an error explains them all.
    pub fn withdraw_warnings(&mut self) {
        self.problems
            .retain(|problem| problem.lint.is_none_or(Lint::is_denied_by_default));
    }

    /// The value, or else the failure is reported.
    pub fn accept<T>(&mut self, parsed: Parsed<T>) -> Option<T> {
        parsed.map_err(|failure| self.report(failure)).ok()
    }

    pub fn name(&mut self, text: &str, span: Span) -> Name {
        let symbol = self.symbols.intern(text);
        Name { symbol, span }
    }

    /// The name of the type that is anything but `negated`.
    pub fn negation(&mut self, negated: Name, span: Span) -> Name {
        let name = self.name(&format!("~{}", self.text(negated)), span);
        if !self.negations.iter().any(|known| known.0 == name.symbol) {
            self.negations.push((name.symbol, negated));
        }
        name
    }

    pub fn text(&self, name: Name) -> &str {
        self.symbols.text(name.symbol)
    }

    pub fn start_statement(&mut self) {
        self.statement_terms = 0;
    }

    pub fn count_terms(&mut self, count: usize, span: Span) -> Parsed<()> {
        self.statement_terms += count;
        self.total_terms += count;
        let (what, limit) = if self.statement_terms > limits::STATEMENT_TERMS {
            ("terms in one statement", limits::STATEMENT_TERMS)
        } else if self.total_terms > limits::TOTAL_TERMS {
            ("terms in the grammar", limits::TOTAL_TERMS)
        } else {
            return Ok(());
        };
        let help = "state what is repeated once, as the constraint of a type";
        Err(Failure::limit(what, limit, span, help))
    }

    pub fn defined_twice(&self, kind: &str, name: Name, first: Span) -> Problem {
        Problem::error(format!("{kind} `{}` is defined twice", self.text(name)))
            .at(name.span, "defined again here")
            .at(first, "first defined here")
            .help("rename or remove one of the two")
    }

    /// The warning where a second definition is allowed.
    pub fn redefined(&self, kind: &str, name: Name, first: Span) -> Problem {
        let problem = self.defined_twice(kind, name, first);
        Problem {
            lint: Some(Lint::Redefined),
            ..problem.note("the later definition replaces the earlier one")
        }
    }

    /// Adds a name to a name space; false, and reported, if it is there already.
    pub fn define(&mut self, kind: &str, name: Name, known: &mut FxHashMap<Symbol, Span>) -> bool {
        if let Some(&first) = known.get(&name.symbol) {
            self.report(self.defined_twice(kind, name, first));
            return false;
        }
        known.insert(name.symbol, name.span);
        true
    }

    /// The error for a name that is not among `known`.
    pub fn unknown(
        &self,
        kind: &str,
        name: Name,
        known: impl IntoIterator<Item = Symbol>,
        otherwise: &str,
    ) -> Problem {
        let text = self.text(name);
        let known = known.into_iter().map(|symbol| self.symbols.text(symbol));
        Problem::error(format!("unknown {kind} `{text}`"))
            .at(name.span, "")
            .suggest(text, known, otherwise)
    }

    /// Completes a grammar with what the reader has gathered, unless it had to give up.
    pub fn finish(self, grammar: Grammar) -> Option<Grammar> {
        let mut broken = Vec::from_iter(self.broken);
        broken.sort_unstable();
        (!self.stopped && !self.incomplete).then_some(Grammar {
            symbols: self.symbols,
            lint_levels: self.lint_levels,
            broken,
            negations: self.negations,
            ..grammar
        })
    }

    /// An empty grammar whose top, list, cons and null types have these names.
    pub fn empty_grammar(&mut self, [top, list, cons, null]: [&str; 4]) -> Grammar {
        Grammar {
            built_ins: BuiltIns {
                top: self.symbols.intern(top),
                string: self.symbols.intern("string"),
                list: self.symbols.intern(list),
                cons: self.symbols.intern(cons),
                null: self.symbols.intern(null),
                first: self.symbols.intern("first"),
                rest: self.symbols.intern("rest"),
            },
            symbols: Symbols::default(),
            settings: Settings::default(),
            types: IdVec::default(),
            entries: IdVec::default(),
            rules: IdVec::default(),
            instances: IdVec::default(),
            letter_sets: IdVec::default(),
            letter_maps: IdVec::default(),
            negations: Vec::new(),
            aliases: Vec::new(),
            queries: Vec::new(),
            irregulars: Vec::new(),
            mapping_rules: Vec::new(),
            mapping_gaps: Vec::new(),
            config: Default::default(),
            lint_levels: Vec::new(),
            broken: Vec::new(),
            templates: Vec::new(),
        }
    }
}

/// A built-in name, which is written nowhere.
pub fn built_in(symbol: Symbol) -> Name {
    Name {
        symbol,
        span: Span::NOWHERE,
    }
}

/// Adds the names that `list` lacks, in order.
pub fn add_names(list: &mut Vec<Name>, names: impl IntoIterator<Item = Name>) {
    list.extend(names);
    if list.len() > 1 {
        let mut seen = FxHashSet::default();
        list.retain(|name| seen.insert(name.symbol));
    }
}
