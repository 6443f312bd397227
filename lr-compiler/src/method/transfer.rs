//! Section 2.1. Takes a rule's structure and what its output mentions, gives its transfer
//! predicate.
//!
//! The paper has a clause for each combination of species, which is exponential. Here each *site*,
//! a node that the output mentions with the input's node at the same path, has clauses of its own,
//! and the species that behave alike there share one.

use std::collections::BTreeSet;

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::{Graph, Unifier, View};
use lr_runtime::raw::rule::{NOTHING_SHARED, SPLIT};
use lr_runtime::raw::signature::{Signature, TOP};
use lr_runtime::raw::table::numbers;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::describe::Mentions;

/// Written paths longer than this are not kept for warnings.
const LONGEST_KEPT_PATH: usize = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clause {
    /// The output's node gets the type of the input's.
    pub keeps_type: bool,
    /// These features get the input's values.
    pub handed_on: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Site {
    /// The site above and the feature from there; `None` at the root.
    pub parent: Option<(usize, u32)>,
    /// The output's node, as an offset into the template.
    pub offset: u32,
    /// The first is `NOTHING_SHARED`.
    pub clauses: Vec<Clause>,
    /// By the type of the input's node, in ascending order: a clause or `SPLIT`.
    pub choices: Vec<(u32, u32)>,
    /// For an input that stands for all that it subsumes: the clause that holds of them all.
    pub approximations: Vec<(u32, u32)>,
}

impl Site {
    pub fn clause_for(&self, ty: u32, approximating: bool) -> u32 {
        let table = if approximating {
            &self.approximations
        } else {
            &self.choices
        };
        table
            .binary_search_by_key(&ty, |choice| choice.0)
            .map_or(NOTHING_SHARED, |index| table[index].1)
    }
}

/// The path from the root to a site.
pub fn path_of(sites: &[Site], site: usize) -> Vec<u32> {
    let arcs = std::iter::successors(sites[site].parent, |&(parent, _)| sites[parent].parent);
    let mut path: Vec<u32> = arcs.map(|(_, feature)| feature).collect();
    path.reverse();
    path
}

#[derive(Default)]
pub struct Mentioned {
    pub nodes: Vec<MentionedNode>,
    pub written_paths: Vec<Vec<u32>>,
}

pub struct MentionedNode {
    pub address: u32,
    parent: Option<(usize, u32)>,
    features: Vec<u32>,
}

/// The nodes into which something may be handed on, once for each path to them; `None` if there
/// are more than `room`.
pub fn mentioned(
    signature: &Signature,
    graph: &Graph,
    mentions: &Mentions,
    room: &mut usize,
) -> Option<Mentioned> {
    let mut features = FxHashMap::<u32, BTreeSet<u32>>::default();
    for &(at, feature) in &mentions.features {
        features
            .entry(graph.resolve(at).0)
            .or_default()
            .insert(feature);
    }
    let as_written: FxHashSet<u32> = mentions
        .as_written
        .iter()
        .map(|&at| graph.resolve(at).0)
        .collect();
    let mut input_uses = vec![0; graph.cells.len()];
    graph.count_uses(signature, graph.root, &mut input_uses);

    let mut found = Mentioned::default();
    let mut work = vec![(graph.anchors[0], None, Some(Vec::new()))];
    while let Some((at, parent, path)) = work.pop() {
        *room = room.checked_sub(1)?;
        let (address, value) = graph.resolve(at);
        found.written_paths.extend(path.clone());
        if as_written.contains(&address) || input_uses[address as usize] > 0 {
            continue;
        }
        let features: Vec<u32> = features
            .get(&address)
            .into_iter()
            .flatten()
            .copied()
            .collect();
        for &feature in features.iter().rev() {
            let path = path
                .as_ref()
                .filter(|path| path.len() < LONGEST_KEPT_PATH)
                .map(|path| [path, &[feature][..]].concat());
            work.push((
                address + signature.slot(value, feature),
                Some((found.nodes.len(), feature)),
                path,
            ));
        }
        found.nodes.push(MentionedNode {
            address,
            parent,
            features,
        });
    }
    Some(found)
}

/// The mentioned nodes are the anchors of `rule` after its output; its template begins at `start`.
pub fn sites(signature: &Signature, rule: &Graph, start: u32, mentioned: &Mentioned) -> Vec<Site> {
    let mut inputs: Vec<Option<View>> = Vec::new();
    let mut sites = Vec::new();
    for (node, &address) in mentioned.nodes.iter().zip(&rule.anchors[1..]) {
        let input = match node.parent {
            None => Some(rule.view()),
            Some((parent, feature)) => {
                inputs[parent].and_then(|above| above.get(signature, feature))
            }
        };
        let declared = || {
            node.parent.and_then(|(_, feature)| {
                value_type(signature, signature.introducer(feature), feature)
            })
        };
        let bound = input
            .map(|input| input.ty(signature))
            .or_else(declared)
            .unwrap_or(TOP);
        inputs.push(input);
        let site = Site {
            parent: node.parent,
            offset: address - start,
            clauses: vec![Clause::default()],
            choices: Vec::new(),
            approximations: Vec::new(),
        };
        let written = View::new(&rule.cells, address).ty(signature);
        sites.push(
            Grouping {
                signature,
                rule,
                address,
                written,
                mentioned: &node.features,
                site,
            }
            .group(bound),
        );
    }
    sites
}

fn value_type(signature: &Signature, ty: u32, feature: u32) -> Option<u32> {
    Some(
        View::new(signature.constraints.row(ty), 0)
            .get(signature, feature)?
            .ty(signature),
    )
}

struct Grouping<'a> {
    signature: &'a Signature<'a>,
    rule: &'a Graph,
    address: u32,
    written: u32,
    mentioned: &'a [u32],
    site: Site,
}

impl Grouping<'_> {
    /// Finds the clause for each type that the input's node can have.
    fn group(mut self, bound: u32) -> Site {
        let signature = self.signature;
        let of_species: FxHashMap<u32, Clause> = signature
            .species(bound)
            .map(|ty| (ty, self.species_clause(ty)))
            .collect();
        for ty in signature.below(bound) {
            let species: Vec<&Clause> = signature
                .species(ty)
                .map(|species| &of_species[&species])
                .collect();
            let (clause, is_exact) = self.common_clause(ty, &species);
            let approximation = self.number(ty, clause);
            let choice = if is_exact { approximation } else { SPLIT };
            self.site
                .approximations
                .extend((approximation != NOTHING_SHARED).then_some((ty, approximation)));
            self.site
                .choices
                .extend((choice != NOTHING_SHARED).then_some((ty, choice)));
        }
        self.site
    }

    fn unmentioned(&self, ty: u32) -> impl Iterator<Item = u32> {
        numbers(self.signature.features_of(ty)).filter(|feature| !self.mentioned.contains(feature))
    }

    fn species_clause(&self, species: u32) -> Clause {
        let signature = self.signature;
        let keeps_type = signature.subsumes(self.written, species) && {
            let mut unifier = Unifier::new(signature, self.rule.clone());
            species == self.written
                || unifier
                    .narrow(self.address, species)
                    .and_then(|()| unifier.settle())
                    .is_some()
        };
        let can_go = |&feature: &u32| {
            let values = value_type(signature, species, feature).zip(value_type(
                signature,
                self.written,
                feature,
            ));
            keeps_type || values.is_some_and(|(old, new)| signature.meet(old, new) != NONE)
        };
        Clause {
            keeps_type,
            handed_on: self.unmentioned(species).filter(can_go).collect(),
        }
    }

    /// What holds for all species of a type, and whether that is all that holds for each.
    fn common_clause(&self, ty: u32, species: &[&Clause]) -> (Clause, bool) {
        let kept = species.iter().filter(|clause| clause.keeps_type).count();
        if kept == species.len() {
            return (
                Clause {
                    keeps_type: true,
                    handed_on: self.unmentioned(ty).collect(),
                },
                true,
            );
        }
        let handing_on = |feature: u32| {
            species
                .iter()
                .filter(|clause| clause.handed_on.contains(&feature))
                .count()
        };
        let is_shared = |&feature: &u32| {
            self.signature.has_feature(self.written, feature)
                && handing_on(feature) == species.len()
        };
        let handed_on: Vec<u32> = self.unmentioned(ty).filter(is_shared).collect();
        let agree = kept == 0
            && self
                .unmentioned(ty)
                .all(|feature| handed_on.contains(&feature) || handing_on(feature) == 0);
        let only_sets_atom = self.is_atom() && self.signature.features_of(ty).is_empty();
        (
            Clause {
                keeps_type: false,
                handed_on,
            },
            agree || only_sets_atom,
        )
    }

    /// Whether the written value leaves nothing open.
    fn is_atom(&self) -> bool {
        let (signature, node) = (self.signature, View::new(&self.rule.cells, self.address));
        node.text().is_some()
            || self.written != signature.built_ins.string
                && signature.is_species(self.written)
                && signature.features_of(self.written).is_empty()
    }

    fn number(&mut self, ty: u32, mut clause: Clause) -> u32 {
        clause.keeps_type &= !self.is_atom();
        // A type that has a mentioned feature hands on at the site below, so it is not like one
        // that shares nothing.
        let hands_on_below = self
            .mentioned
            .iter()
            .any(|&feature| self.signature.has_feature(ty, feature));
        let clauses = &mut self.site.clauses;
        let known = clauses
            .iter()
            .enumerate()
            .skip(usize::from(hands_on_below))
            .find(|(_, known)| **known == clause);
        known.map(|(number, _)| number).unwrap_or_else(|| {
            clauses.push(clause);
            clauses.len() - 1
        }) as u32
    }
}
