//! Skips the branches of an automaton whose words cannot fit what is already known.

use std::sync::Arc;

use smallvec::SmallVec;

use super::built::Built;
use super::machine::Machine;
use super::route::Route;
use super::tree::{Node, Origin, Tree};
use crate::format::automaton::Bond;
use crate::format::image::Image;
use crate::graph::{Failure, Graph, Outcome, View};
use crate::ids::{Address, BranchId, IdVec, NodeId, OutlookId, RuleId};

/// The branches that a sequence of rules is on; `None` where the compiler stored none.
pub(super) type Branches = Option<SmallVec<[BranchId; 2]>>;

pub(super) struct Guide {
    /// The words have to fit the node `at` of this.
    context: Arc<Built>,
    at: Address,
    first: Branches,
    /// For each word of the search so far.
    branches: IdVec<NodeId, Branches>,
}

impl Guide {
    pub fn new(tree: &Tree, context: Arc<Built>, at: Address) -> Self {
        let image = &tree.engine.image;
        let mut guide = Guide {
            context,
            at,
            first: None,
            branches: IdVec::filled(None, tree.nodes.len()),
        };
        if let Route::Analysis(stem) = &tree.route
            && let Some(stored) = stem.stored_lifts(image)
        {
            let roots = stored.lifts.iter().map(|lift| lift.first_branch);
            guide.first = Some(roots.filter(|&root| guide.fits(image, root)).collect());
        }
        guide
    }

    /// Whether `rule` on a word can lead to one that fits.
    pub fn allows(&self, image: &Image, input: NodeId, rule: RuleId) -> bool {
        self.after(image, input, rule)
            .is_none_or(|branches| !branches.is_empty())
    }

    fn after(&self, image: &Image, input: NodeId, rule: RuleId) -> Branches {
        let next = |&branch: &BranchId| {
            image
                .lifts
                .branch(branch)
                .arcs
                .find(|arc| arc.0 == rule)
                .map(|arc| arc.1)
        };
        let branches = self.branches[input].as_ref()?.iter().filter_map(next);
        Some(
            branches
                .filter(|&branch| self.fits(image, branch))
                .collect(),
        )
    }

    /// The branches of a new word, unless nothing that fits can come of it. `work` grows by what
    /// finding that out has cost.
    pub fn judge(&self, tree: &Tree, node: &mut Node, work: &mut usize) -> Option<Branches> {
        let image = &tree.engine.image;
        let branches = match node.origin {
            Origin::Base(_) => self.first.clone(),
            Origin::Rule { rule, input } => self.after(image, input, rule),
        };
        let of_state = image.automaton.state_outlooks.get(node.state);
        let mut rules_out = |outlook: Option<_>| {
            outlook.is_some_and(|outlook| {
                let word = tree.built(node);
                let word = &node.built.insert(word).graph;
                self.is_outgrown(image, outlook, word) || self.clashes(tree, outlook, word, work)
            })
        };
        let is_dead = match &branches {
            Some(branches) => branches
                .iter()
                .all(|&branch| rules_out(image.lifts.branch(branch).outlook)),
            None => rules_out(of_state),
        };
        (!is_dead).then_some(branches)
    }

    /// Takes the branches of the word that has just been added to the tree.
    pub fn record(&mut self, branches: Branches) {
        self.branches.add(branches);
    }

    fn wanted(&self) -> View<'_> {
        self.context.graph.view_at(self.at)
    }

    /// Compares the context with the types in which a branch's lifted structure says more than
    /// that of the branch above it.
    fn fits(&self, image: &Image, branch: BranchId) -> bool {
        let signature = &image.signature;
        let mut path = SmallVec::<[View; 16]>::new();
        image
            .lifts
            .type_tests(image.lifts.branch(branch).tests)
            .all(|test| {
                if test.depth > path.len() {
                    return true;
                }
                path.truncate(test.depth);
                let node = path.last().map_or(Some(self.wanted()), |parent| {
                    parent.get(signature, test.feature)
                });
                path.extend(node);
                node.is_none_or(|node| signature.meet(node.ty(signature), test.ty).is_some())
            })
    }

    /// Whether `word` has a list that is too long already for what later rules can take from it.
    fn is_outgrown(&self, image: &Image, outlook: OutlookId, word: &Graph) -> bool {
        let signature = &image.signature;
        image.automaton.outlook(outlook).any(|link| {
            let Bond::Grows(growth) = link.bond else {
                return false;
            };
            let most = self
                .wanted()
                .follow(signature, link.later.iter())
                .and_then(|list| list.list_length(signature));
            let least = |list| {
                word.least_length(signature, list)
                    .saturating_add_signed(growth as isize)
            };
            most.zip(word.view().follow(signature, link.now.iter()))
                .is_some_and(|(most, list)| least(list) > most)
        })
    }

    /// Whether the values that every later rule hands on contradict the context already. The context
    /// is unified into a copy of the word, since with it a rule might hand on other things.
    fn clashes(&self, tree: &Tree, outlook: OutlookId, word: &Graph, work: &mut usize) -> bool {
        let signature = &tree.engine.image.signature;
        let links = tree.engine.image.automaton.outlook(outlook);
        let kept: SmallVec<[_; 8]> = links
            .filter(|link| {
                link.bond == Bond::Same
                    && self.wanted().follow(signature, link.later.iter()).is_some()
                    && word.view().follow(signature, link.now.iter()).is_some()
            })
            .collect();
        if kept.is_empty() {
            return false;
        }
        let constrain = |machine: &mut Machine| -> Outcome {
            let (root, unifier) = (machine.input(), &mut machine.unifier);
            unifier.check_room(self.context.graph.cells.len())?;
            let wanted = self.at.moved_to(unifier.graph.end());
            unifier.graph.absorb(&self.context.graph);
            for link in &kept {
                let one = unifier.descend_path(root, link.now.iter())?;
                let other = unifier.descend_path(wanted, link.later.iter())?;
                unifier.unify(one, other)?;
            }
            machine.finish(root)
        };
        let mut machine = tree.engine.machine();
        let outcome = machine.has_result(word, constrain);
        *work += machine.work(word) + self.context.graph.cells.len();
        outcome == Err(Failure::Clash)
    }
}
