//! Takes a rule's spelling and a form, gives the forms that the rule makes of it, as they are shown.

use std::cmp::Reverse;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::forms::{Side, fold};
use super::grammar::{Change, Grammar, Language, Spelling};
use super::pattern::{self, Match, SIGNS};
use super::tally::{note, note_if};

/// Only TDL spells differently in the two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Generation,
    Analysis,
}

pub struct Speller<'g> {
    pub grammar: &'g Grammar,
    pub spelling: &'g Spelling,
    pub direction: Direction,
    pub entry: usize,
}

impl Speller<'_> {
    /// `is_bare` says that no rule has spelled the entry's stem yet.
    pub fn spell(&self, form: &str, is_bare: bool) -> Vec<String> {
        let entry = &self.grammar.entries[self.entry];
        let [before, stem, after] = entry.around_head(form);
        let is_stem = self.grammar.compared(form) == self.grammar.compared(entry.stem);
        let own = self
            .spelling
            .own
            .iter()
            .filter(|row| is_stem && row.0 == self.entry);
        let mut forms = Vec::from_iter(own.map(|row| row.1.clone()));
        note_if(!forms.is_empty(), "irregular form of one entry");
        if forms.is_empty() {
            forms = self.spell_head(&stem, is_bare);
        }
        note_if(entry.head.is_some() && !forms.is_empty(), "head word");
        forms
            .iter()
            .map(|form| format!("{before}{form}{after}"))
            .collect()
    }

    fn spell_head(&self, stem: &str, is_bare: bool) -> Vec<String> {
        let irregular = self.irregular_forms(stem);
        if !irregular.is_empty() {
            if is_bare && self.is_listed_in_vain(stem) {
                note("row in another case does not count");
                return Vec::new();
            }
            note("irregular form");
            return irregular;
        }
        let forms = match self.grammar.language {
            Language::Lr => Vec::from_iter(self.lr_form(stem)),
            Language::Tdl => self.tdl_forms(stem),
        };
        note_if(forms.is_empty(), "no pattern matches");
        let Spelling {
            prefixes, suffixes, ..
        } = self.spelling;
        for form in &forms {
            let has_affix = !prefixes.is_empty() || !suffixes.is_empty();
            note_if(has_affix && form == stem, "affix changes nothing");
            let [before, after] = [stem, form].map(|form| form.split(' ').count());
            note_if(after > before, "affix adds a word");
            note_if(after < before, "affix removes a word");
            note(match (prefixes.is_empty(), suffixes.is_empty()) {
                (true, true) => "no affix",
                (false, true) => "prefix",
                (true, false) => "suffix",
                (false, false) => "circumfix",
            });
        }
        forms
    }

    /// The side of a rule that is no circumfix; for a circumfix, the end.
    fn main_side(&self) -> (Side, &[Change]) {
        match (&self.spelling.prefixes[..], &self.spelling.suffixes[..]) {
            (prefixes @ [_, ..], []) => (Side::Start, prefixes),
            (_, suffixes) => (Side::End, suffixes),
        }
    }

    /// The words of a stem, and which of them takes the affix.
    fn affixed_word<'s>(&self, stem: &'s str) -> (Vec<&'s str>, usize) {
        let words = Vec::from_iter(stem.split(' '));
        let index = match self.main_side().0 {
            Side::Start => 0,
            Side::End => words.len() - 1,
        };
        (words, index)
    }

    fn listed(&self, stem: &str) -> Vec<&str> {
        let is_for_stem =
            |row: &&Change| self.grammar.compared(&row.0) == self.grammar.compared(stem);
        let rows = self.spelling.irregulars.iter().filter(is_for_stem);
        rows.map(|row| row.1.as_str()).collect()
    }

    /// Those of the whole stem, or else of the word in it that takes the affix.
    fn irregular_forms(&self, stem: &str) -> Vec<String> {
        let whole = self.listed(stem);
        if !whole.is_empty() {
            return whole.into_iter().map(str::to_owned).collect();
        }
        let (mut words, index) = self.affixed_word(stem);
        let forms = self.listed(words[index]).into_iter().map(|form| {
            note("irregular word among several");
            words[index] = form;
            words.join(" ")
        });
        forms.collect()
    }

    /// In TDL, rows that have a capitalized stem only in another case count only if a pattern
    /// matches it too.
    fn is_listed_in_vain(&self, stem: &str) -> bool {
        let (words, index) = self.affixed_word(stem);
        let mut rows = self.spelling.irregulars.iter();
        self.grammar.language == Language::Tdl
            && fold(words[index]) != words[index]
            && !rows.any(|row| row.0 == words[index])
            && self.tdl_forms(stem).is_empty()
    }

    /// The patterns that match the stem, as they were written. A side without any changes nothing.
    fn matching(&self, side: Side, patterns: &[Change], stem: &str) -> Vec<Change> {
        if patterns.is_empty() {
            return vec![Change::default()];
        }
        let mut matching = patterns.to_vec();
        matching.retain(|pattern| self.best_match(side, pattern, stem).is_some());
        note_if(matching.len() > 1, "patterns compete");
        note_if(
            matching.iter().any(|pattern| pattern.0.contains('V')),
            "letter set",
        );
        note_if(stem.contains(' '), "affix on several words");
        matching
    }

    /// The stem chooses both patterns; the prefix goes on first, and must leave the suffix its match.
    fn lr_form(&self, stem: &str) -> Option<String> {
        let longest_first = |side, patterns| {
            let mut matching = self.matching(side, patterns, stem);
            matching.sort_by_key(|pattern| {
                Reverse(
                    self.best_match(side, pattern, stem)
                        .map(|found| found.end - found.start),
                )
            });
            matching
        };
        let ends = longest_first(Side::End, &self.spelling.suffixes);
        longest_first(Side::Start, &self.spelling.prefixes)
            .iter()
            .flat_map(|prefix| self.rewrite(Side::Start, prefix, stem))
            .find_map(|form| {
                ends.iter()
                    .find_map(|end| self.rewrite(Side::End, end, &form).pop())
            })
    }

    /// Generation takes the last pattern that matches, and analysis each.
    fn tdl_forms(&self, stem: &str) -> Vec<String> {
        let (side, patterns) = self.main_side();
        let matching = self.matching(side, patterns, stem);
        let counted = match self.direction {
            Direction::Generation => 1,
            Direction::Analysis => matching.len(),
        };
        let last_first = matching.iter().rev().take(counted);
        last_first
            .flat_map(|pattern| self.rewrite(side, pattern, stem))
            .collect()
    }

    /// One side of a pattern with its letters as they compare.
    fn lowered(&self, side: &str) -> String {
        let lower = |letter: char| match SIGNS.contains(letter) {
            true => letter.to_string(),
            false => self.grammar.compared(&letter.to_string()),
        };
        side.chars().map(lower).collect()
    }

    fn best_match(&self, side: Side, (from, _): &Change, form: &str) -> Option<Match> {
        pattern::best(
            side,
            &self.lowered(from),
            &self.grammar.compared(form),
            self.grammar.language == Language::Lr,
        )
    }

    fn rewrite(&self, side: Side, pattern: &Change, old: &str) -> Vec<String> {
        let Some(found) = self.best_match(side, pattern, old) else {
            return Vec::new();
        };
        let form = self.grammar.compared(old);
        let changed = found.spelled(&self.lowered(&pattern.1)).into_iter();
        changed
            .map(|changed| {
                self.shown(
                    side,
                    old,
                    [&form[..found.start], &changed, &form[found.end..]].concat(),
                )
            })
            .collect()
    }

    fn shown(&self, side: Side, old: &str, joined: String) -> String {
        let form = self.grammar.compared(old);
        let new = self.grammar.kept(&joined);
        if !is_nfc(&joined) {
            note(match side {
                Side::Start => "prefix merges with the stem",
                Side::End => "suffix merges with the stem",
            });
            let in_place = joined.chars().flat_map(|letter| letter.nfd());
            note_if(!in_place.eq(new.nfd()), "marks change places");
        }
        if !self.grammar.ignores_case {
            return new;
        }
        let shown = self.grammar.with_kept_case(side, old, &new);
        note_if(shown != new, "capital kept");
        note_if(shown == new && old != form, "capital lost");
        shown
    }
}
