//! Takes the rules' patterns and irregular forms, gives the *affixes*: rules that spell alike
//! share one.

use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::internal::ids::{AffixId, IdVec, LetterSetId, RuleId};
use lr_runtime::internal::spelling::{self, normalize};
use rustc_hash::FxHashMap;

use crate::model::{Grammar, Letter, Pattern};

/// With its letters folded where the grammar folds case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Affix {
    pub prefixes: Vec<Pattern>,
    pub suffixes: Vec<Pattern>,
    pub irregulars: Vec<IrregularForm>,
    /// The irregular stems that are written otherwise than they compare.
    capitalized: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IrregularForm {
    pub stem: String,
    pub form: String,
    /// The form with the letter case that its row has.
    pub written: String,
}

#[derive(Debug)]
pub struct Affixes {
    pub affixes: IdVec<AffixId, Affix>,
    pub of_rule: IdVec<RuleId, Option<AffixId>>,
    /// For each affix, the first with the same patterns.
    pub families: IdVec<AffixId, AffixId>,
    pub letter_sets: IdVec<LetterSetId, BTreeSet<char>>,
    /// For each irregular stem, the affixes that list it.
    listing: FxHashMap<String, BTreeSet<AffixId>>,
    fold_case: bool,
}

impl Affix {
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.prefixes.iter().chain(&self.suffixes)
    }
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
        let fold_letter = |&letter: &Letter| match letter {
            Letter::Exactly(it) => Letter::Exactly(fold(it)),
            other => other,
        };
        let fold_pattern = |pattern: &Pattern| Pattern {
            from: pattern.from.iter().map(fold_letter).collect(),
            to: pattern.to.iter().map(fold_letter).collect(),
        };
        let mut irregular = irregular_parts(grammar);
        let (mut affixes, mut ids, mut of_rule) =
            (IdVec::default(), FxHashMap::default(), IdVec::default());
        for (id, rule) in grammar.rules.with_ids() {
            let mut affix = Affix {
                prefixes: rule.prefixes.iter().map(fold_pattern).collect(),
                suffixes: rule.suffixes.iter().map(fold_pattern).collect(),
                ..irregular.remove(&id).unwrap_or_default()
            };
            if affix.patterns().next().is_none() {
                if affix.irregulars.is_empty() {
                    of_rule.add(None);
                    continue;
                }
                affix.suffixes.push(Pattern {
                    from: Vec::new(),
                    to: Vec::new(),
                });
            }
            of_rule.add(Some(
                *ids.entry(affix)
                    .or_insert_with_key(|affix| affixes.add(affix.clone())),
            ));
        }
        let (mut firsts, mut families) = (FxHashMap::default(), IdVec::default());
        let mut listing = FxHashMap::<String, BTreeSet<AffixId>>::default();
        for (id, affix) in affixes.with_ids() {
            families.add(
                *firsts
                    .entry((&affix.prefixes, &affix.suffixes))
                    .or_insert(id),
            );
            for row in &affix.irregulars {
                listing.entry(row.stem.clone()).or_default().insert(id);
            }
        }
        let fold_set = |letters: &Vec<char>| letters.iter().copied().map(fold).collect();
        Affixes {
            affixes,
            of_rule,
            families,
            letter_sets: grammar.letter_sets.iter().map(fold_set).collect(),
            listing,
            fold_case,
        }
    }

    /// The letters that one letter of a pattern can be.
    pub fn letters(&self, letter: Letter) -> Vec<char> {
        match letter {
            Letter::Exactly(letter) => vec![letter],
            Letter::Variable(set) | Letter::Wild(set) => {
                self.letter_sets[set].iter().copied().collect()
            }
        }
    }

    /// Whether some letter of a pattern, on either side, can be one of a kind.
    pub fn has_letter(&self, pattern: &Pattern, is_of_kind: impl Fn(char) -> bool) -> bool {
        let mut letters = pattern.from.iter().chain(&pattern.to);
        letters.any(|&letter| self.letters(letter).into_iter().any(&is_of_kind))
    }

    /// Whether an affix can make a form with more or fewer words than its stem has.
    pub fn changes_word_count(&self, affix: AffixId) -> bool {
        let (affix, words) = (&self.affixes[affix], |text: &str| text.split(' ').count());
        affix
            .patterns()
            .any(|pattern| self.has_letter(pattern, |letter| letter == ' '))
            || affix
                .irregulars
                .iter()
                .any(|row| words(&row.stem) != words(&row.form))
    }

    /// Whether a folded stem, or a word of it, has an irregular form.
    pub fn is_irregular(&self, stem: &str) -> bool {
        [stem]
            .into_iter()
            .chain(stem.split(' '))
            .any(|part| self.listing.contains_key(part))
    }

    /// The affixes that list a capitalized stem, or the word of it that takes them, as irregular
    /// only in another letter case.
    pub fn irregular_in_other_case(&self, stem: &str) -> Vec<AffixId> {
        let folded = normalize(stem, self.fold_case);
        if folded == stem {
            return Vec::new();
        }
        let mut found = Vec::new();
        let words = stem.split(' ').zip(folded.split(' '));
        for (written, folded) in [(stem, &*folded)].into_iter().chain(words) {
            let is_in_other_case = |&&id: &&AffixId| {
                let affix = &self.affixes[id];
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
                    .filter(is_in_other_case),
            );
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

/// For each rule that has irregular forms, an affix with those alone.
fn irregular_parts(grammar: &Grammar) -> BTreeMap<RuleId, Affix> {
    let (mut parts, mut seen) = (BTreeMap::<RuleId, Affix>::new(), BTreeSet::new());
    for row in &grammar.irregulars {
        let [stem, form] = [&row.stem, &row.form]
            .map(|text| normalize(text, grammar.settings.fold_case).into_owned());
        let affix = parts.entry(row.rule).or_default();
        if stem != *row.stem {
            affix.capitalized.insert(row.stem.to_string());
        }
        if seen.insert((row.rule, stem.clone(), form.clone())) {
            affix.irregulars.push(IrregularForm {
                stem,
                form,
                written: normalize(&row.form, false).into_owned(),
            });
        }
    }
    parts
}
