//! Generation: takes a stem and an affix, gives the forms.

use super::pattern::Pattern;
use super::{Speller, normalize};
use crate::raw::cell::Cell;
use crate::raw::table::{numbers, pairs};

impl<'a> Speller<'a> {
    pub fn generate(&self, affix: u32, stem: &str) -> Vec<String> {
        let irregular = self.irregular_forms(affix, stem);
        if !irregular.is_empty() {
            return irregular;
        }
        let affix = self.affix(affix);
        match (affix.prefixes, affix.suffixes) {
            (patterns, []) | ([], patterns) => self
                .best(patterns, stem)
                .map_or(Vec::new(), |pattern| self.rewritten(pattern, stem)),
            (prefixes, suffixes) => self.circumfixed(prefixes, suffixes, stem),
        }
    }

    fn rewritten(&self, pattern: Pattern, stem: &str) -> Vec<String> {
        let mut forms = Vec::new();
        let mut found = |form: &str| forms.push(normalize(form, false).into_owned());
        self.rewrite(pattern, stem, &mut String::new(), &mut found);
        forms
    }

    /// In a short stem the prefix may change what the suffix has matched. The next best pair
    /// then takes their place.
    fn circumfixed(&self, prefixes: &[Cell], suffixes: &[Cell], stem: &str) -> Vec<String> {
        let suffixes = self.best_first(suffixes, stem);
        for prefix in self.best_first(prefixes, stem) {
            let prefixed = self.rewritten(prefix, stem);
            for &suffix in &suffixes {
                let forms = prefixed
                    .iter()
                    .flat_map(|form| self.rewritten(suffix, form));
                let forms: Vec<String> = forms.collect();
                if !forms.is_empty() {
                    return forms;
                }
            }
        }
        Vec::new()
    }

    fn best_first(&self, patterns: &[Cell], stem: &str) -> Vec<Pattern<'a>> {
        let mut matching: Vec<Pattern> = numbers(patterns)
            .map(|pattern| self.pattern(pattern))
            .filter(|&pattern| self.matches(pattern, stem))
            .collect();
        matching.sort_by_key(|pattern| std::cmp::Reverse(pattern.from.len()));
        matching
    }

    pub fn has_pattern_for(&self, affix: u32, stem: &str) -> bool {
        let affix = self.affix(affix);
        self.best(affix.prefixes, stem)
            .or_else(|| self.best(affix.suffixes, stem))
            .is_some()
    }

    /// The stems of which some patterns of an affix make `form`, whether or not those win.
    pub fn pattern_stems(&self, affix: u32, form: &str) -> Vec<String> {
        let affix = self.affix(affix);
        let mut stems = vec![form.to_owned()];
        for patterns in [affix.suffixes, affix.prefixes] {
            if patterns.is_empty() {
                continue;
            }
            for form in std::mem::take(&mut stems) {
                for pattern in numbers(patterns).map(|pattern| self.pattern(pattern).reversed()) {
                    let mut found = |stem: &str| stems.push(normalize(stem, false).into_owned());
                    self.rewrite(pattern, &form, &mut String::new(), &mut found);
                }
            }
        }
        stems
    }

    fn best(&self, patterns: &[Cell], stem: &str) -> Option<Pattern<'a>> {
        let patterns = numbers(patterns).map(|pattern| self.pattern(pattern));
        let mut last_first = patterns
            .rev()
            .filter(|&pattern| self.matches(pattern, stem));
        if self.every_pattern_counts {
            last_first.next()
        } else {
            last_first.max_by_key(|pattern| pattern.from.len())
        }
    }

    /// Those listed for the whole stem, or else for the word of it that takes the affix.
    pub fn irregular_forms(&self, affix: u32, stem: &str) -> Vec<String> {
        let listed = |[before, word, after]: [&str; 3]| -> Vec<String> {
            let rows = pairs(self.record_of(word).irregular_forms).filter(|row| row.0 == affix);
            rows.map(|(_, form)| [before, self.record_text(form), after].concat())
                .collect()
        };
        let whole = listed(["", stem, ""]);
        if whole.is_empty() && stem.contains(' ') {
            listed(self.affixed_word(affix, stem))
        } else {
            whole
        }
    }

    /// A form of several words, cut around the one that takes this affix.
    fn affixed_word<'f>(&self, affix: u32, form: &'f str) -> [&'f str; 3] {
        if self.affix(affix).suffixes.is_empty() {
            let (first, after) = form.split_at(form.find(' ').unwrap_or(form.len()));
            ["", first, after]
        } else {
            let (before, last) = form.split_at(form.rfind(' ').map_or(0, |space| space + 1));
            [before, last, ""]
        }
    }
}
