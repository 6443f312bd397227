//! For tests: takes files as texts; gives what is read from them, written out for comparison.

use std::fs;

use lr_runtime::internal::ids::{Id, LetterSetId};

use crate::model::{Grammar, ListEnd, Name, Pattern, Piece, Symbols, TagScope, Term};
use crate::source::{Problem, Sources, Span};

pub struct Outcome {
    pub grammar: Option<Grammar>,
    pub sources: Sources,
    pub problems: Vec<Problem>,
}

/// Runs a reader on a stack as large as the compiler gives it.
pub fn run(
    read: impl FnOnce(&mut Sources, &mut Vec<Problem>) -> Option<Grammar> + Send,
) -> Outcome {
    let (mut sources, mut problems) = (Sources::default(), Vec::new());
    let grammar = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(crate::source::limits::STACK_BYTES);
        let thread = thread.spawn_scoped(scope, || read(&mut sources, &mut problems));
        thread.unwrap().join().unwrap()
    });
    for problem in &problems {
        assert!(problem.help.is_some(), "no help: {problem:?}");
        for (span, _) in &problem.labels {
            let text = &sources.file(*span).unwrap().text;
            let marked = text.get(span.start as usize..span.end as usize);
            assert!(marked.is_some(), "bad place: {problem:?}");
        }
    }
    Outcome {
        grammar,
        sources,
        problems,
    }
}

/// Saves the files in a new folder and reads the first.
pub fn read_files(files: &[(&str, impl AsRef<[u8]>)]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let root = folder.path().join(files[0].0);
    let mut outcome = run(|sources, problems| super::read(&root, sources, problems));
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    for problem in &mut outcome.problems {
        problem.message = problem.message.replace(&prefix, "");
    }
    let paths = outcome.sources.files.iter_mut().map(|file| &mut file.path);
    for path in paths.chain(&mut outcome.sources.absent) {
        *path = path.strip_prefix(folder.path()).unwrap().to_owned();
    }
    outcome
}

pub fn read_lr(text: &str) -> Outcome {
    run(|sources, problems| super::read_text("g.lr".as_ref(), text, sources, problems))
}

impl Outcome {
    /// The grammar, which must have given no problem.
    #[track_caller]
    pub fn clean(self) -> Grammar {
        assert_eq!(self.reports(), [""; 0]);
        self.grammar.unwrap()
    }

    pub fn place(&self, span: Span) -> String {
        let file = self.sources.file(span).unwrap();
        let at = file.position(span.start);
        format!("{}:{}:{}", file.path.display(), at.line, at.column)
    }

    /// Each problem as its places and its message.
    pub fn reports(&self) -> Vec<String> {
        let report = |problem: &Problem| {
            let places = problem.labels.iter().map(|(span, _)| self.place(*span));
            let words: Vec<_> = places.chain([problem.message.clone()]).collect();
            words.join(" ")
        };
        self.problems.iter().map(report).collect()
    }

    /// Checks that there is just one problem, and that its report and help hold `wanted`.
    #[track_caller]
    pub fn assert_one(&self, wanted: &str) {
        let reports = self.reports();
        assert_eq!(reports.len(), 1, "{reports:#?}, wanted {wanted}");
        let help = self.problems[0].help.as_deref().unwrap();
        let found = format!("{}; {help}", reports[0]);
        assert!(found.contains(wanted), "found {found}\nwanted {wanted}");
    }

    /// Like [`Self::assert_one`], for a problem that leaves no grammar.
    #[track_caller]
    pub fn assert_refused(&self, wanted: &str) {
        self.assert_one(wanted);
        assert!(self.grammar.is_none());
    }

    pub fn broken(&self) -> Vec<&str> {
        let grammar = self.grammar.as_ref().unwrap();
        let names = grammar.broken.iter();
        let mut names: Vec<_> = names.map(|&name| grammar.symbols.text(name)).collect();
        names.sort_unstable();
        names
    }
}

pub fn show_names(symbols: &Symbols, names: &[Name], between: &str) -> String {
    let texts: Vec<_> = names.iter().map(|name| symbols.text(name.symbol)).collect();
    texts.join(between)
}

/// Operators stand in parentheses, and a tag's scope after `'`.
pub fn show(symbols: &Symbols, term: &Term) -> String {
    let join = |parts: &[Term], between: &str| {
        let parts: Vec<_> = parts.iter().map(|part| show(symbols, part)).collect();
        parts.join(between)
    };
    match term {
        Term::Type(name) => symbols.text(name.symbol).to_owned(),
        Term::Text(text, _) => format!("{text:?}"),
        Term::Regex(text, _) => text.to_string(),
        Term::Tag {
            name,
            scope: TagScope::STATEMENT,
        } => format!("#{}", symbols.text(name.symbol)),
        Term::Tag { name, scope } => format!("#{}'{}", symbols.text(name.symbol), scope.index()),
        Term::Features(values) => {
            let values = values.iter().map(|(path, value)| {
                let path = show_names(symbols, path, ".").to_uppercase();
                format!("{path} {}", show(symbols, value))
            });
            format!("[{}]", values.collect::<Vec<_>>().join(", "))
        }
        Term::And(parts) => format!("({})", join(parts, " & ")),
        Term::Or(parts, _) => format!("({})", join(parts, " | ")),
        Term::Append(parts, _) => format!("({})", join(parts, " ++ ")),
        Term::List { items, end, .. } => match end {
            ListEnd::Closed => format!("<{}>", join(items, ", ")),
            ListEnd::Open => format!("<{} ...>", join(items, ", ")),
            ListEnd::Rest(rest) => format!("<{} . {}>", join(items, ", "), show(symbols, rest)),
        },
        Term::New(inner, _) => format!("new {}", show(symbols, inner)),
        Term::Default { term, level, .. } => format!("/{level} {}", show(symbols, term)),
    }
}

/// Each type as `name < parents {features} constraints`.
pub fn show_types(grammar: &Grammar) -> Vec<String> {
    let symbols = &grammar.symbols;
    let shown = grammar.types.iter().map(|definition| {
        let parents = show_names(symbols, &definition.parents, " ");
        let features = show_names(symbols, &definition.features, " ");
        let head = format!(
            "{} < {parents} {{{features}}}",
            grammar.text(definition.name)
        );
        let constraints = definition
            .constraints
            .iter()
            .map(|term| show(symbols, term));
        let words: Vec<_> = [head].into_iter().chain(constraints).collect();
        words.join(" ")
    });
    shown.collect()
}

/// Each entry as `name stem body`.
pub fn show_entries(grammar: &Grammar) -> Vec<String> {
    let shown = grammar.entries.iter().map(|entry| {
        let stem = entry.stem.as_deref().unwrap_or("-");
        let body = show(&grammar.symbols, &entry.body);
        format!("{} {stem} {body}", grammar.text(entry.name))
    });
    shown.collect()
}

pub fn show_irregulars(grammar: &Grammar) -> Vec<String> {
    let shown = grammar.irregulars.iter().map(|row| {
        let rule = grammar.text(grammar.rules[row.rule].name);
        format!("{rule} {}>{}", row.stem, row.form)
    });
    shown.collect()
}

/// A variable is its letters in braces, a wild card its letters in brackets.
pub fn show_patterns(grammar: &Grammar, patterns: &[Pattern]) -> String {
    let set = |id: LetterSetId| grammar.letter_sets[id].concat();
    let letter = |letter: &Piece| match *letter {
        Piece::Exactly(letter) => letter.to_string(),
        Piece::Variable(_, id) => format!("{{{}}}", set(id)),
        Piece::Wild(id) => format!("[{}]", set(id)),
        Piece::Run(..) | Piece::Image(..) => format!("{letter:?}"),
    };
    let side = |letters: &[Piece]| letters.iter().map(letter).collect::<String>();
    let shown = patterns
        .iter()
        .map(|p| format!("{}>{}", side(&p.from), side(&p.to)));
    shown.collect::<Vec<_>>().join(" ")
}

/// Every text that comes of cutting `text` short, dropping a character or putting one in.
pub fn mutations<'t>(text: &'t str, inserted: &'t str) -> impl Iterator<Item = String> + 't {
    let places = text.char_indices().zip(inserted.chars().cycle());
    places.flat_map(move |((at, letter), inserted)| {
        let (before, after) = (&text[..at], &text[at + letter.len_utf8()..]);
        let with_insertion = format!("{before}{inserted}{letter}{after}");
        [
            before.to_owned(),
            format!("{before}{after}"),
            with_insertion,
        ]
    })
}
