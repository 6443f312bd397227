//! Generalization: takes two graphs, gives the most specific one that subsumes both.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::Graph;
use super::opened::Opened;
use crate::format::cell::{self, Cell, Kind};
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, Id};
use crate::limits;

/// The result is not canonical. Anchors are paired in order. Where it would outgrow
/// `limits::STRUCTURE_CELLS` it says less, and so still subsumes both.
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
        left: Opened::new(left),
        right: Opened::new(right),
        result: Graph {
            cells: Vec::with_capacity(left.cells.len()),
            ..Graph::default()
        },
        first_partners: vec![None; left.cells.len() + limits::SPARE_CELLS],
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

/// Each node of the result stands for a pair of nodes, one from each side.
struct Product<'s> {
    signature: &'s Signature<'s>,
    left: Opened,
    right: Opened,
    result: Graph,
    /// For a left node, the first right node paired with it and their place in the result.
    first_partners: Vec<Option<(Address, Address)>>,
    further_partners: FxHashMap<(Address, Address), Address>,
    /// Whether a leaf is written out beside a node even where its type is all that both have.
    opens_leaves: bool,
    /// By side and address.
    leaves_beside_nodes: FxHashSet<(bool, Address)>,
    /// A leaf was paired with two nodes. What those share inside, it shares too.
    has_shared_leaf: bool,
}

/// A left node, a right node, and the cell of the result that is to hold what both say.
type Task = (Address, Address, Address);

impl Product<'_> {
    #[inline(always)]
    fn first_partner(&self, left: Address) -> Option<(Address, Address)> {
        let partners = self.first_partners.as_slice();
        if left.index() < partners.len() {
            partners[left.index()]
        } else {
            None
        }
    }

    #[inline(always)]
    fn place_of(&self, left: Address, right: Address) -> Option<Address> {
        match self.first_partner(left) {
            None => None,
            Some((partner, place)) if partner == right => Some(place),
            Some(_) => self.further_partners.get(&(left, right)).copied(),
        }
    }

    #[inline(always)]
    fn remember(&mut self, left: Address, right: Address, place: Address) {
        if self.first_partners.len() <= left.index() {
            self.first_partners.resize(left.index() * 2, None);
        }
        match &mut self.first_partners.as_mut_slice()[left.index()] {
            first @ None => *first = Some((right, place)),
            Some(_) => {
                self.further_partners.insert((left, right), place);
            }
        }
    }

    fn add(&mut self, left: Address, right: Address) -> Address {
        let root = self.result.push(Cell::ABSENT);
        let mut work = vec![(left, right, root)];
        while let Some(task) = work.pop() {
            self.fill(task, &mut work);
        }
        root
    }

    #[inline(always)]
    fn fill(&mut self, (left, right, slot): Task, work: &mut Vec<Task>) {
        let signature = self.signature;
        let (left, left_cell) = self.left.graph.resolve(left);
        let (right, right_cell) = self.right.graph.resolve(right);
        if left_cell.is_absent() || right_cell.is_absent() {
            return self.result.set(slot, Cell::ABSENT);
        }
        if let Some(known) = self.place_of(left, right) {
            return self.result.forward(slot, known);
        }
        if left_cell.is_text() && right_cell.is_text() {
            let text = cell::text_cells(&self.left.graph.cells, left);
            if text == cell::text_cells(&self.right.graph.cells, right) {
                let place = self.result.push_cells(text);
                self.remember(left, right, place);
                return self.result.forward(slot, place);
            }
        }
        let (left_type, right_type) = (signature.type_of(left_cell), signature.type_of(right_cell));
        let mut join = if left_type == right_type {
            left_type
        } else {
            signature.join(left_type, right_type)
        };
        let is_full = self.result.cells.len() > limits::STRUCTURE_CELLS;
        while is_full && signature.is_packed(join) {
            join = signature.parents(join).get(0);
        }
        let is_atomic =
            left_cell.is_text() || right_cell.is_text() || !signature.has_features(join) || is_full;
        let leaf_beside_node = match (left_cell.kind(), right_cell.kind()) {
            (Kind::Leaf, Kind::Node) if !is_atomic => Some((false, left)),
            (Kind::Node, Kind::Leaf) if !is_atomic => Some((true, right)),
            _ => None,
        };
        if !self.opens_leaves
            && let Some(leaf) = leaf_beside_node
        {
            self.has_shared_leaf |= !self.leaves_beside_nodes.insert(leaf);
        }
        let (must_open, leaf) = (
            self.opens_leaves && leaf_beside_node.is_some(),
            Cell::leaf(join),
        );
        if is_atomic || !must_open && (left_cell == leaf || right_cell == leaf) {
            self.remember(left, right, slot);
            return self.result.set(slot, leaf);
        }
        let header = signature.header(join);
        let place = self.result.push(header);
        self.result.forward(slot, place);
        self.remember(left, right, place);
        let (left, left_cell) = self.left.open(signature, left);
        let (right, right_cell) = self.right.open(signature, right);
        let features = signature.features_of_node(header);
        let mut index = 0;
        while index < features.len() {
            let (feature, slot) = (features.get(index), self.result.push(Cell::ABSENT));
            work.push((
                left + signature.known_slot(left_cell, feature),
                right + signature.known_slot(right_cell, feature),
                slot,
            ));
            index += 1;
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
            let (left, right) = (self.left.graph.target(left), self.right.graph.target(right));
            if self.place_of(left, right).is_some() {
                paired = true;
            } else if self.first_partner(left).is_some() {
                return false;
            }
        }
        paired
    }
}
