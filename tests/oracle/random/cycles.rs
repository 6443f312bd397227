//! Grammars whose rules run in circles, so that the compiler has to generalize its states.
//!
//! With so few values, a disjunctive or `new` output often equals such a generalization.

use fastrand::Rng;

use super::super::grammar::Description::{self, List, New, Or, Tag, Type};
use super::super::grammar::{Grammar, Language, Rule, Spelling, at, change};
use super::plain::{self, Draft, STEPS, VALUES};
use super::{chance, pick};

pub fn grammar(rng: &mut Rng) -> Grammar {
    let mut grammar = plain::grammar(Language::Lr, &[("L", "list")]);
    for stem in &["a", "b"][..rng.usize(1..3)] {
        let parts = [plain::value(rng), at("L", plain::empty_list())];
        grammar.entries.push(plain::entry(stem, parts));
    }
    grammar.rules = (0..rng.usize(3..8)).map(|_| rule(rng)).collect();
    grammar.instances = vec![
        plain::value(rng),
        plain::step(rng.usize(..3)),
        at("L", List(vec![Type("top"); rng.usize(..3)], None)),
    ];
    grammar
}

fn two_values(rng: &mut Rng) -> Description {
    let mut values = VALUES.map(Type).to_vec();
    values.remove(rng.usize(..values.len()));
    Or(values)
}

fn rule(rng: &mut Rng) -> Rule {
    let mut draft = Draft::between(1, pick(rng, &[1, 1, 1, 1, 0, 2]));
    if chance(rng, 50) {
        let steps = [STEPS[pick(rng, &[0, 0, 0, 2])], STEPS[1]];
        draft.input = vec![at("P", Or(steps.map(Type).into()))];
    }
    if chance(rng, 35) {
        draft.input.push(plain::value(rng));
    }
    match rng.u32(..10) {
        0..4 => draft.output.push(at("V", two_values(rng))),
        4..7 => draft.output.push(at("V", New(Box::new(Type("value"))))),
        7 => draft.output.push(plain::value(rng)),
        _ => {}
    }
    let longer = || at("L", List(vec![Type("top")], Some(Box::new(Tag("rest")))));
    match rng.u32(..10) {
        0..3 => {
            draft.input.push(at("L", Tag("rest")));
            draft.output.push(longer());
        }
        3 => {
            draft.input.push(longer());
            draft.output.push(at("L", Tag("rest")));
        }
        4 => draft.output.push(at("L", New(Box::new(Type("list"))))),
        _ => {}
    }
    let mut spelling = Spelling::default();
    if chance(rng, 30) {
        spelling.suffixes.push(change(("", pick(rng, &["b", "c"]))));
    }
    draft.spelled(spelling)
}
