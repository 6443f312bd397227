//! Takes the command line, gives the call.

use std::num::NonZeroUsize;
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

#[derive(Clone, Debug, Args)]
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
    /// Compile the grammar afresh, and do not keep it in the cache folder
    #[arg(long, global = true)]
    pub no_cache: bool,
    /// The three lists above, in the order of the command line.
    #[arg(skip)]
    pub levels: Vec<(Lint, Level)>,
    /// The command's `--where`.
    #[arg(skip)]
    pub query: Option<String>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compile a grammar and report its errors and warnings
    Check(Plain),
    /// Analyse words, or each line of standard input
    Lookup(Lookup),
    /// Find the tokens and words of each sentence on standard input
    Scan(Scan),
    /// List the words that the rules derive
    Expand(Expand),
    /// Print an inflection table for the entries of a stem
    Paradigm(Paradigm),
    /// Print the Rust that `lexicon!` generates
    Emit(Emit),
    /// Show what the compiler has found out about rules and entries
    #[command(subcommand)]
    Explain(Explain),
    /// Tell which rule of a sequence does not apply to an entry, and why
    WhyNot(WhyNot),
    /// Count the parts of the lexicon, and compare its size with full expansion
    Stats(Stats),
    /// List the words gained, lost and changed between two grammars
    Diff(Diff),
    /// Write one HTML file to browse the classes, rules and entries
    Report(Report),
    /// Serve an editor as a language server, on standard input and output
    Lsp {
        /// Ignored; some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Subcommand)]
pub enum Explain {
    /// A rule, with its transfer made explicit
    Rule(ExplainRule),
    /// The rules that can follow each rule
    Follow(Drawn),
    /// The global automaton of a small grammar, and its reduction
    Automaton(ExplainAutomaton),
    /// An entry's class, automaton and lifted structures
    Entry(ExplainEntry),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// For results that hold structures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MatrixFormat {
    #[default]
    Text,
    Json,
    Latex,
}

/// For results that hold a graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    #[default]
    Text,
    Json,
    Dot,
}

#[derive(Debug, Args)]
pub struct Source {
    /// An .lr file, or the config.tdl or the folder of a DELPH-IN grammar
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
pub struct Emit {
    #[command(flatten)]
    pub plain: Plain,
    /// Write the tables to this file, and print code that includes it by that path
    #[arg(long, value_name = "FILE")]
    pub tables: Option<String>,
}

#[derive(Debug, Args)]
pub struct Lookup {
    #[command(flatten)]
    pub source: Source,
    /// The words; without any, each line of standard input is one
    #[arg(value_name = "WORD")]
    pub words: Vec<String>,
    /// For a word without analyses, list the stems and affixes that were tried
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub view: View,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum InputFormat {
    /// Plain sentences
    #[default]
    Text,
    /// DELPH-IN's YY tokens, with or without tags
    Yy,
}

#[derive(Debug, Args)]
pub struct Scan {
    #[command(flatten)]
    pub plain: Plain,
    /// What each line holds
    #[arg(long, value_enum, default_value_t)]
    pub input: InputFormat,
    /// Show each word's structure
    #[arg(long)]
    pub structures: bool,
    /// Show the tokenizer, mapping and filtering rules that fire
    #[arg(long)]
    pub explain: bool,
    /// Scan N lines at a time [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Debug, Args)]
pub struct Expand {
    #[command(flatten)]
    pub source: Source,
    /// Only the words of this entry; may be repeated
    #[arg(long, value_name = "NAME")]
    pub entry: Vec<String>,
    /// Only the words of the entries with this stem; may be repeated
    #[arg(long, allow_hyphen_values = true)]
    pub stem: Vec<String>,
    /// Only the words of the entries with this value at the grammar's index path; may be repeated
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub key: Vec<String>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub view: View,
}

#[derive(Debug, Args)]
pub struct Paradigm {
    #[command(flatten)]
    pub source: Source,
    /// The stem of one or more entries
    pub stem: String,
    /// The path whose values name the rows, such as HEAD.CASE; may be repeated
    #[arg(long, value_name = "PATH", required = true)]
    pub rows: Vec<String>,
    /// The path whose values name the columns; may be repeated
    #[arg(long, value_name = "PATH")]
    pub columns: Vec<String>,
    /// Only the words that unify with this description, written as in an .lr file
    #[arg(long = "where", value_name = "DESCRIPTION", allow_hyphen_values = true)]
    pub description: Option<String>,
    #[command(flatten)]
    pub limits: Limits,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: MatrixFormat,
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
    pub format: MatrixFormat,
    /// Show each word's structure
    #[arg(long)]
    pub structures: bool,
    /// Show only the part of each structure at this path, such as HEAD.FORM
    #[arg(long)]
    pub path: Option<String>,
    /// Show what each rule changed
    #[arg(long)]
    pub changes: bool,
    /// Only the words that unify with this description, written as in an .lr file
    #[arg(long = "where", value_name = "DESCRIPTION", allow_hyphen_values = true)]
    pub description: Option<String>,
}

#[derive(Debug, Args)]
pub struct Drawn {
    #[command(flatten)]
    pub source: Source,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: GraphFormat,
}

#[derive(Debug, Args)]
pub struct ExplainRule {
    #[command(flatten)]
    pub source: Source,
    /// The rule's name
    pub rule: String,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: MatrixFormat,
}

#[derive(Debug, Args)]
pub struct ExplainAutomaton {
    #[command(flatten)]
    pub drawn: Drawn,
    /// Give up on an automaton with more than N states
    #[arg(long, value_name = "N", default_value_t = 2000)]
    pub max_states: usize,
}

#[derive(Debug, Args)]
pub struct ExplainEntry {
    #[command(flatten)]
    pub drawn: Drawn,
    /// The entry's name
    pub entry: String,
    /// Show the N states nearest to the initial one
    #[arg(long, value_name = "N", default_value = "24")]
    pub max_states: NonZeroUsize,
    /// Show the lifted structures of the first N forms
    #[arg(long, value_name = "N", default_value_t = 4)]
    pub max_forms: usize,
    /// Show the lifted structure of this form only
    #[arg(long)]
    pub form: Option<String>,
}

#[derive(Debug, Args)]
pub struct WhyNot {
    #[command(flatten)]
    pub plain: Plain,
    /// The entry's name
    pub entry: String,
    /// The rules, the first applied first
    #[arg(value_name = "RULE", required = true)]
    pub rules: Vec<String>,
}

#[derive(Debug, Args)]
pub struct Stats {
    #[command(flatten)]
    pub plain: Plain,
    /// Expand in full the words with at most N rules; without it, about a million words in all
    #[arg(long, value_name = "N")]
    pub max_rules: Option<usize>,
}

#[derive(Debug, Args)]
pub struct Diff {
    /// The grammar as it was
    pub old: PathBuf,
    /// The grammar as it is
    pub new: PathBuf,
    #[command(flatten)]
    pub limits: Limits,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Debug, Args)]
pub struct Report {
    #[command(flatten)]
    pub source: Source,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How to write the results
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Html,
    /// The classes with their entries, and the states
    Json,
}

/// Exits with status 2 if the call is wrong.
pub fn parse() -> Call {
    let matches = Call::command().get_matches();
    let mut call = Call::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    call.settings.levels = levels(&matches);
    call.settings.query = match &call.command {
        Command::Lookup(Lookup { view, .. }) | Command::Expand(Expand { view, .. }) => {
            view.description.clone()
        }
        Command::Paradigm(args) => args.description.clone(),
        _ => None,
    };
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
