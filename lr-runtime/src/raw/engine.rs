//! What runs the interaction predicates and rules: generated functions, or an interpreter.

use super::rule::Machine;
use super::spelling::affix_bit;

pub type RuleFunction = fn(&mut Machine<'_>) -> Option<()>;

pub trait Engine: Sync + std::panic::RefUnwindSafe {
    /// Runs the interaction predicate of a state.
    fn interact(&self, state: u32, step: &mut Step);

    /// Runs a rule for which the predicate named no function.
    fn apply(&self, rule: u32, machine: &mut Machine<'_>) -> Option<()>;
}

/// A clause of an interaction predicate: a rule to apply, and the predicate to call on its result.
#[derive(Clone, Copy)]
pub struct Call {
    pub rule: u32,
    pub function: Option<RuleFunction>,
    /// A row of the transfer table; 0 leaves the choice of clauses to the rule.
    pub transfer: u32,
    pub next: u32,
}

/// Takes the calls of an interaction predicate, so that they can run later, one at a time.
#[derive(Default)]
pub struct Step {
    /// The affixes that could be of use to the word at hand.
    pub(crate) affixes: u64,
    pub(crate) calls: Vec<Call>,
}

impl Step {
    /// Whether a spelling rule could be of use to the word at hand.
    #[inline]
    pub fn spells(&self) -> bool {
        self.affixes != 0
    }

    #[inline]
    pub fn wants(&self, affix: u32) -> bool {
        self.affixes & affix_bit(affix) != 0
    }

    /// `call` for a rule with this affix.
    #[inline(never)]
    pub fn spell(
        &mut self,
        affix: u32,
        rule: u32,
        function: RuleFunction,
        transfer: u32,
        next: u32,
    ) {
        if self.wants(affix) {
            self.call(rule, function, transfer, next);
        }
    }

    #[inline(never)]
    pub fn call(&mut self, rule: u32, function: RuleFunction, transfer: u32, next: u32) {
        self.push(Call {
            rule,
            function: Some(function),
            transfer,
            next,
        });
    }

    #[inline]
    pub fn push(&mut self, call: Call) {
        self.calls.push(call);
    }
}

/// The functions that `lexicon!` writes.
pub struct Generated {
    pub predicates: &'static [fn(&mut Step)],
    pub rules: &'static [RuleFunction],
}

impl Engine for Generated {
    fn interact(&self, state: u32, step: &mut Step) {
        self.predicates[state as usize](step);
    }

    fn apply(&self, rule: u32, machine: &mut Machine<'_>) -> Option<()> {
        self.rules[rule as usize](machine)
    }
}
