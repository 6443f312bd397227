//! Takes `.lr` text and an offset; gives the next token.

use unicode_normalization::char::is_combining_mark;

use crate::read::cursor::{
    Kind, Token, closed_in_line, if_closed, is_space, letter_at, line_end, skip_spaces,
};

pub fn next_token(text: &str, from: usize, _remarks: &mut Vec<usize>) -> Token {
    let bytes = text.as_bytes();
    let mut start = skip_spaces(text, from);
    while start < bytes.len() && bytes[start] == b';' {
        start = skip_spaces(text, line_end(text, start));
    }
    let stands_apart = || start > from && is_space(letter_at(text, start + 2));
    let (kind, end) = match bytes[start..] {
        [] => (Kind::End, start),
        [b'"', ..] => if_closed(Kind::Text, closed_in_line(text, start + 1, b'"')),
        [b'.', b'.', b'.', ..] => (Kind::Ellipsis, start + 3),
        [b':', b'=', ..] => (Kind::Define, start + 2),
        [b'=', b'>', ..] => (Kind::Derives, start + 2),
        [b'-', b'>', ..] if stands_apart() => (Kind::Becomes, start + 2),
        [b'+', b'+', ..] if stands_apart() => (Kind::Append, start + 2),
        [b'/', b'/' | b'*', ..] => (Kind::Stray, start + 2),
        [b'/', ..] => (Kind::Default, start + 1),
        [b'~', ..] => (Kind::Not, start + 1),
        [b'.', ..] => (Kind::Dot, start + 1),
        [b',', ..] => (Kind::Comma, start + 1),
        [b':', ..] => (Kind::Colon, start + 1),
        [b'&', ..] => (Kind::And, start + 1),
        [b'|', ..] => (Kind::Or, start + 1),
        [b'[', ..] => (Kind::OpenFeatures, start + 1),
        [b']', ..] => (Kind::CloseFeatures, start + 1),
        [b'<', ..] => (Kind::OpenList, start + 1),
        [b'>', ..] => (Kind::CloseList, start + 1),
        [b'(', ..] => (Kind::OpenGroup, start + 1),
        [b')', ..] => (Kind::CloseGroup, start + 1),
        [b'#', ..] => named(Kind::Tag, text, start, start + 1),
        [b'@', ..] => named(Kind::Call, text, start, start + 1),
        _ => named(Kind::Name, text, start, start),
    };
    Token { kind, start, end }
}

fn named(kind: Kind, text: &str, start: usize, name_start: usize) -> (Kind, usize) {
    match name_end(text, name_start) {
        end if end > name_start => (kind, end),
        _ => (Kind::Stray, start + letter_at(text, start).len_utf8()),
    }
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_end(text, 0) == text.len()
}

fn name_end(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    while at < bytes.len() {
        match bytes[at] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' | b'+' | b'*' => at += 1,
            0x80.. if is_letter(letter_at(text, at)) => at += letter_at(text, at).len_utf8(),
            _ => break,
        }
    }
    at
}

/// Many scripts cannot spell a word without combining marks and joiners.
fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric()
        || is_combining_mark(letter)
        || matches!(letter, '\u{200c}'..='\u{200d}')
}
