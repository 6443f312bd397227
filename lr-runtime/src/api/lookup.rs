//! From a form to its delayed entries.

use std::sync::Arc;

use crate::derive::Stem;
use crate::format::rows::Pairs;
use crate::ids::{EntryId, FormId, Id, OrderId};
use crate::spelling::{Analysis, normalize};
use crate::{DelayedEntry, Lexicon};

/// The delayed entries of a form; see [`Lexicon::lookup`].
#[derive(Debug)]
pub struct Lookup<'l> {
    lexicon: &'l Lexicon<'l>,
    analysis: Arc<Analysis>,
    /// The form after the one whose entries are being given out.
    next_stem: usize,
    entries: Pairs<'l, EntryId, OrderId>,
}

impl<'l> Lookup<'l> {
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, form: &str) -> Self {
        let speller = &lexicon.image().speller;
        let mut analysis = Arc::default();
        let empty = Arc::get_mut(&mut analysis).expect("a new analysis is not shared");
        speller.analyse(&normalize(form, speller.fold_case.get()), empty);
        Lookup {
            lexicon,
            analysis,
            next_stem: 0,
            entries: Pairs::default(),
        }
    }

    /// Whether the form has more possible stems than are tried, so that entries may be missing.
    pub fn truncated(&self) -> bool {
        self.analysis.truncated
    }
}

impl<'l> Iterator for Lookup<'l> {
    type Item = DelayedEntry<'l>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let speller = &self.lexicon.image().speller;
        loop {
            for (entry, order) in self.entries.by_ref() {
                let form = FormId::from_index(self.next_stem - 1);
                if self.analysis.leads_to_word(speller, form, order) {
                    let analysis = Arc::clone(&self.analysis);
                    return Some(DelayedEntry::new(
                        self.lexicon,
                        Stem {
                            entry,
                            analysis,
                            form,
                            order,
                        },
                    ));
                }
            }
            if self.next_stem == self.analysis.count() {
                return None;
            }
            self.entries = speller
                .forms
                .record(self.analysis.record(FormId::from_index(self.next_stem)))
                .entries;
            self.next_stem += 1;
        }
    }
}

/// The delayed entries at a position in a sentence; see [`Lexicon::lookup_tokens`].
#[derive(Debug)]
pub struct TokenLookup<'l> {
    found: std::vec::IntoIter<(usize, DelayedEntry<'l>)>,
    truncated: bool,
}

impl<'l> TokenLookup<'l> {
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, tokens: &[impl AsRef<str>]) -> Self {
        let (mut form, mut found, mut truncated) = (String::new(), Vec::new(), false);
        for (index, token) in tokens
            .iter()
            .take(
                lexicon
                    .image()
                    .speller
                    .most_words
                    .get()
                    .unwrap_or(usize::MAX),
            )
            .enumerate()
        {
            if index > 0 {
                form.push(' ');
            }
            form.push_str(token.as_ref());
            let lookup = lexicon.lookup(&form);
            truncated |= lookup.truncated();
            found.extend(lookup.map(|entry| (index + 1, entry)));
        }
        TokenLookup {
            found: found.into_iter(),
            truncated,
        }
    }

    /// As [`Lookup::truncated`].
    pub fn truncated(&self) -> bool {
        self.truncated
    }
}

impl<'l> Iterator for TokenLookup<'l> {
    type Item = (usize, DelayedEntry<'l>);

    fn next(&mut self) -> Option<Self::Item> {
        self.found.next()
    }
}
