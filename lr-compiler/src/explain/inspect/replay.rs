//! Takes an entry and rules, gives the structure after each. It applies the rules freely, without
//! the automata, so it also reaches the applications that those have pruned.

use lr_runtime::internal::derive::{Ending, lacks_form, write_form};
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{EntryId, RuleId};
use lr_runtime::internal::spelling::{Analysis, Effort};
use lr_runtime::{Entry, Structure, Word, internal};

use super::inspector::Inspector;
use crate::source::limits;

/// One of the words that a sequence of rules derives.
#[derive(Clone)]
pub(super) struct Derived {
    pub graph: Graph,
    pub entry: EntryId,
    /// That of the entry's head word, if it has one, as forms compare.
    pub form: String,
    pub shown: String,
    /// The spelling rules that have been used without changing the form.
    pub idle: Vec<RuleId>,
    /// Its input, among the words of the sequence without its last rule.
    pub input: usize,
}

impl<'l> Inspector<'l> {
    /// The structures on the way to a word: the entry's first, and then one for each rule.
    pub fn derivation(self, word: &Word<'l>) -> Vec<Structure<'l>> {
        let speller = &self.image.speller;
        let (entry, normal) = (internal::entry_id(word.entry()), speller.normal.get());
        let [before, _, after] = self.image.entries.parts(entry);
        let form = normal.compared(&word.form()[before.len()..word.form().len() - after.len()]);
        let mut analysis = Analysis::default();
        speller.analyse(&form, &mut analysis);
        let analysis = analysis.for_entry(speller, entry);
        let mut steps = vec![self.underived(word.entry())];
        for rule in word.rules().into_iter().map(internal::rule_id) {
            let spell = |input: &str| {
                let mut forms = self.analysed_forms(&analysis, rule, input);
                forms.extend(self.generated_forms(entry, rule, input));
                forms
            };
            steps.push(self.derive(&steps[steps.len() - 1], rule, spell));
        }
        let structure =
            |derived: &Derived| internal::structure(self.lexicon, derived.graph.clone());
        // A word that has been constrained says more than its rules made of it.
        let distance = |derived: &Derived| {
            let made = structure(derived);
            (
                derived.form != form,
                made != *word.structure(),
                !made.subsumes(word.structure()),
            )
        };
        let last = steps[steps.len() - 1].iter().enumerate();
        let Some((mut index, _)) = last.min_by_key(|(_, derived)| distance(derived)) else {
            return Vec::new();
        };
        let mut structures = Vec::new();
        for step in steps.iter().rev() {
            structures.push(structure(&step[index]));
            index = step[index].input;
        }
        structures.reverse();
        structures
    }

    pub(super) fn underived(self, entry: Entry<'l>) -> Vec<Derived> {
        let id = internal::entry_id(entry);
        let stem = self.compilation.shapes.entries[id].inflected();
        let form = self.image.speller.normal.get().compared(stem);
        let base = |graph| Derived {
            graph,
            form: form.to_string(),
            entry: id,
            shown: stem.to_owned(),
            idle: Vec::new(),
            input: 0,
        };
        self.bases(entry).map(base).collect()
    }

    pub(super) fn generated_forms(self, entry: EntryId, rule: RuleId, form: &str) -> Vec<String> {
        match self.image.speller.affix_of(rule) {
            None => vec![form.to_owned()],
            Some(affix) => self
                .image
                .speller
                .generate(affix, form, entry, &Effort::default()),
        }
    }

    /// Where every pattern counts, analysis knows forms that generation does not make.
    fn analysed_forms(self, analysis: &Analysis, rule: RuleId, form: &str) -> Vec<String> {
        let affix = self.image.speller.affix_of(rule);
        let stem = analysis.forms().find(|&stem| analysis.form(stem) == form);
        let edges = stem
            .map_or(&[][..], |stem| analysis.edges_from(stem))
            .iter();
        edges
            .filter(|edge| Some(edge.affix) == affix)
            .map(|edge| analysis.form(edge.result).to_owned())
            .collect()
    }

    /// How a form is shown that `rule` has made of a word.
    fn shown_after(self, input: &Derived, rule: RuleId, form: &str) -> String {
        let speller = &self.image.speller;
        match speller.affix_of(rule) {
            None => input.shown.clone(),
            Some(affix) if speller.normal.get().folds_case() => {
                speller.shown_after(affix, input.entry, &input.shown, form)
            }
            Some(_) => form.to_owned(),
        }
    }

    /// `spell` gives the forms that the rule makes of a form.
    pub(super) fn derive(
        self,
        inputs: &[Derived],
        rule: RuleId,
        spell: impl Fn(&str) -> Vec<String>,
    ) -> Vec<Derived> {
        let (signature, rules) = (&self.signature, &self.compilation.rules);
        let interpreter = self.compilation.interpreter();
        let limits_idling = rules.spells(rule) && self.image.speller.every_pattern_counts.get();
        let (mut machine, mut outputs) = (interpreter.machine(), Vec::<Derived>::new());
        for (index, input) in inputs.iter().enumerate() {
            let mut forms = spell(&input.form);
            forms.retain(|form| *form != input.form || !input.idle.contains(&rule));
            if forms.is_empty() || !interpreter.may_apply(rule, &input.graph) {
                continue;
            }
            let results = interpreter
                .apply(&mut machine, rule, &input.graph)
                .unwrap_or_default();
            for (result, form) in results
                .iter()
                .flat_map(|result| forms.iter().map(move |form| (result, form)))
            {
                let (mut graph, shown) = (result.clone(), self.shown_after(input, rule, form));
                if lacks_form(signature, &graph, rules.orth_path(), rules.spells(rule)) {
                    write_form(
                        signature,
                        &mut graph,
                        rules.orth_path(),
                        shown.split(' '),
                        Ending::Closed,
                    );
                }
                let Some(graph) = graph.canonical(signature) else {
                    continue;
                };
                if outputs
                    .iter()
                    .any(|known| known.form == *form && known.graph == graph)
                {
                    continue;
                }
                let mut idle = input.idle.clone();
                idle.extend((limits_idling && *form == input.form).then_some(rule));
                outputs.push(Derived {
                    graph,
                    entry: input.entry,
                    form: form.clone(),
                    shown,
                    idle,
                    input: index,
                });
                if outputs.len() == limits::REPLAYED_RESULTS {
                    return outputs;
                }
            }
        }
        outputs
    }
}
