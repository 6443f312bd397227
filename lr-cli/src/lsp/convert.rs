//! Takes the compiler's paths and positions, gives the protocol's, and the other way round.

use std::ops::Range;
use std::path::{Path, PathBuf};

use lr_compiler::editor::{self, Extent, Position, Text};
use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The identity of the file; `None` if the URI names none.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    if !uri.scheme()?.as_str().eq_ignore_ascii_case("file") {
        return None;
    }
    let path = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    // As in `/C:/grammar`.
    let path = match cfg!(windows) {
        true => path.trim_start_matches('/'),
        false => &path,
    };
    Some(editor::identity(Path::new(path)))
}

pub fn uri(path: &Path) -> Option<Uri> {
    let mut path = path.to_str()?.to_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    let escaped = percent_encode(path.as_bytes(), ESCAPED);
    format!("file://{escaped}").parse().ok()
}

pub fn position(position: lsp_types::Position) -> Position {
    Position {
        line: position.line,
        column: position.character,
    }
}

pub fn range(range: &Range<Position>) -> lsp_types::Range {
    let [start, end] = [range.start, range.end];
    lsp_types::Range::new(
        lsp_types::Position::new(start.line, start.column),
        lsp_types::Position::new(end.line, end.column),
    )
}

pub fn range_in(text: &Text, extent: Extent) -> lsp_types::Range {
    range(&text.positions(extent.range()))
}

pub fn extent_in(text: &Text, range: lsp_types::Range) -> Extent {
    let [start, end] = [range.start, range.end].map(|end| text.offset(position(end)));
    Extent::new(start, end.max(start))
}
