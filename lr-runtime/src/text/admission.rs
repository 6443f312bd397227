//! Which tokens an entry takes.
//!
//! Only an *excerpt* of an entry matters for that, and many entries have the same. So each excerpt
//! is unified once with each list of skeletons, and what is left to do for a token is to compare
//! strings.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::error::{ScanError, Scanned};
use super::index::{Index, Skeletons};
use super::skeleton::{Skeleton, Source, Trial, graph_of};
use crate::derive::{TokenList, TokenRoles};
use crate::format::signature::Signature;
use crate::format::text::{MappingRuleId, Path, TextRules};
use crate::graph::{Failure, Graph, Outcome, Unifier};
use crate::ids::{Address, EntryId, IdVec, RuleId, TypeId};
use crate::{Entry, Lexicon, limits};

crate::declare_ids! {
    ExcerptId,
    ListId,
}

/// A spot of a filtering rule: the rule, and the spot's number in it.
pub(super) type FilterSpot = (MappingRuleId, usize);

/// How an entry takes tokens with certain skeletons.
pub(super) struct Admission {
    conditions: Vec<(usize, Source)>,
    /// Those that its words may fit, rule by rule.
    pub spots: Vec<FilterSpot>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Excerpt {
    /// The root is the list of tokens. The anchors are the last token, and then the value at each
    /// of `Admissions::tested_paths`.
    graph: Graph,
    /// How many tokens it takes.
    words: usize,
}

/// A list of tokens without their strings.
struct List {
    skeleton: Skeleton,
    last: Address,
    excluded: SmallVec<[RuleId; 6]>,
    /// The generic entries that may take it, once that has been asked.
    generics: Option<Vec<(EntryId, Arc<Admission>)>>,
}

/// The tests of a spot that tell for all words of an entry, each with the number of its path.
type LastingTests = Vec<(usize, TypeId)>;

pub(super) struct Admissions<'l> {
    lexicon: &'l Lexicon<'l>,
    /// `None` where tokens have no structures.
    token_type: Option<TypeId>,
    roles: Arc<TokenRoles>,
    /// The list that each rule which tests tokens asks for.
    rule_tests: Vec<(RuleId, Graph)>,
    tested_paths: Vec<Path>,
    spot_tests: Vec<(FilterSpot, LastingTests)>,
    of_entries: FxHashMap<EntryId, Option<ExcerptId>>,
    excerpts: IdVec<ExcerptId, Excerpt>,
    excerpt_ids: FxHashMap<Excerpt, ExcerptId>,
    lists: IdVec<ListId, List>,
    list_ids: FxHashMap<Skeletons, Option<ListId>>,
    known: FxHashMap<(ExcerptId, ListId), Option<Arc<Admission>>>,
    /// About what all that takes.
    cells: usize,
}

impl Admission {
    /// `texts` are the strings of the tokens.
    #[inline]
    pub fn allows(&self, texts: &[&str]) -> bool {
        self.conditions.iter().all(|(hole, source)| match source {
            Source::Hole(other) => texts[*hole] == texts[*other],
            Source::Literal(text) => texts[*hole] == &**text,
        })
    }
}

/// A clash is no result, and a limit is an error.
fn unless_clash<T>(outcome: Outcome<T>) -> Scanned<Option<T>> {
    match outcome {
        Err(Failure::Limit) => Err(ScanError::too_many(
            "cells in a word",
            limits::STRUCTURE_CELLS,
        )),
        outcome => Ok(outcome.ok()),
    }
}

impl<'l> Admissions<'l> {
    pub fn new(lexicon: &'l Lexicon<'l>, rules: &TextRules) -> Self {
        let (mut tested_paths, mut spot_tests) = (Vec::new(), Vec::new());
        for (id, rule) in rules.filter_rules.with_ids() {
            for (number, spot) in rule.spots.iter().enumerate() {
                let lasting = spot.types.iter().filter(|test| test.is_lasting);
                let tests = lasting.map(|test| {
                    tested_paths.push(test.path.clone());
                    (tested_paths.len() - 1, test.ty)
                });
                spot_tests.push(((id, number), tests.collect()));
            }
        }
        let rule_tests = rules.token_tests.iter().map(|test| {
            let root = test.list.places[0];
            (
                test.rule,
                Graph {
                    root,
                    ..graph_of(&test.list)
                },
            )
        });
        Admissions {
            lexicon,
            token_type: rules.token.ty,
            roles: Arc::new(TokenRoles {
                list: rules.token.of_entry.clone(),
                last: rules.token.last_of_entry.clone(),
                are_kept: rules.keeps_tokens.clone(),
                known: Default::default(),
            }),
            rule_tests: rule_tests.collect(),
            tested_paths,
            spot_tests,
            of_entries: FxHashMap::default(),
            excerpts: IdVec::default(),
            excerpt_ids: FxHashMap::default(),
            lists: IdVec::default(),
            list_ids: FxHashMap::default(),
            known: FxHashMap::default(),
            cells: 0,
        }
    }

    /// Whether it should make way for a new one before the next line.
    pub fn is_full(&self) -> bool {
        self.cells > limits::ADMISSION_CELLS
    }

    fn keep(&mut self, cells: usize) -> Scanned {
        self.cells += cells + limits::WORD_OVERHEAD;
        match self.cells > limits::HELD_CELLS {
            true => Err(ScanError::too_many("cells of tokens", limits::HELD_CELLS)),
            false => Ok(()),
        }
    }

    /// `None` if no list can hold such tokens.
    pub fn list(&mut self, index: &Index, skeletons: Skeletons) -> Scanned<Option<ListId>> {
        if let Some(&known) = self.list_ids.get(&skeletons) {
            return Ok(known);
        }
        let signature = self.lexicon.signature();
        let graphs = skeletons.iter().map(|&id| &index.skeletons[id].skeleton.0);
        let mut id = None;
        if let Some((graph, last)) = unless_clash(list_of(signature, graphs))? {
            self.keep(graph.cells.len())?;
            let fails = |wanted: &Graph| !wanted.view().may_unify(signature, graph.view());
            let failed = self.rule_tests.iter().filter(|(_, wanted)| fails(wanted));
            id = Some(self.lists.add(List {
                excluded: failed.map(|&(rule, _)| rule).collect(),
                skeleton: Skeleton(graph),
                last,
                generics: None,
            }));
        }
        self.list_ids.insert(skeletons, id);
        Ok(id)
    }

    /// The list with these strings in it.
    pub fn tokens(&self, list: ListId, texts: &[&str]) -> Option<TokenList> {
        let list = &self.lists[list];
        self.token_type.map(|_| TokenList {
            roles: Arc::clone(&self.roles),
            graph: list.skeleton.filled(texts.iter().copied()),
            last: list.last,
            excluded: list.excluded.clone(),
        })
    }

    /// `words` is the number of tokens in the list.
    pub fn of_native(
        &mut self,
        entry: Entry,
        list: ListId,
        words: usize,
    ) -> Scanned<Option<Arc<Admission>>> {
        match self.excerpt(entry)? {
            Some(excerpt) if self.excerpts[excerpt].words == words => self.admission(excerpt, list),
            _ => Ok(None),
        }
    }

    pub fn of_generics(&mut self, list: ListId) -> Scanned<&[(EntryId, Arc<Admission>)]> {
        if self.lists[list].generics.is_none() {
            let mut found = Vec::new();
            for (id, _) in self.lexicon.image().entries.generics() {
                if let Some(excerpt) = self.excerpt(Entry::new(self.lexicon, id))? {
                    found.extend(self.admission(excerpt, list)?.map(|it| (id, it)));
                }
            }
            self.lists[list].generics = Some(found);
        }
        Ok(self.lists[list].generics.as_deref().unwrap_or_default())
    }

    /// `None` if the entry has no place for tokens.
    fn excerpt(&mut self, entry: Entry) -> Scanned<Option<ExcerptId>> {
        if let Some(&known) = self.of_entries.get(&entry.id) {
            return Ok(known);
        }
        let mut cells = 0;
        let id = self.new_excerpt(entry).map(|excerpt| {
            *self
                .excerpt_ids
                .entry(excerpt)
                .or_insert_with_key(|excerpt| {
                    cells = 2 * excerpt.graph.cells.len();
                    self.excerpts.add(excerpt.clone())
                })
        });
        self.of_entries.insert(entry.id, id);
        self.keep(cells).map(|()| id)
    }

    fn new_excerpt(&self, entry: Entry) -> Option<Excerpt> {
        let (image, base) = (self.lexicon.image(), entry.structures().next()?);
        let (signature, base) = (&image.signature, base.graph());
        let orth = base.view().follow(signature, image.orth_path.iter());
        let mut unifier = Unifier::new(signature, base.clone());
        let [list, last] = self.roles.places(&mut unifier).ok()?;
        let mut anchors = vec![last];
        for path in &self.tested_paths {
            let value = unifier.graph.follow(signature, path.iter().copied());
            anchors.push(value.unwrap_or_else(|| unifier.fresh()));
        }
        (unifier.graph.root, unifier.graph.anchors) = (list, anchors);
        Some(Excerpt {
            graph: unifier.graph.canonical(signature)?,
            words: orth.map_or(1, |orth| orth.spine(signature).0),
        })
    }

    fn admission(&mut self, excerpt: ExcerptId, list: ListId) -> Scanned<Option<Arc<Admission>>> {
        if let Some(known) = self.known.get(&(excerpt, list)) {
            return Ok(known.clone());
        }
        let admission = self.new_admission(&self.excerpts[excerpt], &self.lists[list]);
        let admission = unless_clash(admission)?.map(Arc::new);
        self.known.insert((excerpt, list), admission.clone());
        self.keep(0).map(|()| admission)
    }

    fn new_admission(&self, excerpt: &Excerpt, list: &List) -> Outcome<Admission> {
        let (signature, mut graph) = (self.lexicon.signature(), excerpt.graph.clone());
        let (anchors, last) = (
            std::mem::take(&mut graph.anchors),
            list.last.moved_to(graph.end()),
        );
        let mut trial = Trial::new(signature, graph);
        trial.add(excerpt.graph.root, &list.skeleton)?;
        trial.unifier.unify(anchors[0], last)?;
        trial.unifier.settle()?;
        let passes = |&(path, ty): &(usize, TypeId)| {
            signature
                .meet(trial.unifier.type_at(anchors[1 + path]), ty)
                .is_some()
        };
        let fitting = self
            .spot_tests
            .iter()
            .filter(|(_, tests)| tests.iter().all(passes));
        Ok(Admission {
            conditions: trial.conditions()?,
            spots: fitting.map(|&(spot, _)| spot).collect(),
        })
    }
}

/// The list of some tokens, and the address of the last. With no tokens it says nothing.
fn list_of<'g>(
    signature: &Signature,
    tokens: impl ExactSizeIterator<Item = &'g Graph>,
) -> Outcome<(Graph, Address)> {
    let Some(lists) = signature.lists().filter(|_| tokens.len() > 0) else {
        return Ok((Graph::top(), Address::FIRST));
    };
    let mut unifier = Unifier::new(signature, Graph::of_type(signature, lists.cons, 0));
    let (mut list, mut last) = (unifier.graph.root, unifier.graph.root);
    for token in tokens {
        last = unifier.descend(list, lists.first)?;
        unifier.add_graph(last, token)?;
        list = unifier.descend(list, lists.rest)?;
    }
    unifier.narrow(list, lists.null)?;
    unifier.graph.anchors.push(last);
    let mut graph = unifier.graph.canonical(signature).ok_or(Failure::Clash)?;
    let last = graph.anchors.pop().unwrap_or(graph.root);
    Ok((graph, last))
}
