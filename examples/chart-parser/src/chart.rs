//! Takes a grammar and tokens, fills a chart from left to right, and gives the parses.
//!
//! A new edge is tried as the last daughter of each rule. All edges to its left are known by then,
//! so no unfinished phrase has to be stored.

use std::cell::OnceCell;
use std::rc::Rc;

use lr_runtime::{DelayedEntry, Resolution, Structure, Word};

use crate::{Grammar, Limit, Mode, Outcome, Settings, Tree};

const LONGEST_UNARY_CHAIN: usize = 100;
/// Edges for each token, beyond which phrases are resolved as they are built.
const CROWDED: usize = 8;

struct Edge<'l> {
    start: usize,
    structure: Structure<'l>,
    /// The phrase rule and the daughters, the last one first; `None` for a lexical edge.
    phrase: Option<(usize, Vec<Rc<Edge<'l>>>)>,
    /// The words of the entries that were resolved at this edge, from right to left.
    words: Vec<Word<'l>>,
    /// For each rule, whether it passes the quick check as the daughter before the last.
    may_precede: Vec<OnceCell<bool>>,
}

struct Chart<'g, 'l> {
    grammar: &'g Grammar<'l>,
    settings: Settings,
    /// The finished edges, by where they end.
    ending_at: Vec<Vec<Rc<Edge<'l>>>>,
    /// Edges that end at the current position and are yet to be tried.
    agenda: Vec<Rc<Edge<'l>>>,
    outcome: Outcome<'l>,
}

pub fn parse<'l>(
    grammar: &Grammar<'l>,
    tokens: &[&str],
    mode: Mode,
    settings: Settings,
) -> Outcome<'l> {
    let mut chart = Chart {
        grammar,
        settings,
        ending_at: vec![Vec::new(); tokens.len() + 1],
        agenda: Vec::new(),
        outcome: Outcome::default(),
    };
    let lexical_edges = chart.look_up(tokens, mode);
    if !chart.outcome.unknown.is_empty() {
        return chart.outcome;
    }
    for (end, edges) in lexical_edges.into_iter().enumerate() {
        chart.agenda = edges;
        while let Some(edge) = chart.agenda.pop() {
            chart.try_rules(&edge);
            if edge.start == 0 && end == tokens.len() {
                chart.try_roots(&edge);
            }
            chart.ending_at[end].push(edge);
        }
    }
    chart.outcome
}

impl<'l> Chart<'_, 'l> {
    /// The lexical edges, by where they end.
    fn look_up(&mut self, tokens: &[&str], mode: Mode) -> Vec<Vec<Rc<Edge<'l>>>> {
        let mut edges = vec![Vec::new(); tokens.len() + 1];
        let mut covered = 0;
        for start in 0..tokens.len() {
            let entries = self.grammar.lexicon.lookup_tokens(&tokens[start..]);
            self.note(Limit::Stems, entries.truncated());
            for (length, entry) in entries {
                if mode == Mode::Delayed || mode == Mode::Advised && entry.should_delay() {
                    self.add(start, entry.delay(), None, Vec::new());
                } else {
                    let mut words = entry.words().max_rules(self.settings.max_rules);
                    while !self.is_full()
                        && let Some(word) = words.next()
                    {
                        self.add(start, word.structure().clone(), None, vec![word]);
                    }
                    self.note(Limit::Words, words.truncated());
                }
                edges[start + length].append(&mut self.agenda);
                covered = covered.max(start + length);
            }
            if covered <= start {
                self.outcome.unknown.push(start);
            }
        }
        edges
    }

    fn try_rules(&mut self, edge: &Rc<Edge<'l>>) {
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let last = rule.daughters.len() - 1;
            let may_precede = |left: &Rc<Edge<'l>>| {
                *left.may_precede[index].get_or_init(|| rule.may_take(last - 1, &left.structure))
            };
            if last == 0 || self.ending_at[edge.start].iter().any(may_precede) {
                self.attach(index, &rule.structure, &[], edge);
            }
        }
    }

    /// Unifies `edge` into a rule that has the daughters `right` of it, and goes on to the left.
    fn attach(
        &mut self,
        index: usize,
        partial: &Structure<'l>,
        right: &[Rc<Edge<'l>>],
        edge: &Rc<Edge<'l>>,
    ) {
        let paths = &self.grammar.rules[index].daughters;
        let place = paths.len() - 1 - right.len();
        let Some(partial) = partial.unify_at(&paths[place], &edge.structure) else {
            return;
        };
        let daughters = [right, std::slice::from_ref(edge)].concat();
        if place == 0 {
            return self.finish(index, partial, &daughters);
        }
        for left in 0..self.ending_at[edge.start].len() {
            let left = Rc::clone(&self.ending_at[edge.start][left]);
            if !self.is_full() {
                self.attach(index, &partial, &daughters, &left);
            }
        }
    }

    /// Adds the edges for a rule that has all its daughters.
    fn finish(&mut self, rule: usize, whole: Structure<'l>, daughters: &[Rc<Edge<'l>>]) {
        let chain = match daughters {
            [only] => 1 + only.unary_chain(),
            _ => 0,
        };
        if chain > LONGEST_UNARY_CHAIN {
            return self.note(Limit::UnaryRules, true);
        }
        let start = daughters[daughters.len() - 1].start;
        for whole in self.split(whole) {
            let mother = whole.without(&self.grammar.deleted_daughters);
            let phrase = || Some((rule, daughters.to_vec()));
            if self.must_resolve(&mother, chain) {
                for resolution in self.resolve(&mother) {
                    let words = resolution.words().to_vec();
                    for structure in self.split(resolution.into_structure()) {
                        self.add(start, structure, phrase(), words.clone());
                    }
                }
            } else {
                self.add(start, mother, phrase(), Vec::new());
            }
        }
    }

    /// Phrases can multiply on what a lifted structure leaves open: without end where unary rules
    /// feed each other, and exponentially where entries were delayed against the advice.
    fn must_resolve(&self, phrase: &Structure<'l>, unary_chain: usize) -> bool {
        let pending = phrase.pending();
        let is_crowded = self.outcome.edges > CROWDED * self.ending_at.len();
        !pending.is_empty()
            && (unary_chain > 1 || is_crowded && !pending.iter().any(DelayedEntry::should_delay))
    }

    /// Records the parses of an edge that spans the sentence.
    fn try_roots(&mut self, edge: &Edge<'l>) {
        let roots = &self.grammar.roots;
        for (index, root) in roots.iter().enumerate() {
            let Some(sentence) = edge.structure.unify(root) else {
                continue;
            };
            for resolution in self.resolve(&sentence) {
                for structure in self.split(resolution.structure().clone()) {
                    let is_counted = roots[..index].iter().any(|r| structure.unify(r).is_some());
                    let tree = edge.tree(self.grammar, &mut resolution.words());
                    let is_bare = matches!(&tree, Tree::Word(word) if word.rules().is_empty());
                    if !is_counted && !is_bare {
                        self.outcome.trees.push(tree);
                    }
                }
            }
        }
    }

    /// Runs the lexical rules of the entries that are pending in a structure.
    fn resolve(&mut self, structure: &Structure<'l>) -> Vec<Resolution<'l>> {
        let mut resolutions = structure.resolve().max_rules(self.settings.max_rules);
        let found: Vec<_> = resolutions.by_ref().take(self.settings.max_edges).collect();
        self.note(Limit::Edges, found.len() == self.settings.max_edges);
        self.note(Limit::Words, resolutions.truncated());
        found
    }

    /// One structure for each way to split the lists that appends are waiting on.
    fn split(&mut self, structure: Structure<'l>) -> Vec<Structure<'l>> {
        if !structure.has_waiting_appends() {
            return vec![structure];
        }
        let splits = structure.split_appends();
        self.note(Limit::Splits, splits.truncated());
        splits.collect()
    }

    fn add(
        &mut self,
        start: usize,
        structure: Structure<'l>,
        phrase: Option<(usize, Vec<Rc<Edge<'l>>>)>,
        words: Vec<Word<'l>>,
    ) {
        if !self.is_full() {
            self.outcome.edges += 1;
            self.agenda.push(Rc::new(Edge {
                start,
                structure,
                phrase,
                words,
                may_precede: vec![OnceCell::new(); self.grammar.rules.len()],
            }));
        }
    }

    fn is_full(&mut self) -> bool {
        let is_full = self.outcome.edges >= self.settings.max_edges;
        self.note(Limit::Edges, is_full);
        is_full
    }

    fn note(&mut self, limit: Limit, is_reached: bool) {
        self.outcome.limits.extend(is_reached.then_some(limit));
    }
}

impl<'l> Edge<'l> {
    /// How many unary rules in a row have built this edge.
    fn unary_chain(&self) -> usize {
        match &self.phrase {
            Some((_, daughters)) if daughters.len() == 1 => 1 + daughters[0].unary_chain(),
            _ => 0,
        }
    }

    /// `later` has the words of the entries that are still pending here, from right to left.
    fn tree(&self, grammar: &Grammar<'l>, later: &mut &[Word<'l>]) -> Tree<'l> {
        let words = match later.split_off(..self.structure.pending().len()) {
            Some(later) if !later.is_empty() => later,
            _ => &self.words,
        };
        let Some((rule, daughters)) = &self.phrase else {
            return Tree::Word(Box::new(words[0].clone()));
        };
        let mut words = words;
        let subtrees = daughters.iter().map(|edge| edge.tree(grammar, &mut words));
        let mut subtrees: Vec<_> = subtrees.collect();
        subtrees.reverse();
        Tree::Phrase(grammar.rules[*rule].name, subtrees)
    }
}
