//! One affix pattern, used in either direction.

use smallvec::SmallVec;

use super::Speller;
use crate::raw::cell::{self, Cell};
use crate::raw::table::{Reader, numbers};

pub const SUFFIX: u32 = 0;
pub const PREFIX: u32 = 1;

/// Marks the number of a letter set that stands for the same letter throughout a pattern.
pub const VARIABLE: u32 = 1 << 31;
/// Marks the number of a letter set that stands for any of its letters each time.
pub const WILD: u32 = 1 << 30;

#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub side: u32,
    pub from: &'a [Cell],
    pub to: &'a [Cell],
}

type Bindings = SmallVec<[(u32, char); 4]>;

impl Pattern<'_> {
    pub fn reversed(self) -> Self {
        Pattern {
            side: self.side,
            from: self.to,
            to: self.from,
        }
    }
}

impl<'a> Speller<'a> {
    #[inline]
    pub(super) fn pattern(&self, pattern: u32) -> Pattern<'a> {
        let mut row = Reader(self.patterns.row(pattern));
        Pattern {
            side: row.number(),
            from: row.list(),
            to: row.0,
        }
    }

    fn letters(&self, letter: u32) -> &'a [Cell] {
        self.letter_sets.row(letter & !(VARIABLE | WILD))
    }

    #[inline]
    fn accepts(&self, wanted: u32, letter: char, bindings: &mut Bindings) -> bool {
        let code = u32::from(letter);
        if wanted < WILD {
            return wanted == code;
        }
        if let Some(&(_, bound)) = bindings.iter().find(|binding| binding.0 == wanted) {
            return bound == letter;
        }
        if wanted & VARIABLE != 0 {
            bindings.push((wanted, letter));
        }
        let (ascii, all) = self.letters(wanted).split_at(4);
        match ascii.get(code as usize / 32) {
            Some(&bits) => cell::read(bits) >> (code % 32) & 1 != 0,
            None => all
                .binary_search_by_key(&code, |&each| cell::read(each))
                .is_ok(),
        }
    }

    /// What is left of `form` without the pattern's `from` side, if that matches.
    #[inline]
    fn strip<'f>(
        &self,
        pattern: Pattern,
        form: &'f str,
        bindings: &mut Bindings,
    ) -> Option<&'f str> {
        let mut letters = form.chars();
        let matches = if pattern.side == SUFFIX {
            numbers(pattern.from).rev().all(|wanted| {
                letters
                    .next_back()
                    .is_some_and(|it| self.accepts(wanted, it, bindings))
            })
        } else {
            numbers(pattern.from).all(|wanted| {
                letters
                    .next()
                    .is_some_and(|it| self.accepts(wanted, it, bindings))
            })
        };
        matches.then_some(letters.as_str())
    }

    pub(super) fn matches(&self, pattern: Pattern, form: &str) -> bool {
        self.strip(pattern, form, &mut Bindings::new()).is_some()
    }

    /// Gives `found` each form that the pattern makes of `form`. `buffer` is working memory.
    #[inline]
    pub(super) fn rewrite(
        &self,
        pattern: Pattern,
        form: &str,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        let mut bindings = Bindings::new();
        let Some(rest) = self.strip(pattern, form, &mut bindings) else {
            return;
        };
        let (before, after) = if pattern.side == SUFFIX {
            (rest, "")
        } else {
            ("", rest)
        };
        buffer.clear();
        buffer.push_str(before);
        self.spell_out(pattern.to, after, &mut bindings, buffer, found);
    }

    fn spell_out(
        &self,
        letters: &[Cell],
        after: &str,
        bindings: &mut Bindings,
        form: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        for (index, wanted) in numbers(letters).enumerate() {
            let bound = || {
                bindings
                    .iter()
                    .find(|binding| binding.0 == wanted)
                    .map(|binding| binding.1)
            };
            if let Some(letter) = char::from_u32(wanted).or_else(bound) {
                form.push(letter);
                continue;
            }
            let (length, bound) = (form.len(), bindings.len());
            for letter in numbers(&self.letters(wanted)[4..]).filter_map(char::from_u32) {
                bindings.extend((wanted & VARIABLE != 0).then_some((wanted, letter)));
                form.push(letter);
                self.spell_out(&letters[index + 1..], after, bindings, form, found);
                form.truncate(length);
                bindings.truncate(bound);
            }
            return;
        }
        form.push_str(after);
        found(form);
    }
}
