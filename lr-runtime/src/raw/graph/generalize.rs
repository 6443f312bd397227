//! Generalization: takes two graphs, gives the most specific one that subsumes both.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Append, Graph};
use crate::raw::cell::{self, LEAF, NODE, NONE, TEXT};
use crate::raw::signature::Signature;

/// The result is not canonical. Anchors are paired in order.
pub fn generalize(signature: &Signature, left: &Graph, right: &Graph) -> Graph {
    // Appends are paired off greedily, which could pair those of equal graphs wrongly.
    if !left.appends.is_empty()
        && left.appends.len() == right.appends.len()
        && left.canonical(signature) == right.canonical(signature)
    {
        return left.clone();
    }
    let quick = product(signature, left, right, false);
    if quick.has_shared_leaf {
        product(signature, left, right, true).result
    } else {
        quick.result
    }
}

fn product<'s>(
    signature: &'s Signature<'s>,
    left: &Graph,
    right: &Graph,
    opens_leaves: bool,
) -> Product<'s> {
    let mut product = Product {
        signature,
        left: Side::new(left),
        right: Side::new(right),
        result: Graph {
            cells: Vec::with_capacity(left.cells.len()),
            ..Graph::default()
        },
        first_partners: vec![[NONE; 2]; left.cells.len() + 256],
        further_partners: FxHashMap::default(),
        opens_leaves,
        leaves_beside_nodes: FxHashSet::default(),
        has_shared_leaf: false,
    };
    product.result.root = product.add(left.root, right.root);
    let anchors = left.anchors.iter().zip(&right.anchors);
    product.result.anchors = anchors
        .map(|(&one, &other)| product.add(one, other))
        .collect();
    product.add_appends(left.appends.clone(), &right.appends);
    product
}

/// A graph whose leaves are written out beside it, so that they keep their addresses.
pub(super) struct Side {
    pub graph: Graph,
    opened: FxHashMap<u32, u32>,
}

impl Side {
    pub fn new(graph: &Graph) -> Self {
        Side {
            graph: graph.with_room(256),
            opened: FxHashMap::default(),
        }
    }

    /// The written-out form of the leaf at `leaf`.
    pub fn open(&mut self, signature: &Signature, leaf: u32) -> (u32, u32) {
        let ty = cell::type_of(self.graph.resolve(leaf).1);
        let at = *self
            .opened
            .entry(leaf)
            .or_insert_with(|| self.graph.push_constraint(signature, ty));
        self.graph.resolve(at)
    }
}

/// Each node of the result stands for a pair of nodes, one from each side.
struct Product<'s> {
    signature: &'s Signature<'s>,
    left: Side,
    right: Side,
    result: Graph,
    /// For a left node, the first right node paired with it and their place in the result.
    first_partners: Vec<[u32; 2]>,
    further_partners: FxHashMap<(u32, u32), u32>,
    /// Whether a leaf is written out beside a node even where its type is all that both have.
    opens_leaves: bool,
    /// By side and address.
    leaves_beside_nodes: FxHashSet<(bool, u32)>,
    /// A leaf was paired with two nodes. What those share inside, it shares too.
    has_shared_leaf: bool,
}

impl Product<'_> {
    #[inline(always)]
    fn place_of(&self, left: u32, right: u32) -> u32 {
        let partners = self.first_partners.as_slice();
        if left as usize >= partners.len() {
            return NONE;
        }
        match partners[left as usize] {
            [partner, place] if partner == right || partner == NONE => place,
            _ => self
                .further_partners
                .get(&(left, right))
                .copied()
                .unwrap_or(NONE),
        }
    }

    #[inline(always)]
    fn remember(&mut self, left: u32, right: u32, place: u32) {
        if self.first_partners.len() <= left as usize {
            self.first_partners.resize(left as usize * 2, [NONE; 2]);
        }
        let first = &mut self.first_partners.as_mut_slice()[left as usize];
        if first[0] == NONE {
            *first = [right, place];
        } else {
            self.further_partners.insert((left, right), place);
        }
    }

    fn add(&mut self, left: u32, right: u32) -> u32 {
        let root = self.result.push(cell::ABSENT);
        let mut work = vec![(left, right, root)];
        while let Some((left, right, slot)) = work.pop() {
            self.fill(left, right, slot, &mut work);
        }
        root
    }

    #[inline(always)]
    fn fill(&mut self, left: u32, right: u32, slot: u32, work: &mut Vec<(u32, u32, u32)>) {
        let signature = self.signature;
        let (mut left, mut left_value) = self.left.graph.resolve(left);
        let (mut right, mut right_value) = self.right.graph.resolve(right);
        if left_value == cell::ABSENT || right_value == cell::ABSENT {
            return self.result.set(slot, cell::ABSENT);
        }
        let (left_type, right_type) = (
            signature.type_of(left_value),
            signature.type_of(right_value),
        );
        let known = self.place_of(left, right);
        if known != NONE {
            return self.result.forward(slot, known);
        }
        let join = if left_type == right_type {
            left_type
        } else {
            signature.join(left_type, right_type)
        };
        let constraint = signature.constraints.row(join);
        let says_all = |value: u32| value == cell::leaf(join);
        if cell::kind(left_value) == TEXT && cell::kind(right_value) == TEXT {
            let text = cell::text_cells(&self.left.graph.cells, left as usize);
            if text == cell::text_cells(&self.right.graph.cells, right as usize) {
                let place = self.result.push_cells(text);
                self.remember(left, right, place);
                return self.result.forward(slot, place);
            }
        }
        let has_text = cell::kind(left_value) == TEXT || cell::kind(right_value) == TEXT;
        let is_atomic = has_text || constraint.len() == 1;
        let leaf_beside_node = match (cell::kind(left_value), cell::kind(right_value)) {
            (LEAF, NODE) if !is_atomic => Some((false, left)),
            (NODE, LEAF) if !is_atomic => Some((true, right)),
            _ => None,
        };
        if let Some(leaf) = leaf_beside_node.filter(|_| !self.opens_leaves) {
            self.has_shared_leaf |= !self.leaves_beside_nodes.insert(leaf);
        }
        let must_open = self.opens_leaves && leaf_beside_node.is_some();
        if is_atomic || !must_open && (says_all(left_value) || says_all(right_value)) {
            self.remember(left, right, slot);
            return self.result.set(slot, cell::leaf(join));
        }
        let header = cell::read(constraint[0]);
        let place = self.result.push(header);
        self.result.forward(slot, place);
        self.remember(left, right, place);
        if cell::kind(left_value) == LEAF {
            (left, left_value) = self.left.open(signature, left);
        }
        if cell::kind(right_value) == LEAF {
            (right, right_value) = self.right.open(signature, right);
        }
        for &feature in signature.features_of_node(header) {
            let feature = cell::read(feature);
            let slot = self.result.push(cell::ABSENT);
            work.push((
                left + signature.slot(left_value, feature),
                right + signature.slot(right_value, feature),
                slot,
            ));
        }
    }

    /// Keeps the appends that both sides have on the same nodes.
    fn add_appends(&mut self, mut waiting: Vec<Append>, right: &[Append]) {
        let mut right = right.to_vec();
        loop {
            let before = waiting.len();
            waiting.retain(|&one| {
                let Some(index) = right.iter().position(|&other| self.correspond(one, other))
                else {
                    return true;
                };
                let other = right.remove(index);
                let append = [0, 1, 2].map(|list| self.add(one[list], other[list]));
                self.result.appends.push(append);
                false
            });
            if waiting.len() == before {
                return;
            }
        }
    }

    /// Whether some of their lists are paired already, and no other one is paired otherwise.
    fn correspond(&self, left: Append, right: Append) -> bool {
        let mut paired = false;
        for (left, right) in left.into_iter().zip(right) {
            let (left, right) = (
                self.left.graph.resolve(left).0,
                self.right.graph.resolve(right).0,
            );
            if self.place_of(left, right) != NONE {
                paired = true;
            } else if self
                .first_partners
                .get(left as usize)
                .is_some_and(|first| first[0] != NONE)
            {
                return false;
            }
        }
        paired
    }
}
