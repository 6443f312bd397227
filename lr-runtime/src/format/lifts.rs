//! What the words of one shape with one spelling share, and the branches that lead to them.

use smallvec::SmallVec;

use super::rows::{Pairs, Rows, tables};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{
    AffixId, BranchId, FeatureId, Id, OutlookId, Packed, PatchId, RuleId, ShapeId, TestsId, TypeId,
};

tables! {
    Lifts, LiftTables {
        /// For each stored lift of a shape, its `Spelling` and then its `Lift`.
        by_shape: Rows<ShapeId>,
        branches: Rows<BranchId>,
        tests: Rows<TestsId>,
    }
}

/// The affixes of a word, the first applied first.
pub type Sequence = SmallVec<[AffixId; 4]>;

/// All the sequences of affixes that give an entry one form. A stored lift counts only for the
/// very same set: with one more sequence a form has more words.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelling(SmallVec<[u32; 16]>);

impl Spelling {
    /// `sequences` are sorted.
    #[inline]
    pub fn of(sequences: &[Sequence]) -> Self {
        debug_assert!(sequences.is_sorted());
        let mut numbers = SmallVec::new();
        for sequence in sequences {
            numbers.push(sequence.len().pack());
            numbers.extend(sequence.iter().map(|affix| affix.pack()));
        }
        Spelling(numbers)
    }
}

/// What the compiler says of the words that one shape has with one spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    /// Nothing is saved by waiting, or too little is known of the words.
    Derive,
    Delay,
    /// There may be no end to the words, so they have to wait.
    Endless,
}

impl Packed for Advice {
    fn unpack(bits: u32) -> Self {
        [Advice::Derive, Advice::Delay, Advice::Endless][bits as usize]
    }

    fn pack(self) -> u32 {
        self as u32
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lift {
    pub advice: Advice,
    /// Turns the shape's first structure into the lifted one.
    pub patch: PatchId,
    pub first_branch: BranchId,
}

pub struct Branch<'a> {
    pub tests: TestsId,
    pub outlook: Option<OutlookId>,
    pub arcs: Pairs<'a, RuleId, BranchId>,
}

/// One step of a depth-first walk, and the type that a branch's words all have there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeTest {
    /// 0 for the root, where `feature` means nothing.
    pub depth: usize,
    pub feature: FeatureId,
    pub ty: TypeId,
}

impl TypeTest {
    /// The greatest depth that four bytes hold, beside 12 bits of a feature and 16 of a type.
    pub const DEEPEST: usize = 15;
}

impl Packed for TypeTest {
    fn unpack(bits: u32) -> Self {
        TypeTest {
            depth: (bits >> 28) as usize,
            feature: FeatureId::new(bits >> 16 & 0xfff),
            ty: TypeId::new(bits & 0xffff),
        }
    }

    fn pack(self) -> u32 {
        debug_assert!(self.depth <= TypeTest::DEEPEST && self.feature.index() <= 0xfff);
        self.depth.pack() << 28 | self.feature.pack() << 16 | self.ty.pack()
    }
}

impl<'a> Lifts<'a> {
    #[inline]
    fn of_shape(
        &self,
        shape: ShapeId,
    ) -> impl Iterator<Item = (super::rows::List<'a, u32>, Lift)> + use<'a> {
        let mut row = self.by_shape.fields(shape);
        std::iter::from_fn(move || {
            (!row.is_empty()).then(|| {
                (
                    row.list(),
                    Lift {
                        advice: row.value(),
                        patch: row.value(),
                        first_branch: row.value(),
                    },
                )
            })
        })
    }

    pub fn all(&self, shape: ShapeId) -> impl Iterator<Item = Lift> + use<'a> {
        self.of_shape(shape).map(|(_, lift)| lift)
    }

    #[inline]
    pub fn find(&self, shape: ShapeId, spelling: &Spelling) -> Option<Lift> {
        let mut lifts = self.of_shape(shape);
        let found = lifts.find(|(stored, _)| {
            stored.len() == spelling.0.len() && stored.iter().eq(spelling.0.iter().copied())
        });
        found.map(|(_, lift)| lift)
    }

    pub fn branch(&self, branch: BranchId) -> Branch<'a> {
        let mut row = self.branches.fields(branch);
        Branch {
            tests: row.value(),
            outlook: row.value(),
            arcs: Pairs::of(row.0),
        }
    }

    pub fn type_tests(&self, tests: TestsId) -> impl Iterator<Item = TypeTest> + use<'a> {
        self.tests.list(tests).iter()
    }
}

#[cfg(feature = "compiler")]
impl LiftTables {
    pub fn push_shape(&mut self, lifts: &[(Spelling, Lift)]) {
        let add = |row: Row, (spelling, lift): &(Spelling, Lift)| {
            row.list(spelling.0.iter().copied())
                .value(lift.advice)
                .value(lift.patch)
                .value(lift.first_branch)
        };
        self.by_shape.push(&lifts.iter().fold(Row::default(), add));
    }

    pub fn add_tests(&mut self, tests: &[TypeTest]) -> TestsId {
        self.tests.intern(&Row::of(tests.iter().copied()))
    }

    /// A row of `branches`.
    pub fn branch_row(
        tests: TestsId,
        outlook: Option<OutlookId>,
        arcs: impl Iterator<Item = (RuleId, BranchId)>,
    ) -> Row {
        Row::of([tests])
            .value(outlook)
            .rest(arcs.flat_map(|(rule, target)| [rule.pack(), target.pack()]))
    }
}
