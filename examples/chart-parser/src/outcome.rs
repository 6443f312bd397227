//! What comes of parsing a sentence.

use std::collections::BTreeSet;
use std::fmt;

use lr_runtime::Structure;

use crate::tree::Tree;

/// What cut the search short, so that parses may be missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    Stems,
    Words,
    Splits,
    UnaryRules,
    Edges,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Limit::Stems => "a token has too many possible stems or entries",
            Limit::Words => "an entry has more words than were derived (see --max-rules)",
            Limit::Splits => "a list can be split in too many ways",
            Limit::UnaryRules => "unary phrase rules keep feeding each other",
            Limit::Edges => "the chart is full (see --max-edges)",
        })
    }
}

#[derive(Default)]
pub struct Outcome<'l> {
    pub trees: Vec<Tree<'l>>,
    pub edges: usize,
    /// The positions of the tokens that no entry covers.
    pub unknown: Vec<usize>,
    pub limits: BTreeSet<Limit>,
}

impl<'l> Outcome<'l> {
    /// Records a limit if it is reached, and says whether it is.
    pub(crate) fn note(&mut self, limit: Limit, is_reached: bool) -> bool {
        if is_reached {
            self.limits.insert(limit);
        }
        is_reached
    }

    /// One structure for each way to split the lists that appends are waiting on.
    pub(crate) fn splits(&mut self, structure: Structure<'l>) -> Vec<Structure<'l>> {
        if !structure.has_waiting_appends() {
            return vec![structure];
        }
        let splits = structure.split_appends();
        self.note(Limit::Splits, splits.truncated());
        splits.collect()
    }
}
