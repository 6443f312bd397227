//! What a count can repeat: a letter, a class, an escape or a group.

use super::{Fault, Parser, Part, Read};
use crate::source::limits;
use crate::text::classes::{Class, escaped};
use crate::text::needs::Needs;

/// What stands in a class, or alone.
enum Member {
    Letter(char),
    Class(Class),
}

/// What is written after `\`, and then for the engine.
const ASSERTIONS: [(&str, &str); 5] = [
    ("A", "^"),
    ("z", "$"),
    ("Z", "$"),
    ("b", r"\b"),
    ("B", r"\B"),
];

const LOOKS: [&str; 4] = ["?=", "?!", "?<=", "?<!"];

fn without_letters(written: &str) -> Part {
    Part {
        written: written.to_owned(),
        ..Part::default()
    }
}

impl<'t> Parser<'t> {
    pub(super) fn atom(&mut self) -> Read<Part> {
        let start = self.at();
        if !self.is_quoting && self.count().is_some() {
            return Err(Fault(start, "there is nothing here to repeat"));
        }
        self.rest = &self.text[start..];
        let member = match self.next().unwrap_or_default() {
            letter if self.is_quoting => {
                self.is_quoting = !self.eat(r"\E");
                Member::Letter(letter)
            }
            '(' => return self.group(start),
            '^' => return Ok(without_letters("^")),
            '$' => return Ok(without_letters("$")),
            '.' => {
                return Ok(Part {
                    size: 1,
                    ..without_letters("(?s:.)")
                });
            }
            '[' => Member::Class(self.class(start)?),
            '\\' => match self.escape_without_letters(start)? {
                Some(part) => return Ok(part),
                None => self.escape(start)?,
            },
            letter => Member::Letter(letter),
        };
        let (written, class) = match member {
            Member::Letter(letter) => (escaped(letter), Class::range(letter, letter)),
            Member::Class(class) => (class.written(self.for_ascii), class),
        };
        Ok(Part {
            written: self.in_case(written),
            needs: Needs::one_of(class.letters(self.ignores_case)),
            size: 1,
            varies: false,
        })
    }

    fn in_case(&self, written: String) -> String {
        if self.ignores_case {
            format!("(?i:{written})")
        } else {
            written
        }
    }

    fn group(&mut self, start: usize) -> Read<Part> {
        let (unclosed, outer_case) = (
            Fault(start, "this group is never closed"),
            self.ignores_case,
        );
        if self.eat("?#") {
            return self.until(')').map(|_| Part::default()).ok_or(unclosed);
        }
        let mut kinds = LOOKS.into_iter().chain(["?>", "?:"]);
        let kind = match kinds.find(|kind| self.eat(kind)) {
            Some(kind) => kind,
            None if self.eat("?<") || self.eat("?P<") => {
                self.until('>')
                    .ok_or(Fault(start, "this name has no end"))?;
                ""
            }
            None if !self.eat("?") => "",
            // Flags alone hold to the end of the group around them.
            None if self.flags()? == ')' => return Ok(Part::default()),
            None => "?:",
        };
        self.groups += usize::from(kind.is_empty());
        self.depth += 1;
        if self.depth > limits::EXPRESSION_NESTING {
            return Err(Fault(start, "groups are nested too deeply here"));
        }
        let looks_behind = kind.starts_with("?<");
        let inner = self.alternatives(looks_behind)?;
        (self.depth, self.ignores_case) = (self.depth - 1, outer_case);
        if !self.eat(")") {
            return Err(unclosed);
        }
        if looks_behind && inner.varies {
            return Err(Fault(start, "a look behind needs a fixed length"));
        }
        let written = format!("({kind}{})", inner.written);
        Ok(if LOOKS.contains(&kind) {
            without_letters(&written)
        } else {
            Part { written, ..inner }
        })
    }

    /// Gives the sign that ends them. A line has no line ends, so `m` and `s` change nothing.
    fn flags(&mut self) -> Read<char> {
        let mut is_on = true;
        loop {
            let start = self.at();
            match self.next() {
                Some('i') => self.ignores_case = is_on,
                Some('-') => is_on = false,
                Some('m' | 's') => {}
                Some(end @ (':' | ')')) => return Ok(end),
                _ => return Err(Fault(start, "this kind of group is not supported")),
            }
        }
    }

    fn escape_without_letters(&mut self, start: usize) -> Read<Option<Part>> {
        if let Some((_, written)) = ASSERTIONS.iter().find(|(sign, _)| self.eat(sign)) {
            return Ok(Some(without_letters(written)));
        }
        if self.eat("Q") {
            self.is_quoting = !self.eat(r"\E");
            return Ok(Some(Part::default()));
        }
        let Some(group) = (1..=9).find(|number: &usize| self.eat(&number.to_string())) else {
            return Ok(None);
        };
        if group > self.groups {
            return Err(Fault(start, "no group before it has this number"));
        }
        Ok(Some(Part {
            size: 1,
            varies: true,
            ..without_letters(&self.in_case(format!(r"(?:\{group})")))
        }))
    }

    /// What follows a `\`.
    fn escape(&mut self, start: usize) -> Read<Member> {
        let unknown = Fault(start, "this escape is not supported");
        let Some(sign) = self.next() else {
            return Err(Fault(start, "nothing follows this"));
        };
        let class = match sign.to_ascii_lowercase() {
            'd' => Class::posix("digit"),
            'h' => Class::posix("blank"),
            's' => Class::posix("space"),
            'w' => Class::posix("word"),
            'p' => self.argument(1).and_then(Class::property),
            _ => return self.escaped_letter(sign).map(Member::Letter).ok_or(unknown),
        };
        let class = class.ok_or(unknown)?;
        Ok(Member::Class(if sign.is_ascii_uppercase() {
            class.negated()
        } else {
            class
        }))
    }

    fn escaped_letter(&mut self, sign: char) -> Option<char> {
        let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        match sign {
            'a' => Some('\x07'),
            'e' => Some('\x1b'),
            'f' => Some('\x0c'),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'u' => code(self.argument(4)?),
            'x' => code(self.argument(2)?),
            _ => Some(sign).filter(|sign| !sign.is_ascii_alphanumeric()),
        }
    }

    fn class(&mut self, start: usize) -> Read<Class> {
        let (is_negated, mut class) = (self.eat("^"), Class::default());
        // A `]` that comes first is a member.
        loop {
            let first_at = self.at();
            let first = self.member(start)?;
            let is_range = self.rest.starts_with('-') && !self.rest.starts_with("-]");
            class.add(&match first {
                Member::Letter(first) if is_range && self.eat("-") => match self.member(start)? {
                    Member::Letter(last) if first <= last => Class::range(first, last),
                    _ => return Err(Fault(first_at, "this range does not end after its start")),
                },
                Member::Letter(letter) => Class::range(letter, letter),
                Member::Class(class) => class,
            });
            if self.eat("]") {
                return Ok(if is_negated { class.negated() } else { class });
            }
        }
    }

    fn member(&mut self, class_start: usize) -> Read<Member> {
        let start = self.at();
        if let Some((name, rest)) = self
            .rest
            .strip_prefix("[:")
            .and_then(|it| it.split_once(":]"))
            && !name.contains(']')
        {
            self.rest = rest;
            let class = match name.strip_prefix('^') {
                Some(name) => Class::posix(name).map(|class| class.negated()),
                None => Class::posix(name),
            };
            let unknown = Fault(start, "no class has this name");
            return class.map(Member::Class).ok_or(unknown);
        }
        match self.next() {
            Some('\\') => self.escape(start),
            Some(letter) => Ok(Member::Letter(letter)),
            None => Err(Fault(class_start, "this class is never closed")),
        }
    }

    /// What stands in braces, or else the next `length` bytes.
    fn argument(&mut self, length: usize) -> Option<&'t str> {
        if self.eat("{") {
            return self.until('}');
        }
        let (argument, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(argument)
    }
}
