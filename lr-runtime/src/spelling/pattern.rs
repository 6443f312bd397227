//! One affix pattern, used in either direction on the letters as they stand.

use std::cmp::Reverse;

use super::matcher::{Bindings, Effort};
use super::normal::composed;
use crate::format::patterns::{Pattern, Patterns, Piece, Side};
use crate::format::rows::List;
use crate::format::spelling::Speller;
use crate::ids::{Id, PatternId};

/// How a pattern's left side matches a stem.
pub(super) struct Match<'t> {
    pub pattern: Pattern<'t>,
    /// The part of the stem that it leaves.
    pub rest: &'t str,
    bindings: Bindings<'t>,
}

fn lengths<'b>(bindings: &'b Bindings) -> impl Iterator<Item = Reverse<usize>> + 'b {
    bindings
        .iter()
        .map(|text| Reverse(text.map_or(0, str::len)))
}

impl Pattern<'_> {
    /// The pattern that undoes it, and may make other stems too.
    #[inline]
    pub(super) fn reversed(self) -> Self {
        let (mut from, mut to, mut traits) = (self.to.units(), self.from.units(), self.traits);
        if traits.keeps_inner_run {
            traits.is_whole = false;
            (from, to) = match self.side {
                Side::Suffix => (&from[1..], &to[1..]),
                Side::Prefix => (&from[..from.len() - 1], &to[..to.len() - 1]),
            };
        }
        Pattern {
            from: List::of(from),
            to: List::of(to),
            traits,
            ..self
        }
    }
}

impl<'t> Speller<'t> {
    /// The match with the most letters, and among those the one whose earlier runs are longest.
    #[inline]
    pub(super) fn best_match(
        &self,
        pattern: Pattern<'t>,
        stem: &'t str,
        effort: &Effort,
    ) -> Option<Match<'t>> {
        let mut best: Option<Match> = None;
        let keeps_letters_whole = self.normal.get().composes();
        self.patterns.each_match(
            pattern,
            stem,
            keeps_letters_whole,
            effort,
            &mut |rest, bindings| {
                let is_better = |best: &Match| {
                    let by_length = rest.len().cmp(&best.rest.len());
                    by_length
                        .then_with(|| lengths(bindings).cmp(lengths(&best.bindings)))
                        .is_lt()
                };
                if best.as_ref().is_none_or(is_better) {
                    best = Some(Match {
                        pattern,
                        rest,
                        bindings: Bindings::from_slice(bindings),
                    });
                }
            },
        );
        best
    }

    /// Whether a pattern's left side matches all of a text.
    pub fn matches_whole(&self, pattern: PatternId, text: &'t str, effort: &Effort) -> bool {
        self.best_match(self.patterns.get(pattern), text, effort)
            .is_some_and(|found| found.rest.is_empty())
    }

    /// Gives `found` each form that a match makes. `buffer` is working memory.
    #[inline]
    pub(super) fn rewrite(
        &self,
        found_match: &mut Match<'t>,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        let Match {
            pattern,
            rest,
            bindings,
        } = found_match;
        self.patterns
            .attach(
                *pattern,
                rest,
                bindings,
                buffer,
                &mut |form| match pattern.traits.may_merge {
                    true => found(&composed(form)),
                    false => found(form),
                },
            );
    }

    /// The forms that a match makes.
    pub(super) fn rewritten(&self, mut found_match: Match<'t>) -> Vec<String> {
        let mut forms = Vec::new();
        self.rewrite(&mut found_match, &mut String::new(), &mut |form| {
            forms.push(form.to_owned())
        });
        forms
    }

    /// Gives `found` each stem of which the pattern may have made `form`. Unless all its pieces are
    /// letters and variables, it may be that it makes another form of such a stem.
    #[inline]
    pub(super) fn undo(
        &self,
        pattern: Pattern<'t>,
        form: &'t str,
        effort: &Effort,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        if pattern.traits.may_merge {
            return self
                .merged_stems(pattern, form, effort)
                .iter()
                .for_each(|stem| found(stem));
        }
        let reversed = pattern.reversed();
        self.patterns
            .each_match(reversed, form, false, effort, &mut |rest, bindings| {
                self.patterns
                    .attach(reversed, rest, bindings, buffer, found);
            });
    }
}

impl<'t> Patterns<'t> {
    /// Puts the pattern's `to` side on what is left of a form.
    #[inline]
    pub(super) fn attach(
        &self,
        pattern: Pattern,
        rest: &str,
        bindings: &mut Bindings<'t>,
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
        pieces: List<Piece>,
        after: &str,
        bindings: &mut Bindings<'t>,
        form: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        for (index, piece) in pieces.iter().enumerate() {
            let (variable, set) = match piece {
                Piece::Exactly(letter) => {
                    form.push(letter);
                    continue;
                }
                Piece::Variable(variable, set) if bindings[variable.index()].is_none() => {
                    (Some(variable), set)
                }
                Piece::Wild(set) => (None, set),
                Piece::Variable(variable, _) | Piece::Run(variable, _) => {
                    form.push_str(bindings[variable.index()].unwrap_or_default());
                    continue;
                }
                Piece::Image(variable, map) => {
                    form.extend(
                        bindings[variable.index()].and_then(|letter| self.image(map, letter)),
                    );
                    continue;
                }
            };
            // The match has left this letter open, so each one of its set gives a form.
            let (length, later) = (form.len(), List::of(&pieces.units()[index + 1..]));
            for letter in self.letters(set).map(Some).chain([None]) {
                if let Some(variable) = variable {
                    bindings[variable.index()] = letter;
                }
                if let Some(letter) = letter {
                    form.truncate(length);
                    form.push_str(letter);
                    self.spell_out(later, after, bindings, form, found);
                }
            }
            return;
        }
        form.push_str(after);
        found(form);
    }
}
