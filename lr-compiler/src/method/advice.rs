//! End of section 4. Takes a lifted structure and its words, says whether delay is likely to pay.
//!
//! Delay pays where one edge stands for many, or saves many rule applications. It loses where the
//! lifted structure builds phrases that no word would, above all when its valence is open. No
//! feature is known by name: valence is whatever list the phrase rules take an element from, and
//! the daughters are the list that each of them fills.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::{Graph, View};
use lr_runtime::raw::image::Advice;
use lr_runtime::raw::signature::Signature;

use super::expansion::Automaton;
use super::lift::Paths;
use crate::describe::paths::Paths as GraphPaths;

/// What it costs a parser to try a word as one daughter of a phrase rule, in lexical rule
/// applications. Both costs are fitted to `compare-modes` on the Grammar Matrix's grammars.
const WORD_COST: usize = 2;
/// The same for a lifted structure, whose phrases are larger, fail later and must be resolved.
const LIFTED_COST: usize = 9;

pub struct Adviser {
    /// For each feature, whether phrase rules look into its list.
    is_valence: Vec<bool>,
    /// What the phrase rules ask of their daughters.
    daughters: Vec<Graph>,
}

impl Adviser {
    /// With no phrase rules to go by, every list counts.
    pub fn new(signature: &Signature, phrase_rules: &[&Graph]) -> Self {
        let mut is_valence = vec![phrase_rules.is_empty(); signature.introducers.len()];
        let lists = signature.built_ins;
        for rule in phrase_rules.iter().filter(|_| lists.first != NONE) {
            for at in GraphPaths::new(signature, rule, &[rule.root]).nodes {
                for (feature, value) in View::new(&rule.cells, at).children(signature) {
                    is_valence[feature as usize] |=
                        !value.is_leaf() && signature.subsumes(lists.cons, value.ty(signature));
                }
            }
        }
        Adviser {
            is_valence,
            daughters: daughters(signature, phrase_rules),
        }
    }

    /// `paths` lead to more than one word.
    pub fn advise(
        &self,
        signature: &Signature,
        automaton: &Automaton,
        paths: &Paths,
        lifted: &Graph,
    ) -> Advice {
        if paths.leaves_first().len() < paths.nodes.len() {
            return Advice::Endless;
        }
        let finals = paths.nodes.iter().filter(|node| node.is_final);
        let words: Vec<&Graph> = finals
            .flat_map(|node| &automaton.states[node.state].words)
            .collect();
        let applications = paths.nodes.iter().map(|node| node.arcs.len()).sum();
        let is_decided_by_a_word = |path: &Vec<u32>| {
            let lists = words
                .iter()
                .map(|word| word.view().follow(signature, path.iter().copied()));
            lists.flatten().any(|list| is_decided(signature, list))
        };
        if self.saves_work(signature, lifted, &words, applications)
            && !(self.open_lists(signature, lifted).iter()).any(is_decided_by_a_word)
        {
            Advice::Delay
        } else {
            Advice::Expand
        }
    }

    /// Weighs deriving the words and trying each in the phrase rules against trying `lifted`.
    /// With no phrase rules to go by, it is taken to.
    fn saves_work(
        &self,
        signature: &Signature,
        lifted: &Graph,
        words: &[&Graph],
        applications: usize,
    ) -> bool {
        let most_per_daughter = words.len() * WORD_COST;
        if applications + most_per_daughter < LIFTED_COST {
            return self.daughters.is_empty();
        }
        let (mut eager, mut delayed) = (applications, 0);
        for daughter in &self.daughters {
            let fits = |sign: &Graph| daughter.view().may_unify(signature, sign.view());
            if !fits(lifted) {
                continue;
            }
            let fitting = words.iter().filter(|word| fits(word)).count();
            eager += fitting * WORD_COST;
            delayed += LIFTED_COST;
            let cannot_catch_up = delayed > eager && most_per_daughter <= LIFTED_COST;
            if fitting == 0 || cannot_catch_up {
                return false;
            }
        }
        delayed <= eager
    }

    /// The paths to the ends of a structure's valence lists that may or may not go on.
    fn open_lists(&self, signature: &Signature, lifted: &Graph) -> Vec<Vec<u32>> {
        const DEEPEST: usize = 12;
        let lists = signature.built_ins;
        let mut open = Vec::new();
        let mut seen = vec![false; lifted.cells.len()];
        let mut work = vec![(lifted.view(), Vec::new())];
        while let Some((node, path)) = work.pop().filter(|_| lists.first != NONE) {
            // What the elements of a list say is no valence of this word.
            for (feature, value) in node
                .children(signature)
                .filter(|&(feature, _)| feature != lists.first)
            {
                let path = || [path.as_slice(), &[feature]].concat();
                if signature.subsumes(lists.list, value.ty(signature)) {
                    let (length, end) = value.spine(signature);
                    if self.is_valence[feature as usize] && !end.is_null(signature) {
                        open.push([path(), vec![lists.rest; length as usize]].concat());
                    }
                } else if !signature.features_of(value.ty(signature)).is_empty()
                    && path().len() < DEEPEST
                    && value
                        .address_in(&lifted.cells)
                        .map_or(path().len() < DEEPEST / 2, |at| {
                            !std::mem::replace(&mut seen[at as usize], true)
                        })
                {
                    work.push((value, path()));
                }
            }
        }
        open
    }
}

fn daughters(signature: &Signature, phrase_rules: &[&Graph]) -> Vec<Graph> {
    let lists = signature.built_ins;
    let length = |rule: &Graph, feature: u32| {
        let (length, end) = rule.view().get(signature, feature)?.spine(signature);
        (length > 0 && end.is_null(signature)).then_some(length as usize)
    };
    let mut features = 0..signature.introducers.len() as u32;
    let is_filled = |feature: &u32| (phrase_rules.iter()).all(|r| length(r, *feature).is_some());
    let Some(feature) = features.find(is_filled) else {
        return Vec::new();
    };
    let daughter = |rule: &Graph, index: usize| {
        let mut part = rule.clone();
        let mut path = [vec![feature], vec![lists.rest; index], vec![lists.first]]
            .concat()
            .into_iter();
        part.root = path.try_fold(rule.root, |at, step| part.child(signature, at, step))?;
        part.canonical(signature)
    };
    let places = phrase_rules
        .iter()
        .flat_map(|&rule| (0..length(rule, feature).unwrap_or(0)).map(move |index| (rule, index)));
    places
        .filter_map(|(rule, index)| daughter(rule, index))
        .collect()
}

fn is_decided(signature: &Signature, list: View) -> bool {
    list.is_null(signature) || signature.subsumes(signature.built_ins.cons, list.ty(signature))
}
