//! One affix pattern, used in either direction on the letters as they stand.

use smallvec::SmallVec;

use super::normal::normalize;
use crate::format::rows::List;
use crate::format::spelling::{Letter, Pattern, Side, Speller};
use crate::ids::LetterSetId;

/// The letter that each variable stands for.
pub(super) type Bindings = SmallVec<[(LetterSetId, char); 4]>;

/// The one letter that a letter of a pattern can be, or else the set that it comes from.
#[inline]
pub(super) fn settled(letter: Letter, bindings: &Bindings) -> Result<char, LetterSetId> {
    match letter {
        Letter::Exactly(letter) => Ok(letter),
        Letter::Wild(set) => Err(set),
        Letter::Variable(set) => bindings
            .iter()
            .find(|binding| binding.0 == set)
            .map(|binding| binding.1)
            .ok_or(set),
    }
}

#[inline]
pub(super) fn bind(wanted: Letter, letter: char, bindings: &mut Bindings) {
    if let Letter::Variable(set) = wanted {
        bindings.push((set, letter));
    }
}

impl Pattern<'_> {
    #[inline]
    pub(super) fn shortens(self) -> bool {
        self.to.len() < self.from.len()
    }

    #[inline]
    pub(super) fn reversed(self) -> Self {
        Pattern {
            from: self.to,
            to: self.from,
            ..self
        }
    }
}

impl Speller<'_> {
    #[inline]
    fn accepts(&self, wanted: Letter, letter: Option<char>, bindings: &mut Bindings) -> bool {
        letter.is_some_and(|letter| match settled(wanted, bindings) {
            Ok(only) => only == letter,
            Err(set) => {
                bind(wanted, letter, bindings);
                self.has_letter(set, letter)
            }
        })
    }

    /// What is left of `form` without the pattern's `from` side, if that matches.
    #[inline]
    fn strip<'f>(
        &self,
        pattern: Pattern,
        form: &'f str,
        bindings: &mut Bindings,
    ) -> Option<&'f str> {
        let (mut letters, mut from) = (form.chars(), pattern.from.iter());
        let matches = match pattern.side {
            Side::Suffix => from
                .rev()
                .all(|wanted| self.accepts(wanted, letters.next_back(), bindings)),
            Side::Prefix => from.all(|wanted| self.accepts(wanted, letters.next(), bindings)),
        };
        matches.then_some(letters.as_str())
    }

    pub(super) fn matches(&self, pattern: Pattern, form: &str) -> bool {
        self.strip(pattern, form, &mut Bindings::new()).is_some()
    }

    /// The forms that the pattern makes of `stem`.
    pub(super) fn rewritten(&self, pattern: Pattern, stem: &str) -> Vec<String> {
        let mut forms = Vec::new();
        let mut found = |form: &str| forms.push(normalize(form, false).into_owned());
        self.rewrite(pattern, stem, &mut String::new(), &mut found);
        forms
    }

    /// Gives `found` each of those forms, not yet in NFC. `buffer` is working memory.
    #[inline]
    pub(super) fn rewrite(
        &self,
        pattern: Pattern,
        form: &str,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        let mut bindings = Bindings::new();
        if let Some(rest) = self.strip(pattern, form, &mut bindings) {
            self.attach(pattern, rest, &mut bindings, buffer, found);
        }
    }

    /// Puts the pattern's `to` side on what is left of a form.
    #[inline]
    pub(super) fn attach(
        &self,
        pattern: Pattern,
        rest: &str,
        bindings: &mut Bindings,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        let (before, after) = match pattern.side {
            Side::Suffix => (rest, ""),
            Side::Prefix => ("", rest),
        };
        buffer.clear();
        buffer.push_str(before);
        self.spell_out(pattern.to, after, bindings, buffer, found);
    }

    fn spell_out(
        &self,
        letters: List<Letter>,
        after: &str,
        bindings: &mut Bindings,
        form: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        for (index, wanted) in letters.iter().enumerate() {
            let set = match settled(wanted, bindings) {
                Ok(letter) => {
                    form.push(letter);
                    continue;
                }
                Err(set) => set,
            };
            let (length, bound) = (form.len(), bindings.len());
            for letter in self.letters(set).iter() {
                bind(wanted, letter, bindings);
                form.push(letter);
                self.spell_out(
                    List::of(&letters.units()[index + 1..]),
                    after,
                    bindings,
                    form,
                    found,
                );
                form.truncate(length);
                bindings.truncate(bound);
            }
            return;
        }
        form.push_str(after);
        found(form);
    }
}
