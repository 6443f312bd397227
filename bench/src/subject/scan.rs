//! Takes a sentence a line, gives its tokens and words as `lr scan --format json` does.

use std::io::{self, BufRead, BufWriter, Write};

use lr_runtime::{Lattice, Lexicon};

fn write_line(out: &mut impl Write, lattice: &Lattice) -> io::Result<()> {
    write!(out, r#"{{"tokens":["#)?;
    for (number, token) in lattice.tokens().iter().enumerate() {
        let (vertices, comma) = (token.vertices(), if number > 0 { "," } else { "" });
        let (start, end) = (vertices.start, vertices.end);
        let characters = token.characters();
        let (from, to) = characters.map_or((-1, -1), |it| (it.start as i128, it.end as i128));
        write!(
            out,
            r#"{comma}{{"start":{start},"end":{end},"from":{from},"to":{to},"form":"#
        )?;
        serde_json::to_writer(&mut *out, token.form())?;
        write!(out, "}}")?;
    }
    write!(out, r#"],"words":["#)?;
    let (mut comma, mut truncated) = ("", lattice.truncated());
    for entry in lattice.entries() {
        let (start, end) = (entry.vertices().start, entry.vertices().end);
        let mut words = entry.delayed().words();
        for word in words.by_ref() {
            write!(out, r#"{comma}{{"start":{start},"end":{end},"entry":"#)?;
            serde_json::to_writer(&mut *out, word.entry().name())?;
            write!(out, r#","rules":"#)?;
            let rules: Vec<&str> = word.rules().iter().map(|rule| rule.name()).collect();
            serde_json::to_writer(&mut *out, &rules)?;
            write!(out, "}}")?;
            comma = ",";
        }
        truncated |= words.truncated();
    }
    writeln!(out, r#"],"truncated":{truncated}}}"#)?;
    out.flush()
}

/// With the arguments `--input yy`, the lines are YY tokens.
pub fn run<'l>(lexicon: &'l Lexicon<'l>) -> io::Result<()> {
    let is_yy = std::env::args().any(|argument| argument == "yy");
    let mut scanner = lexicon.scanner().map_err(io::Error::other)?;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    for line in io::stdin().lock().lines() {
        let lattice = match is_yy {
            true => scanner.scan_yy(&line?),
            false => scanner.scan(&line?),
        };
        write_line(&mut out, &lattice.map_err(io::Error::other)?)?;
    }
    Ok(())
}
