//! Deciding what a structure has left for later: its pending entries, and its appends.

use std::collections::VecDeque;
use std::fmt;

use crate::graph::{Failure, Outcome, Unifier};
use crate::limits;
use crate::{Structure, Word, Words};

/// One result of [`Structure::resolve`]: a word for each pending entry, and the structure with
/// those words.
#[derive(Clone, Debug)]
pub struct Resolution<'l> {
    words: Vec<Word<'l>>,
    structure: Structure<'l>,
}

impl<'l> Resolution<'l> {
    /// The words, in the order of [`Structure::pending`]. Each has its own structure, without what
    /// the phrase adds.
    pub fn words(&self) -> &[Word<'l>] {
        &self.words
    }

    /// The structure with all of the words unified in.
    pub fn structure(&self) -> &Structure<'l> {
        &self.structure
    }

    /// The structure, without a copy.
    pub fn into_structure(self) -> Structure<'l> {
        self.structure
    }
}

/// The ways to fill a structure's pending entries; see [`Structure::resolve`].
pub struct Resolutions<'l> {
    unstarted: Option<Resolution<'l>>,
    /// Partial resolutions take turns, so that endless words of one entry starve no other.
    partial: VecDeque<(Resolution<'l>, Words<'l>)>,
    max_rules: usize,
    truncated: bool,
}

impl<'l> Resolutions<'l> {
    /// Leaves out the words that take more than `most` rules.
    #[must_use]
    pub fn max_rules(mut self, most: usize) -> Self {
        self.max_rules = most;
        self
    }

    /// Whether a limit has cut the resolutions short. Ask once the iterator has ended.
    pub fn truncated(&self) -> bool {
        self.truncated
    }

    /// Gives a resolution back if it is complete, and otherwise has it take its turns.
    fn advance(&mut self, resolution: Resolution<'l>) -> Option<Resolution<'l>> {
        let structure = &resolution.structure;
        let Some(entry) = structure.pending.first() else {
            return Some(resolution);
        };
        let mut words = entry.words().max_rules(self.max_rules);
        words.guide(structure, structure.graph().anchors[0]);
        self.partial.push_back((resolution, words));
        None
    }
}

impl<'l> Iterator for Resolutions<'l> {
    type Item = Resolution<'l>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(complete) = self.unstarted.take().and_then(|start| self.advance(start)) {
            return Some(complete);
        }
        for _ in 0..limits::FRUITLESS_WORDS {
            // With many under way the newest goes first, which finishes some before more begin.
            let crowded = self.partial.len() > limits::PARTIAL_RESOLUTIONS;
            let (partial, mut words) = if crowded {
                self.partial.pop_back()
            } else {
                self.partial.pop_front()
            }?;
            let Some((word, structure)) =
                words.next_accepted(|word| partial.structure.fill_first(word.structure()))
            else {
                self.truncated |= words.truncated();
                continue;
            };
            let longer = Resolution {
                words: partial.words.iter().cloned().chain([word]).collect(),
                structure,
            };
            self.partial.push_back((partial, words));
            if let Some(complete) = self.advance(longer) {
                return Some(complete);
            }
        }
        self.truncated = true;
        self.partial.clear();
        None
    }
}

impl fmt::Debug for Resolutions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolutions")
            .field("truncated", &self.truncated)
            .finish_non_exhaustive()
    }
}

/// The ways to split a structure's lists; see [`Structure::split_appends`].
#[derive(Debug)]
pub struct Splits<'l> {
    found: std::vec::IntoIter<Structure<'l>>,
    truncated: bool,
}

impl Splits<'_> {
    /// Whether there were too many to give them all.
    pub fn truncated(&self) -> bool {
        self.truncated
    }
}

impl<'l> Iterator for Splits<'l> {
    type Item = Structure<'l>;

    fn next(&mut self) -> Option<Self::Item> {
        self.found.next()
    }
}

impl<'l> Structure<'l> {
    /// Runs the rules of the pending entries, and gives each choice of words that fits all that
    /// has been unified in since they were delayed. With none pending, it gives the structure.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::{LEXICON, features, rules, types};
    /// let walked = LEXICON.lookup("walked").next().unwrap().delay();
    /// let transitive = walked.with(&[features::COMPS], types::CONS).unwrap();
    /// let resolutions: Vec<_> = transitive.resolve().collect();
    /// assert_eq!(resolutions.len(), 1);
    /// assert_eq!(resolutions[0].words()[0].rules(), [rules::PAST]);
    /// ```
    pub fn resolve(&self) -> Resolutions<'l> {
        let unstarted = Some(Resolution {
            words: Vec::new(),
            structure: self.clone(),
        });
        Resolutions {
            unstarted,
            partial: VecDeque::new(),
            max_rules: usize::MAX,
            truncated: false,
        }
    }

    /// Gives a structure for each way to carry out the waiting appends. If `a ++ b` is known to be
    /// `< x, y >`, there are three: `a` has no, one or two elements. Unification has a single
    /// result, so it leaves such an append waiting. If there is none, this gives the structure
    /// itself.
    pub fn split_appends(&self) -> Splits<'l> {
        let mut found = Vec::new();
        let keep = |graph| found.push(self.changed_to(graph));
        let coverage = self
            .lexicon
            .engine
            .machine()
            .split_appends(self.graph(), keep);
        Splits {
            found: found.into_iter(),
            truncated: coverage.is_err(),
        }
    }

    /// The structure itself, unless no lists satisfy its appends over closed lists.
    pub(crate) fn solvable(self) -> Outcome<Self> {
        if self.graph().appends.is_empty() {
            return Ok(self);
        }
        let mut machine = self.lexicon.engine.machine();
        match machine.has_result(self.graph(), |machine| machine.finish(machine.input())) {
            Err(Failure::Clash) => Err(Failure::Clash),
            Ok(()) | Err(Failure::Limit) => Ok(self),
        }
    }

    /// Puts a word in the place of the first pending entry.
    fn fill_first(&self, word: &Structure<'l>) -> Outcome<Self> {
        let (signature, graph, word) = (self.lexicon.signature(), self.graph(), word.graph());
        let place = graph.anchors[0];
        if !graph.view_at(place).may_unify(signature, word.view()) {
            return Err(Failure::Clash);
        }
        let mut unifier = Unifier::new(signature, graph.with_room(word.cells.len() * 2));
        unifier.add_graph(place, word)?;
        unifier.settle()?;
        unifier.graph.anchors.remove(0);
        // The copy leaves out the appends that nothing leads to, so they are solved first.
        let mut filled = self.compacted(
            Structure::new(self.lexicon, unifier.graph)
                .solvable()?
                .graph(),
        );
        filled.pending.remove(0);
        Ok(filled)
    }
}
