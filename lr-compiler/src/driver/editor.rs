//! What a language server needs of the compiler. It changes freely between versions.
//!
//! Takes a grammar's path and an editor's texts; gives findings as early as there are any.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use super::options::Options;
use super::pipeline;
pub use crate::explain::editor::*;
use crate::read;
pub use crate::read::editing::{identity, saved_text};
use crate::source::{self, Problem, Sources, default_threads, on_large_stacks};

/// One compilation for an editor.
pub struct Task<'t> {
    pub grammar: &'t Path,
    pub files: &'t [Snapshot],
    pub options: &'t Options,
    /// Once this is set, the compilation ends at its next step and reports no more.
    pub is_stale: &'t Arc<AtomicBool>,
    /// How long a partial finding waits for a fuller one to take its place.
    pub patience: Duration,
}

/// What a compilation reports, in this order. Those of [`Progress::Partial`] may be left out.
pub enum Progress {
    /// The names in the grammar's word lists.
    Tables(Vec<Table>),
    Partial {
        notes: Vec<Note>,
        /// Whether types, entries and rules have been checked, so that only warnings can follow.
        has_all_errors: bool,
    },
    /// With no knowledge if the grammar has errors.
    Done(Vec<Note>, Option<Box<Knowledge>>),
}

impl Task<'_> {
    /// Never uses a cache, which would know nothing of unsaved text.
    pub fn run(&self, report: &mut dyn FnMut(Progress)) {
        let (mut sources, mut problems) = (self.unsaved_sources(), Vec::new());
        let grammar = on_large_stacks(default_threads(), || {
            read::read(self.grammar, &mut sources, &mut problems)
        });
        let grammar = grammar.map_err(|problem| problems.push(*problem));
        let grammar = grammar.ok().flatten();

        let levels = grammar.as_ref().map_or(&[][..], |it| &it.lint_levels);
        let levels = self.options.levels_over(levels);
        let mut places = Places::new(&sources, self.files);
        if let Some(grammar) = &grammar {
            report(Progress::Tables(tables(grammar, &mut places)));
        }
        let mut notes_of = |problems: Vec<Problem>| {
            let diagnostics = source::diagnostics(problems, &sources, &levels);
            notes(&diagnostics, &mut places)
        };
        let Some(grammar) = grammar else {
            return report(Progress::Done(notes_of(problems), None));
        };

        let (watch, checked) = Watch::new(Arc::clone(self.is_stale));
        let options = Options {
            watch: Some(watch),
            ..self.options.clone()
        };
        let of_reading = problems.clone();
        let ended = thread::scope(|scope| {
            let compiling = scope.spawn(move || {
                let compiled = on_large_stacks(default_threads(), || {
                    pipeline::run(grammar, &options, &mut problems)
                });
                let compiled = compiled.map_err(|problem| problems.push(*problem));
                (compiled.ok().flatten(), problems)
            });
            self.relay(of_reading, &checked, |problems, has_all_errors| {
                report(Progress::Partial {
                    notes: notes_of(problems),
                    has_all_errors,
                });
            });
            compiling.join()
        });
        match ended {
            Ok((compilation, problems)) => {
                let is_good = problems.iter().all(|problem| problem.lint.is_some());
                let notes = notes_of(problems);
                let good = compilation.filter(|_| is_good);
                let knowledge = good.map(|it| Box::new(Knowledge::new(it, sources)));
                report(Progress::Done(notes, knowledge));
            }
            Err(cause) if cause.is::<Stale>() => {}
            Err(cause) => panic::resume_unwind(cause),
        }
    }

    fn unsaved_sources(&self) -> Sources {
        let open = self.files.iter().filter(|file| file.is_open);
        let unsaved = open.map(|file| (file.path.clone(), file.text.shared()));
        Sources {
            unsaved: unsaved.collect(),
            ..Sources::default()
        }
    }

    /// Hands on the problems so far whenever the rest is slow to come, until the compilation ends.
    fn relay(
        &self,
        of_reading: Vec<Problem>,
        checked: &Receiver<Vec<Problem>>,
        mut report: impl FnMut(Vec<Problem>, bool),
    ) {
        let mut waiting = Some((of_reading, false));
        loop {
            match checked.recv_timeout(self.patience) {
                Ok(problems) => waiting = Some((problems, true)),
                Err(RecvTimeoutError::Timeout) => {
                    if let Some((problems, has_all_errors)) = waiting.take() {
                        report(problems, has_all_errors);
                    }
                }
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }
}
