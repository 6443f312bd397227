//! `lr emit`. Takes a grammar, gives the Rust that `lexicon!` generates.

use std::io::Write;
use std::path::Path;

use crate::args::{Emit, Format, Settings};
use crate::failure::Outcome;
use crate::{grammar, json};

pub fn run(args: &Emit, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let compiled =
        grammar::compile_quietly(&args.plain.source.grammar, settings, grammar::Need::Steps)?;
    let rust = match &args.tables {
        Some(path) => {
            grammar::write_beside(
                grammar::loaded(compiled).inspector(),
                Path::new(path),
                compiled.tables(),
            )?;
            compiled.to_rust_including(path)
        }
        None => compiled.to_rust(),
    };
    match args.plain.format {
        Format::Text => out.write_all(rust.as_bytes())?,
        Format::Json => json::line(out, &serde_json::json!({"rust": rust}))?,
    }
    Ok(())
}
