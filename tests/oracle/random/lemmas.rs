//! Grammars with head words, irregular forms of one entry, bound stems, negation and defaults.

use fastrand::Rng;

use super::super::grammar::Description::{self, And, Not, Or};
use super::super::grammar::{Grammar, Language, at};
use super::plain::{self, STEPS, VALUES};
use super::scripts::Script;
use super::{chance, pick, spellings};

pub fn grammar(rng: &mut Rng) -> Grammar {
    let script = pick(rng, &[Script::Spaces, Script::Capitals, Script::Runs]);
    let mut grammar = spellings::grammar(rng, Language::Lr, script);
    grammar.entries.push(grammar.entries[0].clone());
    for entry in &mut grammar.entries {
        let words = entry.stem.split(' ').count();
        entry.head = (words > 1 && chance(rng, 70)).then(|| rng.usize(..words));
        if chance(rng, 60) {
            entry.body = And(vec![
                plain::step(0),
                at("M", plain::empty_list()),
                other_value(rng),
            ]);
            entry.defaults = (0..rng.usize(..3)).map(|_| any_value(rng)).collect();
        }
    }
    for rule in &mut grammar.rules {
        // A row for all the words of a stem has to keep those around its head word.
        rule.spelling.irregulars.retain(|row| !row.0.contains(' '));
        if !rule.spelling.is_silent() && chance(rng, 50) {
            let form = pick(rng, &["c", "ab", "b"]).to_owned();
            rule.spelling
                .own
                .push((rng.usize(..grammar.entries.len()), form));
        }
        if chance(rng, 30) {
            rule.input = And(vec![rule.input.clone(), other_value(rng)]);
        }
    }
    let step = |rng: &mut Rng| at("P", Not(STEPS[rng.usize(..3)]));
    grammar.words = match rng.u32(..4) {
        0 => None,
        1 => Some(step(rng)),
        2 => Some(And(vec![step(rng), other_value(rng)])),
        _ => Some(Or(vec![plain::step(rng.usize(1..3)), plain::value(rng)])),
    };
    grammar.instances.push(other_value(rng));
    grammar
}

fn other_value(rng: &mut Rng) -> Description {
    at("V", Not(pick(rng, &VALUES)))
}

fn any_value(rng: &mut Rng) -> Description {
    if rng.bool() {
        plain::value(rng)
    } else {
        other_value(rng)
    }
}
