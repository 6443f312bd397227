//! Skips the branches of an automaton whose words cannot fit what is already known.

use smallvec::SmallVec;

use crate::DelayedEntry;
use crate::raw::cell::NONE;
use crate::raw::graph::{Graph, View};
use crate::raw::image::{Image, Section};
use crate::raw::table::{Reader, numbers, pairs};

/// A row of `Section::Branches` and an offset into it.
type Branch = (u32, u32);

/// The branches that a sequence of rules is on; `None` where the compiler stored none.
pub(super) type Branches = Option<SmallVec<[Branch; 2]>>;

pub(super) struct Guide {
    context: Graph,
    at: u32,
    roots: Branches,
}

impl Guide {
    pub fn new(context: Graph, at: u32, entry: Option<&DelayedEntry<'_>>) -> Self {
        let lifts = entry.and_then(DelayedEntry::lifts);
        let roots = lifts.map(|lifts| lifts.iter().map(|lift| (lift.branches, 0)).collect());
        Guide { context, at, roots }
    }

    pub fn first(&self, image: &Image) -> Branches {
        Some(
            self.roots
                .as_ref()?
                .iter()
                .copied()
                .filter(|&root| self.fits(image, root))
                .collect(),
        )
    }

    pub fn after(&self, image: &Image, branches: &Branches, rule: u32) -> Branches {
        let next = |&(row, offset): &Branch| {
            let mut branch =
                Reader(&image.section(Section::Branches).row(row)[offset as usize + 1..]);
            pairs(branch.list())
                .find(|arc| arc.0 == rule)
                .map(|arc| (row, arc.1))
        };
        Some(
            branches
                .as_ref()?
                .iter()
                .filter_map(next)
                .filter(|&branch| self.fits(image, branch))
                .collect(),
        )
    }

    /// Compares the context with the types in which a branch's lifted structure says more than
    /// that of the branch above it.
    fn fits(&self, image: &Image, (row, offset): Branch) -> bool {
        let signature = &image.signature;
        let tests = Reader(&image.section(Section::Branches).row(row)[offset as usize..]).number();
        let mut path = SmallVec::<[View; 16]>::new();
        pairs(image.section(Section::BranchTests).row(tests)).all(|(step, ty)| {
            let depth = (step >> 16) as usize;
            if depth > path.len() {
                return true;
            }
            path.truncate(depth);
            let node = match path.last() {
                Some(parent) => parent.get(signature, step & 0xffff),
                None => Some(View::new(&self.context.cells, self.at)),
            };
            path.extend(node);
            node.is_none_or(|node| signature.meet(node.ty(signature), ty) != NONE)
        })
    }

    /// Whether `word` has a list that is longer than the context allows, and that no rule from
    /// `state` on can shorten. This is what ends a search among endless words.
    pub fn is_outgrown_by(&self, image: &Image, word: &Graph, state: u32) -> bool {
        let signature = &image.signature;
        let mut paths = Reader(&image.section(Section::States).row(state)[2..]);
        while !paths.is_empty() {
            let path = numbers(paths.list());
            let allowed = View::new(&self.context.cells, self.at).follow(signature, path.clone());
            if let Some((most, end)) = allowed.map(|list| list.spine(signature))
                && end.is_null(signature)
                && word
                    .view()
                    .follow(signature, path)
                    .is_some_and(|list| word.least_length(signature, list) > most)
            {
                return true;
            }
        }
        false
    }
}
