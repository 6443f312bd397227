//! Takes the bytes of a file, however it was saved; gives its text with line feeds.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::source::{Lint, Problem, limits};

/// What a file holds. Only grammar text has comments, in which a stray byte does no harm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Grammar,
    Table,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Lr,
    Tdl,
}

pub struct Decoded {
    /// Where decoding failed, as much as is needed to show the place.
    pub text: String,
    /// An error or a warning, with the index of the line that it is about.
    pub problem: Option<(Problem, usize)>,
}

const SAVE_AS_UTF_8: &str = "save the file as UTF-8";

pub fn decode(bytes: &[u8], content: Content, language: Language) -> Decoded {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return refuse("the file is saved as UTF-32", SAVE_AS_UTF_8);
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let help = "export it as CSV or plain text";
        return refuse("the file is a spreadsheet, document or archive", help);
    }
    let decoded = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..], content),
        None => match unmarked_utf_16(bytes) {
            Some(encoding) => decode_as(encoding, bytes, content),
            None => decode_unmarked(bytes, content, language),
        },
    };
    if decoded.text.contains('\0') {
        return refuse("the file is not text: it holds zero bytes", SAVE_AS_UTF_8);
    }
    decoded
}

/// Drops a byte-order mark, and makes every line end a line feed.
pub fn normalize(text: &str) -> String {
    let mut text = Cow::from(text.trim_start_matches('\u{feff}'));
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text.into_owned()
}

fn refuse(message: &str, help: &str) -> Decoded {
    Decoded {
        text: String::new(),
        problem: Some((Problem::error(message).help(help), 0)),
    }
}

/// The ASCII characters of UTF-16 text have their zero bytes all on one side.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    if !bytes.contains(&0) || !bytes.len().is_multiple_of(2) {
        return None;
    }
    let count = |is_wanted: fn(&[u8]) -> bool| bytes.chunks(2).filter(|u| is_wanted(u)).count();
    let little = count(|unit| matches!(unit, [1..=127, 0]));
    let big = count(|unit| matches!(unit, [0, 1..=127]));
    // One stray zero byte in other text must not pass for UTF-16.
    let is_common = little.max(big) * 50 >= bytes.len() && little.max(big) > 1;
    is_common.then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

fn decode_unmarked(bytes: &[u8], content: Content, language: Language) -> Decoded {
    let declared = declared_coding(bytes);
    let encoding = declared.as_ref().and_then(|(name, _)| encoding_named(name));
    if let Ok(text) = std::str::from_utf8(bytes) {
        return match encoding.filter(|&encoding| encoding != UTF_8).zip(declared) {
            Some((encoding, declared)) => {
                decode_ambiguous(text, encoding, declared, content, language)
            }
            None => Decoded {
                text: normalize(text),
                problem: None,
            },
        };
    }
    match (encoding, declared) {
        (Some(encoding), _) => decode_as(encoding, bytes, content),
        (None, Some((name, line))) => {
            let problem = Problem::error(format!("unknown encoding `{name}`"))
                .help("name one such as utf-8, latin-1 or euc-jp");
            Decoded {
                text: normalize(&String::from_utf8_lossy(bytes)),
                problem: Some((problem, line)),
            }
        }
        (None, None) => decode_undeclared(bytes, content),
    }
}

/// Decodes valid UTF-8 that declares another encoding.
fn decode_ambiguous(
    text: &str,
    encoding: &'static Encoding,
    (name, line): (String, usize),
    content: Content,
    language: Language,
) -> Decoded {
    let declared = decode_as(encoding, text.as_bytes(), content);
    // An encoding of seven bits, such as ISO-2022-JP, is always valid UTF-8.
    if text.is_ascii() {
        return declared;
    }
    // Any other declaration is most likely stale, and `.lr` grammars have always been read past it.
    let (text, message) = if language == Language::Lr || declared.problem.is_some() {
        (
            normalize(text),
            format!("the file declares `{name}` but is UTF-8, and is read as that"),
        )
    } else {
        (
            declared.text,
            format!("the file is read as `{name}`, as it declares, but looks like UTF-8"),
        )
    };
    let warning = Problem::warning(Lint::AssumedEncoding, message)
        .help("if it is UTF-8, declare `coding: utf-8`");
    Decoded {
        text,
        problem: Some((warning, line)),
    }
}

/// Decodes bytes that are not UTF-8 and do not say what they are.
fn decode_undeclared(bytes: &[u8], content: Content) -> Decoded {
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let mut decoded = decode_as(UTF_8, bytes, content);
        if let Some((problem, _)) = &mut decoded.problem {
            problem.message = "the file mixes UTF-8 with another encoding".into();
            problem.help = Some(format!(
                "retype the marked line and {SAVE_AS_UTF_8}; if none of the file is UTF-8, \
                 name its encoding in the first line, as in `; coding: euc-jp`"
            ));
        }
        return decoded;
    }
    let text = normalize(&WINDOWS_1252.decode_without_bom_handling(bytes).0);
    let line = text.lines().position(|line| !line.is_ascii()).unwrap_or(0);
    let message = format!(
        "line {} is not UTF-8; the file is read as Latin-1",
        line + 1
    );
    let warning = Problem::warning(Lint::AssumedEncoding, message).help(format!(
        "{SAVE_AS_UTF_8}, or name its encoding in the first line, as in `; coding: latin-1`"
    ));
    Decoded {
        text,
        problem: Some((warning, line)),
    }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8], content: Content) -> Decoded {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let text = normalize(&text);
    let line = is_damaged.then(|| damaged_line(&text, content)).flatten();
    let problem = line.map(|line| {
        let message = format!("line {} is not valid {}", line + 1, encoding.name());
        let help = format!("retype it and {SAVE_AS_UTF_8}, or correct the file's `coding:`");
        (Problem::error(message).help(help), line)
    });
    Decoded { text, problem }
}

/// The first line with an undecodable character outside comments.
fn damaged_line(text: &str, content: Content) -> Option<usize> {
    let mut open_blocks = 0_usize;
    text.lines().position(|line| {
        // TDL's letter sets and patterns may hold any character.
        if content == Content::Table || (open_blocks == 0 && line.starts_with('%')) {
            return line.contains(char::REPLACEMENT_CHARACTER);
        }
        let mut in_string = false;
        let mut letters = line.chars().peekable();
        while let Some(letter) = letters.next() {
            match letter {
                '#' if !in_string && letters.next_if_eq(&'|').is_some() => open_blocks += 1,
                '|' if open_blocks > 0 && letters.next_if_eq(&'#').is_some() => open_blocks -= 1,
                _ if open_blocks > 0 => {}
                '\\' => _ = letters.next_if(|next| matches!(next, '"' | '\\')),
                '"' => in_string = !in_string,
                ';' if !in_string => return false,
                char::REPLACEMENT_CHARACTER => return true,
                _ => {}
            }
        }
        false
    })
}

/// The name after `coding:` in a comment in the first two lines, and the index of that line.
fn declared_coding(bytes: &[u8]) -> Option<(String, usize)> {
    let start =
        String::from_utf8_lossy(&bytes[..bytes.len().min(limits::ENCODING_DECLARATION_BYTES)]);
    let start = normalize(&start).to_ascii_lowercase();
    start.lines().take(2).enumerate().find_map(|(index, line)| {
        let comment = line.trim_start().strip_prefix([';', '#'])?;
        let (_, after) = (comment.split_once("coding:")).or(comment.split_once("coding="))?;
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
        let name = after.trim_start().split(|c| !is_in_name(c)).next()?;
        (!name.is_empty()).then(|| (name.to_owned(), index))
    })
}

/// Knows the web's names for encodings and those of Emacs.
fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let mut name = name;
    for ending in [
        "-unix",
        "-dos",
        "-mac",
        "-with-signature",
        "-emacs",
        "-auto",
    ] {
        name = name.strip_suffix(ending).unwrap_or(name);
    }
    let hyphenated = name.replace('_', "-");
    let label = match hyphenated.trim_start_matches("iso-latin-") {
        "1" => "latin1",
        "2" => "latin2",
        "9" | "latin-9" | "latin9" => "iso-8859-15",
        "mule-utf-8" | "prefer-utf-8" => "utf-8",
        "japanese-iso-8bit" | "euc-japan" => "euc-jp",
        "japanese-shift-jis" | "cp932" => "shift_jis",
        "korean-iso-8bit" | "euc-korea" | "cp949" => "euc-kr",
        "chinese-iso-8bit" | "euc-cn" | "cp936" => "gbk",
        "mac-roman" => "macintosh",
        other => other,
    };
    [name, label, &label.replace('-', "")]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        .map(Encoding::output_encoding)
}

#[cfg(test)]
mod tests;
