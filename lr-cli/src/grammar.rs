//! Takes a grammar's path and the call's settings, gives the compiled grammar and what it names.

use std::path::Path;

use lr_compiler::inspect::Inspector;
use lr_compiler::{Compiled, Error, Lint, Options};
use lr_runtime::{Entry, Feature, Lexicon, Rule};

use crate::args::Settings;
use crate::failure::{Failure, Outcome};
use crate::terminal;

/// A grammar's words, and the steps of its compilation if they were asked for.
#[derive(Clone, Copy)]
pub struct Loaded {
    pub lexicon: &'static Lexicon<'static>,
    inspector: Option<Inspector<'static>>,
}

impl Loaded {
    pub fn inspector(self) -> Inspector<'static> {
        self.inspector
            .expect("a command that inspects compiles afresh")
    }
}

/// The cache keeps the words and warnings of a grammar, but not the steps that led to them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Words,
    Steps,
}

/// The grammar is never freed: that would only delay the exit.
pub fn compile(path: &Path, settings: &Settings, need: Need) -> Result<&'static Compiled, Error> {
    let mut options = Options::new()
        .unfurl(settings.unfurl.into())
        .query(settings.query.as_deref().unwrap_or_default())
        .progress(terminal::progress);
    for &(lint, level) in &settings.levels {
        options = options.lint(lint, level);
    }
    if need == Need::Words
        && !settings.no_cache
        && let Some(folder) = lr_compiler::user_cache_folder()
    {
        options = options.cache(folder);
    }
    let compiled = lr_compiler::compile(path, &options);
    terminal::clear_progress();
    Ok(Box::leak(Box::new(compiled?)))
}

/// Like `compile`, for a command that shows no warnings. It tells of those that change the words.
pub fn compile_quietly(path: &Path, settings: &Settings, need: Need) -> Outcome<&'static Compiled> {
    let compiled = compile(path, settings, need)?;
    let of_kind = |lint| {
        compiled
            .warnings()
            .iter()
            .filter(move |warning| warning.lint() == Some(lint))
    };
    of_kind(Lint::AssumedEncoding).for_each(terminal::diagnostic);
    if of_kind(Lint::FaultyDefinition).next().is_some() {
        terminal::note("some entries or rules have faults and are left out; `lr check` shows them");
    }
    Ok(compiled)
}

pub fn load(path: &Path, settings: &Settings, need: Need) -> Outcome<Loaded> {
    Ok(loaded(compile_quietly(path, settings, need)?))
}

pub fn open(path: &Path, settings: &Settings) -> Outcome<Inspector<'static>> {
    Ok(load(path, settings, Need::Steps)?.inspector())
}

pub fn loaded(compiled: &'static Compiled) -> Loaded {
    let lexicon = Box::leak(Box::new(compiled.lexicon()));
    Loaded {
        lexicon,
        inspector: compiled.inspector(lexicon),
    }
}

/// Writes a result to a file, unless that is one of the grammar's own.
pub fn write_beside(inspector: Inspector, path: &Path, bytes: &[u8]) -> Outcome {
    let shown = path.display();
    if inspector.has_read(path) {
        return Err(Failure::Input(format!(
            "{shown} is a file of the grammar; name another"
        )));
    }
    std::fs::write(path, bytes)
        .map_err(|error| Failure::Input(format!("cannot write {shown}: {error}")))
}

pub fn rule<'l>(lexicon: &'l Lexicon<'l>, name: &str) -> Outcome<Rule<'l>> {
    let names = lexicon.rules().map(Rule::name);
    lexicon
        .rule(name)
        .ok_or_else(|| unknown("rule", name, names))
}

/// Features separated by dots.
pub fn path<'l>(lexicon: &'l Lexicon<'l>, text: &str) -> Outcome<Vec<Feature<'l>>> {
    let feature = |name: &str| {
        let names = lexicon.features().map(Feature::name);
        lexicon
            .feature(name)
            .ok_or_else(|| unknown("feature", name, names))
    };
    text.split_terminator('.').map(feature).collect()
}

pub fn entry<'l>(lexicon: &'l Lexicon<'l>, name: &str) -> Outcome<Entry<'l>> {
    let names = lexicon.entries().map(Entry::name);
    lexicon.entry(name).ok_or_else(|| {
        let with_stem: Vec<_> = lexicon.entries_with_stem(name).map(Entry::name).collect();
        match with_stem.is_empty() {
            true => unknown("entry", name, names),
            false => Failure::Input(format!(
                "the grammar has no entry `{name}`; did you mean `{}`?",
                with_stem.join("` or `")
            )),
        }
    })
}

pub fn entries_with_stem<'l>(lexicon: &'l Lexicon<'l>, stem: &str) -> Outcome<Vec<Entry<'l>>> {
    let entries: Vec<_> = lexicon.entries_with_stem(stem).collect();
    match entries.is_empty() {
        true => Err(unknown(
            "entry with the stem",
            stem,
            lexicon.entries().map(Entry::stem),
        )),
        false => Ok(entries),
    }
}

pub fn entries_with_key<'l>(lexicon: &'l Lexicon<'l>, key: &str) -> Outcome<Vec<Entry<'l>>> {
    let Some(path) = lexicon.index_path() else {
        let message = "the grammar has no index: name its path with `set index`, or with `lex-pred-path` in a config";
        return Err(Failure::Input(message.to_owned()));
    };
    let entries: Vec<_> = lexicon.entries_with_key(key).collect();
    if entries.is_empty() {
        let path = Vec::from_iter(path.iter().map(|feature| feature.name())).join(".");
        return Err(Failure::Input(format!("no entry has `{key}` at {path}")));
    }
    Ok(entries)
}

fn unknown<'n>(kind: &str, name: &str, known: impl Iterator<Item = &'n str>) -> Failure {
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
