//! Takes a compiled grammar, gives the data of its report, as `report/src/data.js` declares them.

use std::collections::HashMap;
use std::path::Path;

use lr_compiler::inspect::{Alternative, Inspector, Nodes, Place, Transfer};
use lr_runtime::{Entry, FlatNode, Rule, Word};
use serde_json::{Value, json};

/// The words of all entries together, and the bounds on one entry's share of them.
const WORDS: usize = 200_000;
const FEWEST_WORDS: usize = 4;
const MOST_WORDS: usize = 60;
/// A larger lexicon's words come without their structures.
const MOST_ENTRIES_WITH_STRUCTURES: usize = 400;

/// Numbers for texts, in the order in which they are first met.
#[derive(Default)]
struct Texts {
    texts: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Texts {
    fn number(&mut self, text: &str) -> usize {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.numbers.insert(text.to_owned(), self.texts.len());
        self.texts.push(text.to_owned());
        self.texts.len() - 1
    }
}

struct Gatherer<'l> {
    inspector: Inspector<'l>,
    rule_numbers: HashMap<&'l str, usize>,
    types: Texts,
    features: Texts,
    /// Each as JSON, which the page parses only when it shows it.
    structures: Texts,
    /// The types of the nodes whose features are left out.
    folded: Texts,
}

pub fn gather(inspector: Inspector, grammar: &Path) -> Value {
    let (lexicon, lists) = (inspector.lexicon, inspector.list_types());
    let mut gatherer = Gatherer {
        inspector,
        rule_numbers: lexicon.rules().map(Rule::name).zip(0..).collect(),
        types: Texts::default(),
        features: Texts::default(),
        structures: Texts::default(),
        folded: Texts::default(),
    };
    let classes = inspector.classes();
    let members = classes.iter().zip(0..).flat_map(|(class, number)| {
        class
            .entries
            .iter()
            .map(move |entry| (entry.name(), number))
    });
    let class_numbers: HashMap<&str, usize> = members.collect();
    let states: Value = (0..inspector.state_count())
        .map(|state| gatherer.state(state))
        .collect();
    let rules: Value = lexicon.rules().map(|rule| gatherer.rule(rule)).collect();
    let shapes: Vec<Vec<_>> = inspector
        .shapes()
        .map(|bases| bases.iter().map(|base| gatherer.structure(base)).collect())
        .collect();
    let entries: Value = lexicon
        .entries()
        .map(|entry| gatherer.entry(entry, class_numbers[entry.name()]))
        .collect();
    let constraints = gatherer.constraints();
    json!({
        "title": title(grammar),
        "typeCount": lexicon.types().len(),
        "lists": {"list": lists.list, "cons": lists.cons, "null": lists.null},
        "starts": classes.iter().map(|class| class.start).collect::<Value>(),
        "states": states,
        "rules": rules,
        "shapes": shapes,
        "entries": entries,
        "constraints": constraints,
        "types": gatherer.types.texts,
        "features": gatherer.features.texts,
        "structures": gatherer.structures.texts,
    })
}

/// A DELPH-IN grammar goes by its folder, since all have a file `ace/config.tdl`.
fn title(grammar: &Path) -> String {
    let path = grammar
        .canonicalize()
        .unwrap_or_else(|_| grammar.to_owned());
    let mut names = path.iter().rev().map(|name| name.to_string_lossy());
    names
        .find(|name| name != "config.tdl" && name != "ace")
        .unwrap_or_default()
        .into_owned()
}

/// Without its folders, which would tell readers of the author's machine.
fn shown_place(place: Option<&Place>) -> String {
    place.map_or(String::new(), |place| {
        format!(
            "{}:{}",
            place.file.file_name().unwrap_or_default().display(),
            place.line
        )
    })
}

impl<'l> Gatherer<'l> {
    fn numbers(&self, rules: &[Rule]) -> Vec<usize> {
        rules
            .iter()
            .map(|rule| self.rule_numbers[rule.name()])
            .collect()
    }

    fn state(&self, state: usize) -> Vec<usize> {
        let transitions = self.inspector.transitions(state);
        transitions
            .flat_map(|each| [self.rule_numbers[each.rule.name()], each.to])
            .collect()
    }

    fn rule(&mut self, rule: Rule) -> Value {
        let facts = self.inspector.rule_facts(rule);
        let transfer =
            |each: &Transfer| json!([each.path, each.species, each.keeps_type, each.features]);
        let alternative = |each: &Alternative| {
            json!({
                "structure": self.structure(&each.structure),
                "shared": each.shared,
                "transfers": each.transfers.iter().map(transfer).collect::<Value>(),
            })
        };
        let alternatives: Value = facts.alternatives.iter().map(alternative).collect();
        json!({
            "name": rule.name(),
            "place": shown_place(facts.place.as_ref()),
            "alternatives": alternatives,
            "prefixes": facts.prefixes,
            "suffixes": facts.suffixes,
            "irregulars": facts.irregulars,
            "spells": rule.spells(),
            "followers": self.numbers(&self.inspector.followers(rule)),
        })
    }

    fn entry(&mut self, entry: Entry<'l>, class: usize) -> Value {
        let (inspector, count) = (self.inspector, self.inspector.lexicon.entries().len());
        let word = |word: Word| {
            let (form, rules) = (word.form(), self.numbers(&word.rules()));
            if count > MOST_ENTRIES_WITH_STRUCTURES {
                return json!([form, rules]);
            }
            json!([
                form,
                rules,
                self.structure(&inspector.brief(word.structure()))
            ])
        };
        let mut words = entry.words();
        let first: Value = words
            .by_ref()
            .take((WORDS / count).clamp(FEWEST_WORDS, MOST_WORDS))
            .map(word)
            .collect();
        json!({
            "name": entry.name(),
            "stem": entry.stem(),
            "group": class,
            "shape": inspector.shape(entry),
            "strings": inspector.own_strings(entry),
            "words": first,
            "more": words.next().is_some() || words.truncated(),
        })
    }

    fn structure(&mut self, nodes: &Nodes) -> usize {
        let mut node = |node: &FlatNode| match node {
            FlatNode::Text { string } => self
                .inspector
                .placeholder(string)
                .map_or(json!(string), |own| json!(own)),
            FlatNode::Typed { ty, features } => {
                if features.is_empty() {
                    self.folded.number(ty);
                }
                let values = features
                    .iter()
                    .flat_map(|(feature, &value)| [self.features.number(feature), value]);
                [self.types.number(ty)].into_iter().chain(values).collect()
            }
        };
        let all: Value = nodes.nodes.iter().map(&mut node).collect();
        self.structures
            .number(&json!([all, nodes.roots, nodes.appends]).to_string())
    }

    /// Pairs of a type with features and its structure, for all that unfolding can reach.
    fn constraints(&mut self) -> Vec<[usize; 2]> {
        let (mut constraints, mut done) = (Vec::new(), 0);
        while let Some(ty) = self.folded.texts.get(done).cloned() {
            if let Some(nodes) = self
                .inspector
                .constraint(&ty)
                .filter(|nodes| nodes.nodes.len() > 1)
            {
                constraints.push([self.types.number(&ty), self.structure(&nodes)]);
            }
            done += 1;
        }
        constraints
    }
}
