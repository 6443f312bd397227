//! Gives the counts and sizes of a compiled lexicon, and the size of its full expansion in the
//! same encoding.

use std::hash::BuildHasher;

use lr_runtime::internal::format::cell::Unit;
use lr_runtime::internal::format::write::Stored;
use lr_runtime::internal::graph::Copier;
use lr_runtime::internal::ids::PatchId;
use lr_runtime::{Entry, internal};
use proc_macro2::TokenTree;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::inspector::Inspector;
use crate::emit::code;

const CELL: usize = size_of::<Unit>();

#[derive(Clone, Copy, Debug)]
pub struct Counts {
    pub added_meets: usize,
    pub shapes: usize,
    pub transitions: usize,
    pub functions: usize,
}

/// In bytes.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub entries: usize,
    pub lifts: usize,
    pub rules: usize,
    pub automata: usize,
    pub types: usize,
    pub instances: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Expansion {
    pub words: usize,
    pub bytes: u64,
    /// The entries that have more words than were counted.
    pub cut_entries: usize,
}

impl<'l> Inspector<'l> {
    pub fn counts(self) -> Counts {
        let compilation = self.compilation;
        let is_fn = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "fn");
        Counts {
            added_meets: compilation
                .types
                .definitions
                .iter()
                .filter(|each| each.is_none())
                .count(),
            shapes: compilation.shapes.shapes.len(),
            transitions: compilation.classes.states.iter().map(Vec::len).sum(),
            functions: code::items(compilation).into_iter().filter(is_fn).count(),
        }
    }

    pub fn sizes(self) -> Sizes {
        let (image, names) = (self.image, &self.image.names);
        // A patch that serves several of these counts for the first.
        let mut counted = FxHashSet::default();
        let mut patches = |ids: Vec<PatchId>| -> usize {
            let new = ids.into_iter().filter(|&id| counted.insert(id));
            new.map(|id| image.patches.rows.row_size(id)).sum()
        };
        let shapes = || image.entries.shapes.ids();
        let bases = shapes().flat_map(|shape| image.entries.shape(shape).1);
        let instances = image
            .instances
            .rows
            .ids()
            .map(|id| image.instances.get(id).patch);
        let lifts = shapes().flat_map(|shape| image.lifts.all(shape));
        let mut sizes = Sizes {
            entries: image.entries.size()
                + names.entries.size()
                + image.speller.forms.size()
                + patches(bases.map(|base| base.patch).collect()),
            instances: image.instances.size()
                + names.instances.size()
                + patches(instances.collect()),
            lifts: image.lifts.size() + patches(lifts.map(|lift| lift.patch).collect()),
            automata: image.automaton.size() + image.speller.orders.size(),
            types: image.signature.size() + names.types.size() + names.features.size(),
            rules: 0,
        };
        let others = sizes.entries + sizes.lifts + sizes.automata + sizes.types + sizes.instances;
        sizes.rules = self.compilation.tables.len() - others;
        sizes
    }

    /// The words with at most `most_rules`, among the first `most_analyses` of each entry. An
    /// entry's derivations with the same form and structure count once.
    pub fn expansion(self, most_rules: usize, most_analyses: usize) -> Expansion {
        let entries: Vec<_> = self.lexicon.entries().collect();
        let expansions = entries
            .into_par_iter()
            .map(|entry| self.expand(entry, most_rules, most_analyses));
        expansions.reduce(Expansion::default, |one, other| Expansion {
            words: one.words + other.words,
            bytes: one.bytes + other.bytes,
            cut_entries: one.cut_entries + other.cut_entries,
        })
    }

    fn expand(self, entry: Entry<'l>, most_rules: usize, most_analyses: usize) -> Expansion {
        let (mut expansion, mut copier) = (Expansion::default(), Copier::default());
        // Hashes stand for the words, of which there may be millions.
        let (mut seen, hasher) = (FxHashSet::default(), std::hash::RandomState::new());
        let mut words = entry.words().max_rules(most_rules);
        for word in words.by_ref().take(most_analyses) {
            if let Some(graph) = copier.copy(&self.signature, internal::graph_of(word.structure()))
                && seen.insert(hasher.hash_one((
                    word.form(),
                    graph.cells.as_flattened(),
                    &graph.appends,
                )))
            {
                let form = 1 + word.form().len().div_ceil(CELL);
                let cells = graph.cells.len() + graph.appends.as_flattened().len() + form;
                expansion.words += 1;
                expansion.bytes += (cells * CELL) as u64;
            }
        }
        expansion.cut_entries = usize::from(words.next().is_some() || words.truncated());
        expansion
    }
}
