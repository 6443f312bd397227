//! What the compiler has derived from the phrase rules, for a parser's sake.

use super::rows::{Column, List, Rows, tables};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{DaughterId, FeatureId, Id, InstanceId, RuleId, TypeId};

tables! {
    Phrases, PhraseTables {
        /// The paths of the quick check, depth first: each a `CheckedPath`.
        checks: Rows<usize>,
        /// For each instance its key daughter and then its daughters, if it is a phrase rule.
        daughters_of: Rows<InstanceId>,
        daughters: Rows<DaughterId>,
        /// The features that a parser may leave out while it packs its chart.
        restrictor: Column<usize, FeatureId>,
    }
}

/// One step of a depth-first walk, and the types that the value there is compared with.
#[derive(Clone, Copy)]
pub struct CheckedPath<'a> {
    /// 0 for the root, where `feature` means nothing.
    pub depth: usize,
    pub feature: FeatureId,
    pub types: List<'a, TypeId>,
}

#[derive(Clone, Copy)]
pub struct DaughterRow<'a> {
    pub path: List<'a, FeatureId>,
    /// Its `Outline` in the quick check.
    pub outline: List<'a, u32>,
    /// A bit for each phrase rule, and each lexical rule, whose result may be this daughter.
    phrase_rules: List<'a, u32>,
    lexical_rules: List<'a, u32>,
}

fn has_bit(bits: List<u32>, id: impl Id) -> bool {
    bits.get(id.index() / 32) >> (id.index() % 32) & 1 != 0
}

impl DaughterRow<'_> {
    pub fn follows_phrase_rule(&self, rule: InstanceId) -> bool {
        has_bit(self.phrase_rules, rule)
    }

    pub fn follows_lexical_rule(&self, rule: RuleId) -> bool {
        has_bit(self.lexical_rules, rule)
    }
}

impl<'a> Phrases<'a> {
    #[inline]
    pub fn checked_paths(&self) -> impl Iterator<Item = CheckedPath<'a>> + use<'a> {
        let checks = self.checks;
        checks.ids().map(move |id| {
            let mut row = checks.fields(id);
            CheckedPath {
                depth: row.value(),
                feature: row.value(),
                types: List::of(row.0),
            }
        })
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
            outline: row.list(),
            phrase_rules: row.list(),
            lexical_rules: row.list(),
        }
    }
}

#[cfg(feature = "compiler")]
impl PhraseTables {
    pub fn push_check(&mut self, depth: usize, feature: FeatureId, types: &[TypeId]) {
        self.checks
            .push(&Row::of([depth]).value(feature).rest(types.iter().copied()));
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
