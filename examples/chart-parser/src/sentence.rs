//! The entries with which a chart starts.

use lr_runtime::{DelayedEntry, Lattice, Lexicon};

/// A start and an end.
pub(crate) type Span = (usize, usize);

pub(crate) struct Sentence<'l> {
    /// Where the last token ends.
    pub length: usize,
    pub entries: Vec<(Span, DelayedEntry<'l>)>,
    pub truncated: bool,
}

impl<'l> Sentence<'l> {
    pub fn of_tokens(lexicon: &'l Lexicon<'l>, tokens: &[&str]) -> Self {
        let (mut entries, mut truncated) = (Vec::new(), false);
        for start in 0..tokens.len() {
            let found = lexicon.lookup_tokens(&tokens[start..]);
            truncated |= found.truncated();
            entries.extend(found.map(|(length, entry)| ((start, start + length), entry)));
        }
        Sentence {
            length: tokens.len(),
            entries,
            truncated,
        }
    }

    pub fn of_lattice(lattice: &Lattice<'l>) -> Self {
        let entries = lattice.entries().iter().map(|entry| {
            let vertices = entry.vertices();
            ((vertices.start, vertices.end), entry.delayed().clone())
        });
        Sentence {
            length: lattice.end(),
            entries: entries.collect(),
            truncated: lattice.truncated(),
        }
    }

    /// The positions that no entry covers.
    pub fn gaps(&self) -> Vec<usize> {
        let mut is_covered = vec![false; self.length];
        for &((start, end), _) in &self.entries {
            is_covered[start..end].fill(true);
        }
        (0..self.length).filter(|&at| !is_covered[at]).collect()
    }
}
