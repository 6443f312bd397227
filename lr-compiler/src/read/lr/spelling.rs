//! Takes the letter sets and affix patterns of an `.lr` grammar; gives the model's patterns.

use lr_runtime::internal::ids::{IdVec, LetterSetId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::description::Parser;
use super::lexer::is_name;
use crate::model::{Letter, Name, Pattern, Symbol};
use crate::read::cursor::Kind;
use crate::read::reader::{Parsed, Reader, check_pattern_length, mistake};

pub struct WrittenPattern {
    from: Vec<Piece>,
    to: Vec<Piece>,
}

#[derive(Clone, Copy)]
enum Piece {
    Letter(char),
    Set(Name),
}

impl Parser<'_, '_, '_> {
    pub fn pattern(&mut self) -> Parsed<WrittenPattern> {
        let from = self.pattern_side()?;
        self.becomes()?;
        let to = self.pattern_side()?;
        for piece in &to {
            let Piece::Set(set) = *piece else { continue };
            let binds = |piece: &Piece| matches!(piece, Piece::Set(s) if s.symbol == set.symbol);
            if !from.iter().any(binds) {
                let name = self.reader.text(set);
                let message = format!("letter set `{name}` is not on the left of its pattern");
                let help = "on the right, a letter set repeats the letter that it matched";
                return Err(mistake(message, set.span, help));
            }
        }
        Ok(WrittenPattern { from, to })
    }

    fn pattern_side(&mut self) -> Parsed<Vec<Piece>> {
        let help = r#"write patterns like `suffix "" -> "s", "{C}y" -> "{C}ies"`"#;
        let token = (self.cursor).expect(Kind::Text, "a pattern in quotes", help)?;
        let mut pieces = Vec::new();
        let mut letters = self.cursor.inside(token).chars();
        while let Some(letter) = letters.next() {
            pieces.push(match letter {
                '\\' => Piece::Letter(self.escaped(letters.next(), "\"\\{}", token)?),
                '{' => {
                    let closed = letters.as_str().split_once('}');
                    let Some((name, rest)) = closed.filter(|(name, _)| is_name(name)) else {
                        let message = "`{` is not followed by the name of a letter set and `}`";
                        let help = r"write a letter set like `{C}`, and a plain brace as `\{`";
                        return Err(self.cursor.refuse(token, message, help));
                    };
                    letters = rest.chars();
                    let end = token.end - 1 - rest.len();
                    let span = self.cursor.span_between(end - name.len() - 2, end);
                    Piece::Set(self.reader.name(name, span))
                }
                _ => Piece::Letter(plain_space(letter)),
            });
            check_pattern_length(pieces.len(), self.cursor.span(token))?;
        }
        Ok(pieces)
    }
}

/// Stems hold no white space but plain spaces, so no other could match.
fn plain_space(letter: char) -> char {
    if letter.is_whitespace() { ' ' } else { letter }
}

#[derive(Default)]
pub struct LetterSets {
    ids: FxHashMap<Symbol, (LetterSetId, Name)>,
    pub sets: IdVec<LetterSetId, Vec<char>>,
}

impl LetterSets {
    pub fn define(&mut self, reader: &mut Reader<'_>, name: Name, letters: &str) {
        if let Some((_, first)) = self.ids.get(&name.symbol) {
            return reader.report(reader.defined_twice("letter set", name, first.span));
        }
        let mut seen = FxHashSet::default();
        let letters = letters.chars().map(plain_space);
        let id = self.sets.add(letters.filter(|&c| seen.insert(c)).collect());
        self.ids.insert(name.symbol, (id, name));
    }

    /// Leaves out the patterns with an unknown set, and reports it unless it is `unread`.
    pub fn resolve(
        &self,
        reader: &mut Reader<'_>,
        patterns: &[WrittenPattern],
        unread: &mut FxHashSet<Symbol>,
    ) -> Vec<Pattern> {
        let mut letter = |piece: &Piece| match *piece {
            Piece::Letter(letter) => Some(Letter::Exactly(letter)),
            Piece::Set(name) => {
                let found = self.ids.get(&name.symbol);
                if found.is_none() && !reader.stopped() && unread.insert(name.symbol) {
                    let known = self.ids.keys().copied();
                    let help = format!(r#"define it: `letters {} := "...".`"#, reader.text(name));
                    reader.report(reader.unknown("letter set", name, known, &help));
                }
                found.map(|&(id, _)| Letter::Variable(id))
            }
        };
        let resolved = patterns.iter().filter_map(|pattern| {
            Some(Pattern {
                from: pattern
                    .from
                    .iter()
                    .map(&mut letter)
                    .collect::<Option<_>>()?,
                to: pattern.to.iter().map(&mut letter).collect::<Option<_>>()?,
            })
        });
        resolved.collect()
    }
}
