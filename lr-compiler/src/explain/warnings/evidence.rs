//! What abstract lexicon expansion has seen of one shape.

use std::collections::BTreeMap;

use lr_runtime::internal::ids::RuleId;

use super::cuts::{self, Cut};
use super::endless::{self, Cycle};
use crate::method::automaton::{Automaton, Proof};
use crate::model::Grammar;
use crate::rules::Interpreter;

/// What a rule has done to the structures that it was applied to. A later one outweighs an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It left an approximation as it was, which it may do and still change each word.
    Unknown,
    Nothing,
    MayChange,
}

pub struct Evidence {
    /// The rules that were applied.
    pub(super) effects: BTreeMap<RuleId, Effect>,
    pub(super) cuts: Vec<Cut>,
    pub(super) cycles: Vec<Cycle>,
}

impl Evidence {
    /// Takes the automaton before tabling has dropped any arc.
    pub fn gather(grammar: &Grammar, interpreter: &Interpreter, automaton: &Automaton) -> Self {
        let mut effects = BTreeMap::new();
        for state in &automaton.states {
            for arc in state.known_arcs() {
                let keeps_words =
                    || automaton.states[arc.target].words.covering() == state.words.covering();
                let effect = match &arc.proof {
                    Proof::Possible(_) if keeps_words() => Effect::Unknown,
                    Proof::Certain(results)
                        if results
                            .iter()
                            .all(|(input, word)| state.words.covering()[*input] == *word) =>
                    {
                        Effect::Nothing
                    }
                    _ => Effect::MayChange,
                };
                let known = effects.entry(arc.rule).or_insert(effect);
                *known = effect.max(*known);
            }
        }
        Evidence {
            effects,
            cuts: cuts::find(interpreter, automaton),
            cycles: endless::cycles(grammar, interpreter, automaton),
        }
    }
}
