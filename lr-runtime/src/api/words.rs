//! Derived words, and their lazy enumeration.

use std::fmt;
use std::sync::Arc;

use crate::derive::{Body, Recipe, Route, Search};
use crate::graph::{Failure, Outcome};
use crate::ids::{Address, RuleId};
use crate::limits;
use crate::{Entry, Lexicon, Rule, Structure};

/// An entry with some rules applied to it.
#[derive(Clone)]
pub struct Word<'l> {
    /// Its recipe has the entry, the rules and the form.
    structure: Structure<'l>,
}

impl<'l> Word<'l> {
    #[inline]
    fn recipe(&self) -> &Recipe {
        self.structure
            .body
            .recipe
            .as_ref()
            .expect("a word has its recipe")
    }

    /// The entry that it is derived from.
    #[inline]
    pub fn entry(&self) -> Entry<'l> {
        Entry::new(
            self.structure.lexicon,
            self.recipe().entry.expect("a word has its entry"),
        )
    }

    /// The rules, the first applied first.
    #[inline]
    pub fn rules(&self) -> Vec<Rule<'l>> {
        self.recipe()
            .rules()
            .map(|id| Rule::new(self.structure.lexicon, id))
            .collect()
    }

    /// Its spelling.
    pub fn form(&self) -> &str {
        self.recipe().form(self.structure.lexicon.image())
    }

    /// Its whole structure. Where the compiler has proved that the word exists, the first call
    /// builds it.
    #[inline]
    pub fn structure(&self) -> &Structure<'l> {
        self.structure.built();
        &self.structure
    }

    /// Its structure, without a copy.
    pub fn into_structure(self) -> Structure<'l> {
        self.structure.finished()
    }

    #[inline]
    pub(crate) fn into_body(self) -> Body {
        self.structure.into_body()
    }

    #[cfg(feature = "text")]
    pub(crate) fn rule_ids(&self) -> impl ExactSizeIterator<Item = RuleId> {
        self.recipe().rules()
    }

    #[inline]
    pub(crate) fn last_rule(&self) -> Option<RuleId> {
        self.recipe().rules().next_back()
    }
}

impl fmt::Debug for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Word")
            .field("entry", &self.entry())
            .field("rules", &self.rules())
            .field("form", &self.form())
            .finish_non_exhaustive()
    }
}

/// An iterator that derives each word when it is asked for. Words with fewer rules come first.
/// Those with equally many are in the order of their rules in the grammar. There may be infinitely
/// many.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::LEXICON;
/// let mut words = LEXICON.entry("walk").unwrap().words().max_rules(0);
/// assert_eq!(words.by_ref().count(), 1);
/// assert!(words.truncated());
/// ```
pub struct Words<'l> {
    search: Search<'l>,
    lexicon: &'l Lexicon<'l>,
    wanted: Option<Box<Structure<'l>>>,
}

impl<'l> Words<'l> {
    #[inline]
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, route: Route) -> Self {
        Words {
            search: Search::new(&lexicon.engine, route),
            lexicon,
            wanted: None,
        }
    }

    /// Leaves out the words that take more than `most` rules.
    #[must_use]
    pub fn max_rules(mut self, most: usize) -> Self {
        self.search.max_rules = most;
        self
    }

    /// Gives only the words that unify with `wanted`, each with `wanted` unified in.
    #[must_use]
    pub fn matching(mut self, wanted: &Structure<'l>) -> Self {
        let earlier = self
            .wanted
            .take()
            .map_or_else(|| self.lexicon.top(), |earlier| *earlier);
        match earlier.unified_at(&[], &wanted.without_pending()) {
            Ok(wanted) => {
                self.guide(&wanted, wanted.graph().root);
                self.wanted = Some(Box::new(wanted));
            }
            Err(failure) => self.give_up(failure),
        }
        self
    }

    /// Gives no more words, since none can fit or since that cannot be told.
    pub(crate) fn give_up(&mut self, failure: Failure) {
        self.search.stop();
        if failure == Failure::Limit {
            self.search.note_limit();
        }
    }

    /// Skips the branches that cannot fit the node `at` of `context`.
    pub(crate) fn guide(&mut self, context: &Structure<'l>, at: Address) {
        self.search.guide(Arc::clone(context.built()), at);
    }

    /// Whether words may be missing because of a limit. That may be [`max_rules`](Self::max_rules),
    /// a limit on memory, work or a structure's size, or one that the
    /// [lookup](crate::Lookup::truncated) has reached. Ask once the iterator has ended.
    pub fn truncated(&self) -> bool {
        self.search.is_truncated()
    }

    /// The next word that `accept` makes something of. Rejected words count as wasted work, so
    /// that endless words of which none fits end as truncated.
    pub(crate) fn next_accepted<T>(
        &mut self,
        mut accept: impl FnMut(&Word<'l>) -> Outcome<T>,
    ) -> Option<(Word<'l>, T)> {
        loop {
            let mut word = self.next_unconstrained()?;
            self.search.wasted += word.structure.graph().cells.len() + limits::WORD_OVERHEAD;
            let mut fit = || {
                if let Some(wanted) = &self.wanted {
                    let fitted = word.structure.unified_at(&[], wanted)?.solvable()?;
                    word.structure.body.set(Arc::clone(fitted.built()));
                }
                accept(&word)
            };
            match fit() {
                Ok(made) => {
                    self.search.wasted = 0;
                    return Some((word, made));
                }
                Err(Failure::Clash) => {}
                Err(Failure::Limit) => self.search.note_limit(),
            }
        }
    }

    #[inline]
    fn next_unconstrained(&mut self) -> Option<Word<'l>> {
        Some(Word {
            structure: Structure::with_body(self.lexicon, self.search.next_word()?),
        })
    }
}

impl<'l> Iterator for Words<'l> {
    type Item = Word<'l>;

    #[inline]
    fn next(&mut self) -> Option<Word<'l>> {
        if self.wanted.is_some() {
            return self.next_accepted(|_| Ok(())).map(|(word, ())| word);
        }
        self.search.wasted = 0;
        self.next_unconstrained()
    }
}

impl fmt::Debug for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words")
            .field("entry", &Entry::new(self.lexicon, self.search.entry()))
            .finish_non_exhaustive()
    }
}
