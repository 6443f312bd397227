//! Runs rule programs and interaction predicates without generating code for them.

use lr_runtime::raw::cell::{Cell, NONE};
use lr_runtime::raw::engine::{Call, Engine, Step};
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::Machine;
use lr_runtime::raw::signature::Signature;

use crate::image::table::Table;
use crate::method::interaction::Predicate;
use crate::method::natural_classes::Transition;
use crate::method::rule_predicate::{Place, Program, RulePredicate, Test};

/// The compiled rules of a grammar.
#[derive(Debug, Default)]
pub struct Rules {
    pub predicates: Vec<RulePredicate>,
    pub templates: Table,
    /// For each rule its affix, or `NONE`.
    pub affixes: Vec<u32>,
    pub orth_path: Vec<Cell>,
}

#[derive(Debug)]
pub struct Interpreter {
    pub rules: Rules,
    pub predicates: Vec<Predicate>,
}

/// Sees each test of a rule just before it runs.
pub trait Watcher {
    fn before(&self, index: usize, test: &Test, registers: &[u32], machine: &Machine);
}

struct Unwatched;

impl Watcher for Unwatched {
    #[inline(always)]
    fn before(&self, _: usize, _: &Test, _: &[u32], _: &Machine) {}
}

impl Engine for Interpreter {
    fn interact(&self, state: u32, step: &mut Step) {
        let predicate = &self.predicates[state as usize];
        let call = |clause: &Transition| Call {
            rule: clause.rule,
            function: None,
            transfer: clause.transfer,
            next: clause.next,
        };
        for clause in &predicate.silent {
            step.push(call(clause));
        }
        if step.spells() {
            for clause in &predicate.spelling {
                if step.wants(self.rules.affixes[clause.rule as usize]) {
                    step.push(call(clause));
                }
            }
        }
    }

    fn apply(&self, rule: u32, machine: &mut Machine<'_>) -> Option<()> {
        run(&self.rules.predicates[rule as usize], machine, &Unwatched)
    }
}

impl Rules {
    pub fn count(&self) -> u32 {
        self.predicates.len() as u32
    }

    pub fn spells(&self, rule: u32) -> bool {
        self.affixes[rule as usize] != NONE
    }

    pub fn machine<'s>(&'s self, signature: &'s Signature<'s>) -> Machine<'s> {
        Machine::new(signature, self.templates.rows())
    }

    /// The results of a rule, not canonical; `None` if there are too many to give.
    pub fn apply(&self, machine: &mut Machine, rule: u32, word: &Graph) -> Option<Vec<Graph>> {
        self.apply_watched(machine, rule, word, &Unwatched)
    }

    pub fn apply_watched(
        &self,
        machine: &mut Machine,
        rule: u32,
        word: &Graph,
        watcher: &impl Watcher,
    ) -> Option<Vec<Graph>> {
        let (predicate, mut results) = (&self.predicates[rule as usize], Vec::new());
        let complete = machine.apply(
            word,
            None,
            |machine| run(predicate, machine, watcher),
            |result| results.push(result),
        );
        complete.then_some(results)
    }

    /// False only if the rule does not apply. It costs far less than finding that out by trying.
    pub fn may_apply(&self, signature: &Signature, rule: u32, word: &Graph) -> bool {
        let programs = &self.predicates[rule as usize].alternatives;
        programs
            .iter()
            .any(|program| program.structure.view().may_unify(signature, word.view()))
    }
}

fn run(predicate: &RulePredicate, machine: &mut Machine, watcher: &impl Watcher) -> Option<()> {
    let program = match predicate.alternatives.as_slice() {
        [only] => only,
        several => &several[machine.alternative(several.len() as u32)? as usize],
    };
    run_watched(program, machine, watcher)
}

pub fn run_program(program: &Program, machine: &mut Machine) -> Option<()> {
    run_watched(program, machine, &Unwatched)
}

fn run_watched(program: &Program, machine: &mut Machine, watcher: &impl Watcher) -> Option<()> {
    let registers = run_tests(program, machine, watcher)?;
    let built = machine.build(program.template, &[]);
    let address = |place: Place| match place {
        Place::Input(register) => registers[register as usize],
        Place::Built(offset) => built + offset,
    };
    for &(hole, register) in program.links.as_slice() {
        machine.link(built + hole, registers[register as usize]);
    }
    for append in &program.appends {
        let [front, back, whole] = append.map(address);
        machine.append(front, back, whole)?;
    }
    if !program.sites.is_empty() {
        transfer(program, machine, built)?;
    }
    machine.finish(address(program.output))
}

fn run_tests(program: &Program, machine: &mut Machine, watcher: &impl Watcher) -> Option<Vec<u32>> {
    let mut storage = vec![machine.input(); program.registers as usize];
    let (registers, mut filled) = (storage.as_mut_slice(), 1);
    let mut index = 0;
    while index < program.tests.len() {
        let test = &program.tests[index];
        watcher.before(index, test, registers, machine);
        index += 1;
        match *test {
            Test::Get { node, feature } => {
                registers[filled] = machine.get(registers[node as usize], feature);
                filled += 1;
            }
            Test::Narrow { node, ty } => machine.narrow(registers[node as usize], ty)?,
            Test::Equate(one, other) => {
                machine.equate(registers[one as usize], registers[other as usize])?
            }
            Test::Text { node, ref text } => machine.text(registers[node as usize], text)?,
            Test::Restore { ty } => machine.restore(registers[0], ty)?,
        }
    }
    Some(storage)
}

fn transfer(program: &Program, machine: &mut Machine, built: u32) -> Option<()> {
    machine.solve()?;
    let approximating = machine.approximating;
    for site in &program.sites {
        let (new, clause_of) = (built + site.offset, |ty| site.clause_for(ty, approximating));
        match site.parent {
            Some((parent, feature)) => machine.select_below(parent, feature, new, &clause_of)?,
            None => machine.select(machine.input(), new, &clause_of)?,
        }
    }
    machine.confirm()?;
    for (index, site) in program.sites.iter().enumerate() {
        let clause = &site.clauses[machine.clause(index) as usize];
        if clause.keeps_type {
            machine.keep(index)?;
        }
        for &feature in &clause.handed_on {
            machine.hand_on(index, feature)?;
        }
    }
    Some(())
}
