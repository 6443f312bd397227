//! Where compiled grammars are kept.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

/// The name of the cache within a folder of Cargo's.
pub const IN_TARGET: &str = "lr-cache";

/// The folder `lr` in the user's cache folder, if there is a way to tell that.
pub fn user_cache_folder() -> Option<PathBuf> {
    let named = |variable| {
        env::var_os(variable)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
    };
    let folder = named("XDG_CACHE_HOME")
        .or_else(|| named("LOCALAPPDATA"))
        .or_else(|| Some(named("HOME")?.join(".cache")));
    Some(folder?.join("lr"))
}

/// In the target folder where that is known, so that `cargo clean` removes it. An editor's macro
/// server knows none.
pub fn macro_cache_folder() -> Option<PathBuf> {
    let of_cargo = env::var_os("OUT_DIR")
        .map(PathBuf::from)
        .or_else(|| output_folder(&Vec::from_iter(env::args_os())));
    of_cargo
        .map(|folder| folder.join(IN_TARGET))
        .or_else(user_cache_folder)
}

/// Takes rustc's arguments. sccache first runs it without `--out-dir`, but leaves the search path for
/// dependencies, and Cargo makes that the same folder.
fn output_folder(arguments: &[OsString]) -> Option<PathBuf> {
    let value = |option: &str, key: &str| {
        let mut texts = arguments
            .iter()
            .map(|argument| argument.to_str())
            .peekable();
        while let Some(text) = texts.next() {
            let value = match text.and_then(|text| text.strip_prefix(option)) {
                Some("") => texts.peek().copied().flatten(),
                joined => joined.map(|value| value.trim_start_matches('=')),
            };
            if let Some(path) = value.and_then(|value| value.strip_prefix(key)) {
                return Some(PathBuf::from(path));
            }
        }
        None
    };
    value("--out-dir", "").or_else(|| value("-L", "dependency="))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_output_folder_is_found_in_any_spelling() {
        for (line, wanted) in [
            ("rustc -L dependency=b --out-dir a", Some("a")),
            ("rustc --out-dir=a", Some("a")),
            (
                "rustc -L native=c -L dependency=b --emit dep-info",
                Some("b"),
            ),
            ("rustc -Ldependency=b", Some("b")),
            ("rust-analyzer-proc-macro-srv", None),
        ] {
            let arguments = Vec::from_iter(line.split(' ').map(OsString::from));
            assert_eq!(
                output_folder(&arguments),
                wanted.map(PathBuf::from),
                "{line}"
            );
        }
    }
}
