//! One thing that a graph says, by which many graphs can be told apart without comparing them.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::arena::Graph;
use super::view::View;
use crate::format::signature::Signature;
use crate::ids::{FeatureId, Id, TypeId};

type Path = Vec<FeatureId>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    Type(Path, TypeId),
    /// The value is an atom, and this bit of its key is set, or is not. One such fact splits any
    /// number of atoms in halves, where a fact for each would tell just one from the rest.
    AtomBit(Path, u32, bool),
    Shared(Path, Path),
}

/// A graph that spells a fact out subsumes only graphs of which it may hold.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// Whether it holds without a look into the constraint of a leaf.
    pub is_spelled_out: bool,
    pub may_hold: bool,
}

/// A number for a string, or for a type with nothing under it. Such an atom subsumes only nodes with
/// the same key.
fn atom_key(signature: &Signature, node: View) -> Option<u64> {
    if let Some(text) = node.text() {
        return Some(FxBuildHasher.hash_one(text));
    }
    let ty = node.ty(signature);
    (signature.is_species(ty) && ty != signature.string.get()).then(|| ty.index() as u64)
}

fn has_bit(key: u64, bit: u32) -> bool {
    key >> bit & 1 != 0
}

impl Fact {
    /// What the value `general` says at `path`, where the value `specific` does not fit under it.
    pub(super) fn of_values(
        signature: &Signature,
        path: Path,
        general: View,
        specific: View,
    ) -> Fact {
        let Some(key) = atom_key(signature, general) else {
            return Fact::Type(path, general.ty(signature));
        };
        let difference = atom_key(signature, specific).map_or(0, |other| key ^ other);
        let bit = difference.trailing_zeros() % u64::BITS;
        Fact::AtomBit(path, bit, has_bit(key, bit))
    }

    pub fn standing_in<'g>(&self, signature: &Signature<'g>, graph: &'g Graph) -> Standing {
        let follow = |path: &Path| {
            let step = |node: View<'g>, &feature| node.value(signature, feature);
            path.iter().try_fold(graph.view(), step)
        };
        let node = match self {
            Fact::Type(path, ty) => {
                follow(path).filter(|node| signature.subsumes(*ty, node.ty(signature)))
            }
            Fact::AtomBit(path, bit, is_set) => follow(path).filter(|&node| {
                atom_key(signature, node).is_some_and(|key| has_bit(key, *bit) == *is_set)
            }),
            Fact::Shared(one, other) => {
                follow(one).filter(|one| follow(other).is_some_and(|other| other.is(*one)))
            }
        };
        Standing {
            is_spelled_out: node.is_some_and(|node| node.address_in(graph).is_some()),
            may_hold: node.is_some(),
        }
    }
}
