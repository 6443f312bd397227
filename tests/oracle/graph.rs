//! Typed feature structures as plain graphs: descriptions, unification and type constraints.

use std::collections::BTreeMap;

use super::grammar::{Description, Name};
use super::signature::{Signature, TypeSet, is_species, subsumes};
use super::tally::note;

pub type Id = usize;

/// Steps after which appends are taken to lengthen their lists for ever.
const MOST_APPEND_STEPS: usize = 300;

#[derive(Clone, Default)]
pub struct Node {
    pub ty: TypeSet,
    pub text: Option<String>,
    pub arcs: BTreeMap<Name, Id>,
    /// The written types whose features and constraints it has been given.
    pub satisfied: TypeSet,
    pub merged_into: Option<Id>,
}

#[derive(Clone)]
pub struct Graph<'s> {
    pub signature: &'s Signature<'s>,
    pub nodes: Vec<Node>,
    pub root: Id,
    /// Front, back and whole.
    pub appends: Vec<[Id; 3]>,
}

/// What descriptions say beyond their structure.
#[derive(Default)]
pub struct Notes {
    pub tags: BTreeMap<Name, Id>,
    pub mentions: Vec<(Id, Name)>,
    /// Lists in angle brackets, appends and values marked `new`.
    pub as_written: Vec<Id>,
}

impl<'s> Graph<'s> {
    pub fn top(signature: &'s Signature<'s>) -> Self {
        let mut graph = Graph {
            signature,
            nodes: Vec::new(),
            root: 0,
            appends: Vec::new(),
        };
        graph.fresh();
        graph
    }

    /// The structure of a description without disjunctions.
    pub fn of(signature: &'s Signature<'s>, description: &Description) -> Option<Self> {
        let mut graph = Graph::top(signature);
        graph.describe(0, description, &mut Notes::default())?;
        graph.settled()
    }

    pub fn fresh(&mut self) -> Id {
        self.nodes.push(Node {
            ty: self.signature.named("top"),
            ..Node::default()
        });
        self.nodes.len() - 1
    }

    pub fn find(&self, at: Id) -> Id {
        self.nodes[at]
            .merged_into
            .map_or(at, |next| self.find(next))
    }

    pub fn node(&self, at: Id) -> &Node {
        &self.nodes[self.find(at)]
    }

    pub fn get(&self, at: Id, feature: Name) -> Option<Id> {
        Some(self.find(*self.node(at).arcs.get(feature)?))
    }

    /// Copies another graph in, and gives the place of its root.
    pub fn absorb(&mut self, other: &Graph) -> Id {
        let offset = self.nodes.len();
        for mut node in other.nodes.iter().cloned() {
            for target in node.arcs.values_mut().chain(&mut node.merged_into) {
                *target += offset;
            }
            self.nodes.push(node);
        }
        let appends = other.appends.iter();
        self.appends
            .extend(appends.map(|append| append.map(|list| list + offset)));
        other.root + offset
    }

    pub fn narrow(&mut self, at: Id, ty: TypeSet) -> Option<()> {
        let at = self.find(at);
        self.nodes[at].ty &= ty;
        (self.nodes[at].ty != 0).then_some(())
    }

    /// The value of a feature, which is added if the node lacks it.
    pub fn value(&mut self, at: Id, feature: Name) -> Option<Id> {
        self.narrow(at, self.signature.introducer(feature))?;
        if self.get(at, feature).is_none() {
            let (at, value) = (self.find(at), self.fresh());
            self.nodes[at].arcs.insert(feature, value);
        }
        self.get(at, feature)
    }

    pub fn unify(&mut self, one: Id, other: Id) -> Option<()> {
        let (one, other) = (self.find(one), self.find(other));
        if one == other {
            return Some(());
        }
        let merged = std::mem::take(&mut self.nodes[other]);
        self.nodes[other].merged_into = Some(one);
        self.narrow(one, merged.ty)?;
        self.nodes[one].satisfied |= merged.satisfied;
        if let Some(text) = merged.text {
            self.set_text(one, &text)?;
        }
        for (feature, value) in merged.arcs {
            let one = self.find(one);
            let own = *self.nodes[one].arcs.entry(feature).or_insert(value);
            self.unify(own, value)?;
        }
        Some(())
    }

    pub fn set_text(&mut self, at: Id, text: &str) -> Option<()> {
        self.narrow(at, self.signature.named("string"))?;
        let at = self.find(at);
        (self.nodes[at].text.get_or_insert(text.to_owned()) == text).then_some(())
    }

    pub fn describe(&mut self, at: Id, description: &Description, notes: &mut Notes) -> Option<()> {
        match description {
            Description::Type(name) => self.narrow(at, self.signature.named(name)),
            Description::Not(name) => {
                note("negation");
                self.narrow(at, self.signature.other_than(name))
            }
            Description::Text(text) => self.set_text(at, text),
            Description::Tag(name) => self.unify(at, *notes.tags.entry(name).or_insert(at)),
            Description::Value(feature, description) => {
                notes.mentions.push((at, feature));
                let value = self.value(at, feature)?;
                self.describe(value, description, notes)
            }
            Description::And(parts) => parts
                .iter()
                .try_for_each(|part| self.describe(at, part, notes)),
            Description::Or(_) => unreachable!("disjunctions are multiplied out first"),
            Description::List(items, rest) => {
                notes.as_written.push(at);
                let mut list = at;
                for item in items {
                    let first = self.value(list, "FIRST")?;
                    self.describe(first, item, notes)?;
                    list = self.value(list, "REST")?;
                }
                let rest = rest.as_deref().unwrap_or(&Description::Type("null"));
                self.describe(list, rest, notes)
            }
            Description::Append(front, back) => {
                notes.as_written.push(at);
                let append = [self.fresh(), self.fresh(), at];
                self.appends.push(append);
                for list in append {
                    self.narrow(list, self.signature.named("list"))?;
                }
                self.describe(append[0], front, notes)?;
                self.describe(append[1], back, notes)
            }
            Description::New(inner) => {
                notes.as_written.push(at);
                self.describe(at, inner, notes)
            }
        }
    }

    /// With all type constraints met and all forced append steps taken; `None` if that fails or
    /// leaves a cycle.
    pub fn settled(mut self) -> Option<Self> {
        for _ in 0..MOST_APPEND_STEPS {
            while self.apply_constraints()? {}
            if self.has_cycle() {
                note("cyclic structure");
                return None;
            }
            if !self.advance_an_append()? {
                return Some(self);
            }
        }
        None
    }

    /// Whether any constraint was still to apply.
    fn apply_constraints(&mut self) -> Option<bool> {
        let mut applied = false;
        for at in 0..self.nodes.len() {
            for (index, (set, ty)) in self.signature.written().enumerate() {
                let at = self.find(at);
                let node = &mut self.nodes[at];
                if !subsumes(set, node.ty) || node.satisfied >> index & 1 == 1 {
                    continue;
                }
                node.satisfied |= 1 << index;
                applied = true;
                for (feature, value_type) in &ty.features {
                    let value = self.value(at, feature)?;
                    self.narrow(value, self.signature.named(value_type))?;
                }
                for constraint in &ty.constraints {
                    self.describe(at, constraint, &mut Notes::default())?;
                }
            }
        }
        Some(applied)
    }

    fn has_cycle(&self) -> bool {
        fn visit(graph: &Graph, at: Id, is_done: &mut [Option<bool>]) -> bool {
            let at = graph.find(at);
            if let Some(is_done) = is_done[at] {
                return !is_done;
            }
            is_done[at] = Some(false);
            let mut values = graph.nodes[at].arcs.values();
            let found = values.any(|&value| visit(graph, value, is_done));
            is_done[at] = Some(true);
            found
        }
        let mut is_done = vec![None; self.nodes.len()];
        (0..self.nodes.len()).any(|at| visit(self, at, &mut is_done))
    }

    pub fn narrowed(&self, at: Id, ty: TypeSet) -> Option<Self> {
        let mut graph = self.clone();
        graph.narrow(at, ty)?;
        graph.settled()
    }

    /// Whether each node with features can be given a species, all at once.
    pub fn fits_a_closed_world(&self) -> bool {
        let is_open = |node: &Node| !node.arcs.is_empty() && !is_species(node.ty);
        let Some(at) = self.nodes.iter().position(is_open) else {
            return true;
        };
        let species = self.signature.species(self.nodes[at].ty).into_iter();
        species
            .filter_map(|species| self.narrowed(at, species))
            .any(|graph| graph.fits_a_closed_world())
    }
}
