//! Takes the hierarchy, gives the type that introduces each feature and the features of each type.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lr_runtime::internal::format::names::feature_name;
use lr_runtime::internal::format::signature::Lists;
use lr_runtime::internal::format::write::{Row, Table, Writer};
use lr_runtime::internal::ids::{FeatureId, Id, IdVec, LayoutId, TypeId, all_ids};

use super::types::Types;
use crate::model::{Grammar, Name};
use crate::source::{Lint, Problem, Span, limits};

pub fn add(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) -> Option<()> {
    let introduced = introduce(grammar, types, problems);
    if types.feature_names.len() > limits::FEATURES {
        let message = format!("the grammar has more than {} features", limits::FEATURES);
        problems.push(Problem::error(message).help("this is a limit of the compiler"));
        return None;
    }
    lay_out(grammar, types, introduced, problems)?;
    if let Some(lists) = find_lists(grammar, types) {
        types.tables.set_lists(lists);
    }
    Some(())
}

/// `None` unless the grammar has all that lists are made of.
fn find_lists(grammar: &Grammar, types: &Types) -> Option<Lists> {
    let (symbols, signature) = (grammar.built_ins, types.signature());
    let lists = Lists {
        list: types.ty(symbols.list)?,
        cons: types.ty(symbols.cons)?,
        null: types.ty(symbols.null)?,
        first: types.feature(symbols.first)?,
        rest: types.feature(symbols.rest)?,
    };
    let is_on_cons = |feature| signature.has_feature(lists.cons, feature);
    (is_on_cons(lists.first) && is_on_cons(lists.rest)).then_some(lists)
}

/// Numbers the features in the order of their names; gives those that each type introduces.
fn introduce(
    grammar: &Grammar,
    types: &mut Types,
    problems: &mut Vec<Problem>,
) -> IdVec<TypeId, Vec<FeatureId>> {
    let mut declarations = BTreeMap::<String, Vec<(TypeId, Name)>>::new();
    for (ty, definition) in types.definitions.with_ids() {
        for &feature in definition
            .iter()
            .flat_map(|&id| &grammar.types[id].features)
        {
            declarations
                .entry(feature_name(grammar.text(feature)))
                .or_default()
                .push((ty, feature));
        }
    }
    let mut introduced = IdVec::filled(Vec::new(), types.names.len());
    types.feature_of_symbol = IdVec::filled(None, grammar.symbols.count());
    let was_faulty = types.faulty.clone();
    let any_faulty = was_faulty.contains(&true);
    for (name, declarers) in declarations {
        let signature = types.signature();
        let is_sound = |ty: TypeId| {
            let is_faulty_ancestor = |above| was_faulty[above] && signature.subsumes(above, ty);
            !any_faulty || !all_ids(ty.index() + 1).any(is_faulty_ancestor)
        };
        // Types come before their subtypes, so these are the most general ones.
        let mut homes: Vec<(TypeId, Name)> = Vec::new();
        for &(ty, written) in &declarers {
            if !homes.iter().any(|home| signature.subsumes(home.0, ty)) && is_sound(ty) {
                homes.push((ty, written));
            }
        }
        if grammar.settings.is_lenient {
            // ACE takes the last.
            homes.sort_by_key(|home| Reverse(types.definitions[home.0]));
        }
        let (introducer, first) = *homes.first().unwrap_or(&declarers[0]);
        if let [kept, rival, ..] = homes[..] {
            problems.push(introduced_twice(grammar, types, &name, kept, rival));
            if !grammar.settings.is_lenient {
                // What depends on the rivals then fails in silence.
                for (rival, _) in &homes[1..] {
                    types.faulty[*rival] = true;
                }
            }
        }
        let feature = types.feature_names.add(name);
        types.tables.introducers.push(introducer);
        types.feature_of_symbol[first.symbol] = Some(feature);
        introduced[introducer].push(feature);
    }
    introduced
}

fn introduced_twice(
    grammar: &Grammar,
    types: &Types,
    feature: &str,
    kept: (TypeId, Name),
    rival: (TypeId, Name),
) -> Problem {
    let (one, other) = (types.name(kept.0), types.name(rival.0));
    let problem =
        Problem::error(format!("the feature `{feature}` is introduced twice")).help(format!(
            "introduce it on one type above both `{one}` and `{other}`, or rename one of the two"
        ));
    if grammar.settings.is_lenient {
        problem
            .named(Lint::FeatureIntroducedTwice)
            .at(kept.1.span, format!("introduced again by `{one}`"))
            .at(rival.1.span, format!("first introduced by `{other}`"))
            .note(format!(
                "as in ACE, the later one counts: only `{one}` and its subtypes have `{feature}`"
            ))
    } else {
        problem
            .at(rival.1.span, format!("introduced again by `{other}`"))
            .at(kept.1.span, format!("first introduced by `{one}`"))
    }
}

fn lay_out(
    grammar: &Grammar,
    types: &mut Types,
    introduced: IdVec<TypeId, Vec<FeatureId>>,
    problems: &mut Vec<Problem>,
) -> Option<()> {
    let mut layouts = Table::<LayoutId>::default();
    for (ty, mut features) in introduced.ids().zip(introduced.into_vec()) {
        let parents = types.tables.hierarchy.reader().parents(ty);
        let mut from_parents: Vec<_> = parents
            .iter()
            .map(|parent| types.layout_of_type[parent])
            .collect();
        from_parents.dedup();
        if let (&[layout], true) = (from_parents.as_slice(), features.is_empty()) {
            types.layout_of_type.add(layout);
            continue;
        }
        features.extend(
            from_parents
                .iter()
                .flat_map(|&layout| layouts.reader().list::<FeatureId>(layout).iter()),
        );
        features.sort_unstable();
        features.dedup();
        let layout = layouts.intern(&Row::of(features.iter().copied()));
        let excess = if features.len() > limits::TYPE_FEATURES {
            format!(
                "the type `{}` has more than {} features",
                types.names[ty],
                limits::TYPE_FEATURES
            )
        } else if layout.index() >= limits::FEATURE_SETS {
            format!(
                "the types have more than {} distinct sets of features",
                limits::FEATURE_SETS
            )
        } else {
            types.layout_of_type.add(layout);
            continue;
        };
        let span = types.definitions[ty].map_or(Span::NOWHERE, |id| grammar.types[id].name.span);
        problems.push(
            Problem::error(excess)
                .at(span, "past the limit")
                .help("group some features under one of their own"),
        );
        return None;
    }
    types.tables.set_layouts(layouts);
    Some(())
}
