//! What the compiler has derived from the phrase rules, for a parser's sake.

use super::cell::Unit;
use super::rows::{Column, List, Rows, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{DaughterId, FeatureId, Id, InstanceId, RuleId, TypeId};

tables! {
    Phrases, PhraseTables {
        /// The paths of the quick check, depth first: the fields of each `Step`.
        steps: Column<usize, u32>,
        /// The outlines that a node could have if all paths led to it, and the number of each type's.
        type_outlines: Column<usize, u32>,
        outline_numbers: Column<TypeId, usize>,
        /// For each instance its key daughter and then its daughters, if it is a phrase rule.
        daughters_of: Rows<InstanceId>,
        daughters: Rows<DaughterId>,
        /// The features that a parser may leave out while it packs its chart.
        restrictor: Column<usize, FeatureId>,
    }
}

/// The words of a `PairSet`. An outline then fills one cache line.
pub const OUTLINE_WORDS: usize = 8;

/// A bit for each of the quick check's pairs of a path and a type.
pub type PairSet = [u32; OUTLINE_WORDS];

/// A stored `Outline`: the pairs that hold, and those that cannot.
#[derive(Clone, Copy)]
pub struct OutlineRow<'a>(&'a [[Unit; OUTLINE_WORDS]; 2]);

impl<'a> OutlineRow<'a> {
    #[inline(always)]
    fn nth(units: &'a [Unit], index: usize) -> Self {
        let (sets, _) = units.as_chunks();
        OutlineRow(&sets.as_chunks().0[index])
    }

    #[inline(always)]
    pub fn holds(self, word: usize) -> u32 {
        unpack(self.0[0][word])
    }

    #[inline(always)]
    pub fn cannot_hold(self, word: usize) -> u32 {
        unpack(self.0[1][word])
    }
}

/// One step of a depth-first walk. A path with pairs in several words has a step for each.
#[derive(Clone, Copy)]
pub struct Step {
    /// 0 for the root, where `feature` means nothing.
    pub depth: usize,
    pub feature: FeatureId,
    /// The first step that is neither at this path nor below it.
    pub after: usize,
    /// The word of the outline that has this path's pairs, and a bit for each of them.
    pub word: usize,
    pub pairs: u32,
}

#[derive(Clone, Copy)]
pub struct DaughterRow<'a> {
    pub path: List<'a, FeatureId>,
    /// Its `Outline` in the quick check.
    pub outline: OutlineRow<'a>,
    /// A bit for each phrase rule, and each lexical rule, whose result may be this daughter.
    phrase_rules: List<'a, u32>,
    lexical_rules: List<'a, u32>,
}

#[inline]
fn has_bit(bits: List<u32>, id: impl Id) -> bool {
    bits.get(id.index() / 32) >> (id.index() % 32) & 1 != 0
}

impl DaughterRow<'_> {
    #[inline]
    pub fn follows_phrase_rule(&self, rule: InstanceId) -> bool {
        has_bit(self.phrase_rules, rule)
    }

    #[inline]
    pub fn follows_lexical_rule(&self, rule: RuleId) -> bool {
        has_bit(self.lexical_rules, rule)
    }
}

impl<'a> Phrases<'a> {
    #[inline(always)]
    pub fn step(&self, index: usize) -> Option<Step> {
        let &[depth, feature, after, word, pairs] = self.steps.units().as_chunks().0.get(index)?;
        Some(Step {
            depth: unpack(depth),
            feature: unpack(feature),
            after: unpack(after),
            word: unpack(word),
            pairs: unpack(pairs),
        })
    }

    /// For all pairs, whatever their paths: whether a node of type `ty` is of theirs, or cannot be.
    #[inline(always)]
    pub fn outline_of_type(&self, ty: TypeId) -> OutlineRow<'a> {
        OutlineRow::nth(self.type_outlines.units(), self.outline_numbers.get(ty))
    }

    /// A phrase rule's key daughter, and all its daughters from left to right.
    pub fn daughters_of(&self, rule: InstanceId) -> (Option<DaughterId>, List<'a, DaughterId>) {
        let mut row = self.daughters_of.fields(rule);
        (row.value(), List::of(row.0))
    }

    #[inline]
    pub fn daughter(&self, daughter: DaughterId) -> DaughterRow<'a> {
        let mut row = self.daughters.fields(daughter);
        DaughterRow {
            path: row.list(),
            outline: OutlineRow::nth(row.units(), 0),
            phrase_rules: row.list(),
            lexical_rules: row.list(),
        }
    }
}

#[cfg(feature = "compiler")]
impl PhraseTables {
    pub fn push_step(&mut self, step: Step) {
        use crate::ids::Packed;
        let (depth, feature) = (step.depth.pack(), step.feature.pack());
        for field in [
            depth,
            feature,
            step.after.pack(),
            step.word.pack(),
            step.pairs,
        ] {
            self.steps.push(field);
        }
    }

    /// Takes the two sets of `outline_of_type` for each type.
    pub fn set_type_outlines(&mut self, outlines: impl Iterator<Item = [PairSet; 2]>) {
        let mut numbers = rustc_hash::FxHashMap::default();
        for sets in outlines {
            let fresh = numbers.len();
            let number = *numbers.entry(sets).or_insert(fresh);
            self.outline_numbers.push(number);
            if number == fresh {
                for &word in sets.as_flattened() {
                    self.type_outlines.push(word);
                }
            }
        }
    }

    pub fn push_instance(&mut self, key: Option<DaughterId>, daughters: &[DaughterId]) {
        self.daughters_of
            .push(&Row::of([key]).rest(daughters.iter().copied()));
    }

    /// `phrase_rules` has an answer for each instance, and `lexical_rules` for each rule.
    pub fn push_daughter(
        &mut self,
        path: &[FeatureId],
        outline: &[u32],
        phrase_rules: &[bool],
        lexical_rules: &[bool],
    ) -> DaughterId {
        let unit = |bits: &[bool]| {
            bits.iter()
                .rfold(0, |unit, &bit| unit << 1 | u32::from(bit))
        };
        let row = Row::default()
            .list(path.iter().copied())
            .list(outline.iter().copied());
        self.daughters.push(
            &row.list(phrase_rules.chunks(32).map(unit))
                .list(lexical_rules.chunks(32).map(unit)),
        )
    }
}
