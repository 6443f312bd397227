//! From a form to its delayed entries.

use std::sync::Arc;

use crate::raw::cell::{self, Cell};
use crate::raw::spelling::{Analysis, normalize};
use crate::{DelayedEntry, Entry, Lexicon};

/// The delayed entries of a form; see [`Lexicon::lookup`].
#[derive(Debug)]
pub struct Lookup<'l> {
    lexicon: &'l Lexicon<'l>,
    analysis: Arc<Analysis>,
    /// The form after the one whose entries are being given out.
    next_stem: u32,
    entries: &'l [[Cell; 2]],
}

impl<'l> Lookup<'l> {
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, form: &str) -> Self {
        let speller = &lexicon.image.speller;
        let analysis = Arc::new(speller.analyse(&normalize(form, speller.fold_case)));
        Lookup {
            lexicon,
            analysis,
            next_stem: 0,
            entries: &[],
        }
    }

    /// Whether the form has more possible stems than are tried, so that entries may be missing.
    pub fn truncated(&self) -> bool {
        self.analysis.truncated
    }
}

impl<'l> Iterator for Lookup<'l> {
    type Item = DelayedEntry<'l>;

    fn next(&mut self) -> Option<Self::Item> {
        let speller = &self.lexicon.image.speller;
        loop {
            while let Some(&[id, order]) = self.entries.split_off_first() {
                let (stem, order) = (self.next_stem - 1, cell::read(order));
                if self.analysis.leads_to_word(speller, stem, order) {
                    let entry = Entry {
                        lexicon: self.lexicon,
                        id: cell::read(id),
                    };
                    return Some(DelayedEntry::new(
                        entry,
                        Arc::clone(&self.analysis),
                        stem,
                        order,
                    ));
                }
            }
            if self.next_stem == self.analysis.count() {
                return None;
            }
            self.entries = speller
                .record(self.analysis.record(self.next_stem))
                .entries
                .as_chunks()
                .0;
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
            .take(lexicon.image.most_stem_words as usize)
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
