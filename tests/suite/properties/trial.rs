//! Holds a lexicon against the oracle, under budgets from none to ample.

use std::collections::{BTreeMap, BTreeSet};

use lr_compiler::Options;
use lr_runtime::{DelayedEntry, Lexicon, Structure};
use unicode_normalization::UnicodeNormalization;

use super::bridge::Bridge;
use super::{compile, for_each_grammar};
use crate::oracle::derive::{Expansion, Word, expand};
use crate::oracle::grammar::{Grammar, Language};
use crate::oracle::random::Kind;
use crate::oracle::signature::Signature;
use crate::oracle::spelling::Direction;
use crate::oracle::tally::{note, note_if};

/// Forms of one grammar that are looked up, and those of them that are also constrained.
const MOST_FORMS: usize = 20;
const MOST_CONSTRAINED: usize = 2;

/// An approximation shows where the budget ends in the middle of the work. Plain grammars compile
/// quickly, so they are tried with a ladder of budgets, whose rungs differ from seed to seed.
fn settings(kind: Kind, seed: u64) -> Vec<Options> {
    let seed = seed as usize;
    let ladder = |rungs: &[usize]| Vec::from_iter(rungs.iter().map(|rung| rung * (8 + seed % 8)));
    let budgets = match kind {
        Kind::Structures(_) => vec![[20_000, 100_000, 400_000][seed % 3]],
        Kind::Paradigms(_) => ladder(&[20_000, 100_000, 200_000, 400_000]),
        Kind::ManyAffixes(_) => ladder(&[200_000]),
        Kind::Cycles | Kind::Spellings(..) | Kind::Lemmas => ladder(&[5_000, 40_000]),
    };
    let small = |budget| Options::new().budget(budget).unfurl(seed % 2);
    let mut settings = vec![Options::new(), Options::new().unfurl(1 + seed % 2)];
    settings.extend(budgets.into_iter().map(small));
    settings.push(Options::new().budget(0));
    settings
}

pub fn check_kind(usual: u64, kind: Kind) {
    for_each_grammar(usual, kind, |seed, grammar| {
        check_grammar(kind, seed, grammar)
    });
}

pub fn check_grammar(kind: Kind, seed: u64, grammar: &Grammar) {
    let signature = Signature::new(&grammar.types);
    let expected = Expected::new(kind, grammar, &signature);
    let affixes = grammar
        .rules
        .iter()
        .map(|rule| Vec::from_iter(rule.spelling.patterns()));
    note_if(
        BTreeSet::from_iter(affixes).len() > 64,
        "more than 64 affixes",
    );
    for options in settings(kind, seed) {
        let compiled = compile(grammar, &options).unwrap_or_else(|error| panic!("{error}"));
        expected.check(&compiled.lexicon(), &format!("{options:?}"));
    }
}

/// What the oracle says of one grammar.
pub struct Expected<'a> {
    kind: Kind,
    grammar: &'a Grammar,
    signature: &'a Signature<'a>,
    generated: Expansion,
    /// Only where lookup may find more than is generated.
    analysed: Option<Expansion>,
}

impl<'a> Expected<'a> {
    pub fn new(kind: Kind, grammar: &'a Grammar, signature: &'a Signature<'a>) -> Self {
        let expand = |direction| expand(grammar, signature, direction, kind.many_words());
        let mut rules = grammar.rules.iter();
        let differs = grammar.language == Language::Tdl
            && rules.any(|rule| rule.spelling.patterns().count() > 1);
        Expected {
            kind,
            grammar,
            signature,
            generated: expand(Direction::Generation),
            analysed: differs.then(|| expand(Direction::Analysis)),
        }
    }

    pub fn check<'l>(&self, lexicon: &'l Lexicon<'l>, title: &str) {
        let trial = Trial {
            lexicon,
            bridge: Bridge::new(self.signature, lexicon),
            expected: self,
            analysed: self.analysed.as_ref().unwrap_or(&self.generated),
            title,
        };
        trial.generation();
        trial.analysis();
    }
}

struct Trial<'a, 'l> {
    lexicon: &'l Lexicon<'l>,
    bridge: Bridge<'a>,
    expected: &'a Expected<'a>,
    analysed: &'a Expansion,
    title: &'a str,
}

impl<'l> Trial<'_, 'l> {
    fn analysis(&self) {
        let grammar = self.expected.grammar;
        let mut by_form = BTreeMap::<String, Vec<&Word>>::new();
        for word in &self.analysed.words {
            by_form
                .entry(grammar.in_query(&word.form))
                .or_default()
                .push(word);
            let is_generated = || self.expected.generated.words.contains(word);
            let is_in_reach = word.rules.len() <= self.expected.generated.most_rules;
            note_if(is_in_reach && !is_generated(), "analysed but not generated");
        }
        let step = by_form.len().div_ceil(MOST_FORMS).max(1);
        for (index, (form, wanted)) in by_form.iter().step_by(step).enumerate() {
            self.lookup(form, wanted);
            // With endlessly many stems each lookup runs into its limit, which takes long.
            if self.lexicon.lookup(form).truncated() {
                return;
            }
            let shortened = form.replacen('b', "", 1);
            let (capitals, decomposed) = (form.to_uppercase(), form.nfd().collect());
            for near in [
                format!("{form}b"),
                format!("a{form}"),
                shortened,
                capitals,
                decomposed,
            ] {
                match by_form.get(&grammar.in_query(&near)) {
                    None => {
                        note("near miss");
                        self.lookup(&near, &[]);
                    }
                    Some(wanted) if !by_form.contains_key(&near) => {
                        note("form written otherwise");
                        self.lookup(&near, wanted);
                    }
                    Some(_) => {}
                }
            }
            // Lifting at run time derives up to hundreds of words, which only plain ones make cheap.
            let is_plain = !matches!(self.expected.kind, Kind::Structures(_) | Kind::Cycles);
            if is_plain || index < MOST_CONSTRAINED {
                for entry in self.lexicon.lookup(form) {
                    self.delay(&entry, index % 4 < MOST_CONSTRAINED);
                }
            }
        }
    }

    /// Each word is found once, in one of its variants.
    #[track_caller]
    fn assert_licensed(&self, what: &str, found: &[Word], wanted: &[&Word]) {
        let identity = |word: &Word| word.identity(self.expected.grammar);
        let distinct = BTreeSet::from_iter(wanted.iter().copied().map(identity));
        self.assert_same(
            what,
            found.iter().map(identity).collect(),
            Vec::from_iter(distinct),
        );
        if let Some(word) = found.iter().find(|word| !wanted.contains(word)) {
            let right = wanted.iter().find(|each| identity(each) == identity(word));
            panic!(
                "a wrong variant in {what}, with {}\n{word:?}\nshould be\n{right:?}",
                self.title
            );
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
        let daughters = self.lexicon.feature("ARGS");
        let words = words.inspect(|word| {
            if let Some(daughters) = daughters {
                let has_daughters = word.structure().get(&[daughters]).is_some();
                assert_eq!(has_daughters, word.rules().is_empty());
            }
        });
        let words: Vec<Word> = words.map(|word| self.bridge.word(&word)).collect();
        assert!(words.is_sorted_by_key(|word| (word.rules.len(), &word.rules)));
        words
    }

    fn generation(&self) {
        let (expected, mut found) = (&self.expected.generated, Vec::new());
        for entry in self.lexicon.entries() {
            let mut words = entry.words().max_rules(expected.most_rules);
            let own = self.in_order(words.by_ref());
            note_if(words.truncated(), "more words than were asked for");
            // One rule fewer cuts the words short just where the oracle has one that needs it.
            if let Some(fewer) = expected.most_rules.checked_sub(1) {
                let mut words = entry.words().max_rules(fewer);
                let is_short = words.by_ref().count() < own.len();
                // A bound stem past the limit may lead to a word too.
                let may_doubt = self.expected.grammar.words.is_some() && words.truncated();
                assert!(is_short == words.truncated() || may_doubt);
            }
            found.extend(own);
        }
        for word in &found {
            note_if(word.structure.contains('#'), "reentrancy");
            note_if(word.structure.contains('{'), "added meet");
        }
        self.assert_licensed("generation", &found, &Vec::from_iter(&expected.words));
    }

    fn lookup(&self, form: &str, wanted: &[&Word]) {
        let (grammar, what) = (self.expected.grammar, format!("lookup of {form:?}"));
        let (mut entries, mut found) = (self.lexicon.lookup(form), Vec::new());
        for entry in entries.by_ref() {
            assert_eq!(grammar.kept(&entry.form()), entry.form(), "{what}");
            assert_eq!(grammar.in_query(&entry.form()), grammar.in_query(form));
            found.extend(self.in_order(entry.words().max_rules(self.analysed.most_rules)));
        }
        self.assert_licensed(&what, &found, wanted);
        note_if(entries.truncated(), "endlessly many stems");
        assert!(
            !entries.truncated() || self.expected.kind.may_have_endless_stems(),
            "{what} is truncated, with {}",
            self.title
        );
    }

    /// Lifting loses no word, and constraining first is the same as filtering afterwards.
    fn delay(&self, entry: &DelayedEntry<'l>, constrains: bool) {
        let most_rules = self.analysed.most_rules;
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
        if !constrains {
            return;
        }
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
        let most_rules = self.analysed.most_rules;
        // A search may see sooner than unification does that no lists fit a waiting append.
        let with = |word: &lr_runtime::Word, structure: &Structure| {
            structure.split_appends().next()?;
            Some(Word {
                structure: self.bridge.canonical(structure),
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
