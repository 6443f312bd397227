//! What the token-mapping rules test in each skeleton, and what they make of it. Each answer is
//! worked out when a token first needs it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::error::{Budget, ScanError, Scanned};
use super::skeleton::{Skeleton, Source, Trial, graph_of};
use crate::format::signature::Signature;
use crate::format::text::{ExpressionId, MappingRule, MappingRuleId, TextRules, TokenLayout};
use crate::graph::{Failure, Graph, Outcome};
use crate::ids::{FeatureId, IdVec, TypeId};
use crate::limits;

crate::declare_ids! {
    SkeletonId,
    FitId,
    RewriteId,
}

/// What the strings of a token must be for it to fit a spot that its skeleton fits.
pub(super) struct Fit {
    pub conditions: Vec<(usize, Source)>,
    /// In the order of the spot's patterns.
    pub patterns: Vec<(Source, ExpressionId)>,
}

/// What a rule does with tokens of certain skeletons.
pub(super) struct Rewrite {
    pub conditions: Vec<(usize, Source)>,
    pub outputs: Vec<(SkeletonId, Vec<Source>)>,
}

pub(super) struct Known {
    pub skeleton: Skeleton,
    /// For each spot of each rule; `None` until that has been asked.
    fits: Vec<Option<Option<FitId>>>,
}

pub(super) type Skeletons = SmallVec<[SkeletonId; 4]>;

pub(super) struct Index<'l> {
    signature: &'l Signature<'l>,
    /// The number of each rule's first spot among all spots.
    first_spots: IdVec<MappingRuleId, usize>,
    spot_count: usize,
    pub skeletons: IdVec<SkeletonId, Known>,
    ids: FxHashMap<Skeleton, SkeletonId>,
    pub fits: IdVec<FitId, Fit>,
    pub rewrites: IdVec<RewriteId, Rewrite>,
    rewrite_ids: FxHashMap<(MappingRuleId, Skeletons), Option<RewriteId>>,
    /// By the number of its tags.
    inputs: FxHashMap<usize, (SkeletonId, Vec<Source>)>,
    /// The cells that may still be unified. What it holds is less than what it has unified.
    budget: Budget,
}

impl<'l> Index<'l> {
    pub fn new(signature: &'l Signature<'l>, rules: &TextRules) -> Self {
        let (mut first_spots, mut spot_count) = (IdVec::default(), 0);
        for rule in &rules.token_rules {
            first_spots.add(spot_count);
            spot_count += rule.spots.len();
        }
        Index {
            signature,
            first_spots,
            spot_count,
            skeletons: IdVec::default(),
            ids: FxHashMap::default(),
            fits: IdVec::default(),
            rewrites: IdVec::default(),
            rewrite_ids: FxHashMap::default(),
            inputs: FxHashMap::default(),
            budget: Budget(2 * limits::INDEXED_CELLS),
        }
    }

    /// Whether it should make way for a new one before the next line.
    pub fn is_full(&self) -> bool {
        self.budget.0 < limits::INDEXED_CELLS
    }

    fn intern(&mut self, skeleton: Skeleton) -> SkeletonId {
        *self.ids.entry(skeleton).or_insert_with_key(|skeleton| {
            self.budget.0 = self.budget.0.saturating_sub(self.spot_count);
            self.skeletons.add(Known {
                skeleton: skeleton.clone(),
                fits: vec![None; self.spot_count],
            })
        })
    }

    /// That of a token as it comes in. The sources count its form, its first and last character,
    /// its id, its tags and their probabilities.
    pub fn input(
        &mut self,
        layout: &TokenLayout,
        ty: TypeId,
        tags: usize,
    ) -> Scanned<&(SkeletonId, Vec<Source>)> {
        if !self.inputs.contains_key(&tags) {
            let (skeleton, sources) = self.new_input(layout, ty, tags).map_err(|_| {
                ScanError::Grammar(format!("the type of tokens allows none with {tags} tags"))
            })?;
            let id = self.intern(skeleton);
            self.inputs.insert(tags, (id, sources));
        }
        Ok(&self.inputs[&tags])
    }

    fn new_input(
        &self,
        layout: &TokenLayout,
        ty: TypeId,
        tags: usize,
    ) -> Outcome<(Skeleton, Vec<Source>)> {
        let signature = self.signature;
        let lists = signature.lists().ok_or(Failure::Clash)?;
        let mut trial = Trial::new(signature, Graph::of_type(signature, ty, 0));
        let Trial { unifier, holes } = &mut trial;
        let root = unifier.graph.root;
        // What has no path goes to a node that the token does not reach.
        let mut node = |path: &[FeatureId]| match path {
            [] => Ok(unifier.fresh()),
            _ => unifier.descend_path(root, path.iter().copied()),
        };
        holes.extend([node(&layout.form)?, node(&layout.from)?, node(&layout.to)?]);
        let (ids, ids_end) = (node(&layout.ids)?, node(&layout.ids_end)?);
        let tag_lists = [node(&layout.tags)?, node(&layout.probabilities)?];
        holes.push(unifier.descend(ids, lists.first)?);
        let rest = unifier.descend(ids, lists.rest)?;
        unifier.unify(rest, ids_end)?;
        for mut list in tag_lists {
            for _ in 0..tags {
                holes.push(unifier.descend(list, lists.first)?);
                list = unifier.descend(list, lists.rest)?;
            }
            unifier.narrow(list, lists.null)?;
        }
        for &hole in holes.iter() {
            unifier.narrow(hole, signature.string.get())?;
        }
        unifier.settle()?;
        trial.part(root)
    }

    #[inline]
    pub fn known_fit(
        &self,
        rule: MappingRuleId,
        spot: usize,
        skeleton: SkeletonId,
    ) -> Option<Option<FitId>> {
        self.skeletons[skeleton].fits[self.first_spots[rule] + spot]
    }

    #[cold]
    pub fn new_fit(
        &mut self,
        (id, rule): (MappingRuleId, &MappingRule),
        spot: usize,
        skeleton: SkeletonId,
    ) -> Scanned<Option<FitId>> {
        let own = &self.skeletons[skeleton].skeleton;
        let patterns = rule.spots[spot].patterns.iter().map(|pattern| {
            let source = own.source_at(self.signature, &pattern.path)?;
            Some((source, pattern.expression))
        });
        let mut fit = None;
        if let Some(patterns) = patterns.collect() {
            let conditions = self.trial(rule, spot, &[skeleton])?.map(|found| found.1);
            fit = conditions.map(|conditions| {
                self.fits.add(Fit {
                    conditions,
                    patterns,
                })
            });
        }
        self.skeletons[skeleton].fits[self.first_spots[id] + spot] = Some(fit);
        Ok(fit)
    }

    pub fn rewrite(
        &mut self,
        (id, rule): (MappingRuleId, &MappingRule),
        skeletons: Skeletons,
    ) -> Scanned<Option<RewriteId>> {
        let key = (id, skeletons);
        if let Some(&known) = self.rewrite_ids.get(&key) {
            return Ok(known);
        }
        let mut rewrite = None;
        if let Some((trial, conditions)) = self.trial(rule, 0, &key.1)? {
            let mut outputs = Vec::new();
            for &output in rule.outputs() {
                let part = trial.part(output);
                let (skeleton, sources) = part.map_err(|_| ScanError::endless(&rule.name))?;
                outputs.push((self.intern(skeleton), sources));
            }
            rewrite = Some(self.rewrites.add(Rewrite {
                conditions,
                outputs,
            }));
        }
        self.rewrite_ids.insert(key, rewrite);
        Ok(rewrite)
    }

    /// Unifies skeletons into the spots from `first` on; `None` if they clash.
    #[allow(clippy::type_complexity)]
    fn trial(
        &mut self,
        rule: &MappingRule,
        first: usize,
        skeletons: &[SkeletonId],
    ) -> Scanned<Option<(Trial<'l>, Vec<(usize, Source)>)>> {
        let mut trial = Trial::new(self.signature, graph_of(&rule.nodes));
        let mut pairs = rule.nodes.places[first..].iter().zip(skeletons);
        let outcome = pairs
            .try_for_each(|(&at, &id)| trial.add(at, &self.skeletons[id].skeleton))
            .and_then(|()| trial.conditions());
        let work = trial.unifier.graph.cells.len() + trial.holes.len().pow(2);
        self.budget.spend(work, &rule.name)?;
        match outcome {
            Ok(conditions) => Ok(Some((trial, conditions))),
            Err(Failure::Clash) => Ok(None),
            Err(Failure::Limit) => Err(ScanError::endless(&rule.name)),
        }
    }
}
