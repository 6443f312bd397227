//! Typed feature structures as values.

mod flat;
mod node;
mod print;

use std::hash::{Hash, Hasher};

pub use flat::{Flat, FlatError, FlatNode};
pub use node::Node;

use crate::raw::graph::{self, Graph, Unifier};
use crate::{DelayedEntry, Feature, Lexicon, Type};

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
    pub(crate) graph: Graph,
    /// One for each of the graph's anchors.
    pub(crate) pending: Vec<DelayedEntry<'l>>,
}

impl<'l> Structure<'l> {
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, graph: Graph) -> Self {
        Structure {
            lexicon,
            graph,
            pending: Vec::new(),
        }
    }

    /// Its outermost node.
    pub fn root(&self) -> Node<'_, 'l> {
        Node {
            lexicon: self.lexicon,
            view: self.graph.view(),
        }
    }

    /// The node at a path, if the types on the way have those features.
    pub fn get(&self, path: &[Feature<'_>]) -> Option<Node<'_, 'l>> {
        path.iter()
            .try_fold(self.root(), |node, &feature| node.get(feature))
    }

    /// Whether two paths lead to the very same node.
    pub fn shares(&self, one: &[Feature<'_>], other: &[Feature<'_>]) -> bool {
        let mut graph = self.graph.clone();
        let one = self.reach(&mut graph, one);
        one.zip(self.reach(&mut graph, other))
            .is_some_and(|(one, other)| graph.resolve(one).0 == graph.resolve(other).0)
    }

    /// The part at a path, as a structure of its own. Pending entries come along.
    pub fn part(&self, path: &[Feature<'_>]) -> Option<Self> {
        let mut graph = self.graph.clone();
        graph.root = self.reach(&mut graph, path)?;
        Some(self.compacted(&graph))
    }

    /// All that either says, or `None` if they contradict each other.
    #[must_use]
    pub fn unify(&self, other: &Self) -> Option<Self> {
        self.unify_at(&[], other)
    }

    /// This structure with `other` unified into its node at `path`. The features of the path
    /// imply their types. The pending entries of `other` come after its own.
    #[must_use]
    pub fn unify_at(&self, path: &[Feature<'_>], other: &Self) -> Option<Self> {
        let signature = &self.lexicon.image.signature;
        let fits = |node: Node| node.view.may_unify(signature, other.graph.view());
        if !self.lexicon.is(other.lexicon) || !self.get(path).is_none_or(fits) {
            return None;
        }
        let mut unified = self.changed(path, other.graph.cells.len() * 2, |unifier, at| {
            let root = unifier.graph.absorb(&other.graph);
            unifier.unify(at, root)
        })?;
        unified.pending.extend_from_slice(&other.pending);
        Some(unified)
    }

    /// This structure with the node at `path` of type `ty` too.
    #[must_use]
    pub fn with(&self, path: &[Feature<'_>], ty: Type<'_>) -> Option<Self> {
        self.changed(path, 0, |unifier, at| {
            if self.lexicon.is(ty.lexicon()) {
                unifier.narrow(at, ty.id)
            } else {
                None
            }
        })
    }

    /// This structure with a string at `path`.
    #[must_use]
    pub fn with_text(&self, path: &[Feature<'_>], text: &str) -> Option<Self> {
        let text = crate::raw::spelling::normalize(text, false);
        self.changed(path, 0, |unifier, at| unifier.bind_text(at, &text))
    }

    /// This structure with two paths leading to one node.
    #[must_use]
    pub fn with_shared(&self, one: &[Feature<'_>], other: &[Feature<'_>]) -> Option<Self> {
        self.changed(one, 0, |unifier, at| {
            let other = unifier.descend_path(unifier.graph.root, self.ids(other)?)?;
            unifier.unify(at, other)
        })
    }

    /// A compact copy without these features of the root, as a parser deletes the daughters of
    /// a phrase. Pending entries come along, also from under those features.
    #[must_use]
    pub fn without(&self, features: &[Feature<'_>]) -> Self {
        let mut graph = self.graph.with_room(64);
        let own = features
            .iter()
            .filter(|feature| self.lexicon.is(feature.lexicon()));
        graph.delete(&self.lexicon.image.signature, own.map(|feature| feature.id));
        self.compacted(&graph)
    }

    /// Whether all that this says holds of `other` too. Pending entries are not compared.
    ///
    /// Lists that only waiting appends speak of are searched for within bounds. Where that does
    /// not show that the appends hold of `other`, the answer is false.
    pub fn subsumes(&self, other: &Self) -> bool {
        let signature = &self.lexicon.image.signature;
        self.lexicon.is(other.lexicon)
            && (graph::subsumes(signature, &self.graph, &other.graph)
                || self.has_waiting_appends() && self == other)
    }

    /// All that both say. No entries are pending in it.
    #[must_use]
    pub fn generalize(&self, other: &Self) -> Self {
        if !self.lexicon.is(other.lexicon) {
            return self.lexicon.top();
        }
        let mut graph = graph::generalize(&self.lexicon.image.signature, &self.graph, &other.graph);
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
        !self.graph.appends.is_empty() && !self.canonical().appends.is_empty()
    }

    pub(crate) fn without_pending(&self) -> Self {
        Structure::new(
            self.lexicon,
            Graph {
                anchors: Vec::new(),
                ..self.graph.clone()
            },
        )
    }

    fn ids(&self, path: &[Feature<'_>]) -> Option<impl Iterator<Item = u32>> {
        path.iter()
            .all(|feature| self.lexicon.is(feature.lexicon()))
            .then(|| path.iter().map(|feature| feature.id))
    }

    /// The address of a path that exists, in a copy of the graph.
    fn reach(&self, graph: &mut Graph, path: &[Feature<'_>]) -> Option<u32> {
        self.get(path)?;
        self.ids(path)?.try_fold(graph.root, |at, feature| {
            graph.child(&self.lexicon.image.signature, at, feature)
        })
    }

    fn changed(
        &self,
        path: &[Feature<'_>],
        room: usize,
        change: impl FnOnce(&mut Unifier, u32) -> Option<()>,
    ) -> Option<Self> {
        let mut unifier = Unifier::new(
            &self.lexicon.image.signature,
            self.graph.with_room(room + 64),
        );
        let at = unifier.descend_path(self.graph.root, self.ids(path)?)?;
        change(&mut unifier, at)?;
        unifier.settle()?;
        Some(Structure {
            lexicon: self.lexicon,
            graph: unifier.graph,
            pending: self.pending.clone(),
        })
    }

    fn compacted(&self, graph: &Graph) -> Self {
        let graph = graph
            .canonical(&self.lexicon.image.signature)
            .expect("a structure has no cycle");
        Structure {
            lexicon: self.lexicon,
            graph,
            pending: self.pending.clone(),
        }
    }

    fn canonical(&self) -> Graph {
        self.graph
            .canonical(&self.lexicon.image.signature)
            .expect("a structure has no cycle")
    }
}

impl PartialEq for Structure<'_> {
    fn eq(&self, other: &Self) -> bool {
        let same_entry = |(one, other): (&DelayedEntry, &DelayedEntry)| {
            one.entry == other.entry && one.form() == other.form()
        };
        self.lexicon.is(other.lexicon)
            && (self.graph == other.graph || self.canonical() == other.canonical())
            && self.pending.iter().zip(&other.pending).all(same_entry)
    }
}

impl Eq for Structure<'_> {}

impl Hash for Structure<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.canonical().cells.as_flattened());
    }
}
