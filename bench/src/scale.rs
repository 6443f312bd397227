//! Takes a DELPH-IN grammar, gives a copy with ten times the entries.
//!
//! Each entry is repeated under new names, with a few letters before each of its strings. So the
//! new stems are in no text, and the text's analyses stay the same.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lr_compiler::{Error, Options};
use lr_runtime::Lexicon;

const ADDED_FILE: &str = "more-entries.tdl";
const MARKS: [&str; 9] = [
    "qza", "qzb", "qzc", "qzd", "qze", "qzf", "qzg", "qzh", "qzi",
];

/// The grammar's files have to be under the folder above the config's. Gives the copy's config
/// and its number of entries.
pub fn tenfold(config: &Path, lexicon: &Lexicon, scratch: &Path) -> Result<(PathBuf, usize)> {
    ensure!(
        config.extension().is_some_and(|it| it == "tdl"),
        "only a DELPH-IN grammar can be scaled"
    );
    let config = config.canonicalize()?;
    let folder = config
        .ancestors()
        .nth(2)
        .context("the config has no grammar folder")?;
    let (copy, mut repeats) = (scratch.join("tenfold"), Vec::new());
    copy_folder(folder, &copy, &mut |text| {
        for (name, body) in definitions(text).filter(|(name, _)| lexicon.entry(name).is_some()) {
            let entries = MARKS.map(|mark| format!("{mark}_{name} :={}\n", marked(body, mark)));
            repeats.push(entries.concat());
        }
    })?;
    let copied = copy.join(config.strip_prefix(folder)?);
    let include = format!(
        "\n:begin :instance :status lex-entry.\n:include \"{ADDED_FILE}\".\n:end :instance.\n"
    );
    fs::write(&copied, fs::read_to_string(&config)? + &include)?;
    loop {
        fs::write(copied.with_file_name(ADDED_FILE), repeats.concat())?;
        let error = match lr_compiler::compile(&copied, &Options::new()) {
            Ok(compiled) => return Ok((copied, compiled.lexicon().entries().len())),
            Err(error) => error,
        };
        let before = repeats.len();
        drop_faulty(&mut repeats, &error);
        ensure!(repeats.len() < before, error);
    }
}

/// An entry whose type fixes one of its strings cannot be repeated with another.
fn drop_faulty(repeats: &mut Vec<String>, error: &Error) {
    let faulty_lines: Vec<usize> = error
        .diagnostics()
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .flat_map(|diagnostic| diagnostic.labels())
        .filter(|label| label.file.ends_with(ADDED_FILE))
        .map(|label| label.line)
        .collect();
    let mut next_line = 1;
    repeats.retain(|entries| {
        let lines = next_line..next_line + entries.lines().count();
        next_line = lines.end;
        !faulty_lines.iter().any(|line| lines.contains(line))
    });
}

fn copy_folder(from: &Path, to: &Path, see_tdl: &mut impl FnMut(&str)) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (path, target) = (entry.path(), to.join(entry.file_name()));
        if path.is_dir() {
            copy_folder(&path, &target, see_tdl)?;
            continue;
        }
        let bytes = fs::read(&path)?;
        if path.extension().is_some_and(|it| it == "tdl") {
            see_tdl(&String::from_utf8_lossy(&bytes));
        }
        fs::write(target, bytes)?;
    }
    Ok(())
}

/// The definitions that start a line, end in `].` and hold a string: each name and what follows `:=`.
fn definitions(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices(":=").filter_map(|(at, _)| {
        let name = text[..at].rsplit('\n').next()?.trim();
        let rest = &text[at + 2..];
        let body = &rest[..rest.find("].")? + 2];
        (body.contains('"') && !body.contains(":=") && !body.contains("\"\"\""))
            .then_some((name, body))
    })
}

fn marked(body: &str, mark: &str) -> String {
    let (mut result, mut in_string, mut escaped) = (String::new(), false, false);
    for letter in body.chars() {
        result.push(letter);
        if letter == '"' && !escaped {
            in_string = !in_string;
            result += if in_string { mark } else { "" };
        }
        escaped = letter == '\\' && !escaped;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_a_definition_with_its_strings_marked() {
        let found: Vec<_> =
            definitions("t := u.\ndog := noun & [ STEM < \"dog\", \"\\\"\" > ].").collect();
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].0, "dog");
        assert_eq!(
            marked(found[0].1, "x"),
            " noun & [ STEM < \"xdog\", \"x\\\"\" > ]."
        );
    }
}
