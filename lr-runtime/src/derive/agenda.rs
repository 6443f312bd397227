//! Takes the calls of an interaction predicate, so that each runs only when its word is asked for.

use smallvec::SmallVec;

use super::machine::Machine;
use crate::format::automaton::{Action, Automaton, Clause, affix_set};
use crate::format::spelling::Speller;
use crate::graph::Outcome;
use crate::ids::{NodeId, ProgramId, RuleId, StateId};

pub type RuleFunction = fn(&mut Machine<'_>) -> Outcome;

/// How a rule gets its results.
#[derive(Clone, Copy)]
pub(super) enum Code {
    Planned,
    Generated(RuleFunction),
    Interpreted(ProgramId),
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub rule: RuleId,
    pub code: Code,
    pub next: StateId,
    pub input: NodeId,
}

pub(super) type Calls = SmallVec<[Call; 6]>;

/// The calls for one word.
pub struct Agenda<'a> {
    pub(super) speller: &'a Speller<'a>,
    pub(super) input: NodeId,
    /// The set of affixes that could be of use to the word; empty if none could.
    pub(super) affixes: &'a [u32],
    pub(super) calls: &'a mut Calls,
}

impl Agenda<'_> {
    /// Whether a spelling rule could be of use to the word.
    #[inline]
    pub fn spells(&self) -> bool {
        !self.affixes.is_empty()
    }

    /// The rule is certain to apply, and `next` is the predicate for what it makes.
    #[inline(never)]
    pub fn certain(&mut self, rule: RuleId, next: StateId) {
        self.add(rule, Code::Planned, next);
    }

    /// The rule applies if `function` says so.
    #[inline(never)]
    pub fn attempt(&mut self, rule: RuleId, function: RuleFunction, next: StateId) {
        self.add(rule, Code::Generated(function), next);
    }

    #[inline(always)]
    fn add(&mut self, rule: RuleId, code: Code, next: StateId) {
        if self
            .speller
            .affix_of(rule)
            .is_none_or(|affix| affix_set::contains(self.affixes, affix))
        {
            self.calls.push(Call {
                rule,
                code,
                next,
                input: self.input,
            });
        }
    }

    /// Runs a predicate from its table.
    pub(super) fn interpret(&mut self, automaton: &Automaton, state: StateId) {
        let spells = self.spells();
        let mut add = |Clause { rule, action, next }| match action {
            Action::Certain => self.add(rule, Code::Planned, next),
            Action::Try(program) => self.add(rule, Code::Interpreted(program), next),
        };
        automaton.silent_clauses(state).for_each(&mut add);
        if spells {
            automaton.spelling_clauses(state).for_each(add);
        }
    }
}
