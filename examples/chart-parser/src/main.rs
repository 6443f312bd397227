//! The `chart-parser` command. Takes a sentence a line, gives its trees or their number.

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use chart_parser::{Grammar, Mode, Outcome, Settings, parse, parse_lattice, with_grammar};
use clap::Parser;
use lr_runtime::{Lattice, ScanError, Scanner};

/// Parses each line of standard input
#[derive(Parser)]
struct Arguments {
    /// english, german, adjuncts, or the path of an .lr file or of an ACE config.tdl
    grammar: String,
    /// When the lexical rules run
    #[arg(long, value_enum, default_value_t = Mode::Advised)]
    mode: Mode,
    /// Print the number of parses instead of their trees
    #[arg(long)]
    count: bool,
    /// Take white space to separate tokens, even if the grammar has a tokenizer
    #[arg(long)]
    tokenized: bool,
    #[command(flatten)]
    settings: Settings,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match with_grammar(&arguments.grammar, |grammar| run(grammar, &arguments)) {
        Err(error) if !is_closed_pipe(&error) => {
            // A grammar's errors come with their own heading.
            let heading = if error.is::<lr_compiler::Error>() {
                ""
            } else {
                "error: "
            };
            eprintln!("{heading}{error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let kind = error.downcast_ref().map(io::Error::kind);
    kind == Some(io::ErrorKind::BrokenPipe)
}

/// `None` if white space separates the tokens.
fn scanner<'l>(grammar: &Grammar<'l>, arguments: &Arguments) -> Option<Scanner<'l>> {
    if arguments.tokenized {
        return None;
    }
    let scanner = grammar.lexicon.scanner();
    if scanner.is_err() {
        eprintln!(
            "note: white space separates tokens; `lr scan` says why the tokenizer is not used"
        );
    }
    scanner.ok().filter(Scanner::has_tokenizer)
}

/// Also gives the tokens for which there is no entry.
fn parse_line<'l>(
    grammar: &Grammar<'l>,
    scanner: Option<&mut Scanner<'l>>,
    line: &str,
    arguments: &Arguments,
) -> Result<(Outcome<'l>, Vec<String>), ScanError> {
    let Some(scanner) = scanner else {
        let tokens: Vec<&str> = line.split_whitespace().collect();
        let outcome = parse(grammar, &tokens, arguments.mode, arguments.settings);
        let unknown = outcome
            .unknown
            .iter()
            .map(|&at| tokens[at].to_owned())
            .collect();
        return Ok((outcome, unknown));
    };
    let lattice = scanner.scan(line)?;
    let outcome = parse_lattice(grammar, &lattice, arguments.mode, arguments.settings);
    let unknown = outcome
        .unknown
        .iter()
        .filter_map(|&at| form_at(&lattice, at))
        .collect();
    Ok((outcome, unknown))
}

fn form_at(lattice: &Lattice, vertex: usize) -> Option<String> {
    let mut tokens = lattice.tokens().iter();
    let token = tokens.find(|token| token.vertices().contains(&vertex))?;
    Some(token.form().to_owned())
}

fn run(grammar: &Grammar, arguments: &Arguments) -> Result<()> {
    let mut out = io::stdout().lock();
    let mut scanner = scanner(grammar, arguments);
    for (number, line) in (1_usize..).zip(io::stdin().lock().lines()) {
        let line = line.with_context(|| format!("cannot read line {number}"))?;
        let line = line.trim_start_matches('\u{feff}');
        let parsed = parse_line(grammar, scanner.as_mut(), line, arguments);
        let (outcome, unknown) = parsed.unwrap_or_else(|error| {
            eprintln!("line {number}: not parsed: {error}");
            Default::default()
        });
        for limit in &outcome.limits {
            eprintln!("line {number}: parses may be missing: {limit}");
        }
        if arguments.count {
            writeln!(out, "{}", outcome.trees.len())?;
            continue;
        }
        for token in unknown {
            eprintln!("line {number}: `{token}` is no word");
        }
        let sentence = Vec::from_iter(line.split_whitespace()).join(" ");
        writeln!(out, "; {sentence}: {}", outcome.trees.len())?;
        for tree in &outcome.trees {
            writeln!(out, "{tree:#}")?;
        }
    }
    Ok(())
}
