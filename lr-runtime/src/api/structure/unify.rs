//! The operations that add information to a structure.

use std::fmt;

use crate::derive::Built;
use crate::graph::{self, Failure, Outcome, Unifier};
use crate::ids::Address;
use crate::{Feature, Structure, Type};

/// Why [`Structure::try_unify`] has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnifyError {
    /// The two contradict each other, or belong to different lexicons.
    Clash,
    /// The result would grow past 64 MiB. The two may well be compatible.
    TooLarge,
}

impl fmt::Display for UnifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            UnifyError::Clash => "the structures contradict each other",
            UnifyError::TooLarge => "the unified structure would be too large",
        })
    }
}

impl std::error::Error for UnifyError {}

impl<'l> Structure<'l> {
    /// All that either says, or `None` if they contradict each other.
    ///
    /// A result that would be too large is `None` too; [`try_unify`](Self::try_unify) tells the two
    /// apart.
    #[must_use]
    pub fn unify(&self, other: &Self) -> Option<Self> {
        self.unify_at(&[], other)
    }

    /// This structure with `other` unified into its node at `path`. The features of the path
    /// imply their types. The pending entries of `other` come after its own.
    ///
    /// A unification that fails allocates nothing, and most fail at a quick check that the compiler
    /// has derived from the phrase rules.
    #[must_use]
    #[inline]
    pub fn unify_at(&self, path: &[Feature<'_>], other: &Self) -> Option<Self> {
        self.unified_at(path, other).ok()
    }

    /// [`unify`](Self::unify), with the reason where there is no result.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::types;
    /// let (noun, verb) = (types::NOUN.structure(), types::VERB.structure());
    /// assert_eq!(noun.try_unify(&verb), Err(lr_runtime::UnifyError::Clash));
    /// ```
    ///
    /// # Errors
    ///
    /// If the two clash, or the result would be too large.
    pub fn try_unify(&self, other: &Self) -> Result<Self, UnifyError> {
        self.try_unify_at(&[], other)
    }

    /// [`unify_at`](Self::unify_at), with the reason where there is no result.
    ///
    /// # Errors
    ///
    /// As for [`try_unify`](Self::try_unify).
    pub fn try_unify_at(&self, path: &[Feature<'_>], other: &Self) -> Result<Self, UnifyError> {
        self.unified_at(path, other)
            .map_err(|failure| match failure {
                Failure::Clash => UnifyError::Clash,
                Failure::Limit => UnifyError::TooLarge,
            })
    }

    #[inline]
    pub(crate) fn unified_at(&self, path: &[Feature<'_>], other: &Self) -> Outcome<Self> {
        let (image, place) = (self.lexicon.image(), self.get(path).map(|node| node.view));
        let is_excluded = |place| {
            self.built()
                .outline_of(image, place)
                .is_some_and(|own| own.excludes(other.outline()))
        };
        if !self.lexicon.is(other.lexicon)
            || image.phrases.checks.count() != 0 && place.is_some_and(is_excluded)
        {
            return Err(Failure::Clash);
        }
        self.unified_in_full(path, other)
    }

    #[inline(never)]
    fn unified_in_full(&self, path: &[Feature<'_>], other: &Self) -> Outcome<Self> {
        let mut unified = match self.with_added(path, other.built()) {
            // Dead cells may have taken the room.
            Err(Failure::Limit) => self
                .compacted(self.graph())
                .with_added(path, other.compacted(other.graph()).built()),
            outcome => outcome,
        }?;
        unified.pending.extend_from_slice(&other.pending);
        Ok(unified)
    }

    fn with_added(&self, path: &[Feature<'_>], added: &Built) -> Outcome<Self> {
        self.changed(path, Some(added), |unifier, at| {
            unifier.add_graph(at, &added.graph)
        })
    }

    /// This structure with the node at `path` of type `ty` too.
    #[must_use]
    pub fn with(&self, path: &[Feature<'_>], ty: Type<'_>) -> Option<Self> {
        self.lexicon.is(ty.lexicon()).then_some(())?;
        self.changed(path, None, |unifier, at| unifier.narrow(at, ty.id))
            .ok()
    }

    /// This structure with a string at `path`.
    #[must_use]
    pub fn with_text(&self, path: &[Feature<'_>], text: &str) -> Option<Self> {
        let text = self.lexicon.image().speller.kept(text);
        self.changed(path, None, |unifier, at| unifier.bind_text(at, &text))
            .ok()
    }

    /// This structure with two paths leading to one node.
    #[must_use]
    pub fn with_shared(&self, one: &[Feature<'_>], other: &[Feature<'_>]) -> Option<Self> {
        let other = self.ids(other)?;
        let share = |unifier: &mut Unifier, at| {
            let other = unifier.descend_path(unifier.graph.root, other)?;
            unifier.unify(at, other)
        };
        self.changed(one, None, share).ok()
    }

    /// `added` is the graph that `change` unifies in, if it is one.
    fn changed(
        &self,
        path: &[Feature<'_>],
        added: Option<&Built>,
        change: impl FnOnce(&mut Unifier, Address) -> Outcome,
    ) -> Outcome<Self> {
        let (signature, built) = (self.lexicon.signature(), self.built());
        let may_succeed = || match self.get(path).zip(added) {
            Some((place, added)) if !place.view.may_unify(signature, added.graph.view()) => {
                Err(Failure::Clash)
            }
            _ => Ok(()),
        };
        let (cells, compact_size) = added.map_or((0, 0), |added| {
            (added.graph.cells.len(), added.compact_size)
        });
        let graph = graph::changed(signature, &built.graph, cells, may_succeed, |unifier| {
            let at =
                unifier.descend_path(built.graph.root, self.ids(path).ok_or(Failure::Clash)?)?;
            change(unifier, at)
        })?;
        Ok(self.with_built(Built::grown(
            signature,
            graph,
            built.compact_size.max(compact_size),
        )))
    }
}
