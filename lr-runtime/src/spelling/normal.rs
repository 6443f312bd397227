//! The normal form in which forms compare.

use std::borrow::Cow;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

use crate::format::spelling::Normal;

/// The text in NFC.
#[inline]
pub fn composed(text: &str) -> Cow<'_, str> {
    // The first combining mark, U+0300, starts with this byte.
    if text.bytes().all(|byte| byte < 0xcc) || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

impl Normal {
    #[inline(always)]
    pub fn folds_case(self) -> bool {
        self != Normal::Composed
    }

    #[inline(always)]
    pub fn composes(self) -> bool {
        self != Normal::WrittenLower
    }

    /// A form as patterns see it.
    #[inline]
    pub fn compared(self, form: &str) -> Cow<'_, str> {
        if !self.folds_case() {
            return composed(form);
        }
        if form.is_ascii() {
            return match form.bytes().any(|byte| byte.is_ascii_uppercase()) {
                true => form.to_ascii_lowercase().into(),
                false => form.into(),
            };
        }
        let lower: String = self
            .kept(form)
            .chars()
            .flat_map(|letter| self.lower(letter))
            .collect();
        self.kept(&lower).into_owned().into()
    }

    /// A text as the grammar keeps it, in its own letter case.
    pub fn kept(self, text: &str) -> Cow<'_, str> {
        if self.composes() {
            composed(text)
        } else {
            text.into()
        }
    }

    /// Each letter by itself, whatever stands around it, so that affixes and stems are lowered apart.
    pub fn lower(self, letter: char) -> impl Iterator<Item = char> {
        // ACE makes a plain `i` of `İ`.
        let most = if self.composes() { usize::MAX } else { 1 };
        let lower = letter.to_lowercase().take(most);
        lower.map(|letter| if letter == 'ς' { 'σ' } else { letter })
    }

    /// What is the same for all ways of writing a form. In a `.lr` grammar that ignores case, that is
    /// Unicode's full case folding, in which `ß` is `ss`.
    pub fn in_query(self, form: &str) -> Vec<char> {
        let lower = form.nfd().flat_map(|letter| self.lower(letter));
        match self {
            Normal::Composed => form.nfd().collect(),
            Normal::WrittenLower => self.compared(&composed(form)).nfd().collect(),
            Normal::ComposedLower => lower.flat_map(|letter| self.folded(letter)).nfd().collect(),
        }
    }

    /// Letters in lower case fold alike if they have the same capitals, but for the dotless `ı`.
    fn folded(self, lower: char) -> impl Iterator<Item = char> {
        let raised = lower
            .to_uppercase()
            .map(move |upper| if lower == 'ı' { lower } else { upper });
        raised.flat_map(move |upper| self.lower(upper))
    }
}

/// Whether NFC may compose a letter with the one before it, or move it past that one.
pub fn is_joining(letter: char) -> bool {
    !letter.is_ascii()
        && (canonical_combining_class(letter) != 0
            || is_nfc_quick(std::iter::once(letter)) != IsNormalized::Yes)
}

/// `letters` without `parts` at its end. A mark may have moved past marks of other classes.
pub(super) fn without(
    letters: &[char],
    parts: impl DoubleEndedIterator<Item = char>,
) -> Option<Vec<char>> {
    let mut rest = Cow::Borrowed(letters);
    for part in parts.rev() {
        let class = canonical_combining_class(part);
        let stops =
            |&letter: &char| class == 0 || [0, class].contains(&canonical_combining_class(letter));
        let at = rest
            .iter()
            .rposition(stops)
            .filter(|&at| rest[at] == part)?;
        rest.to_mut().remove(at);
    }
    Some(rest.into_owned())
}

/// The characters that may have been the last of `letters` before its marks were put in order.
pub(super) fn last_letters(letters: &[char]) -> Vec<char> {
    let marks = letters
        .iter()
        .rev()
        .take_while(|&&letter| canonical_combining_class(letter) != 0);
    let mut last: Vec<char> = marks.chain(letters.last()).copied().collect();
    last.sort_unstable();
    last.dedup();
    last
}
