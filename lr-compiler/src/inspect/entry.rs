//! Takes an entry, gives its shape, and for each of its forms the lifted structure with the values
//! that this shares with the base entry.

use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::{lacks_form, write_form};
use lr_runtime::raw::spelling::{normalize, restore_case};
use lr_runtime::{Entry, Rule, raw};
use rustc_hash::FxHashMap;

use super::{Inspector, Nodes, Place};
use crate::method::expansion::{Automaton, Expander};
use crate::method::lift::Lifter;
use crate::method::tabling;
use crate::pipeline;

#[derive(Clone, Debug)]
pub struct Lifted<'l> {
    pub form: String,
    /// The spelling rules on the ways to it.
    pub rules: Vec<Rule<'l>>,
    pub structure: Nodes<'l>,
    /// The values that no rule changes, by their paths in the base entry and in `structure`.
    pub shared: Vec<[String; 2]>,
}

#[derive(Clone, Debug)]
pub struct Lifts<'l> {
    pub shown: Vec<Lifted<'l>>,
    /// The other forms that the rules have been followed to.
    pub left_out: usize,
}

impl<'l> Inspector<'l> {
    pub fn entry_place(self, entry: Entry) -> Option<Place> {
        self.place(
            self.compilation.grammar.entries[raw::entry_id(entry) as usize]
                .name
                .span,
        )
    }

    /// Entries of one shape differ only in their own strings.
    pub fn shape(self, entry: Entry) -> usize {
        self.compilation.shapes.entries[raw::entry_id(entry) as usize].shape
    }

    pub fn own_strings(self, entry: Entry) -> &'l [String] {
        &self.compilation.shapes.entries[raw::entry_id(entry) as usize].strings
    }

    /// For each shape its structures, in which placeholders stand for an entry's own strings.
    pub fn shapes(self) -> impl Iterator<Item = Vec<Nodes<'l>>> {
        let nodes = move |base: &Graph| self.nodes(base, &[base.root]);
        let shapes = self.compilation.shapes.shapes.iter();
        shapes.map(move |shape| shape.bases.iter().map(nodes).collect())
    }

    /// The number of the own string for which `text` is the placeholder.
    pub fn placeholder(self, text: &str) -> Option<usize> {
        self.compilation.shapes.placeholder(text)
    }

    /// The first `most` of the entry's forms, or of those that are `only`.
    pub fn lifts(self, entry: Entry<'l>, only: Option<&str>, most: usize) -> Lifts<'l> {
        let (compilation, mut expander) = (self.compilation, self.expander());
        // Anchors make words larger, and this entry need not share the budget with all others.
        expander.budget = expander.budget.max(compilation.options.budget / 4);
        let adviser =
            pipeline::adviser(&compilation.grammar, self.signature, &compilation.instances);
        let lifter = Lifter {
            expander: &expander,
            adviser: &adviser,
            families: &compilation.affixes.families,
        };
        let automaton = self.anchored_automaton(&expander, entry);
        let fold_case = self.image.speller.fold_case;
        // Sequences are lifted together only if they are equally long.
        let mut forms: Vec<(String, Vec<Vec<u32>>)> = Vec::new();
        for affixes in lifter.spellings(&automaton) {
            for form in self.forms_with(entry, &affixes) {
                let is_same = |(known, others): &&mut (String, Vec<Vec<u32>>)| {
                    *known == form && others[0].len() == affixes.len()
                };
                match forms.iter_mut().find(is_same) {
                    Some((_, sequences)) => sequences.push(affixes.clone()),
                    None => forms.push((form, vec![affixes.clone()])),
                }
            }
        }
        forms.retain(|(form, _)| only.is_none_or(|only| normalize(only, fold_case) == *form));
        let lift = |(form, sequences): &(String, Vec<Vec<u32>>)| {
            let sequences: Vec<&[u32]> = sequences.iter().map(Vec::as_slice).collect();
            let paths = lifter.paths(&automaton, &sequences);
            let lifted = paths.lifted(self.signature, &automaton, &mut FxHashMap::default());
            let rules = paths
                .nodes
                .iter()
                .flat_map(|node| &node.arcs)
                .map(|arc| arc.0);
            self.lifted(self.shown_form(entry, form), rules.collect(), &lifted[0])
        };
        Lifts {
            shown: forms.iter().take(most).map(lift).collect(),
            left_out: forms.len().saturating_sub(most),
        }
    }

    pub(super) fn expander(self) -> Expander<'l> {
        let all = self.compilation;
        pipeline::expander(
            self.signature,
            all.rules(),
            &all.follow,
            &all.shapes,
            &all.options,
        )
    }

    /// An anchor travels through rules and generalization, so each word keeps its base entry.
    fn anchored_automaton(self, expander: &Expander, entry: Entry<'l>) -> Automaton {
        let anchored = |mut base: Graph| {
            base.anchors = vec![base.root];
            base.canonical(self.signature)
        };
        let bases: Vec<_> = self.bases(entry).filter_map(anchored).collect();
        let automaton = expander.expand(&bases, entry.stem().split(' ').count());
        tabling::drop_duplicates(
            automaton,
            expander.rules,
            &self.compilation.grammar.settings,
        )
    }

    pub(super) fn bases(self, entry: Entry<'l>) -> impl Iterator<Item = Graph> {
        entry.structures().map(|base| raw::graph_of(&base).clone())
    }

    fn forms_with(self, entry: Entry, affixes: &[u32]) -> Vec<String> {
        const MOST_FORMS: usize = 16;
        let speller = &self.image.speller;
        if affixes.len() > speller.most_rules as usize {
            return Vec::new();
        }
        let stem = normalize(entry.stem(), speller.fold_case).into_owned();
        affixes.iter().fold(vec![stem], |forms, &affix| {
            let made = forms.iter().flat_map(|form| speller.generate(affix, form));
            made.take(MOST_FORMS).collect()
        })
    }

    pub(super) fn shown_form(self, entry: Entry, form: &str) -> String {
        if self.image.speller.fold_case {
            restore_case(form, entry.stem()).into_owned()
        } else {
            form.to_owned()
        }
    }

    fn lifted(self, form: String, mut rules: Vec<u32>, graph: &Graph) -> Lifted<'l> {
        let compiled_rules = self.compilation.rules();
        rules.retain(|&rule| compiled_rules.spells(rule));
        rules.sort_unstable();
        rules.dedup();
        let shared = graph.anchors.first().map(|&base| {
            let both = self.nodes(graph, &[base, graph.root]);
            both.shared(both.roots[0], both.roots[1])
        });
        let mut alone = Graph {
            anchors: Vec::new(),
            ..graph.clone()
        };
        let orth_path = &compiled_rules.orth_path;
        if lacks_form(self.signature, &alone, orth_path, !rules.is_empty()) {
            write_form(
                self.signature,
                &mut alone,
                orth_path,
                form.split(' ').map(Some),
                true,
            );
        }
        Lifted {
            form,
            rules: rules.into_iter().map(|rule| self.rule(rule)).collect(),
            structure: self.brief(&raw::structure(self.lexicon, alone)),
            shared: shared.unwrap_or_default(),
        }
    }
}
