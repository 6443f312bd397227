//! Section 4. Takes the lifted structure of each branch of an automaton, gives the tests by which
//! the runtime skips a branch that cannot fit.
//!
//! A branch's tests are the types in which its lifted structure says more than that of the branch
//! above. They are far smaller than the structure, and checking them copies nothing.

use std::rc::Rc;

use lr_runtime::raw::graph::{Graph, View};
use lr_runtime::raw::signature::Signature;

use super::lift::Paths;

/// The tests nearest the root are kept. Leaving one out only lets a rule run that then fails.
const MOST_TESTS: usize = 48;
const MOST_VISITS: usize = 2_000;

#[derive(Clone, Debug)]
pub struct Branch {
    /// As in `Section::BranchTests`.
    pub tests: Vec<u32>,
    /// Pairs of a rule and a branch.
    pub arcs: Vec<(u32, usize)>,
}

fn untested(paths: &Paths) -> Vec<Branch> {
    paths
        .nodes
        .iter()
        .map(|node| Branch {
            tests: Vec::new(),
            arcs: node.arcs.clone(),
        })
        .collect()
}

pub fn with_tests(signature: &Signature, paths: &Paths, lifted: &[Rc<Graph>]) -> Vec<Branch> {
    let mut branches = untested(paths);
    let mut reached = vec![false; branches.len()];
    reached[0] = true;
    for (above, node) in paths.nodes.iter().enumerate() {
        for &(_, below) in &node.arcs {
            if !std::mem::replace(&mut reached[below], true)
                && !Rc::ptr_eq(&lifted[above], &lifted[below])
            {
                branches[below].tests = differences(signature, &lifted[above], &lifted[below]);
            }
        }
    }
    branches
}

struct Visit<'g> {
    parent: usize,
    feature: u32,
    depth: u32,
    specific: View<'g>,
    general: Option<View<'g>>,
}

fn differences(signature: &Signature, general: &Graph, specific: &Graph) -> Vec<u32> {
    let mut visits = vec![Visit {
        parent: 0,
        feature: 0,
        depth: 0,
        specific: specific.view(),
        general: Some(general.view()),
    }];
    let (mut seen, mut differing) = (vec![false; specific.cells.len()], Vec::new());
    let mut next = 0;
    while next < visits.len().min(MOST_VISITS) && differing.len() < MOST_TESTS {
        let Visit {
            specific: node,
            general: other,
            depth,
            ..
        } = visits[next];
        if other.is_none_or(|other| other.ty(signature) != node.ty(signature)) {
            differing.push(next);
        }
        let is_new = |at: u32| !std::mem::replace(&mut seen[at as usize], true);
        if !node.is_leaf() && node.address_in(&specific.cells).is_some_and(is_new) {
            for (feature, child) in node.children(signature) {
                // Where the general side lacks a feature, the type that brings it is tested.
                let brought = || {
                    View::new(signature.constraints.row(node.ty(signature)), 0)
                        .get(signature, feature)
                };
                let general = other
                    .and_then(|other| other.get(signature, feature))
                    .or_else(brought);
                if !child.is_leaf()
                    || general.is_none_or(|general| general.ty(signature) != child.ty(signature))
                {
                    visits.push(Visit {
                        parent: next,
                        feature,
                        depth: depth + 1,
                        specific: child,
                        general,
                    });
                }
            }
        }
        next += 1;
    }
    let mut children = vec![Vec::new(); visits.len()];
    for mut visit in differing.iter().copied() {
        while visit != 0 && !children[visits[visit].parent].contains(&visit) {
            children[visits[visit].parent].push(visit);
            visit = visits[visit].parent;
        }
    }
    let (mut tests, mut work) = (
        Vec::new(),
        if differing.is_empty() {
            Vec::new()
        } else {
            vec![0]
        },
    );
    while let Some(index) = work.pop() {
        let visit = &visits[index];
        tests.extend([
            visit.depth << 16 | visit.feature,
            visit.specific.ty(signature),
        ]);
        work.extend(children[index].iter().rev());
    }
    tests
}
