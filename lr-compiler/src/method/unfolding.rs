//! Section 3, where the words are not known exactly. Takes a structure that subsumes them, gives
//! the tests that they all pass and the transfer clauses that they all take.

use lr_runtime::internal::derive::Machine;
use lr_runtime::internal::format::programs::Test;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::Register;

use crate::rules::{Program, Unfolding};

/// `machine` has just applied the program to `word`, with one result. The word fixes the clauses
/// of more specific ones only where it has species.
pub fn unfold(machine: &mut Machine, program: &Program, word: &Graph) -> Option<Unfolding> {
    let sites = machine.only_sites().filter(|sites| !sites.is_empty())?;
    let signature = machine.unifier.signature;
    let is_fixed = sites
        .iter()
        .all(|site| site.old.is_none_or(|(_, ty)| signature.is_species(ty)));
    let clauses = is_fixed.then(|| sites.iter().map(|site| site.clause).collect())?;

    machine.unifier.restart(word, 0);
    let (mut registers, mut undecided) = (machine.first_registers(), Vec::new());
    for test in &program.tests {
        let unifier = &machine.unifier;
        let node = |register: Register| unifier.graph.target(registers[register]);
        let is_of = |register, ty| signature.subsumes(ty, unifier.type_at(node(register)));
        undecided.push(!match *test {
            Test::Get { node, feature } => is_of(node, signature.introducer(feature)),
            Test::Narrow { node, ty } => is_of(node, ty),
            Test::Equate(one, other) => node(one) == node(other),
            Test::Text { .. } | Test::Restore { .. } => false,
        });
        machine.test(test, &mut registers).ok()?;
    }
    Some(Unfolding { clauses, undecided })
}

/// What holds of all the structures of a state.
pub fn common(unfoldings: Vec<Option<Unfolding>>) -> Option<Unfolding> {
    unfoldings.into_iter().reduce(|one, other| {
        let (mut one, other) = one
            .zip(other)
            .filter(|(one, other)| one.clauses == other.clauses)?;
        for (own, theirs) in one.undecided.iter_mut().zip(other.undecided) {
            *own |= theirs;
        }
        Some(one)
    })?
}
