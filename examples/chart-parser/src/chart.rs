//! Takes a grammar and a sentence, and fills a packed chart, short spans first.
//!
//! An edge stands for every word or phrase on its span that its structure subsumes. That structure
//! leaves out the restrictor's features, and for a delayed entry it is the lifted one. So the chart
//! has all parses and maybe more; `unpack` tells which are real.

use std::rc::Rc;

use lr_runtime::{DelayedEntry, Instance, Structure, SubsumptionIndex, Word};

use crate::candidates::{Candidate, Candidates};
use crate::grammar::{Grammar, PhraseRule};
use crate::outcome::{Limit, Outcome};
use crate::sentence::{Sentence, Span};
use crate::settings::{Mode, Settings};

pub(crate) type EdgeId = usize;

/// One way to get an edge.
pub(crate) enum Way<'l> {
    Word(Rc<Word<'l>>),
    Entry(DelayedEntry<'l>),
    Phrase { rule: usize, daughters: Vec<EdgeId> },
}

pub(crate) struct Edge<'l> {
    pub structure: Structure<'l>,
    /// The first is the one that its structure comes from. None once it is packed into another.
    pub ways: Vec<Way<'l>>,
    /// The phrase rule of which its structure is a result, if there is one.
    pub rule: Option<Instance<'l>>,
    delay: Delay,
    /// Whether rules have seen it, after which it cannot be packed into another.
    is_used: bool,
}

/// The boldest delay among the entries that have gone into a structure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Delay {
    None,
    Advised,
    AgainstAdvice,
}

/// The edges of one span.
#[derive(Clone, Default)]
pub(crate) struct Cell<'l> {
    pub edges: Vec<EdgeId>,
    index: SubsumptionIndex<'l, EdgeId>,
}

pub(crate) struct Chart<'g, 'l> {
    pub grammar: &'g Grammar<'l>,
    pub settings: Settings,
    pub edges: Vec<Edge<'l>>,
    /// How many edges there have been, counting those that were packed into others.
    added: usize,
    /// By start, and then by length less one.
    pub cells: Vec<Vec<Cell<'l>>>,
    /// A span on which a rule has built two edges from entries that were delayed against the advice.
    /// The chart stops there.
    pub multiplied: Option<Span>,
    pub outcome: Outcome<'l>,
}

/// Those of the finished spans, by start and then by length less one.
type Finished<'l> = [Vec<Candidates<'l>>];

impl<'g, 'l> Chart<'g, 'l> {
    /// Each token has its own mode.
    pub fn new(
        grammar: &'g Grammar<'l>,
        sentence: &Sentence<'l>,
        modes: &[Mode],
        settings: Settings,
    ) -> Self {
        let count = sentence.length;
        let cells = (0..count)
            .map(|start| vec![Cell::default(); count - start])
            .collect();
        let mut chart = Chart {
            grammar,
            settings,
            edges: Vec::new(),
            added: 0,
            cells,
            multiplied: None,
            outcome: Outcome::default(),
        };
        chart.add_entries(sentence, modes);
        let mut finished = Vec::from_iter((0..count).map(|_| Vec::new()));
        for length in 1..=count {
            for start in 0..=count - length {
                if !chart.outcome.unknown.is_empty() || chart.is_full() {
                    return chart;
                }
                let candidates = chart.fill((start, start + length), &finished);
                finished[start].push(candidates);
            }
        }
        chart
    }

    fn cell(&mut self, (start, end): Span) -> &mut Cell<'l> {
        &mut self.cells[start][end - start - 1]
    }

    fn add_entries(&mut self, sentence: &Sentence<'l>, modes: &[Mode]) {
        self.outcome.note(Limit::Stems, sentence.truncated);
        self.outcome.unknown = sentence.gaps();
        for &(span, ref entry) in &sentence.entries {
            let mode = modes[span.0];
            if mode == Mode::Delayed || mode == Mode::Advised && entry.should_delay() {
                // An entry that turns out to have no word would fit everywhere.
                if entry.should_delay() || entry.words().next().is_some() {
                    self.add(span, &entry.structure(), Way::Entry(entry.clone()));
                }
                continue;
            }
            let mut words = entry.words().max_rules(self.settings.max_rules);
            while !self.is_full()
                && let Some(word) = words.next().map(Rc::new)
            {
                let mut daughters = self.grammar.daughters.iter();
                if self.is_whole(span) || daughters.any(|each| each.0.may_take_word(&word)) {
                    self.add(span, word.structure(), Way::Word(Rc::clone(&word)));
                }
            }
            self.outcome.note(Limit::Words, words.truncated());
        }
    }

    fn is_whole(&self, span: Span) -> bool {
        span == (0, self.cells.len())
    }

    /// Adds the phrases of shorter edges, and then those of the span's own.
    fn fill(&mut self, span: Span, finished: &Finished<'l>) -> Candidates<'l> {
        let grammar = self.grammar;
        let is_whole = self.is_whole(span);
        let (unary, others): (Vec<_>, Vec<_>) = (grammar.rules.iter())
            .filter(|rule| is_whole || rule.feeds_a_rule)
            .partition(|rule| rule.is_unary());
        let mut parts = Vec::new();
        for rule in others {
            self.divide(span, rule, span.0, finished, &mut parts);
        }
        let mut next = 0;
        while let Some(&edge) = self.cell(span).edges.get(next) {
            next += 1;
            self.edges[edge].is_used = true;
            for &rule in &unary {
                if grammar.may_take(rule.key, &self.edges[edge])
                    && !self.is_full()
                    && let Some(whole) = self.attach(&rule.restricted, rule.key, edge)
                {
                    self.add_phrase(span, rule, whole, vec![edge]);
                }
            }
        }
        Candidates::new(
            grammar,
            &self.edges,
            &self.cells[span.0][span.1 - span.0 - 1].edges,
        )
    }

    /// Tries each way to divide the rest of a span, from `start` on, among the daughters that have
    /// no part yet.
    fn divide<'f>(
        &mut self,
        span: Span,
        rule: &PhraseRule<'l>,
        start: usize,
        finished: &'f Finished<'l>,
        parts: &mut Vec<&'f [Candidate<'l>]>,
    ) {
        let daughter = rule.daughters.start + parts.len();
        let later = rule.daughters.end - daughter - 1;
        let shortest = if later == 0 { span.1 } else { start + 1 };
        for end in shortest..=span.1.saturating_sub(later) {
            let part = finished[start][end - start - 1].of(daughter);
            if part.is_empty() {
                continue;
            }
            parts.push(part);
            if later == 0 {
                self.apply(span, rule, parts);
            } else {
                self.divide(span, rule, end, finished, parts);
            }
            parts.pop();
        }
    }

    /// Tries each choice of one edge from each part, the key daughter first.
    fn apply(&mut self, span: Span, rule: &PhraseRule<'l>, parts: &[&[Candidate<'l>]]) {
        for key in parts[rule.key - rule.daughters.start] {
            let attach = || {
                self.attach(&rule.restricted, rule.key, key.edge)
                    .map(Box::new)
            };
            if let Some(with_key) = key.in_rule.get_or_init(attach) {
                let mut chosen = vec![key.edge; parts.len()];
                self.complete(span, rule, with_key, parts, &mut chosen);
            }
        }
    }

    /// `parts` are those of the first daughters. The key and the later ones are in place.
    fn complete(
        &mut self,
        span: Span,
        rule: &PhraseRule<'l>,
        partial: &Structure<'l>,
        parts: &[&[Candidate<'l>]],
        chosen: &mut [EdgeId],
    ) {
        let Some((last, earlier)) = parts.split_last() else {
            return self.add_phrase(span, rule, partial.clone(), chosen.to_vec());
        };
        let daughter = rule.daughters.start + earlier.len();
        if daughter == rule.key {
            return self.complete(span, rule, partial, earlier, chosen);
        }
        for &Candidate { edge, .. } in *last {
            if !self.is_full()
                && let Some(longer) = self.attach(partial, daughter, edge)
            {
                chosen[earlier.len()] = edge;
                self.complete(span, rule, &longer, earlier, chosen);
            }
        }
    }

    fn attach(&self, rule: &Structure<'l>, daughter: usize, edge: EdgeId) -> Option<Structure<'l>> {
        self.grammar
            .attach(rule, daughter, &self.edges[edge].structure)
    }

    fn add_phrase(
        &mut self,
        span: Span,
        rule: &PhraseRule<'l>,
        whole: Structure<'l>,
        daughters: Vec<EdgeId>,
    ) {
        // One way stands for all splits of its lists, so it goes to one edge that subsumes them all.
        let splits = self.outcome.splits(whole).into_iter();
        if let Some(mother) = splits.reduce(|one, other| one.generalize(&other)) {
            let rule = rule.number;
            self.add(span, &mother, Way::Phrase { rule, daughters });
        }
    }

    /// Packs a sign into an edge that subsumes it, or makes it an edge and packs others into that.
    fn add(&mut self, span: Span, sign: &Structure<'l>, way: Way<'l>) {
        self.added += 1;
        let mut structure = sign.restricted(&self.grammar.restrictor);
        let mut rule = match way {
            Way::Phrase { rule, .. } => Some(self.grammar.rules[rule].instance),
            _ => None,
        };
        let delay = self.delay(&way);
        if delay != Delay::None
            && let Some(earlier) = self.loop_start(&way)
        {
            (structure, rule) = (structure.generalize(&self.edges[earlier].structure), None);
        }
        let (cell, edges) = (
            &mut self.cells[span.0][span.1 - span.0 - 1],
            &mut self.edges,
        );
        if let Some(&host) = cell.index.find_subsuming(&structure) {
            return edges[host].ways.push(way);
        }
        let mut ways = vec![way];
        for other in cell
            .index
            .remove_subsumed(&structure, |&other| !edges[other].is_used)
        {
            ways.append(&mut edges[other].ways);
            cell.edges.retain(|&edge| edge != other);
        }
        let is_rival = |edge: &Edge| edge.delay == delay && edge.rule == rule;
        if delay == Delay::AgainstAdvice
            && matches!(ways[0], Way::Phrase { .. })
            && cell.edges.iter().any(|&other| is_rival(&edges[other]))
        {
            self.multiplied = Some(span);
        }
        cell.index.insert(structure.clone(), edges.len());
        cell.edges.push(edges.len());
        edges.push(Edge {
            structure,
            ways,
            rule,
            delay,
            is_used: false,
        });
        self.outcome.edges += 1;
    }

    fn delay(&self, way: &Way) -> Delay {
        match way {
            Way::Word(_) => Delay::None,
            Way::Entry(entry) if entry.should_delay() => Delay::Advised,
            Way::Entry(_) => Delay::AgainstAdvice,
            Way::Phrase { daughters, .. } => {
                let delays = daughters.iter().map(|&edge| self.edges[edge].delay);
                delays.fold(Delay::None, Delay::max)
            }
        }
    }

    /// Unary rules can feed each other for ever on what a lifted structure leaves open. So where one applies to a
    /// span for the third time, its result is generalized with the last, until an edge subsumes it.
    fn loop_start(&self, way: &Way) -> Option<EdgeId> {
        let unary = |way: &Way| match way {
            Way::Phrase { rule, daughters } if daughters.len() == 1 => Some((*rule, daughters[0])),
            _ => None,
        };
        let (rule, daughter) = unary(way)?;
        let below = |edge: EdgeId| unary(&self.edges[edge].ways[0]);
        let chain =
            std::iter::successors(Some(daughter), |&edge| below(edge).map(|(_, next)| next));
        let mut repetitions =
            chain.filter(|&edge| below(edge).is_some_and(|(other, _)| other == rule));
        repetitions.next().filter(|_| repetitions.next().is_some())
    }

    fn is_full(&mut self) -> bool {
        let has_no_room = self.added >= self.settings.max_edges;
        self.outcome.note(Limit::Edges, has_no_room) || self.multiplied.is_some()
    }
}
