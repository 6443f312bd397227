//! The quick check: a few bits of a structure that show most clashes in one comparison.
//!
//! The compiler chooses pairs of a path and a type. If one structure is of that type at the path
//! and the other cannot be, the two do not unify.

use super::view::View;
use crate::format::phrases::Phrases;
use crate::format::rows::List;
use crate::format::signature::Signature;
use crate::limits;

/// A bit for each pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outline {
    is: u128,
    cannot_be: u128,
    /// Whether one of the paths has been deleted.
    is_partial: bool,
}

impl Outline {
    /// The most pairs of a path and a type, and the most features in a path.
    pub const PAIRS: usize = u128::BITS as usize;
    pub const DEPTH: usize = limits::CHECKED_PATH_LENGTH;

    pub fn of<'g>(signature: &Signature<'g>, phrases: &Phrases, root: View<'g>) -> Outline {
        let (mut outline, mut bit) = (Outline::default(), 0);
        let mut nodes = [None; Outline::DEPTH + 1];
        for path in phrases.checked_paths() {
            nodes[path.depth] = match path.depth.checked_sub(1) {
                Some(above) => nodes[above].and_then(|node: View| {
                    let value = node.get(signature, path.feature);
                    outline.is_partial |=
                        value.is_none() && signature.has_feature(node.ty(signature), path.feature);
                    value
                }),
                None => Some(root),
            };
            if let Some(own) = nodes[path.depth].map(|node| node.ty(signature)) {
                for (bit, ty) in (bit..).zip(path.types.iter()) {
                    match signature.meet(own, ty) {
                        None => outline.cannot_be |= 1 << bit,
                        Some(meet) => outline.is |= u128::from(meet == own) << bit,
                    }
                }
            }
            bit += path.types.len();
        }
        outline
    }

    /// True only if the two structures do not unify.
    #[inline(always)]
    pub fn excludes(&self, other: &Outline) -> bool {
        self.is & other.cannot_be | self.cannot_be & other.is != 0
    }

    /// False only if its structure does not subsume the other.
    #[inline]
    pub fn may_subsume(&self, specific: &Outline) -> bool {
        specific.is_partial || self.is & !specific.is | self.cannot_be & !specific.cannot_be == 0
    }

    pub fn to_units(self) -> [u32; 8] {
        std::array::from_fn(|unit| ([self.is, self.cannot_be][unit / 4] >> (unit % 4 * 32)) as u32)
    }

    #[inline]
    pub fn from_units(units: List<u32>) -> Outline {
        let half = |first: usize| {
            u128::from_le_bytes(units.units()[first..].as_flattened().as_chunks().0[0])
        };
        Outline {
            is: half(0),
            cannot_be: half(4),
            is_partial: false,
        }
    }
}
