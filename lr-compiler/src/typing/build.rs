//! Takes the grammar's type definitions, gives its signature: the hierarchy with its missing
//! meets, the features of each type, and each type's constraint.

use super::types::Types;
use super::{appropriateness, constraints, hierarchy, misplaced, negation};
use crate::model::Grammar;
use crate::source::Problem;

/// `None` past a limit; other errors leave some types faulty.
pub fn build_types(grammar: &Grammar, problems: &mut Vec<Problem>) -> Option<Types> {
    let mut types = hierarchy::build(grammar, problems)?;
    negation::name_meets(grammar, &mut types);
    appropriateness::add(grammar, &mut types, problems)?;
    if grammar.settings.is_lenient {
        misplaced::set_aside(grammar, &mut types, problems);
    }
    constraints::add(grammar, &mut types, problems)?;
    Some(types)
}
