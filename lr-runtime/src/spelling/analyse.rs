//! Analysis: takes a form, and undoes affixes in the orders in which they can occur.

use smallvec::SmallVec;

use super::analysis::Analysis;
use super::frontier::Frontier;
use super::matcher::Effort;
use crate::format::patterns::{Pattern, Side};
use crate::format::rows::List;
use crate::format::spelling::Speller;
use crate::ids::{AffixId, ChangeId, FormId, PatternId};

type Changes = SmallVec<[(ChangeId, AffixId); 16]>;

struct Analyser<'a, 's> {
    speller: &'a Speller<'s>,
    frontier: Frontier<'a, 's>,
    effort: &'a Effort,
    /// Working memory: for a copy of the current form, a stem of it, and what that stem generates.
    copy: String,
    undone: String,
    generated: String,
}

impl Speller<'_> {
    /// `word` is in normal form, and `analysis` is empty.
    pub fn analyse(&self, word: &str, analysis: &mut Analysis) {
        let effort = Effort::default();
        let mut analyser = Analyser {
            speller: self,
            frontier: Frontier::new(self, analysis),
            effort: &effort,
            copy: String::new(),
            undone: String::new(),
            generated: String::new(),
        };
        analyser.frontier.start(word);
        while analyser.frontier.advance() {
            analyser.undo_irregulars();
            analyser.undo_patterns();
        }
        analysis.index_edges();
        analysis.truncated |= effort.is_spent();
        // A rule may have stored a form with a sigma, though none is left in the word.
        analysis.needs_case |= self.normal.get().folds_case()
            && !analysis.text.is_ascii()
            && analysis.text.contains('σ');
    }

    /// The stems of which some patterns of an affix make `form`, whether or not those win.
    pub fn pattern_stems(&self, affix: AffixId, form: &str) -> Vec<String> {
        let affix = self.affix(affix);
        let mut stems = vec![form.to_owned()];
        for patterns in [affix.suffixes, affix.prefixes] {
            if patterns.is_empty() {
                continue;
            }
            for form in std::mem::take(&mut stems) {
                let all = patterns.iter().map(|pattern| self.patterns.get(pattern));
                for pattern in all.filter(|pattern| !pattern.traits.is_lossy) {
                    self.undo(
                        pattern,
                        &form,
                        &Effort::default(),
                        &mut String::new(),
                        &mut |stem| stems.push(stem.to_owned()),
                    );
                }
            }
        }
        stems
    }
}

impl Analyser<'_, '_> {
    #[inline]
    fn undo_irregulars(&mut self) {
        let (forms, frontier) = (&self.speller.forms, &mut self.frontier);
        let record = forms.record(frontier.analysis.record(frontier.current));
        for row in record.irregular_stems() {
            if frontier.wants(row.affix)
                && let Some(stem) = frontier.stem(forms.text(row.other).as_str(), false)
            {
                frontier.analysis.needs_case |= row.written.is_some();
                frontier.add_edge(stem, row.affix, false, row.owner);
            }
        }
        let most = self.speller.most_irregular_words.get();
        if most == 0 || !has_space(frontier.form()) {
            return;
        }
        let form = frontier.form().to_owned();
        let spaces = form.match_indices(' ').map(|(at, _)| at);
        for at in spaces.clone().take(most) {
            self.undo_irregular_part("", &form[..at], &form[at..]);
        }
        for at in spaces.rev().take(most) {
            self.undo_irregular_part(&form[..=at], &form[at + 1..], "");
        }
    }

    /// `part` may be the irregular form of a stem's first or last word, and be several words.
    fn undo_irregular_part(&mut self, before: &str, part: &str, after: &str) {
        let forms = &self.speller.forms;
        for row in forms.record_of(part).irregular_stems() {
            if self.frontier.wants(row.affix) && row.owner.is_none() {
                self.frontier.analysis.needs_case |= row.written.is_some();
                let stem = [before, forms.text(row.other).as_str(), after].concat();
                self.add_verified(&stem, row.affix, false);
            }
        }
    }

    /// Goes through the suffixes in the order of their patterns, however they are undone.
    #[inline]
    fn undo_patterns(&mut self) {
        let (speller, form) = (self.speller, self.frontier.form().as_bytes());
        let last = Side::Suffix.bucket(form.last().copied().unwrap_or(0));
        let first = Side::Prefix.bucket(form.first().copied().unwrap_or(0));
        let mut changes = Changes::new();
        self.read_ending(&mut changes);
        let suffixes = speller.buckets.list::<PatternId>(last);
        let mut suffixes = suffixes.iter().peekable();
        for &(change, affix) in &changes {
            let change = speller.endings.change(change);
            while let Some(earlier) = suffixes.next_if(|&each| each < change.pattern) {
                self.undo_by_matching(earlier);
            }
            let (added, shortens) = (change.added, change.shortens);
            if let Some(stem) = self.frontier.changed_stem(added, change.dropped, shortens) {
                self.add_unless_blocked(stem, affix, shortens);
            }
        }
        for pattern in suffixes.chain(speller.buckets.list(first).iter()) {
            self.undo_by_matching(pattern);
        }
    }

    /// Gives the changes that have made the current form, in their order.
    #[inline]
    fn read_ending(&self, changes: &mut Changes) {
        let endings = &self.speller.endings;
        let (mut step, mut letters) = (endings.first.get(), self.frontier.form().chars());
        loop {
            if let Some(list) = step.found {
                for (change, affix) in endings.change_list(list) {
                    if self.frontier.wants(affix) {
                        changes.push((change, affix));
                    }
                }
            }
            let Some(state) = step.next else { break };
            step = endings.step(state, letters.next_back());
        }
        changes.sort_unstable();
    }

    fn undo_by_matching(&mut self, pattern: PatternId) {
        let speller = self.speller;
        let users = speller.pattern_users.list(pattern);
        if !users.iter().any(|affix| self.frontier.wants(affix)) {
            return;
        }
        let [mut form, mut undone] = [&mut self.copy, &mut self.undone].map(std::mem::take);
        self.frontier.form().clone_into(&mut form);
        let pattern = speller.patterns.get(pattern);
        speller.undo(pattern, &form, self.effort, &mut undone, &mut |stem| {
            self.add_matched(stem, pattern, users)
        });
        (self.copy, self.undone) = (form, undone);
    }

    fn add_matched(&mut self, stem: &str, pattern: Pattern, affixes: List<AffixId>) {
        let (speller, shortens) = (self.speller, pattern.traits.shortens);
        let mut known = None;
        for affix in affixes.iter() {
            if !self.frontier.wants(affix) {
                continue;
            }
            let prefixes = speller.affix(affix).prefixes;
            if pattern.side == Side::Suffix && !prefixes.is_empty() {
                for prefix in prefixes.iter().map(|prefix| speller.patterns.get(prefix)) {
                    speller.undo(prefix, stem, self.effort, &mut String::new(), &mut |bare| {
                        self.add_verified(bare, affix, shortens || prefix.traits.shortens)
                    });
                }
            } else if !speller.every_pattern_counts.get() {
                self.add_verified(stem, affix, shortens);
            } else if let Some(stem) =
                *known.get_or_insert_with(|| self.frontier.stem(stem, shortens))
            {
                self.add_unless_blocked(stem, affix, shortens);
            }
        }
    }

    /// Adds the edge if generation leads back to the form.
    fn add_verified(&mut self, stem: &str, affix: AffixId, shortens: bool) {
        let (form, mut leads_back) = (self.frontier.form(), false);
        let mut compare = |made: &str| leads_back |= made == form;
        self.speller.each_form(
            affix,
            stem,
            None,
            self.effort,
            &mut self.generated,
            &mut compare,
        );
        if leads_back && let Some(stem) = self.frontier.stem(stem, shortens) {
            self.frontier.add_edge(stem, affix, shortens, None);
        }
    }

    /// Adds the edge of a pattern, unless an irregular form keeps the patterns from the stem.
    #[inline]
    fn add_unless_blocked(&mut self, stem: FormId, affix: AffixId, shortens: bool) {
        let (speller, analysis) = (self.speller, &*self.frontier.analysis);
        let is_blocked = speller.affix(affix).has_irregulars && {
            let mut rows = speller
                .forms
                .record(analysis.record(stem))
                .irregular_forms();
            let text = analysis.form(stem);
            rows.any(|row| row.affix == affix && row.owner.is_none())
                || has_space(text) && !speller.listed(affix, text, None).rows.is_empty()
        };
        if !is_blocked {
            self.frontier.add_edge(stem, affix, shortens, None);
        }
    }
}

/// For a word this is quicker than `contains`.
#[inline]
fn has_space(text: &str) -> bool {
    text.bytes().any(|byte| byte == b' ')
}
