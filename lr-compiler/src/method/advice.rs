//! End of section 4. Takes a lifted structure and its words, says whether delay is likely to pay.
//!
//! A parser that works with a lifted structure whose valence is open builds every phrase that any
//! valence allows. No feature is known by name: valence is whatever list the grammar's phrase
//! rules take an element from.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::{Graph, View};
use lr_runtime::raw::image::Advice;
use lr_runtime::raw::signature::Signature;

use super::expansion::Automaton;
use super::lift::Paths;
use crate::describe::paths::Paths as GraphPaths;

pub struct Adviser {
    /// For each feature, whether phrase rules look into its list.
    is_valence: Vec<bool>,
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
        Adviser { is_valence }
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
        let open = self.open_lists(signature, lifted);
        let finals = paths.nodes.iter().filter(|node| node.is_final);
        let mut words = finals.flat_map(|node| &automaton.states[node.state].words);
        let decides = |word: &Graph, path: &[u32]| {
            word.view()
                .follow(signature, path.iter().copied())
                .is_some_and(|list| is_decided(signature, list))
        };
        if words.any(|word| open.iter().any(|path| decides(word, path))) {
            Advice::Expand
        } else {
            Advice::Delay
        }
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

fn is_decided(signature: &Signature, list: View) -> bool {
    list.is_null(signature) || signature.subsumes(signature.built_ins.cons, list.ty(signature))
}
