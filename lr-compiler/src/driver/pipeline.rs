//! The whole compilation, step by step. Takes the grammar model, gives all that is known of it.

use lr_runtime::internal::format::write::Writer;
use lr_runtime::internal::ids::{EntryId, ShapeId};
use rayon::prelude::*;

use super::lexical;
use super::options::Options;
use crate::emit::{self, Compilation, Findings, ShapeFindings};
use crate::explain::warnings::{self, Evidence};
use crate::method::advice::Adviser;
use crate::method::expansion::{Effort, Expander};
use crate::method::lift::Lifter;
use crate::method::natural_classes::{self, Outline};
use crate::method::outlook::Outlooks;
use crate::method::shapes::{Shape, Shapes};
use crate::method::{daughters, follow, plans, rule_filter, tabling};
use crate::model::Grammar;
use crate::rules::{self, Interpreter, Rules};
use crate::source::{Level, Lint, Problem, level_of, limits};
use crate::typing::{ClosedWorld, Scope, build_types, instances, negation};

/// `None` if an error in `problems` has stopped it.
pub fn run(
    mut grammar: Grammar,
    options: &Options,
    problems: &mut Vec<Problem>,
) -> Option<Compilation> {
    let levels = options.levels_over(&grammar.lint_levels);
    let is_error = |problem: &Problem| {
        problem.lint.is_none_or(|lint| {
            lint.is_denied_by_default() && level_of(lint, &levels) == Level::Deny
        })
    };
    if problems
        .iter()
        .any(|problem| problem.lint == Some(Lint::MissingFile) && is_error(problem))
    {
        // Whatever else is amiss may be in that file.
        problems.retain(|problem| problem.lint != Some(Lint::SkippedText));
        return None;
    }

    options.step("building the types");
    negation::define(&mut grammar, problems);
    let types = build_types(&grammar, problems)?;
    let signature = types.signature();

    options.step("building entries and rules");
    let is_checked = grammar.settings.closed_world && !types.faulty.contains(&true);
    let world = is_checked.then(|| ClosedWorld::new(&signature));
    let instances = instances::structures(&mut grammar, &types, world.as_ref(), problems);
    instances::add_generic_entries(&mut grammar);
    let (rules, shapes) = lexical::build(&mut grammar, &types, world.as_ref(), problems);
    if problems.iter().any(is_error) {
        return None;
    }
    if let Some(watch) = &options.watch {
        watch.checked(problems);
    }
    let scope = Scope {
        grammar: &grammar,
        types: &types,
    };
    let interpreter = Interpreter::new(signature, &rules);
    let stems = shapes.entries.iter().map(|entry| entry.stem.as_str());
    let speller = rules::speller(&rules.affixes, &grammar.settings, stems);

    options.step("finding the follow relation");
    let follow = follow::follow(&interpreter);
    let outlooks = Outlooks::new(&interpreter, &follow);

    options.step("expanding the lexicon");
    let effort = Effort {
        unfurl: options.unfurl,
        budget: options.budget / shapes.shapes.len().max(limits::FEWEST_SHARES),
    };
    let expander = Expander::new(&interpreter, &shapes.stand_ins, &follow, effort);
    let phrase_rules = daughters::phrase_rules(scope, &instances);
    let sample = if phrase_rules.is_empty() {
        Vec::new()
    } else {
        rule_filter::sample(&expander, &shapes)
    };
    let phrases = rule_filter::phrase_tables(scope, &interpreter, &phrase_rules, &sample);
    let lifter = Lifter {
        expander: &expander,
        adviser: &Adviser::new(&signature, &phrase_rules, phrases.reader()),
        outlooks: &outlooks,
        speller: &speller.reader(),
    };
    let expand = |id: ShapeId| {
        options.stop_if_stale();
        let (shape, settings) = (&shapes.shapes[id], &grammar.settings);
        let automaton = expander.expand(&shape.bases, shapes.stem_words(id));
        let evidence = Evidence::gather(&grammar, &interpreter, &automaton);
        let automaton = tabling::drop_duplicates(automaton, &rules, settings);
        let findings = ShapeFindings {
            plans: plans::plans(
                &expander,
                &automaton,
                &shape.bases,
                settings.merge_duplicates,
            ),
            lifts: lifter.lift(
                &automaton,
                &shape.bases[0],
                &telling_stems(&grammar, &rules, &shapes, shape),
            ),
        };
        (findings, (Outline::of(&automaton), evidence))
    };
    let (of_shapes, (outlines, evidence)): (Vec<_>, (Vec<_>, Vec<_>)) =
        Vec::from_iter(shapes.shapes.ids())
            .into_par_iter()
            .map(expand)
            .unzip();

    options.step("finding the natural classes");
    let classes = natural_classes::merge(&expander, outlines.iter());

    options.step("writing the tables");
    let findings = Findings {
        grammar,
        types,
        rules,
        shapes,
        instances,
        follow,
        classes,
        effort,
    };
    let compilation = emit::write(
        findings,
        speller,
        phrases,
        &outlooks,
        &of_shapes.into(),
        problems,
    );

    options.step("looking for slips");
    problems.extend(warnings::find(&compilation, &evidence.into()));
    Some(compilation)
}

/// The first stem of a shape, and those with irregular forms. The others spell like the first.
fn telling_stems(
    grammar: &Grammar,
    rules: &Rules,
    shapes: &Shapes,
    shape: &Shape,
) -> Vec<(EntryId, String)> {
    let stems = shape.entries.iter().map(|&entry| {
        (
            entry,
            grammar
                .settings
                .normal
                .compared(shapes.entries[entry].inflected()),
        )
    });
    let telling = stems
        .enumerate()
        .filter(|(index, (_, stem))| *index == 0 || rules.affixes.is_irregular(stem));
    telling
        .map(|(_, (entry, stem))| (entry, stem.into_owned()))
        .collect()
}
