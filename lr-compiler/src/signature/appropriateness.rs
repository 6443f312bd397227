//! Takes the hierarchy, gives the type that introduces each feature and the features of each type.

use std::collections::BTreeMap;

use lr_runtime::raw::cell::{self, NONE};
use lr_runtime::raw::feature_name;
use lr_runtime::raw::table::numbers;

use super::Types;
use crate::diagnostic::Problem;
use crate::image::table::{Row, Table};
use crate::limits;
use crate::model::{Grammar, Name};

pub fn add(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) -> Option<()> {
    let introduced = introduce(grammar, types, problems);
    if types.introducers.len() > limits::FEATURES {
        let message = format!("the grammar has more than {} features", limits::FEATURES);
        problems.push(Problem::error(message).help("this is a limit of the compiler"));
        return None;
    }
    lay_out(grammar, types, introduced, problems)?;
    let (symbols, mut lists) = (grammar.built_ins, types.built_ins);
    let signature = types.signature();
    if let Some((first, rest)) = types
        .feature(symbols.first)
        .zip(types.feature(symbols.rest))
        && ![lists.list, lists.cons, lists.null].contains(&NONE)
        && signature.has_feature(lists.cons, first)
        && signature.has_feature(lists.cons, rest)
    {
        (lists.first, lists.rest) = (first, rest);
    }
    types.built_ins = lists;
    Some(())
}

/// Numbers the features in the order of their names; gives those that each type introduces.
fn introduce(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) -> Vec<Vec<u32>> {
    let mut declarations = BTreeMap::<String, Vec<(u32, Name)>>::new();
    for (ty, definition) in types.definitions.iter().enumerate() {
        for &feature in definition
            .iter()
            .flat_map(|&index| &grammar.types[index].features)
        {
            declarations
                .entry(feature_name(grammar.text(feature)))
                .or_default()
                .push((ty as u32, feature));
        }
    }
    let mut introduced = vec![Vec::new(); types.names.len()];
    types.feature_of_symbol = vec![NONE; grammar.symbols.count()];
    for (feature, (name, declarers)) in declarations.into_iter().enumerate() {
        let is_sound = |declarer: &&(u32, Name)| !has_faulty_ancestor(types, declarer.0);
        let any_faulty = types.faulty.contains(&true);
        let &(introducer, first) = declarers
            .iter()
            .find(|each| !any_faulty || is_sound(each))
            .unwrap_or(&declarers[0]);
        let signature = types.signature();
        let rivals: Vec<_> = declarers
            .iter()
            .filter(|declarer| !signature.subsumes(introducer, declarer.0))
            .collect();
        if let Some(&&(rival, second)) = rivals.iter().find(|each| is_sound(each)) {
            let (one, other) = (types.name(introducer), types.name(rival));
            let problem = Problem::error(format!("the feature `{name}` is introduced twice"))
                .at(second.span, format!("introduced again by `{other}`"))
                .at(first.span, format!("first introduced by `{one}`"))
                .help(format!("introduce it on one type above both `{one}` and `{other}`, or rename one of the two"));
            problems.push(problem);
            // What depends on the rivals then fails in silence.
            for rival in rivals {
                types.faulty[rival.0 as usize] = true;
            }
        }
        introduced[introducer as usize].push(feature as u32);
        types.feature_of_symbol[first.symbol.index()] = feature as u32;
        types.introducers.push(cell::write(introducer));
        types.feature_names.push(name);
    }
    introduced
}

fn has_faulty_ancestor(types: &Types, ty: u32) -> bool {
    let signature = types.signature();
    (0..=ty).any(|above| types.faulty[above as usize] && signature.subsumes(above, ty))
}

fn lay_out(
    grammar: &Grammar,
    types: &mut Types,
    introduced: Vec<Vec<u32>>,
    problems: &mut Vec<Problem>,
) -> Option<()> {
    let mut layouts = Table::default();
    for (ty, mut features) in introduced.into_iter().enumerate() {
        let inherited = |parent: u32| types.layout_of_type[parent as usize];
        let mut from_parents: Vec<u32> = numbers(types.parents.rows().row(ty as u32))
            .map(inherited)
            .collect();
        from_parents.dedup();
        if let (&[layout], true) = (from_parents.as_slice(), features.is_empty()) {
            types.layout_of_type.push(layout);
            continue;
        }
        features.extend(
            from_parents
                .iter()
                .flat_map(|&layout| numbers(layouts.rows().row(layout))),
        );
        features.sort_unstable();
        features.dedup();
        let layout = layouts.intern(&Row::of(features.iter().copied()).0);
        let excess = if features.len() > limits::TYPE_FEATURES {
            format!(
                "the type `{}` has more than {} features",
                types.names[ty],
                limits::TYPE_FEATURES
            )
        } else if layout as usize >= limits::FEATURE_SETS {
            format!(
                "the types have more than {} distinct sets of features",
                limits::FEATURE_SETS
            )
        } else {
            types.layout_of_type.push(layout);
            continue;
        };
        let span = types.definitions[ty].map_or(crate::source::Span::NOWHERE, |index| {
            grammar.types[index].name.span
        });
        problems.push(
            Problem::error(excess)
                .at(span, "past the limit")
                .help("group some features under one of their own"),
        );
        return None;
    }
    let width = types.introducers.len();
    types.slots = vec![0; (layouts.rows().count() as usize * width).next_multiple_of(4)];
    for layout in 0..layouts.rows().count() {
        for (slot, feature) in numbers(layouts.rows().row(layout)).enumerate() {
            types.slots[layout as usize * width + feature as usize] = slot as u8 + 1;
        }
    }
    types.layouts = layouts;
    Some(())
}
