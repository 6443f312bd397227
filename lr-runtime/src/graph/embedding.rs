//! A map from the nodes of a general graph to those of a specific one, built path by path.

use super::arena::Graph;
use super::opened::Opened;
use crate::format::cell::{self, Kind};
use crate::format::signature::Signature;
use crate::ids::{Address, IdVec};

pub(super) struct Embedding<'a> {
    pub signature: &'a Signature<'a>,
    pub general: &'a Graph,
    pub specific: Opened,
    pub images: IdVec<Address, Option<Address>>,
}

impl<'a> Embedding<'a> {
    pub fn new(signature: &'a Signature<'a>, general: &'a Graph, specific: &Graph) -> Self {
        Embedding {
            signature,
            general,
            specific: Opened::new(specific),
            images: IdVec::filled(None, general.cells.len()),
        }
    }

    /// Maps one node and all below it, and says whether that fits the map so far.
    pub fn extend(&mut self, general: Address, specific: Address) -> bool {
        let signature = self.signature;
        let mut work = vec![(general, specific)];
        while let Some((general, specific)) = work.pop() {
            let (general, general_cell) = self.general.resolve(general);
            let (specific, specific_cell) = self.specific.graph.resolve(specific);
            match self.images[general].replace(specific) {
                None => {}
                Some(known) if known == specific => continue,
                Some(_) => return false,
            }
            if !signature.subsumes(
                signature.type_of(general_cell),
                signature.type_of(specific_cell),
            ) {
                return false;
            }
            match (general_cell.kind(), specific_cell.kind()) {
                (Kind::Leaf, _) => {}
                (Kind::Text, Kind::Text) => {
                    if cell::text_bytes(&self.general.cells, general)
                        != cell::text_bytes(&self.specific.graph.cells, specific)
                    {
                        return false;
                    }
                }
                (Kind::Node, Kind::Node | Kind::Leaf) => {
                    let (node, cell) = self.specific.open(signature, specific);
                    for (slot, feature) in signature.slots_of(general_cell) {
                        work.push((general + slot, node + signature.known_slot(cell, feature)));
                    }
                }
                _ => return false,
            }
        }
        true
    }
}
