//! Takes the command line, gives the call.

use std::path::PathBuf;

use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use lr_compiler::{Level, Lint};

/// Checks, queries and explains HPSG lexicons and their lexical rules.
#[derive(Debug, Parser)]
#[command(name = "lr", version)]
pub struct Call {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Compilation")]
pub struct Settings {
    /// Do not report this warning
    #[arg(long, global = true, value_name = "NAME")]
    allow: Vec<Lint>,
    /// Report this warning, whatever the grammar says
    #[arg(long, global = true, value_name = "NAME")]
    warn: Vec<Lint>,
    /// Make this warning an error
    #[arg(long, global = true, value_name = "NAME")]
    deny: Vec<Lint>,
    /// Give the first N repetitions of a rule states of their own
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub unfurl: u16,
    /// The three lists above, in the order of the command line.
    #[arg(skip)]
    pub levels: Vec<(Lint, Level)>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compile a grammar and report its errors and warnings
    Check(Plain),
    /// Analyse words, or each line of standard input
    Lookup(Lookup),
    /// List the words that the rules derive
    Expand(Expand),
    /// Print the Rust that `lexicon!` generates
    Emit(Source),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Debug, Args)]
pub struct Source {
    /// An .lr file, or the config.tdl of a DELPH-IN grammar
    pub grammar: PathBuf,
}

#[derive(Debug, Args)]
pub struct Plain {
    #[command(flatten)]
    pub source: Source,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Debug, Args)]
pub struct Lookup {
    #[command(flatten)]
    pub source: Source,
    /// The words; without any, each line of standard input is one
    #[arg(value_name = "WORD")]
    pub words: Vec<String>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub view: View,
}

#[derive(Debug, Args)]
pub struct Expand {
    #[command(flatten)]
    pub source: Source,
    /// Only the words of this entry; may be repeated
    #[arg(long, value_name = "NAME")]
    pub entry: Vec<String>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub view: View,
}

#[derive(Debug, Args)]
pub struct Limits {
    /// Apply at most N rules to an entry [default: 1024]
    #[arg(long, value_name = "N")]
    pub max_rules: Option<usize>,
    /// Give at most N analyses for a word or an entry [default: 10000]
    #[arg(long, value_name = "N")]
    pub max_analyses: Option<usize>,
}

#[derive(Debug, Args)]
pub struct View {
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Show each word's structure
    #[arg(long)]
    pub structures: bool,
}

/// Exits with status 2 if the call is wrong.
pub fn parse() -> Call {
    let matches = Call::command().get_matches();
    let mut call = Call::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    call.settings.levels = levels(&matches);
    call
}

fn levels(matches: &ArgMatches) -> Vec<(Lint, Level)> {
    let mut levels = Vec::new();
    for (flag, level) in [
        ("allow", Level::Allow),
        ("warn", Level::Warn),
        ("deny", Level::Deny),
    ] {
        let places = matches.indices_of(flag).into_iter().flatten();
        let lints = matches.get_many::<Lint>(flag).into_iter().flatten();
        levels.extend(places.zip(lints.map(|&lint| (lint, level))));
    }
    levels.sort_by_key(|&(place, _)| place);
    levels.into_iter().map(|(_, level)| level).collect()
}
