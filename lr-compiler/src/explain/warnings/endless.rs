//! Rules that feed themselves without end.
//!
//! A cycle in an automaton may be one that a shrinking list ends. So each is tried on an entry,
//! and reported only if it still applies after many rounds, to a word that has not got smaller.

use std::collections::{BTreeSet, VecDeque};

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{RuleId, ShapeId};
use lr_runtime::internal::spelling::Effort;

use crate::emit::Compilation;
use crate::method::automaton::{Arc, Automaton};
use crate::model::Grammar;
use crate::rules::Interpreter;
use crate::source::{Lint, Problem, limits};

pub struct Cycle {
    /// The rules that lead to it.
    approach: Vec<RuleId>,
    rules: Vec<RuleId>,
}

pub fn cycles(grammar: &Grammar, interpreter: &Interpreter, automaton: &Automaton) -> Vec<Cycle> {
    // A limit on spelling rules ends every cycle that has one.
    let counts = |arc: &&Arc| {
        grammar.settings.max_spelling_rules.is_none() || !interpreter.rules.spells(arc.rule)
    };
    let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
    for (id, state) in automaton.states.with_ids() {
        for arc in state
            .known_arcs()
            .filter(counts)
            .filter(|arc| arc.target <= id)
        {
            let mut waiting = VecDeque::from([(arc.target, Vec::new())]);
            let mut visited = BTreeSet::from([arc.target]);
            while let Some((at, mut rules)) = waiting.pop_front() {
                if at == id {
                    rules.push(arc.rule);
                    if seen.insert(BTreeSet::from_iter(rules.clone())) {
                        found.push(Cycle {
                            approach: automaton.route(arc.target),
                            rules,
                        });
                    }
                    break;
                }
                let onward = automaton.states[at]
                    .known_arcs()
                    .filter(counts)
                    .filter(|next| visited.insert(next.target));
                waiting.extend(
                    onward.map(|next| (next.target, [rules.as_slice(), &[next.rule]].concat())),
                );
            }
            if found.len() == limits::CYCLE_TRIALS {
                return found;
            }
        }
    }
    found
}

pub fn warnings(compilation: &Compilation, mut cycles: Vec<(ShapeId, &Cycle)>) -> Vec<Problem> {
    let (mut reported, mut trials, mut problems) =
        (Vec::<BTreeSet<RuleId>>::new(), Vec::new(), Vec::new());
    cycles.sort_by_key(|(_, cycle)| cycle.rules.len());
    for (shape, cycle) in cycles {
        let members = BTreeSet::from_iter(cycle.rules.iter().copied());
        if reported.iter().any(|known| known.is_subset(&members))
            || trials.iter().filter(|tried| **tried == members).count() >= limits::CYCLE_TRIALS
        {
            continue;
        }
        if is_endless(compilation, shape, cycle) {
            problems.push(warning(compilation, shape, cycle));
            reported.push(members);
        } else {
            trials.push(members);
        }
    }
    problems
}

fn is_endless(compilation: &Compilation, shape: ShapeId, cycle: &Cycle) -> bool {
    let (image, interpreter) = (compilation.image(), compilation.interpreter());
    let entry = compilation.shapes.shapes[shape].first_entry();
    let mut machine = interpreter.machine();
    let mut apply = |(form, words): (String, Vec<Graph>), rule: &RuleId| {
        let form = match compilation.rules.affix(*rule) {
            None => form,
            Some(affix) => image
                .speller
                .generate(affix, &form, entry, &Effort::default())
                .into_iter()
                .next()?,
        };
        let results = words
            .iter()
            .filter_map(|word| interpreter.apply(&mut machine, *rule, word).ok())
            .flatten();
        let mut words: Vec<Graph> = results
            .filter_map(|word| word.canonical(&interpreter.signature))
            .collect();
        words.sort_by_key(|word| std::cmp::Reverse(word.cells.len()));
        words.truncate(limits::WORDS_OF_A_ROUND);
        (!words.is_empty()).then_some((form, words))
    };
    let shape = &compilation.shapes.shapes[shape];
    let stem = image
        .speller
        .normal
        .get()
        .compared(compilation.shapes.entries[entry].inflected())
        .into_owned();
    let Some(mut latest) = cycle
        .approach
        .iter()
        .try_fold((stem, shape.bases.clone()), &mut apply)
    else {
        return false;
    };
    let size = |(form, words): &(String, Vec<Graph>)| {
        (words[0].cells.len() + words[0].appends.len(), form.len())
    };
    let (mut history, longest) = (Vec::new(), latest.0.len() + limits::FOLLOWED_FORM_BYTES);
    while history.len() < limits::ENDLESS_ROUNDS
        && latest.0.len() < longest
        && size(&latest).0 < shape.bases[0].cells.len() * limits::ROUND_GROWTH + limits::ROUND_CELLS
    {
        if history.contains(&latest) {
            return !image.merge_duplicates.get();
        }
        history.push(latest.clone());
        let Some(next) = cycle.rules.iter().try_fold(latest, &mut apply) else {
            return false;
        };
        latest = next;
    }
    history
        .get(history.len() / 2)
        .is_some_and(|earlier| size(&latest) > size(earlier))
}

fn warning(compilation: &Compilation, shape: ShapeId, cycle: &Cycle) -> Problem {
    let mut rules = cycle.rules.clone();
    let first = (0..rules.len())
        .min_by_key(|&index| rules[index])
        .unwrap_or(0);
    rules.rotate_left(first);
    let name = |rule: &RuleId| format!("`{}`", compilation.rule_name(*rule));
    let message = match rules.as_slice() {
        [only] => format!("the rule {} feeds itself without end", name(only)),
        several => format!(
            "the rules {} feed each other without end",
            several.iter().map(name).collect::<Vec<_>>().join(", ")
        ),
    };
    let mut problem = Problem::warning(Lint::EndlessRules, message);
    for (rule, next) in rules.iter().zip(rules.iter().cycle().skip(1)) {
        problem = problem.at(
            compilation.grammar.rules[*rule].name.span,
            format!("its output is an input of {}", name(next)),
        );
    }
    let round = rules
        .iter()
        .chain(&rules[..1])
        .map(name)
        .collect::<Vec<_>>()
        .join(" -> ");
    let entry = compilation.entry_name(compilation.shapes.shapes[shape].first_entry());
    problem
        .note(format!(
            "the cycle {round} gives the entry `{entry}` infinitely many words"
        ))
        .help("if that is a slip, have the output say something that the input rules out")
}
