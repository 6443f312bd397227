//! Takes an entry and rules, gives the structure after each. It applies the rules freely, without
//! the automata, so it also reaches the applications that those have pruned.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::{lacks_form, write_form};
use lr_runtime::raw::spelling::{Analysis, normalize};
use lr_runtime::{Entry, Structure, Word, raw};

use super::Inspector;

/// The results of one sequence of rules that are followed further.
const MOST_RESULTS: usize = 4096;

/// One of the words that a sequence of rules derives.
#[derive(Clone)]
pub(super) struct Derived {
    pub graph: Graph,
    /// As forms compare.
    pub form: String,
    /// The spelling rules that have been used without changing the form.
    pub idle: Vec<u32>,
    /// Its input, among the words of the sequence without its last rule.
    pub input: usize,
}

impl<'l> Inspector<'l> {
    /// The structures on the way to a word: the entry's first, and then one for each rule.
    pub fn derivation(self, word: &Word<'l>) -> Vec<Structure<'l>> {
        let speller = &self.image.speller;
        let form = normalize(word.form(), speller.fold_case);
        let analysis = speller.analyse(&form);
        let mut steps = vec![self.underived(word.entry())];
        for rule in word.rules().into_iter().map(raw::rule_id) {
            let spell = |input: &str| {
                let mut forms = self.analysed_forms(&analysis, rule, input);
                forms.extend(self.generated_forms(rule, input));
                forms
            };
            steps.push(self.derive(word.entry(), &steps[steps.len() - 1], rule, spell));
        }
        let structure = |derived: &Derived| raw::structure(self.lexicon, derived.graph.clone());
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
        let form = normalize(entry.stem(), self.image.speller.fold_case);
        let base = |graph| Derived {
            graph,
            form: form.to_string(),
            idle: Vec::new(),
            input: 0,
        };
        self.bases(entry).map(base).collect()
    }

    pub(super) fn generated_forms(self, rule: u32, form: &str) -> Vec<String> {
        match self.image.speller.affix_of(rule) {
            NONE => vec![form.to_owned()],
            affix => self.image.speller.generate(affix, form),
        }
    }

    /// Where every pattern counts, analysis knows forms that generation does not make.
    fn analysed_forms(self, analysis: &Analysis, rule: u32, form: &str) -> Vec<String> {
        let affix = self.image.speller.affix_of(rule);
        let edges = analysis.edges().iter();
        let edges = edges.filter(|edge| edge.affix == affix && analysis.form(edge.stem) == form);
        edges
            .map(|edge| analysis.form(edge.result).to_owned())
            .collect()
    }

    /// `spell` gives the forms that the rule makes of a form.
    pub(super) fn derive(
        self,
        entry: Entry,
        inputs: &[Derived],
        rule: u32,
        spell: impl Fn(&str) -> Vec<String>,
    ) -> Vec<Derived> {
        let (signature, rules) = (self.signature, self.compilation.rules());
        let limits_idling = rules.spells(rule) && self.image.speller.every_pattern_counts;
        let (mut machine, mut outputs) = (rules.machine(signature), Vec::<Derived>::new());
        for (index, input) in inputs.iter().enumerate() {
            let mut forms = spell(&input.form);
            forms.retain(|form| *form != input.form || !input.idle.contains(&rule));
            if forms.is_empty() || !rules.may_apply(signature, rule, &input.graph) {
                continue;
            }
            let results = rules
                .apply(&mut machine, rule, &input.graph)
                .unwrap_or_default();
            for (result, form) in results
                .iter()
                .flat_map(|result| forms.iter().map(move |form| (result, form)))
            {
                let mut graph = result.clone();
                if lacks_form(signature, &graph, &rules.orth_path, rules.spells(rule)) {
                    let shown = self.shown_form(entry, form);
                    write_form(
                        signature,
                        &mut graph,
                        &rules.orth_path,
                        shown.split(' ').map(Some),
                        true,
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
                    form: form.clone(),
                    idle,
                    input: index,
                });
                if outputs.len() == MOST_RESULTS {
                    return outputs;
                }
            }
        }
        outputs
    }
}
