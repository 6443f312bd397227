//! Subsumption: whether all that one graph says holds in another.

use super::generalize::Side;
use super::{Append, Graph};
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
    embedding.extend(general.root, specific.root) && embedding.entails(general.appends.clone())
}

/// A map from the nodes of the general graph to those of the specific one.
struct Embedding<'a> {
    signature: &'a Signature<'a>,
    general: &'a Graph,
    specific: Side,
    images: Vec<u32>,
}

impl Embedding<'_> {
    fn extend(&mut self, general: u32, specific: u32) -> bool {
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

    fn open(&mut self, specific: u32) -> (u32, u32) {
        match self.specific.graph.resolve(specific) {
            (leaf, value) if cell::kind(value) == LEAF => self.specific.open(self.signature, leaf),
            found => found,
        }
    }

    fn image(&self, general: u32) -> u32 {
        self.images[self.general.resolve(general).0 as usize]
    }

    /// Whether each append waits in the specific graph too, or has been carried out there.
    fn entails(&mut self, mut appends: Vec<Append>) -> bool {
        while !appends.is_empty() {
            let known = |append: &Append| {
                append
                    .iter()
                    .filter(|&&list| self.image(list) != NONE)
                    .count()
            };
            let best = (0..appends.len())
                .max_by_key(|&index| known(&appends[index]))
                .unwrap_or(0);
            let append = appends.swap_remove(best);
            if !self.entails_one(append) {
                return false;
            }
        }
        true
    }

    fn entails_one(&mut self, append: Append) -> bool {
        let (signature, lists) = (self.signature, self.signature.built_ins);
        let mut found = append.map(|list| self.image(list));
        loop {
            let graph = &self.specific.graph;
            found = found.map(|at| {
                if at == NONE {
                    NONE
                } else {
                    graph.resolve(at).0
                }
            });
            let [front, back, whole] = found;
            let mut waiting = graph
                .appends
                .iter()
                .map(|other| other.map(|at| graph.resolve(at).0));
            if let Some(other) = waiting
                .find(|other| (0..3).all(|list| found[list] == NONE || found[list] == other[list]))
            {
                return (0..3)
                    .all(|list| found[list] != NONE || self.extend(append[list], other[list]));
            }
            if whole == NONE {
                // Nothing else speaks of the whole, so any two known lists have one.
                return front != NONE
                    && back != NONE
                    && cell::kind(self.general.resolve(append[2]).1) == LEAF;
            }
            let ends =
                |at: u32| signature.subsumes(lists.null, signature.type_of(graph.resolve(at).1));
            if front == NONE && (back == NONE || back == whole) || front != NONE && ends(front) {
                return if back == NONE {
                    self.extend(append[1], whole)
                } else {
                    back == whole
                };
            }
            let Some((element, whole)) = self.split(whole) else {
                return false;
            };
            let front = match front {
                NONE => NONE,
                _ => match self.split(front) {
                    Some((same, rest)) if same == element => rest,
                    _ => return false,
                },
            };
            found = [front, back, whole];
        }
    }

    fn split(&mut self, list: u32) -> Option<(u32, u32)> {
        let (signature, lists) = (self.signature, self.signature.built_ins);
        let (node, value) = self.open(list);
        let at = |feature| {
            self.specific
                .graph
                .resolve(node + signature.slot(value, feature))
                .0
        };
        signature
            .subsumes(lists.cons, signature.type_of(value))
            .then(|| (at(lists.first), at(lists.rest)))
    }
}
