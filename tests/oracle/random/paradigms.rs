//! Grammars with many spelling rules. Those that shorten lead to a later step, so a form has few
//! stems.

use fastrand::Rng;

use super::super::grammar::Description::{And, Type};
use super::super::grammar::{Grammar, Language, Name, Rule, Spelling, at, change};
use super::plain::{self, Draft, STEPS};
use super::{chance, pick};

const STEMS: [Name; 3] = ["a", "ab", "ba"];
const FLAGS: [Name; 6] = ["A", "B", "C", "D", "E", "F"];

/// Families of rules with one pattern. Silent rules give the words of some steps many variants,
/// so that a small budget reaches some members of a family and not others.
pub fn with_families(rng: &mut Rng, language: Language) -> Grammar {
    let mut grammar = without_rules(rng, language);
    let rich_step = rng.usize(3..STEPS.len());
    for family in 0..pick(rng, &[1, 1, 2, 3]) {
        let from = if family == 0 { 0 } else { rng.usize(..3) };
        let pattern = vec![change(("", pick(rng, &["c", "c", "d"])))];
        let is_prefix = chance(rng, 25);
        for member in 0..pick(rng, &[3, 3, 3, 4, 5]) {
            let mut spelling = irregulars(rng, 75);
            match is_prefix {
                true => spelling.prefixes = pattern.clone(),
                false => spelling.suffixes = pattern.clone(),
            }
            let to = if member == 0 {
                rich_step
            } else {
                later(rng, from)
            };
            grammar.rules.push(rule(rng, from, to, spelling));
        }
    }
    for flag in &FLAGS[1..] {
        grammar.rules.push(raise_flag(STEPS[rich_step], flag));
    }
    for step in STEPS[1..].iter().filter(|_| chance(rng, 80)) {
        grammar.rules.push(raise_flag(step, FLAGS[0]));
    }
    rng.shuffle(&mut grammar.rules);
    grammar
}

/// Affixes that are all different, and a few that take a letter off the others again.
pub fn with_many_affixes(rng: &mut Rng, language: Language) -> Grammar {
    let mut grammar = without_rules(rng, language);
    grammar.entries.truncate(1);
    for number in 0..rng.u8(66..160) {
        let [first, second] = [number / 12, number % 12].map(|digit| char::from(b'f' + digit));
        let mut spelling = irregulars(rng, 10);
        match chance(rng, 15) {
            true => spelling.prefixes = vec![change(("", &format!("{first}{second}")))],
            false => spelling.suffixes = vec![change(("", &format!("{first}{second}e")))],
        }
        let from = pick(rng, &[0, 0, 0, 2, 3, 4]);
        let to = if chance(rng, 60) {
            from + 1
        } else {
            later(rng, from)
        };
        grammar.rules.push(rule(rng, from, to, spelling));
    }
    for from in [1, rng.usize(1..5)] {
        let mut spelling = irregulars(rng, 30);
        spelling.suffixes.push(change(("e", "")));
        let to = later(rng, from);
        grammar.rules.push(rule(rng, from, to, spelling));
    }
    // With a rule that feeds itself, no count of affixes ends the search for stems.
    let again = Spelling {
        prefixes: vec![change(("", "c"))],
        ..Spelling::default()
    };
    grammar.rules.push(rule(rng, 0, 0, again));
    grammar.rules.push(raise_flag(pick(rng, &STEPS), FLAGS[0]));
    rng.shuffle(&mut grammar.rules);
    grammar
}

fn without_rules(rng: &mut Rng, language: Language) -> Grammar {
    let mut grammar = plain::grammar(language, &FLAGS.map(|flag| (flag, "bool")));
    for stem in &STEMS[..rng.usize(2..4)] {
        let lowered = And(FLAGS.map(|flag| at(flag, Type("no"))).into());
        let parts = [plain::value(rng), lowered];
        grammar.entries.push(plain::entry(stem, parts));
    }
    grammar.instances = vec![
        plain::step(rng.usize(1..STEPS.len())),
        plain::value(rng),
        at(pick(rng, &FLAGS), Type("yes")),
    ];
    grammar
}

/// A row may be for a stem that no word has, and still sets its rule's affix apart.
fn irregulars(rng: &mut Rng, percent: u32) -> Spelling {
    let mut spelling = Spelling::default();
    if chance(rng, percent) {
        let stem = pick(rng, &["a", "a", "ab", "ab", "ba", "ac"]);
        let form = pick(rng, &["b", "c", "cb", "ac", "abc"]);
        spelling.irregulars.push(change((stem, form)));
    }
    spelling
}

fn later(rng: &mut Rng, step: usize) -> usize {
    rng.usize(step + 1..STEPS.len())
}

fn rule(rng: &mut Rng, from: usize, to: usize, spelling: Spelling) -> Rule {
    let mut draft = Draft::between(from, to);
    if chance(rng, 15) {
        draft.input.push(plain::value(rng));
    }
    match chance(rng, 50) {
        true => draft.output.push(plain::value(rng)),
        false => draft.hand_on("V"),
    }
    for flag in FLAGS {
        draft.hand_on(flag);
    }
    draft.spelled(spelling)
}

fn raise_flag(step: Name, flag: Name) -> Rule {
    let mut draft = Draft {
        input: vec![at("P", Type(step)), at(flag, Type("no"))],
        output: vec![at(flag, Type("yes"))],
    };
    draft.hand_on("P");
    for other in FLAGS.into_iter().filter(|&other| other != flag) {
        draft.hand_on(other);
    }
    draft.hand_on("V");
    draft.spelled(Spelling::default())
}
