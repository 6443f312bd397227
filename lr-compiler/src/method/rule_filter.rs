//! Takes the phrase rules, gives for each daughter the rules whose results can be that daughter,
//! and for each rule the daughter to fill first.

use lr_runtime::internal::format::phrases::PhraseTables;
use lr_runtime::internal::format::write::Writer;
use lr_runtime::internal::graph::{Failure, Graph, Outline, Unifier};
use lr_runtime::internal::ids::{Id, InstanceId, all_ids};
use rayon::prelude::*;

use super::daughters::{PhraseRule, left_out, restricted};
use super::expansion::{Effort, Expander};
use super::shapes::Shapes;
use super::{follow, quick_check};
use crate::rules::Interpreter;
use crate::source::limits;
use crate::typing::Scope;

/// The quick check and the filter. `words` come from `sample`.
pub fn phrase_tables(
    scope: Scope,
    interpreter: &Interpreter,
    rules: &[PhraseRule],
    words: &[Graph],
) -> PhraseTables {
    let (signature, instances) = (&interpreter.signature, scope.grammar.instances.len());
    let daughters: Vec<&Graph> = rules
        .iter()
        .flat_map(|rule| &rule.daughters)
        .map(|(_, graph)| graph)
        .collect();
    let mothers: Vec<&Graph> = rules.iter().map(|rule| &rule.mother).collect();
    let sample: Vec<&Graph> = words.iter().chain(spread(mothers.into_iter())).collect();
    // What a parser leaves out of its edges is of no use for the check.
    let checks = quick_check::choose(signature, &daughters, &sample, &left_out(scope));

    let outline = |graph: &Graph| Outline::of(signature, &checks.reader(), graph.view());
    let outlined = |graph: Graph| (outline(&graph), graph);
    let outputs = |rule| {
        Vec::from_iter(
            follow::outputs(interpreter, rule, &[Graph::top()])
                .into_iter()
                .map(|output| outlined(restricted(scope, &output))),
        )
    };
    let of_lexical_rules: Vec<_> = interpreter
        .rules
        .ids()
        .filter(|_| !rules.is_empty())
        .map(outputs)
        .collect();
    let of_phrase_rules: Vec<_> = rules
        .iter()
        .map(|rule| outlined(rule.mother.clone()))
        .collect();
    let sample: Vec<Outline> = sample.into_iter().map(outline).collect();
    // Past the limit only the quick check is asked.
    let unifies_each =
        daughters.len() * (rules.len() + of_lexical_rules.len()) <= limits::FILTERED_PAIRS;
    let filter = |daughter: &&Graph| {
        let own = Outline::of_place(signature, &checks.reader(), daughter.view());
        let mut unifier = Unifier::new(signature, Graph::default());
        let mut fits = |(outline, sign): &(Outline, Graph)| {
            !own.excludes(outline)
                && (!unifies_each || {
                    unifier.restart(daughter, sign.cells.len());
                    unifier.add_graph(daughter.root, sign) != Err(Failure::Clash)
                })
        };
        let mut phrase_rules = vec![true; instances];
        for (rule, mother) in rules.iter().zip(&of_phrase_rules) {
            phrase_rules[rule.id.index()] = fits(mother);
        }
        let lexical_rules: Vec<bool> = of_lexical_rules
            .iter()
            .map(|outputs| outputs.iter().any(&mut fits))
            .collect();
        (
            own,
            phrase_rules,
            lexical_rules,
            sample.iter().filter(|sign| !own.excludes(sign)).count(),
        )
    };
    let mut filters = daughters
        .par_iter()
        .map(filter)
        .collect::<Vec<_>>()
        .into_iter();

    let (mut tables, mut rules) = (checks.clone(), rules.iter().peekable());
    for instance in all_ids::<InstanceId>(instances) {
        let paths = rules
            .next_if(|rule| rule.id == instance)
            .into_iter()
            .flat_map(|rule| &rule.daughters);
        let (mut ids, mut fitting) = (Vec::new(), Vec::new());
        for ((path, _), (outline, phrase_rules, lexical_rules, signs)) in
            paths.zip(filters.by_ref())
        {
            ids.push(tables.push_daughter(
                path,
                &outline.to_units(),
                &phrase_rules,
                &lexical_rules,
            ));
            fitting.push(signs);
        }
        tables.push_instance(
            fitting.into_iter().zip(&ids).min().map(|(_, &key)| key),
            &ids,
        );
    }
    tables.restrictor = scope
        .types
        .features(&scope.grammar.settings.packing_restrictor)
        .into_iter()
        .collect();
    tables
}

/// Half a sample, taken evenly.
fn spread<T>(all: impl ExactSizeIterator<Item = T>) -> impl Iterator<Item = T> {
    let step = all.len().div_ceil(limits::SAMPLED_SIGNS / 2);
    all.step_by(step.max(1))
}

/// Words that a sentence may well have: for some of the shapes, the last ones with at most one
/// affix that a short expansion reaches. A base entry is often no word of a sentence yet.
pub fn sample(expander: &Expander, shapes: &Shapes) -> Vec<Graph> {
    let budget = expander.effort.budget.min(limits::SAMPLE_BUDGET);
    let sampled = Vec::from_iter(spread(shapes.shapes.ids()));
    let words_of_a_shape = (limits::SAMPLED_SIGNS / 2 / sampled.len().max(1)).max(1);
    let words = |id| {
        let automaton = expander.expand_with(
            Effort {
                budget,
                ..expander.effort
            },
            &shapes.shapes[id].bases,
            shapes.stem_words(id),
        );
        let common = automaton
            .states
            .iter()
            .rev()
            .filter(|state| state.rarity <= 1);
        Vec::from_iter(
            common
                .take(words_of_a_shape)
                .map(|state| Graph::clone(&state.words.covering()[0])),
        )
    };
    sampled.into_par_iter().flat_map_iter(words).collect()
}
