//! Takes a grammar's path and the call's settings, gives the compiled grammar and what it names.

use std::path::Path;

use lr_compiler::{Compiled, Error, Options};
use lr_runtime::{Entry, Lexicon};

use crate::args::Settings;
use crate::failure::{Failure, Outcome};
use crate::terminal;

/// The grammar is never freed: that would only delay the exit.
pub fn compile(path: &Path, settings: &Settings) -> Result<&'static Compiled, Error> {
    let mut options = Options::new()
        .unfurl(settings.unfurl.into())
        .progress(terminal::progress);
    for &(lint, level) in &settings.levels {
        options = options.lint(lint, level);
    }
    let compiled = lr_compiler::compile(path, &options);
    terminal::clear_progress();
    Ok(Box::leak(Box::new(compiled?)))
}

pub fn entry<'l>(lexicon: &'l Lexicon<'l>, name: &str) -> Outcome<Entry<'l>> {
    let names = lexicon.entries().map(Entry::name);
    lexicon
        .entry(name)
        .ok_or_else(|| unknown("entry", name, names))
}

pub fn unknown<'n>(kind: &str, name: &str, known: impl Iterator<Item = &'n str>) -> Failure {
    let wanted = name.to_lowercase();
    let nearest = known
        .map(|known| (strsim::osa_distance(&wanted, &known.to_lowercase()), known))
        .filter(|&(distance, _)| distance <= name.chars().count().div_ceil(3))
        .min();
    let hint = nearest.map_or(String::new(), |(_, near)| {
        format!("; did you mean `{near}`?")
    });
    Failure::Input(format!("the grammar has no {kind} `{name}`{hint}"))
}
