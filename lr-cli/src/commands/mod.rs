//! Takes a call, runs its command.

mod attempts;
mod check;
mod diff;
mod emit;
mod expand;
mod explain;
mod lookup;
mod paradigm;
mod scan;
mod stats;
mod why_not;

use std::io::Write;

use clap::CommandFactory;

use crate::args::{Call, Command};
use crate::failure::Outcome;
use crate::report;

pub fn run(call: &Call, out: &mut dyn Write) -> Outcome {
    let settings = &call.settings;
    match &call.command {
        Command::Check(args) => check::run(args, settings, out),
        Command::Lookup(args) => lookup::run(args, settings, out),
        Command::Scan(args) => scan::run(args, settings, out),
        Command::Expand(args) => expand::run(args, settings, out),
        Command::Paradigm(args) => paradigm::run(args, settings, out),
        Command::Emit(args) => emit::run(args, settings, out),
        Command::Explain(subject) => explain::run(subject, settings, out),
        Command::WhyNot(args) => why_not::run(args, settings, out),
        Command::Stats(args) => stats::run(args, settings, out),
        Command::Diff(args) => diff::run(args, settings, out),
        Command::Report(args) => report::run(args, settings, out),
        Command::Lsp { .. } => crate::lsp::run(settings, out),
        Command::Completions { shell } => {
            // Writing straight to a closed pipe would make `generate` panic.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Call::command(), "lr", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}
