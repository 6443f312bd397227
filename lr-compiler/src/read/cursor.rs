//! Takes a text and the lexer of its language; gives a parser one token at a time.

use super::files::File;
use super::reader::{Failure, Parsed, Reader, mistake};
use crate::model::Name;
use crate::source::{Problem, Span, limits};

pub const COMMENT_HELP: &str = "a comment starts with `;` and runs to the end of the line";

/// The tokens of both languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Text,
    Tag,
    Dot,
    Ellipsis,
    Comma,
    And,
    Define,
    OpenFeatures,
    CloseFeatures,
    OpenList,
    CloseList,
    End,
    /// A character that starts no token.
    Stray,
    /// A string, comment or the like that does not end.
    Unclosed,
    // Only in `.lr`:
    Call,
    Or,
    Append,
    /// `~`
    Not,
    /// `/`
    Default,
    Colon,
    OpenGroup,
    CloseGroup,
    /// `=>`
    Derives,
    /// `->`
    Becomes,
    // Only in TDL:
    Add,
    /// `:begin` and the like.
    Keyword,
    /// `'symbol`
    Quoted,
    Regex,
    OpenDifference,
    CloseDifference,
    /// `%prefix` or `%suffix`
    Affix,
    Pattern,
    LetterSet,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

/// Gives the first token from an offset on, and notes where comments address this compiler.
pub type Lexer = fn(&str, usize, &mut Vec<usize>) -> Token;

/// How offsets in a text become places in a file.
#[derive(Clone, Copy)]
pub enum Origin {
    /// The text stands there letter for letter.
    Verbatim(Span),
    /// The text was rewritten from what stands there.
    Within(Span),
}

pub struct Cursor<'t> {
    pub text: &'t str,
    origin: Origin,
    pub lexer: Lexer,
    pub token: Token,
    pub previous: Token,
    /// The offsets of comments that address this compiler.
    pub remarks: Vec<usize>,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, origin: Origin, lexer: Lexer) -> Self {
        let nothing = Token {
            kind: Kind::End,
            start: 0,
            end: 0,
        };
        let mut cursor = Cursor {
            text,
            origin,
            lexer,
            token: nothing,
            previous: nothing,
            remarks: Vec::new(),
        };
        cursor.advance();
        cursor
    }

    pub fn over(file: &'t File, lexer: Lexer) -> Self {
        let origin = Origin::Verbatim(file.span_of(&file.text));
        Cursor::new(&file.text, origin, lexer)
    }

    /// Moves on, and gives the token that is left behind.
    pub fn advance(&mut self) -> Token {
        self.previous = self.token;
        self.token = (self.lexer)(self.text, self.token.end, &mut self.remarks);
        self.previous
    }

    pub fn peek(&self) -> Token {
        (self.lexer)(self.text, self.token.end, &mut Vec::new())
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.slice(self.token).eq_ignore_ascii_case(word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(self.token.kind)
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str, help: &str) -> Parsed<Token> {
        if self.token.kind == kind {
            Ok(self.advance())
        } else {
            Err(self.expected(wanted, help).into())
        }
    }

    pub fn name(&mut self, reader: &mut Reader<'_>, wanted: &str, help: &str) -> Parsed<Name> {
        let token = self.expect(Kind::Name, wanted, help)?;
        Ok(reader.name(self.slice(token), self.span(token)))
    }

    /// Takes a name that follows a sign such as `#`.
    pub fn marked_name(&mut self, reader: &mut Reader<'_>) -> Name {
        let token = self.advance();
        reader.name(&self.slice(token)[1..], self.span(token))
    }

    /// Takes the bracket that closes the one at `open`.
    pub fn close(&mut self, kind: Kind, sign: &str, open: Token) -> Parsed<Span> {
        if self.eat(kind) {
            return Ok(self.span_from(open));
        }
        let help =
            format!("separate items with `,`, join descriptions with `&`, close with `{sign}`");
        let problem = self.expected(&format!("`{sign}`"), &help);
        if self.unclosed_token().is_some() {
            return Err(problem.into());
        }
        Err(problem.at(self.span(open), "opened here").into())
    }

    pub fn end_statement(&mut self) -> Parsed<()> {
        if self.eat(Kind::Dot) {
            return Ok(());
        }
        let help = "end the statement with a period, or join two descriptions with `&`";
        let mut problem = self.expected("`.`", help);
        let is_on_later_line = self.text[self.previous.end..self.token.start].contains('\n');
        if is_on_later_line && matches!(self.token.kind, Kind::Name | Kind::Keyword) {
            let label = (self.span(self.previous), "after this".to_owned());
            problem.labels.insert(0, label);
        }
        Err(problem.into())
    }

    pub fn slice(&self, token: Token) -> &'t str {
        &self.text[token.start..token.end]
    }

    /// A string token without its quotes, with its escapes as written.
    pub fn inside(&self, token: Token) -> &'t str {
        &self.text[token.start + 1..token.end - 1]
    }

    pub fn span(&self, token: Token) -> Span {
        self.span_between(token.start, token.end)
    }

    /// From `first` to the last token that was taken.
    pub fn span_from(&self, first: Token) -> Span {
        self.span_between(first.start, self.previous.end)
    }

    pub fn span_between(&self, start: usize, end: usize) -> Span {
        match self.origin {
            Origin::Within(span) => span,
            Origin::Verbatim(span) => Span {
                file: span.file,
                start: span.start + start as u32,
                end: span.start + end as u32,
            },
        }
    }

    pub fn starts_line(&self, token: Token) -> bool {
        token.start == 0 || self.text.as_bytes()[token.start - 1] == b'\n'
    }

    /// The error for finding the current token instead of `wanted`.
    pub fn expected(&self, wanted: &str, help: &str) -> Problem {
        if let Some(token) = self.unclosed_token() {
            return self.unclosed(token);
        }
        let found = self.slice(self.token);
        let (place, found, help) = match self.token.kind {
            Kind::End => (self.previous, "the end of the text".to_owned(), help),
            Kind::Stray if !found.bytes().all(|byte| byte.is_ascii_graphic()) => {
                let letter = found.chars().next().unwrap_or_default();
                let help = match letter {
                    '“' | '”' | '„' | '«' | '»' | '‘' | '’' => {
                        "write straight quotes: \""
                    }
                    '⟨' | '〈' | '‹' => "write `<`",
                    '⟩' | '〉' | '›' => "write `>`",
                    '…' => "write three periods",
                    '¬' => "write `~`",
                    '⊕' => "write `++`",
                    '→' | '⇒' | '↦' => "write `=>` in a rule, and `->` in a pattern",
                    _ => "remove this character",
                };
                let found = format!("`{}` (U+{:04X})", letter.escape_debug(), u32::from(letter));
                (self.token, found, help)
            }
            Kind::Stray if matches!(found, "#" | "//" | "/*" | "%") => {
                (self.token, format!("`{found}`"), COMMENT_HELP)
            }
            _ => (self.token, format!("`{}`", shortened(found)), help),
        };
        Problem::error(format!("expected {wanted}, found {found}"))
            .at(self.span(place), "")
            .help(help)
    }

    /// A string that runs into the next line just before an error has most likely lost a quote.
    fn unclosed_token(&self) -> Option<Token> {
        if self.previous.kind == Kind::Text && self.slice(self.previous).contains('\n') {
            return Some(self.previous);
        }
        self.at(Kind::Unclosed).then_some(self.token)
    }

    fn unclosed(&self, token: Token) -> Problem {
        let text = self.slice(token);
        let (what, sign) = match text.as_bytes() {
            [b'"', b'"', b'"', ..] => ("docstring", "\"\"\""),
            [b'"', ..] => ("string", "\""),
            [b'#', ..] => ("comment", "|#"),
            [b'^', ..] => ("regular expression", "$"),
            [b'%', ..] => ("letter set", "))"),
            _ => ("affix pattern", ")"),
        };
        let end = line_end(self.text, token.start).min(token.end);
        Problem::error(format!("this {what} is not closed"))
            .at(self.span_between(token.start, end), "it starts here")
            .help(format!("end it with `{sign}`"))
    }

    /// The error for a token that is well formed but cannot stand where it does.
    pub fn refuse(&self, token: Token, message: &str, help: &str) -> Failure {
        mistake(message, self.span(token), help)
    }
}

fn shortened(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    match line.char_indices().nth(limits::SHOWN_TOKEN_LETTERS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    }
}

/// The offset of the next line feed, or of the end.
pub fn line_end(text: &str, from: usize) -> usize {
    text[from..].find('\n').map_or(text.len(), |at| from + at)
}

pub fn letter_at(text: &str, at: usize) -> char {
    text[at..].chars().next().unwrap_or('\n')
}

/// Byte-order marks count as white space, since joining files leaves them in the middle.
pub fn is_space(letter: char) -> bool {
    letter.is_whitespace() || letter == '\u{feff}'
}

pub fn skip_spaces(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    while at < bytes.len() {
        match bytes[at] {
            b' ' | b'\t'..=b'\r' => at += 1,
            0x80.. if is_space(letter_at(text, at)) => at += letter_at(text, at).len_utf8(),
            _ => break,
        }
    }
    at
}

/// The offset after the first `closer` without a backslash, or else that of the line's end.
pub fn closed_in_line(text: &str, mut at: usize, closer: u8) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    while at < bytes.len() && bytes[at] != b'\n' {
        if bytes[at] == closer {
            return Ok(at + 1);
        }
        let escapes = bytes[at] == b'\\' && at + 1 < bytes.len() && bytes[at + 1] != b'\n';
        at += if escapes { 2 } else { 1 };
    }
    Err(at)
}

/// A token of `kind` if it was closed, with its end.
pub fn if_closed(kind: Kind, end: Result<usize, usize>) -> (Kind, usize) {
    match end {
        Ok(end) => (kind, end),
        Err(end) => (Kind::Unclosed, end),
    }
}
