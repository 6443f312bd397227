//! A map from the nodes of a general graph to those of a specific one, built path by path.

use super::arena::Graph;
use super::fact::Fact;
use super::opened::Opened;
use crate::format::cell::{self, Kind};
use crate::format::signature::Signature;
use crate::ids::{Address, FeatureId, IdVec};

pub(super) struct Embedding<'a> {
    pub signature: &'a Signature<'a>,
    pub general: &'a Graph,
    pub specific: Opened,
    pub images: IdVec<Address, Option<Address>>,
    /// The general nodes with features that the last `extend` has mapped, in that order.
    visits: Vec<Visit>,
}

#[derive(Clone, Copy)]
struct Visit {
    general: Address,
    specific: Address,
    arc: Arc,
}

/// The way to a general node: an earlier visit and a feature. `None` for the first node.
type Arc = Option<(usize, FeatureId)>;

/// The place at which the general graph says what the specific one does not.
#[derive(Clone, Copy)]
pub(super) struct Mismatch {
    general: Address,
    specific: Address,
    arc: Arc,
    /// Whether the node has another image already.
    is_shared: bool,
}

impl<'a> Embedding<'a> {
    pub fn new(signature: &'a Signature<'a>, general: &'a Graph, specific: &Graph) -> Self {
        Embedding {
            signature,
            general,
            specific: Opened::new(specific),
            images: IdVec::filled(None, general.cells.len()),
            visits: Vec::with_capacity(general.cells.len() / 4),
        }
    }

    /// Maps one node and all below it, unless that does not fit the map so far.
    pub fn extend(&mut self, general: Address, specific: Address) -> Result<(), Mismatch> {
        let signature = self.signature;
        self.visits.clear();
        self.map(general, specific, None)?;
        let mut next = 0;
        while let Some(&visit) = self.visits.get(next) {
            let (node, cell) = self.specific.open(signature, visit.specific);
            for (slot, feature) in signature.slots_of(self.general.cell(visit.general)) {
                let value = node + signature.known_slot(cell, feature);
                self.map(visit.general + slot, value, Some((next, feature)))?;
            }
            next += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn map(&mut self, general: Address, specific: Address, arc: Arc) -> Result<(), Mismatch> {
        let signature = self.signature;
        let (general, general_cell) = self.general.resolve(general);
        let (specific, specific_cell) = self.specific.graph.resolve(specific);
        let known = self.images[general].replace(specific);
        let fits = match (known, general_cell.kind()) {
            (Some(known), _) => known == specific,
            (None, Kind::Text) => {
                specific_cell.is_text()
                    && cell::text_bytes(&self.general.cells, general)
                        == cell::text_bytes(&self.specific.graph.cells, specific)
            }
            (None, Kind::Node) => {
                self.visits.push(Visit {
                    general,
                    specific,
                    arc,
                });
                !specific_cell.is_text()
                    && signature.subsumes(general_cell.ty(), specific_cell.ty())
            }
            (None, _) => signature.subsumes(general_cell.ty(), signature.type_of(specific_cell)),
        };
        fits.then_some(()).ok_or(Mismatch {
            general,
            specific,
            arc,
            is_shared: known.is_some(),
        })
    }

    /// What the general graph says at the place where the last `extend` has failed.
    pub fn fact(&self, mismatch: Mismatch) -> Fact {
        let path = self.path(mismatch.arc);
        if mismatch.is_shared {
            return Fact::Shared(self.path(self.first_arc_to(mismatch.general)), path);
        }
        let general = self.general.view_at(mismatch.general);
        let specific = self.specific.graph.view_at(mismatch.specific);
        Fact::of_values(self.signature, path, general, specific)
    }

    fn first_arc_to(&self, node: Address) -> Arc {
        self.visits.iter().enumerate().find_map(|(index, visit)| {
            let mut slots = self.signature.slots_of(self.general.cell(visit.general));
            let (_, feature) =
                slots.find(|&(slot, _)| self.general.target(visit.general + slot) == node)?;
            Some((index, feature))
        })
    }

    fn path(&self, last: Arc) -> Vec<FeatureId> {
        let arcs = std::iter::successors(last, |&(visit, _)| self.visits[visit].arc);
        let mut path: Vec<_> = arcs.map(|(_, feature)| feature).collect();
        path.reverse();
        path
    }
}
