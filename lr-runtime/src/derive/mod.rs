//! Derived words, and their lazy enumeration.

mod guide;
mod route;
mod search;

use std::cell::Cell;
use std::fmt;

use smallvec::SmallVec;

use crate::{DelayedEntry, Entry, Rule, Structure};
use guide::Guide;
use route::Route;
use search::Search;

type RuleSequence = SmallVec<[u16; 8]>;

thread_local! {
    static RULE_APPLICATIONS: Cell<u64> = const { Cell::new(0) };
}

/// How often this thread has tried a lexical rule on a word so far, in any lexicon.
pub fn rule_applications() -> u64 {
    RULE_APPLICATIONS.get()
}

/// An entry with some rules applied to it.
#[derive(Clone)]
pub struct Word<'l> {
    entry: Entry<'l>,
    rules: RuleSequence,
    form: String,
    structure: Structure<'l>,
}

impl<'l> Word<'l> {
    /// The entry that it is derived from.
    pub fn entry(&self) -> Entry<'l> {
        self.entry
    }

    /// The rules, the first applied first.
    pub fn rules(&self) -> Vec<Rule<'l>> {
        self.rules
            .iter()
            .map(|&id| Rule::new(self.entry.lexicon, id.into()))
            .collect()
    }

    /// Its spelling.
    pub fn form(&self) -> &str {
        &self.form
    }

    /// Its whole structure.
    pub fn structure(&self) -> &Structure<'l> {
        &self.structure
    }

    /// Its structure, without a copy.
    pub fn into_structure(self) -> Structure<'l> {
        self.structure
    }
}

impl fmt::Debug for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Word")
            .field("entry", &self.entry)
            .field("rules", &self.rules())
            .field("form", &self.form)
            .finish_non_exhaustive()
    }
}

/// Words, derived as they are asked for: those with the fewest rules first, and in a tie those
/// whose rules were written first. There may be no end to them.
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
    delayed: Option<DelayedEntry<'l>>,
    wanted: Option<Structure<'l>>,
}

impl<'l> Words<'l> {
    pub(crate) fn generated(entry: Entry<'l>) -> Self {
        Words {
            search: Search::new(entry, Route::generation(entry)),
            delayed: None,
            wanted: None,
        }
    }

    pub(crate) fn analysed(delayed: &DelayedEntry<'l>) -> Self {
        let search = Search::new(delayed.entry, Route::analysis(delayed));
        Words {
            search,
            delayed: Some(delayed.clone()),
            wanted: None,
        }
    }

    /// Stops after the words that at most `most` rule applications derive.
    #[must_use]
    pub fn max_rules(mut self, most: usize) -> Self {
        self.search.max_rules = most;
        self
    }

    /// Gives only the words that unify with `wanted`, each with `wanted` unified in.
    #[must_use]
    pub fn matching(mut self, wanted: &Structure<'l>) -> Self {
        let wanted = self
            .wanted
            .take()
            .unwrap_or_else(|| self.search.entry.lexicon.top())
            .unify(&wanted.without_pending());
        match &wanted {
            Some(wanted) => self.guide(wanted, wanted.graph.root),
            None => self.search.stop(),
        }
        self.wanted = wanted;
        self
    }

    /// Skips the branches that cannot fit the node `at` of `context`.
    pub(crate) fn guide(&mut self, context: &Structure<'l>, at: u32) {
        self.search.guide = Some(Box::new(Guide::new(
            context.graph.clone(),
            at,
            self.delayed.as_ref(),
        )));
    }

    /// Whether a limit has cut the words short: that of [`max_rules`](Self::max_rules), or the
    /// limits on memory and on work between two words. Ask once the iterator has ended.
    pub fn truncated(&self) -> bool {
        self.search.truncated
    }

    /// The next word that `accept` makes something of. Rejected words count as wasted work, so
    /// that endless words of which none fits end as truncated.
    pub(crate) fn next_accepted<T>(
        &mut self,
        mut accept: impl FnMut(&Word<'l>) -> Option<T>,
    ) -> Option<(Word<'l>, T)> {
        loop {
            let mut word = self.search.next()?;
            if let Some(wanted) = &self.wanted {
                let Some(unified) = word.structure.unify(wanted) else {
                    continue;
                };
                word.structure = unified;
            }
            if let Some(made) = accept(&word) {
                self.search.wasted = 0;
                return Some((word, made));
            }
        }
    }
}

impl<'l> Iterator for Words<'l> {
    type Item = Word<'l>;

    fn next(&mut self) -> Option<Word<'l>> {
        self.next_accepted(|_| Some(())).map(|(word, ())| word)
    }
}

impl fmt::Debug for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words")
            .field("entry", &self.search.entry)
            .finish_non_exhaustive()
    }
}
