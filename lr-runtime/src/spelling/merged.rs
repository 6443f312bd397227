//! Undoes a pattern, also where NFC has merged its letters with those of the stem.
//!
//! The suffix `ᆫ다` makes `간다` of `가`, and a dot below goes in front of the circumflex of `ê`. So
//! such a pattern's letters are taken out of the decomposed form, where each is itself again.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use super::normal::normalize;
use super::pattern::{Bindings, bind, settled};
use crate::format::spelling::{Letter, Pattern, Side, Speller};

impl Speller<'_> {
    /// Gives `found` each stem of which the pattern makes `form`. `buffer` is working memory.
    #[inline]
    pub(super) fn undo(
        &self,
        pattern: Pattern,
        form: &str,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        if pattern.may_merge {
            self.merged_stems(pattern, form)
                .iter()
                .for_each(|stem| found(stem));
        } else {
            self.rewrite(pattern.reversed(), form, buffer, found);
        }
    }

    #[inline(never)]
    fn merged_stems(&self, pattern: Pattern, form: &str) -> Vec<String> {
        // Both the form and the pattern are turned so that the outer end is the last.
        let mut letters: Vec<Letter> = pattern.to.iter().collect();
        turn(pattern.side, &mut letters);
        let mut stems = Vec::new();
        let mut work = vec![(
            decomposed(pattern.side, form.chars()),
            letters.len(),
            Bindings::new(),
        )];
        while let Some((mut rest, left, mut bindings)) = work.pop() {
            let Some(&wanted) = letters[..left].last() else {
                turn(pattern.side, &mut rest);
                let mut found = |stem: &str| stems.push(normalize(stem, false).into_owned());
                self.attach(
                    pattern.reversed(),
                    &String::from_iter(rest),
                    &mut bindings,
                    &mut String::new(),
                    &mut found,
                );
                continue;
            };
            let options = settled(wanted, &bindings)
                .map_or_else(|set| self.letters(set).iter().collect(), |only| vec![only]);
            for letter in options {
                if let Some(rest) =
                    without(&rest, &decomposed(pattern.side, std::iter::once(letter)))
                {
                    let mut bindings = bindings.clone();
                    bind(wanted, letter, &mut bindings);
                    work.push((rest, left - 1, bindings));
                }
            }
        }
        stems.sort_unstable();
        stems.dedup();
        // Composed again, a stem may no longer have the letters that the pattern asks for.
        stems.retain(|stem| {
            self.rewritten(pattern, stem)
                .iter()
                .any(|made| made == form)
        });
        stems
    }
}

fn turn<T>(side: Side, letters: &mut [T]) {
    if side == Side::Prefix {
        letters.reverse();
    }
}

fn decomposed(side: Side, letters: impl Iterator<Item = char>) -> Vec<char> {
    let mut letters: Vec<char> = letters.nfd().collect();
    turn(side, &mut letters);
    letters
}

/// `form` without `parts` at its end. A mark may have moved past marks of other classes.
fn without(form: &[char], parts: &[char]) -> Option<Vec<char>> {
    let mut rest = std::borrow::Cow::Borrowed(form);
    for &part in parts.iter().rev() {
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
