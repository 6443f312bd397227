//! Analysis: takes a form, and undoes affixes in the orders in which they can occur.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::analysis::{Analysis, Edge, Form};
use super::matcher::Effort;
use crate::format::automaton::affix_set;
use crate::format::patterns::{Pattern, Side};
use crate::format::rows::{List, stable_hash};
use crate::format::spelling::Speller;
use crate::ids::{AffixId, EntryId, FormId, Id, Packed};
use crate::limits;

/// The fewest affixes between a form and the word, and the fewest that shorten.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Distance {
    affixes: u32,
    shortenings: u32,
}

/// What is known of a form while the analysis runs.
#[derive(Clone, Copy)]
struct Progress {
    hash: u32,
    distance: Distance,
    is_waiting: bool,
}

struct Analyser<'a, 's> {
    speller: &'a Speller<'s>,
    analysis: &'a mut Analysis,
    progress: SmallVec<[Progress; 8]>,
    /// For each form two sets: the affixes that can have made it, and those that have been undone.
    sets: SmallVec<[u32; 32]>,
    width: usize,
    /// Filled once there are many forms.
    by_hash: FxHashMap<u32, SmallVec<[FormId; 1]>>,
    waiting: SmallVec<[FormId; 8]>,
    /// The form that is being undone, and the affixes to undo.
    result: FormId,
    wanted: SmallVec<[u32; 4]>,
    /// Whether the pattern that is being undone shortens a form.
    shortens: bool,
    effort: &'a Effort,
    /// Working memory for checking a stem by generation.
    generated: String,
}

impl Speller<'_> {
    /// `word` is in normal form, and `analysis` is empty.
    pub fn analyse(&self, word: &str, analysis: &mut Analysis) {
        analysis.text.reserve(word.len().min(64) * 6);
        analysis.needs_case = !word.is_ascii() && word.contains('σ');
        let width = affix_set::width(self.affixes.count());
        let effort = Effort::default();
        let mut analyser = Analyser {
            effort: &effort,
            generated: String::new(),
            speller: self,
            analysis,
            progress: SmallVec::new(),
            sets: SmallVec::new(),
            width,
            by_hash: FxHashMap::default(),
            waiting: SmallVec::new(),
            result: FormId::WORD,
            shortens: false,
            wanted: SmallVec::from_elem(0, width),
        };
        if analyser.intern(word, Distance::default()).is_some() {
            analyser.run(word);
        }
        analysis.truncated |= effort.is_spent();
        analysis.index_edges();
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
    fn run(&mut self, word: &str) {
        self.sets[..self.width].fill(u32::MAX);
        self.waiting.push(FormId::WORD);
        let (mut copy, mut buffer, mut done) = (String::new(), String::new(), 0);
        while let Some(&next) = self.waiting.get(done) {
            done += 1;
            let progress = &mut self.progress[next.index()];
            progress.is_waiting = false;
            if !self
                .speller
                .allows_rules(progress.distance.affixes as usize + 1)
            {
                continue;
            }
            let (makers, undone) =
                self.sets[2 * self.width * next.index()..].split_at_mut(self.width);
            for ((wanted, &makers), undone) in self.wanted.iter_mut().zip(&*makers).zip(undone) {
                *wanted = makers & !std::mem::replace(undone, makers);
            }
            if next != FormId::WORD {
                self.analysis.form(next).clone_into(&mut copy);
                // A rule may have stored this form, though no sigma is left in the word.
                self.analysis.needs_case |= !copy.is_ascii() && copy.contains('σ');
            }
            let form = if next == FormId::WORD { word } else { &copy };
            self.result = next;
            self.shortens = false;
            self.undo_irregulars(form);
            self.undo_patterns(form, &mut buffer);
        }
    }

    #[inline]
    fn wants(&self, affix: AffixId) -> bool {
        affix_set::contains(&self.wanted, affix)
    }

    /// The id of a form, which is added if it is new; `None` past the limits.
    #[inline]
    fn intern(&mut self, form: &str, distance: Distance) -> Option<FormId> {
        let hash = stable_hash(form.as_bytes());
        let is_same =
            |&id: &FormId| self.progress[id.index()].hash == hash && self.analysis.form(id) == form;
        let known = match self.by_hash.is_empty() {
            true => self.analysis.forms().find(is_same),
            false => self
                .by_hash
                .get(&hash)
                .and_then(|alike| alike.iter().copied().find(is_same)),
        };
        if known.is_some() {
            return known;
        }
        let analysis = &mut *self.analysis;
        if analysis.count() >= limits::STEMS
            || analysis.text.len() + form.len() > limits::STEM_BYTES
        {
            analysis.truncated = true;
            return None;
        }
        let (id, start) = (FormId::from_index(analysis.count()), analysis.text.len());
        analysis.text.push_str(form);
        analysis.forms.push(Form {
            text: start.pack()..analysis.text.len().pack(),
            record: self.speller.forms.find(form, hash),
            edges: 0..0,
        });
        self.progress.push(Progress {
            hash,
            distance,
            is_waiting: false,
        });
        for _ in 0..2 * self.width {
            self.sets.push(0);
        }
        if analysis.count() > limits::STEMS_WITHOUT_TABLE {
            let unlisted = if self.by_hash.is_empty() {
                0
            } else {
                id.index()
            };
            for (index, progress) in self.progress.iter().enumerate().skip(unlisted) {
                self.by_hash
                    .entry(progress.hash)
                    .or_default()
                    .push(FormId::from_index(index));
            }
        }
        Some(id)
    }

    fn stem_distance(&self) -> Distance {
        let Distance {
            affixes,
            shortenings,
        } = self.progress[self.result.index()].distance;
        Distance {
            affixes: affixes + 1,
            shortenings: shortenings + u32::from(self.shortens),
        }
    }

    fn intern_stem(&mut self, stem: &str) -> Option<FormId> {
        let (distance, most) = (self.stem_distance(), self.speller.most_shortenings.get());
        most.is_none_or(|most| distance.shortenings as usize <= most)
            .then(|| self.intern(stem, distance))?
    }

    /// `owner` is the one entry for which it holds, if it does not for all.
    fn add_edge(&mut self, stem: FormId, affix: AffixId, owner: Option<EntryId>) {
        let distance = self.stem_distance();
        let progress = &mut self.progress[stem.index()];
        let nearest = Distance {
            affixes: distance.affixes.min(progress.distance.affixes),
            shortenings: distance.shortenings.min(progress.distance.shortenings),
        };
        let is_nearer = std::mem::replace(&mut progress.distance, nearest) != nearest;
        let (makers, undone) = self.sets[2 * self.width * stem.index()..].split_at_mut(self.width);
        let mut has_work = false;
        for ((makers, undone), preceders) in makers
            .iter_mut()
            .zip(undone)
            .zip(self.speller.preceders.list::<u32>(affix).iter())
        {
            *makers |= preceders;
            if is_nearer {
                *undone = 0;
            }
            has_work |= makers != undone;
        }
        if has_work && !std::mem::replace(&mut progress.is_waiting, true) {
            self.waiting.push(stem);
        }
        let edge = Edge {
            stem,
            affix,
            result: self.result,
        };
        match owner {
            None => self.analysis.edges.push(edge),
            Some(entry) => self.analysis.own_edges.push((entry, edge)),
        }
    }

    /// Adds the edge if generation leads back to the form.
    fn add_verified(&mut self, stem: &str, affix: AffixId) {
        let (form, mut leads_back) = (self.analysis.form(self.result), false);
        let mut compare = |made: &str| leads_back |= made == form;
        self.speller.each_form(
            affix,
            stem,
            None,
            self.effort,
            &mut self.generated,
            &mut compare,
        );
        if leads_back && let Some(stem) = self.intern_stem(stem) {
            self.add_edge(stem, affix, None);
        }
    }

    fn undo_irregulars(&mut self, form: &str) {
        let forms = &self.speller.forms;
        for row in forms
            .record(self.analysis.record(self.result))
            .irregular_stems()
        {
            if self.wants(row.affix)
                && let Some(stem) = self.intern_stem(forms.text(row.other).as_str())
            {
                self.analysis.needs_case |= row.written.is_some();
                self.add_edge(stem, row.affix, row.owner);
            }
        }
        if !form.bytes().any(|byte| byte == b' ') {
            return;
        }
        let spaces = form.match_indices(' ').map(|(at, _)| at);
        let most = self.speller.most_irregular_words.get();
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
            if self.wants(row.affix) && row.owner.is_none() {
                self.analysis.needs_case |= row.written.is_some();
                self.add_verified(
                    &[before, forms.text(row.other).as_str(), after].concat(),
                    row.affix,
                );
            }
        }
    }

    fn undo_patterns(&mut self, form: &str, buffer: &mut String) {
        let speller = self.speller;
        let last = Side::Suffix.bucket(form.bytes().next_back().unwrap_or(0));
        let first = Side::Prefix.bucket(form.bytes().next().unwrap_or(0));
        for bucket in [last, first] {
            for id in speller.buckets.list(bucket).iter() {
                let users = speller.pattern_users.list(id);
                if users.iter().any(|affix| self.wants(affix)) {
                    let pattern = speller.patterns.get(id);
                    speller.undo(pattern, form, self.effort, buffer, &mut |stem| {
                        self.add_stem(stem, pattern, users)
                    });
                }
            }
        }
    }

    fn add_stem(&mut self, stem: &str, pattern: Pattern, affixes: List<AffixId>) {
        let speller = self.speller;
        let mut known = None;
        for affix in affixes.iter() {
            if !self.wants(affix) {
                continue;
            }
            let prefixes = speller.affix(affix).prefixes;
            self.shortens = pattern.traits.shortens;
            if pattern.side == Side::Suffix && !prefixes.is_empty() {
                for prefix in prefixes.iter().map(|prefix| speller.patterns.get(prefix)) {
                    self.shortens = pattern.traits.shortens || prefix.traits.shortens;
                    speller.undo(prefix, stem, self.effort, &mut String::new(), &mut |bare| {
                        self.add_verified(bare, affix)
                    });
                }
            } else if !speller.every_pattern_counts.get() {
                self.add_verified(stem, affix);
            } else if let Some(form) = *known.get_or_insert_with(|| self.intern_stem(stem))
                && !self.is_blocked(form, stem, affix)
            {
                self.add_edge(form, affix, None);
            }
        }
    }

    /// Whether an irregular form keeps the patterns from a stem.
    fn is_blocked(&self, form: FormId, stem: &str, affix: AffixId) -> bool {
        let mut listed = self
            .speller
            .forms
            .record(self.analysis.record(form))
            .irregular_forms();
        listed.any(|row| row.affix == affix)
            || stem.bytes().any(|byte| byte == b' ')
                && !self.speller.listed(affix, stem, None).rows.is_empty()
    }
}
