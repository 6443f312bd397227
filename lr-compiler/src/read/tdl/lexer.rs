//! Takes TDL text and an offset; gives the next token. Comments and docstrings are skipped.

use crate::read::cursor::{
    Cursor, Kind, Token, closed_in_line, if_closed, is_space, letter_at, line_end, skip_spaces,
};
use crate::source::limits;

pub fn next_token(text: &str, from: usize, remarks: &mut Vec<usize>) -> Token {
    let start = match skip_comments(text, from, remarks) {
        Ok(start) => start,
        Err(unclosed) => return unclosed,
    };
    let (kind, end) = match text.as_bytes()[start..] {
        [] => (Kind::End, start),
        [b',', ..] => (Kind::Comma, start + 1),
        [b'&', ..] => (Kind::And, start + 1),
        [b'[', ..] => (Kind::OpenFeatures, start + 1),
        [b']', ..] => (Kind::CloseFeatures, start + 1),
        [b'.', b'.', b'.', ..] => (Kind::Ellipsis, start + 3),
        [b'.', ..] => (Kind::Dot, start + 1),
        [b'<', b'!', ..] => (Kind::OpenDifference, start + 2),
        [b'!', ..] if text[skip_spaces(text, start + 1)..].starts_with('>') => {
            (Kind::CloseDifference, skip_spaces(text, start + 1) + 1)
        }
        [b'<', ..] => (Kind::OpenList, start + 1),
        [b'>', ..] => (Kind::CloseList, start + 1),
        [b':', b'=' | b'<', ..] => (Kind::Define, start + 2),
        [b':', b'+', ..] => (Kind::Add, start + 2),
        [b':', ..] => named(Kind::Keyword, text, start, start + 1),
        [b'#', ..] => named(Kind::Tag, text, start, start + 1),
        [b'\'', ..] => named(Kind::Quoted, text, start, start + 1),
        [b'"', ..] => if_closed(Kind::Text, closed(text, start + 1, b'"')),
        [b'^', ..] => if_closed(Kind::Regex, closed_in_line(text, start + 1, b'$')),
        [b'(', ..] => if_closed(Kind::Pattern, closed(text, start + 1, b')')),
        [b'%', ..] => after_percent(text, start),
        _ => named(Kind::Name, text, start, start),
    };
    Token { kind, start, end }
}

/// The lexer for the value of a setting, where a word may be a path with dots in it.
pub fn next_setting_token(text: &str, from: usize, remarks: &mut Vec<usize>) -> Token {
    let start = match skip_comments(text, from, remarks) {
        Ok(start) => start,
        Err(unclosed) => return unclosed,
    };
    let mut end = start;
    loop {
        let letter = letter_at(text, end);
        let is_last_dot = letter == '.' && {
            let next = letter_at(text, end + 1);
            is_space(next) || next == ';' || text[end + 1..].starts_with("#|")
        };
        let starts_token = matches!(letter, '"' | ';') || text[end..].starts_with(":=");
        if is_space(letter) || is_last_dot || starts_token {
            break;
        }
        end += letter.len_utf8();
    }
    if end == start {
        return next_token(text, start, remarks);
    }
    let kind = Kind::Name;
    Token { kind, start, end }
}

/// Whether a statement starts at the cursor.
pub fn at_statement(cursor: &Cursor<'_>) -> bool {
    let token = cursor.token;
    if cursor.starts_line(token) && defined_name_end(cursor.text, token.start).is_some() {
        return true;
    }
    match token.kind {
        Kind::Name => matches!(cursor.peek().kind, Kind::Define | Kind::Add),
        Kind::Keyword => [":begin", ":end", ":include"]
            .iter()
            .any(|keyword| cursor.at_word(keyword)),
        kind => kind == Kind::LetterSet,
    }
}

/// The end of a name at `start` that is followed by `:=` or `:+`. As in ACE, it may hold
/// signs that separate tokens elsewhere: lexicons made from word lists have `e.g._adv` and `r&b_n`.
pub fn defined_name_end(text: &str, start: usize) -> Option<usize> {
    let rest = &text[start..];
    let defines = |text: &str| text.starts_with(":=") || text.starts_with(":+");
    let (length, _) =
        (rest.char_indices().take(limits::TDL_DEFINED_NAME_LENGTH)).find(|&(at, letter)| {
            letter.is_ascii_whitespace() || matches!(letter, '"' | ';') || defines(&rest[at..])
        })?;
    let is_defined = defines(rest[length..].trim_start_matches([' ', '\t']));
    let length = rest[..length].trim_end().len();
    (is_defined && length > 0).then_some(start + length)
}

/// The end of the names that follow one at `end`, joined by commas. Outside brackets a comma
/// separates nothing, so that ACE takes `a,b` for one name.
pub fn joined_name_end(text: &str, mut end: usize) -> usize {
    while text[end..].starts_with(',') {
        match named(Kind::Name, text, end, end + 1) {
            (Kind::Name, next) => end = next,
            _ => break,
        }
    }
    end
}

/// The offset of the next token, or else a comment that does not end.
fn skip_comments(text: &str, mut at: usize, remarks: &mut Vec<usize>) -> Result<usize, Token> {
    loop {
        at = skip_spaces(text, at);
        let end = match text.as_bytes()[at..] {
            [b';', ..] => {
                let end = line_end(text, at);
                if remark(&text[at..end]).is_some() && remarks.last() < Some(&at) {
                    remarks.push(at);
                }
                Some(end)
            }
            [b'#', b'|', ..] => block_comment_end(text.as_bytes(), at),
            [b'"', b'"', b'"', ..] => docstring_end(text.as_bytes(), at + 3),
            _ => return Ok(at),
        };
        at = end.ok_or(Token {
            kind: Kind::Unclosed,
            start: at,
            end: text.len(),
        })?;
    }
}

/// What a comment says after `lr:`, if it starts so.
pub fn remark(comment: &str) -> Option<&str> {
    let words = comment.trim_start_matches(';').trim_start();
    words.strip_prefix("lr:")
}

fn block_comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        match bytes[at..] {
            [] => return None,
            [b'|', b'#', ..] if depth == 1 => return Some(at + 2),
            [b'|', b'#', ..] => (depth, at) = (depth - 1, at + 2),
            [b'#', b'|', ..] => (depth, at) = (depth + 1, at + 2),
            _ => at += 1,
        }
    }
}

fn docstring_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match bytes[at..] {
            [] => return None,
            // The text may itself end in a quote.
            [b'"', b'"', b'"', b'"', ..] => at += 1,
            [b'"', b'"', b'"', ..] => return Some(at + 3),
            [b'\\', _, ..] => at += 2,
            _ => at += 1,
        }
    }
}

/// Like `closed_in_line`, for what may run over several lines, but not into the next statement.
fn closed(text: &str, from: usize, closer: u8) -> Result<usize, usize> {
    let first_line = closed_in_line(text, from, closer);
    let mut end = first_line;
    for _ in 0..limits::TDL_STRING_LINES {
        let line_start = match end {
            Ok(end) => return Ok(end),
            Err(end) if end < text.len() => end + 1,
            Err(_) => break,
        };
        end = closed_in_line(text, line_start, closer);
        let (Ok(line_end) | Err(line_end)) = end;
        let line = &text[line_start..line_end];
        if line.contains(":=")
            || [":begin", ":end", ":include", "%("]
                .iter()
                .any(|start| line.starts_with(start))
        {
            break;
        }
    }
    first_line
}

fn after_percent(text: &str, start: usize) -> (Kind, usize) {
    let after = skip_spaces(text, start + 1);
    if text[after..].starts_with('(') {
        let end = closed(text, after, b')').and_then(|end| closed(text, end, b')'));
        return if_closed(Kind::LetterSet, end);
    }
    let end = after + "suffix".len();
    match text.get(after..end).map(str::to_ascii_lowercase).as_deref() {
        Some("prefix" | "suffix") => (Kind::Affix, end),
        _ => named(Kind::Name, text, start, start),
    }
}

/// Like ACE, takes into a name whatever has no other meaning.
fn named(kind: Kind, text: &str, start: usize, name_start: usize) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let mut at = name_start;
    while at < bytes.len() {
        match bytes[at] {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'-' => at += 1,
            0..=b' ' | b'"' | b'#' | b'&' | b',' | b'.' | b':' | b';' => break,
            b'<' | b'>' | b'[' | b']' => break,
            b'!' if bytes.get(at + 1) == Some(&b'>') => break,
            0x80.. if is_space(letter_at(text, at)) => break,
            0x80.. => at += letter_at(text, at).len_utf8(),
            _ => at += 1,
        }
    }
    if at == name_start {
        return (Kind::Stray, start + 1);
    }
    (kind, at)
}

/// The text of a string, in which a backslash stands for the character after it.
pub fn unescape(written: &str) -> Box<str> {
    if !written.contains('\\') {
        return written.into();
    }
    let mut letters = written.chars();
    let unescaped = std::iter::from_fn(|| match letters.next()? {
        '\\' => letters.next(),
        letter => Some(letter),
    });
    unescaped.collect()
}
