//! Typed feature structures as values.

mod flat;
mod node;
mod print;
mod unify;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub use flat::{Flat, FlatError, FlatNode};
pub use node::Node;
pub use unify::UnifyError;

use crate::derive::{Body, Built, Recipe};
use crate::graph::{self, Graph, Outline};
use crate::ids::{Address, FeatureId};
use crate::limits;
use crate::{DelayedEntry, Feature, Lexicon};

/// A typed feature structure. It has all the features of its types, satisfies their constraints
/// and has no cycle. No operation changes it: each gives a new one.
///
/// Two are equal if they have the same types, strings, reentrancies, waiting appends and pending
/// entries. `{}` prints one as a description on one line, and `{:#}` over several.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::{LEXICON, features::*, types};
/// let past = LEXICON.top().with(&[HEAD, FORM], types::PAST).unwrap();
/// assert_eq!(past.to_string(), "word & [ COMPS list, HEAD verb & [ FORM past ], SUBJ list ]");
///
/// assert!(types::WORD.structure().subsumes(&past));
/// assert!(past.unify_at(&[HEAD], &types::NOUN.structure()).is_none());
/// ```
#[derive(Clone)]
pub struct Structure<'l> {
    pub(crate) lexicon: &'l Lexicon<'l>,
    pub(crate) body: Body,
    /// One for each of the graph's anchors.
    pub(crate) pending: Vec<DelayedEntry<'l>>,
}

impl<'l> Structure<'l> {
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, graph: Graph) -> Self {
        Structure::with_body(lexicon, Body::built(Built::new(graph)))
    }

    #[inline]
    pub(crate) fn with_body(lexicon: &'l Lexicon<'l>, body: Body) -> Self {
        Structure {
            lexicon,
            body,
            pending: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn into_body(self) -> Body {
        self.body
    }

    #[inline]
    pub(crate) fn built(&self) -> &Arc<Built> {
        self.body.get(&self.lexicon.engine)
    }

    #[inline]
    pub(crate) fn graph(&self) -> &Graph {
        &self.built().graph
    }

    #[inline]
    pub(crate) fn outline(&self) -> &Outline {
        self.built().outline(self.lexicon.image())
    }

    /// Builds it now, so that no operation on it has to.
    #[inline]
    pub(crate) fn of_recipe(lexicon: &'l Lexicon<'l>, recipe: Recipe) -> Self {
        Structure::with_body(lexicon, Body::lazy(recipe)).finished()
    }

    #[inline]
    pub(crate) fn finished(self) -> Self {
        self.built();
        self
    }

    /// Its outermost node.
    #[inline]
    pub fn root(&self) -> Node<'_, 'l> {
        Node {
            lexicon: self.lexicon,
            view: self.graph().view(),
        }
    }

    /// The node at a path, if the types on the way have those features.
    #[inline]
    pub fn get(&self, path: &[Feature<'_>]) -> Option<Node<'_, 'l>> {
        path.iter()
            .try_fold(self.root(), |node, &feature| node.get(feature))
    }

    /// Whether two paths lead to the very same node.
    pub fn shares(&self, one: &[Feature<'_>], other: &[Feature<'_>]) -> bool {
        let mut graph = self.graph().clone();
        let one = self.reach(&mut graph, one);
        one.zip(self.reach(&mut graph, other))
            .is_some_and(|(one, other)| graph.resolve(one).0 == graph.resolve(other).0)
    }

    /// The part at a path, as a structure of its own. Pending entries come along.
    pub fn part(&self, path: &[Feature<'_>]) -> Option<Self> {
        let mut graph = self.graph().clone();
        graph.root = self.reach(&mut graph, path)?;
        Some(self.compacted(&graph))
    }

    /// A compact copy without these features of the root, as a parser deletes the daughters of
    /// a phrase. Pending entries come along, also from under those features.
    #[must_use]
    pub fn without(&self, features: &[Feature<'_>]) -> Self {
        let mut graph = self.graph().with_room(limits::SPARE_CELLS);
        graph.delete(self.lexicon.signature(), self.own_ids(features));
        self.compacted(&graph)
    }

    /// A compact copy without these features, at any depth. It says less than this structure does, so
    /// more edges of a chart become alike; see [`Lexicon::packing_restrictor`]. A part that says no
    /// more than its type keeps the features that the type has.
    #[must_use]
    pub fn restricted(&self, features: &[Feature<'_>]) -> Self {
        let mut graph = self.graph().with_room(limits::SPARE_CELLS);
        graph.delete_everywhere(
            self.lexicon.signature(),
            &Vec::from_iter(self.own_ids(features)),
        );
        self.compacted(&graph)
    }

    /// Whether all that this says holds of `other` too. Pending entries are not compared.
    ///
    /// Lists that only waiting appends speak of are searched for within bounds. Where that does
    /// not show that the appends hold of `other`, the answer is false.
    #[inline]
    pub fn subsumes(&self, other: &Self) -> bool {
        self.lexicon.is(other.lexicon)
            && self.outline().may_subsume(other.outline())
            && graph::subsumes(self.lexicon.signature(), self.graph(), other.graph())
    }

    /// All that both say. No entries are pending in it.
    #[must_use]
    pub fn generalize(&self, other: &Self) -> Self {
        if !self.lexicon.is(other.lexicon) {
            return self.lexicon.top();
        }
        let mut graph = graph::generalize(self.lexicon.signature(), self.graph(), other.graph());
        graph.anchors.clear();
        Structure::new(self.lexicon, graph)
    }

    /// The delayed entries that have been unified into it and are yet to be
    /// [resolved](Self::resolve).
    pub fn pending(&self) -> &[DelayedEntry<'l>] {
        &self.pending
    }

    /// Whether an append waits in it for its lists to be known.
    pub fn has_waiting_appends(&self) -> bool {
        !self.graph().appends.is_empty() && !self.canonical().appends.is_empty()
    }

    pub(crate) fn without_pending(&self) -> Self {
        if self.pending.is_empty() {
            return self.clone();
        }
        Structure::new(
            self.lexicon,
            Graph {
                anchors: Vec::new(),
                ..self.graph().clone()
            },
        )
    }

    fn own_ids(&self, features: &[Feature<'_>]) -> impl Iterator<Item = FeatureId> {
        features
            .iter()
            .filter(|feature| self.lexicon.is(feature.lexicon()))
            .map(|feature| feature.id)
    }

    fn ids(&self, path: &[Feature<'_>]) -> Option<impl Iterator<Item = FeatureId>> {
        path.iter()
            .all(|feature| self.lexicon.is(feature.lexicon()))
            .then(|| path.iter().map(|feature| feature.id))
    }

    /// The address of a path that exists, in a copy of the graph.
    fn reach(&self, graph: &mut Graph, path: &[Feature<'_>]) -> Option<Address> {
        self.get(path)?;
        graph.follow(self.lexicon.signature(), self.ids(path)?)
    }

    /// A structure with the same pending entries, and a graph that has been made from its own.
    pub(crate) fn changed_to(&self, graph: Graph) -> Self {
        self.with_built(Built::grown(
            self.lexicon.signature(),
            graph,
            self.built().compact_size,
        ))
    }

    pub(crate) fn compacted(&self, graph: &Graph) -> Self {
        self.with_built(Built::compacted(self.lexicon.signature(), graph))
    }

    fn with_built(&self, built: Arc<Built>) -> Self {
        Structure {
            lexicon: self.lexicon,
            body: Body::built(built),
            pending: self.pending.clone(),
        }
    }

    fn canonical(&self) -> Graph {
        self.graph()
            .canonical(self.lexicon.signature())
            .expect("a structure has no cycle")
    }
}

impl PartialEq for Structure<'_> {
    fn eq(&self, other: &Self) -> bool {
        let same_entry = |(one, other): (&DelayedEntry, &DelayedEntry)| {
            one.entry() == other.entry() && one.form() == other.form()
        };
        self.lexicon.is(other.lexicon)
            && (self.graph() == other.graph() || self.canonical() == other.canonical())
            && self.pending.iter().zip(&other.pending).all(same_entry)
    }
}

impl Eq for Structure<'_> {}

impl Hash for Structure<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.canonical().cells.as_flattened());
    }
}
