//! Takes a query, gives the texts in it that may be an entry's inflected part.
//!
//! Mostly that is the whole query. But *gave up* may also be *gave* in the frame *_ up*, and the
//! grammar may write the query's letters in several ways.

use crate::format::entries::Entries;
use crate::format::rows::Pairs;
use crate::format::spelling::Speller;
use crate::ids::EntryId;

/// The words before and after a head word, with the spaces that part them from it.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    before: String,
    after: String,
}

impl Frame {
    /// Whether these are the other words of the entry's stem.
    pub fn fits(&self, speller: &Speller, entries: &Entries, entry: EntryId) -> bool {
        let ([before, _, after], normal) = (entries.parts(entry), speller.normal.get());
        normal.compared(before) == self.before && normal.compared(after) == self.after
    }
}

impl Speller<'_> {
    /// Each text as forms compare, with its frame; and whether a limit has left some out. The first
    /// has no frame.
    pub fn readings(&self, query: &str) -> (Vec<(String, Frame)>, bool) {
        let (variants, mut readings) = (self.variants(query), Vec::new());
        for form in variants.forms {
            readings.push((form.clone(), Frame::default()));
            let spaces: Vec<usize> = form.match_indices(' ').map(|(at, _)| at).collect();
            for (before, after) in Pairs::<usize, usize>::of(self.frames.units()) {
                if before + after <= spaces.len() {
                    let start = spaces[..before].last().map_or(0, |space| space + 1);
                    let end = spaces
                        .get(spaces.len() - after)
                        .copied()
                        .unwrap_or(form.len());
                    let frame = Frame {
                        before: form[..start].to_owned(),
                        after: form[end..].to_owned(),
                    };
                    readings.push((form[start..end].to_owned(), frame));
                }
            }
        }
        (readings, variants.truncated)
    }
}
