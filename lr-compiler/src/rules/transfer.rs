//! Takes a rule's structure and what its output mentions, gives its transfer
//! predicate.
//!
//! The paper has a clause for each combination of species, which is exponential. Here each *site*,
//! a node that the output mentions with the input's node at the same path, has clauses of its own,
//! and the species that behave alike there share one.

use std::collections::BTreeSet;

use lr_runtime::internal::format::programs::Choice;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Failure, Graph, Unifier, View};
use lr_runtime::internal::ids::{Address, ClauseId, FeatureId, Id, IdVec, SiteId, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::limits;
use crate::typing::Mentions;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clause {
    /// The output's node gets the type of the input's.
    pub keeps_type: bool,
    /// These features get the input's values.
    pub handed_on: Vec<FeatureId>,
}

#[derive(Clone, Debug)]
pub struct Site {
    /// The site above and the feature from there; `None` at the root.
    pub above: Option<(SiteId, FeatureId)>,
    /// The output's node in the template.
    pub new: Address,
    /// The most general type that the input's node can have.
    pub bound: TypeId,
    /// The first is `ClauseId::NOTHING_SHARED`.
    pub clauses: IdVec<ClauseId, Clause>,
    /// By the type of the input's node, in ascending order.
    pub choices: Vec<(TypeId, Choice)>,
    /// For an input that stands for all that it subsumes: the clause that holds of them all.
    pub covering_choices: Vec<(TypeId, Choice)>,
}

#[derive(Default)]
pub struct Mentioned {
    pub nodes: IdVec<SiteId, MentionedNode>,
    pub written_paths: Vec<Vec<FeatureId>>,
}

pub struct MentionedNode {
    pub address: Address,
    parent: Option<(SiteId, FeatureId)>,
    features: Vec<FeatureId>,
}

/// The nodes into which something may be handed on, once for each path to them; `None` if there
/// are more than `room`.
pub fn mentioned(
    signature: &Signature,
    graph: &Graph,
    mentions: &Mentions,
    room: &mut usize,
) -> Option<Mentioned> {
    let mut features = FxHashMap::<Address, BTreeSet<FeatureId>>::default();
    for &(at, feature) in &mentions.features {
        features
            .entry(graph.target(at))
            .or_default()
            .insert(feature);
    }
    let as_written: FxHashSet<Address> = mentions
        .as_written
        .iter()
        .map(|&at| graph.target(at))
        .collect();
    let mut input_uses = vec![0; graph.cells.len()];
    graph.count_uses(signature, graph.root, &mut input_uses);

    let mut found = Mentioned::default();
    let mut work = vec![(graph.anchors[0], None, Some(Vec::new()))];
    while let Some((at, parent, path)) = work.pop() {
        *room = room.checked_sub(1)?;
        let (address, value) = graph.resolve(at);
        found.written_paths.extend(path.clone());
        if as_written.contains(&address) || input_uses[address.index()] > 0 {
            continue;
        }
        let features: Vec<FeatureId> = features
            .get(&address)
            .into_iter()
            .flatten()
            .copied()
            .collect();
        for &feature in features.iter().rev() {
            let path = path
                .as_ref()
                .filter(|path| path.len() < limits::KEPT_PATH_LENGTH)
                .map(|path| [path, &[feature][..]].concat());
            work.push((
                address + signature.known_slot(value, feature),
                Some((SiteId::from_index(found.nodes.len()), feature)),
                path,
            ));
        }
        found.nodes.add(MentionedNode {
            address,
            parent,
            features,
        });
    }
    Some(found)
}

/// The mentioned nodes are the anchors of `rule` after its output; its template begins at `start`.
pub fn sites(
    signature: &Signature,
    rule: &Graph,
    start: Address,
    mentioned: &Mentioned,
) -> IdVec<SiteId, Site> {
    let mut inputs = IdVec::<SiteId, Option<View>>::default();
    let mut sites = IdVec::default();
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
            .unwrap_or(TypeId::TOP);
        inputs.add(input);
        let site = Site {
            above: node.parent,
            new: address
                .counted_from(start)
                .expect("a site is no node of the input"),
            bound,
            clauses: vec![Clause::default()].into(),
            choices: Vec::new(),
            covering_choices: Vec::new(),
        };
        let written = rule.view_at(address).ty(signature);
        sites.add(
            Grouping {
                signature,
                rule,
                address,
                written,
                mentioned: &node.features,
                site,
            }
            .group(),
        );
    }
    sites
}

fn value_type(signature: &Signature, ty: TypeId, feature: FeatureId) -> Option<TypeId> {
    Some(
        View::of_type(signature, ty)
            .get(signature, feature)?
            .ty(signature),
    )
}

struct Grouping<'a> {
    signature: &'a Signature<'a>,
    rule: &'a Graph,
    address: Address,
    written: TypeId,
    mentioned: &'a [FeatureId],
    site: Site,
}

impl Grouping<'_> {
    /// Finds the clause for each type that the input's node can have.
    fn group(mut self) -> Site {
        let (signature, bound) = (self.signature, self.site.bound);
        let of_species: FxHashMap<TypeId, Clause> = signature
            .species(bound)
            .map(|ty| (ty, self.species_clause(ty)))
            .collect();
        for ty in signature.below(bound) {
            let species: Vec<&Clause> = signature
                .species(ty)
                .map(|species| &of_species[&species])
                .collect();
            let (clause, is_exact) = self.common_clause(ty, &species);
            let covering = Choice::Clause(self.number(ty, clause));
            let choice = if is_exact { covering } else { Choice::Split };
            let listed = |choice| {
                (choice != Choice::Clause(ClauseId::NOTHING_SHARED)).then_some((ty, choice))
            };
            self.site.covering_choices.extend(listed(covering));
            self.site.choices.extend(listed(choice));
        }
        self.site
    }

    fn unmentioned(&self, ty: TypeId) -> impl Iterator<Item = FeatureId> {
        self.signature
            .features_of(ty)
            .iter()
            .filter(|feature| !self.mentioned.contains(feature))
    }

    fn species_clause(&self, species: TypeId) -> Clause {
        let signature = self.signature;
        let keeps_type = signature.subsumes(self.written, species) && {
            let mut unifier = Unifier::new(signature, self.rule.clone());
            species == self.written
                || unifier
                    .narrow(self.address, species)
                    .and_then(|()| unifier.settle())
                    != Err(Failure::Clash)
        };
        let can_go = |&feature: &FeatureId| {
            let values = value_type(signature, species, feature).zip(value_type(
                signature,
                self.written,
                feature,
            ));
            keeps_type || values.is_some_and(|(old, new)| signature.meet(old, new).is_some())
        };
        Clause {
            keeps_type,
            handed_on: self.unmentioned(species).filter(can_go).collect(),
        }
    }

    /// What holds for all species of a type, and whether that is all that holds for each.
    fn common_clause(&self, ty: TypeId, species: &[&Clause]) -> (Clause, bool) {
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
        let handing_on = |feature: FeatureId| {
            species
                .iter()
                .filter(|clause| clause.handed_on.contains(&feature))
                .count()
        };
        let is_shared = |&feature: &FeatureId| {
            self.signature.has_feature(self.written, feature)
                && handing_on(feature) == species.len()
        };
        let handed_on: Vec<FeatureId> = self.unmentioned(ty).filter(is_shared).collect();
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
        let (signature, node) = (self.signature, self.rule.view_at(self.address));
        node.text().is_some()
            || self.written != signature.string.get()
                && signature.is_species(self.written)
                && signature.features_of(self.written).is_empty()
    }

    fn number(&mut self, ty: TypeId, mut clause: Clause) -> ClauseId {
        clause.keeps_type &= !self.is_atom();
        // A type that has a mentioned feature hands on at the site below, so it is not like one
        // that shares nothing.
        let hands_on_below = self
            .mentioned
            .iter()
            .any(|&feature| self.signature.has_feature(ty, feature));
        let clauses = &mut self.site.clauses;
        let known = clauses
            .with_ids()
            .skip(usize::from(hands_on_below))
            .find(|(_, known)| **known == clause);
        known
            .map(|(id, _)| id)
            .unwrap_or_else(|| clauses.add(clause))
    }
}
