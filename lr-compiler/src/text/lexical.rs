//! What the lexical rules do with a word's tokens, and with what filtering rules test.
//!
//! A DELPH-IN rule only unifies. So where it hands its input's tokens on, it makes no difference
//! whether they are unified in before or after it, and its patches hold for words with tokens too.

use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::format::text::{Path, TextRules, TokenTest};
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::FeatureId;

use super::mapping_rule::stored;
use crate::emit::Findings;
use crate::rules::Program;

pub fn add(findings: &Findings, packed: &Signature, rules: &mut TextRules) {
    let signature = findings.types.signature();
    let hands_on = |programs: &Vec<Program>, path: &Path| {
        let mut structures = programs.iter().map(|program| &program.structure);
        structures.all(|structure| shares(&signature, structure, path))
    };
    let (list, last) = (&rules.token.of_entry, &rules.token.last_of_entry);
    for (rule, programs) in findings.rules.predicates.with_ids() {
        let keeps = hands_on(programs, list) && (last.is_empty() || hands_on(programs, last));
        rules.keeps_tokens.add(keeps);
        if let [Program { structure, .. }] = &programs[..]
            && let Some(wanted) = structure.view().follow(&signature, list.iter().copied())
            && let Some(at) = wanted.address_in(structure)
            && !list.is_empty()
            && !wanted.is_leaf()
        {
            let list = stored(findings.scope(), packed, structure, vec![at]);
            rules.token_tests.push(TokenTest { rule, list });
        }
    }
    let spots = rules.filter_rules.iter_mut().flat_map(|it| &mut it.spots);
    for test in spots.flat_map(|spot| &mut spot.types) {
        let cannot_mend = |Program { structure, .. }: &Program| {
            let output = structure.view_at(structure.anchors[0]);
            let value = output.follow(&signature, test.path.iter().copied());
            value.is_some_and(|value| signature.meet(value.ty(&signature), test.ty).is_none())
                || shares(&signature, structure, &test.path)
        };
        let mut programs = findings.rules.predicates.iter().flatten();
        test.is_lasting = !is_in_form(findings, &test.path) && programs.all(cannot_mend);
    }
    rules.inner_words = inner_words(findings);
}

/// Whether a rule's input and output have the very same node at a path.
fn shares(signature: &Signature, rule: &Graph, path: &[FeatureId]) -> bool {
    let (mut input, mut output) = (rule.view(), rule.view_at(rule.anchors[0]));
    for &feature in path {
        if input.is(output) {
            break;
        }
        match input
            .get(signature, feature)
            .zip(output.get(signature, feature))
        {
            Some(below) if !input.is_leaf() && !output.is_leaf() => (input, output) = below,
            _ => return false,
        }
    }
    input.is(output)
}

/// The runtime writes each word's form anew, whatever a rule hands on.
fn is_in_form(findings: &Findings, path: &[FeatureId]) -> bool {
    let orth_path = Vec::from_iter(findings.rules.orth_path().iter());
    let below = path.strip_prefix(&orth_path[..]).and_then(<[_]>::first);
    let lists = findings.types.signature().lists();
    below
        .zip(lists)
        .is_some_and(|(&next, lists)| next == lists.first || next == lists.rest)
}

fn inner_words(findings: &Findings) -> Vec<String> {
    let mut found = Vec::new();
    for entry in &findings.shapes.entries {
        if let Some((_, rest)) = entry.stem.split_once(' ') {
            let rest = findings.grammar.settings.normal.compared(rest);
            found.extend(rest.match_indices(' ').map(|(at, _)| rest[..at].to_owned()));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
