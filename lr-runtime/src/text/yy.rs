//! Reads a line of YY tokens, such as `(1, 0, 1, <0:4>, 1, "dogs", 0, "null", "NNS" 1.0)`.
//!
//! The fields are: id, start, end, characters (optional), paths, form and an optional surface
//! form, the place of inflection, lexical rules, and tags (optional).

use std::ops::Range;
use std::str::FromStr;

use super::error::{ScanError, Scanned};
use super::input::InputToken;

struct Reader<'t> {
    line: &'t str,
    rest: &'t str,
}

pub(super) fn read(line: &str) -> Scanned<Vec<InputToken>> {
    let (mut reader, mut tokens) = (Reader { line, rest: line }, Vec::new());
    while reader.peek().is_some() {
        tokens.push(reader.token()?);
    }
    Ok(tokens)
}

impl Reader<'_> {
    fn token(&mut self) -> Scanned<InputToken> {
        self.expect('(')?;
        let id = self.field("the token's id")?;
        let vertices = self.field("a vertex")?..self.field("a vertex")?;
        let characters = self.characters()?;
        self.number::<i64>("the number of a path")?;
        while !self.eat(',') {
            self.number::<i64>("`,`")?;
        }
        let form = self.string()?;
        if self.peek() == Some('"') {
            self.string()?;
        }
        self.expect(',')?;
        self.field::<i64>("the place of inflection")?;
        self.string()?;
        while self.peek() == Some('"') {
            self.string()?;
        }
        let mut tags = Vec::new();
        if self.eat(',') {
            while self.peek() == Some('"') {
                tags.push((self.string()?, self.number("a probability")?));
            }
        }
        self.expect(')')?;
        Ok(InputToken {
            form,
            vertices: Some(vertices),
            characters,
            tags,
            id: Some(id),
        })
    }

    /// `<-1:-1>` says that they are not known.
    fn characters(&mut self) -> Scanned<Option<Range<usize>>> {
        if !self.eat('<') {
            return Ok(None);
        }
        let from: i64 = self.number("the place of a character")?;
        self.expect(':')?;
        let to: i64 = self.number("the place of a character")?;
        self.expect('>')?;
        self.expect(',')?;
        let known = usize::try_from(from).ok().zip(usize::try_from(to).ok());
        Ok(known.map(|(from, to)| from..to))
    }

    /// A number, and the comma after it.
    fn field<T: FromStr>(&mut self, what: &str) -> Scanned<T> {
        let number = self.number(what)?;
        self.expect(',')?;
        Ok(number)
    }

    fn number<T: FromStr>(&mut self, what: &str) -> Scanned<T> {
        self.peek();
        let is_part = |letter: char| letter.is_ascii_digit() || "+-.eE".contains(letter);
        let rest = self.rest.trim_start_matches(is_part);
        let digits = &self.rest[..self.rest.len() - rest.len()];
        let number = digits.parse().map_err(|_| self.expected(what))?;
        self.rest = rest;
        Ok(number)
    }

    fn string(&mut self) -> Scanned<String> {
        self.expect('"')?;
        let (mut text, mut letters) = (String::new(), self.rest.chars());
        while let Some(letter) = letters.next() {
            match letter {
                '"' => {
                    self.rest = letters.as_str();
                    return Ok(text);
                }
                '\\' => text.extend(letters.next()),
                _ => text.push(letter),
            }
        }
        Err(self.expected("a string with a closing quote"))
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, sign: char) -> bool {
        let is_there = self.peek() == Some(sign);
        if is_there {
            self.rest = &self.rest[sign.len_utf8()..];
        }
        is_there
    }

    fn expect(&mut self, sign: char) -> Scanned {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{sign}`")))
        }
    }

    fn expected(&self, what: &str) -> ScanError {
        let before = &self.line[..self.line.len() - self.rest.len()];
        let column = before.chars().count() + 1;
        ScanError::Input(format!("malformed YY: expected {what} at column {column}"))
    }
}
