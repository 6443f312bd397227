//! Takes an entry and a sequence of rules, gives what stops the first of them that fails.

use lr_runtime::internal::derive::in_stem;
use lr_runtime::internal::ids::RuleId;
use lr_runtime::{Entry, Rule, internal};

use super::inspector::{Inspector, Place};
use super::replay::Derived;
use crate::explain::obstacle::Obstacle;
use crate::source::{Diagnostic, Problem};
use crate::typing::clash::Clash;

#[derive(Clone, Debug)]
pub struct Trial<'l> {
    /// The rules that applied.
    pub applied: usize,
    /// The forms that those make.
    pub forms: Vec<String>,
    /// Whether they are all bound stems, and so no words.
    pub are_bound: bool,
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
        let rules: Vec<RuleId> = rules.iter().copied().map(internal::rule_id).collect();
        let (mut words, mut applied, mut stop) = (self.underived(entry), 0, None);
        for (index, &rule) in rules.iter().enumerate() {
            let earlier = &rules[..index];
            let next = self.derive(&words, rule, |form| {
                self.generated_forms(internal::entry_id(entry), rule, form)
            });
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
            .map(|word| in_stem(self.image, word.entry, word.shown.as_str().into()).into_owned())
            .collect();
        forms.sort_unstable();
        forms.dedup();
        Trial {
            applied,
            forms,
            are_bound: self.are_bound(&words),
            stop,
        }
    }

    pub(super) fn are_bound(self, words: &[Derived]) -> bool {
        let interpreter = self.compilation.interpreter();
        words.iter().all(|word| interpreter.is_bound(&word.graph))
    }

    /// What keeps a spelling rule off an entry although it fits.
    pub(super) fn spelling_ban(
        self,
        entry: Entry,
        earlier: &[RuleId],
        rule: RuleId,
    ) -> Option<Stop<'l>> {
        let speller = &self.image.speller;
        let affix = speller.affix_of(rule)?;
        let used = earlier
            .iter()
            .filter(|&&rule| speller.affix_of(rule).is_some())
            .count();
        let most = self.compilation.grammar.settings.max_spelling_rules;
        if let Some(most) = most.filter(|&most| used >= most) {
            let message = format!("a word has at most {most} spelling rules");
            return Some(self.plain_stop(rule, "spelling-limit", message));
        }
        let in_other_case = self
            .image
            .entries
            .get(internal::entry_id(entry))
            .irregular_in_other_case;
        let stem = speller.normal.get().compared(entry.stem());
        let is_ruled_out = used == 0
            && in_other_case.iter().any(|listed| listed == affix)
            && !speller.has_pattern_for(affix, &stem);
        is_ruled_out.then(|| {
            let message = format!(
                "the irregular table has \"{}\" only in another letter case",
                entry.stem()
            );
            self.plain_stop(rule, "letter-case", message)
        })
    }

    /// Why `rule` makes nothing of a word that `earlier` have derived.
    pub(super) fn stop(
        self,
        entry: Entry,
        earlier: &[RuleId],
        word: &Derived,
        rule: RuleId,
    ) -> Stop<'l> {
        let interpreter = self.compilation.interpreter();
        let results = interpreter
            .apply(&mut interpreter.machine(), rule, &word.graph)
            .ok();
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

    fn obstacle(self, entry: Entry, earlier: &[RuleId], word: &Derived, rule: RuleId) -> Stop<'l> {
        let entry = internal::entry_id(entry);
        let (reason, message) = match self.compilation.obstacle(entry, earlier, &word.graph, rule) {
            Obstacle::Input(clash) => return self.clash(rule, &clash, true),
            Obstacle::Output(clash) => return self.clash(rule, &clash, false),
            Obstacle::Cycle => ("cycle", "the result would have a cycle"),
            Obstacle::Append => ("append", "no lists satisfy an append"),
            Obstacle::Other => ("other", "no species of the word fits it"),
        };
        self.plain_stop(rule, reason, message.to_owned())
    }

    fn clash(self, rule: RuleId, clash: &Clash, is_in_input: bool) -> Stop<'l> {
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

    pub(super) fn plain_stop(
        self,
        rule: RuleId,
        reason: &'static str,
        message: String,
    ) -> Stop<'l> {
        Stop {
            rule: self.rule(rule),
            reason,
            path: None,
            values: Vec::new(),
            rendered: self.render(self.at_rule(self.problem(rule, &message), rule)),
            message,
        }
    }

    fn problem(self, rule: RuleId, message: &str) -> Problem {
        Problem::error(format!("`{}` does not apply: {message}", self.rule(rule)))
    }

    fn at_rule(self, problem: Problem, rule: RuleId) -> Problem {
        problem.at(self.compilation.grammar.rules[rule].name.span, "the rule")
    }

    fn render(self, problem: Problem) -> String {
        Diagnostic::new(problem, true, self.sources)
            .body()
            .to_owned()
    }
}
