//! The limits of the language server, with their reasons.

use std::time::Duration;

/// A compilation starts once typing has paused for this long.
pub const TYPING_PAUSE: Duration = Duration::from_millis(50);
/// Partial diagnostics wait this long for the whole, so that small grammars do not flicker.
pub const PARTIAL_DIAGNOSTICS_DELAY: Duration = Duration::from_millis(150);
/// How often an idle server looks for files that another program has changed.
pub const DISK_CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// A grammar is looked for in a file's own folder and those above it, this many in all.
pub const SEARCHED_ANCESTORS: usize = 5;
/// Files and folders looked at in one search. An editor's workspace may be a whole home folder.
pub const SEARCHED_NAMES: usize = 10_000;
/// A larger TDL file is not read to see whether it is a config.
pub const CONFIG_BYTES: u64 = 256 << 10;

/// Lines of a statement, a constraint or a list in a hover, which has to fit on a screen.
pub const HOVER_LINES: usize = 40;
/// The forms of an entry in a hover.
pub const HOVER_FORMS: usize = 12;
/// A form may have many words. Words beyond this many are not looked at for further forms.
pub const HOVER_SEARCHED_WORDS: usize = 200;
