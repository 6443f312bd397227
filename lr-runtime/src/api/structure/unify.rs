//! The operations that add information to a structure.

use std::fmt;

use crate::derive::Built;
use crate::graph::{self, Failure, Graph, Outcome, Overlay, Unifier};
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
    /// A structure with the information of both, or `None` if they contradict each other.
    ///
    /// A result that would be too large is `None` too; [`try_unify`](Self::try_unify) tells the two
    /// apart.
    #[must_use]
    pub fn unify(&self, other: &Self) -> Option<Self> {
        self.unify_at(&[], other)
    }

    /// This structure with `other` unified into its node at `path`. This is how a parser puts a
    /// daughter into a rule. A node on the path that lacks the next feature gets a type that has it.
    /// The pending entries of `other` come after those of `self`.
    ///
    /// Failing is cheap. Most failures are found by comparing a few bits, and none copies either
    /// structure.
    #[must_use]
    #[inline]
    pub fn unify_at(&self, path: &[Feature<'_>], other: &Self) -> Option<Self> {
        if self.excludes_at(path, other) {
            return None;
        }
        self.unified_in_full(path, other).ok()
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
        if self.excludes_at(path, other) {
            return Err(Failure::Clash);
        }
        self.unified_in_full(path, other)
    }

    /// The quick check. What is of another lexicon clashes anyway, so it need not look out for that.
    #[inline(always)]
    fn excludes_at(&self, path: &[Feature<'_>], other: &Self) -> bool {
        let known = || {
            let own = self
                .body
                .if_built()?
                .known_outline_at(path.iter().map(|feature| feature.id))?;
            Some(own.excludes(other.body.if_built()?.known_outline()?))
        };
        known().unwrap_or_else(|| self.outline_and_exclude_at(path, other))
    }

    /// Kept apart, since preparing for it would take longer than the check itself.
    #[inline(never)]
    fn outline_and_exclude_at(&self, path: &[Feature<'_>], other: &Self) -> bool {
        let ids = path.iter().map(|feature| feature.id);
        let place = || self.get(path).map(|node| node.view);
        let own = self.built().outline_at(self.lexicon.image(), ids, place);
        own.is_some_and(|own| own.excludes(other.outline()))
    }

    #[inline(never)]
    fn unified_in_full(&self, path: &[Feature<'_>], other: &Self) -> Outcome<Self> {
        if !self.lexicon.is(other.lexicon) {
            return Err(Failure::Clash);
        }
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
        self.changed(path, Some(added), |unifier, at| unifier.add_second(at))
    }

    /// This structure with the type `ty` unified into the node at `path`, or `None` if that clashes.
    #[must_use]
    pub fn with(&self, path: &[Feature<'_>], ty: Type<'_>) -> Option<Self> {
        self.lexicon.is(ty.lexicon()).then_some(())?;
        self.changed(path, None, |unifier, at| unifier.narrow(at, ty.id))
            .ok()
    }

    /// This structure with a string at `path`, or `None` if that clashes.
    #[must_use]
    pub fn with_text(&self, path: &[Feature<'_>], text: &str) -> Option<Self> {
        let text = self.lexicon.image().speller.kept(text);
        self.changed(path, None, |unifier, at| unifier.bind_text(at, &text))
            .ok()
    }

    /// This structure with the nodes at two paths unified into one, or `None` if that clashes.
    #[must_use]
    pub fn with_shared(&self, one: &[Feature<'_>], other: &[Feature<'_>]) -> Option<Self> {
        let other = self.ids(other)?;
        let share = |unifier: &mut Unifier<Overlay>, at| {
            let other = unifier.descend_path(self.graph().root, other)?;
            unifier.unify(at, other)
        };
        self.changed(one, None, share).ok()
    }

    /// `added` is the graph that `change` unifies in, if it is one.
    fn changed(
        &self,
        path: &[Feature<'_>],
        added: Option<&Built>,
        change: impl FnOnce(&mut Unifier<Overlay>, Address) -> Outcome,
    ) -> Outcome<Self> {
        let (signature, built) = (self.lexicon.signature(), self.built());
        let may_succeed = || match self.get(path).zip(added) {
            Some((place, added)) if !place.view.may_unify(signature, added.graph.view()) => {
                Err(Failure::Clash)
            }
            _ => Ok(()),
        };
        let nothing = Graph::default();
        let (second, compact_size) =
            added.map_or((&nothing, 0), |added| (&added.graph, added.compact_size));
        let graph = graph::changed(signature, &built.graph, second, may_succeed, |unifier| {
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
