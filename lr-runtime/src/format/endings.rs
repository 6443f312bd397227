//! The automaton of endings. It reads a form from its last letter on, and finds the changes by which
//! suffixes have made it.

use super::rows::{Bytes, Column, Pairs, Rows, Scalar, tables};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{AffixId, ChangeId, ChangeListId, EndingId, Id, Packed, PatternId};

tables! {
    Endings, EndingTables {
        /// For each character code, its column in `steps`. Those past the end have column 0, which
        /// also stands for the start of the form.
        columns: Bytes,
        width: Scalar<usize>,
        /// The step before any letter is read.
        first: Scalar<Step>,
        /// For each state, the step for each column.
        steps: Column<usize, Step>,
        /// Pairs of a change and an affix that makes it.
        change_lists: Rows<ChangeListId>,
        /// In the order of their patterns.
        changes: Rows<ChangeId>,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// The changes that the letters read so far have made certain.
    pub found: Option<ChangeListId>,
    /// `None` if no further letter matters.
    pub next: Option<EndingId>,
}

impl Step {
    /// How many states a step can tell apart, and how many lists.
    pub const IDS: usize = u16::MAX as usize;
}

impl Packed for Step {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        Step {
            found: (bits >> 16).checked_sub(1).map(ChangeListId::new),
            next: (bits & 0xffff).checked_sub(1).map(EndingId::new),
        }
    }

    fn pack(self) -> u32 {
        let [found, next] = [self.found.pack(), self.next.pack()].map(|id| id.wrapping_add(1));
        debug_assert!(found.max(next) as usize <= Step::IDS);
        found << 16 | next
    }
}

/// *Carries* comes from *carry* by a change that drops `y` and adds three bytes.
#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub pattern: PatternId,
    pub shortens: bool,
    pub added: usize,
    pub dropped: &'a str,
}

impl<'a> Endings<'a> {
    /// `letter` is `None` at the start of the form.
    #[inline(always)]
    pub fn step(&self, state: EndingId, letter: Option<char>) -> Step {
        let column = letter.and_then(|letter| self.columns.0.get(letter as usize));
        let column = usize::from(column.copied().unwrap_or(0));
        self.steps.get(state.index() * self.width.get() + column)
    }

    #[inline(always)]
    pub fn change_list(&self, list: ChangeListId) -> Pairs<'a, ChangeId, AffixId> {
        Pairs::of(self.change_lists.row(list))
    }

    #[inline(always)]
    pub fn change(&self, change: ChangeId) -> Change<'a> {
        let mut row = self.changes.fields(change);
        Change {
            pattern: row.value(),
            shortens: row.value(),
            added: row.value(),
            // Most drop nothing, and reading a text takes a call.
            dropped: if row.is_empty() {
                ""
            } else {
                row.text().as_str()
            },
        }
    }
}

#[cfg(feature = "compiler")]
impl EndingTables {
    pub fn push_change(&mut self, pattern: PatternId, shortens: bool, added: &str, dropped: &str) {
        let row = Row::of([pattern]).value(shortens).value(added.len());
        let row = if dropped.is_empty() {
            row
        } else {
            row.text(dropped)
        };
        self.changes.push(&row);
    }
}
