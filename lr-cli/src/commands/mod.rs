//! Takes a call, runs its command.

mod check;
mod expand;
mod lookup;

use std::io::{self, Write};

use serde::Serialize;

use crate::args::{Call, Command};
use crate::failure::Outcome;
use crate::grammar;

pub fn run(call: &Call, out: &mut dyn Write) -> Outcome {
    let settings = &call.settings;
    match &call.command {
        Command::Check(args) => check::run(args, settings, out),
        Command::Lookup(args) => lookup::run(args, settings, out),
        Command::Expand(args) => expand::run(args, settings, out),
        Command::Emit(source) => {
            let compiled = grammar::compile(&source.grammar, settings)?;
            Ok(out.write_all(compiled.to_rust().as_bytes())?)
        }
    }
}

fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
