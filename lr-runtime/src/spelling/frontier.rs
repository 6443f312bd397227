//! Grows the graph of an analysis, and knows which affixes are still to be undone on which form.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::analysis::{Analysis, Edge, Form, wide};
use crate::format::automaton::affix_set;
use crate::format::rows::stable_hash;
use crate::format::spelling::Speller;
use crate::ids::{AffixId, EntryId, FormId, Id, Packed};
use crate::limits;

/// The fewest affixes between a form and the word, and the fewest that shorten.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Distance {
    affixes: u32,
    shortenings: u32,
}

#[derive(Clone, Copy)]
struct Progress {
    distance: Distance,
    is_waiting: bool,
}

/// For one unit of a set of affixes: those that can have made a form, and those that have been undone.
#[derive(Clone, Copy, Default)]
struct Makers {
    possible: u32,
    undone: u32,
}

pub(super) struct Frontier<'a, 's> {
    speller: &'a Speller<'s>,
    pub analysis: &'a mut Analysis,
    progress: SmallVec<[Progress; 16]>,
    makers: SmallVec<[Makers; 32]>,
    waiting: SmallVec<[FormId; 16]>,
    /// The affixes to undo on the current form.
    wanted: SmallVec<[u32; 8]>,
    /// Filled once there are many forms.
    by_hash: FxHashMap<u32, SmallVec<[FormId; 1]>>,
    /// The units of a set of affixes.
    width: usize,
    /// How many of the waiting forms have had their turn.
    done: usize,
    /// The form that is being undone.
    pub current: FormId,
    /// The lengths of all forms together.
    bytes: usize,
}

impl<'a, 's> Frontier<'a, 's> {
    #[inline]
    pub fn new(speller: &'a Speller<'s>, analysis: &'a mut Analysis) -> Self {
        Frontier {
            speller,
            analysis,
            progress: SmallVec::new(),
            makers: SmallVec::new(),
            waiting: SmallVec::new(),
            wanted: SmallVec::new(),
            by_hash: FxHashMap::default(),
            width: affix_set::width(speller.affixes.count()),
            done: 0,
            current: FormId::WORD,
            bytes: 0,
        }
    }

    /// Adds the word itself, which any affix can have made.
    #[inline]
    pub fn start(&mut self, word: &str) {
        self.wanted.resize(self.width, 0);
        self.analysis.text.reserve(word.len().min(64) * 4);
        self.analysis.text.push_str(word);
        if let Some(word) = self.add(0..word.len(), Distance::default()) {
            for unit in &mut self.makers {
                unit.possible = u32::MAX;
            }
            self.waiting.push(word);
        }
    }

    /// Makes the next form that has affixes to undo the current one. False if there is none.
    #[inline]
    pub fn advance(&mut self) -> bool {
        while let Some(&next) = self.waiting.get(self.done) {
            self.done += 1;
            let progress = &mut self.progress[next.index()];
            progress.is_waiting = false;
            if self
                .speller
                .allows_rules(progress.distance.affixes as usize + 1)
            {
                let makers = &mut self.makers[self.width * next.index()..];
                for (wanted, unit) in self.wanted.iter_mut().zip(makers) {
                    *wanted = unit.possible & !std::mem::replace(&mut unit.undone, unit.possible);
                }
                self.current = next;
                return true;
            }
        }
        false
    }

    #[inline]
    pub fn form(&self) -> &str {
        self.analysis.form(self.current)
    }

    #[inline]
    pub fn wants(&self, affix: AffixId) -> bool {
        affix_set::contains(&self.wanted, affix)
    }

    /// The id of a stem of the current form; `None` past the limits.
    pub fn stem(&mut self, stem: &str, shortens: bool) -> Option<FormId> {
        let end = self.analysis.text.len();
        self.analysis.text.push_str(stem);
        self.intern(end..end + stem.len(), end, shortens)
    }

    /// Like `stem`, for the current form with `dropped` in place of its last `added` bytes.
    #[inline]
    pub fn changed_stem(&mut self, added: usize, dropped: &str, shortens: bool) -> Option<FormId> {
        let form = wide(&self.analysis.forms[self.current.index()].text);
        let (text, kept) = (&mut self.analysis.text, form.start..form.end - added);
        let end = text.len();
        if dropped.is_empty() {
            return self.intern(kept, end, shortens);
        }
        text.extend_from_within(kept);
        text.push_str(dropped);
        self.intern(end..self.analysis.text.len(), end, shortens)
    }

    /// `stem` is a part of the analysis's text, of which only the first `end` bytes were in use.
    #[inline]
    fn intern(&mut self, stem: Range<usize>, end: usize, shortens: bool) -> Option<FormId> {
        let (distance, most) = (self.distance(shortens), self.speller.most_shortenings.get());
        let is_allowed = most.is_none_or(|most| distance.shortenings as usize <= most);
        let known = is_allowed.then(|| self.find(stem.clone()));
        let added = (known == Some(None)).then(|| self.add(stem, distance));
        if added.flatten().is_none() {
            self.analysis.text.truncate(end);
        }
        added.or(known)?
    }

    #[inline]
    fn find(&self, stem: Range<usize>) -> Option<FormId> {
        let (text, forms) = (self.analysis.text.as_bytes(), &self.analysis.forms[..]);
        let is_same = |form: &Form| {
            let other = wide(&form.text);
            other.len() == stem.len() && (other == stem || text[other] == text[stem.clone()])
        };
        if self.by_hash.is_empty() {
            return forms.iter().position(is_same).map(FormId::from_index);
        }
        let alike = self.by_hash.get(&stable_hash(&text[stem.clone()]))?;
        alike.iter().copied().find(|id| is_same(&forms[id.index()]))
    }

    #[inline]
    fn add(&mut self, text: Range<usize>, distance: Distance) -> Option<FormId> {
        let analysis = &mut *self.analysis;
        let id = FormId::from_index(self.progress.len());
        if id.index() >= limits::STEMS || self.bytes + text.len() > limits::STEM_BYTES {
            analysis.truncated = true;
            return None;
        }
        self.bytes += text.len();
        analysis.forms.push(Form {
            text: text.start.pack()..text.end.pack(),
            record: self.speller.forms.find(&analysis.text.as_bytes()[text]),
            edges: 0..0,
        });
        self.progress.push(Progress {
            distance,
            is_waiting: false,
        });
        for _ in 0..self.width {
            self.makers.push(Makers::default());
        }
        if id.index() >= limits::STEMS_WITHOUT_TABLE {
            self.list_by_hash(id);
        }
        Some(id)
    }

    #[cold]
    fn list_by_hash(&mut self, newest: FormId) {
        let by_hash = &mut self.by_hash;
        let first = if by_hash.is_empty() {
            0
        } else {
            newest.index()
        };
        for id in (first..=newest.index()).map(FormId::from_index) {
            let hash = stable_hash(self.analysis.form(id).as_bytes());
            by_hash.entry(hash).or_default().push(id);
        }
    }

    /// That of a stem of the current form.
    #[inline]
    fn distance(&self, shortens: bool) -> Distance {
        let own = self.progress[self.current.index()].distance;
        Distance {
            affixes: own.affixes + 1,
            shortenings: own.shortenings + u32::from(shortens),
        }
    }

    /// `affix` makes the current form of `stem`: for the entry `owner`, or else for all.
    #[inline]
    pub fn add_edge(
        &mut self,
        stem: FormId,
        affix: AffixId,
        shortens: bool,
        owner: Option<EntryId>,
    ) {
        let distance = self.distance(shortens);
        let progress = &mut self.progress[stem.index()];
        let nearest = Distance {
            affixes: distance.affixes.min(progress.distance.affixes),
            shortenings: distance.shortenings.min(progress.distance.shortenings),
        };
        let is_nearer = std::mem::replace(&mut progress.distance, nearest) != nearest;
        let makers = &mut self.makers[self.width * stem.index()..];
        let (preceders, mut has_work) = (self.speller.preceders.list::<u32>(affix), false);
        for (unit, preceders) in makers.iter_mut().zip(preceders.iter()) {
            unit.possible |= preceders;
            if is_nearer {
                unit.undone = 0;
            }
            has_work |= unit.possible != unit.undone;
        }
        if has_work && !std::mem::replace(&mut progress.is_waiting, true) {
            self.waiting.push(stem);
        }
        let edge = Edge {
            stem,
            affix,
            result: self.current,
        };
        match owner {
            None => self.analysis.edges.push(edge),
            Some(entry) => self.analysis.own_edges.push((entry, edge)),
        }
    }
}
