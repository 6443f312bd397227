//! Takes the entries, gives their tables and the indexes in which they are found.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use lr_runtime::internal::format::entries::Summary;
use lr_runtime::internal::format::forms::FormIndexBuilder;
use lr_runtime::internal::format::image::ImageTables;
use lr_runtime::internal::format::keys::KeyTables;
use lr_runtime::internal::format::patterns::{Side, Traits};
use lr_runtime::internal::format::spelling::Speller;
use lr_runtime::internal::format::write::{Value, Writer};
use lr_runtime::internal::ids::{IdVec, RuleId, StateId};
use rustc_hash::FxHashSet;

use super::affix_order::AffixOrder;
use super::compilation::Findings;
use crate::method::forms::Walk;
use crate::model::Guess;
use crate::rules::folded;
use crate::source::{Problem, limits};
use crate::typing::names;

pub fn add(
    findings: &Findings,
    order: &AffixOrder,
    image: &mut ImageTables,
    problems: &mut Vec<Problem>,
) {
    let (grammar, entries, affixes) = (
        &findings.grammar,
        &findings.shapes.entries,
        &findings.rules.affixes,
    );
    let normal = grammar.settings.normal;
    let owners: FxHashSet<_> = grammar
        .irregulars
        .iter()
        .filter_map(|row| row.owner)
        .collect();
    let (mut index, mut frames) = (affixes.irregular_index(), BTreeSet::new());
    for (id, entry) in entries.with_ids() {
        let (guess, start) = (&grammar.entries[id].guess, order.starts[entry.shape]);
        match guess {
            None => index.add_entry(&normal.compared(entry.inflected()), id, start),
            Some(Guess::Any) => image.entries.push_generic(None, start),
            Some(Guess::Matching(pieces)) => {
                let pattern = image.speller.patterns.add(
                    Side::Suffix,
                    Traits::default(),
                    &folded(normal, pieces),
                    &[],
                );
                image.entries.push_generic(Some(pattern), start);
            }
        }
        frames.extend(
            entry
                .head
                .map(|head| [head, entry.stem.matches(' ').count() - head]),
        );
        let summary = Summary {
            shape: entry.shape,
            has_capitals: guess.is_none() && normal.compared(&entry.stem) != entry.stem,
            is_special: entry.head.is_some() || guess.is_some() || owners.contains(&id),
        };
        // Only DELPH-IN grammars tell such rows from others.
        let in_other_case = match grammar.settings.every_pattern_counts {
            true => affixes.irregular_in_other_case(&entry.stem),
            false => Vec::new(),
        };
        image
            .entries
            .push(summary, &entry.stem, in_other_case, &entry.strings);
    }
    image.entries.has_special = Value(!frames.is_empty() || !owners.is_empty());
    if !frames.is_empty() {
        image.entries.heads = entries.iter().map(|entry| entry.head).collect();
    }
    image.speller.frames = frames.into_iter().flatten().collect();
    problems.extend(list_regular_forms(
        findings,
        &image.speller.reader(),
        &mut index,
    ));
    image.speller.forms = index.finish();
    image.keys = keys(findings, problems).unwrap_or_default();
}

/// A pattern that drops a run cannot be undone, so all that its rule makes goes into the index.
fn list_regular_forms(
    findings: &Findings,
    speller: &Speller,
    index: &mut FormIndexBuilder,
) -> Option<Problem> {
    let (rules, classes) = (&findings.rules, &findings.classes);
    let listed: IdVec<RuleId, _> = rules
        .ids()
        .map(|rule| {
            rules
                .affix(rule)
                .filter(|&affix| rules.affixes.is_listed(affix))
        })
        .collect();
    let first = classes
        .states
        .iter()
        .flatten()
        .find(|clause| listed[clause.rule].is_some())?
        .rule;
    let (mut leads_there, mut changed) = (
        IdVec::<StateId, bool>::filled(false, classes.states.len()),
        true,
    );
    while std::mem::take(&mut changed) {
        for (id, state) in classes.states.with_ids().rev() {
            if !leads_there[id]
                && state
                    .iter()
                    .any(|clause| listed[clause.rule].is_some() || leads_there[clause.next])
            {
                (leads_there[id], changed) = (true, true);
            }
        }
    }
    let walk = Walk {
        classes,
        shapes: &findings.shapes,
        speller,
        budget: limits::LISTED_FORM_BYTES,
    };
    let mut seen = FxHashSet::default();
    let is_complete = walk.run(
        |state| leads_there[state],
        |step| {
            if let Some(affix) = listed[step.rule]
                && speller
                    .irregular_forms(affix, step.stem, Some(step.entry))
                    .is_empty()
                && seen.insert((affix, step.stem.to_owned()))
            {
                step.forms
                    .iter()
                    .for_each(|form| index.add_regular(affix, step.stem, form));
            }
            ControlFlow::Continue(())
        },
    );
    (!is_complete).then(|| {
Problem::error(format!("the words of the rule `{}` cannot be looked up", findings.rule_name(first)))
.at(findings.grammar.rules[first].name.span, "a pattern of this rule drops part of the stem")
.note("such a pattern cannot be undone, so all forms that the rule takes have to be listed, and they are endless or too many")
.help("repeat each run of the pattern on its right side, or let the rule take fewer words")
})
}

fn keys(findings: &Findings, problems: &mut Vec<Problem>) -> Option<KeyTables> {
    let (scope, grammar) = (findings.scope(), &findings.grammar);
    let written = grammar.settings.index.as_ref()?;
    if let Some(&unknown) = written
        .iter()
        .find(|name| scope.types.feature(name.symbol).is_none())
    {
        // ACE needs a `lex-pred-path` even of a grammar that has no semantics.
        if grammar.settings.closed_world {
            names::report_unknown_feature(scope, unknown, problems);
        }
        return None;
    }
    let path = scope.types.features(written);
    let listed = grammar
        .entries
        .ids()
        .filter(|&entry| grammar.entries[entry].guess.is_none());
    let keys = listed.flat_map(|entry| {
        findings
            .shapes
            .values_at(scope, entry, &path)
            .map(move |key| (key, entry))
    });
    Some(KeyTables::new(&path, &Vec::from_iter(keys)))
}
