//! The daughters of a phrase rule, and the filters that the compiler has derived for them.

use std::fmt;

use crate::format::phrases::DaughterRow;
use crate::graph::Outline;
use crate::ids::DaughterId;
use crate::{DelayedEntry, Feature, Instance, Lexicon, Structure, Word};

/// One daughter of a phrase rule; see [`Instance::daughters`].
///
/// Its filters are false only where [`Structure::unify_at`] would fail, and take a few nanoseconds.
/// A parser can ask them once for each edge, and so skip most pairs of edges unseen.
#[derive(Clone, Copy)]
pub struct Daughter<'l> {
    lexicon: &'l Lexicon<'l>,
    id: DaughterId,
    is_key: bool,
}

impl<'l> Instance<'l> {
    /// The daughters of a phrase rule, from left to right. It has none unless its status is `rule` and
    /// its `ARGS` is a closed list.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::{LEXICON, instances};
    /// let rule = instances::SUBJECT_HEAD;
    /// let [subject, head] = Vec::from_iter(rule.daughters())[..] else { panic!() };
    /// let walked = LEXICON.lookup("walked").next().unwrap();
    /// assert!(head.may_take_entry(&walked) && !subject.may_take_entry(&walked));
    ///
    /// let passive = walked.words().last().unwrap();
    /// assert!(rule.structure().unify_at(&head.path(), passive.structure()).is_some());
    /// ```
    pub fn daughters(self) -> impl ExactSizeIterator<Item = Daughter<'l>> {
        let lexicon = self.lexicon();
        let (key, ids) = lexicon.image().phrases.daughters_of(self.id);
        ids.iter().map(move |id| Daughter {
            lexicon,
            id,
            is_key: key == Some(id),
        })
    }
}

impl<'l> Daughter<'l> {
    #[inline]
    fn row(self) -> DaughterRow<'l> {
        self.lexicon.image().phrases.daughter(self.id)
    }

    /// The path to it in its rule's structure.
    pub fn path(self) -> Vec<Feature<'l>> {
        self.row()
            .path
            .iter()
            .map(|id| Feature::new(self.lexicon, id))
            .collect()
    }

    /// Whether it is the daughter of its rule that the fewest signs fit, and so the one to fill first.
    pub fn is_key(self) -> bool {
        self.is_key
    }

    /// Whether it may take this sign.
    #[inline]
    pub fn may_take(self, sign: &Structure<'l>) -> bool {
        self.lexicon.is(sign.lexicon)
            && !Outline::from_units(self.row().outline).excludes(sign.outline())
    }

    /// Whether it may take a phrase that `rule` has built. A false answer holds too once the phrase
    /// has lost its [deleted daughters](Lexicon::deleted_daughters) and the features of the
    /// [restrictor](Lexicon::packing_restrictor).
    #[inline]
    pub fn may_follow(self, rule: Instance<'_>) -> bool {
        self.lexicon.is(rule.lexicon()) && self.row().follows_phrase_rule(rule.id)
    }

    /// Whether it may take this word. The word's last rule often decides that before it is built.
    #[inline]
    pub fn may_take_word(self, word: &Word<'l>) -> bool {
        self.lexicon.is(word.entry().lexicon)
            && word
                .last_rule()
                .is_none_or(|rule| self.row().follows_lexical_rule(rule))
            && self.may_take(word.structure())
    }

    /// Whether it may take some word of this entry. To ask many daughters, get the entry's
    /// [structure](DelayedEntry::structure) once and use [`may_take`](Self::may_take).
    pub fn may_take_entry(self, entry: &DelayedEntry<'l>) -> bool {
        self.may_take(&entry.structure())
    }
}

impl fmt::Debug for Daughter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Daughter")
            .field("path", &self.path())
            .field("is_key", &self.is_key)
            .finish()
    }
}
