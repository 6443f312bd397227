//! The quick check: a few bits of a structure that show most clashes in one comparison.
//!
//! The compiler chooses pairs of a path and a type. If one structure is of that type at the path
//! and the other cannot be, the two do not unify.

use super::view::View;
use crate::format::phrases::{OUTLINE_WORDS, OutlineRow, PairSet, Phrases};
use crate::format::signature::Signature;
use crate::limits;

/// Two bits for each pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outline {
    holds: PairSet,
    cannot_hold: PairSet,
    /// Whether one of the paths has been deleted.
    is_partial: bool,
}

impl Outline {
    /// The most pairs of a path and a type, and the most features in a path.
    pub const PAIRS: usize = OUTLINE_WORDS * u32::BITS as usize;
    pub const DEPTH: usize = limits::CHECKED_PATH_LENGTH;

    pub fn of<'g>(signature: &Signature<'g>, phrases: &Phrases, root: View<'g>) -> Outline {
        Outline::read::<false>(signature, phrases, root)
    }

    /// The outline of a node that signs are put into. It also has the values that are only
    /// `View::implied`, so it can be compared with the outline of a sign, and not with its like.
    pub fn of_place<'g>(signature: &Signature<'g>, phrases: &Phrases, root: View<'g>) -> Outline {
        Outline::read::<true>(signature, phrases, root)
    }

    fn read<'g, const IMPLIED: bool>(
        signature: &Signature<'g>,
        phrases: &Phrases,
        root: View<'g>,
    ) -> Outline {
        let mut outline = Outline::default();
        let mut nodes = [root; Outline::DEPTH + 1];
        let mut next = 0;
        while let Some(step) = phrases.step(next) {
            let found = match step.depth.checked_sub(1) {
                Some(above) => nodes[above]
                    .value(signature, step.feature)
                    .or_else(|| IMPLIED.then(|| nodes[above].implied(signature, step.feature))?),
                None => Some(root),
            };
            let Some(node) = found.filter(|node| !node.is_deleted()) else {
                outline.is_partial |= found.is_some();
                next = step.after;
                continue;
            };
            let (word, row) = (step.word, phrases.outline_of_type(node.ty(signature)));
            outline.holds[word] |= row.holds(word) & step.pairs;
            outline.cannot_hold[word] |= row.cannot_hold(word) & step.pairs;
            nodes[step.depth] = node;
            next += 1;
        }
        outline
    }

    /// True only if the two structures do not unify.
    #[inline(always)]
    pub fn excludes(&self, other: &Outline) -> bool {
        is_any_set(|word| {
            self.holds[word] & other.cannot_hold[word] | self.cannot_hold[word] & other.holds[word]
        })
    }

    /// False only if its structure does not subsume the other.
    #[inline]
    pub fn may_subsume(&self, specific: &Outline) -> bool {
        specific.is_partial
            || !is_any_set(|word| {
                self.holds[word] & !specific.holds[word]
                    | self.cannot_hold[word] & !specific.cannot_hold[word]
            })
    }

    /// The words of an `OutlineRow`.
    pub fn to_units(self) -> [u32; 2 * OUTLINE_WORDS] {
        let sets = [self.holds, self.cannot_hold];
        std::array::from_fn(|unit| sets.as_flattened()[unit])
    }

    #[inline(always)]
    pub fn from_row(row: OutlineRow) -> Outline {
        Outline {
            holds: std::array::from_fn(|word| row.holds(word)),
            cannot_hold: std::array::from_fn(|word| row.cannot_hold(word)),
            is_partial: false,
        }
    }
}

/// It looks at all words, which takes a few vector instructions and no branch.
#[inline(always)]
fn is_any_set(bits_of: impl Fn(usize) -> u32) -> bool {
    (0..OUTLINE_WORDS).fold(0, |bits, word| bits | bits_of(word)) != 0
}
