//! Property transfer at run time: choosing a clause for each site, and carrying it out.
//!
//! The compiler groups the species that behave alike at a site into clauses.

use super::machine::{LimitReached, Machine, Question, Site};
use crate::format::cell;
use crate::format::programs::Choice;
use crate::graph::{Failure, Graph, Outcome};
use crate::ids::{Address, ClauseId, FeatureId, Id, SiteId, TypeId};

impl Machine<'_> {
    /// Adds the site at the root. `new` is its node in the template.
    pub fn root_site(&mut self, new: u32) {
        self.push_site(Some(self.input()), new);
    }

    /// Adds the site at `feature` below an earlier one.
    pub fn site_below(&mut self, site: usize, feature: FeatureId, new: u32) {
        let (signature, graph) = (self.unifier.signature, &mut self.unifier.graph);
        let old = self.sites[site]
            .old
            .and_then(|(above, _)| graph.child(signature, above, feature));
        self.push_site(old, new);
    }

    fn push_site(&mut self, old: Option<Address>, new: u32) {
        self.sites.push(Site {
            old: old.map(|old| (old, self.unifier.type_at(old))),
            new: self.built(new),
            clause: ClauseId::NOTHING_SHARED,
        });
    }

    /// Chooses the clause of the last site by the type of the input's node.
    pub fn choose_clause(&mut self, choice_for: &dyn Fn(TypeId) -> Choice) -> Outcome {
        let (signature, site) = (self.unifier.signature, self.sites.len() - 1);
        let Some((old, ty)) = self.sites[site].old else {
            return Ok(());
        };
        let question = Question::Species(SiteId::from_index(site));
        if let (Choice::Clause(clause), None) = (choice_for(ty), self.answer(question)) {
            self.sites[site].clause = clause;
            return Ok(());
        }
        // Without features or appends, narrowing the node shows only if it survives, which
        // `finish` sees to. So the type itself can stand for all species that hand on nothing.
        let is_inert = !signature.has_features(ty) && self.unifier.graph.appends.is_empty();
        let species = self.choose(question, || {
            let mut options: Vec<TypeId> = signature.species(ty).collect();
            let count = options.len();
            if is_inert {
                options.retain(|&species| {
                    choice_for(species) != Choice::Clause(ClauseId::NOTHING_SHARED)
                });
            }
            options.extend((options.len() < count).then_some(ty));
            options
        })?;
        self.unifier.narrow(old, species)?;
        let ty = self.unifier.type_at(old);
        self.sites[site].old = Some((old, ty));
        if signature.is_species(ty)
            && let Choice::Clause(clause) = choice_for(ty)
        {
            self.sites[site].clause = clause;
        }
        Ok(())
    }

    /// Ends the choosing. A site's node may be another site's too, and have been split there.
    pub fn confirm(&mut self) -> Outcome {
        let changed = |site: &Site| {
            site.old
                .is_some_and(|(old, ty)| self.unifier.type_at(old) != ty)
        };
        self.sites
            .iter()
            .position(changed)
            .map_or(Ok(()), |site| self.split(site))
    }

    pub fn has_chosen(&self, site: usize, clause: u32) -> bool {
        self.sites[site].clause == ClauseId::new(clause)
    }

    /// Gives the output's node the type of the input's.
    pub fn keep_type(&mut self, site: usize) -> Outcome {
        let Site {
            old: Some((old, ty)),
            new,
            ..
        } = self.sites[site]
        else {
            return Ok(());
        };
        let graph = &mut self.unifier.graph;
        let (old, old_cell) = graph.resolve(old);
        if !old_cell.is_text() {
            return self.unifier.narrow(new, ty);
        }
        // A string is its own species, so any other one that the rule writes stands.
        if graph.view_at(new).is_text() {
            return Ok(());
        }
        let (copy, length) = (graph.end(), cell::text_cells(&graph.cells, old).len());
        graph
            .cells
            .extend_from_within(old.index()..old.index() + length);
        self.unifier.unify(new, copy)
    }

    /// Gives the output's node the input's value of `feature`, by token identity.
    pub fn hand_on(&mut self, site: usize, feature: FeatureId) -> Outcome {
        let Site {
            old: Some((old, _)),
            new,
            ..
        } = self.sites[site]
        else {
            return Ok(());
        };
        let value = self.unifier.descend(old, feature)?;
        let place = self.unifier.descend(new, feature)?;
        self.unifier.unify(value, place)
    }

    /// Ends a run with `output` as the derived word.
    pub fn finish(&mut self, output: Address) -> Outcome {
        if !self.unifier.graph.appends.is_empty() {
            self.solve()?;
        }
        self.unifier.graph.root = output;
        self.unifier.settle()?;
        self.split_survivors()
    }

    /// Gives `found` a graph for each way to solve the appends whose whole is known to its end.
    pub fn split_appends(
        &mut self,
        graph: &Graph,
        found: impl FnMut(Graph),
    ) -> Result<(), LimitReached> {
        self.apply(graph, |machine| machine.finish(machine.input()), found)
    }

    /// A node that is no species and is still part of the result would lose its link with the
    /// node made from it, so there the word is split by species after all.
    fn split_survivors(&mut self) -> Outcome {
        let (signature, graph) = (self.unifier.signature, &self.unifier.graph);
        let open_node = |site: &Site| site.old.filter(|&(_, ty)| !signature.is_species(ty));
        if self.approximating || self.sites.iter().all(|site| open_node(site).is_none()) {
            return Ok(());
        }
        let mut uses = vec![0; graph.cells.len()];
        graph.count_live_uses(signature, &[graph.root], &mut uses);
        let survives = |site: &Site| {
            open_node(site).is_some_and(|(old, _)| uses[graph.target(old).index()] > 0)
        };
        self.sites
            .iter()
            .position(survives)
            .map_or(Ok(()), |site| self.split(site))
    }

    /// Gives up this run for one with each species at a site.
    fn split(&mut self, site: usize) -> Outcome {
        let question = Question::Species(SiteId::from_index(site));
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
        let types = self.sites[site].old.into_iter();
        let species: Vec<TypeId> = types
            .flat_map(|(_, ty)| self.unifier.signature.species(ty))
            .collect();
        self.try_later(question, &species);
        Err(Failure::Clash)
    }
}
