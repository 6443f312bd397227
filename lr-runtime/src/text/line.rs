//! A line as the tokenizer rewrites it, with the place in the input that each letter comes from.

use std::ops::Range;

use super::expressions::Groups;
use crate::format::text::Piece;

/// What is known of one byte. The bytes of a letter all have the same.
#[derive(Clone, Copy, Default)]
struct Mark {
    /// The number of its letter in the input; `None` if a rule has written it from nothing.
    source: Option<u32>,
    is_masked: bool,
    /// Whether a mask ties it to the byte before it.
    is_tied: bool,
}

#[derive(Default)]
pub(super) struct Line {
    pub text: String,
    marks: Vec<Mark>,
}

/// Within one match, a letter that is written takes the place of one that is dropped, as in ACE.
#[derive(Default)]
struct Exchange {
    dropped: Option<u32>,
    /// The bytes of the last letter that was written and has no place yet.
    unplaced: Option<Range<usize>>,
}

fn is_blank(letter: char) -> bool {
    letter == ' ' || letter == '\t'
}

impl Line {
    pub fn new(text: &str) -> Self {
        let mut line = Line::default();
        for (number, letter) in (0..).zip(text.chars()) {
            line.push(letter, Some(number));
        }
        line
    }

    fn push(&mut self, letter: char, source: Option<u32>) {
        self.text.push(letter);
        let mark = Mark {
            source,
            ..Mark::default()
        };
        self.marks.resize(self.text.len(), mark);
    }

    pub fn copy(&mut self, old: &Line, bytes: Range<usize>) {
        self.text.push_str(&old.text[bytes.clone()]);
        self.marks.extend_from_slice(&old.marks[bytes]);
    }

    /// The characters of the input that these bytes come from.
    pub fn source(&self, bytes: Range<usize>) -> Option<Range<usize>> {
        let sources = self.marks[bytes].iter().filter_map(|mark| mark.source);
        Some(sources.clone().min()? as usize..sources.max()? as usize + 1)
    }

    pub fn mask(&mut self, bytes: Range<usize>) {
        for (offset, mark) in self.marks[bytes].iter_mut().enumerate() {
            mark.is_masked = true;
            mark.is_tied |= offset > 0;
        }
    }

    /// Whether a replacement leaves all that is masked whole, and writes nothing into it.
    pub fn allows(&self, groups: &Groups, replacement: &[Piece]) -> bool {
        let whole = groups.get(0).unwrap_or_default();
        let is_tied = |at: usize| self.marks.get(at).is_some_and(|mark| mark.is_tied);
        let is_masked = |bytes: Range<usize>| self.marks[bytes].iter().any(|mark| mark.is_masked);
        let after = whole.end..whole.end;
        let mut done = whole.start;
        let copied = |piece: &Piece| match piece {
            Piece::Text { .. } => None,
            Piece::Group { number } => Some(groups.get(*number)),
        };
        for piece in replacement.iter().map(copied).chain([Some(Some(after))]) {
            match piece {
                None if is_tied(done) => return false,
                Some(Some(bytes)) if bytes.start < done && is_masked(bytes.clone()) => {
                    return false;
                }
                Some(Some(bytes)) if bytes.start >= done => {
                    if is_masked(done..bytes.start) {
                        return false;
                    }
                    done = bytes.end;
                }
                _ => {}
            }
        }
        true
    }

    /// Adds what takes the place of a match in `old`.
    pub fn replace(&mut self, old: &Line, groups: &Groups, replacement: &[Piece]) {
        let whole = groups.get(0).unwrap_or_default();
        let (mut exchange, mut done) = (Exchange::default(), whole.start);
        for piece in replacement {
            match piece {
                Piece::Text { text } => self.write(text, &mut exchange),
                Piece::Group { number } => {
                    let Some(bytes) = groups.get(*number) else {
                        continue;
                    };
                    self.drop(old, done..bytes.start, &mut exchange);
                    done = done.max(bytes.start) + bytes.len();
                    self.copy(old, bytes);
                }
            }
        }
        self.drop(old, done..whole.end, &mut exchange);
    }

    fn write(&mut self, text: &str, exchange: &mut Exchange) {
        for letter in text.chars() {
            let start = self.text.len();
            let source = exchange.dropped.take_if(|_| !is_blank(letter));
            self.push(letter, source);
            if source.is_none() && !is_blank(letter) {
                exchange.unplaced = Some(start..self.text.len());
            }
        }
    }

    fn drop(&mut self, old: &Line, bytes: Range<usize>, exchange: &mut Exchange) {
        let is_letter = |&at: &usize| {
            old.text.is_char_boundary(at) && !is_blank(old.text.as_bytes()[at].into())
        };
        for at in bytes.filter(is_letter) {
            exchange.dropped = old.marks[at].source;
            if let Some(unplaced) = exchange.unplaced.take() {
                let source = exchange.dropped.take();
                for mark in &mut self.marks[unplaced] {
                    mark.source = source;
                }
            }
        }
    }
}
