//! Takes a grammar and tokens, and fills a packed chart, short spans first.
//!
//! An edge stands for every word or phrase on its span that its structure subsumes. That structure
//! leaves out the restrictor's features, and for a delayed entry it is the lifted one. So the chart
//! has all parses and maybe more; `unpack` tells which are real.

use std::borrow::Cow;
use std::rc::Rc;

use lr_runtime::{DelayedEntry, Structure, Word};

use crate::grammar::Grammar;
use crate::outcome::{Limit, Outcome};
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
    /// The first is the one that its structure comes from.
    pub ways: Vec<Way<'l>>,
    /// The phrase rule of which its structure is a result, if there is one.
    rule: Option<usize>,
    /// Whether a delayed entry has gone into its structure.
    is_lifted: bool,
    /// The rules that have been tried with it as their key daughter.
    as_key: Vec<(usize, Option<Structure<'l>>)>,
}

/// The edges of one span.
#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub edges: Vec<EdgeId>,
    /// How many of those the rules have seen.
    finished: usize,
    /// For each daughter of a rule, the finished edges that it may take.
    fitting: Vec<Vec<EdgeId>>,
}

pub(crate) struct Chart<'g, 'l> {
    pub grammar: &'g Grammar<'l>,
    pub settings: Settings,
    pub edges: Vec<Edge<'l>>,
    /// How many edges there have been, counting those that were packed into others.
    added: usize,
    /// By start, and then by length less one.
    pub cells: Vec<Vec<Cell>>,
    pub outcome: Outcome<'l>,
}

/// A start and an end.
type Span = (usize, usize);

impl<'g, 'l> Chart<'g, 'l> {
    pub fn new(grammar: &'g Grammar<'l>, tokens: &[&str], mode: Mode, settings: Settings) -> Self {
        let count = tokens.len();
        let cells = (0..count)
            .map(|start| vec![Cell::default(); count - start])
            .collect();
        let mut chart = Chart {
            grammar,
            settings,
            edges: Vec::new(),
            added: 0,
            cells,
            outcome: Outcome::default(),
        };
        chart.look_up(tokens, mode);
        for length in 1..=count {
            for start in 0..=count - length {
                if chart.outcome.unknown.is_empty() && !chart.is_full() {
                    chart.fill((start, start + length));
                }
            }
        }
        chart
    }

    fn cell(&mut self, (start, end): Span) -> &mut Cell {
        &mut self.cells[start][end - start - 1]
    }

    fn look_up(&mut self, tokens: &[&str], mode: Mode) {
        let mut covered = 0;
        for start in 0..tokens.len() {
            let entries = self.grammar.lexicon.lookup_tokens(&tokens[start..]);
            self.outcome.note(Limit::Stems, entries.truncated());
            for (length, entry) in entries {
                let span = (start, start + length);
                covered = covered.max(span.1);
                if mode == Mode::Delayed || mode == Mode::Advised && entry.should_delay() {
                    // An entry that turns out to have no word would fit everywhere.
                    if entry.should_delay() || entry.words().next().is_some() {
                        self.add(span, &entry.structure(), Way::Entry(entry));
                    }
                    continue;
                }
                let mut words = entry.words().max_rules(self.settings.max_rules);
                while !self.is_full()
                    && let Some(word) = words.next().map(Rc::new)
                {
                    self.add(span, word.structure(), Way::Word(Rc::clone(&word)));
                }
                self.outcome.note(Limit::Words, words.truncated());
            }
            if covered <= start {
                self.outcome.unknown.push(start);
            }
        }
    }

    /// Adds the phrases of shorter edges, and then those of the span's own.
    fn fill(&mut self, span: Span) {
        let grammar = self.grammar;
        for (index, rule) in grammar.rules.iter().enumerate() {
            if rule.daughters.len() > 1 {
                self.combine(span, index, span.0, &mut Vec::new());
            }
        }
        while let cell = self.cell(span)
            && let Some(&edge) = cell.edges.get(cell.finished)
        {
            cell.finished += 1;
            cell.fitting.resize(grammar.daughters.len(), Vec::new());
            for (index, rule) in grammar.rules.iter().enumerate() {
                for daughter in rule.daughters.clone() {
                    if !self.may_take(daughter, edge) {
                        continue;
                    }
                    self.cell(span).fitting[daughter].push(edge);
                    if rule.daughters.len() == 1 {
                        self.apply(span, index, &[edge]);
                    }
                }
            }
        }
    }

    fn may_take(&self, daughter: usize, edge: EdgeId) -> bool {
        let (daughter, edge) = (self.grammar.daughters[daughter].0, &self.edges[edge]);
        daughter.may_take(&edge.structure)
            && edge
                .rule
                .is_none_or(|rule| daughter.may_follow(self.grammar.rules[rule].instance))
    }

    /// Tries each choice of edges for the daughters after `chosen`, the next one starting at `start`.
    fn combine(&mut self, span: Span, rule: usize, start: usize, chosen: &mut Vec<EdgeId>) {
        let daughters = &self.grammar.rules[rule].daughters;
        let daughter = daughters.start + chosen.len();
        let Some(later) = daughters.end.checked_sub(daughter + 1) else {
            return self.apply(span, rule, chosen);
        };
        let shortest = if later == 0 { span.1 } else { start + 1 };
        for end in shortest..=span.1.saturating_sub(later) {
            for index in 0..self
                .cell((start, end))
                .fitting
                .get(daughter)
                .map_or(0, Vec::len)
            {
                chosen.push(self.cell((start, end)).fitting[daughter][index]);
                self.combine(span, rule, end, chosen);
                chosen.pop();
            }
        }
    }

    fn apply(&mut self, span: Span, index: usize, daughters: &[EdgeId]) {
        if self.is_full() {
            return;
        }
        let (grammar, rule) = (self.grammar, &self.grammar.rules[index]);
        // An edge meets many neighbours, so the rule with it as the key is kept.
        let key = daughters[rule.key - rule.daughters.start];
        let edge = &mut self.edges[key];
        let place = edge
            .as_key
            .iter()
            .position(|tried| tried.0 == index)
            .unwrap_or_else(|| {
                edge.as_key.push((
                    index,
                    grammar.attach(&rule.structure, rule.key, &edge.structure),
                ));
                edge.as_key.len() - 1
            });
        let Some(with_key) = &self.edges[key].as_key[place].1 else {
            return;
        };
        let mut whole = Cow::Borrowed(with_key);
        for (daughter, &edge) in rule
            .daughters
            .clone()
            .zip(daughters)
            .filter(|each| each.0 != rule.key)
        {
            let Some(longer) = grammar.attach(&whole, daughter, &self.edges[edge].structure) else {
                return;
            };
            whole = Cow::Owned(longer);
        }
        // One way stands for all splits of its lists, so it goes to one edge that subsumes them all.
        let splits = self.outcome.splits(whole.into_owned());
        if let Some(mother) = splits
            .into_iter()
            .reduce(|one, other| one.generalize(&other))
        {
            self.add(
                span,
                &mother,
                Way::Phrase {
                    rule: index,
                    daughters: daughters.to_vec(),
                },
            );
        }
    }

    /// Packs a sign into an edge that subsumes it, or makes it an edge and packs others into that.
    fn add(&mut self, span: Span, sign: &Structure<'l>, way: Way<'l>) {
        self.added += 1;
        let mut structure = sign.restricted(&self.grammar.restrictor);
        let mut rule = match way {
            Way::Phrase { rule, .. } => Some(rule),
            _ => None,
        };
        let is_lifted = match &way {
            Way::Word(_) => false,
            Way::Entry(_) => true,
            Way::Phrase { daughters, .. } => {
                daughters.iter().any(|&edge| self.edges[edge].is_lifted)
            }
        };
        if is_lifted && let Some(earlier) = self.loop_start(&way) {
            (structure, rule) = (structure.generalize(&self.edges[earlier].structure), None);
        }
        let (cell, edges) = (
            &mut self.cells[span.0][span.1 - span.0 - 1],
            &mut self.edges,
        );
        if let Some(&host) = cell
            .edges
            .iter()
            .find(|&&host| edges[host].structure.subsumes(&structure))
        {
            return edges[host].ways.push(way);
        }
        let mut ways = vec![way];
        let mut waiting = cell.edges.split_off(cell.finished);
        waiting.retain(|&other| {
            let is_packed = structure.subsumes(&edges[other].structure);
            if is_packed {
                ways.append(&mut edges[other].ways);
            }
            !is_packed
        });
        cell.edges.extend(waiting.into_iter().chain([edges.len()]));
        edges.push(Edge {
            structure,
            ways,
            rule,
            is_lifted,
            as_key: Vec::new(),
        });
        self.outcome.edges += 1;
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
        self.outcome
            .note(Limit::Edges, self.added >= self.settings.max_edges)
    }
}
