//! Takes the path that a user gives as the grammar; gives the file to read, or says why it is none.

use std::path::{Path, PathBuf};

use super::decode::Language;
use super::files::{File, has_extension};
use crate::source::{Problem, Sources};

/// Where a grammar's folder has its ACE config.
const CONFIGS: [&str; 2] = ["ace/config.tdl", "config.tdl"];

pub fn language(path: &Path) -> Language {
    if has_extension(path, "tdl") {
        Language::Tdl
    } else {
        Language::Lr
    }
}

pub fn first_file(path: &Path, sources: &mut Sources) -> Result<PathBuf, Box<Problem>> {
    if !path.is_dir() {
        return Ok(path.to_owned());
    }
    for config in CONFIGS.map(|config| path.join(config)) {
        if config.exists() {
            return Ok(config);
        }
        sources.absent.push(config);
    }
    let message = format!(
        "`{}` is a folder, and has no `ace/config.tdl`",
        path.display()
    );
    Err(Box::new(
        Problem::error(message).help("name an `.lr` file or an ACE config"),
    ))
}

/// The advice for a file of a DELPH-IN grammar that was given in place of its config.
pub fn config_help(file: &Path) -> String {
    let configs = file
        .ancestors()
        .skip(1)
        .take(2)
        .map(|folder| folder.join(CONFIGS[0]));
    match configs
        .into_iter()
        .find(|config| config.is_file() && config != file)
    {
        Some(config) => format!("give the grammar's ACE config, `{}`", config.display()),
        None => "give the grammar's ACE config, usually `ace/config.tdl`, \
which has a line like `grammar-top := \"../english.tdl\".`"
            .to_owned(),
    }
}

/// The error for a file that loads a grammar into the LKB.
pub fn lkb_script(file: &File) -> Option<Problem> {
    let is_call = |line: &&str| {
        ["(read-tdl-", "(lkb-load-lisp"]
            .iter()
            .any(|call| line.starts_with(call))
    };
    let call = file.text.lines().map(str::trim_start).find(is_call)?;
    let problem = Problem::error("this is an LKB script, and not an ACE config")
        .at(file.span_of(call), "Lisp");
    Some(problem.help(config_help(&file.path)))
}
