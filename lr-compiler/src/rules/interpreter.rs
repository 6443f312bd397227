//! All rules of a grammar, and applying them while the compiler runs.

use lr_runtime::internal::derive::{LimitReached, Machine};
use lr_runtime::internal::format::programs::{Instruction, ProgramTables, Programs};
use lr_runtime::internal::format::rows::List;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::format::write::{Row, Table, Writer};
use lr_runtime::internal::graph::{Failure, Graph};
use lr_runtime::internal::ids::{AffixId, FeatureId, IdVec, ProgramId, RuleId};

use super::affixes::Affixes;
use super::predicate;
use super::program::Program;
use crate::source::{Problem, limits};
use crate::typing::{ClosedWorld, Scope, instances};

#[derive(Debug)]
pub struct Rules {
    /// For each rule, a program for each alternative of its disjunctions.
    pub predicates: IdVec<RuleId, Vec<Program>>,
    pub tables: ProgramTables,
    pub affixes: Affixes,
    /// A word has to unify with one of these, unless there are none.
    pub word_tests: Vec<Graph>,
    orth_path: Row,
}

impl Rules {
    /// Incomplete if it reports an error.
    pub fn new(scope: Scope, world: Option<&ClosedWorld>, problems: &mut Vec<Problem>) -> Self {
        let mut rules = Rules {
            predicates: IdVec::default(),
            tables: ProgramTables::default(),
            affixes: Affixes::new(scope.grammar),
            word_tests: instances::word_tests(scope, world, problems).unwrap_or_default(),
            orth_path: Row::of(scope.types.features(&scope.grammar.settings.orth_path)),
        };
        if let Some(excess) = scope.grammar.rules.get(limits::RULES) {
            let problem = Problem::error(format!(
                "the grammar has more than {} lexical rules",
                limits::RULES
            ));
            problems.push(
                problem
                    .at(excess.name.span, "the first past the limit")
                    .help("this is a limit of the compiler"),
            );
            return rules;
        }
        if scope.grammar.letter_sets.len() + scope.grammar.letter_maps.len() > limits::LETTER_SETS {
            let message = format!(
                "the grammar has more than {} letter sets and maps",
                limits::LETTER_SETS
            );
            problems.push(Problem::error(message).help("this is a limit of the compiler"));
        }
        rules.tables.code = Table::with_rows(scope.grammar.rules.len());
        for (id, rule) in scope.grammar.rules.with_ids() {
            let programs = predicate::compile(scope, world, rule, &mut rules.tables, problems)
                .unwrap_or_default();
            let code = match programs.as_slice() {
                [only] => only.code(None),
                several => {
                    let ids = Row::of(
                        several
                            .iter()
                            .map(|program| rules.tables.code.push(&program.code(None))),
                    );
                    Row::default().instruction(Instruction::Alternatives(List::of(&ids)))
                }
            };
            rules.tables.code.set(ProgramId::general(id), &code);
            rules.predicates.add(programs);
        }
        rules
    }

    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = RuleId> + ExactSizeIterator + Clone + use<> {
        self.predicates.ids()
    }

    pub fn affix(&self, rule: RuleId) -> Option<AffixId> {
        self.affixes.of_rule[rule]
    }

    pub fn spells(&self, rule: RuleId) -> bool {
        self.affix(rule).is_some()
    }

    /// Where a structure holds its form; empty if nowhere.
    pub fn orth_path(&self) -> List<'_, FeatureId> {
        List::of(&self.orth_path)
    }

    /// The stored program for one alternative of a rule.
    pub fn program_of(&self, rule: RuleId, alternative: usize) -> ProgramId {
        let general = ProgramId::general(rule);
        match self.tables.reader().instructions(general).next() {
            Some(Instruction::Alternatives(programs)) => programs.get(alternative),
            _ => general,
        }
    }
}

/// The rules with the signature that they work in.
pub struct Interpreter<'a> {
    pub signature: Signature<'a>,
    pub rules: &'a Rules,
    programs: Programs<'a>,
}

impl<'a> Interpreter<'a> {
    pub fn new(signature: Signature<'a>, rules: &'a Rules) -> Self {
        Interpreter {
            signature,
            rules,
            programs: rules.tables.reader(),
        }
    }

    pub fn machine(&self) -> Machine<'_> {
        Machine::new(&self.signature, &self.programs)
    }

    /// The results of a rule, not canonical.
    pub fn apply(
        &self,
        machine: &mut Machine,
        rule: RuleId,
        word: &Graph,
    ) -> Result<Vec<Graph>, LimitReached> {
        let mut results = Vec::new();
        let run = |machine: &mut Machine| machine.interpret(ProgramId::general(rule));
        machine.apply(word, run, |result| results.push(result))?;
        Ok(results)
    }

    /// True only if it is a bound stem, and so is all that it subsumes.
    pub fn is_bound(&self, structure: &Graph) -> bool {
        let tests = &self.rules.word_tests;
        !tests.is_empty() && self.machine().fits_any(structure, tests) == Err(Failure::Clash)
    }

    /// False only if the rule does not apply. It costs far less than finding that out by trying.
    pub fn may_apply(&self, rule: RuleId, word: &Graph) -> bool {
        let fits = |program: &Program| {
            program
                .structure
                .view()
                .types_may_unify(&self.signature, word.view())
        };
        self.rules.predicates[rule].iter().any(fits)
    }
}
