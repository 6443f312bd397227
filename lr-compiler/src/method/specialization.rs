//! Section 3. Takes the applications that the expansion has shown to be certain, gives for each
//! rule a shorter program for those arcs: one without the tests that all their words already pass.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

use lr_runtime::raw::rule::Machine;

use super::rule_predicate::{Place, Program, Register, RulePredicate, Test};
use crate::interpret::{Rules, Watcher};

/// A version has to leave out at least one test in this many, or it is not worth its code.
const LEAST_SAVING: usize = 8;

/// The tests of one application that the word did not already pass.
#[derive(Default)]
pub struct TellingTests(pub RefCell<Vec<usize>>);

impl Watcher for TellingTests {
    fn before(&self, index: usize, test: &Test, registers: &[u32], machine: &Machine) {
        let (word, signature) = (&machine.unifier.graph, machine.unifier.signature);
        let node = |register: Register| word.resolve(registers[register as usize]);
        let is_of = |register, ty| signature.subsumes(ty, signature.type_of(node(register).1));
        let is_passed = match *test {
            Test::Get { node, feature } => is_of(node, signature.introducer(feature)),
            Test::Narrow { node, ty } => is_of(node, ty),
            Test::Equate(one, other) => node(one).0 == node(other).0,
            Test::Text { .. } | Test::Restore { .. } => false,
        };
        if !is_passed {
            self.0.borrow_mut().push(index);
        }
    }
}

/// For each rule and test, whether it has told the word of some certain arc anything new. Marks
/// are only ever set, so the order in which threads set them does not matter.
pub struct NeededTests(Vec<Vec<AtomicBool>>);

impl NeededTests {
    pub fn new(rules: &Rules) -> Self {
        let unmarked = |program: &Program| program.tests.iter().map(|_| false.into()).collect();
        let predicates = rules.predicates.iter();
        NeededTests(
            predicates
                .map(|rule| unmarked(&rule.alternatives[0]))
                .collect(),
        )
    }

    /// A certain rule has just one alternative, whose tests these are.
    pub fn mark(&self, rule: u32, tests: &[usize]) {
        for &test in tests {
            self.0[rule as usize][test].store(true, Ordering::Relaxed);
        }
    }

    /// For each rule, its version for certain arcs if that pays.
    pub fn versions(&self, rules: &Rules) -> Vec<Option<Program>> {
        let version = |(marks, rule): (&Vec<AtomicBool>, &RulePredicate)| {
            let [general] = rule.alternatives.as_slice() else {
                return None;
            };
            let version = specialized(general, |test| marks[test].load(Ordering::Relaxed));
            let saved = general.tests.len() - version.tests.len();
            (saved > 0 && saved * LEAST_SAVING >= general.tests.len()).then_some(version)
        };
        self.0.iter().zip(&rules.predicates).map(version).collect()
    }
}

fn specialized(general: &Program, is_needed: impl Fn(usize) -> bool) -> Program {
    let mut program = general.clone();
    let mut is_read = vec![false; general.registers as usize];
    for register in output_registers(&mut program) {
        is_read[*register as usize] = true;
    }

    // From the last test back, so that a `Get` comes after all that read its register.
    let (mut kept, mut filled) = (Vec::new(), general.registers);
    for (index, test) in general.tests.iter().enumerate().rev() {
        let stays = match test {
            Test::Get { .. } => {
                filled -= 1;
                is_read[filled as usize] |= is_needed(index);
                is_read[filled as usize]
            }
            _ => is_needed(index),
        };
        if stays {
            let mut test = test.clone();
            for register in test_registers(&mut test) {
                is_read[*register as usize] = true;
            }
            kept.push(test);
        }
    }
    kept.reverse();

    is_read[0] = true;
    let mut numbers = Vec::new();
    program.registers = 0;
    for is_read in is_read {
        numbers.push(program.registers);
        program.registers += Register::from(is_read);
    }
    let registers = kept.iter_mut().flat_map(test_registers);
    for register in registers.chain(output_registers(&mut program)) {
        *register = numbers[*register as usize];
    }
    program.tests = kept;
    program
}

fn test_registers(test: &mut Test) -> Vec<&mut Register> {
    match test {
        Test::Get { node, .. } | Test::Narrow { node, .. } | Test::Text { node, .. } => vec![node],
        Test::Equate(one, other) => vec![one, other],
        Test::Restore { .. } => Vec::new(),
    }
}

fn output_registers(program: &mut Program) -> impl Iterator<Item = &mut Register> {
    let places = program.appends.as_flattened_mut().iter_mut();
    let in_places = places
        .chain([&mut program.output])
        .filter_map(|place| match place {
            Place::Input(register) => Some(register),
            Place::Built(_) => None,
        });
    let in_links = program.links.iter_mut().map(|(_, register)| register);
    in_links.chain(in_places)
}
