//! Takes the rules' patterns and irregular forms, gives the *affixes*: rules that spell alike
//! share one.

use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::internal::format::spelling::Normal;
use lr_runtime::internal::ids::{AffixId, EntryId, IdVec, LetterMapId, LetterSetId, RuleId};
use rustc_hash::FxHashMap;

use crate::model::pattern::open_choices;
use crate::model::{Grammar, Pattern, Piece};
use crate::source::limits;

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
    pub owner: Option<EntryId>,
}

#[derive(Debug)]
pub struct Affixes {
    pub affixes: IdVec<AffixId, Affix>,
    pub of_rule: IdVec<RuleId, Option<AffixId>>,
    /// For each affix, the first with the same patterns.
    pub families: IdVec<AffixId, AffixId>,
    pub letter_sets: IdVec<LetterSetId, BTreeSet<String>>,
    pub letter_maps: IdVec<LetterMapId, Vec<(String, String)>>,
    /// For each irregular stem, the affixes that list it.
    listing: FxHashMap<String, BTreeSet<AffixId>>,
    pub normal: Normal,
}

impl Affix {
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.prefixes.iter().chain(&self.suffixes)
    }
}

impl Affixes {
    pub fn new(grammar: &Grammar) -> Self {
        let normal = grammar.settings.normal;
        let fold_pattern = |pattern: &Pattern| Pattern {
            from: folded(normal, &pattern.from),
            to: folded(normal, &pattern.to),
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
                affix.suffixes.push(Pattern::default());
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
        let fold = |letter: &String| normal.compared(letter).into_owned();
        let fold_set = |letters: &Vec<String>| letters.iter().map(fold).collect();
        let fold_map = |pairs: &Vec<(String, String)>| {
            pairs
                .iter()
                .map(|(from, to)| (fold(from), fold(to)))
                .collect()
        };
        Affixes {
            affixes,
            of_rule,
            families,
            letter_sets: grammar.letter_sets.iter().map(fold_set).collect(),
            letter_maps: grammar.letter_maps.iter().map(fold_map).collect(),
            listing,
            normal,
        }
    }

    /// The letters that a piece of a pattern can have; none for a run of any letters.
    pub fn letters(&self, piece: Piece) -> Vec<String> {
        match piece {
            Piece::Exactly(letter) => vec![letter.into()],
            Piece::Variable(_, set) | Piece::Wild(set) | Piece::Run(_, Some(set)) => {
                self.letter_sets[set].iter().cloned().collect()
            }
            Piece::Run(_, None) => Vec::new(),
            Piece::Image(_, map) => self.letter_maps[map]
                .iter()
                .map(|pair| pair.1.clone())
                .collect(),
        }
    }

    /// Whether a pattern, on either side, names a character of a kind.
    pub fn has_letter(&self, pattern: &Pattern, is_of_kind: impl Fn(char) -> bool) -> bool {
        pattern.pieces().any(|piece| {
            self.letters(piece)
                .iter()
                .any(|letter| letter.contains(&is_of_kind))
        })
    }

    /// Whether a pattern drops so much that undoing it would give endless stems, or very many.
    pub fn is_lossy(&self, pattern: &Pattern) -> bool {
        pattern.drops_a_run()
            || open_choices(&pattern.to, &pattern.from, |piece| {
                self.letters(piece).len()
            }) > limits::PATTERN_CHOICES
    }

    /// Whether lookup finds the stems of an affix in a list, and not by its patterns.
    pub fn is_listed(&self, affix: AffixId) -> bool {
        self.affixes[affix]
            .patterns()
            .any(|pattern| self.is_lossy(pattern))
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
        let folded = self.normal.compared(stem);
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

/// One side of a pattern with its letters as forms compare.
pub fn folded(normal: Normal, side: &[Piece]) -> Vec<Piece> {
    let fold = |&piece: &Piece| match piece {
        Piece::Exactly(letter) if normal.folds_case() => {
            normal.lower(letter).map(Piece::Exactly).collect()
        }
        other => vec![other],
    };
    side.iter().flat_map(fold).collect()
}

/// For each rule that has irregular forms, an affix with those alone.
fn irregular_parts(grammar: &Grammar) -> BTreeMap<RuleId, Affix> {
    let (mut parts, mut seen) = (BTreeMap::<RuleId, Affix>::new(), BTreeSet::new());
    for row in &grammar.irregulars {
        let [stem, form] =
            [&row.stem, &row.form].map(|text| grammar.settings.normal.compared(text).into_owned());
        let affix = parts.entry(row.rule).or_default();
        if stem != *row.stem {
            affix.capitalized.insert(row.stem.to_string());
        }
        if seen.insert((row.rule, row.owner, stem.clone(), form.clone())) {
            affix.irregulars.push(IrregularForm {
                stem,
                form,
                written: grammar.settings.normal.kept(&row.form).into_owned(),
                owner: row.owner,
            });
        }
    }
    parts
}
