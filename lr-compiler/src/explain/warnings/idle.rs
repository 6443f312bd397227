//! Rules that change nothing.

use lr_runtime::internal::ids::RuleId;

use crate::emit::Findings;
use crate::source::{Lint, Problem};

/// For a rule that has changed no structure, unless it changes a form.
pub fn warning(findings: &Findings, rule: RuleId) -> Option<Problem> {
    let respells = findings.rules.affix(rule).is_some_and(|affix| {
        let affix = &findings.rules.affixes.affixes[affix];
        !affix.irregulars.is_empty() || affix.patterns().any(|pattern| pattern.from != pattern.to)
    });
    (!respells).then(|| {
        let message = format!("the rule `{}` changes nothing", findings.rule_name(rule));
        Problem::warning(Lint::IdleRule, message)
            .at(
                findings.grammar.rules[rule].name.span,
                "each word that it makes is the word that it was given",
            )
            .help("say in its output what is to change, or remove it")
    })
}
