//! `lr check`. Takes a grammar, gives its errors and warnings.

use std::io::Write;

use lr_compiler::{Diagnostic, Label};
use serde_json::Value;

use crate::args::{Format, Plain, Settings};
use crate::failure::{Failure, Outcome};
use crate::{grammar, json, terminal};

pub fn run(args: &Plain, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let compiled = grammar::compile(&args.source.grammar, settings, grammar::Need::Words);
    let diagnostics = match &compiled {
        Ok(compiled) => compiled.warnings(),
        Err(error) => error.diagnostics(),
    };
    let written = diagnostics.iter().try_for_each(|each| match args.format {
        Format::Json => json::line(out, &to_json(each)),
        Format::Text => {
            terminal::diagnostic(each);
            Ok(())
        }
    });
    // A closed pipe must not hide that the grammar is faulty.
    compiled.map_err(|_| Failure::Told)?;
    Ok(written?)
}

fn to_json(diagnostic: &Diagnostic) -> Value {
    let label = |label: &Label| {
        serde_json::json!({
            "file": label.file.to_string_lossy(),
            "line": label.line,
            "column": label.column,
            "end_line": label.end_line,
            "end_column": label.end_column,
            "message": label.message,
        })
    };
    serde_json::json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "name": diagnostic.lint().map(|lint| lint.to_string()),
        "message": diagnostic.message(),
        "labels": diagnostic.labels().iter().map(label).collect::<Vec<_>>(),
        "notes": diagnostic.notes(),
        "help": diagnostic.help(),
        "rendered": diagnostic.to_string(),
    })
}
