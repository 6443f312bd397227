//! Section 2.2. Takes the rules, gives for each the rules that can apply to its output.

use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::write_form;
use lr_runtime::raw::signature::Signature;
use rayon::prelude::*;

use crate::interpret::Rules;

/// For each rule, its followers in ascending order.
pub type Follow = Vec<Vec<u32>>;

pub fn follow(signature: &Signature, rules: &Rules) -> Follow {
    let followers = |rule| {
        let outputs = outputs(signature, rules, rule, &[Graph::top()]);
        (0..rules.count())
            .filter(|&next| can_apply(signature, rules, next, &outputs))
            .collect()
    };
    (0..rules.count()).into_par_iter().map(followers).collect()
}

/// Structures that together subsume all that a rule makes of the words that `inputs` subsume.
/// Where a transfer has several clauses, their generalization is used (footnote 5).
pub fn outputs(signature: &Signature, rules: &Rules, rule: u32, inputs: &[Graph]) -> Vec<Graph> {
    const MOST_OUTPUTS: usize = 32;
    let mut machine = rules.machine(signature);
    machine.approximating = true;
    let mut outputs = Vec::new();
    for input in inputs
        .iter()
        .filter(|input| rules.may_apply(signature, rule, input))
    {
        outputs.extend(
            rules
                .apply(&mut machine, rule, input)
                .unwrap_or_else(|| vec![Graph::top()]),
        );
    }
    for output in &mut outputs {
        forget_form(signature, rules, rule, output);
    }
    if outputs.len() > MOST_OUTPUTS {
        vec![super::lift::generalize_all(signature, &outputs)]
    } else {
        outputs
    }
}

fn can_apply(signature: &Signature, rules: &Rules, rule: u32, words: &[Graph]) -> bool {
    !outputs(signature, rules, rule, words).is_empty()
}

/// The runtime writes a form of unknown length over whatever the rule has at the orth path.
fn forget_form(signature: &Signature, rules: &Rules, rule: u32, output: &mut Graph) {
    if lr_runtime::raw::rule::lacks_form(signature, output, &rules.orth_path, rules.spells(rule)) {
        write_form(
            signature,
            output,
            &rules.orth_path,
            std::iter::empty(),
            false,
        );
    }
}
