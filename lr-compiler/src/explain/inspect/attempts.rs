//! Takes a form, gives the stems that affixes could have made it from, and what stops each.
//!
//! Lookup never forms a stem that is blocked or whose affixes come in an impossible order, so the
//! form is taken apart anew here, with every pattern.

use std::collections::{BTreeMap, VecDeque};

use lr_runtime::internal::ids::{EntryId, RuleId};
use lr_runtime::internal::spelling::Frame;
use lr_runtime::{Entry, Rule, internal};
use rustc_hash::FxHashSet;

use super::inspector::Inspector;
use super::replay::Derived;
use super::stop::Stop;
use crate::source::limits;

#[derive(Clone, Debug)]
pub struct Attempt<'l> {
    pub stem: String,
    /// From the stem to the form: the rules that can spell each step, and what they make.
    pub steps: Vec<(Vec<Rule<'l>>, String)>,
    /// `None` if no entry has the stem.
    pub entry: Option<Entry<'l>>,
    /// For each rule of the first step that fails, what stops it. Empty if none fails.
    pub stops: Vec<Stop<'l>>,
    /// Whether the steps succeed and make only a bound stem.
    pub is_bound: bool,
}

#[derive(Clone, Debug)]
pub struct Attempts<'l> {
    pub attempts: Vec<Attempt<'l>>,
    pub truncated: bool,
}

/// Rules that spell one form as another.
#[derive(Clone)]
struct Step {
    rules: Vec<RuleId>,
    result: String,
}

impl<'l> Inspector<'l> {
    /// Those with the fewest affixes first. A stem without an entry is listed only if it is the
    /// form or one affix away.
    pub fn attempts(self, form: &str) -> Attempts<'l> {
        let (readings, truncated) = self.image.speller.readings(form);
        let mut all = Attempts {
            attempts: Vec::new(),
            truncated,
        };
        for (index, (form, frame)) in readings.into_iter().enumerate() {
            let Attempts {
                attempts,
                truncated,
            } = self.attempts_in(form, &frame);
            all.attempts.extend(
                attempts
                    .into_iter()
                    .filter(|attempt| index == 0 || attempt.entry.is_some()),
            );
            all.truncated |= truncated;
        }
        all
    }

    fn attempts_in(self, form: String, frame: &Frame) -> Attempts<'l> {
        let most_steps = self
            .compilation
            .grammar
            .settings
            .max_spelling_rules
            .unwrap_or(usize::MAX);
        let mut attempts = self.attempts_on(&form, frame, &[]);
        let mut seen = FxHashSet::from_iter([form.clone()]);
        let (mut waiting, mut truncated) = (VecDeque::from([(form, Vec::new())]), false);
        while let Some((form, later)) = waiting.pop_front() {
            for (stem, rules) in self.stems_of(&form) {
                let mut steps = vec![Step {
                    rules,
                    result: form.clone(),
                }];
                steps.extend_from_slice(&later);
                attempts.extend(self.attempts_on(&stem, frame, &steps));
                if seen.len() == limits::ATTEMPTED_FORMS {
                    truncated = true;
                } else if steps.len() < most_steps && seen.insert(stem.clone()) {
                    waiting.push_back((stem, steps));
                }
            }
        }
        Attempts {
            attempts,
            truncated,
        }
    }

    /// The other forms of which some rule's patterns or irregular forms make this one.
    fn stems_of(self, form: &str) -> BTreeMap<String, Vec<RuleId>> {
        let speller = &self.image.speller;
        let mut stems = BTreeMap::<String, Vec<RuleId>>::new();
        for rule in self.compilation.rules.ids() {
            let Some(affix) = speller.affix_of(rule) else {
                continue;
            };
            let listed = speller
                .forms
                .record_of(form)
                .irregular_stems()
                .filter(|row| row.affix == affix);
            let listed = listed.map(|row| speller.forms.text(row.other).as_str().to_owned());
            for stem in listed.chain(speller.pattern_stems(affix, form)) {
                let rules = stems.entry(stem).or_default();
                rules.extend((rules.last() != Some(&rule)).then_some(rule));
            }
        }
        stems.retain(|stem, _| stem != form && !stem.is_empty());
        stems
    }

    fn attempts_on(self, stem: &str, frame: &Frame, steps: &[Step]) -> Vec<Attempt<'l>> {
        let shown = |step: &Step| {
            (
                step.rules.iter().map(|&rule| self.rule(rule)).collect(),
                step.result.clone(),
            )
        };
        let attempt = |entry: Option<Entry<'l>>| {
            let outcome = entry.map(|entry| self.follow_steps(entry, steps));
            Attempt {
                stem: stem.to_owned(),
                steps: steps.iter().map(shown).collect(),
                entry,
                is_bound: matches!(outcome, Some(Ok(true))),
                stops: outcome.and_then(Result::err).unwrap_or_default(),
            }
        };
        let ids = self.image.speller.forms.record_of(stem).entries;
        let ids = ids.filter(|(id, _)| frame.fits(&self.image.speller, &self.image.entries, *id));
        let entries = ids.map(|(id, _)| Some(internal::entry(self.lexicon, id)));
        let attempts: Vec<_> = entries.map(attempt).collect();
        if attempts.is_empty() && steps.len() < 2 {
            return vec![attempt(None)];
        }
        attempts
    }

    /// Takes the steps, with any rules between them that leave the form as it is. Gives whether only
    /// bound stems come of them, or else what stops them.
    fn follow_steps(self, entry: Entry<'l>, steps: &[Step]) -> Result<bool, Vec<Stop<'l>>> {
        let id = internal::entry_id(entry);
        let mut reached = vec![(Vec::new(), self.underived(entry))];
        for step in steps {
            self.add_unspelled(entry, &mut reached);
            let (earlier, words) = &reached[0];
            let mut next = Vec::new();
            let open = |rule: &&RuleId| {
                self.blocker(id, **rule, &words[0].form, &step.result)
                    .is_none()
            };
            for &rule in step.rules.iter().filter(open) {
                let spell = |_: &str| vec![step.result.clone()];
                next.extend(
                    reached
                        .iter()
                        .filter_map(|from| self.extended(entry, from, rule, spell)),
                );
            }
            if next.is_empty() {
                let stop = |&rule: &RuleId| {
                    self.blocker(id, rule, &words[0].form, &step.result)
                        .or_else(|| self.spelling_ban(entry, earlier, rule))
                        .unwrap_or_else(|| self.stop(entry, earlier, &words[0], rule))
                };
                return Err(step.rules.iter().map(stop).collect());
            }
            next.sort_by_key(|(rules, _)| rules.len());
            next.truncate(limits::ATTEMPTED_SEQUENCES);
            reached = next;
        }
        self.add_unspelled(entry, &mut reached);
        Ok(reached.iter().all(|(_, words)| self.are_bound(words)))
    }

    fn add_unspelled(self, entry: Entry<'l>, reached: &mut Vec<(Vec<RuleId>, Vec<Derived>)>) {
        let graphs = |words: &[Derived]| {
            words
                .iter()
                .map(|word| word.graph.clone())
                .collect::<Vec<_>>()
        };
        let mut seen: FxHashSet<_> = reached.iter().map(|(_, words)| graphs(words)).collect();
        let mut done = 0;
        while done < reached.len() && reached.len() < limits::ATTEMPTED_SEQUENCES {
            for rule in self.compilation.rules.ids() {
                let spell = |form: &str| {
                    let mut forms = self.generated_forms(internal::entry_id(entry), rule, form);
                    forms.retain(|made| made == form);
                    forms
                };
                let next = self.extended(entry, &reached[done], rule, spell);
                reached.extend(next.filter(|(_, words)| seen.insert(graphs(words))));
            }
            done += 1;
        }
    }

    fn extended(
        self,
        entry: Entry,
        (earlier, words): &(Vec<RuleId>, Vec<Derived>),
        rule: RuleId,
        spell: impl Fn(&str) -> Vec<String>,
    ) -> Option<(Vec<RuleId>, Vec<Derived>)> {
        let words = self.derive(words, rule, spell);
        let applies = !words.is_empty() && self.spelling_ban(entry, earlier, rule).is_none();
        applies.then(|| ([earlier.as_slice(), &[rule]].concat(), words))
    }

    /// What wins over the pattern that would make `result` of `stem`.
    fn blocker(self, entry: EntryId, rule: RuleId, stem: &str, result: &str) -> Option<Stop<'l>> {
        let speller = &self.image.speller;
        let affix = speller.affix_of(rule)?;
        let (reason, winner) = match speller.irregular_forms(affix, stem, Some(entry)).is_empty() {
            false => ("irregular", "it has the irregular form"),
            true if speller.every_pattern_counts.get() => return None,
            true => ("other-pattern", "a longer or earlier pattern gives"),
        };
        let made = self.generated_forms(entry, rule, stem);
        (!made.iter().any(|form| form == result)).then(|| {
            let message = format!("{winner} \"{}\"", made.join("\", \""));
            self.plain_stop(rule, reason, message)
        })
    }
}
