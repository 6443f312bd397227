//! The `chart-parser` command. Takes a sentence a line, gives its trees or their number.

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use chart_parser::{Grammar, Mode, Settings, parse, with_grammar};
use clap::Parser;

/// Parses each line of standard input, whose tokens are separated by white space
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

fn run(grammar: &Grammar, arguments: &Arguments) -> Result<()> {
    let mut out = io::stdout().lock();
    for (number, line) in (1_usize..).zip(io::stdin().lock().lines()) {
        let line = line.with_context(|| format!("cannot read line {number}"))?;
        let line = line.trim_start_matches('\u{feff}');
        let tokens: Vec<&str> = line.split_whitespace().collect();
        let outcome = parse(grammar, &tokens, arguments.mode, arguments.settings);
        for limit in &outcome.limits {
            eprintln!("line {number}: parses may be missing: {limit}");
        }
        if arguments.count {
            writeln!(out, "{}", outcome.trees.len())?;
            continue;
        }
        for &position in &outcome.unknown {
            eprintln!("line {number}: `{}` is no word", tokens[position]);
        }
        writeln!(out, "; {}: {}", tokens.join(" "), outcome.trees.len())?;
        for tree in &outcome.trees {
            writeln!(out, "{tree:#}")?;
        }
    }
    Ok(())
}
