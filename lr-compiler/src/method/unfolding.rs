//! Section 3. Takes the applications of a rule at a state, gives the one transfer that fits them.
//!
//! The other clauses are deleted for that arc only: its interaction predicate passes the transfer,
//! and the rule keeps its one general function. Since the rule is then known to apply, its result
//! needs no check for cycles either.

use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::Machine;

/// A clause for each site of the rule; `None` where the choice is left to run time.
pub type KnownTransfer = Option<Vec<u32>>;

/// The clauses of the machine's last application, if that succeeded and had no choice.
pub fn transfer_taken(machine: &Machine, results: &[Graph]) -> KnownTransfer {
    let is_certain = machine.was_deterministic() && results.len() == 1;
    is_certain.then(|| machine.sites().iter().map(|site| site.clause).collect())
}

/// What all words of a state take. Words that are more specific than those of an inexact state
/// may take other clauses.
pub fn common_transfer(exact: bool, mut taken: Vec<KnownTransfer>) -> KnownTransfer {
    taken.dedup();
    if exact && taken.len() == 1 {
        taken.pop()?
    } else {
        None
    }
}
