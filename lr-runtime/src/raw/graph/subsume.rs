//! Subsumption: whether all that one graph says holds in another.

use super::Graph;
use super::generalize::Side;
use crate::raw::cell::{self, LEAF, NODE, NONE, TEXT};
use crate::raw::signature::Signature;

pub fn subsumes(signature: &Signature, general: &Graph, specific: &Graph) -> bool {
    let images = vec![NONE; general.cells.len()];
    let mut embedding = Embedding {
        signature,
        general,
        specific: Side::new(specific),
        images,
    };
    embedding.extend(general.root, specific.root) && embedding.entails_appends()
}

/// A map from the nodes of the general graph to those of the specific one.
pub(super) struct Embedding<'a> {
    pub signature: &'a Signature<'a>,
    pub general: &'a Graph,
    pub specific: Side,
    pub images: Vec<u32>,
}

impl Embedding<'_> {
    pub fn extend(&mut self, general: u32, specific: u32) -> bool {
        let signature = self.signature;
        let mut work = vec![(general, specific)];
        while let Some((general, specific)) = work.pop() {
            let (general, general_value) = self.general.resolve(general);
            let (specific, specific_value) = self.specific.graph.resolve(specific);
            match std::mem::replace(&mut self.images[general as usize], specific) {
                NONE => {}
                known if known == specific => continue,
                _ => return false,
            }
            if !signature.subsumes(
                signature.type_of(general_value),
                signature.type_of(specific_value),
            ) {
                return false;
            }
            match (cell::kind(general_value), cell::kind(specific_value)) {
                (LEAF, _) => {}
                (TEXT, TEXT) => {
                    let text = cell::text_cells(&self.general.cells, general as usize);
                    if text != cell::text_cells(&self.specific.graph.cells, specific as usize) {
                        return false;
                    }
                }
                (NODE, NODE | LEAF) => {
                    let (node, value) = self.open(specific);
                    for (slot, &feature) in (1..).zip(signature.features_of_node(general_value)) {
                        work.push((
                            general + slot,
                            node + signature.slot(value, cell::read(feature)),
                        ));
                    }
                }
                _ => return false,
            }
        }
        true
    }

    pub fn open(&mut self, specific: u32) -> (u32, u32) {
        match self.specific.graph.resolve(specific) {
            (leaf, value) if cell::kind(value) == LEAF => self.specific.open(self.signature, leaf),
            found => found,
        }
    }
}
