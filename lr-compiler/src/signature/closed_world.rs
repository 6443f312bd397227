//! The closed-world check of Gerdemann and King (1994). Takes a structure, and looks for a
//! species for each of its nodes such that all type constraints hold together.
//!
//! The search is exponential at worst. What it cannot decide within its budget passes.

use lr_runtime::raw::cell;
use lr_runtime::raw::graph::{Failure, Graph, Unifier};
use lr_runtime::raw::signature::Signature;

use crate::describe::paths::Paths;

/// Cells that the search may copy for one structure.
const BUDGET: usize = 1 << 20;
/// Choices that may be open at once.
const DEEPEST: usize = 200;

/// No choice of species works; this node is one on which the search foundered.
pub struct Unsatisfiable {
    /// From the root, or else from the anchor with this index.
    pub anchor: Option<usize>,
    /// From neither, but from a list of a waiting append.
    pub in_append: bool,
    pub path: Vec<u32>,
    pub ty: u32,
}

pub struct ClosedWorld<'s> {
    signature: &'s Signature<'s>,
    /// Types of which there can be no object at all.
    empty: Vec<bool>,
}

struct OutOfBudget;

impl<'s> ClosedWorld<'s> {
    pub fn new(signature: &'s Signature<'s>) -> Self {
        let count = signature.constraints.count();
        let mut world = ClosedWorld {
            signature,
            empty: vec![false; count as usize],
        };
        // A leaf's nodes are shared with nothing outside it, so each type is judged once.
        loop {
            let mut changed = false;
            for ty in (0..count).rev() {
                if world.empty[ty as usize] {
                    continue;
                }
                let mut graph = Graph::default();
                graph.push_constraint(signature, ty);
                let is_empty = if signature.is_species(ty) {
                    world.check(&graph).is_err()
                } else {
                    signature
                        .species(ty)
                        .all(|species| world.empty[species as usize])
                };
                world.empty[ty as usize] = is_empty;
                changed |= is_empty;
            }
            if !changed {
                return world;
            }
        }
    }

    pub fn check(&self, graph: &Graph) -> Result<(), Unsatisfiable> {
        let (mut budget, mut culprit) = (BUDGET, None);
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
        let ty = |at: u32| signature.type_of(graph.resolve(at).1);
        let blame = |at: u32| {
            let (root, path) = paths.shortest(at);
            Unsatisfiable {
                anchor: root.checked_sub(1),
                in_append: root > graph.anchors.len(),
                path,
                ty: ty(at),
            }
        };
        if let Some(&at) = paths
            .nodes
            .iter()
            .rev()
            .find(|&&at| self.empty[ty(at) as usize])
        {
            culprit.get_or_insert_with(|| blame(at));
            return Ok(false);
        }
        let is_open = |at: &u32| {
            cell::kind(graph.resolve(*at).1) == cell::NODE && !signature.is_species(ty(*at))
        };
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
        } else if depth > DEEPEST {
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

    fn has_species(&self, graph: &Graph, at: u32, budget: &mut usize) -> Result<bool, OutOfBudget> {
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
        at: u32,
        species: u32,
        budget: &mut usize,
    ) -> Result<Option<Graph>, OutOfBudget> {
        *budget = budget
            .checked_sub(graph.cells.len() + 16)
            .ok_or(OutOfBudget)?;
        let mut unifier = Unifier::new(self.signature, graph.clone());
        match unifier.narrow(at, species).and_then(|()| unifier.settle()) {
            Some(()) => Ok(Some(unifier.graph)),
            None if unifier.failure == Failure::TooLarge => Err(OutOfBudget),
            None => Ok(None),
        }
    }
}
