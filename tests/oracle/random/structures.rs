//! Small grammars with rich structures, in which rules often apply and feed each other.

use fastrand::Rng;

use super::super::derive::bases;
use super::super::grammar::{Description, Entry, Grammar, Language, Name, Rule, Spelling, change};
use super::super::graph::Graph;
use super::super::rule;
use super::super::signature::Signature;
use super::descriptions::{Describer, Place};
use super::{chance, pick, types};

const STEMS: [Name; 8] = ["a", "ab", "ba", "bä", "abb", "äb", "b a", "ab ba"];
const PATTERNS: [(Name, Name); 12] = [
    ("", "b"),
    ("", "b"),
    ("", "a"),
    ("", "ab"),
    ("", "c"),
    ("", ""),
    ("a", "ä"),
    ("b", "bb"),
    ("b", "a"),
    ("V", "VV"),
    ("V", "VbV"),
    ("Vb", "bV"),
];
/// Undone again and again it gives endlessly many stems, which makes lookup slow, so it is rare.
const SHORTENING: (Name, Name) = ("ab", "a");

pub struct Sample {
    pub grammar: Grammar,
    /// Grammars with the same types and one statement, which describes nothing.
    pub faulty: Vec<Grammar>,
}

pub fn sample(seed: u64, language: Language) -> Sample {
    let rng = &mut Rng::with_seed(seed);
    let empty = Grammar::empty(language, types::random(rng, language));
    let signature = &Signature::new(&empty.types);
    let (mut grammar, mut faulty) = (empty.clone(), Vec::new());
    let is_lr = language == Language::Lr;
    let is_possible = |graph: &Graph| !is_lr || graph.fits_a_closed_world();
    let mut describer = Describer::new(rng.fork(), signature, is_lr);

    let (entries, rules, spells) = (rng.usize(1..4), rng.usize(2..6), is_lr && chance(rng, 60));
    while grammar.entries.len() < entries {
        let entry = Entry::new(
            pick(rng, &STEMS[..if is_lr { 8 } else { 6 }]),
            describer.word(Place::Entry),
        );
        let alternatives = entry.body.alternatives().into_iter();
        let mut graphs = alternatives.filter_map(|body| Graph::of(signature, &body));
        if graphs.any(|graph| is_possible(&graph)) && !bases(signature, &entry.body).is_empty() {
            grammar.entries.push(entry);
        } else {
            faulty.push(Grammar {
                entries: vec![entry],
                ..empty.clone()
            });
        }
    }
    if chance(rng, 40) {
        // It has the shape of the first, unless a rule tests one of their strings.
        let mut twin = grammar.entries[0].clone();
        twin.stem = pick(rng, &STEMS[..6]);
        respell(&mut twin.body);
        if !bases(signature, &twin.body).is_empty() {
            grammar.entries.push(twin);
        }
    }
    while grammar.rules.len() < rules {
        let (input, output) = describer.rule();
        let has_affix = spells && chance(rng, 55);
        let spelling = if has_affix {
            spelling(rng)
        } else {
            Default::default()
        };
        let rule = Rule {
            input,
            output,
            spelling,
        };
        let alternatives = rule::alternatives(signature, &rule);
        if alternatives.iter().any(|each| is_possible(&each.graph)) {
            grammar.rules.push(rule);
        } else {
            faulty.push(Grammar {
                rules: vec![rule],
                ..empty.clone()
            });
        }
    }
    while is_lr && grammar.instances.len() < 4 {
        let body = describer.word(Place::Instance);
        if Graph::of(signature, &body).is_some_and(|graph| is_possible(&graph)) {
            grammar.instances.push(body);
        }
    }
    Sample { grammar, faulty }
}

fn respell(description: &mut Description) {
    match description {
        Description::Text(text @ "own") => *text = "twin",
        Description::Value(_, inner) => respell(inner),
        Description::And(parts) | Description::Or(parts) | Description::List(parts, _) => {
            parts.iter_mut().for_each(respell);
        }
        _ => {}
    }
}

fn spelling(rng: &mut Rng) -> Spelling {
    let mut patterns = |percent: u32| {
        let count = if chance(rng, percent) {
            rng.usize(1..4)
        } else {
            0
        };
        let pattern = |_| match rng.u32(..200) {
            0 => SHORTENING,
            _ => pick(rng, &PATTERNS),
        };
        (0..count).map(pattern).map(change).collect()
    };
    let (prefixes, suffixes) = (patterns(35), patterns(75));
    let count = pick(rng, &[0, 0, 0, 1, 2, 3]);
    let irregular = |_| (pick(rng, &STEMS), pick(rng, &["c", "cä", "ab", "a", "c b"]));
    Spelling {
        own: Vec::new(),
        prefixes,
        suffixes,
        irregulars: (0..count).map(irregular).map(change).collect(),
    }
}
