//! Builds the rules and entries. Those of a DELPH-IN grammar that have a fault are left out.

use lr_runtime::internal::ids::{EntryId, RuleId};
use rustc_hash::FxHashSet;

use crate::method::shapes::Shapes;
use crate::model::Grammar;
use crate::rules::{Interpreter, Rules};
use crate::source::{Lint, Problem, limits};
use crate::typing::{ClosedWorld, Scope, Types};

pub fn build(
    grammar: &mut Grammar,
    types: &Types,
    world: Option<&ClosedWorld>,
    problems: &mut Vec<Problem>,
) -> (Rules, Shapes) {
    let attempt = |grammar: &Grammar, problems: &mut Vec<Problem>| {
        let scope = Scope { grammar, types };
        let rules = Rules::new(scope, world, problems);
        let interpreter = Interpreter::new(types.signature(), &rules);
        let shapes = Shapes::new(scope, &interpreter, world, problems);
        (rules, shapes)
    };
    let before = problems.len();
    let (rules, shapes) = attempt(grammar, problems);
    let is_faulty = |rule: &RuleId| rules.predicates[*rule].is_empty();
    let faulty_rules: FxHashSet<RuleId> = rules.ids().filter(is_faulty).collect();
    if !grammar.settings.is_lenient || faulty_rules.is_empty() && shapes.faulty.is_empty() {
        return (rules, shapes);
    }

    let note = leave_out(grammar, &faulty_rules, &shapes.faulty);
    let mut faults = problems.split_off(before);
    let built = attempt(grammar, problems);
    // An error that comes again does not lie with what has been left out.
    faults.retain(|fault| fault.lint.is_none() && !problems.contains(fault));
    problems.extend(
        faults
            .into_iter()
            .map(|fault| fault.named(Lint::FaultyDefinition).note(&note)),
    );
    built
}

/// Gives a note that names them.
fn leave_out(
    grammar: &mut Grammar,
    rules: &FxHashSet<RuleId>,
    entries: &FxHashSet<EntryId>,
) -> String {
    let of_rules = rules.iter().map(|&rule| grammar.rules[rule].name);
    let mut names: Vec<_> = of_rules
        .chain(entries.iter().map(|&entry| grammar.entries[entry].name))
        .collect();
    names.sort_by_key(|name| name.span);
    let shown = names
        .iter()
        .take(limits::SHOWN_LEFT_OUT)
        .map(|&name| format!("`{}`", grammar.text(name)));
    let mut note = format!(
        "left out of the lexicon for such faults: {}",
        Vec::from_iter(shown).join(", ")
    );
    if names.len() > limits::SHOWN_LEFT_OUT {
        note += &format!(" and {} more", names.len() - limits::SHOWN_LEFT_OUT);
    }

    grammar.remove_rules(|rule| rules.contains(&rule));
    let all = std::mem::take(&mut grammar.entries);
    let kept = all
        .ids()
        .zip(all.into_vec())
        .filter(|(id, _)| !entries.contains(id));
    grammar.entries = kept.map(|(_, entry)| entry).collect();
    note
}
