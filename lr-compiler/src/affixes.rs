//! Takes the rules' patterns and irregular forms, gives the *affixes*: rules that spell alike
//! share one.

use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::spelling::{self, normalize};
use rustc_hash::FxHashMap;

use crate::model::{Grammar, Letter, Pattern};

/// With its letters folded where the grammar folds case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Affix {
    pub prefixes: Vec<Pattern>,
    pub suffixes: Vec<Pattern>,
    /// Pairs of a stem and a form.
    pub irregulars: Vec<(String, String)>,
    /// The irregular stems that are written otherwise than they compare.
    capitalized: BTreeSet<String>,
}

#[derive(Debug)]
pub struct Affixes {
    pub affixes: Vec<Affix>,
    /// For each rule its affix, or `NONE`.
    pub of_rule: Vec<u32>,
    /// For each affix, the first with the same patterns.
    pub families: Vec<u32>,
    pub letter_sets: Vec<BTreeSet<char>>,
    /// For each irregular stem, the affixes that list it.
    listing: FxHashMap<String, BTreeSet<u32>>,
    fold_case: bool,
}

impl Affixes {
    pub fn new(grammar: &Grammar) -> Self {
        let fold_case = grammar.settings.fold_case;
        let fold = |letter: char| {
            if fold_case {
                spelling::fold(letter)
            } else {
                letter
            }
        };
        let fold_side = |letters: &[Letter]| {
            let fold_one = |&letter: &Letter| {
                if let Letter::Exactly(it) = letter {
                    Letter::Exactly(fold(it))
                } else {
                    letter
                }
            };
            letters.iter().map(fold_one).collect()
        };
        let fold_all = |patterns: &[Pattern]| -> Vec<Pattern> {
            patterns
                .iter()
                .map(|pattern| Pattern {
                    from: fold_side(&pattern.from),
                    to: fold_side(&pattern.to),
                })
                .collect()
        };
        let (mut irregulars, mut seen) = (BTreeMap::<usize, Vec<_>>::new(), BTreeSet::new());
        let mut capitalized = BTreeMap::<usize, BTreeSet<String>>::new();
        for row in &grammar.irregulars {
            let pair: (String, String) = [&row.stem, &row.form]
                .map(|text| normalize(text, fold_case).into_owned())
                .into();
            if pair.0 != *row.stem {
                capitalized
                    .entry(row.rule)
                    .or_default()
                    .insert(row.stem.to_string());
            }
            if seen.insert((row.rule, pair.clone())) {
                irregulars.entry(row.rule).or_default().push(pair);
            }
        }

        let (mut affixes, mut numbers, mut of_rule) =
            (Vec::new(), FxHashMap::default(), Vec::new());
        for (index, rule) in grammar.rules.iter().enumerate() {
            let irregulars = irregulars.remove(&index).unwrap_or_default();
            let mut affix = Affix {
                prefixes: fold_all(&rule.prefixes),
                suffixes: fold_all(&rule.suffixes),
                irregulars,
                capitalized: capitalized.remove(&index).unwrap_or_default(),
            };
            if affix.prefixes.is_empty() && affix.suffixes.is_empty() {
                if affix.irregulars.is_empty() {
                    of_rule.push(NONE);
                    continue;
                }
                affix.suffixes.push(Pattern {
                    from: Vec::new(),
                    to: Vec::new(),
                });
            }
            of_rule.push(*numbers.entry(affix).or_insert_with_key(|affix| {
                affixes.push(affix.clone());
                affixes.len() as u32 - 1
            }));
        }
        let mut firsts = FxHashMap::default();
        let families = (0..)
            .zip(&affixes)
            .map(|(number, affix)| {
                *firsts
                    .entry((&affix.prefixes, &affix.suffixes))
                    .or_insert(number)
            })
            .collect();
        let letter_sets = grammar
            .letter_sets
            .iter()
            .map(|letters| letters.iter().copied().map(fold).collect())
            .collect();
        let mut listing = FxHashMap::<String, BTreeSet<u32>>::default();
        for (number, affix) in (0..).zip(&affixes) {
            for (stem, _) in &affix.irregulars {
                listing.entry(stem.clone()).or_default().insert(number);
            }
        }
        Affixes {
            affixes,
            of_rule,
            families,
            letter_sets,
            listing,
            fold_case,
        }
    }

    /// The affixes that list a capitalized stem, or the word of it that takes them, as irregular
    /// only in another letter case.
    pub fn miscased(&self, stem: &str) -> Vec<u32> {
        let folded = normalize(stem, self.fold_case);
        if folded == stem {
            return Vec::new();
        }
        let mut found = Vec::new();
        for (written, folded) in [(stem, &*folded)]
            .into_iter()
            .chain(stem.split(' ').zip(folded.split(' ')))
        {
            let is_miscased = |&&number: &&u32| {
                let affix = &self.affixes[number as usize];
                let affixed = if affix.suffixes.is_empty() {
                    stem.split(' ').next()
                } else {
                    stem.split(' ').next_back()
                };
                written != folded
                    && (written == stem || affixed == Some(written))
                    && !affix.capitalized.contains(written)
            };
            found.extend(
                self.listing
                    .get(folded)
                    .into_iter()
                    .flatten()
                    .filter(is_miscased),
            );
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
