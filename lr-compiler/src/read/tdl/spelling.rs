//! Takes TDL's letter sets, wild cards and affixes; gives the model's patterns.

use lr_runtime::internal::ids::{IdVec, LetterSetId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::pattern::open_choices;
use crate::model::{Pattern, Piece};
use crate::read::cursor::{Cursor, Kind};
use crate::read::reader::{Failure, Parsed, Reader, check_pattern_length, mistake, variable};
use crate::source::{Lint, Problem, Span, limits};

/// A character, and whether a backslash stood before it.
type Written = (char, bool);

pub struct Affix {
    /// That of its keyword.
    pub span: Span,
    is_prefix: bool,
    /// The two sides of each pattern. A letter set may be defined after its use.
    patterns: Vec<([Vec<Written>; 2], Span)>,
}

/// Cuts a text at white space, and undoes escapes.
fn words(text: &str) -> Vec<Vec<Written>> {
    let mut words = vec![Vec::new()];
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        let last = words.len() - 1;
        match letter {
            '\\' => words[last].extend(letters.next().map(|letter| (letter, true))),
            _ if !letter.is_whitespace() => words[last].push((letter, false)),
            _ if !words[last].is_empty() => words.push(Vec::new()),
            _ => {}
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

const BRACKET_HELP: &str = r"write `\(` and `\)` for brackets that are letters";

/// Whether what follows a pattern looks like the rest of it.
fn closes_a_bracket(text: &str) -> bool {
    text.find(['(', ')'])
        .is_some_and(|at| text[at..].starts_with(')'))
}

/// Takes `%prefix` or `%suffix` with its patterns, if the cursor is at one.
pub fn affix(cursor: &mut Cursor<'_>) -> Parsed<Option<Affix>> {
    const HELP: &str = "write patterns like `%suffix (* s) (y ies)`; `*` stands for nothing";
    let word = cursor.slice(cursor.token);
    if cursor.at(Kind::Name) && word.starts_with('%') && cursor.peek().kind == Kind::Pattern {
        let message =
            format!("`{word}` is no affix of TDL, which has only `%prefix` and `%suffix`");
        let help = "list the forms as irregular, or match the letters up to the edge of the word";
        return Err(cursor.refuse(cursor.token, &message, help));
    }
    if !cursor.at(Kind::Affix) {
        return Ok(None);
    }
    let keyword = cursor.advance();
    let is_prefix = (cursor.slice(keyword).to_ascii_lowercase()).ends_with("prefix");
    let mut patterns = Vec::new();
    while patterns.is_empty() || cursor.at(Kind::Pattern) {
        let token = cursor.expect(Kind::Pattern, "an affix pattern", HELP)?;
        if cursor.at(Kind::Name) && closes_a_bracket(cursor.slice(cursor.token)) {
            let message = "an unescaped bracket ends this affix pattern early";
            return Err(cursor.refuse(token, message, BRACKET_HELP));
        }
        let Ok(sides) = words(cursor.inside(token)).try_into() else {
            return Err(cursor.refuse(token, "an affix pattern needs two sides", HELP));
        };
        patterns.push((sides, cursor.span(token)));
    }
    Ok(Some(Affix {
        span: cursor.span(keyword),
        is_prefix,
        patterns,
    }))
}

#[derive(Default)]
pub struct LetterSets {
    /// By sign (`!` or `?`) and name.
    ids: FxHashMap<(char, char), (LetterSetId, Span)>,
    pub sets: IdVec<LetterSetId, Vec<String>>,
    reported: FxHashSet<char>,
    /// A definition could not be read, so that unknown sets are to be expected.
    pub has_unread: bool,
}

impl LetterSets {
    /// Takes a `%(letter-set ...)` or `%(wild-card ...)`.
    pub fn define(&mut self, reader: &mut Reader<'_>, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let token = cursor.advance();
        let span = cursor.span(token);
        let Some((key, letters)) = letter_set(cursor.slice(token)) else {
            if cursor.at(Kind::Name) && closes_a_bracket(cursor.slice(cursor.token)) {
                return Err(mistake(
                    "an unescaped bracket ends this letter set early",
                    span,
                    BRACKET_HELP,
                ));
            }
            let help = "write `%(letter-set (!v aeiou))` or `%(wild-card (?v aeiou))`";
            return Err(mistake("this letter set is malformed", span, help));
        };
        match self.ids.get(&key) {
            Some(&(id, first)) => {
                let members = |letters: &[String]| FxHashSet::from_iter(letters.iter().cloned());
                if members(&self.sets[id]) != members(&letters) {
                    let name = reader.name(&format!("{}{}", key.0, key.1), span);
                    reader.report(reader.redefined("letter set", name, first));
                    self.sets[id] = letters;
                }
            }
            None => {
                self.ids.insert(key, (self.sets.add(letters), span));
            }
        }
        Ok(())
    }

    /// The prefix and the suffix patterns, less those that are faulty.
    pub fn resolve(
        &mut self,
        reader: &mut Reader<'_>,
        affix: &Affix,
    ) -> (Vec<Pattern>, Vec<Pattern>) {
        let mut patterns = Vec::new();
        for ([from, to], span) in &affix.patterns {
            let mut variables = Vec::new();
            let [from, to] = [from, to].map(|side| self.side(reader, side, &mut variables, *span));
            if let (Some(from), Some(to)) = (from, to) {
                reader.accept(self.check_choices(&from, &to, *span));
                reader.accept(self.check_choices(&to, &from, *span));
                patterns.push(Pattern { from, to });
            }
        }
        match affix.is_prefix {
            true => (patterns, Vec::new()),
            false => (Vec::new(), patterns),
        }
    }

    /// ACE puts a pattern in lower case before it looks its sets up.
    fn find(&self, sign: char, name: char) -> Option<LetterSetId> {
        let find = |name| self.ids.get(&(sign, name)).map(|&(id, _)| id);
        find(name.to_ascii_lowercase()).or_else(|| find(name))
    }

    fn side(
        &mut self,
        reader: &mut Reader<'_>,
        side: &[Written],
        variables: &mut Vec<LetterSetId>,
        span: Span,
    ) -> Option<Vec<Piece>> {
        let mut letters = Vec::new();
        let mut rest = if side == [('*', false)] { &[] } else { side };
        while let Some(&(first, is_escaped)) = rest.first() {
            let name = rest.get(1).filter(|_| !is_escaped).map(|&(name, _)| name);
            let set = name.and_then(|name| self.find(first, name));
            letters.push(match (first, name, set) {
                ('!', _, Some(set)) => {
                    Piece::Variable(reader.accept(variable(variables, set, span))?, set)
                }
                (_, _, Some(set)) => Piece::Wild(set),
                ('!', Some(name), None) => {
                    if !self.has_unread && self.reported.insert(name) {
                        let help = format!(
                            "define it with `%(letter-set (!{name} ...))`, \
                             or write `\\!` for an exclamation mark"
                        );
                        let problem = Problem::warning(
                            Lint::IgnoredAffix,
                            format!("unknown letter set `!{name}`"),
                        );
                        reader.report(
                            problem
                                .at(span, "")
                                .note("the patterns that use it are left out")
                                .help(help),
                        );
                    }
                    return None;
                }
                _ => Piece::Exactly(first),
            });
            reader.accept(check_pattern_length(letters.len(), span))?;
            rest = &rest[if set.is_some() { 2 } else { 1 }..];
        }
        Some(letters)
    }

    /// Limits the spellings of the side `written` that a match of the other side leaves open.
    fn check_choices(&self, matched: &[Piece], written: &[Piece], span: Span) -> Parsed<()> {
        let size = |piece| match piece {
            Piece::Variable(_, set) | Piece::Wild(set) => self.sets[set].len(),
            _ => 1,
        };
        if open_choices(matched, written, size) > limits::PATTERN_CHOICES {
            let what = "spellings that one pattern leaves open";
            let help = "use each letter set on both sides, and fewer wild cards";
            return Err(Failure::limit(what, limits::PATTERN_CHOICES, span, help));
        }
        Ok(())
    }
}

/// The sign, the name and the letters of `%(letter-set (!v aeiou))`.
fn letter_set(text: &str) -> Option<((char, char), Vec<String>)> {
    let (_, inner) = text.split_once('(')?;
    let (keyword, definition) = inner.split_once('(')?;
    let sign = match keyword.trim().to_ascii_lowercase().as_str() {
        "letter-set" => '!',
        "wild-card" => '?',
        _ => return None,
    };
    let definition = definition.strip_suffix(')')?.trim_end().strip_suffix(')')?;
    let words = words(definition);
    let (variable, members) = words.split_first()?;
    let [(written_sign, _), (name, _)] = variable[..] else {
        return None;
    };
    let mut seen = FxHashSet::default();
    let members = members.iter().flatten().map(|&(letter, _)| letter);
    let letters: Vec<String> = members
        .filter(|&letter| seen.insert(letter))
        .map(String::from)
        .collect();
    (written_sign == sign && !letters.is_empty()).then_some(((sign, name), letters))
}
