//! Takes the grammar's type definitions, gives its signature: the hierarchy with its missing
//! meets, the features of each type, and each type's constraint.

use lr_runtime::internal::ids::TypeId;

use super::clash::nearest_written;
use super::types::Types;
use super::{appropriateness, constraints, hierarchy, misplaced};
use crate::model::Grammar;
use crate::source::Problem;

/// `None` past a limit; other errors leave some types faulty.
pub fn build_types(grammar: &Grammar, problems: &mut Vec<Problem>) -> Option<Types> {
    let mut types = hierarchy::build(grammar, problems)?;
    name_meets(grammar, &mut types);
    appropriateness::add(grammar, &mut types, problems)?;
    if grammar.settings.is_lenient {
        misplaced::set_aside(grammar, &mut types, problems);
    }
    constraints::add(grammar, &mut types, problems)?;
    Some(types)
}

/// Names each added meet of a negation for what it is the meet of, as in `~acc & ~nom`.
fn name_meets(grammar: &Grammar, types: &mut Types) {
    let negations = grammar
        .negations
        .iter()
        .filter_map(|&(symbol, _)| types.ty(symbol));
    let negations: Vec<TypeId> = negations
        .filter(|&ty| types.name(ty).starts_with('~'))
        .collect();
    let added = types
        .names
        .ids()
        .filter(|&ty| !negations.is_empty() && types.definitions[ty].is_none());
    for ty in Vec::from_iter(added) {
        let above = nearest_written(types, ty);
        if above.iter().any(|ty| negations.contains(ty)) {
            let mut names: Vec<&str> = above.iter().map(|&ty| types.name(ty)).collect();
            names.sort_unstable_by_key(|name| (name.starts_with('~'), *name));
            types.names[ty] = names.join(" & ");
        }
    }
}
