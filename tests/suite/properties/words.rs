//! The compiled lexicon licenses exactly the words that free application of the rules licenses.

use std::collections::BTreeSet;

use lr_compiler::Options;
use lr_runtime::{DelayedEntry, Lexicon, Structure};

use super::bridge::Bridge;
use super::{compile, for_each_sample};
use crate::oracle::derive::{Expansion, Word, expand};
use crate::oracle::grammar::{Grammar, Language};
use crate::oracle::random::sample;
use crate::oracle::signature::Signature;
use crate::oracle::tally::{assert_each_happened, note, note_if};

/// Forms of one grammar that are looked up, and those of them that are also constrained.
const MOST_FORMS: usize = 20;
const MOST_CONSTRAINED: usize = 2;

fn settings(seed: u64) -> [Options; 4] {
    let budget = [20_000, 100_000, 400_000][seed as usize % 3];
    [
        Options::new(),
        Options::new().unfurl(1 + seed as usize % 2),
        Options::new().budget(budget).unfurl(seed as usize % 2),
        Options::new().budget(0),
    ]
}

fn check_under_all_settings(seed: u64, grammar: &Grammar) {
    let signature = Signature::new(&grammar.types);
    let expected = expand(grammar, &signature);
    for options in settings(seed) {
        let compiled = compile(grammar, &options).unwrap();
        Trial::new(
            &compiled.lexicon(),
            &signature,
            &expected,
            &format!("{options:?}"),
        )
        .run();
    }
}

#[test]
fn lr_grammars_have_the_words_of_free_application() {
    for_each_sample(200, Language::Lr, |seed, sample| {
        check_under_all_settings(seed, &sample.grammar);
    });
    assert_each_happened(&[
        "added meet",
        "affix changes nothing",
        "affix on several words",
        "append split",
        "append step",
        "circumfix",
        "constraint keeps a word",
        "constraint rejects a word",
        "cyclic structure",
        "derived twice",
        "entry with alternatives",
        "handed on across types",
        "irregular form",
        "irregular word among several",
        "letter set",
        "lifted from several words",
        "list grows",
        "list shrinks",
        "more words than were asked for",
        "near miss",
        "no pattern matches",
        "patterns compete",
        "prefix",
        "received by two paths",
        "reentrancy",
        "rule applied again",
        "rule with alternatives",
        "split: the old node survives",
        "split: the species differ",
        "string kept",
        "suffix",
        "taken as written",
        "transfer fails",
        "value types exclude each other",
        "waiting append",
    ]);
}

/// This grammar's words gather many appends that are alike, and dear to put in order.
#[test]
fn a_search_among_tied_appends_ends() {
    const SEED: u64 = 618;
    check_under_all_settings(SEED, &sample(SEED, Language::Lr).grammar);
}

#[test]
fn tdl_grammars_have_the_words_of_plain_unification() {
    for_each_sample(100, Language::Tdl, |seed, sample| {
        check_under_all_settings(seed, &sample.grammar);
    });
    assert_each_happened(&[
        "added meet",
        "derived twice",
        "lifted from several words",
        "list grows",
        "list shrinks",
        "reentrancy",
        "rule applied again",
    ]);
}

#[test]
fn a_statement_that_describes_nothing_is_one_error() {
    for language in [Language::Lr, Language::Tdl] {
        for_each_sample(200, language, |_, sample| {
            for grammar in &sample.faulty {
                let Err(error) = compile(grammar, &Options::new()) else {
                    panic!("accepted:\n{grammar}");
                };
                let errors = error.diagnostics().iter().filter(|each| each.is_error());
                let [error] = errors.collect::<Vec<_>>()[..] else {
                    panic!("{grammar}\n{error}");
                };
                assert!(
                    !error.labels().is_empty() && error.help().is_some(),
                    "{error}"
                );
                for kind in [
                    "clashes with",
                    "has no feature",
                    "cycle",
                    "append",
                    "species",
                ] {
                    note_if(error.message().contains(kind), kind);
                }
            }
        });
    }
    assert_each_happened(&["clashes with", "has no feature", "cycle"]);
}

/// One lexicon held against the oracle.
pub struct Trial<'a, 'l> {
    lexicon: &'l Lexicon<'l>,
    bridge: Bridge<'a>,
    expected: &'a Expansion,
    title: &'a str,
}

impl<'a, 'l> Trial<'a, 'l> {
    pub fn new(
        lexicon: &'l Lexicon<'l>,
        signature: &'a Signature<'a>,
        expected: &'a Expansion,
        title: &'a str,
    ) -> Self {
        let bridge = Bridge::new(signature, lexicon);
        Trial {
            lexicon,
            bridge,
            expected,
            title,
        }
    }

    pub fn run(&self) {
        self.generation();
        let words = &self.expected.words;
        let forms = BTreeSet::from_iter(words.iter().map(|word| word.form.as_str()));
        let step = forms.len().div_ceil(MOST_FORMS);
        for (index, form) in forms.iter().step_by(step).enumerate() {
            self.lookup(form);
            // With endlessly many stems each lookup runs into its limit, which takes long.
            if self.lexicon.lookup(form).truncated() {
                return;
            }
            for near in [
                format!("{form}b"),
                format!("a{form}"),
                form.replacen('b', "", 1),
            ] {
                if !forms.contains(near.as_str()) {
                    note("near miss");
                    self.lookup(&near);
                }
            }
            if index < MOST_CONSTRAINED {
                self.lexicon
                    .lookup(form)
                    .for_each(|entry| self.delay(&entry));
            }
        }
    }

    #[track_caller]
    fn assert_same(&self, what: &str, mut found: Vec<Word>, mut wanted: Vec<Word>) {
        found.sort();
        wanted.sort();
        if found == wanted {
            return;
        }
        let only_in = |one: &[Word], other: &[Word]| {
            let mut only: Vec<_> = one.iter().filter(|word| !other.contains(word)).collect();
            only.sort_by_key(|word| word.rules.len());
            String::from_iter(only.iter().take(3).map(|word| format!("\n  {word:?}")))
        };
        let (missing, extra) = (only_in(&wanted, &found), only_in(&found, &wanted));
        panic!(
            "{what}, with {}\nmissing:{missing}\nextra:{extra}",
            self.title
        );
    }

    /// Also checks that the shortest derivations come first, and then those with earlier rules.
    fn in_order(&self, words: impl Iterator<Item = lr_runtime::Word<'l>>) -> Vec<Word> {
        let words: Vec<Word> = words.map(|word| self.bridge.word(&word)).collect();
        assert!(words.is_sorted_by_key(|word| (word.rules.len(), &word.rules)));
        words
    }

    fn generation(&self) {
        let mut found = Vec::new();
        for entry in self.lexicon.entries() {
            let mut words = entry.words().max_rules(self.expected.most_rules);
            let own = self.in_order(words.by_ref());
            note_if(words.truncated(), "more words than were asked for");
            // One rule fewer cuts the words short just where the oracle has one that needs it.
            if let Some(fewer) = self.expected.most_rules.checked_sub(1) {
                let mut words = entry.words().max_rules(fewer);
                assert_eq!(words.by_ref().count() < own.len(), words.truncated());
            }
            found.extend(own);
        }
        for word in &found {
            note_if(word.structure.contains('#'), "reentrancy");
            note_if(word.structure.contains('{'), "added meet");
        }
        self.assert_same("generation", found, self.expected.words.clone());
    }

    fn lookup(&self, form: &str) {
        let (mut entries, mut found) = (self.lexicon.lookup(form), Vec::new());
        for entry in entries.by_ref() {
            assert_eq!(entry.form(), form);
            found.extend(self.in_order(entry.words().max_rules(self.expected.most_rules)));
        }
        let mut wanted = self.expected.words.clone();
        wanted.retain(|word| word.form == form);
        note_if(entries.truncated(), "endlessly many stems");
        self.assert_same(&format!("lookup of {form:?}"), found, wanted);
    }

    /// Lifting loses no word, and constraining first is the same as filtering afterwards.
    fn delay(&self, entry: &DelayedEntry<'l>) {
        let most_rules = self.expected.most_rules;
        let words: Vec<_> = entry.words().max_rules(most_rules).collect();
        let lifted = entry.structure();
        for word in &words {
            let structure = word.structure();
            assert!(
                lifted.subsumes(structure),
                "with {}\n{lifted}\ndoes not subsume {word:?}\n{structure}",
                self.title
            );
        }
        note_if(
            words.len() > 1 && lifted != self.lexicon.top(),
            "lifted from several words",
        );
        let instances = self.lexicon.instances().map(|each| each.structure());
        for wanted in instances.chain(words.last().map(|word| word.structure().clone())) {
            self.constrain(entry, &words, &wanted);
        }
    }

    fn constrain(
        &self,
        entry: &DelayedEntry<'l>,
        words: &[lr_runtime::Word<'l>],
        wanted: &Structure<'l>,
    ) {
        let most_rules = self.expected.most_rules;
        // A search may see sooner than unification does that no lists fit a waiting append.
        let with = |word: &lr_runtime::Word, structure: &Structure| {
            structure.split_appends().next()?;
            Some(Word {
                structure: self.bridge.graph(structure).canonical(),
                ..self.bridge.word(word)
            })
        };
        let filter = |word: &lr_runtime::Word<'l>| with(word, &word.structure().unify(wanted)?);
        let filtered: Vec<Word> = words.iter().filter_map(filter).collect();
        note_if(!filtered.is_empty(), "constraint keeps a word");
        note_if(filtered.len() < words.len(), "constraint rejects a word");

        let constrained = entry.constrain(wanted).into_iter();
        let constrained = constrained.flat_map(|entry| entry.words().max_rules(most_rules));
        let found = constrained
            .filter_map(|word| with(&word, word.structure()))
            .collect();
        self.assert_same(&format!("constrained by {wanted}"), found, filtered.clone());

        let first = [self.lexicon.feature("FIRST").unwrap()];
        let context = self.lexicon.top().unify_at(&first, wanted).unwrap();
        let delayed = context.unify_at(&first, &entry.delay()).into_iter();
        let resolutions = delayed.flat_map(|whole| whole.resolve().max_rules(most_rules));
        let found = resolutions
            .filter_map(|each| with(&each.words()[0], &each.structure().part(&first).unwrap()))
            .collect();
        self.assert_same(&format!("resolved in {wanted}"), found, filtered);
    }
}
