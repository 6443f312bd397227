//! Takes an entry, gives its shape, and for each of its forms the lifted structure with the values
//! that this shares with the base entry.

use lr_runtime::internal::derive::{Ending, in_stem, lacks_form, write_form};
use lr_runtime::internal::format::lifts::Sequence;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{Id, RuleId};
use lr_runtime::{Entry, Rule, internal};

use super::inspector::{Inspector, Place};
use super::nodes::Nodes;
use crate::method::automaton::Automaton;
use crate::method::expansion::{Effort, Expander};
use crate::method::routes::{Routes, SilentLifts, Stage};
use crate::method::{spellings, tabling};
use crate::source::limits;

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
            self.compilation.grammar.entries[internal::entry_id(entry)]
                .name
                .span,
        )
    }

    /// Entries of one shape differ only in their own strings.
    pub fn shape(self, entry: Entry) -> usize {
        self.shape_id(entry).index()
    }

    pub fn own_strings(self, entry: Entry) -> &'l [String] {
        &self.compilation.shapes.entries[internal::entry_id(entry)].strings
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
        let (compilation, speller) = (self.compilation, &self.image.speller);
        // Anchors make words larger, and this entry need not share the budget with all others.
        let effort = Effort {
            budget: compilation
                .effort
                .budget
                .max(limits::EXPLAINED_ENTRY_BUDGET),
            ..compilation.effort
        };
        let (interpreter, stand_ins) = (compilation.interpreter(), &compilation.shapes.stand_ins);
        let expander = compilation.expander(&interpreter, effort);
        let automaton = self.anchored_automaton(&expander, entry);

        let (folded, id) = (
            |text| speller.normal.get().compared(text),
            internal::entry_id(entry),
        );
        let mut forms = spellings::by_form(
            speller,
            (id, &folded(compilation.shapes.entries[id].inflected())),
            &spellings::sequences(&expander, &automaton),
        );
        for (form, _) in &mut forms {
            *form = in_stem(self.image, id, form.as_str().into()).into_owned();
        }
        let in_query = |text: &str| speller.normal.get().in_query(text);
        forms.retain(|(form, _)| only.is_none_or(|only| in_query(only) == in_query(form)));
        let lift = |(form, sequences): &(String, Vec<Sequence>)| {
            let routes = Routes::new(&automaton, &compilation.rules, sequences);
            let lifted = routes.lifted(&self.signature, &automaton, &mut SilentLifts::default());
            let rules = routes
                .stages
                .iter()
                .flat_map(|stage| &stage.arcs)
                .map(|arc| arc.0);
            let structure = stand_ins.forget_forms(&self.signature, &lifted[Stage::FIRST], None);
            self.lifted(self.shown_form(entry, form), rules.collect(), &structure)
        };
        Lifts {
            shown: forms.iter().take(most).map(lift).collect(),
            left_out: forms.len().saturating_sub(most),
        }
    }

    /// An anchor travels through rules and generalization, so each word keeps its base entry.
    fn anchored_automaton(self, expander: &Expander, entry: Entry<'l>) -> Automaton {
        let anchored = |mut base: Graph| {
            base.anchors = vec![base.root];
            base.canonical(&self.signature)
        };
        let bases: Vec<_> = self.bases(entry).filter_map(anchored).collect();
        let automaton = expander.expand(&bases, entry.stem().split(' ').count());
        tabling::drop_duplicates(
            automaton,
            &self.compilation.rules,
            &self.compilation.grammar.settings,
        )
    }

    fn shown_form(self, entry: Entry<'l>, form: &str) -> String {
        let delayed = self
            .lexicon
            .lookup(form)
            .find(|delayed| delayed.entry() == entry);
        delayed.map_or_else(|| form.to_owned(), |delayed| delayed.form().into_owned())
    }

    fn lifted(self, form: String, mut rules: Vec<RuleId>, graph: &Graph) -> Lifted<'l> {
        let compiled_rules = &self.compilation.rules;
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
        let orth_path = compiled_rules.orth_path();
        if lacks_form(&self.signature, &alone, orth_path, !rules.is_empty()) {
            write_form(
                &self.signature,
                &mut alone,
                orth_path,
                form.split(' '),
                Ending::Closed,
            );
        }
        Lifted {
            form,
            rules: rules.into_iter().map(|rule| self.rule(rule)).collect(),
            structure: self.brief(&internal::structure(self.lexicon, alone)),
            shared: shared.unwrap_or_default(),
        }
    }
}
