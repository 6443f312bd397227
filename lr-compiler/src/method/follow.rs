//! Section 2.2. Takes the rules, gives for each the rules that can apply to its output.

use lr_runtime::internal::derive::{Ending, write_form};
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{IdVec, RuleId};
use rayon::prelude::*;

use super::summary::generalize_all;
use crate::rules::Interpreter;
use crate::source::limits;

/// For each rule, its followers in ascending order.
pub type Follow = IdVec<RuleId, Vec<RuleId>>;

pub fn follow(interpreter: &Interpreter) -> Follow {
    let followers = |rule| {
        let made = outputs(interpreter, rule, &[Graph::top()]);
        interpreter
            .rules
            .ids()
            .filter(|&next| !outputs(interpreter, next, &made).is_empty())
            .collect()
    };
    let rules = Vec::from_iter(interpreter.rules.ids());
    rules
        .into_par_iter()
        .map(followers)
        .collect::<Vec<_>>()
        .into()
}

/// Structures that together subsume all that a rule makes of the words that `inputs` subsume.
/// Where a transfer has several clauses, their generalization is used (footnote 5).
pub fn outputs(interpreter: &Interpreter, rule: RuleId, inputs: &[Graph]) -> Vec<Graph> {
    let mut machine = interpreter.machine();
    machine.approximating = true;
    let mut outputs = Vec::new();
    for input in inputs
        .iter()
        .filter(|input| interpreter.may_apply(rule, input))
    {
        outputs.extend(
            interpreter
                .apply(&mut machine, rule, input)
                .unwrap_or_else(|_| vec![Graph::top()]),
        );
    }
    for output in &mut outputs {
        leave_form_open(interpreter, rule, output);
    }
    if outputs.len() > limits::WORDS_OF_A_STATE {
        vec![generalize_all(&interpreter.signature, &outputs)]
    } else {
        outputs
    }
}

/// Says nothing of a rule's form, wherever the runtime may write one over what the rule has there.
pub fn leave_form_open(interpreter: &Interpreter, rule: RuleId, output: &mut Graph) {
    let (signature, path) = (&interpreter.signature, interpreter.rules.orth_path());
    let Some(lists) = signature.lists().filter(|_| !path.is_empty()) else {
        return;
    };
    let first_word = output
        .view()
        .follow(signature, path.iter().chain([lists.first]));
    if interpreter.rules.spells(rule) || !first_word.is_some_and(|word| word.is_text()) {
        write_form(
            signature,
            output,
            path,
            std::iter::empty::<&str>(),
            Ending::Open,
        );
    }
}
