//! The graph of the forms that affixes could have made a word from.
//!
//! A graph, not a list of affix sequences: an affix that changes nothing makes infinitely many.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::format::lifts::Sequence;
use crate::format::spelling::Speller;
use crate::ids::{AffixId, EntryId, FormId, Id, OrderId, RecordId, all_ids};
use crate::limits;

impl FormId {
    /// In an analysis, the form that was looked up.
    pub const WORD: FormId = FormId::new(0);
}

/// `affix` makes `result` of `stem`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub stem: FormId,
    pub affix: AffixId,
    pub result: FormId,
}

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub text: Range<u32>,
    pub record: Option<RecordId>,
    /// The edges that start at it, once the analysis is complete.
    pub edges: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// The forms, of which one may be the start of another.
    pub(super) text: String,
    pub(super) forms: SmallVec<[Form; 8]>,
    pub(super) edges: SmallVec<[Edge; 16]>,
    /// Those of the irregular forms that one entry has to itself.
    pub(super) own_edges: Vec<(EntryId, Edge)>,
    /// Whether a limit has left some stems out.
    pub truncated: bool,
    /// Whether a form may be shown otherwise than it compares, even after a stem in lower case.
    pub needs_case: bool,
}

#[inline]
pub(super) fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Analysis {
    #[inline]
    pub fn form(&self, form: FormId) -> &str {
        &self.text[wide(&self.forms[form.index()].text)]
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.forms.len()
    }

    pub fn forms(&self) -> impl Iterator<Item = FormId> {
        all_ids(self.count())
    }

    #[inline]
    pub fn record(&self, form: FormId) -> Option<RecordId> {
        self.forms[form.index()].record
    }

    /// In the order of their affixes.
    #[inline]
    pub fn edges_from(&self, stem: FormId) -> &[Edge] {
        &self.edges[wide(&self.forms[stem.index()].edges)]
    }

    /// Sorts the edges, and tells each form which start at it.
    #[inline]
    pub(super) fn index_edges(&mut self) {
        self.edges.sort_unstable();
        self.edges.dedup();
        for (index, edge) in (0..).zip(&self.edges) {
            let edges = &mut self.forms[edge.stem.index()].edges;
            *edges = if edges.end == 0 { index } else { edges.start }..index + 1;
        }
    }

    /// The graph for an entry whose own irregular forms take the place of others.
    pub fn for_entry(&self, speller: &Speller, entry: EntryId) -> Analysis {
        let mut own = self.clone();
        own.edges.retain(|edge| {
            let mut rows = speller
                .forms
                .record(self.record(edge.stem))
                .irregular_forms();
            !rows.any(|row| row.affix == edge.affix && row.owner == Some(entry))
        });
        own.edges.extend(
            self.own_edges
                .iter()
                .filter(|each| each.0 == entry)
                .map(|each| each.1),
        );
        own.forms.iter_mut().for_each(|form| form.edges = 0..0);
        own.index_edges();
        own
    }

    /// Whether the automaton of affixes, from `order`, accepts some way from `stem` to the word.
    #[inline]
    pub fn leads_to_word(&self, speller: &Speller, stem: FormId, order: OrderId) -> bool {
        let mut steps = limits::DEPTH_FIRST_STEPS;
        self.finds_way(speller, stem, order, &mut steps)
            || steps == 0 && self.shortest_way(speller, stem, order).is_some()
    }

    /// A search that keeps no list of where it has been, and so gives up when `steps` are used up.
    fn finds_way(
        &self,
        speller: &Speller,
        stem: FormId,
        order: OrderId,
        steps: &mut usize,
    ) -> bool {
        if stem == FormId::WORD && speller.is_final(order) {
            return true;
        }
        *steps = steps.saturating_sub(1);
        self.edges_from(stem).iter().any(|edge| {
            let next = speller.after(order, edge.affix).filter(|_| *steps > 0);
            next.is_some_and(|next| self.finds_way(speller, edge.result, next, steps))
        })
    }

    /// The edges of one such way.
    pub fn shortest_way(
        &self,
        speller: &Speller,
        stem: FormId,
        order: OrderId,
    ) -> Option<SmallVec<[Edge; 4]>> {
        self.shortest_way_to(speller, stem, order, |last| speller.is_final(last))
    }

    /// Like `shortest_way`, for a way that ends in a state of which `is_goal` holds.
    pub fn shortest_way_to(
        &self,
        speller: &Speller,
        stem: FormId,
        order: OrderId,
        is_goal: impl Fn(OrderId) -> bool,
    ) -> Option<SmallVec<[Edge; 4]>> {
        // Each place that is reached, with the place and the edge that led to it.
        let mut reached = SmallVec::<[(FormId, OrderId, Option<(usize, Edge)>); 8]>::new();
        reached.push((stem, order, None));
        let (mut seen, mut done) = (FxHashSet::default(), 0);
        while let Some(&(form, order, last)) = reached.get(done) {
            if form == FormId::WORD && is_goal(order) {
                let back = std::iter::successors(last, |&(before, _)| reached[before].2);
                let mut way: SmallVec<_> = back.map(|(_, edge)| edge).collect();
                way.reverse();
                return Some(way);
            }
            for &edge in self.edges_from(form) {
                let Some(next) = speller.after(order, edge.affix) else {
                    continue;
                };
                let is_new =
                    reached.len() < limits::STEMS_WITHOUT_TABLE || seen.insert((edge.result, next));
                if is_new {
                    reached.push((edge.result, next, Some((done, edge))));
                }
            }
            done += 1;
        }
        None
    }

    /// The affix sequences from `stem` to the word that the automaton accepts from `order`, sorted.
    /// `None` if there are too many to tell.
    #[inline]
    pub fn sequences(
        &self,
        speller: &Speller,
        stem: FormId,
        order: OrderId,
    ) -> Option<SmallVec<[Sequence; 4]>> {
        let mut found = SmallVec::<[Sequence; 4]>::new();
        let mut partial = SmallVec::<[(FormId, OrderId, Sequence); 4]>::new();
        partial.push((stem, order, Sequence::new()));
        for _ in 0..limits::SEQUENCE_STEPS {
            let Some((form, order, affixes)) = partial.pop() else {
                found.sort_unstable();
                found.dedup();
                return Some(found);
            };
            if speller.allows_rules(affixes.len() + 1) {
                for edge in self.edges_from(form) {
                    if let Some(next) = speller.after(order, edge.affix) {
                        let mut longer = Sequence::from_slice(&affixes);
                        longer.push(edge.affix);
                        partial.push((edge.result, next, longer));
                    }
                }
            }
            if form == FormId::WORD && speller.is_final(order) {
                found.push(affixes);
            }
        }
        None
    }
}
