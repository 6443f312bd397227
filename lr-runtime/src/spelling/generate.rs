//! Generation: takes a stem and an affix, gives the forms.

use std::cmp::Reverse;

use crate::format::forms::IrregularRow;
use crate::format::rows::List;
use crate::format::spelling::{Pattern, Speller};
use crate::ids::{AffixId, PatternId};

/// The rows of an irregular table that count for a stem, and the words around the one they list.
pub(super) struct Listed<'f> {
    pub before: &'f str,
    pub rows: Vec<IrregularRow>,
    pub after: &'f str,
}

impl<'a> Speller<'a> {
    pub fn generate(&self, affix: AffixId, stem: &str) -> Vec<String> {
        let irregular = self.irregular_forms(affix, stem);
        if !irregular.is_empty() {
            return irregular;
        }
        let affix = self.affix(affix);
        let patterns = match (affix.prefixes.is_empty(), affix.suffixes.is_empty()) {
            (true, _) => affix.suffixes,
            (_, true) => affix.prefixes,
            (false, false) => {
                return self
                    .circumfixed(affix.prefixes, affix.suffixes, stem)
                    .into_iter()
                    .map(|(_, form)| form)
                    .collect();
            }
        };
        let best = self.ranked(patterns, stem).into_iter().next();
        best.map_or(Vec::new(), |pattern| self.rewritten(pattern, stem))
    }

    /// Each form, after the stem with the prefix alone. In a short stem the prefix may change what
    /// the suffix has matched. The next best pair then takes their place.
    pub(super) fn circumfixed(
        &self,
        prefixes: List<PatternId>,
        suffixes: List<PatternId>,
        stem: &str,
    ) -> Vec<(String, String)> {
        let suffixes = self.ranked(suffixes, stem);
        for prefix in self.ranked(prefixes, stem) {
            let prefixed = self.rewritten(prefix, stem);
            for &suffix in &suffixes {
                let mut forms = Vec::new();
                for half in &prefixed {
                    forms.extend(
                        self.rewritten(suffix, half)
                            .into_iter()
                            .map(|form| (half.clone(), form)),
                    );
                }
                if !forms.is_empty() {
                    return forms;
                }
            }
        }
        Vec::new()
    }

    /// The patterns that match a stem, the best first.
    fn ranked(&self, patterns: List<PatternId>, stem: &str) -> Vec<Pattern<'a>> {
        let all = patterns.iter().map(|pattern| self.pattern(pattern));
        let mut matching: Vec<Pattern> =
            all.filter(|&pattern| self.matches(pattern, stem)).collect();
        if self.every_pattern_counts.get() {
            matching.reverse();
        } else {
            matching.sort_by_key(|pattern| Reverse(pattern.from.len()));
        }
        matching
    }

    pub fn has_pattern_for(&self, affix: AffixId, stem: &str) -> bool {
        let affix = self.affix(affix);
        let mut patterns = affix.prefixes.iter().chain(affix.suffixes.iter());
        patterns.any(|pattern| self.matches(self.pattern(pattern), stem))
    }

    /// Those listed for the whole stem, or else for the word of it that takes the affix.
    pub fn irregular_forms(&self, affix: AffixId, stem: &str) -> Vec<String> {
        let Listed {
            before,
            rows,
            after,
        } = self.listed(affix, stem);
        let form =
            |row: IrregularRow| [before, self.forms.text(row.other).as_str(), after].concat();
        rows.into_iter().map(form).collect()
    }

    pub(super) fn listed<'f>(&self, affix: AffixId, stem: &'f str) -> Listed<'f> {
        let listed = |[before, word, after]: [&'f str; 3]| {
            let rows = self.forms.record_of(word).irregular_forms();
            Listed {
                before,
                rows: rows.filter(|row| row.affix == affix).collect(),
                after,
            }
        };
        let whole = listed(["", stem, ""]);
        if whole.rows.is_empty() && stem.contains(' ') {
            listed(self.affixed_word(affix, stem))
        } else {
            whole
        }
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
