//! The daughters of a phrase rule, and the filters that the compiler has derived for them.

use std::fmt;

use crate::format::phrases::DaughterRow;
use crate::graph::Outline;
use crate::{DelayedEntry, Feature, Instance, Lexicon, Structure, Word};

/// One daughter of a phrase rule; see [`Instance::daughters`].
///
/// The `may_` methods are quick tests of what can fill it. `false` means that
/// [`Structure::unify_at`] would fail, and `true` that you have to try. A parser can ask once for
/// each word or phrase, and then leave it out of all combinations in which it cannot take part.
#[derive(Clone, Copy)]
pub struct Daughter<'l> {
    lexicon: &'l Lexicon<'l>,
    row: DaughterRow<'l>,
    is_key: bool,
}

impl<'l> Instance<'l> {
    /// The daughters of a phrase rule, from left to right: the elements of its list `ARGS`. There
    /// are none if its status is not `rule`, or if the length of that list is not fixed.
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
            row: lexicon.image().phrases.daughter(id),
            is_key: key == Some(id),
        })
    }
}

impl<'l> Daughter<'l> {
    /// The path to give [`Structure::unify_at`], such as `ARGS.REST.FIRST` for a second daughter.
    pub fn path(self) -> Vec<Feature<'l>> {
        self.row
            .path
            .iter()
            .map(|id| Feature::new(self.lexicon, id))
            .collect()
    }

    /// Whether to fill this daughter first. Each rule has one key daughter: the one that the fewest
    /// words and phrases fit, so that most attempts end early.
    pub fn is_key(self) -> bool {
        self.is_key
    }

    /// Whether this word or phrase may fit.
    #[inline]
    pub fn may_take(self, sign: &Structure<'l>) -> bool {
        self.lexicon.is(sign.lexicon)
            && !Outline::from_row(self.row.outline).excludes(sign.outline())
    }

    /// Whether any phrase that `rule` builds may fit. The answer also holds for phrases from which
    /// the [daughters](Lexicon::deleted_daughters) and the features of the
    /// [restrictor](Lexicon::packing_restrictor) have been removed.
    #[inline]
    pub fn may_follow(self, rule: Instance<'_>) -> bool {
        self.lexicon.is(rule.lexicon()) && self.row.follows_phrase_rule(rule.id)
    }

    /// Whether this word may fit. Often its last lexical rule shows that it does not, and then its
    /// structure need not be built.
    #[inline]
    pub fn may_take_word(self, word: &Word<'l>) -> bool {
        self.lexicon.is(word.entry().lexicon)
            && word
                .last_rule()
                .is_none_or(|rule| self.row.follows_lexical_rule(rule))
            && self.may_take(word.structure())
    }

    /// Whether any word of this entry may fit. To ask many daughters, get the entry's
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
