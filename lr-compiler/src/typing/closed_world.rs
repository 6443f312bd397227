//! The closed-world check of Gerdemann and King (1994). Takes a structure, and looks for a
//! species for each of its nodes such that all type constraints hold together.
//!
//! The search is exponential at worst. What it cannot decide within its budget passes.

use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Failure, Graph, Unifier};
use lr_runtime::internal::ids::{Address, FeatureId, IdVec, TypeId};

use super::paths::Paths;
use crate::source::limits;

/// No choice of species works; this node is one on which the search foundered.
pub struct Unsatisfiable {
    /// From the root, or else from the anchor with this index.
    pub anchor: Option<usize>,
    /// From neither, but from a list of a waiting append.
    pub in_append: bool,
    pub path: Vec<FeatureId>,
    pub ty: TypeId,
}

pub struct ClosedWorld<'s> {
    signature: &'s Signature<'s>,
    /// Types of which there can be no object at all.
    empty: IdVec<TypeId, bool>,
}

struct OutOfBudget;

impl<'s> ClosedWorld<'s> {
    pub fn new(signature: &'s Signature<'s>) -> Self {
        let mut world = ClosedWorld {
            signature,
            empty: IdVec::filled(false, signature.count()),
        };
        // A leaf's nodes are shared with nothing outside it, so each type is judged once.
        loop {
            let mut changed = false;
            for ty in world.empty.ids().rev() {
                if world.empty[ty] {
                    continue;
                }
                let is_empty = if signature.is_species(ty) {
                    world.check(&Graph::of_type(signature, ty, 0)).is_err()
                } else {
                    signature.species(ty).all(|species| world.empty[species])
                };
                world.empty[ty] = is_empty;
                changed |= is_empty;
            }
            if !changed {
                return world;
            }
        }
    }

    pub fn check(&self, graph: &Graph) -> Result<(), Unsatisfiable> {
        let (mut budget, mut culprit) = (limits::CLOSED_WORLD_CELLS, None);
        match self.search(graph, 0, &mut budget, &mut culprit) {
            Ok(false) => culprit.map_or(Ok(()), Err),
            Ok(true) | Err(OutOfBudget) => Ok(()),
        }
    }

    fn search(
        &self,
        graph: &Graph,
        depth: usize,
        budget: &mut usize,
        culprit: &mut Option<Unsatisfiable>,
    ) -> Result<bool, OutOfBudget> {
        let signature = self.signature;
        let roots = [
            &[graph.root],
            graph.anchors.as_slice(),
            graph.appends.as_flattened(),
        ]
        .concat();
        let paths = Paths::new(signature, graph, &roots);
        let ty = |at: Address| signature.type_of(graph.resolve(at).1);
        let blame = |at: Address| {
            let (root, path) = paths.shortest(at);
            Unsatisfiable {
                anchor: root.checked_sub(1),
                in_append: root > graph.anchors.len(),
                path,
                ty: ty(at),
            }
        };
        if let Some(&at) = paths.nodes.iter().rev().find(|&&at| self.empty[ty(at)]) {
            culprit.get_or_insert_with(|| blame(at));
            return Ok(false);
        }
        let is_open =
            |at: &Address| graph.resolve(*at).1.is_node() && !signature.is_species(ty(*at));
        let mut open = paths.nodes.iter().copied().filter(is_open);
        let Some(mut chosen) = open.next() else {
            return Ok(true);
        };
        if depth == 0 {
            // A node that fails alone is found at once, however many others are open.
            for at in open {
                if !self.has_species(graph, at, budget)? {
                    chosen = at;
                    break;
                }
            }
        } else if depth > limits::CLOSED_WORLD_DEPTH {
            return Err(OutOfBudget);
        }
        let mut any_fits = false;
        for species in signature.species(ty(chosen)) {
            if let Some(narrowed) = self.narrowed(graph, chosen, species, budget)? {
                any_fits = true;
                if self.search(&narrowed, depth + 1, budget, culprit)? {
                    return Ok(true);
                }
            }
        }
        if !any_fits {
            culprit.get_or_insert_with(|| blame(chosen));
        }
        Ok(false)
    }

    fn has_species(
        &self,
        graph: &Graph,
        at: Address,
        budget: &mut usize,
    ) -> Result<bool, OutOfBudget> {
        for species in self
            .signature
            .species(self.signature.type_of(graph.resolve(at).1))
        {
            if self.narrowed(graph, at, species, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn narrowed(
        &self,
        graph: &Graph,
        at: Address,
        species: TypeId,
        budget: &mut usize,
    ) -> Result<Option<Graph>, OutOfBudget> {
        *budget = budget
            .checked_sub(graph.cells.len() + limits::CLOSED_WORLD_COPY_OVERHEAD)
            .ok_or(OutOfBudget)?;
        let mut unifier = Unifier::new(self.signature, graph.clone());
        match unifier.narrow(at, species).and_then(|()| unifier.settle()) {
            Ok(()) => Ok(Some(unifier.graph)),
            Err(Failure::Limit) => Err(OutOfBudget),
            Err(Failure::Clash) => Ok(None),
        }
    }
}
