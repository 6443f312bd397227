//! Takes the problems that a compilation found, gives them as people and editors read them.

use std::fmt;
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};

use super::fields::{FieldReader, FieldWriter};
use super::files::{Position, SourceFile, Sources, Span};
use super::limits;
use super::problem::{Level, Lint, Problem, level_of};

/// An error or a warning about a grammar. `{}` prints it as rustc would, and `{:#}` in colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    is_error: bool,
    lint: Option<Lint>,
    message: String,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Option<String>,
    plain: String,
    coloured: String,
}

/// A marked place in a grammar file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The file, reached from the grammar's path as that was given.
    pub file: PathBuf,
    /// The line on which it starts.
    pub line: usize,
    /// The column at which it starts.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The column after its last character.
    pub end_column: usize,
    /// A few words on it.
    pub message: String,
}

/// A grammar has errors.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) files: Vec<PathBuf>,
}

impl Error {
    /// The errors, and the warnings found along with them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n\n" })?;
            diagnostic.fmt(f)?;
        }
        Ok(())
    }
}

/// Like `Display`, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Error {}

impl Diagnostic {
    /// Whether it stops the compilation. A denied warning does.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// Its kind, if it is a warning or a denied one.
    pub fn lint(&self) -> Option<Lint> {
        self.lint
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The places that it marks, the main one first.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Further facts.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Its text without the leading `error: ` or `warning: `, which rustc adds by itself.
    pub(crate) fn body(&self) -> &str {
        self.plain
            .split_once(": ")
            .map_or(&self.plain, |(_, body)| body)
    }

    pub(crate) fn new(mut problem: Problem, is_error: bool, sources: &Sources) -> Self {
        problem
            .labels
            .retain(|(span, _)| sources.file(*span).is_some());
        let label = |(span, message): &(Span, String)| {
            let file = sources.file(*span)?;
            let (Position { line, column }, end) =
                (file.position(span.start), file.position(span.end));
            Some(Label {
                file: file.path.clone(),
                line,
                column,
                end_line: end.line,
                end_column: end.column,
                message: message.clone(),
            })
        };
        let labels: Vec<Label> = problem.labels.iter().filter_map(label).collect();
        let [plain, coloured] = [Renderer::plain(), Renderer::styled()]
            .map(|renderer| render(&renderer, &problem, is_error, &labels, sources));
        let Problem {
            lint,
            message,
            notes,
            help,
            ..
        } = problem;
        Diagnostic {
            is_error,
            lint,
            message,
            labels,
            notes,
            help,
            plain,
            coloured,
        }
    }
}

impl Diagnostic {
    /// Adds it to a record of the cache.
    pub(crate) fn write_to(&self, fields: &mut FieldWriter) {
        fields.put(self.is_error);
        fields.put_all(self.lint);
        fields.put(&self.message);
        fields.put(self.labels.len());
        for label in &self.labels {
            fields.put(label.file.display());
            for number in [label.line, label.column, label.end_line, label.end_column] {
                fields.put(number);
            }
            fields.put(&label.message);
        }
        fields.put_all(&self.notes);
        fields.put_all(&self.help);
        fields.put(&self.plain);
        fields.put(&self.coloured);
    }

    pub(crate) fn read_from(fields: &mut FieldReader) -> Option<Self> {
        let label = |fields: &mut FieldReader| {
            Some(Label {
                file: fields.take()?,
                line: fields.take()?,
                column: fields.take()?,
                end_line: fields.take()?,
                end_column: fields.take()?,
                message: fields.take()?,
            })
        };
        Some(Diagnostic {
            is_error: fields.take()?,
            lint: fields.take_all()?.pop(),
            message: fields.take()?,
            labels: fields.take_each(label)?,
            notes: fields.take_all()?,
            help: fields.take_all()?.pop(),
            plain: fields.take()?,
            coloured: fields.take()?,
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() {
            &self.coloured
        } else {
            &self.plain
        })
    }
}

fn render(
    renderer: &Renderer,
    problem: &Problem,
    is_error: bool,
    labels: &[Label],
    sources: &Sources,
) -> String {
    use annotate_snippets::Level as Severity;
    let severity = if is_error {
        Severity::ERROR
    } else {
        Severity::WARNING
    };
    let mut group = Group::with_title(severity.primary_title(&problem.message));
    let mut shown = vec![false; labels.len()];
    for first in 0..labels.len() {
        // Places near each other share an excerpt.
        let is_near = |other: &usize| {
            !shown[*other]
                && labels[*other].file == labels[first].file
                && labels[*other].line.abs_diff(labels[first].line) < limits::EXCERPT_LINES
        };
        let near: Vec<usize> = (first..labels.len()).filter(is_near).collect();
        let Some(file) = sources
            .file(problem.labels[first].0)
            .filter(|_| !shown[first])
        else {
            continue;
        };
        let spans = near.iter().map(|&index| problem.labels[index].0);
        let (start, excerpt) = lines_around(
            file,
            spans.clone().map(|span| span.start).min().unwrap_or(0),
            spans.map(|span| span.end).max().unwrap_or(0),
        );
        let first_line = near
            .iter()
            .map(|&index| labels[index].line)
            .min()
            .unwrap_or(1);
        let mut snippet = Snippet::source(excerpt)
            .line_start(first_line)
            .path(file.path.display().to_string());
        for index in near {
            let (span, message) = &problem.labels[index];
            let [from, to] = [span.start, span.end]
                .map(|at| excerpt.floor_char_boundary((at as usize).saturating_sub(start)));
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            snippet = snippet.annotation(
                kind.span(from..to)
                    .label((!message.is_empty()).then_some(message)),
            );
            shown[index] = true;
        }
        group = group.element(snippet);
    }
    // Unlike a title, the text of a note reaches the terminal as it is.
    let tame = |text: &str| {
        text.replace(
            |letter: char| letter.is_control() && letter != '\n',
            "\u{fffd}",
        )
    };
    group = group.elements(
        problem
            .notes
            .iter()
            .map(|note| Severity::NOTE.message(tame(note))),
    );
    group = group.elements(
        problem
            .help
            .iter()
            .map(|help| Severity::HELP.message(tame(help))),
    );
    let lint_note = |lint: Lint| {
        if is_error && lint.is_denied_by_default() {
            format!("this error is called `{lint}`, and can be allowed by that name")
        } else if is_error {
            format!("the warning `{lint}` is denied")
        } else {
            format!("this warning is called `{lint}`, and can be allowed or denied by that name")
        }
    };
    group = group.elements(
        problem
            .lint
            .map(|lint| Severity::NOTE.message(lint_note(lint))),
    );
    renderer.render(&[group])
}

/// The whole lines that hold a range, and where they start.
fn lines_around(file: &SourceFile, start: u32, end: u32) -> (usize, &str) {
    let [start, end] = [start, end].map(|at| file.text.floor_char_boundary(at as usize));
    let from = file.text[..start].rfind('\n').map_or(0, |at| at + 1);
    let to = file.text[end..]
        .find('\n')
        .map_or(file.text.len(), |at| end + at);
    (from, &file.text[from..to])
}

/// Applies the levels of the warnings, and orders all by their places, errors first.
pub fn diagnostics(
    mut problems: Vec<Problem>,
    sources: &Sources,
    levels: &[(Lint, Level)],
) -> Vec<Diagnostic> {
    let level = |problem: &Problem| {
        problem
            .lint
            .map_or(Level::Deny, |lint| level_of(lint, levels))
    };
    let mut seen = rustc_hash::FxHashSet::default();
    problems.retain(|problem| level(problem) != Level::Allow && seen.insert(problem.clone()));
    problems.sort_by_key(|problem| {
        (
            level(problem) != Level::Deny,
            problem
                .labels
                .first()
                .map_or(Span::NOWHERE, |label| label.0),
        )
    });
    let mut counts: Vec<(Option<Lint>, usize)> = Vec::new();
    let most = |lint: Option<Lint>| {
        if lint.is_some() {
            limits::WARNINGS_OF_A_KIND
        } else {
            limits::ERRORS + 1
        }
    };
    problems.retain(|problem| {
        let index = counts
            .iter()
            .position(|count| count.0 == problem.lint)
            .unwrap_or_else(|| {
                counts.push((problem.lint, 0));
                counts.len() - 1
            });
        counts[index].1 += 1;
        counts[index].1 <= most(problem.lint)
    });
    for (lint, count) in counts
        .into_iter()
        .filter(|&(lint, count)| count > most(lint))
    {
        let kind = lint.map_or("errors".to_owned(), |lint| format!("`{lint}` warnings"));
        problems.push(Problem {
            lint,
            ..Problem::error(format!("{} more {kind} are not shown", count - most(lint)))
        });
    }
    problems
        .into_iter()
        .map(|problem| (level(&problem) == Level::Deny, problem))
        .map(|(is_error, problem)| Diagnostic::new(problem, is_error, sources))
        .collect()
}
