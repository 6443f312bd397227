//! Takes the finished edges of a span, gives for each daughter of a rule those that it may take.

use std::cell::OnceCell;

use lr_runtime::Structure;

use crate::chart::{Edge, EdgeId};
use crate::grammar::Grammar;

pub(crate) struct Candidate<'l> {
    pub edge: EdgeId,
    /// For a key daughter, the rule with this edge in place. It is kept since an edge meets many
    /// neighbours.
    pub in_rule: OnceCell<Option<Box<Structure<'l>>>>,
}

#[derive(Default)]
pub(crate) struct Candidates<'l> {
    all: Vec<Candidate<'l>>,
    /// Where those of each daughter start, and where the last ones end. Empty if there is no edge.
    starts: Vec<usize>,
}

impl<'l> Candidates<'l> {
    pub fn new(grammar: &Grammar<'l>, edges: &[Edge<'l>], of_span: &[EdgeId]) -> Self {
        let mut candidates = Candidates::default();
        if of_span.is_empty() {
            return candidates;
        }
        candidates.starts.push(0);
        for rule in &grammar.rules {
            for daughter in rule.daughters.clone() {
                // Unary rules have been applied already.
                let edges_to_ask = if rule.is_unary() { &[] } else { of_span };
                for &edge in edges_to_ask {
                    if grammar.may_take(daughter, &edges[edge]) {
                        let in_rule = OnceCell::new();
                        candidates.all.push(Candidate { edge, in_rule });
                    }
                }
                candidates.starts.push(candidates.all.len());
            }
        }
        candidates
    }

    pub fn of(&self, daughter: usize) -> &[Candidate<'l>] {
        match self.starts.get(daughter..daughter + 2) {
            Some(&[start, end]) => &self.all[start..end],
            _ => &[],
        }
    }
}
