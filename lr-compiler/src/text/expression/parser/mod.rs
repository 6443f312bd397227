//! Reads an expression: its alternatives, sequences and counts.

mod atoms;

use lr_runtime::internal::format::text::Expression;

use crate::source::limits;
use crate::text::needs::Needs;

/// Where in a text an expression has to match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Extent {
    Anywhere,
    Whole,
}

/// What is wrong, and at which byte.
pub struct Fault(pub usize, pub &'static str);

type Read<T> = Result<T, Fault>;

/// A part of an expression.
#[derive(Default)]
struct Part {
    written: String,
    needs: Needs,
    /// Its letters and classes, once its counts are written out.
    size: usize,
    /// Whether its matches differ in length.
    varies: bool,
}

struct Parser<'t> {
    text: &'t str,
    rest: &'t str,
    for_ascii: bool,
    ignores_case: bool,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    groups: usize,
    depth: usize,
}

pub fn translate(text: &str, extent: Extent) -> Read<(Expression, usize)> {
    let parse = |for_ascii| {
        let mut parser = Parser {
            text,
            rest: text,
            for_ascii,
            ignores_case: false,
            is_quoting: false,
            groups: 0,
            depth: 0,
        };
        let mut part = parser.alternatives(false)?;
        if !parser.rest.is_empty() {
            return parser.fault("this closes no group");
        }
        if extent == Extent::Whole {
            part.written = format!("^(?:{})$", part.written);
        }
        Ok((part, parser.groups))
    };
    let ((full, groups), (for_ascii, _)) = (parse(false)?, parse(true)?);
    let expression = Expression {
        full: full.written,
        for_ascii: for_ascii.written,
        needs: full.needs.into_sets(),
    };
    Ok((expression, groups))
}

impl<'t> Parser<'t> {
    fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn fault<T>(&self, what: &'static str) -> Read<T> {
        Err(Fault(self.at(), what))
    }

    fn eat(&mut self, start: &str) -> bool {
        let rest = self.rest.strip_prefix(start);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn next(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.rest = &self.rest[letter.len_utf8()..];
        Some(letter)
    }

    /// What comes before `end`, which is taken too.
    fn until(&mut self, end: char) -> Option<&'t str> {
        let (before, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        Some(before)
    }

    /// Right inside a look behind, each alternative may have a length of its own.
    fn alternatives(&mut self, looks_behind: bool) -> Read<Part> {
        let mut all = self.sequence()?;
        while self.eat("|") {
            let next = self.sequence()?;
            all.written = all.written + "|" + &next.written;
            all.needs = all.needs.or(&next.needs);
            all.varies |= next.varies || !looks_behind;
            all.size = self.sized(all.size + next.size)?;
        }
        Ok(all)
    }

    fn sequence(&mut self) -> Read<Part> {
        let mut all = Part::default();
        while !self.rest.is_empty() && (self.is_quoting || !self.rest.starts_with(['|', ')'])) {
            let atom = self.atom()?;
            let next = self.repeated(atom)?;
            all.written += &next.written;
            all.needs = all.needs.and(next.needs);
            all.varies |= next.varies;
            all.size = self.sized(all.size + next.size)?;
        }
        Ok(all)
    }

    fn sized(&self, size: usize) -> Read<usize> {
        if size > limits::EXPRESSION_SIZE || self.at() > limits::EXPRESSION_SIZE {
            return self.fault("the expression gets too large here");
        }
        Ok(size)
    }

    fn repeated(&mut self, atom: Part) -> Read<Part> {
        let start = self.at();
        let Some((least, most)) = self.count().filter(|_| !self.is_quoting) else {
            self.rest = &self.text[start..];
            return Ok(atom);
        };
        if most.is_some_and(|most| most < least) {
            return Err(Fault(start, "the second number is less than the first"));
        }
        let manner = ["?", "+"].into_iter().find(|sign| self.eat(sign));
        let written = match (atom.size, most) {
            // What takes no letter holds twice if it holds once.
            (0, _) if least > 0 => atom.written,
            (0, _) => format!("(?:{}|)", atom.written),
            (_, most) => {
                let most = most.map_or(String::new(), |most| most.to_string());
                let manner = manner.unwrap_or_default();
                format!("{}{{{least},{most}}}{manner}", atom.written)
            }
        };
        Ok(Part {
            written,
            needs: if least > 0 {
                atom.needs
            } else {
                Needs::default()
            },
            size: self.sized(atom.size.saturating_mul(most.unwrap_or(least).max(1)))?,
            varies: atom.varies || most != Some(least),
        })
    }

    /// The least and the most repetitions. A brace that starts no count is a plain letter.
    fn count(&mut self) -> Option<(usize, Option<usize>)> {
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        match self.next()? {
            '*' => Some((0, None)),
            '+' => Some((1, None)),
            '?' => Some((0, Some(1))),
            '{' => {
                let inside = self.until('}')?;
                match inside.split_once(',').unwrap_or((inside, inside)) {
                    (least, "") => Some((number(least)?, None)),
                    (least, most) => Some((number(least)?, Some(number(most)?))),
                }
            }
            _ => None,
        }
    }
}
