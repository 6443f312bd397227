//! Takes an entry and a sequence of rules, gives what stops the first of them that fails.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::spelling::normalize;
use lr_runtime::raw::table::numbers;
use lr_runtime::{Entry, Rule, raw};

use super::replay::Derived;
use super::{Inspector, Place};
use crate::Diagnostic;
use crate::describe::clash::Clash;
use crate::describe::obstacle::Obstacle;
use crate::diagnostic::Problem;

#[derive(Clone, Debug)]
pub struct Trial<'l> {
    /// The rules that applied.
    pub applied: usize,
    /// The forms that those make.
    pub forms: Vec<String>,
    pub stop: Option<Stop<'l>>,
}

#[derive(Clone, Debug)]
pub struct Stop<'l> {
    pub rule: Rule<'l>,
    pub reason: &'static str,
    pub message: String,
    /// Where two values clash.
    pub path: Option<String>,
    pub values: Vec<WrittenValue>,
    /// The message with excerpts from the grammar.
    pub rendered: String,
}

#[derive(Clone, Debug)]
pub struct WrittenValue {
    pub value: String,
    pub place: Option<Place>,
}

impl<'l> Inspector<'l> {
    pub fn try_rules(self, entry: Entry<'l>, rules: &[Rule]) -> Trial<'l> {
        let rules: Vec<u32> = rules.iter().copied().map(raw::rule_id).collect();
        let (mut words, mut applied, mut stop) = (self.underived(entry), 0, None);
        for (index, &rule) in rules.iter().enumerate() {
            let earlier = &rules[..index];
            let next = self.derive(entry, &words, rule, |form| self.generated_forms(rule, form));
            stop = match next.is_empty() {
                true => Some(self.stop(entry, earlier, &words[0], rule)),
                false => self.spelling_ban(entry, earlier, rule),
            };
            if stop.is_some() {
                break;
            }
            (words, applied) = (next, index + 1);
        }
        let mut forms: Vec<_> = words
            .iter()
            .map(|word| self.shown_form(entry, &word.form))
            .collect();
        forms.sort_unstable();
        forms.dedup();
        Trial {
            applied,
            forms,
            stop,
        }
    }

    /// What keeps a spelling rule off an entry although it fits.
    pub(super) fn spelling_ban(self, entry: Entry, earlier: &[u32], rule: u32) -> Option<Stop<'l>> {
        let speller = &self.image.speller;
        let affix = Some(speller.affix_of(rule)).filter(|&affix| affix != NONE)?;
        let used = earlier
            .iter()
            .filter(|&&rule| speller.affix_of(rule) != NONE)
            .count();
        let most = self.compilation.grammar.settings.max_spelling_rules;
        if let Some(most) = most.filter(|&most| used >= most as usize) {
            let message = format!("a word has at most {most} spelling rules");
            return Some(self.plain_stop(rule, "spelling-limit", message));
        }
        let miscased = self.image.entry(raw::entry_id(entry)).miscased;
        let stem = normalize(entry.stem(), speller.fold_case);
        let is_barred = used == 0
            && numbers(miscased).any(|listed| listed == affix)
            && !speller.has_pattern_for(affix, &stem);
        is_barred.then(|| {
            let message = format!(
                "the irregular table has \"{}\" only in another letter case",
                entry.stem()
            );
            self.plain_stop(rule, "letter-case", message)
        })
    }

    /// Why `rule` makes nothing of a word that `earlier` have derived.
    pub(super) fn stop(self, entry: Entry, earlier: &[u32], word: &Derived, rule: u32) -> Stop<'l> {
        let rules = self.compilation.rules();
        let results = rules.apply(&mut rules.machine(self.signature), rule, &word.graph);
        let (reason, message) = match results {
            None => ("other", "it has too many results".to_owned()),
            Some(results) if results.is_empty() => {
                return self.obstacle(entry, earlier, word, rule);
            }
            Some(_) if word.idle.contains(&rule) => (
                "idle",
                "it has been used already without changing the form".to_owned(),
            ),
            Some(_) => (
                "no-pattern",
                format!("none of its patterns matches \"{}\"", word.form),
            ),
        };
        self.plain_stop(rule, reason, message)
    }

    fn obstacle(self, entry: Entry, earlier: &[u32], word: &Derived, rule: u32) -> Stop<'l> {
        let entry = raw::entry_id(entry) as usize;
        let (reason, message) = match self.compilation.obstacle(entry, earlier, &word.graph, rule) {
            Obstacle::Input(clash) => return self.clash(rule, &clash, true),
            Obstacle::Output(clash) => return self.clash(rule, &clash, false),
            Obstacle::Cycle => ("cycle", "the result would have a cycle"),
            Obstacle::Append => ("append", "no lists satisfy an append"),
            Obstacle::Other => ("other", "no species of the word fits it"),
        };
        self.plain_stop(rule, reason, message.to_owned())
    }

    fn clash(self, rule: u32, clash: &Clash, is_in_input: bool) -> Stop<'l> {
        let scope = self.compilation.scope();
        let (place, [one, other]) = (
            clash.place(scope),
            [0, 1].map(|side| clash.value_text(scope, side)),
        );
        let (reason, message) = if is_in_input {
            (
                "input",
                format!("at {place} the word has {one} and the rule needs {other}"),
            )
        } else {
            (
                "output",
                format!("at {place} of its output {one} clashes with {other}"),
            )
        };
        let value = |(side, text): (usize, &String)| WrittenValue {
            value: text.trim_matches('`').to_owned(),
            place: clash.origins[side]
                .as_ref()
                .and_then(|fact| self.place(fact.span)),
        };
        let mut problem = clash.label(scope, self.problem(rule, &message));
        if problem.labels.is_empty() {
            problem = self.at_rule(problem, rule);
        }
        Stop {
            rule: self.rule(rule),
            reason,
            path: Some(scope.types.path_text(&clash.path)),
            values: [&one, &other].into_iter().enumerate().map(value).collect(),
            rendered: self.render(problem),
            message,
        }
    }

    pub(super) fn plain_stop(self, rule: u32, reason: &'static str, message: String) -> Stop<'l> {
        Stop {
            rule: self.rule(rule),
            reason,
            path: None,
            values: Vec::new(),
            rendered: self.render(self.at_rule(self.problem(rule, &message), rule)),
            message,
        }
    }

    fn problem(self, rule: u32, message: &str) -> Problem {
        Problem::error(format!("`{}` does not apply: {message}", self.rule(rule)))
    }

    fn at_rule(self, problem: Problem, rule: u32) -> Problem {
        problem.at(
            self.compilation.grammar.rules[rule as usize].name.span,
            "the rule",
        )
    }

    fn render(self, problem: Problem) -> String {
        Diagnostic::new(problem, true, &self.compiled.sources)
            .body()
            .to_owned()
    }
}
