//! Gives the counts and sizes of a compiled lexicon, and the size of its full expansion in the
//! same encoding.

use std::hash::BuildHasher;

use lr_runtime::Entry;
use lr_runtime::raw;
use lr_runtime::raw::cell::{self, Cell};
use lr_runtime::raw::graph::Copier;
use lr_runtime::raw::image::{Section, Single};
use lr_runtime::raw::table::numbers;
use proc_macro2::TokenTree;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Inspector;
use crate::codegen;

const CELL: usize = size_of::<Cell>();
/// A row's start and length.
const INDEX: usize = 2 * CELL;
/// What is compiled to code counts as a table would: three cells for each clause or test.
const INSTRUCTION: usize = 3 * CELL;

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
            functions: codegen::items(compilation)
                .into_iter()
                .filter(is_fn)
                .count(),
        }
    }

    pub fn sizes(self) -> Sizes {
        use Section::*;
        let (image, compilation) = (self.image, self.compilation);
        let section = |&section: &Section| {
            let rows = image.section(section);
            rows.index.len() * INDEX + rows.data.len() * CELL
        };
        let tables = |sections: &[Section], singles: &[Single]| {
            let cells: usize = singles
                .iter()
                .map(|&single| image.single(single).len())
                .sum();
            sections.iter().map(section).sum::<usize>() + cells * CELL
        };
        let mut counted = FxHashSet::default();
        let mut structure = |id: u32| match counted.insert(id) {
            true => INDEX + image.section(Structures).row(id).len() * CELL,
            false => 0,
        };
        let entries = 0..image.section(Entries).count();
        let bases: usize = entries
            .flat_map(|id| numbers(image.entry(id).bases))
            .map(&mut structure)
            .sum();
        let rows = (0..image.section(Instances).count()).map(|id| image.section(Instances).row(id));
        let named: usize = rows
            .filter_map(|row| row.last())
            .map(|&id| structure(cell::read(id)))
            .sum();

        let mut sizes = Sizes {
            entries: tables(
                &[Entries],
                &[Single::EntryOrder, Single::FormSlots, Single::FormRecords],
            ) + bases,
            lifts: tables(&[Shapes, Structures, Branches, BranchTests], &[]) - bases - named,
            rules: 0,
            automata: tables(&[States, Transfers, AffixOrders], &[]),
            types: tables(
                &[
                    Descendants,
                    Parents,
                    Constraints,
                    ConstraintAppends,
                    Layouts,
                    TypeNames,
                    FeatureNames,
                ],
                &[
                    Single::Slots,
                    Single::Introducers,
                    Single::TypeOrder,
                    Single::FeatureOrder,
                ],
            ),
            instances: tables(&[Instances], &[Single::InstanceOrder]) + named,
        };
        let others = sizes.entries + sizes.lifts + sizes.automata + sizes.types + sizes.instances;
        sizes.rules = compilation.image.len() - others + self.rule_instructions() * INSTRUCTION;
        sizes.automata += compilation
            .classes
            .states
            .iter()
            .map(Vec::len)
            .sum::<usize>()
            * INSTRUCTION;
        sizes
    }

    fn rule_instructions(self) -> usize {
        let predicates = self.compilation.rules().predicates.iter();
        let programs = predicates.flat_map(|predicate| &predicate.alternatives);
        let instructions = programs.map(|program| {
            let sites = program.sites.iter();
            let transfer = sites.map(|site| {
                let handed_on: usize = site
                    .clauses
                    .iter()
                    .map(|clause| clause.handed_on.len())
                    .sum();
                site.choices.len() + handed_on
            });
            program.tests.len()
                + program.links.len()
                + program.appends.len()
                + transfer.sum::<usize>()
        });
        instructions.sum()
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
            if let Some(graph) = copier.copy(self.signature, raw::graph_of(word.structure()))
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
