//! Property transfer at run time: choosing a clause for each site, and carrying it out.
//!
//! A *site* is a node that a rule's output mentions, with the input's node at the same path. The
//! compiler groups the species that behave alike there into clauses.

use super::{Machine, Question};
use crate::raw::cell::{self, NONE};

/// In place of a clause: the species of this type do not behave alike.
pub const SPLIT: u32 = u32::MAX;
/// The clause, at every site, for an input node that hands on neither its type nor any value.
pub const NOTHING_SHARED: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The input's node, or `NONE` where it has none at this path.
    pub old: u32,
    /// The output's node.
    pub new: u32,
    /// The type of the input's node when the clause was chosen.
    pub ty: u32,
    pub clause: u32,
}

impl Machine<'_> {
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// `select` for the site at `feature` below an earlier one.
    pub fn select_below(
        &mut self,
        site: usize,
        feature: u32,
        new: u32,
        clause_of: &dyn Fn(u32) -> u32,
    ) -> Option<()> {
        let old = match self.sites[site].old {
            NONE => None,
            above => self
                .unifier
                .graph
                .child(self.unifier.signature, above, feature),
        };
        self.select(old.unwrap_or(NONE), new, clause_of)
    }

    /// Chooses the clause of the next site. The interaction predicate may have passed it; if not,
    /// `clause_of` gives it by the type of the input's node.
    pub fn select(&mut self, old: u32, new: u32, clause_of: &dyn Fn(u32) -> u32) -> Option<()> {
        let mut site = Site {
            old,
            new,
            ty: NONE,
            clause: NOTHING_SHARED,
        };
        if old != NONE {
            site.ty = self.unifier.type_at(old);
            match self.passed {
                Some(row) => site.clause = cell::read(row[1 + self.sites.len()]),
                None => self.choose_clause(&mut site, clause_of)?,
            }
        }
        self.sites.push(site);
        Some(())
    }

    pub fn clause(&self, site: usize) -> u32 {
        self.sites[site].clause
    }

    fn choose_clause(&mut self, site: &mut Site, clause_of: &dyn Fn(u32) -> u32) -> Option<()> {
        let (signature, ty) = (self.unifier.signature, site.ty);
        let question = Question::Species(self.sites.len() as u32);
        site.clause = clause_of(ty);
        if site.clause != SPLIT && self.answer(question).is_none() {
            return Some(());
        }
        // Without features or appends, narrowing the node shows only if it survives, which
        // `finish` sees to. So the type itself can stand for all species that hand on nothing.
        let is_inert =
            signature.features_of(ty).is_empty() && self.unifier.graph.appends.is_empty();
        let species = self.choose(question, || {
            let mut options: Vec<u32> = signature.species(ty).collect();
            let count = options.len();
            if is_inert {
                options.retain(|&species| clause_of(species) != NOTHING_SHARED);
            }
            options.extend((options.len() < count).then_some(ty));
            options
        })?;
        self.unifier.narrow(site.old, species)?;
        site.ty = self.unifier.type_at(site.old);
        site.clause = if signature.is_species(site.ty) {
            clause_of(site.ty)
        } else {
            NOTHING_SHARED
        };
        Some(())
    }

    /// Ends the choosing. A site's node may be another site's too, and have been split there.
    pub fn confirm(&mut self) -> Option<()> {
        let changed = |site: &Site| site.old != NONE && self.unifier.type_at(site.old) != site.ty;
        match self.sites.iter().position(changed) {
            Some(site) => self.split(site),
            None => Some(()),
        }
    }

    /// Gives the output's node the type of the input's.
    pub fn keep(&mut self, site: usize) -> Option<()> {
        let Site { old, new, ty, .. } = self.sites[site];
        let graph = &mut self.unifier.graph;
        let (old, value) = graph.resolve(old);
        if cell::kind(value) != cell::TEXT {
            return self.unifier.narrow(new, ty);
        }
        // A string is its own species, so any other one that the rule writes stands.
        if cell::kind(graph.resolve(new).1) == cell::TEXT {
            return Some(());
        }
        let (start, length) = (
            old as usize,
            cell::text_cells(&graph.cells, old as usize).len(),
        );
        let copy = graph.end();
        graph.cells.extend_from_within(start..start + length);
        self.unifier.unify(new, copy)
    }

    /// Gives the output's node the input's value of `feature`, by token identity.
    pub fn hand_on(&mut self, site: usize, feature: u32) -> Option<()> {
        let value = self.unifier.descend(self.sites[site].old, feature)?;
        let place = self.unifier.descend(self.sites[site].new, feature)?;
        self.unifier.unify(value, place)
    }

    /// A node that is no species and is still part of the result would lose its link with the
    /// node made from it, so there the word is split by species after all.
    pub(super) fn split_survivors(&mut self) -> Option<()> {
        let (signature, graph) = (self.unifier.signature, &self.unifier.graph);
        let is_open = |site: &Site| site.old != NONE && !signature.is_species(site.ty);
        if self.approximating || !self.sites.iter().any(is_open) {
            return Some(());
        }
        let mut uses = vec![0; graph.cells.len()];
        graph.count_live_uses(signature, &[graph.root], &mut uses);
        let survives = |site: &Site| is_open(site) && uses[graph.resolve(site.old).0 as usize] > 0;
        match self.sites.iter().position(survives) {
            Some(site) => self.split(site),
            None => Some(()),
        }
    }

    /// Gives up this run for one with each species at a site.
    fn split(&mut self, site: usize) -> Option<()> {
        let question = Question::Species(site as u32);
        self.answers.retain(|&(asked, _)| {
            asked != question
                && !matches!(
                    asked,
                    Question::Front {
                        after_transfer: true,
                        ..
                    }
                )
        });
        let species: Vec<u32> = self
            .unifier
            .signature
            .species(self.sites[site].ty)
            .collect();
        self.try_later(question, &species);
        None
    }
}
