//! Section 2.3, abstract lexicon expansion. Takes a shape, gives its pruned automaton.
//!
//! The global automaton is unfolded as far as the shape's words lead. A cycle is closed by
//! generalizing its first state until nothing changes (footnote 6). What the budget does not reach
//! is left to the follow relation, so a smaller budget prunes less and never drops a word.

use std::collections::BTreeSet;
use std::rc::Rc;

use lr_runtime::internal::derive::{Ending, LimitReached, Machine, lacks_form, write_form};
use lr_runtime::internal::format::patches::Unknown;
use lr_runtime::internal::graph::{Cause, Copier, Graph};
use lr_runtime::internal::ids::{AffixId, IdVec, ProgramId, RuleId};

use super::automaton::{Arc, Arcs, Automaton, GROUPS, Group, Proof, ShapeState, State, Words};
use super::follow::{Follow, leave_form_open};
use super::global_automaton::cycle_target;
use super::stand_ins::{StandIn, StandIns};
use super::summary::generalize_all;
use super::tabling::StateTable;
use super::unfolding;
use crate::rules::Interpreter;
use crate::source::limits;

/// How hard the compiler tries. Neither setting changes which words there are.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The repetitions of a rule that get states of their own (footnote 7).
    pub unfurl: usize,
    /// Roughly, the cells that the expansion of one shape may go through.
    pub budget: usize,
}

impl Effort {
    /// Common forms may take several times a shape's share, and rare ones only a part of it.
    pub fn budget_at(self, rarity: usize) -> usize {
        self.budget.saturating_mul(limits::SHARES_FOR_COMMON_FORMS)
            >> rarity.saturating_sub(1).min(3)
    }
}

/// What the expansions of all shapes share.
pub struct Expander<'a> {
    pub interpreter: &'a Interpreter<'a>,
    pub stand_ins: &'a StandIns,
    pub effort: Effort,
    /// The rules of each group that may come first, and that may follow each rule.
    first_rules: [Vec<RuleId>; GROUPS.len()],
    followers: IdVec<RuleId, [Vec<RuleId>; GROUPS.len()]>,
    groups: IdVec<RuleId, Group>,
    changes_word_count: IdVec<AffixId, bool>,
}

impl<'a> Expander<'a> {
    pub fn new(
        interpreter: &'a Interpreter<'a>,
        stand_ins: &'a StandIns,
        follow: &Follow,
        effort: Effort,
    ) -> Self {
        let (rules, affixes) = (interpreter.rules, &interpreter.rules.affixes);
        let is_closing =
            |rule| rules.spells(rule) && follow[rule].iter().all(|&next| rules.spells(next));
        let is_closing: IdVec<RuleId, bool> = rules.ids().map(is_closing).collect();
        let group = |rule| match rules.spells(rule) {
            false => Group::Silent,
            true if is_closing[rule] => Group::Closing,
            true if follow[rule]
                .iter()
                .all(|&next| !rules.spells(next) || is_closing[next]) =>
            {
                Group::Inflecting
            }
            true => Group::Deriving,
        };
        let groups: IdVec<RuleId, Group> = rules.ids().map(group).collect();
        let split = |all: &Vec<RuleId>| {
            GROUPS.map(|group| {
                all.iter()
                    .copied()
                    .filter(|&rule| groups[rule] == group)
                    .collect()
            })
        };
        Expander {
            interpreter,
            stand_ins,
            effort,
            first_rules: split(&rules.ids().collect()),
            followers: follow.iter().map(split).collect(),
            groups,
            changes_word_count: affixes
                .affixes
                .ids()
                .map(|affix| affixes.changes_word_count(affix))
                .collect(),
        }
    }

    /// The rules of a group that the follow relation allows after a rule, or on an entry.
    pub fn candidates(&self, last: Option<RuleId>, group: Group) -> &[RuleId] {
        &last.map_or(&self.first_rules, |rule| &self.followers[rule])[group as usize]
    }

    /// Each affix makes a form rarer: one that needs a further affix more so, and a second closing
    /// one most.
    fn rarity_after(&self, state: &State, group: Group) -> usize {
        let is_closed = state
            .rule()
            .is_some_and(|rule| self.groups[rule] == Group::Closing);
        state.rarity
            + match group {
                Group::Silent => 0,
                _ if is_closed => 3,
                Group::Inflecting | Group::Closing => 1,
                Group::Deriving => 2,
            }
    }

    /// `stem_words` is the number of words in the shape's stems.
    pub fn expand(&self, bases: &[Graph], stem_words: usize) -> Automaton {
        self.expand_with(self.effort, bases, stem_words)
    }

    pub fn expand_with(&self, effort: Effort, bases: &[Graph], stem_words: usize) -> Automaton {
        let mut expansion = Expansion {
            expander: self,
            machine: self.interpreter.machine(),
            copier: Copier::default(),
            stem_words,
            states: IdVec::default(),
            table: StateTable::default(),
            agenda: BTreeSet::new(),
            spent: 0,
        };
        let bases = sorted(bases.iter().cloned().map(Rc::new).collect());
        let words = if bases.len() <= limits::WORDS_OF_A_STATE {
            Words::Exact(bases)
        } else {
            expansion.approximation(bases)
        };
        expansion.add_state(State {
            words,
            are_bound: Vec::new(),
            origin: None,
            arcs: UNEXPLORED,
            spelling_rules: 0,
            depth: 0,
            rarity: 0,
        });
        while let Some(&(rarity, group, _, state)) = expansion.agenda.first()
            && expansion.spent < effort.budget_at(rarity)
        {
            expansion.agenda.pop_first();
            expansion.explore(state, group);
        }
        for (_, group, _, state) in expansion.agenda {
            expansion.states[state].arcs[group as usize] = Arcs::Unexplored;
        }
        Automaton {
            states: expansion.states,
        }
        .trimmed()
    }
}

const UNEXPLORED: [Arcs; GROUPS.len()] = [const { Arcs::Unexplored }; GROUPS.len()];

fn sorted(mut words: Vec<Rc<Graph>>) -> Vec<Rc<Graph>> {
    words.sort_unstable();
    words.dedup();
    words
}

/// Why a rule's results on exact words cannot be known exactly.
enum Doubt {
    /// They depend on the form, which differs from entry to entry, or they are very many.
    Results,
    Limit,
}

struct Expansion<'a> {
    expander: &'a Expander<'a>,
    machine: Machine<'a>,
    copier: Copier,
    stem_words: usize,
    states: IdVec<ShapeState, State>,
    table: StateTable,
    /// By rarity first, so that the budget goes to the forms that are looked up most.
    agenda: BTreeSet<(usize, Group, usize, ShapeState)>,
    spent: usize,
}

impl Expansion<'_> {
    fn add_state(&mut self, state: State) -> ShapeState {
        let id = self.states.add(state);
        self.schedule(id);
        id
    }

    fn schedule(&mut self, id: ShapeState) {
        let state = &mut self.states[id];
        let is_bound = |word: &Rc<Graph>| self.expander.interpreter.is_bound(word);
        state.are_bound = state.words.covering().iter().map(is_bound).collect();
        self.table.insert(&state.words, id);
        for group in GROUPS {
            if self.expander.candidates(state.rule(), group).is_empty() {
                state.arcs[group as usize] = Arcs::Known(Vec::new());
            } else {
                self.agenda.insert((
                    self.expander.rarity_after(state, group),
                    group,
                    state.depth,
                    id,
                ));
            }
        }
    }

    fn explore(&mut self, id: ShapeState, group: Group) {
        let is_child = |arc: &&Arc| self.states[arc.target].origin == Some((id, arc.rule));
        let earlier = self.states[id].group(group).unwrap_or_default().iter();
        let children: Vec<_> = earlier
            .filter(is_child)
            .map(|arc| (arc.rule, arc.target))
            .collect();
        let mut arcs = Vec::new();
        for &rule in self.expander.candidates(self.states[id].rule(), group) {
            let (words, proof) = self.apply(id, rule);
            if !words.covering().is_empty() {
                let child = children.iter().find(|child| child.0 == rule);
                let target = self.place(id, rule, child.map(|child| child.1), words);
                arcs.push(Arc {
                    rule,
                    target,
                    proof,
                });
            }
        }
        self.states[id].arcs[group as usize] = Arcs::Known(arcs);
    }

    /// What a rule makes of the words of a state.
    fn apply(&mut self, id: ShapeState, rule: RuleId) -> (Words, Proof) {
        let (interpreter, state) = (self.expander.interpreter, &self.states[id]);
        self.spent += limits::QUICK_CHECK_COST * state.words.covering().len();
        let is_candidate: Vec<bool> = state
            .words
            .covering()
            .iter()
            .map(|word| interpreter.may_apply(rule, word))
            .collect();
        if !is_candidate.contains(&true) {
            return (Words::Exact(Vec::new()), Proof::Certain(Vec::new()));
        }
        let spelling_rules = state.spelling_rules + usize::from(interpreter.rules.spells(rule));
        let outcome = match state.words.clone() {
            Words::Approximate(graphs) => self.apply_approximately(rule, &graphs),
            Words::Exact(words) => {
                match self.apply_exactly(rule, &words, &is_candidate, spelling_rules) {
                    Ok(results) => {
                        let words =
                            sorted(results.iter().map(|(_, word)| Rc::clone(word)).collect());
                        Ok((Words::Exact(words), Proof::Certain(results)))
                    }
                    Err(Doubt::Results) => {
                        self.apply_approximately(rule, &self.without_forms(&words))
                    }
                    Err(Doubt::Limit) => Err(LimitReached),
                }
            }
        };
        outcome.unwrap_or_else(|LimitReached| {
            self.spent = usize::MAX / 2;
            (
                Words::Approximate(vec![Rc::new(Graph::top())]),
                Proof::Possible(None),
            )
        })
    }

    fn apply_exactly(
        &mut self,
        rule: RuleId,
        words: &[Rc<Graph>],
        is_candidate: &[bool],
        spelling_rules: usize,
    ) -> Result<Vec<(usize, Rc<Graph>)>, Doubt> {
        let Expander {
            interpreter,
            stand_ins,
            ..
        } = *self.expander;
        let (signature, orth_path) = (&interpreter.signature, interpreter.rules.orth_path());
        let affix = interpreter
            .rules
            .affix(rule)
            .filter(|_| !orth_path.is_empty());
        if affix.is_some_and(|affix| {
            self.expander.changes_word_count[affix] || spelling_rules > Unknown::LONGEST_AGO
        }) {
            return Err(Doubt::Results);
        }
        self.machine.approximating = false;
        let mut all = Vec::new();
        for (input, word) in words
            .iter()
            .enumerate()
            .filter(|&(input, _)| is_candidate[input])
        {
            self.spent += limits::APPLICATION_COST;
            let (mut results, mut depends_on_form) = (Vec::new(), false);
            let run = |machine: &mut Machine| {
                let outcome = machine.interpret(ProgramId::general(rule));
                if let Cause::Values(one, other) = machine.unifier.cause {
                    let texts = [one, other].map(|at| machine.unifier.graph.view_at(at).text());
                    depends_on_form |= matches!(texts, [Some(one), Some(other)] if stand_ins.is_form_word(one) || stand_ins.is_form_word(other));
                }
                outcome
            };
            self.machine
                .apply(word, run, |result| results.push(result))
                .map_err(|LimitReached| Doubt::Limit)?;
            if depends_on_form {
                return Err(Doubt::Results);
            }
            for mut result in results {
                if lacks_form(signature, &result, orth_path, affix.is_some()) {
                    let form = (0..self.stem_words).map(|word| {
                        stand_ins.text(StandIn::FormWord {
                            spelling_rules,
                            word,
                        })
                    });
                    write_form(signature, &mut result, orth_path, form, Ending::Closed);
                }
                self.spent += result.cells.len();
                let derived = self
                    .copier
                    .copy(signature, &result)
                    .map(|word| (input, Rc::new(word)));
                all.extend(derived.filter(|derived| !all.contains(derived)));
                if all.len() > limits::WORDS_OF_A_STATE * words.len() {
                    return Err(Doubt::Results);
                }
            }
        }
        let distinct: BTreeSet<&Rc<Graph>> = all.iter().map(|(_, word)| word).collect();
        if distinct.len() > limits::WORDS_OF_A_STATE {
            return Err(Doubt::Results);
        }
        Ok(all)
    }

    fn apply_approximately(
        &mut self,
        rule: RuleId,
        graphs: &[Rc<Graph>],
    ) -> Result<(Words, Proof), LimitReached> {
        let interpreter = self.expander.interpreter;
        self.machine.approximating = true;
        let (mut all, mut unfoldings) = (Vec::new(), Vec::new());
        for graph in graphs {
            self.spent += limits::APPLICATION_COST;
            let results = interpreter.apply(&mut self.machine, rule, graph)?;
            unfoldings.push(match interpreter.rules.predicates[rule].as_slice() {
                [program] if results.len() == 1 => {
                    unfolding::unfold(&mut self.machine, program, graph)
                }
                _ => None,
            });
            for mut result in results {
                leave_form_open(interpreter, rule, &mut result);
                self.spent += result.cells.len();
                all.extend(
                    self.copier
                        .copy(&interpreter.signature, &result)
                        .map(Rc::new),
                );
            }
        }
        Ok((
            self.approximation(sorted(all)),
            Proof::Possible(unfolding::common(unfoldings)),
        ))
    }

    fn without_forms(&self, words: &[Rc<Graph>]) -> Vec<Rc<Graph>> {
        let Expander {
            interpreter,
            stand_ins,
            ..
        } = *self.expander;
        words
            .iter()
            .map(|word| Rc::new(stand_ins.forget_forms(&interpreter.signature, word, None)))
            .collect()
    }

    fn approximation(&self, graphs: Vec<Rc<Graph>>) -> Words {
        if graphs.len() <= limits::WORDS_OF_A_STATE {
            Words::Approximate(graphs)
        } else {
            self.generalization(&graphs)
        }
    }

    fn generalization(&self, graphs: &[Rc<Graph>]) -> Words {
        let one = generalize_all(
            &self.expander.interpreter.signature,
            graphs.iter().map(Rc::as_ref),
        );
        Words::Approximate(self.without_forms(&[Rc::new(one)]))
    }

    /// The state for the words that `rule` makes at the state `from`.
    fn place(
        &mut self,
        from: ShapeState,
        rule: RuleId,
        child: Option<ShapeState>,
        words: Words,
    ) -> ShapeState {
        let (states, rules) = (&self.states, self.expander.interpreter.rules);
        let new = State {
            words,
            are_bound: Vec::new(),
            origin: Some((from, rule)),
            arcs: UNEXPLORED,
            spelling_rules: states[from].spelling_rules + usize::from(rules.spells(rule)),
            depth: states[from].depth + 1,
            rarity: self
                .expander
                .rarity_after(&states[from], self.expander.groups[rule]),
        };
        if child.is_none()
            && let Some(same) = self.table.find(states, &new, rules)
        {
            return same;
        }
        let path = std::iter::successors(Some(from), |&id| {
            states[id].origin.map(|(parent, _)| parent)
        });
        let path = path.filter_map(|id| Some((id, states[id].rule()?)));
        match child.or_else(|| cycle_target(path, rule, self.expander.effort.unfurl)) {
            Some(target) => {
                self.widen(target, &new.words);
                target
            }
            None => self.add_state(new),
        }
    }

    /// Makes a state stand for `words` too, and has it explored again if that changes it.
    fn widen(&mut self, id: ShapeState, words: &Words) {
        let all = [words.covering(), self.states[id].words.covering()].concat();
        self.spent += all.iter().map(|word| word.cells.len()).sum::<usize>();
        let widened = self.generalization(&all);
        if widened != self.states[id].words {
            self.states[id].words = widened;
            self.schedule(id);
        }
    }
}
