//! Chart mapping (Adolphs et al. 2008): runs rules in order, each for as long as it changes the
//! chart. Of several matches, the one with the oldest edges goes first, as in ACE.

use smallvec::SmallVec;

use super::chart::{Chart, EdgeId};
use super::error::{Budget, ScanError, Scanned};
use super::firing::{Firing, Item, Stage, Trace};
use super::positions;
use crate::format::text::{MappingRule, MappingRuleId};
use crate::ids::{Id, IdVec};
use crate::limits;

pub(super) type Outputs<T> = SmallVec<[T; 2]>;

/// What a chart holds, and how rules match it.
pub(super) trait Items<'l> {
    type Item;
    const STAGE: Stage;
    /// What `outputs` costs.
    const STEPS_OF_A_MATCH: usize = limits::STEPS_OF_A_MATCH;

    /// False only if the rule matches nothing in the chart.
    fn may_apply(&self, _rule: MappingRuleId) -> bool {
        true
    }

    /// False only if the item cannot be that spot of the rule.
    fn fits(&mut self, rule: MappingRuleId, spot: usize, item: &Self::Item) -> Scanned<bool>;

    /// What the rule makes of items that each fit their spot; `None` if they do not fit together.
    fn outputs(
        &mut self,
        rule: MappingRuleId,
        items: &[&Self::Item],
    ) -> Scanned<Option<Outputs<Self::Item>>>;

    /// Asked only of an output.
    fn are_equal(&self, _: &Self::Item, _: &Self::Item) -> bool {
        false
    }

    /// Asked only once a rule has fired.
    fn show(&self, _: &Self::Item) -> Option<Item<'l>> {
        None
    }
}

struct Rewriter<'a, 'l, I: Items<'l>> {
    chart: &'a mut Chart<I::Item>,
    items: &'a mut I,
    trace: &'a mut Trace<'l>,
    /// For each spot of the rule under way the edges that fit it, oldest first.
    candidates: Vec<Vec<EdgeId>>,
    matched: Vec<EdgeId>,
    most_edges: usize,
    budget: Budget,
}

pub(super) fn rewrite<'l, I: Items<'l>>(
    chart: &mut Chart<I::Item>,
    rules: &IdVec<MappingRuleId, MappingRule>,
    items: &mut I,
    trace: &mut Trace<'l>,
) -> Scanned {
    let mut rewriter = Rewriter {
        most_edges: (chart.edges.len() + limits::SPARE_TOKENS) * limits::REWRITES_OF_A_TOKEN,
        chart,
        items,
        trace,
        candidates: Vec::new(),
        matched: Vec::new(),
        budget: Budget(limits::MATCHING_STEPS),
    };
    let mut next = 0;
    while let Some(rule) = rules.get(next) {
        let has_fired = rewriter.run(MappingRuleId::from_index(next), rule)?;
        next = rule.jump.filter(|_| has_fired).map_or(next + 1, Id::index);
    }
    chart.tidy();
    Ok(())
}

impl<'l, I: Items<'l>> Rewriter<'_, 'l, I> {
    /// Says whether the rule has fired. One that jumps fires once at most.
    fn run(&mut self, id: MappingRuleId, rule: &MappingRule) -> Scanned<bool> {
        if !self.items.may_apply(id) || !self.find_candidates(id, rule)? {
            return Ok(false);
        }
        let (mut next, mut has_fired) = (0, false);
        while let Some(&first) = self.candidates[0].get(next) {
            let old_edges = self.chart.edges.len();
            self.matched.clear();
            if !self.try_edge(id, rule, first)? {
                next += 1;
                continue;
            }
            has_fired = true;
            if rule.jump.is_some() {
                break;
            }
            for edge in (old_edges..self.chart.edges.len()).map(EdgeId::from_index) {
                for spot in 0..rule.spots.len() {
                    if self.items.fits(id, spot, &self.chart.edges[edge].item)? {
                        self.candidates[spot].push(edge);
                        // Edges that found no partner before may have one now.
                        next = if spot > 0 { 0 } else { next };
                    }
                }
            }
        }
        Ok(has_fired)
    }

    /// False if some spot has none.
    fn find_candidates(&mut self, id: MappingRuleId, rule: &MappingRule) -> Scanned<bool> {
        self.chart.tidy();
        if self.candidates.len() < rule.spots.len() {
            self.candidates.resize(rule.spots.len(), Vec::new());
        }
        for (spot, candidates) in self.candidates[..rule.spots.len()].iter_mut().enumerate() {
            self.budget.spend(self.chart.live().len(), &rule.name)?;
            candidates.clear();
            for &edge in self.chart.live() {
                if self.items.fits(id, spot, &self.chart.edges[edge].item)? {
                    candidates.push(edge);
                }
            }
            if candidates.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Puts an edge in the next spot, and fires the first match with it that changes the chart.
    #[inline]
    fn try_edge(&mut self, id: MappingRuleId, rule: &MappingRule, edge: EdgeId) -> Scanned<bool> {
        if !self.chart.edges[edge].is_live || self.matched.contains(&edge) {
            return Ok(false);
        }
        let mut work = 1;
        self.matched.push(edge);
        let is_placed = positions::allow(self.chart, rule, &self.matched, &mut work);
        self.budget.spend(work, &rule.name)?;
        let has_fired = is_placed && self.complete(id, rule)?;
        self.matched.pop();
        Ok(has_fired)
    }

    fn complete(&mut self, id: MappingRuleId, rule: &MappingRule) -> Scanned<bool> {
        let (spot, mut work) = (self.matched.len(), 0);
        if spot == rule.spots.len() {
            return self.fire(id, rule);
        }
        if let Some(nearby) = positions::nearby(self.chart, rule, &self.matched, &mut work) {
            self.budget.spend(work + nearby.len(), &rule.name)?;
            for edge in nearby {
                if self.candidates[spot].binary_search(&edge).is_ok()
                    && self.try_edge(id, rule, edge)?
                {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        for index in 0..self.candidates[spot].len() {
            if self.try_edge(id, rule, self.candidates[spot][index])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An output that the chart has already is not added again, and an input that equals an output
    /// stays. So a rule that only fills in a default comes to an end.
    fn fire(&mut self, id: MappingRuleId, rule: &MappingRule) -> Scanned<bool> {
        self.budget.spend(I::STEPS_OF_A_MATCH, &rule.name)?;
        let (old_edges, chart) = (self.chart.edges.len(), &mut *self.chart);
        let items = self.matched.iter().map(|&edge| &chart.edges[edge].item);
        let Some(outputs) = self
            .items
            .outputs(id, &SmallVec::<[_; 4]>::from_iter(items))?
        else {
            return Ok(false);
        };
        let old_vertices = chart.vertex_count();
        let spans = positions::place(chart, rule, &self.matched);
        let mut is_sorted = chart.vertex_count() == old_vertices;
        let mut made = SmallVec::<[EdgeId; 4]>::new();
        for (item, span) in outputs.into_iter().zip(spans) {
            self.budget
                .spend(chart.leaving(span.start).len(), &rule.name)?;
            let twin = chart.leaving(span.start).iter().copied().find(|&other| {
                let other = &chart.edges[other];
                other.span == span && self.items.are_equal(&other.item, &item)
            });
            made.push(twin.unwrap_or_else(|| chart.add(span, item)));
            is_sorted &= chart.rank(span.start) < chart.rank(span.end);
        }
        let mut has_changed = chart.edges.len() > old_edges;
        for input in &self.matched[..rule.inputs] {
            if !made.contains(input) {
                chart.remove(*input);
                has_changed = true;
            }
        }
        if chart.edges.len() > self.most_edges {
            return Err(ScanError::endless(&rule.name));
        }
        if !is_sorted {
            self.sort(rule)?;
        }
        if has_changed && self.trace.is_some() {
            self.record(rule, &made)?;
        }
        Ok(has_changed)
    }

    fn sort(&mut self, rule: &MappingRule) -> Scanned {
        let work = limits::STEPS_OF_A_MATCH * self.chart.vertex_count();
        self.budget.spend(work, &rule.name)?;
        if self.chart.sort() {
            return Ok(());
        }
        Err(ScanError::Grammar(format!(
            "the rule `{}` makes a token that does not end after it starts",
            rule.name
        )))
    }

    fn record(&mut self, rule: &MappingRule, made: &[EdgeId]) -> Scanned {
        let show = |edges: &[EdgeId]| {
            let items = edges.iter().map(|&edge| &self.chart.edges[edge].item);
            Vec::from_iter(items.filter_map(|item| self.items.show(item)))
        };
        let (inputs, context) = self.matched.split_at(rule.inputs);
        let firing = Firing {
            stage: I::STAGE,
            rule: rule.name.clone(),
            inputs: show(inputs),
            context: show(context),
            outputs: show(made),
        };
        let structures = firing.outputs.iter().flat_map(|item| &item.structure);
        let cells: usize = structures.map(|each| each.graph().cells.len()).sum();
        self.trace.get_or_insert_default().push(firing);
        self.budget.spend(limits::TRACE_COST * cells, &rule.name)
    }
}
