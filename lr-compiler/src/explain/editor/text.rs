//! Takes an editor's text; gives the lines and columns of its offsets, and the other way round.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use unicode_normalization::char::decompose_canonical;

/// A place as the Language Server Protocol counts it: from 0, and columns in UTF-16 units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// A line ends in a line feed, a carriage return, or both.
#[derive(Debug)]
pub struct Text {
    string: Arc<str>,
    line_starts: Vec<u32>,
    /// For each letter beyond ASCII its end, and how many more bytes than units lie before that.
    wide_letters: Vec<(u32, u32)>,
    has_lone_returns: bool,
}

impl Text {
    /// It runs for each key that is typed, so it searches rather than looks at each letter.
    pub fn new(string: &str) -> Self {
        let ends = |sign| string.match_indices(sign).map(|(at, _)| at as u32 + 1);
        let mut line_starts = Vec::from_iter([0].into_iter().chain(ends('\n')));
        let fed_lines = line_starts.len();
        line_starts.extend(ends('\r').filter(|&end| !string[end as usize..].starts_with('\n')));
        line_starts.sort();
        Text {
            string: string.into(),
            has_lone_returns: line_starts.len() > fed_lines,
            line_starts,
            wide_letters: wide_letters(string),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub(crate) fn shared(&self) -> Arc<str> {
        Arc::clone(&self.string)
    }

    /// The same offsets, but every line ends in a line feed, as the lexers expect.
    pub(super) fn for_lexers(&self) -> Cow<'_, str> {
        match self.has_lone_returns {
            true => self.string.replace('\r', "\n").into(),
            false => self.as_str().into(),
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let start = self.line_starts[line] as usize;
        Position {
            line: line as u32,
            column: self.units_before(offset) - self.units_before(start),
        }
    }

    pub fn positions(&self, offsets: Range<usize>) -> Range<Position> {
        self.position(offsets.start)..self.position(offsets.end)
    }

    /// A position past the end of a line or of the text stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let mut units = 0;
        let mut letters = self.string[line.clone()].char_indices();
        let found = letters.find(|(_, letter)| {
            units += letter.len_utf16();
            units > position.column as usize
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn replace(&self, range: Range<Position>, new: &str) -> Text {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        let (before, after) = (&self.string[..start], &self.string[end.max(start)..]);
        Text::new(&[before, new, after].concat())
    }

    pub fn line_of(&self, offset: usize) -> usize {
        let starts = &self.line_starts;
        starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The offsets of a line, without its end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start_of = |line| self.line_starts.get(line).map(|&start| start as usize);
        let start = start_of(line).unwrap_or(self.string.len());
        let end = start_of(line + 1).unwrap_or(self.string.len());
        start..start + self.string[start..end].trim_end_matches(['\r', '\n']).len()
    }

    /// The offset after `before`, which is the start of a line as the compiler has it: without a
    /// byte-order mark, and maybe with its accents composed.
    pub(super) fn offset_after(&self, line: usize, before: &str) -> usize {
        let offsets = self.line(line);
        let mut own = &self.string[offsets.clone()];
        if line == 0 {
            own = own.trim_start_matches('\u{feff}');
        }
        let start = offsets.end - own.len();
        if own.starts_with(before) {
            return start + before.len();
        }
        // Both have as many letters once they are decomposed.
        let wanted: usize = before.chars().map(decomposed_length).sum();
        let mut passed = 0;
        let found = own.char_indices().find(|&(_, letter)| {
            passed += decomposed_length(letter);
            passed > wanted
        });
        found.map_or(offsets.end, |(at, _)| start + at)
    }

    fn units_before(&self, offset: usize) -> u32 {
        let offset = offset as u32;
        let wide = &self.wide_letters;
        let before = &wide[..wide.partition_point(|&(end, _)| end <= offset)];
        offset - before.last().map_or(0, |&(_, excess)| excess)
    }
}

fn wide_letters(string: &str) -> Vec<(u32, u32)> {
    const BLOCK: usize = 256;
    let (mut wide, mut excess, mut start) = (Vec::new(), 0, 0);
    while start < string.len() {
        let block = &string[start..string.floor_char_boundary(start + BLOCK)];
        if !block.is_ascii() {
            for (at, letter) in block.char_indices().filter(|(_, it)| !it.is_ascii()) {
                excess += (letter.len_utf8() - letter.len_utf16()) as u32;
                wide.push(((start + at + letter.len_utf8()) as u32, excess));
            }
        }
        start += block.len();
    }
    wide
}

fn decomposed_length(letter: char) -> usize {
    let mut length = 0;
    decompose_canonical(letter, |_| length += 1);
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_after_any_kind_of_line_end() {
        let line = format!("{}{}", "a".repeat(600), "é日𝔞".repeat(100));
        let text = Text::new(&format!("{line}\r{line}\r\n{line}\n{line}"));
        for number in 0..4 {
            let offsets = text.line(number);
            assert_eq!(text.as_str()[offsets.clone()], line);
            for (at, _) in line.char_indices() {
                let position = Position {
                    line: number as u32,
                    column: line[..at].encode_utf16().count() as u32,
                };
                assert_eq!(text.position(offsets.start + at), position);
                assert_eq!(text.offset(position), offsets.start + at);
            }
        }
    }
}
