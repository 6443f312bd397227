//! The lexicon's automaton, and the plans that go with its exact states.
//!
//! A state is shared by all words that the same rules apply to. A *plan* belongs to one structure
//! that the compiler knows exactly, and gives the patch that each of those rules amounts to.

use super::rows::{Column, List, Rows, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{
    AffixId, FeatureId, OutlookId, Packed, PatchId, PlanId, ProgramId, RuleId, StateId,
};

tables! {
    Automaton, AutomatonTables {
        /// The interaction predicates: the clauses of the silent rules, then of those that spell.
        clauses: Rows<StateId>,
        /// The set of affixes that can come next, after any silent rules.
        next_affixes: Rows<StateId>,
        plans: Rows<PlanId>,
        state_outlooks: Column<StateId, Option<OutlookId>>,
        outlooks: Rows<OutlookId>,
    }
}

/// What the compiler knows of a rule at a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    /// The word's plan has the results, so nothing is tested.
    Certain,
    /// This version of the rule has to be tried on the word.
    Try(ProgramId),
}

/// A clause of an interaction predicate: a rule, and the predicate to call on its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Clause {
    pub rule: RuleId,
    pub action: Action,
    pub next: StateId,
}

/// One word that a rule makes of a plan's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Planned {
    pub rule: RuleId,
    pub patch: PatchId,
    pub next: Option<PlanId>,
    /// Whether the same structure is derived in another way too.
    pub may_recur: bool,
    /// Whether it is a bound stem, and no word.
    pub is_bound: bool,
}

type Path<'a> = List<'a, FeatureId>;

/// What holds between a value of a word and one of every word that is still to be derived from it.
/// A list of these is an *outlook*, which lets a search among endless words end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link<Path> {
    pub now: Path,
    pub later: Path,
    pub bond: Bond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bond {
    /// The later value is the very same node.
    Same,
    /// The later list is longer by at least this much, which may be negative.
    Grows(i32),
}

impl Packed for Bond {
    fn unpack(bits: u32) -> Self {
        match bits.cast_signed() {
            i32::MAX => Bond::Same,
            growth => Bond::Grows(growth),
        }
    }

    fn pack(self) -> u32 {
        match self {
            Bond::Same => i32::MAX,
            Bond::Grows(growth) => growth,
        }
        .cast_unsigned()
    }
}

const MAY_RECUR: u32 = 1 << 31;
const IS_BOUND: u32 = 1 << 30;

/// A set of affixes, a bit for each.
pub mod affix_set {
    use crate::format::rows::Rows;
    use crate::ids::{AffixId, Id};

    const BITS: usize = 32;

    /// The units that a set of `count` affixes takes.
    pub fn width(count: usize) -> usize {
        count.div_ceil(BITS)
    }

    /// An affix's unit, and its bit there.
    #[inline(always)]
    pub fn place(affix: AffixId) -> (usize, u32) {
        (affix.index() / BITS, 1 << (affix.index() % BITS))
    }

    #[inline(always)]
    pub fn contains(set: &[u32], affix: AffixId) -> bool {
        let (unit, bit) = place(affix);
        set[unit] & bit != 0
    }

    #[inline(always)]
    pub fn insert(set: &mut [u32], affix: AffixId) {
        let (unit, bit) = place(affix);
        set[unit] |= bit;
    }

    #[inline(always)]
    pub fn row_contains<I: Id>(sets: &Rows<I>, row: I, affix: AffixId) -> bool {
        let (unit, bit) = place(affix);
        sets.bits(row, unit) & bit != 0
    }
}

fn clauses(units: &[super::cell::Unit]) -> impl Iterator<Item = Clause> {
    units
        .as_chunks()
        .0
        .iter()
        .map(|&[rule, program, next]| Clause {
            rule: unpack(rule),
            action: unpack::<Option<ProgramId>>(program).map_or(Action::Certain, Action::Try),
            next: unpack(next),
        })
}

impl<'a> Automaton<'a> {
    #[inline]
    pub fn silent_clauses(&self, state: StateId) -> impl Iterator<Item = Clause> + use<'a> {
        clauses(self.clauses.fields(state).units())
    }

    #[inline]
    pub fn spelling_clauses(&self, state: StateId) -> impl Iterator<Item = Clause> + use<'a> {
        let mut row = self.clauses.fields(state);
        row.units();
        clauses(row.0)
    }

    #[inline]
    pub fn can_take(&self, state: StateId, affix: AffixId) -> bool {
        affix_set::row_contains(&self.next_affixes, state, affix)
    }

    /// The words that `rule` makes of a plan's word.
    #[inline]
    pub fn planned(&self, plan: PlanId, rule: RuleId) -> impl Iterator<Item = Planned> + use<'a> {
        let (all, _) = self.plans.row(plan).as_chunks::<3>();
        let rule_of =
            |result: &[_; 3]| RuleId::new(unpack::<u32>(result[0]) & !(MAY_RECUR | IS_BOUND));
        let first = all.partition_point(|result| rule_of(result) < rule);
        all[first..]
            .iter()
            .take_while(move |result| rule_of(result) == rule)
            .map(move |&[first, patch, next]| Planned {
                rule,
                patch: unpack(patch),
                next: unpack(next),
                may_recur: unpack::<u32>(first) & MAY_RECUR != 0,
                is_bound: unpack::<u32>(first) & IS_BOUND != 0,
            })
    }

    pub fn outlook(&self, outlook: OutlookId) -> impl Iterator<Item = Link<Path<'a>>> + use<'a> {
        let mut row = self.outlooks.fields(outlook);
        std::iter::from_fn(move || {
            (!row.is_empty()).then(|| Link {
                now: row.list(),
                later: row.list(),
                bond: row.value(),
            })
        })
    }
}

#[cfg(feature = "compiler")]
impl AutomatonTables {
    pub fn push_state(
        &mut self,
        silent: &[Clause],
        spelling: &[Clause],
        next_affixes: &[u32],
        outlook: Option<OutlookId>,
    ) {
        let pack = |clause: &Clause| {
            let program = match clause.action {
                Action::Certain => None,
                Action::Try(program) => Some(program),
            };
            [clause.rule.pack(), program.pack(), clause.next.pack()]
        };
        self.clauses.push(
            &Row::default()
                .list(silent.iter().flat_map(pack))
                .rest(spelling.iter().flat_map(pack)),
        );
        self.next_affixes
            .push(&Row::of(next_affixes.iter().copied()));
        self.state_outlooks.push(outlook);
    }

    /// A row of `plans`, from results in the order of their rules.
    pub fn plan_row(results: impl Iterator<Item = Planned>) -> Row {
        Row::of(results.flat_map(|each| {
            [
                each.rule.pack()
                    | if each.may_recur { MAY_RECUR } else { 0 }
                    | if each.is_bound { IS_BOUND } else { 0 },
                each.patch.pack(),
                each.next.pack(),
            ]
        }))
    }

    /// `None` if it says nothing.
    pub fn add_outlook(&mut self, links: &[Link<Vec<FeatureId>>]) -> Option<OutlookId> {
        let add = |row: Row, link: &Link<Vec<FeatureId>>| {
            row.list(link.now.iter().copied())
                .list(link.later.iter().copied())
                .value(link.bond)
        };
        (!links.is_empty()).then(|| {
            self.outlooks
                .intern(&links.iter().fold(Row::default(), add))
        })
    }
}
