//! Section 3. Takes the applications of a rule at a state, gives the one transfer that fits them.
//!
//! The other clauses are deleted for that arc only: its interaction predicate passes the transfer,
//! and the rule keeps its one general function.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::{Machine, Site};

use crate::image::table::Row;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transfer {
    /// One for each site of the rule.
    pub clauses: Vec<u32>,
    /// The rule is known to apply, so its result needs no check for cycles.
    pub is_certain: bool,
}

/// `None` where the choice is left to run time.
pub type KnownTransfer = Option<Transfer>;

impl Transfer {
    pub fn row(&self) -> Row {
        Row::of([self.is_certain.into()]).numbers(self.clauses.iter().copied())
    }
}

/// The clauses of the machine's last application, if that succeeded and had no choice. A word
/// that stands for more specific ones fixes their clauses only where it has species.
pub fn transfer_taken(machine: &Machine, results: &[Graph]) -> KnownTransfer {
    let (sites, is_certain) = (machine.sites(), !machine.approximating);
    let is_fixed = |site: &Site| site.old == NONE || machine.unifier.signature.is_species(site.ty);
    let is_known = is_certain || !sites.is_empty() && sites.iter().all(is_fixed);
    (is_known && machine.was_deterministic() && results.len() == 1).then(|| Transfer {
        clauses: sites.iter().map(|site| site.clause).collect(),
        is_certain,
    })
}

/// What all words of a state take.
pub fn common_transfer(mut taken: Vec<KnownTransfer>) -> KnownTransfer {
    taken.dedup();
    if taken.len() == 1 { taken.pop()? } else { None }
}
