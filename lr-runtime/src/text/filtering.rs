//! Lexical filtering. It derives the words of the entries that a rule may remove, and then those of
//! the entries that may be the context for one of these. What the rules remove is noted in the
//! entries, which stay delayed.

use smallvec::SmallVec;

use super::admission::FilterSpot;
use super::attach::Attached;
use super::chart::{Chart, Span, VertexId};
use super::error::{ScanError, Scanned};
use super::expressions::Expressions;
use super::firing::{Item, Stage, Trace};
use super::lattice::Token;
use super::rewriter::{Items, Outputs, rewrite};
use super::skeleton::graph_of;
use crate::format::signature::Signature;
use crate::format::text::{Letters, MappingRule, MappingRuleId, Path};
use crate::graph::{Failure, Graph, Unifier};
use crate::ids::{Id, IdVec};
use crate::{Word, limits};

type Rules = IdVec<MappingRuleId, MappingRule>;
type Spots = SmallVec<[FilterSpot; 4]>;

/// An entry or a word, by its number. A token is `None`: it only shows which vertices follow which.
type Numbered = Option<usize>;

fn span(vertices: std::ops::Range<usize>) -> Span {
    let [start, end] = [vertices.start, vertices.end].map(VertexId::from_index);
    Span { start, end }
}

fn chart_of(tokens: &[Token]) -> Chart<Numbered> {
    let last = tokens.iter().map(|token| token.vertices.end).max();
    let mut chart = Chart::new(last.unwrap_or(0) + 1);
    for alike in tokens.chunk_by(|one, next| one.vertices == next.vertices) {
        chart.add(span(alike[0].vertices()), None);
    }
    chart
}

pub(super) fn filter<'l>(
    signature: &'l Signature<'l>,
    (rules, expressions): (&Rules, &Expressions),
    tokens: &[Token],
    attached: &mut Attached<'l>,
    trace: &mut Trace<'l>,
) -> Scanned {
    let mut words = Words {
        rules,
        expressions,
        unifier: Unifier::new(signature, Graph::default()),
        attached,
        all: Vec::new(),
        totals: vec![None; attached.entries.len()],
        held: 0,
        truncated: false,
    };
    if words.derive_inputs()? {
        words.derive_contexts(tokens)?;
        // As in ACE, the words with the fewest rules are the oldest.
        let mut order = Vec::from_iter(0..words.all.len());
        order.sort_by_key(|&it| (words.all[it].word.rule_ids().len(), words.all[it].entry));
        let mut chart = chart_of(tokens);
        for number in order {
            chart.add(words.span_of(words.all[number].entry), Some(number));
        }
        rewrite(&mut chart, rules, &mut words, trace)?;
        let removed = chart.edges.iter().filter(|edge| !edge.is_live);
        for number in removed.flat_map(|edge| edge.item) {
            words.all[number].is_removed = true;
        }
    }
    let Words {
        all,
        totals,
        truncated,
        ..
    } = words;
    attached.truncated |= truncated;
    let mut is_empty = vec![false; totals.len()];
    for of_entry in all.chunk_by(|one, next| one.entry == next.entry) {
        let removed = of_entry.iter().filter(|each| each.is_removed);
        let removed = Vec::from_iter(removed.map(|each| each.word.rule_ids().collect()));
        let entry = of_entry[0].entry;
        is_empty[entry] = Some(removed.len()) == totals[entry];
        if !is_empty[entry] && !removed.is_empty() {
            let delayed = &mut attached.entries[entry].delayed;
            *delayed = delayed.without(removed);
        }
    }
    let mut is_empty = is_empty.into_iter();
    attached.entries.retain(|_| is_empty.next() != Some(true));
    Ok(())
}

struct Derived<'l> {
    entry: usize,
    word: Word<'l>,
    /// Those that it may fit, once it has been built to tell. Until then its entry's count.
    spots: Option<Spots>,
    is_removed: bool,
}

struct Words<'a, 'l> {
    rules: &'a Rules,
    expressions: &'a Expressions,
    unifier: Unifier<'l>,
    attached: &'a Attached<'l>,
    /// Entry by entry.
    all: Vec<Derived<'l>>,
    /// For each entry whose words have been derived: their number, or more if that is not known.
    totals: Vec<Option<usize>>,
    held: usize,
    truncated: bool,
}

impl<'l> Words<'_, 'l> {
    fn span_of(&self, entry: usize) -> Span {
        span(self.attached.entries[entry].vertices())
    }

    fn spots_of(&self, word: usize) -> &[FilterSpot] {
        let Derived { entry, spots, .. } = &self.all[word];
        spots
            .as_deref()
            .unwrap_or(&self.attached.admissions[*entry].spots)
    }

    fn has_input(&self, spots: &[FilterSpot]) -> bool {
        spots
            .iter()
            .any(|&(rule, spot)| spot < self.rules[rule].inputs)
    }

    /// False if no word can be removed.
    fn derive_inputs(&mut self) -> Scanned<bool> {
        for (entry, admission) in self.attached.admissions.iter().enumerate() {
            if self.has_input(&admission.spots) {
                self.derive(entry)?;
            }
        }
        (0..self.all.len()).try_for_each(|word| self.test(word))?;
        Ok((0..self.all.len()).any(|word| self.has_input(self.spots_of(word))))
    }

    fn derive_contexts(&mut self, tokens: &[Token]) -> Scanned {
        let (mut chart, mut spots, mut entries) = (chart_of(tokens), Vec::new(), Vec::new());
        for (word, Derived { entry, .. }) in self.all.iter().enumerate() {
            chart.add(self.span_of(*entry), Some(spots.len()));
            spots.push(self.spots_of(word));
        }
        for entry in (0..self.totals.len()).filter(|&entry| self.totals[entry].is_none()) {
            let own = &self.attached.admissions[entry].spots[..];
            // Two words of one entry can be two spots of one rule.
            let of_rules = own.chunk_by(|one, next| one.0 == next.0);
            for _ in 0..of_rules.map(<[_]>::len).max().unwrap_or(0) {
                chart.add(self.span_of(entry), Some(spots.len()));
            }
            spots.push(own);
            entries.push(entry);
        }
        let mut rehearsal = Rehearsal {
            is_matched: vec![false; spots.len()],
            spots,
        };
        rewrite(&mut chart, self.rules, &mut rehearsal, &mut None)?;
        let is_matched = rehearsal.is_matched.into_iter().skip(self.all.len());
        let mut matched = entries.into_iter().zip(is_matched).filter(|it| it.1);
        matched.try_for_each(|(entry, _)| self.derive(entry))
    }

    fn derive(&mut self, entry: usize) -> Scanned {
        let (mut words, before) = (self.attached.entries[entry].delayed.words(), self.all.len());
        for word in words.by_ref().take(limits::FILTERED_WORDS) {
            self.hold(limits::WORD_OVERHEAD + word.rule_ids().len())?;
            self.all.push(Derived {
                entry,
                word,
                spots: None,
                is_removed: false,
            });
        }
        let count = self.all.len() - before;
        let is_cut = count == limits::FILTERED_WORDS || words.truncated();
        self.truncated |= is_cut;
        self.totals[entry] = Some(count + usize::from(is_cut));
        Ok(())
    }

    fn hold(&mut self, cells: usize) -> Scanned {
        self.held += cells;
        match self.held > limits::HELD_CELLS {
            true => Err(ScanError::too_many(
                "cells of words to filter",
                limits::HELD_CELLS,
            )),
            false => Ok(()),
        }
    }

    /// Builds a word, and notes the spots whose types and expressions it passes.
    fn test(&mut self, word: usize) -> Scanned {
        if self.all[word].spots.is_some() {
            return Ok(());
        }
        let (graph, mut fitting) = (self.all[word].word.structure().graph(), Spots::new());
        for &spot in self.spots_of(word) {
            fitting.extend(self.may_fit(spot, graph)?.then_some(spot));
        }
        self.hold(graph.cells.len())?;
        self.all[word].spots = Some(fitting);
        Ok(())
    }

    fn may_fit(&self, (rule, spot): FilterSpot, word: &Graph) -> Scanned<bool> {
        let (signature, rule) = (self.unifier.signature, &self.rules[rule]);
        let value = |path: &Path| word.view().follow(signature, path.iter().copied());
        let mut fits = rule.spots[spot].types.iter().all(|test| {
            value(&test.path).is_none_or(|it| signature.meet(it.ty(signature), test.ty).is_some())
        });
        for pattern in &rule.spots[spot].patterns {
            let id = pattern.expression;
            fits = fits
                && match value(&pattern.path).and_then(|value| value.text()) {
                    Some(text) if self.expressions.may_match(id, Letters::of(text)) => {
                        self.expressions.search(id, text, &rule.name)?.is_match()?
                    }
                    _ => false,
                };
        }
        Ok(fits)
    }
}

impl<'l> Items<'l> for Words<'_, 'l> {
    type Item = Numbered;
    const STAGE: Stage = Stage::Filtering;
    const STEPS_OF_A_MATCH: usize = limits::STEPS_OF_A_UNIFICATION;

    fn fits(&mut self, rule: MappingRuleId, spot: usize, item: &Numbered) -> Scanned<bool> {
        Ok(item.is_some_and(|word| self.spots_of(word).contains(&(rule, spot))))
    }

    fn outputs(
        &mut self,
        rule: MappingRuleId,
        items: &[&Numbered],
    ) -> Scanned<Option<Outputs<Numbered>>> {
        let words = items.iter().copied().flatten().copied();
        for (spot, word) in words.clone().enumerate() {
            self.test(word)?;
            if !self.spots_of(word).contains(&(rule, spot)) {
                return Ok(None);
            }
        }
        let (unifier, nodes) = (&mut self.unifier, &self.rules[rule].nodes);
        unifier.restart(&graph_of(nodes), 0);
        let outcome = words.zip(&nodes.places).try_for_each(|(word, &place)| {
            unifier.add_graph(place, self.all[word].word.structure().graph())?;
            unifier.settle()
        });
        self.truncated |= outcome == Err(Failure::Limit);
        Ok(outcome.ok().map(|()| Outputs::new()))
    }

    fn show(&self, item: &Numbered) -> Option<Item<'l>> {
        let Derived { entry, word, .. } = &self.all[(*item)?];
        let rules = word.rules().into_iter().map(|rule| rule.name());
        let names = Vec::from_iter([word.entry().name()].into_iter().chain(rules));
        let characters = self.attached.entries[*entry].characters();
        Some(Item::new(&names.join(" "), characters, None))
    }
}

/// Finds the words and entries that lie as a rule asks, and removes nothing.
struct Rehearsal<'a> {
    spots: Vec<&'a [FilterSpot]>,
    is_matched: Vec<bool>,
}

impl Items<'_> for Rehearsal<'_> {
    type Item = Numbered;
    const STAGE: Stage = Stage::Filtering;

    fn fits(&mut self, rule: MappingRuleId, spot: usize, item: &Numbered) -> Scanned<bool> {
        Ok(item.is_some_and(|number| self.spots[number].contains(&(rule, spot))))
    }

    fn outputs(
        &mut self,
        _: MappingRuleId,
        items: &[&Numbered],
    ) -> Scanned<Option<Outputs<Numbered>>> {
        for &number in items.iter().copied().flatten() {
            self.is_matched[number] = true;
        }
        Ok(None)
    }
}
