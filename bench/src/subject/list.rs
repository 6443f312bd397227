//! Takes a word a line, and lists its analyses as foma's `flookup` does.

use std::io::{self, BufRead, BufWriter, Write};

use lr_runtime::Lexicon;

pub fn run<'l>(lexicon: &'l Lexicon<'l>) -> io::Result<()> {
    let (mut input, mut out) = (io::stdin().lock(), BufWriter::new(io::stdout().lock()));
    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        let (form, mut is_found) = (line.trim_end(), false);
        for word in lexicon.lookup(form).flat_map(|entry| entry.words()) {
            for part in [form, "\t", word.entry().stem()] {
                out.write_all(part.as_bytes())?;
            }
            for rule in word.rules() {
                out.write_all(b"+")?;
                out.write_all(rule.name().as_bytes())?;
            }
            out.write_all(b"\n")?;
            is_found = true;
        }
        if !is_found {
            writeln!(out, "{form}\t+?")?;
        }
        out.write_all(b"\n")?;
        line.clear();
    }
    out.flush()
}
