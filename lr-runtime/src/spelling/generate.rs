//! Generation: takes a stem and an affix, gives the forms.

use super::matcher::Effort;
use super::pattern::Match;
use crate::format::forms::IrregularRow;
use crate::format::rows::List;
use crate::format::spelling::{Affix, Speller};
use crate::ids::{AffixId, EntryId, PatternId};

/// The rows of an irregular table that count for a stem, and the words around the one they list.
#[derive(Default)]
pub(super) struct Listed<'f> {
    pub before: &'f str,
    pub rows: Vec<IrregularRow>,
    pub after: &'f str,
}

impl<'t> Speller<'t> {
    /// The forms that an affix makes of `stem`, which is a form of `entry`.
    pub fn generate(
        &self,
        affix: AffixId,
        stem: &str,
        entry: EntryId,
        effort: &Effort,
    ) -> Vec<String> {
        let mut forms = Vec::new();
        self.each_form(
            affix,
            stem,
            Some(entry),
            effort,
            &mut String::new(),
            &mut |form| forms.push(form.to_owned()),
        );
        forms
    }

    /// Without an entry, only the irregular forms that are listed for all count. `buffer` is working memory.
    #[inline]
    pub(super) fn each_form(
        &self,
        id: AffixId,
        stem: &'t str,
        entry: Option<EntryId>,
        effort: &Effort,
        buffer: &mut String,
        found: &mut impl FnMut(&str),
    ) {
        let affix = self.affix(id);
        if affix.has_irregulars {
            let irregular = self.irregular_forms(id, stem, entry);
            if !irregular.is_empty() {
                return irregular.iter().for_each(|form| found(form));
            }
        }
        let patterns = match (affix.prefixes.is_empty(), affix.suffixes.is_empty()) {
            (true, _) => affix.suffixes,
            (_, true) => affix.prefixes,
            (false, false) => {
                return self
                    .circumfixed(affix, stem, effort)
                    .iter()
                    .for_each(|(_, form)| found(form));
            }
        };
        if let Some((_, mut best)) = self.best(patterns, stem, effort) {
            self.rewrite(&mut best, buffer, found);
        }
    }

    /// Each form, after the stem with the prefix alone. In a short stem the prefix may change what
    /// the suffix has matched. The next best pair then takes their place.
    pub(super) fn circumfixed(
        &self,
        affix: Affix,
        stem: &'t str,
        effort: &Effort,
    ) -> Vec<(String, String)> {
        let ranked = |patterns| {
            let mut matches: Vec<_> = self
                .matches(patterns, stem, effort)
                .map(|(_, found)| found)
                .collect();
            matches.sort_by_key(|found| found.rest.len());
            matches
        };
        let suffixes = ranked(affix.suffixes);
        for prefix in ranked(affix.prefixes) {
            let prefixed = self.rewritten(prefix);
            for suffix in &suffixes {
                let mut forms = Vec::new();
                for half in &prefixed {
                    let made = self
                        .best_match(suffix.pattern, half, effort)
                        .into_iter()
                        .flat_map(|found| self.rewritten(found));
                    forms.extend(made.map(|form| (half.clone(), form)));
                }
                if !forms.is_empty() {
                    return forms;
                }
            }
        }
        Vec::new()
    }

    /// The patterns that match a stem, each with its place among them.
    #[inline]
    fn matches(
        &self,
        patterns: List<PatternId>,
        stem: &'t str,
        effort: &Effort,
    ) -> impl DoubleEndedIterator<Item = (usize, Match<'t>)> {
        let found =
            move |(place, id)| Some((place, self.best_match(self.patterns.get(id), stem, effort)?));
        patterns.iter().enumerate().filter_map(found)
    }

    #[inline]
    fn best(
        &self,
        patterns: List<PatternId>,
        stem: &'t str,
        effort: &Effort,
    ) -> Option<(usize, Match<'t>)> {
        let mut matches = self.matches(patterns, stem, effort);
        match self.every_pattern_counts.get() {
            true => matches.next_back(),
            false => matches.min_by_key(|(_, found)| found.rest.len()),
        }
    }

    /// The place among `patterns` of the one that generation takes for a stem.
    pub fn winner(&self, patterns: List<PatternId>, stem: &'t str) -> Option<usize> {
        self.best(patterns, stem, &Effort::default())
            .map(|(place, _)| place)
    }

    pub fn has_pattern_for(&self, affix: AffixId, stem: &str) -> bool {
        let affix = self.affix(affix);
        [affix.prefixes, affix.suffixes]
            .into_iter()
            .any(|patterns| self.winner(patterns, stem).is_some())
    }

    /// Those of the entry, or else those listed for the whole stem, or else for the word of it that
    /// takes the affix.
    pub fn irregular_forms(
        &self,
        affix: AffixId,
        stem: &str,
        entry: Option<EntryId>,
    ) -> Vec<String> {
        let Listed {
            before,
            rows,
            after,
        } = self.listed(affix, stem, entry);
        let form =
            |row: IrregularRow| [before, self.forms.text(row.other).as_str(), after].concat();
        rows.into_iter().map(form).collect()
    }

    pub(super) fn listed<'f>(
        &self,
        affix: AffixId,
        stem: &'f str,
        entry: Option<EntryId>,
    ) -> Listed<'f> {
        let listed = |owner, [before, word, after]: [&'f str; 3]| {
            let rows = self.forms.record_of(word).irregular_forms();
            let rows: Vec<_> = rows
                .filter(|row| row.affix == affix && row.owner == owner)
                .collect();
            (!rows.is_empty()).then_some(Listed {
                before,
                rows,
                after,
            })
        };
        entry
            .and_then(|_| listed(entry, ["", stem, ""]))
            .or_else(|| listed(None, ["", stem, ""]))
            .or_else(|| {
                stem.contains(' ')
                    .then(|| listed(None, self.affixed_word(affix, stem)))?
            })
            .unwrap_or_default()
    }

    /// A form of several words, cut around the one that takes this affix.
    pub(super) fn affixed_word<'f>(&self, affix: AffixId, form: &'f str) -> [&'f str; 3] {
        if self.affix(affix).suffixes.is_empty() {
            let (first, after) = form.split_at(form.find(' ').unwrap_or(form.len()));
            ["", first, after]
        } else {
            let (before, last) = form.split_at(form.rfind(' ').map_or(0, |space| space + 1));
            [before, last, ""]
        }
    }
}
