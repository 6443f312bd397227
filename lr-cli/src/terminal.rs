//! What depends on a terminal: colour, the progress line, and messages on standard error.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr, stdout};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use lr_compiler::Diagnostic;
use unicode_width::UnicodeWidthStr;

/// Quicker work shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
const ERASE_LINE: &str = "\r\x1b[2K";

pub const NAME: Style = Style::new().bold();
pub const TYPE: Style = AnsiColor::Cyan.on_default();
pub const TAG: Style = AnsiColor::Magenta.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

static COLOURS_RESULTS: LazyLock<bool> = LazyLock::new(|| has_colour(&stdout()));
static COLOURS_MESSAGES: LazyLock<bool> = LazyLock::new(|| has_colour(&stderr()));
static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static SHOWS_PROGRESS: AtomicBool = AtomicBool::new(false);

fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

fn has_colour(stream: &impl IsTerminal) -> bool {
    is_capable(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Text with its control characters escaped, so that a grammar cannot steer the terminal.
pub fn tame(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let escape = |letter: char| {
        if letter.is_control() {
            letter.escape_default().to_string()
        } else {
            letter.to_string()
        }
    };
    text.chars().map(escape).collect::<String>().into()
}

/// Tamed text for standard output, in `style` if that has colour.
pub fn paint(style: Style, text: &str) -> String {
    if *COLOURS_RESULTS {
        format!("{style}{}{style:#}", tame(text))
    } else {
        tame(text).into_owned()
    }
}

/// Spaces that fill what `text` takes on the screen up to `columns`.
pub fn padding(text: &str, columns: usize) -> String {
    " ".repeat(columns.saturating_sub(width(text)))
}

pub fn width(text: &str) -> usize {
    tame(text).width()
}

/// Tamed names, separated by spaces.
pub fn names(names: impl IntoIterator<Item = impl Display>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| name.to_string()).collect();
    if names.is_empty() {
        return "(none)".to_owned();
    }
    tame(&names.join(" ")).into_owned()
}

/// A number with its noun: `1 entry`, `2 entries`.
pub fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

/// Unlike `eprintln!`, this does not panic where standard error is closed.
fn tell(message: impl Display) {
    clear_progress();
    let _ = writeln!(stderr(), "{message}");
}

fn labelled(style: Style, label: &str, message: &str) {
    let style = if *COLOURS_MESSAGES {
        style
    } else {
        Style::new()
    };
    let lines: Vec<_> = message.lines().map(tame).collect();
    tell(format_args!(
        "{style}{label}{style:#}: {}",
        lines.join("\n")
    ));
}

pub fn error(message: &str) {
    labelled(BAD, "error", message);
}

pub fn note(message: &str) {
    labelled(NAME, "note", message);
}

pub fn diagnostic(diagnostic: &Diagnostic) {
    if *COLOURS_MESSAGES {
        tell(format_args!("{diagnostic:#}\n"));
    } else {
        tell(format_args!("{diagnostic}\n"));
    }
}

pub fn progress(step: &str) {
    if START.elapsed() > PATIENCE && is_capable(&stderr()) {
        SHOWS_PROGRESS.store(true, Ordering::Relaxed);
        let _ = write!(stderr(), "{ERASE_LINE}{step}…");
    }
}

pub fn clear_progress() {
    if SHOWS_PROGRESS.swap(false, Ordering::Relaxed) {
        let _ = write!(stderr(), "{ERASE_LINE}");
    }
}
