//! Takes a packed chart, and builds the phrases of its whole sentences again with nothing left out.
//!
//! Only now do the rules of delayed entries run, and only for entries that a sentence needs.

use std::rc::Rc;

use lr_runtime::{DelayedEntry, Structure, Word};

use crate::chart::{Chart, EdgeId, Way};
use crate::grammar::Grammar;
use crate::outcome::{Limit, Outcome};
use crate::settings::Settings;
use crate::tree::Tree;

const LONGEST_UNARY_CHAIN: usize = 100;

/// A tree whose words may still be pending in its structure.
enum Draft<'l> {
    Word(Rc<Word<'l>>),
    Pending,
    Phrase(&'l str, Vec<Rc<Draft<'l>>>),
}

/// One of the words or phrases that an edge stands for.
#[derive(Clone)]
struct Sign<'l> {
    structure: Structure<'l>,
    draft: Rc<Draft<'l>>,
    /// How many unary rules in a row have built it.
    unary_chain: usize,
}

struct Unpacker<'c, 'l> {
    grammar: &'c Grammar<'l>,
    settings: Settings,
    /// By edge.
    signs: Vec<Vec<Sign<'l>>>,
    count: usize,
    outcome: Outcome<'l>,
}

pub(crate) fn unpack<'l>(chart: Chart<'_, 'l>) -> Outcome<'l> {
    let Chart {
        grammar,
        settings,
        edges,
        cells,
        outcome,
        ..
    } = chart;
    let whole = cells
        .first()
        .and_then(|row| row.last())
        .map_or(&[][..], |cell| &cell.edges);
    let fits_a_root = |&edge: &EdgeId| {
        grammar
            .roots
            .iter()
            .any(|root| edges[edge].structure.unify(root).is_some())
    };
    let sentences: Vec<EdgeId> = whole.iter().copied().filter(fits_a_root).collect();
    let (mut is_needed, mut work) = (vec![false; edges.len()], sentences.clone());
    while let Some(edge) = work.pop() {
        if std::mem::replace(&mut is_needed[edge], true) {
            continue;
        }
        for way in &edges[edge].ways {
            if let Way::Phrase { daughters, .. } = way {
                work.extend(daughters);
            }
        }
    }

    let mut unpacker = Unpacker {
        grammar,
        settings,
        signs: vec![Vec::new(); edges.len()],
        count: 0,
        outcome,
    };
    for length in 0..cells.len() {
        for cell in cells.iter().filter_map(|row| row.get(length)) {
            let needed = cell.edges.iter().filter(|&&edge| is_needed[edge]);
            unpacker.unpack_span(
                needed.flat_map(|&edge| edges[edge].ways.iter().map(move |way| (edge, way))),
            );
        }
    }
    for edge in sentences {
        for sign in std::mem::take(&mut unpacker.signs[edge]) {
            unpacker.try_roots(&sign);
        }
    }
    unpacker.outcome
}

impl<'l> Unpacker<'_, 'l> {
    /// Unary rules come last and again and again, since their daughters are of the same span.
    fn unpack_span<'w>(&mut self, ways: impl Iterator<Item = (EdgeId, &'w Way<'l>)>)
    where
        'l: 'w,
    {
        let mut unary = Vec::new();
        for (edge, way) in ways {
            match way {
                Way::Word(word) => {
                    self.add_word(edge, word.structure().clone(), Draft::Word(Rc::clone(word)))
                }
                Way::Entry(entry) => self.add_entry(edge, entry),
                Way::Phrase { rule, daughters } if daughters.len() == 1 => {
                    unary.push((edge, *rule, daughters[0], 0))
                }
                Way::Phrase { rule, daughters } => self.attach(
                    edge,
                    *rule,
                    &self.grammar.rules[*rule].structure,
                    daughters,
                    &[],
                ),
            }
        }
        while let Some((edge, rule, daughter, done)) = unary
            .iter_mut()
            .find(|(_, _, daughter, done)| *done < self.signs[*daughter].len())
        {
            let sign = self.signs[*daughter][*done].clone();
            *done += 1;
            let rule_info = &self.grammar.rules[*rule];
            if let Some(whole) =
                self.grammar
                    .attach(&rule_info.structure, rule_info.key, &sign.structure)
                && !self
                    .outcome
                    .note(Limit::UnaryRules, sign.unary_chain >= LONGEST_UNARY_CHAIN)
            {
                self.finish(*edge, *rule, whole, vec![sign.draft], sign.unary_chain + 1);
            }
        }
    }

    /// Endless words stay pending until the sentence has bounded them.
    fn add_entry(&mut self, edge: EdgeId, entry: &DelayedEntry<'l>) {
        if entry.may_be_endless() {
            return self.add_word(edge, entry.delay(), Draft::Pending);
        }
        let mut words = entry.words().max_rules(self.settings.max_rules);
        while !self.is_full()
            && let Some(word) = words.next()
        {
            self.add_word(edge, word.structure().clone(), Draft::Word(Rc::new(word)));
        }
        self.outcome.note(Limit::Words, words.truncated());
    }

    fn add_word(&mut self, edge: EdgeId, structure: Structure<'l>, draft: Draft<'l>) {
        self.add(
            edge,
            Sign {
                structure,
                draft: Rc::new(draft),
                unary_chain: 0,
            },
        );
    }

    /// Fills the daughters after those `filled` with each sign of their edges.
    fn attach(
        &mut self,
        edge: EdgeId,
        rule: usize,
        partial: &Structure<'l>,
        daughters: &[EdgeId],
        filled: &[Rc<Draft<'l>>],
    ) {
        let Some(&next) = daughters.get(filled.len()) else {
            return self.finish(edge, rule, partial.clone(), filled.to_vec(), 0);
        };
        let daughter = self.grammar.rules[rule].daughters.start + filled.len();
        for index in 0..self.signs[next].len() {
            if self.is_full() {
                return;
            }
            let sign = &self.signs[next][index];
            if let Some(longer) = self.grammar.attach(partial, daughter, &sign.structure) {
                self.attach(
                    edge,
                    rule,
                    &longer,
                    daughters,
                    &[filled, &[Rc::clone(&sign.draft)]].concat(),
                );
            }
        }
    }

    /// Pending entries are resolved early where unary rules follow each other, which they could for
    /// ever on what a lifted structure leaves open.
    fn finish(
        &mut self,
        edge: EdgeId,
        rule: usize,
        whole: Structure<'l>,
        daughters: Vec<Rc<Draft<'l>>>,
        unary_chain: usize,
    ) {
        let draft = Rc::new(Draft::Phrase(
            self.grammar.rules[rule].instance.name(),
            daughters,
        ));
        for whole in self.outcome.splits(whole) {
            let sign = Sign {
                structure: whole.without(&self.grammar.deleted_daughters),
                draft: Rc::clone(&draft),
                unary_chain,
            };
            if unary_chain < 2 || sign.structure.pending().is_empty() {
                self.add(edge, sign);
            } else {
                self.resolve(&sign)
                    .into_iter()
                    .for_each(|sign| self.add(edge, sign));
            }
        }
    }

    /// Runs the lexical rules of the entries that are pending in a sign.
    fn resolve(&mut self, sign: &Sign<'l>) -> Vec<Sign<'l>> {
        let mut resolutions = sign.structure.resolve().max_rules(self.settings.max_rules);
        let mut signs = Vec::new();
        while !self
            .outcome
            .note(Limit::Edges, signs.len() >= self.settings.max_edges)
            && let Some(resolution) = resolutions.next()
        {
            let draft = sign.draft.with_words(&mut resolution.words().iter());
            for structure in self.outcome.splits(resolution.into_structure()) {
                signs.push(Sign {
                    structure,
                    draft: Rc::clone(&draft),
                    ..*sign
                });
            }
        }
        self.outcome.note(Limit::Words, resolutions.truncated());
        signs
    }

    /// Records the parses of a sign that spans the sentence.
    fn try_roots(&mut self, sign: &Sign<'l>) {
        let roots = &self.grammar.roots;
        for (index, root) in roots.iter().enumerate() {
            let Some(structure) = sign.structure.unify(root) else {
                continue;
            };
            for Sign {
                structure, draft, ..
            } in self.resolve(&Sign {
                structure,
                ..sign.clone()
            }) {
                let is_counted = roots[..index]
                    .iter()
                    .any(|root| structure.unify(root).is_some());
                let is_bare = matches!(&*draft, Draft::Word(word) if word.rules().is_empty());
                if !is_counted && !is_bare {
                    self.outcome.trees.extend(draft.tree());
                }
            }
        }
    }

    fn add(&mut self, edge: EdgeId, sign: Sign<'l>) {
        if !self.is_full() {
            self.count += 1;
            self.signs[edge].push(sign);
        }
    }

    fn is_full(&mut self) -> bool {
        self.outcome
            .note(Limit::Edges, self.count >= self.settings.max_edges)
    }
}

impl<'l> Draft<'l> {
    /// With `words` in the places that are pending, from left to right.
    fn with_words(self: &Rc<Self>, words: &mut std::slice::Iter<Word<'l>>) -> Rc<Self> {
        match (&**self, words.as_slice().first()) {
            (Draft::Pending, Some(word)) => {
                words.next();
                Rc::new(Draft::Word(Rc::new(word.clone())))
            }
            (Draft::Phrase(rule, daughters), Some(_)) => Rc::new(Draft::Phrase(
                rule,
                daughters
                    .iter()
                    .map(|each| each.with_words(words))
                    .collect(),
            )),
            _ => Rc::clone(self),
        }
    }

    fn tree(&self) -> Option<Tree<'l>> {
        Some(match self {
            Draft::Word(word) => Tree::Word(Box::new(Word::clone(word))),
            Draft::Pending => return None,
            Draft::Phrase(rule, daughters) => Tree::Phrase(
                rule,
                daughters
                    .iter()
                    .map(|each| each.tree())
                    .collect::<Option<_>>()?,
            ),
        })
    }
}
