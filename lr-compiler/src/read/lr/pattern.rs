//! Takes the strings of an affix pattern; gives it as written, its names not looked up.

use super::description::Parser;
use super::lexer::is_name;
use crate::model::{Name, Symbol};
use crate::read::cursor::Kind;
use crate::read::reader::{Parsed, check_pattern_length, mistake};
use crate::source::Span;

pub struct WrittenPattern {
    pub from: Vec<Written>,
    pub to: Vec<Written>,
    pub span: Span,
}

#[derive(Clone)]
pub enum Written {
    Letter(char),
    Brace(Brace),
}

/// `{C}`, `{C'}`, `{C...}`, `{...}` or `{low(C)}`.
#[derive(Clone)]
pub struct Brace {
    pub set: Option<Name>,
    primes: usize,
    pub is_run: bool,
    pub map: Option<Name>,
    pub span: Span,
}

impl Brace {
    /// Equal for braces that stand for the same text.
    pub fn key(&self) -> (Option<Symbol>, usize, bool) {
        (self.set.map(|set| set.symbol), self.primes, self.is_run)
    }
}

fn braces(side: &[Written]) -> impl Iterator<Item = &Brace> {
    side.iter().filter_map(|piece| match piece {
        Written::Brace(brace) => Some(brace),
        Written::Letter(_) => None,
    })
}

impl Parser<'_, '_, '_> {
    pub fn pattern(&mut self) -> Parsed<WrittenPattern> {
        let start = self.cursor.token;
        let from = self.matching_side()?;
        self.becomes()?;
        let to = self.pattern_side()?;
        if let Some(brace) =
            braces(&to).find(|brace| !braces(&from).any(|other| other.key() == brace.key()))
        {
            let name = brace.set.map_or("", |set| self.reader.text(set)).to_owned()
                + &"'".repeat(brace.primes);
            let message = match brace.is_run {
                true => format!("the run `{name}...` is not on the left of its pattern"),
                false => format!("letter set `{name}` is not on the left of its pattern"),
            };
            return Err(mistake(
                message,
                brace.span,
                "on the right, a letter set repeats the letter that it matched",
            ));
        }
        Ok(WrittenPattern {
            from,
            to,
            span: self.cursor.span_from(start),
        })
    }

    /// The stems of a generic entry, as a pattern that keeps them.
    pub fn stem_pattern(&mut self) -> Parsed<WrittenPattern> {
        let span = self.cursor.span(self.cursor.token);
        let from = self.matching_side()?;
        if from.is_empty() {
            return Err(mistake(
                "the pattern matches no stem",
                span,
                r#"write `"{...}"` for any stem"#,
            ));
        }
        Ok(WrittenPattern {
            to: from.clone(),
            from,
            span,
        })
    }

    fn matching_side(&mut self) -> Parsed<Vec<Written>> {
        let side = self.pattern_side()?;
        if let Some(brace) = braces(&side).find(|brace| brace.map.is_some()) {
            let help =
                r#"match the letter on the left and map it on the right: `"{V}" -> "{low(V)}"`"#;
            return Err(mistake(
                "a map stands only on the right of a pattern",
                brace.span,
                help,
            ));
        }
        Ok(side)
    }

    fn pattern_side(&mut self) -> Parsed<Vec<Written>> {
        let help = r#"write patterns like `suffix "" -> "s", "{C}y" -> "{C}ies"`"#;
        let token = (self.cursor).expect(Kind::Text, "a pattern in quotes", help)?;
        let mut pieces = Vec::new();
        let mut letters = self.cursor.inside(token).chars();
        while let Some(letter) = letters.next() {
            pieces.push(match letter {
'\\' => Written::Letter(self.escaped(letters.next(), "\"\\{}", token)?),
'{' => {
let brace = letters.as_str().split_once('}').and_then(|(inside, rest)| {
letters = rest.chars();
let end = token.end - 1 - rest.len();
self.brace(inside, self.cursor.span_between(end - inside.len() - 2, end))
});
let message = "`{` is not followed by the name of a letter set and `}`";
let help = r"write `{C}` for a letter of a set, `{C'}` for another, `{C...}` or `{...}` for a run, `{map(C)}` for a letter's image, and `\{` for a plain brace";
Written::Brace(brace.ok_or_else(|| self.cursor.refuse(token, message, help))?)
}
_ => Written::Letter(plain_space(letter)),
});
            check_pattern_length(pieces.len(), self.cursor.span(token))?;
        }
        Ok(pieces)
    }

    fn brace(&mut self, inside: &str, span: Span) -> Option<Brace> {
        let call = inside
            .strip_suffix(')')
            .and_then(|call| call.split_once('('));
        let (map, variable) = call.map_or((None, inside), |(map, variable)| (Some(map), variable));
        let unprimed = variable.replace('\'', "");
        let (set, is_run) = unprimed
            .strip_suffix("...")
            .map_or((&*unprimed, false), |set| (set, true));
        let is_sound = variable.starts_with(set)
            && (is_name(set) || is_run && set.is_empty())
            && map.is_none_or(|map| is_name(map) && !is_run);
        is_sound.then(|| Brace {
            set: (!set.is_empty()).then(|| self.reader.name(set, span)),
            primes: variable.len() - unprimed.len(),
            is_run,
            map: map.map(|map| self.reader.name(map, span)),
            span,
        })
    }
}

/// Stems hold no white space but plain spaces, so no other could match.
pub fn plain_space(letter: char) -> char {
    if letter.is_whitespace() { ' ' } else { letter }
}
