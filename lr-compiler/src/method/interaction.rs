//! Section 2.4. Takes the merged automaton, gives an interaction predicate for each state.
//!
//! Each transition is a clause that calls a rule and then the next state's predicate. The unit
//! clause that every predicate has, since every state is final, is the runtime's business.

use super::natural_classes::{Classes, Transition};
use crate::interpret::Rules;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Predicate {
    pub silent: Vec<Transition>,
    /// Skipped together where a word already has the form that was looked up.
    pub spelling: Vec<Transition>,
}

pub fn predicates(classes: &Classes, rules: &Rules) -> Vec<Predicate> {
    let predicate = |transitions: &Vec<Transition>| {
        let (spelling, silent) = transitions
            .iter()
            .partition(|transition| rules.spells(transition.rule));
        Predicate { silent, spelling }
    };
    classes.states.iter().map(predicate).collect()
}
