//! Analysis: takes a form, gives the graph of the forms that affixes could have made it from.
//!
//! A graph, not a list of affix sequences: an affix that changes nothing makes infinitely many.

use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use super::pattern::SUFFIX;
use super::{ANY_ORDER, Speller, affix_bit, form_hash, normalize};
use crate::raw::cell::NONE;
use crate::raw::table::{numbers, pairs};

/// The form that was looked up.
pub const WORD: u32 = 0;

const MOST_FORMS: usize = 1 << 14;
const MOST_BYTES: usize = 1 << 26;
/// The letters at a word's end that are tried decomposed, for suffixes that are accents.
const DECOMPOSED_LETTERS: usize = 8;

/// `affix` makes `result` of `stem`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub stem: u32,
    pub affix: u32,
    pub result: u32,
}

#[derive(Clone, Copy, Debug)]
struct Form {
    start: u32,
    end: u32,
    hash: u32,
    record: u32,
    /// The fewest affixes between it and the word.
    depth: u32,
    /// The affixes that can have made it, and those of them that have been undone.
    makers: u64,
    undone: u64,
}

#[derive(Debug, Default)]
pub struct Analysis {
    text: String,
    forms: SmallVec<[Form; 6]>,
    /// Sorted once the analysis is complete.
    edges: SmallVec<[Edge; 16]>,
    pub truncated: bool,
}

impl Analysis {
    #[inline]
    pub fn form(&self, form: u32) -> &str {
        let Form { start, end, .. } = self.forms[form as usize];
        &self.text[start as usize..end as usize]
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.forms.len() as u32
    }

    #[inline]
    pub fn record(&self, form: u32) -> u32 {
        self.forms[form as usize].record
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    #[inline]
    pub fn edges_from(&self, stem: u32) -> &[Edge] {
        let rest = &self.edges[self.edges.partition_point(|edge| edge.stem < stem)..];
        &rest[..rest.iter().take_while(|edge| edge.stem == stem).count()]
    }

    /// Whether the affix automaton, from `state`, accepts some way from `stem` to the word.
    pub fn leads_to_word(&self, speller: &Speller, stem: u32, state: u32) -> bool {
        if stem == WORD || state == ANY_ORDER {
            return true;
        }
        let mut reached = SmallVec::<[(u32, u32); 8]>::from_slice(&[(stem, state)]);
        let mut done = 0;
        while let Some(&(form, state)) = reached.get(done) {
            for edge in self.edges_from(form) {
                match speller.after(state, edge.affix) {
                    NONE => {}
                    next if edge.result == WORD || next == ANY_ORDER => return true,
                    next if reached.contains(&(edge.result, next)) => {}
                    next => reached.push((edge.result, next)),
                }
            }
            done += 1;
        }
        false
    }

    /// The affix sequences from `stem` to the word that the automaton accepts from `state`;
    /// `None` if finding them takes more than `most` steps.
    pub fn sequences(
        &self,
        speller: &Speller,
        stem: u32,
        state: u32,
        most: usize,
    ) -> Option<Vec<Vec<u32>>> {
        let (mut found, mut partial) = (Vec::new(), vec![(stem, state, Vec::new())]);
        for _ in 0..most {
            let Some((form, state, affixes)) = partial.pop() else {
                return Some(found);
            };
            for edge in self.edges_from(form) {
                let next = speller.after(state, edge.affix);
                if next != NONE && affixes.len() < speller.most_rules as usize {
                    partial.push((
                        edge.result,
                        next,
                        [affixes.as_slice(), &[edge.affix]].concat(),
                    ));
                }
            }
            if form == WORD && !found.contains(&affixes) {
                found.push(affixes);
            }
        }
        None
    }

    /// The number of a form, which is added if it is new; `NONE` past the limits.
    #[inline]
    fn intern(&mut self, speller: &Speller, form: &str, depth: u32) -> u32 {
        let hash = form_hash(form.as_bytes());
        let text = self.text.as_bytes();
        let same = |known: &Form| {
            known.hash == hash && &text[known.start as usize..known.end as usize] == form.as_bytes()
        };
        if let Some(known) = self.forms.iter().position(same) {
            return known as u32;
        }
        if self.forms.len() >= MOST_FORMS || self.text.len() + form.len() > MOST_BYTES {
            self.truncated = true;
            return NONE;
        }
        let start = self.text.len() as u32;
        self.text.push_str(form);
        let (end, record) = (self.text.len() as u32, speller.find(form, hash));
        self.forms.push(Form {
            start,
            end,
            hash,
            record,
            depth,
            makers: 0,
            undone: 0,
        });
        self.count() - 1
    }
}

/// The undoing of affixes on one form.
struct Undoing<'a, 's> {
    speller: &'a Speller<'s>,
    analysis: &'a mut Analysis,
    result: u32,
    form: &'a str,
    wanted: u64,
    /// The earliest form that has to be looked at again.
    revisit: u32,
}

impl Speller<'_> {
    /// The next state of the affix automaton, or `NONE`.
    #[inline]
    pub fn after(&self, state: u32, affix: u32) -> u32 {
        if state == ANY_ORDER {
            return ANY_ORDER;
        }
        pairs(self.affix_orders.row(state))
            .find(|arc| arc.0 == affix)
            .map_or(NONE, |arc| arc.1)
    }

    /// `word` is in normal form.
    pub fn analyse(&self, word: &str) -> Analysis {
        let mut analysis = Analysis {
            text: String::with_capacity(word.len().min(64) * 6),
            ..Analysis::default()
        };
        if analysis.intern(self, word, 0) == NONE {
            return analysis;
        }
        analysis.forms[0].makers = u64::MAX;
        let (mut copy, mut buffer) = (String::new(), String::new());
        let mut next = WORD;
        while next < analysis.count() {
            let current = &mut analysis.forms[next as usize];
            let wanted = current.makers & !current.undone;
            if wanted == 0 || current.depth >= self.most_rules {
                next += 1;
                continue;
            }
            current.undone = current.makers;
            if next != WORD {
                analysis.form(next).clone_into(&mut copy);
            }
            let form = if next == WORD { word } else { &copy };
            let mut undoing = Undoing {
                speller: self,
                analysis: &mut analysis,
                result: next,
                form,
                wanted,
                revisit: next + 1,
            };
            undoing.undo_irregulars();
            undoing.undo_patterns(form, &mut buffer);
            if self.combining_patterns {
                undoing.undo_accents(&mut buffer);
            }
            next = undoing.revisit;
        }
        analysis.edges.sort_unstable();
        analysis.edges.dedup();
        analysis
    }
}

impl Undoing<'_, '_> {
    fn wants(&self, affix: u32) -> bool {
        self.wanted & affix_bit(affix) != 0
    }

    fn intern(&mut self, stem: &str) -> u32 {
        let depth = self.analysis.forms[self.result as usize].depth + 1;
        self.analysis.intern(self.speller, stem, depth)
    }

    fn add_edge(&mut self, stem: u32, affix: u32) {
        if stem == NONE {
            return;
        }
        let depth = self.analysis.forms[self.result as usize].depth + 1;
        let form = &mut self.analysis.forms[stem as usize];
        form.makers |= self.speller.affix(affix).preceders;
        if depth < form.depth {
            (form.depth, form.undone) = (depth, 0);
        }
        if form.makers != form.undone {
            self.revisit = self.revisit.min(stem);
        }
        self.analysis.edges.push(Edge {
            stem,
            affix,
            result: self.result,
        });
    }

    /// Adds the edge if generation leads back to the form.
    fn add_verified(&mut self, stem: &str, affix: u32) {
        let stem = normalize(stem, false);
        if self
            .speller
            .generate(affix, &stem)
            .iter()
            .any(|form| form == self.form)
        {
            let stem = self.intern(&stem);
            self.add_edge(stem, affix);
        }
    }

    fn undo_irregulars(&mut self) {
        let speller = self.speller;
        for (affix, stem) in pairs(
            speller
                .record(self.analysis.record(self.result))
                .irregular_stems,
        ) {
            if self.wants(affix) {
                let stem = self.intern(speller.record_text(stem));
                self.add_edge(stem, affix);
            }
        }
        let form = self.form;
        if !form.bytes().any(|byte| byte == b' ') {
            return;
        }
        let spaces = form.match_indices(' ').map(|(at, _)| at);
        let most = speller.most_irregular_words as usize;
        for at in spaces.clone().take(most) {
            self.undo_irregular_part("", &form[..at], &form[at..]);
        }
        for at in spaces.rev().take(most) {
            self.undo_irregular_part(&form[..=at], &form[at + 1..], "");
        }
    }

    /// `part` may be the irregular form of a stem's first or last word, and be several words.
    fn undo_irregular_part(&mut self, before: &str, part: &str, after: &str) {
        let speller = self.speller;
        for (affix, stem) in pairs(speller.record_of(part).irregular_stems) {
            if self.wants(affix) {
                self.add_verified(&[before, speller.record_text(stem), after].concat(), affix);
            }
        }
    }

    fn undo_patterns(&mut self, form: &str, buffer: &mut String) {
        let speller = self.speller;
        let last = form.bytes().next_back().map_or(0, u32::from);
        let first = form.bytes().next().map_or(0, u32::from);
        for bucket in [last, 256 + first] {
            for id in numbers(speller.patterns_by_byte.row(bucket)) {
                let users = speller.pattern_users.row(id);
                if numbers(users).any(|affix| self.wants(affix)) {
                    let pattern = speller.pattern(id);
                    let mut found = |stem: &str| self.add_stem(stem, pattern.side, numbers(users));
                    speller.rewrite(pattern.reversed(), form, buffer, &mut found);
                }
            }
        }
    }

    /// A suffix that starts with an accent has merged with the stem's last letter.
    fn undo_accents(&mut self, buffer: &mut String) {
        for (at, letter) in self.form.char_indices().rev().take(DECOMPOSED_LETTERS) {
            let parts: Vec<char> = letter.nfd().collect();
            for cut in 1..parts.len() {
                let base = parts[..cut]
                    .iter()
                    .copied()
                    .nfc()
                    .chain(parts[cut..].iter().copied());
                let apart = [
                    &self.form[..at],
                    &base.collect::<String>(),
                    &self.form[at + letter.len_utf8()..],
                ]
                .concat();
                self.undo_patterns(&apart, buffer);
            }
        }
    }

    fn add_stem(&mut self, stem: &str, side: u32, affixes: impl Iterator<Item = u32>) {
        let speller = self.speller;
        let mut known = None;
        for affix in affixes {
            if !self.wants(affix) {
                continue;
            }
            let prefixes = speller.affix(affix).prefixes;
            if side == SUFFIX && !prefixes.is_empty() {
                for prefix in numbers(prefixes).map(|prefix| speller.pattern(prefix).reversed()) {
                    speller.rewrite(prefix, stem, &mut String::new(), &mut |bare| {
                        self.add_verified(bare, affix)
                    });
                }
            } else if !speller.every_pattern_counts {
                self.add_verified(stem, affix);
            } else {
                let form = *known.get_or_insert_with(|| self.intern(stem));
                if form != NONE && !self.is_blocked(form, stem, affix) {
                    self.add_edge(form, affix);
                }
            }
        }
    }

    /// Whether an irregular form keeps the patterns from a stem.
    fn is_blocked(&self, form: u32, stem: &str, affix: u32) -> bool {
        let listed = self
            .speller
            .record(self.analysis.record(form))
            .irregular_forms;
        pairs(listed).any(|row| row.0 == affix)
            || stem.contains(' ') && !self.speller.irregular_forms(affix, stem).is_empty()
    }
}
