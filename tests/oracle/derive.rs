//! Free application: takes a grammar, tries every rule on every word, and gives the words.

use std::collections::BTreeSet;

use super::grammar::{Description, Grammar, Language};
use super::graph::Graph;
use super::rule::{self, Written};
use super::signature::Signature;
use super::spelling::spell;
use super::tally::note_if;

/// The search stops after this many rules, or after a round with many words or a large one.
const MOST_RULES: usize = 6;
const MANY_WORDS: usize = 20;
const MANY_NODES: usize = 80;
const MANY_APPENDS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    pub entry: usize,
    pub rules: Vec<usize>,
    pub form: String,
    pub structure: String,
}

pub struct Expansion {
    /// All that at most `most_rules` applications derive, sorted.
    pub words: Vec<Word>,
    pub most_rules: usize,
}

pub fn bases<'s>(signature: &'s Signature<'s>, body: &Description) -> Vec<Graph<'s>> {
    let alternatives = body.alternatives().into_iter();
    alternatives
        .filter_map(|alternative| Graph::of(signature, &alternative))
        .flat_map(Graph::solutions)
        .collect()
}

pub fn expand(grammar: &Grammar, signature: &Signature) -> Expansion {
    let written = |rule| rule::alternatives(signature, rule);
    let rules: Vec<Vec<Written>> = grammar.rules.iter().map(written).collect();
    let mut round = Vec::new();
    for (number, entry) in grammar.entries.iter().enumerate() {
        let word = Word {
            entry: number,
            rules: Vec::new(),
            form: entry.stem.to_owned(),
            structure: String::new(),
        };
        let bases = bases(signature, &entry.body);
        note_if(bases.len() > 1, "entry with alternatives");
        round.extend(bases.into_iter().map(|base| (word.clone(), base)));
    }
    let (mut words, mut seen, mut most_rules) = (Vec::new(), BTreeSet::new(), 0);
    loop {
        // Sorted, so that of two derivations of a word the one with the earlier rules is kept.
        round.sort_by(|one, other| one.0.rules.cmp(&other.0.rules));
        round.retain_mut(|(word, graph)| {
            *graph = graph.trimmed();
            word.structure = graph.canonical();
            let is_new = seen.insert((word.entry, word.form.clone(), word.structure.clone()));
            note_if(!is_new, "derived twice");
            note_if(!graph.appends.is_empty(), "waiting append");
            is_new || grammar.language == Language::Tdl
        });
        words.extend(round.iter().map(|(word, _)| word.clone()));
        let is_large = round
            .iter()
            .any(|(_, graph)| graph.nodes.len() > MANY_NODES || graph.appends.len() > MANY_APPENDS);
        if most_rules == MOST_RULES || round.len() > MANY_WORDS || is_large {
            words.sort();
            return Expansion { words, most_rules };
        }
        let next = |(word, graph): &(Word, Graph)| next_words(grammar, &rules, word, graph);
        round = round.iter().flat_map(next).collect();
        most_rules += 1;
    }
}

fn next_words<'s>(
    grammar: &Grammar,
    rules: &[Vec<Written<'s>>],
    word: &Word,
    graph: &Graph,
) -> Vec<(Word, Graph<'s>)> {
    let mut next = Vec::new();
    for (number, alternatives) in rules.iter().enumerate() {
        let results = alternatives.iter().flat_map(|rule| match grammar.language {
            Language::Lr => rule.apply(graph),
            Language::Tdl => rule.apply_without_transfer(graph),
        });
        for result in results {
            note_if(alternatives.len() > 1, "rule with alternatives");
            note_if(word.rules.contains(&number), "rule applied again");
            let length = |graph: &Graph| Some(graph.spine(graph.get(graph.root, "L")?).0);
            if let Some((before, after)) = length(graph).zip(length(&result)) {
                note_if(after > before, "list grows");
                note_if(after < before, "list shrinks");
            }
            for form in spell(&grammar.rules[number].spelling, &word.form) {
                let rules = [&word.rules[..], &[number]].concat();
                next.push((
                    Word {
                        rules,
                        form,
                        ..word.clone()
                    },
                    result.clone(),
                ));
            }
        }
    }
    next
}
