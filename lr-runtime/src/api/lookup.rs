//! From a form to its delayed entries.

use std::sync::Arc;

use crate::derive::Stem;
use crate::format::rows::Pairs;
use crate::ids::{EntryId, FormId, Id, OrderId};
use crate::spelling::{Analysis, Frame};
use crate::{DelayedEntry, Lexicon};

/// The delayed entries of a form; see [`Lexicon::lookup`].
#[derive(Debug)]
pub struct Lookup<'l> {
    lexicon: &'l Lexicon<'l>,
    analysis: Arc<Analysis>,
    /// The form after the one whose entries are being given out.
    next_stem: usize,
    entries: Pairs<'l, EntryId, OrderId>,
    /// `None` if the query is read in one way alone.
    readings: Option<Box<Readings>>,
}

#[derive(Debug, Default)]
struct Readings {
    /// That of the current analysis.
    frame: Frame,
    /// The next one last.
    later: Vec<(Arc<Analysis>, Frame)>,
    truncated: bool,
}

#[inline]
fn analysed(lexicon: &Lexicon, form: &str) -> Arc<Analysis> {
    let mut analysis = Arc::default();
    let empty = Arc::get_mut(&mut analysis).expect("a new analysis is not shared");
    lexicon.image().speller.analyse(form, empty);
    analysis
}

impl<'l> Lookup<'l> {
    #[inline]
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, query: &str) -> Self {
        let speller = &lexicon.image().speller;
        let has_frames = !speller.frames.is_empty() && query.contains(' ');
        let (analysis, readings) = match speller.only_variant(query).filter(|_| !has_frames) {
            Some(form) => (analysed(lexicon, &form), None),
            None => {
                let (all, mut truncated) = speller.readings(query);
                let analyse = |(form, frame): (String, Frame)| (analysed(lexicon, &form), frame);
                let mut later: Vec<_> = all.into_iter().rev().map(analyse).collect();
                truncated |= later.iter().any(|(analysis, _)| analysis.truncated);
                let (first, frame) = later.pop().expect("a query has a reading");
                (
                    first,
                    Some(Box::new(Readings {
                        frame,
                        later,
                        truncated,
                    })),
                )
            }
        };
        Lookup {
            lexicon,
            analysis,
            next_stem: 0,
            entries: Pairs::default(),
            readings,
        }
    }

    /// The generic entries that `is_wanted` takes and that may have words with this form, once for
    /// each of their stems; and whether a limit has left some out.
    #[cfg(feature = "text")]
    pub(crate) fn guesses(
        lexicon: &'l Lexicon<'l>,
        query: &str,
        is_wanted: impl Fn(EntryId) -> bool,
    ) -> (Vec<DelayedEntry<'l>>, bool) {
        let (image, effort) = (lexicon.image(), crate::spelling::Effort::default());
        let (speller, mut found) = (&image.speller, Vec::new());
        let analysis = analysed(
            lexicon,
            &speller.normal.get().compared(&speller.kept(query)),
        );
        for (entry, (pattern, order)) in image.entries.generics().filter(|it| is_wanted(it.0)) {
            for form in analysis.forms() {
                let stem = analysis.form(form);
                if !stem.is_empty()
                    && pattern.is_none_or(|pattern| speller.matches_whole(pattern, stem, &effort))
                    && analysis.leads_to_word(speller, form, order)
                {
                    let stem = Stem::new(entry, Arc::clone(&analysis), form, order);
                    found.push(DelayedEntry::new(lexicon, stem));
                }
            }
        }
        (found, analysis.truncated || effort.is_spent())
    }

    /// Whether entries may be missing, because undoing the affixes gave too many possible stems.
    pub fn truncated(&self) -> bool {
        self.readings
            .as_ref()
            .map_or(self.analysis.truncated, |readings| readings.truncated)
    }

    /// The analysis as it is for an entry of a lexicon with special ones; `None` in another frame.
    #[inline(never)]
    fn analysis_for(&self, entry: EntryId) -> Option<Arc<Analysis>> {
        let (image, no_frame) = (self.lexicon.image(), Frame::default());
        let frame = self
            .readings
            .as_ref()
            .map_or(&no_frame, |readings| &readings.frame);
        frame.fits(&image.speller, &image.entries, entry).then(|| {
            match image.entries.summaries.get(entry).is_special {
                true => Arc::new(self.analysis.for_entry(&image.speller, entry)),
                false => Arc::clone(&self.analysis),
            }
        })
    }
}

impl<'l> Iterator for Lookup<'l> {
    type Item = DelayedEntry<'l>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let image = self.lexicon.image();
        loop {
            while let Some((entry, order)) = self.entries.next() {
                let form = FormId::from_index(self.next_stem - 1);
                let leads_to_word =
                    |analysis: &Arc<Analysis>| analysis.leads_to_word(&image.speller, form, order);
                let analysis = match image.entries.has_special.get() {
                    true => self.analysis_for(entry).filter(leads_to_word),
                    false => leads_to_word(&self.analysis).then(|| Arc::clone(&self.analysis)),
                };
                if let Some(analysis) = analysis {
                    let stem = Stem::new(entry, analysis, form, order);
                    return Some(DelayedEntry::new(self.lexicon, stem));
                }
            }
            while self.next_stem == self.analysis.count() {
                let readings = self.readings.as_mut()?;
                (self.analysis, readings.frame) = readings.later.pop()?;
                self.next_stem = 0;
            }
            let record = self.analysis.record(FormId::from_index(self.next_stem));
            self.entries = image.speller.forms.record(record).entries;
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
