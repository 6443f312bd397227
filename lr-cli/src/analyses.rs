//! Takes several lazy enumerations of words, gives one that is fair, bounded, and knows whether
//! it was cut short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lr_runtime::{Word, Words};

pub const DEFAULT_RULES: usize = 1024;
pub const DEFAULT_ANALYSES: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub rules: usize,
    pub analyses: usize,
}

/// Words with the fewest rules first, and in a tie in the order of their sources.
pub struct Analyses<'l> {
    /// Each with its next word.
    sources: Vec<(Words<'l>, Option<Word<'l>>)>,
    /// The number of rules and the source of each of those words.
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    bounds: Bounds,
    given: usize,
}

impl<'l> Analyses<'l> {
    pub fn new(sources: impl IntoIterator<Item = Words<'l>>, bounds: Bounds) -> Self {
        let bounded = |words: Words<'l>| (words.max_rules(bounds.rules), None);
        let mut analyses = Analyses {
            sources: sources.into_iter().map(bounded).collect(),
            waiting: BinaryHeap::new(),
            bounds,
            given: 0,
        };
        (0..analyses.sources.len()).for_each(|source| analyses.refill(source));
        analyses
    }

    fn refill(&mut self, source: usize) {
        let (words, next) = &mut self.sources[source];
        *next = words.next();
        if let Some(word) = next {
            self.waiting.push(Reverse((word.rules().len(), source)));
        }
    }

    /// The limit that has cut the words short, if any. Ask once they have ended.
    pub fn cut(&self) -> Option<String> {
        if !self.waiting.is_empty() {
            return Some(format!("--max-analyses {}", self.bounds.analyses));
        }
        let is_cut = self.sources.iter().any(|(words, _)| words.truncated());
        is_cut.then(|| {
            let rules = self.bounds.rules;
            format!("--max-rules {rules} or the limit on a search's work")
        })
    }
}

impl<'l> Iterator for Analyses<'l> {
    type Item = Word<'l>;

    fn next(&mut self) -> Option<Word<'l>> {
        if self.given == self.bounds.analyses {
            return None;
        }
        let Reverse((_, source)) = self.waiting.pop()?;
        let word = self.sources[source].1.take();
        self.refill(source);
        self.given += 1;
        word
    }
}
