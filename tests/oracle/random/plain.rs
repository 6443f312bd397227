//! One small signature, for the grammars whose interest lies in their rules.
//!
//! A word is at one of a few *steps*, by which rules feed each other.

use fastrand::Rng;

use super::super::grammar::Description::{self, And, List, Tag, Type};
use super::super::grammar::{Entry, Grammar, Language, Name, Rule, Spelling, at};
use super::pick;
use super::types::{basic, new_type};

pub const STEPS: [Name; 6] = ["s0", "s1", "s2", "s3", "s4", "s5"];
pub const VALUES: [Name; 3] = ["x", "y", "z"];

/// A grammar without entries and rules. Its words have a step `P`, a value `V`, and `features`.
pub fn grammar(language: Language, features: &[(Name, Name)]) -> Grammar {
    let mut types = basic();
    for (parent, children) in [("step", &STEPS[..]), ("value", &VALUES[..])] {
        types.push(new_type(parent, &["top"], &[]));
        types.extend(children.iter().map(|child| new_type(child, &[parent], &[])));
    }
    let mut features = [features, &[("P", "step"), ("V", "value")]].concat();
    if language == Language::Tdl {
        features.extend([("ARGS", "list"), ("STEM", "list")]);
    }
    types.push(new_type("word", &["top"], &features));
    Grammar::empty(language, types)
}

pub fn step(number: usize) -> Description {
    at("P", Type(STEPS[number]))
}

pub fn value(rng: &mut Rng) -> Description {
    at("V", Type(pick(rng, &VALUES)))
}

pub fn empty_list() -> Description {
    List(Vec::new(), None)
}

pub fn entry(stem: Name, parts: impl IntoIterator<Item = Description>) -> Entry {
    Entry::new(stem, And([step(0)].into_iter().chain(parts).collect()))
}

/// A rule in the making: the parts of its two sides.
pub struct Draft {
    pub input: Vec<Description>,
    pub output: Vec<Description>,
}

impl Draft {
    pub fn between(from: usize, to: usize) -> Self {
        Draft {
            input: vec![step(from)],
            output: vec![step(to)],
        }
    }

    /// TDL hands on only what a rule shares.
    pub fn hand_on(&mut self, feature: Name) {
        self.input.push(at(feature, Tag(feature)));
        self.output.push(at(feature, Tag(feature)));
    }

    pub fn spelled(self, spelling: Spelling) -> Rule {
        Rule {
            input: And(self.input),
            output: And(self.output),
            spelling,
        }
    }
}
