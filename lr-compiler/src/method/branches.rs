//! Section 4. Takes the lifted structure of each branch of an automaton, gives the tests by which
//! the runtime skips a branch that cannot fit.
//!
//! A branch's tests are the types in which its lifted structure says more than that of the branch
//! above. They are far smaller than the structure, and checking them copies nothing.

use std::rc::Rc;

use lr_runtime::internal::format::lifts::TypeTest;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, View};
use lr_runtime::internal::ids::{Address, FeatureId, Id, IdVec, RuleId};

use super::outlook::{Link, Outlooks};
use super::routes::{Routes, Stage};
use crate::source::limits;

#[derive(Clone, Debug)]
pub struct Branch {
    pub tests: Vec<TypeTest>,
    pub outlook: Vec<Link>,
    pub arcs: Vec<(RuleId, Stage)>,
}

pub fn branches(
    signature: &Signature,
    routes: &Routes,
    lifted: &IdVec<Stage, Rc<Graph>>,
    outlooks: &Outlooks,
) -> IdVec<Stage, Branch> {
    let arcs: IdVec<Stage, _> = routes
        .stages
        .iter()
        .map(|stage| stage.arcs.clone())
        .collect();
    let outlooks = outlooks.of(&arcs, |stage| routes.stages[stage].is_final);
    let untested = |(arcs, outlook)| Branch {
        tests: Vec::new(),
        outlook,
        arcs,
    };
    let mut branches: IdVec<Stage, Branch> = arcs
        .into_vec()
        .into_iter()
        .zip(outlooks.into_vec())
        .map(untested)
        .collect();
    let mut is_reached = IdVec::filled(false, branches.len());
    is_reached[Stage::FIRST] = true;
    for (above, stage) in routes.stages.with_ids() {
        for &(_, below) in &stage.arcs {
            if !std::mem::replace(&mut is_reached[below], true)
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
    feature: FeatureId,
    depth: usize,
    specific: View<'g>,
    general: Option<View<'g>>,
}

fn differences(signature: &Signature, general: &Graph, specific: &Graph) -> Vec<TypeTest> {
    let mut visits = vec![Visit {
        parent: 0,
        feature: FeatureId::default(),
        depth: 0,
        specific: specific.view(),
        general: Some(general.view()),
    }];
    let (mut seen, mut differing) = (vec![false; specific.cells.len()], Vec::new());
    let mut next = 0;
    while next < visits.len().min(limits::BRANCH_VISITS) && differing.len() < limits::BRANCH_TESTS {
        let Visit {
            specific: node,
            general: other,
            depth,
            ..
        } = visits[next];
        if other.is_none_or(|other| other.ty(signature) != node.ty(signature)) {
            differing.push(next);
        }
        let is_new = |at: Address| !std::mem::replace(&mut seen[at.index()], true);
        if depth < TypeTest::DEEPEST
            && !node.is_leaf()
            && node.address_in(specific).is_some_and(is_new)
        {
            for (feature, child) in node.children(signature) {
                // Where the general side lacks a feature, the type that brings it is tested.
                let brought =
                    || View::of_type(signature, node.ty(signature)).get(signature, feature);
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
        tests.push(TypeTest {
            depth: visit.depth,
            feature: visit.feature,
            ty: visit.specific.ty(signature),
        });
        work.extend(children[index].iter().rev());
    }
    tests
}
