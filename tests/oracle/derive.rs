//! Free application: takes a grammar, tries every rule on every word, and gives the words.

use std::collections::{BTreeMap, BTreeSet};

use super::grammar::{Description, Entry, Grammar, Language};
use super::graph::Graph;
use super::rule::{self, Written};
use super::signature::Signature;
use super::spelling::{Direction, Speller};
use super::tally::{note, note_if};

/// The search stops after this many rules, or after a round with many words or a large one.
const MOST_RULES: usize = 6;
const MANY_NODES: usize = 80;
const MANY_APPENDS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    pub entry: usize,
    pub rules: Vec<usize>,
    /// As it is shown.
    pub form: String,
    pub structure: String,
}

impl Word {
    /// The same for all variants of one word. They may differ in letter case. In TDL, where a
    /// derivation is a word, they may also have kept different forms from along the way.
    pub fn identity(&self, grammar: &Grammar) -> Word {
        Word {
            form: grammar.compared(&self.form),
            structure: match grammar.language {
                Language::Lr => self.structure.clone(),
                Language::Tdl => String::new(),
            },
            ..self.clone()
        }
    }
}

pub struct Expansion {
    /// All that at most `most_rules` applications derive, each in all its variants.
    pub words: BTreeSet<Word>,
    pub most_rules: usize,
}

#[derive(Clone)]
struct Derived<'s> {
    word: Word,
    graph: Graph<'s>,
    spelling_rules: usize,
    /// The spelling rules that have left the form as it was, where TDL allows that once.
    idle: BTreeSet<usize>,
}

struct Deriver<'s> {
    grammar: &'s Grammar,
    rules: Vec<Vec<Written<'s>>>,
    direction: Direction,
}

pub fn bases<'s>(signature: &'s Signature<'s>, body: &Description) -> Vec<Graph<'s>> {
    let alternatives = body.alternatives().into_iter();
    alternatives
        .filter_map(|alternative| Graph::of(signature, &alternative))
        .flat_map(Graph::solutions)
        .collect()
}

/// The body of an entry that has no disjunction, with those of its defaults that fit.
fn with_defaults<'s>(signature: &'s Signature<'s>, entry: &Entry) -> Description {
    entry
        .defaults
        .iter()
        .fold(entry.body.clone(), |body, default| {
            let both = Description::And(vec![body.clone(), default.clone()]);
            let fits = Graph::of(signature, &both).is_some();
            note(if fits {
                "default holds"
            } else {
                "default gives way"
            });
            if fits { both } else { body }
        })
}

fn is_word<'s>(grammar: &Grammar, signature: &'s Signature<'s>, graph: &Graph<'s>) -> bool {
    let fits = |mut test: Graph<'s>| {
        let root = test.absorb(graph);
        test.unify(test.root, root).is_some() && !test.solutions().is_empty()
    };
    let is_word = grammar
        .words
        .as_ref()
        .is_none_or(|words| bases(signature, words).into_iter().any(fits));
    note_if(!is_word, "bound stem");
    is_word
}

pub fn expand<'s>(
    grammar: &'s Grammar,
    signature: &'s Signature<'s>,
    direction: Direction,
    many_words: usize,
) -> Expansion {
    let written = |rule| rule::alternatives(signature, rule);
    let deriver = Deriver {
        grammar,
        rules: grammar.rules.iter().map(written).collect(),
        direction,
    };
    let mut round = deriver.entries(signature);
    let (mut words, mut first_rules, mut most_rules) = (BTreeSet::new(), BTreeMap::new(), 0);
    loop {
        // Sorted, so that of two derivations of a word the one with the earlier rules is kept.
        round.sort_by(|one, other| one.word.rules.cmp(&other.word.rules));
        let mut seen = BTreeSet::new();
        round.retain_mut(|derived| {
            let Derived { word, graph, .. } = derived;
            *graph = graph.trimmed();
            word.structure = graph.canonical();
            let key = (
                word.entry,
                grammar.compared(&word.form),
                word.structure.clone(),
            );
            let is_first = *first_rules.entry(key).or_insert(word.rules.clone()) == word.rules;
            note_if(!is_first, "derived twice");
            note_if(!graph.appends.is_empty(), "waiting append");
            (is_first || grammar.language == Language::Tdl)
                && seen.insert((word.clone(), derived.idle.clone()))
        });
        let free = round
            .iter()
            .filter(|derived| is_word(grammar, signature, &derived.graph));
        words.extend(free.map(|derived| derived.word.clone()));
        let is_large = |Derived { graph, .. }: &Derived| {
            graph.nodes.len() > MANY_NODES || graph.appends.len() > MANY_APPENDS
        };
        if most_rules == MOST_RULES || round.len() > many_words || round.iter().any(is_large) {
            return Expansion { words, most_rules };
        }
        round = round
            .iter()
            .flat_map(|each| deriver.next_words(each))
            .collect();
        most_rules += 1;
    }
}

impl<'s> Deriver<'s> {
    fn entries(&self, signature: &'s Signature<'s>) -> Vec<Derived<'s>> {
        let mut all = Vec::new();
        for (number, entry) in self.grammar.entries.iter().enumerate() {
            let bases = bases(signature, &with_defaults(signature, entry));
            note_if(bases.len() > 1, "entry with alternatives");
            all.extend(bases.into_iter().map(|base| Derived {
                word: Word {
                    entry: number,
                    rules: Vec::new(),
                    form: entry.stem.to_owned(),
                    structure: String::new(),
                },
                graph: match self.grammar.language {
                    Language::Lr => base,
                    Language::Tdl => base.with_orthography(entry.stem),
                },
                spelling_rules: 0,
                idle: BTreeSet::new(),
            }));
        }
        all
    }

    fn next_words(&self, input: &Derived<'s>) -> Vec<Derived<'s>> {
        let mut next = Vec::new();
        for (number, alternatives) in self.rules.iter().enumerate() {
            let results = alternatives
                .iter()
                .flat_map(|rule| match self.grammar.language {
                    Language::Lr => rule.apply(&input.graph),
                    Language::Tdl => rule.apply_without_transfer(&input.graph),
                });
            for result in results {
                note_if(alternatives.len() > 1, "rule with alternatives");
                note_if(input.word.rules.contains(&number), "rule applied again");
                let length = |graph: &Graph| Some(graph.spine(graph.get(graph.root, "L")?).0);
                if let Some((before, after)) = length(&input.graph).zip(length(&result)) {
                    note_if(after > before, "list grows");
                    note_if(after < before, "list shrinks");
                }
                next.extend(self.spelled(input, number, &result));
            }
        }
        next
    }

    /// The words with the structure `result` that a rule's spelling makes.
    fn spelled(&self, input: &Derived<'s>, rule: usize, result: &Graph<'s>) -> Vec<Derived<'s>> {
        let (grammar, stem) = (self.grammar, &input.word.form);
        let speller = Speller {
            grammar,
            spelling: &grammar.rules[rule].spelling,
            direction: self.direction,
            entry: input.word.entry,
        };
        let spells = !speller.spelling.is_silent();
        if spells && input.spelling_rules == grammar.most_spelling_rules {
            note("too many spelling rules");
            return Vec::new();
        }
        let derive = |form: String| {
            let (mut graph, mut idle) = (result.clone(), input.idle.clone());
            if grammar.language == Language::Tdl {
                let is_idle = spells && grammar.compared(&form) == grammar.compared(stem);
                if is_idle && !idle.insert(rule) {
                    note("idle a second time");
                    return None;
                }
                match spells || !graph.has_orthography() {
                    true => graph = graph.with_orthography(&form),
                    false => note("orthography handed on"),
                }
            }
            Some(Derived {
                word: Word {
                    rules: [&input.word.rules[..], &[rule]].concat(),
                    form,
                    ..input.word.clone()
                },
                graph,
                spelling_rules: input.spelling_rules + usize::from(spells),
                idle,
            })
        };
        let forms = speller.spell(stem, input.spelling_rules == 0);
        forms.into_iter().filter_map(derive).collect()
    }
}
