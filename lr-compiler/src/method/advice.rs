//! End of section 4. Takes a lifted structure and its words, says whether a parser should delay them.
//!
//! One lifted edge stands for all the words, so it saves edges unless it builds phrases that none of
//! them would. Phrases multiply in three ways: more rules apply to an edge, it takes more kinds of
//! sister, or a list that nothing has closed lets the same rule apply again and again. So delay is
//! advised only where
//!
//! - two or more of the words can enter a phrase, since else there is no edge to save,
//! - at each daughter, the lifted structure has all the types of the quick check that the words
//!   which fit there have in common, so it fits no daughter that rejects them all,
//! - as a daughter, it accepts no rule's phrases as its sisters that all of the words reject, and
//! - it leaves the length of no list open that all of the words have decided.
//!
//! A lifted edge then starts no kind of phrase, and takes no more sisters or other kinds of them,
//! than the words do. It may still accept a single sister that each word rejects, as for its
//! agreement. No feature is known by name: the lists that count are those from which a phrase rule
//! takes an element, or which it requires to be empty.

mod sisters;

use std::collections::BTreeSet;

use lr_runtime::internal::format::lifts::Advice;
use lr_runtime::internal::format::phrases::Phrases;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, Outline, View};
use lr_runtime::internal::ids::{FeatureId, Id};

use self::sisters::Place;
use super::automaton::Automaton;
use super::daughters::PhraseRule;
use super::routes::Routes;
use crate::source::limits;
use crate::typing::Paths;

pub struct Adviser<'a> {
    phrases: Phrases<'a>,
    rules: &'a [PhraseRule],
    /// Those of all rules, in order.
    daughters: Vec<(View<'a>, Outline)>,
    mothers: Vec<(View<'a>, Outline)>,
    /// The features whose lists phrase rules look into. With no phrase rules, every list counts.
    valence: Option<BTreeSet<FeatureId>>,
}

impl<'a> Adviser<'a> {
    pub fn new(signature: &Signature, rules: &'a [PhraseRule], phrases: Phrases<'a>) -> Self {
        let daughters: Vec<&Graph> = rules
            .iter()
            .flat_map(|rule| &rule.daughters)
            .map(|(_, graph)| graph)
            .collect();
        let mut valence = BTreeSet::new();
        for daughter in &daughters {
            for at in Paths::new(signature, daughter, &[daughter.root]).nodes {
                let node = daughter.view_at(at);
                let lists = node
                    .children(signature)
                    .filter(|&(_, value)| !node.is_leaf() && is_decided(signature, value));
                valence.extend(lists.map(|(feature, _)| feature));
            }
        }
        let outlined =
            |sign: &'a Graph| (sign.view(), Outline::of(signature, &phrases, sign.view()));
        Adviser {
            valence: (!daughters.is_empty()).then_some(valence),
            rules,
            daughters: daughters.into_iter().map(outlined).collect(),
            mothers: rules.iter().map(|rule| outlined(&rule.mother)).collect(),
            phrases,
        }
    }

    /// `routes` lead to more than one word.
    pub fn advise(
        &self,
        signature: &Signature,
        automaton: &Automaton,
        routes: &Routes,
        lifted: &Graph,
    ) -> Advice {
        if routes.has_cycle() {
            return Advice::Endless;
        }
        let finals = routes.stages.iter().filter(|stage| stage.is_final);
        let graphs: Vec<&Graph> = finals
            .flat_map(|stage| automaton.states[stage.state].free_words())
            .map(|word| &**word)
            .collect();
        let words = Vec::from_iter(graphs.iter().map(|word| word.view()));
        let opens_a_list = self.open_lists(signature, lifted).iter().any(|path| {
            words.iter().all(|word| {
                word.follow(signature, path.iter().copied())
                    .is_some_and(|list| is_decided(signature, list))
            })
        });
        if opens_a_list {
            return Advice::Derive;
        }
        let outline = |sign: View| Outline::of(signature, &self.phrases, sign);
        let (own, theirs) = (
            outline(lifted.view()),
            Vec::from_iter(words.iter().copied().map(outline)),
        );
        let says_less = |(_, daughter): &(View, Outline)| {
            let fitting = theirs.iter().filter(|word| !daughter.excludes(word));
            !daughter.excludes(&own) && has_other_facts(fitting, [&own, daughter])
        };
        let enters_a_phrase = |&(word, outline): &(&View, &Outline)| {
            self.daughters.is_empty()
                || self.daughters.iter().any(|daughter| {
                    !daughter.1.excludes(outline) && daughter.0.may_unify(signature, *word)
                })
        };
        let has_two_uses = || {
            words
                .iter()
                .zip(&theirs)
                .filter(enters_a_phrase)
                .nth(1)
                .is_some()
        };
        if self.daughters.iter().any(says_less)
            || !has_two_uses()
            || self.takes_other_sisters(signature, (lifted, &own), &graphs)
        {
            Advice::Derive
        } else {
            Advice::Delay
        }
    }

    /// Whether the lifted structure, as a daughter, accepts the phrases of some rule as its sisters
    /// where none of the words does.
    fn takes_other_sisters(
        &self,
        signature: &Signature,
        (lifted, outline): (&Graph, &Outline),
        words: &[&Graph],
    ) -> bool {
        let places = self.rules.iter().flat_map(|rule| {
            let paths = rule.daughters.iter().map(|(path, _)| path);
            paths.map(move |path| (rule, path))
        });
        let mut places = (places.zip(&self.daughters))
            .filter(|((rule, _), own)| rule.daughters.len() > 1 && !own.1.excludes(outline));
        places.any(|((rule, path), _)| {
            let place = Place {
                signature,
                phrases: &self.phrases,
                rule,
                path,
            };
            place.admits_other_sisters(lifted, words, &self.mothers)
        })
    }

    /// The paths to the ends of a structure's valence lists that may or may not go on.
    fn open_lists(&self, signature: &Signature, lifted: &Graph) -> Vec<Vec<FeatureId>> {
        let Some(lists) = signature.lists() else {
            return Vec::new();
        };
        let (mut open, mut is_seen) = (Vec::new(), vec![false; lifted.cells.len()]);
        let mut work = vec![(lifted.view(), Vec::new())];
        while let Some((node, path)) = work.pop() {
            for (feature, value) in node.children(signature) {
                let path = || [path.as_slice(), &[feature]].concat();
                if signature.subsumes(lists.list, value.ty(signature)) {
                    let (length, end) = value.spine(signature);
                    if self
                        .valence
                        .as_ref()
                        .is_none_or(|valence| valence.contains(&feature))
                        && !end.is_null(signature)
                    {
                        open.push([path(), vec![lists.rest; length]].concat());
                    }
                } else if signature.has_features(value.ty(signature))
                    && path().len() < limits::VALENCE_DEPTH
                {
                    // Below a leaf there is no sharing to notice, so only the depth ends the walk there.
                    let is_new = value
                        .address_in(lifted)
                        .map_or(path().len() < limits::VALENCE_DEPTH / 2, |at| {
                            !std::mem::replace(&mut is_seen[at.index()], true)
                        });
                    work.extend(is_new.then(|| (value, path())));
                }
            }
        }
        open
    }
}

/// Whether some fact of the quick check holds of all `words`, and of neither of `known`.
fn has_other_facts<'o>(words: impl Iterator<Item = &'o Outline>, known: [&Outline; 2]) -> bool {
    let [one, other] = known.map(|outline| outline.to_units());
    let mut facts = Vec::from_iter(one.iter().zip(other).map(|(one, other)| !(one | other)));
    for word in words {
        facts
            .iter_mut()
            .zip(word.to_units())
            .for_each(|(facts, own)| *facts &= own);
    }
    facts.iter().any(|&facts| facts != 0)
}

fn is_decided(signature: &Signature, list: View) -> bool {
    signature.lists().is_some_and(|lists| {
        [lists.null, lists.cons]
            .iter()
            .any(|&ty| signature.subsumes(ty, list.ty(signature)))
    })
}
