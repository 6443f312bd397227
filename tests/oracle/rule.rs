//! What a rule means, clause by clause. Takes a rule and a word, gives the derived words.

use super::grammar::{Description, Name, Rule, combinations};
use super::graph::{Graph, Id, Notes};
use super::signature::{Signature, TypeSet, is_species};
use super::tally::{note, note_if};

/// One alternative of a rule as one structure, whose root is the input. A word is unified into a
/// copy of it, so its nodes keep their numbers.
pub struct Written<'s> {
    pub graph: Graph<'s>,
    output: Id,
    notes: Notes,
}

/// A node that the output mentions, and the input's node at the same path.
#[derive(Clone, Copy)]
struct Site {
    old: Id,
    new: Id,
}

#[derive(Clone, PartialEq)]
struct Transfer {
    keeps_species: bool,
    handed_on: Vec<Name>,
}

pub fn alternatives<'s>(signature: &'s Signature<'s>, rule: &Rule) -> Vec<Written<'s>> {
    let write = |sides: Vec<Description>| {
        let (mut graph, mut of_input) = (Graph::top(signature), Notes::default());
        graph.describe(graph.root, &sides[0], &mut of_input)?;
        let mut notes = Notes {
            as_written: of_input.tags.values().copied().collect(),
            tags: of_input.tags,
            ..Notes::default()
        };
        let output = graph.fresh();
        graph.describe(output, &sides[1], &mut notes)?;
        Some(Written {
            graph: graph.settled()?,
            output,
            notes,
        })
    };
    let sides = combinations(&[rule.input.clone(), rule.output.clone()]);
    sides.into_iter().filter_map(write).collect()
}

impl<'s> Written<'s> {
    /// As in `.lr`: the output, and what is handed on.
    pub fn apply(&self, word: &Graph) -> Vec<Graph<'s>> {
        let solutions = self.with_input(word).into_iter();
        solutions.flat_map(|graph| self.derive(&graph)).collect()
    }

    /// As in TDL: the output alone.
    pub fn apply_without_transfer(&self, word: &Graph) -> Vec<Graph<'s>> {
        let mut results = self.with_input(word);
        for result in &mut results {
            result.root = self.output;
        }
        results
    }

    fn with_input(&self, word: &Graph) -> Vec<Graph<'s>> {
        let mut graph = self.graph.clone();
        let root = graph.absorb(word);
        match graph.unify(graph.root, root) {
            Some(()) => graph.solutions(),
            None => Vec::new(),
        }
    }

    fn derive(&self, graph: &Graph<'s>) -> Vec<Graph<'s>> {
        let sites = self.sites(graph, graph.root, self.output);
        let mut transfers = Vec::new();
        for &site in &sites {
            let Some(transfer) = self.common_transfer(graph, site) else {
                note("split: the species differ");
                return self.split(graph, site);
            };
            transfers.push((site, transfer));
        }
        let results = self
            .carry_out(graph, &transfers)
            .map_or(Vec::new(), Graph::solutions);
        note_if(results.is_empty(), "transfer fails");
        for &site in &sites {
            let survives = |result: &Graph| result.live_nodes().contains(&result.find(site.old));
            if !is_species(graph.node(site.old).ty) && results.iter().any(survives) {
                note("split: the old node survives");
                return self.split(graph, site);
            }
        }
        results
    }

    fn split(&self, graph: &Graph<'s>, site: Site) -> Vec<Graph<'s>> {
        let species = graph.signature.species(graph.node(site.old).ty).into_iter();
        species
            .filter_map(|species| graph.narrowed(site.old, species))
            .flat_map(Graph::solutions)
            .flat_map(|graph| self.derive(&graph))
            .collect()
    }

    /// Clauses 1 and 4: the sites at and under a node of the output, once for each path.
    fn sites(&self, graph: &Graph, old: Id, new: Id) -> Vec<Site> {
        let (rule, new) = (&self.graph, self.graph.find(new));
        if self.notes.as_written.iter().any(|&at| rule.find(at) == new)
            || rule.reached_from(&[rule.root]).contains(&new)
        {
            note("taken as written");
            return Vec::new();
        }
        let mut sites = vec![Site { old, new }];
        for (&feature, &value) in &rule.node(new).arcs {
            if let Some(old_value) = graph.get(old, feature)
                && self.mentions(new, feature)
            {
                sites.extend(self.sites(graph, old_value, value));
            }
        }
        sites
    }

    fn mentions(&self, node: Id, feature: Name) -> bool {
        let mut mentions = self.notes.mentions.iter();
        mentions.any(|&(at, name)| name == feature && self.graph.find(at) == node)
    }

    /// What all species of the old node do; `None` if they differ.
    fn common_transfer(&self, graph: &Graph, site: Site) -> Option<Transfer> {
        let species = graph.signature.species(graph.node(site.old).ty).into_iter();
        let mut transfers = species.map(|species| self.transfer(graph, site, species));
        let first = transfers.next()?;
        transfers.all(|other| other == first).then_some(first)
    }

    /// Clauses 2 and 3.
    fn transfer(&self, graph: &Graph, site: Site, species: TypeSet) -> Transfer {
        let (old, new) = (graph.node(site.old), self.graph.node(site.new));
        let is_other_string = old.text.is_some() && new.text.is_some() && old.text != new.text;
        let keeps_species = !is_other_string && self.graph.narrowed(site.new, species).is_some();
        let value_type = |ty: TypeSet, feature: Name| {
            let general = Graph::top(graph.signature).narrowed(0, ty)?;
            Some(general.node(general.get(0, feature)?).ty)
        };
        let can_go = |feature: Name| {
            let values = value_type(species, feature).zip(value_type(new.ty, feature));
            let exclude = values.map(|(one, other)| one & other == 0);
            note_if(exclude == Some(true), "value types exclude each other");
            exclude == Some(false)
        };
        let features = old.arcs.keys().copied();
        let unmentioned = features.filter(|feature| !self.mentions(site.new, feature));
        Transfer {
            keeps_species,
            handed_on: unmentioned
                .filter(|feature| keeps_species || can_go(feature))
                .collect(),
        }
    }

    fn carry_out(&self, graph: &Graph<'s>, transfers: &[(Site, Transfer)]) -> Option<Graph<'s>> {
        let mut result = graph.clone();
        result.root = self.output;
        for (site, transfer) in transfers {
            let old = graph.node(site.old);
            let paths = transfers.iter().filter(|other| other.0.new == site.new);
            note_if(paths.count() > 1, "received by two paths");
            if transfer.keeps_species {
                result.narrow(site.new, old.ty)?;
                if let Some(text) = &old.text {
                    note("string kept");
                    result.set_text(site.new, text)?;
                }
            } else {
                note_if(!transfer.handed_on.is_empty(), "handed on across types");
            }
            for feature in &transfer.handed_on {
                let place = result.value(site.new, feature)?;
                result.unify(place, old.arcs[feature])?;
            }
        }
        Some(result)
    }
}
