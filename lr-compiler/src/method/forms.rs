//! Takes the merged automaton, and spells each stem along all its paths.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use lr_runtime::internal::format::spelling::Speller;
use lr_runtime::internal::ids::{EntryId, RuleId, StateId};
use lr_runtime::internal::spelling::Effort;
use rustc_hash::FxHashSet;

use super::natural_classes::Classes;
use super::shapes::Shapes;

/// A rule on a form of an entry, with what it makes of that.
pub struct Step<'s> {
    pub entry: EntryId,
    pub rule: RuleId,
    pub stem: &'s str,
    pub forms: &'s [String],
}

pub struct Walk<'w> {
    pub classes: &'w Classes,
    pub shapes: &'w Shapes,
    pub speller: &'w Speller<'w>,
    /// The bytes that may be spelled.
    pub budget: usize,
}

impl Walk<'_> {
    /// Breadth first, through the states that are `worth` it, until `visit` breaks off. False if the
    /// budget has ended first.
    pub fn run(
        mut self,
        worth: impl Fn(StateId) -> bool,
        mut visit: impl FnMut(Step) -> ControlFlow<()>,
    ) -> bool {
        let normal = self.speller.normal.get();
        let starts = self.shapes.entries.with_ids().map(|(id, entry)| {
            (
                id,
                self.classes.starts[entry.shape],
                normal.compared(entry.inflected()).into_owned(),
            )
        });
        let mut waiting: VecDeque<_> = starts.filter(|start| worth(start.1)).collect();
        let mut seen = FxHashSet::default();
        while let Some((entry, state, stem)) = waiting.pop_front() {
            for clause in &self.classes.states[state] {
                let (rule, effort) = (clause.rule, Effort::default());
                let forms = match self.speller.affix_of(rule) {
                    None => vec![stem.clone()],
                    Some(affix) => self.speller.generate(affix, &stem, entry, &effort),
                };
                match self
                    .budget
                    .checked_sub((stem.len() + 1) * forms.len().max(1))
                {
                    Some(left) if !effort.is_spent() => self.budget = left,
                    _ => return false,
                }
                if visit(Step {
                    entry,
                    rule,
                    stem: &stem,
                    forms: &forms,
                })
                .is_break()
                {
                    return true;
                }
                let next = forms.into_iter().map(|form| (entry, clause.next, form));
                waiting.extend(next.filter(|next| worth(next.1) && seen.insert(next.clone())));
            }
        }
        true
    }
}
