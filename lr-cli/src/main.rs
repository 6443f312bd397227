//! The `lr` command. Takes a call, gives results on standard output, all else on standard error,
//! and an exit status: 0, 1 for a faulty grammar or input, 2 for a wrong call.

#![deny(unsafe_code)]

mod analyses;
mod args;
mod commands;
mod failure;
mod grammar;
mod input;
mod json;
mod listing;
mod lsp;
mod matrix;
mod report;
mod terminal;

use std::io::{BufWriter, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let call = args::parse();
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let done = commands::run(&call, &mut out);
    let flushed = out.flush();
    match done.and(flushed.map_err(Into::into)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
