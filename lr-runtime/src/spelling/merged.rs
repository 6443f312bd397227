//! Undoes a pattern where NFC has merged its letters with those of the stem.
//!
//! The suffix `ᆫ다` makes `간다` of `가`, and a dot below goes in front of the circumflex of `ê`. So
//! such a pattern's letters are taken out of the decomposed form, where each is itself again.

use unicode_normalization::UnicodeNormalization;

use super::matcher::Effort;
use super::normal::{composed, last_letters, without};
use crate::format::patterns::{Pattern, Piece, Side};
use crate::format::spelling::Speller;
use crate::ids::{Id, LetterSetId};

/// A text that has been taken off the outer end of a form, and the decomposed rest, which is turned
/// so that its outer end is the last.
type Taken = (String, Vec<char>);

impl<'t> Speller<'t> {
    #[inline(never)]
    pub(super) fn merged_stems(
        &self,
        pattern: Pattern<'t>,
        form: &str,
        effort: &Effort,
    ) -> Vec<String> {
        let (side, reversed) = (pattern.side, pattern.reversed());
        let pieces = turned(side, reversed.from.iter().collect());
        let mut stems = Vec::new();
        let mut work = vec![(
            decomposed(side, form),
            pieces.len(),
            vec![None::<String>; pattern.variables],
        )];
        while let Some((rest, left, texts)) = work.pop()
            && effort.spend(rest.len())
        {
            let Some(&piece) = pieces[..left].last() else {
                if rest.is_empty() || !reversed.traits.is_whole {
                    let rest = String::from_iter(turned(side, rest));
                    let mut bindings = texts.iter().map(Option::as_deref).collect();
                    let mut found = |stem: &str| stems.push(composed(stem).into_owned());
                    self.patterns.attach(
                        reversed,
                        &rest,
                        &mut bindings,
                        &mut String::new(),
                        &mut found,
                    );
                }
                continue;
            };
            let (variable, options) = match piece {
                Piece::Exactly(letter) => {
                    (None, Vec::from_iter(take(side, &rest, letter.to_string())))
                }
                Piece::Variable(variable, _) | Piece::Run(variable, _)
                    if let Some(text) = &texts[variable.index()] =>
                {
                    (None, Vec::from_iter(take(side, &rest, text.clone())))
                }
                Piece::Variable(variable, set) => {
                    (Some(variable), self.take_letter(side, Some(set), &rest))
                }
                Piece::Wild(set) => (None, self.take_letter(side, Some(set), &rest)),
                Piece::Image(_, map) => (
                    None,
                    self.take_letter(side, Some(self.patterns.images(map)), &rest),
                ),
                Piece::Run(variable, set) => {
                    (Some(variable), self.take_run(side, set, rest, effort))
                }
            };
            for (text, rest) in options {
                let mut texts = texts.clone();
                if let Some(variable) = variable {
                    texts[variable.index()] = Some(text);
                }
                work.push((rest, left - 1, texts));
            }
        }
        stems.sort_unstable();
        stems.dedup();
        // Composed again, a stem may no longer have the letters that the pattern asks for.
        stems.retain(|stem| {
            let made = self
                .best_match(pattern, stem, effort)
                .map(|found| self.rewritten(found));
            made.is_some_and(|made| made.iter().any(|made| made == form))
        });
        stems
    }

    fn take_letter(&self, side: Side, set: Option<LetterSetId>, rest: &[char]) -> Vec<Taken> {
        let letters: Vec<String> = match set {
            Some(set) => self.patterns.letters(set).map(str::to_owned).collect(),
            None => last_letters(rest).into_iter().map(String::from).collect(),
        };
        letters
            .into_iter()
            .filter_map(|letter| take(side, rest, letter))
            .collect()
    }

    fn take_run(
        &self,
        side: Side,
        set: Option<LetterSetId>,
        rest: Vec<char>,
        effort: &Effort,
    ) -> Vec<Taken> {
        let (mut runs, mut done) = (vec![(String::new(), rest)], 0);
        while let Some((run, rest)) = runs.get(done).cloned()
            && effort.spend(rest.len())
        {
            done += 1;
            for (letter, rest) in self.take_letter(side, set, &rest) {
                if !runs[done..].iter().any(|(_, other)| *other == rest) {
                    runs.push((turned(side, vec![letter, run.clone()]).concat(), rest));
                }
            }
        }
        runs
    }
}

fn take(side: Side, rest: &[char], text: String) -> Option<Taken> {
    without(rest, decomposed(side, &text).into_iter()).map(|rest| (text, rest))
}

fn turned<T>(side: Side, mut items: Vec<T>) -> Vec<T> {
    if side == Side::Prefix {
        items.reverse();
    }
    items
}

fn decomposed(side: Side, text: &str) -> Vec<char> {
    turned(side, text.nfd().collect())
}
