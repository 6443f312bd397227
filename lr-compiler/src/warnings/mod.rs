//! Takes what abstract lexicon expansion has seen, gives the warnings about rules.

mod cuts;
mod endless;
mod unspelled;
mod unused;

use std::collections::BTreeMap;

use crate::diagnostic::{Lint, Problem};
use crate::method::expansion::{Automaton, Expander};
use crate::model::Grammar;
use crate::pipeline::Compilation;

/// What one shape's automaton shows.
pub struct Evidence {
    /// The rules that were applied, and whether they ever changed a structure or might have.
    changes: BTreeMap<u32, bool>,
    cuts: Vec<cuts::Cut>,
    cycles: Vec<endless::Cycle>,
}

impl Evidence {
    /// Takes the automaton before tabling has dropped any arc.
    pub fn gather(grammar: &Grammar, expander: &Expander, automaton: &Automaton) -> Self {
        let mut changes = BTreeMap::new();
        for (id, state) in automaton.states.iter().enumerate() {
            for arc in state.known_arcs() {
                let is_idle = arc.target == id && state.words.len() == 1;
                *changes.entry(arc.rule).or_default() |= !is_idle;
            }
        }
        Evidence {
            changes,
            cuts: cuts::find(expander, automaton),
            cycles: endless::cycles(grammar, expander, automaton),
        }
    }
}

fn respells(compilation: &Compilation, rule: u32) -> bool {
    let affixes = &compilation.affixes;
    let affix = affixes.affixes.get(affixes.of_rule[rule as usize] as usize);
    affix.is_some_and(|affix| {
        let mut patterns = affix.prefixes.iter().chain(&affix.suffixes);
        !affix.irregulars.is_empty() || patterns.any(|pattern| pattern.from != pattern.to)
    })
}

/// `evidence` is by shape.
pub fn find(compilation: &Compilation, evidence: &[&Evidence]) -> Vec<Problem> {
    let mut changes = BTreeMap::<u32, bool>::new();
    for (&rule, &changed) in evidence.iter().flat_map(|each| &each.changes) {
        *changes.entry(rule).or_default() |= changed;
    }
    let mut problems = unused::warnings(compilation, |rule| changes.contains_key(&rule));
    problems.extend(
        changes
            .iter()
            .filter(|&(&rule, changed)| !changed && !respells(compilation, rule))
            .map(|(&rule, _)| {
                Problem::warning(
                    Lint::IdleRule,
                    format!("the rule `{}` changes nothing", compilation.rule_name(rule)),
                )
                .at(
                    compilation.grammar.rules[rule as usize].name.span,
                    "each word that it makes is the word that it was given",
                )
                .help("say in its output what is to change, or remove it")
            }),
    );
    problems.extend(unspelled::warnings(compilation));
    problems.extend(cuts::warnings(compilation, evidence));
    problems.extend(endless::warnings(compilation, evidence));
    problems
}
