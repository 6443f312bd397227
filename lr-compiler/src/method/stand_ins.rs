//! Strings that stand for those which differ from entry to entry.
//!
//! An entry's own strings differ from each other and from all that rules test, just as their
//! stand-ins do. A word of a form may be any string at all. So what a rule does with its stand-in it
//! does with the word, but a clash with it proves nothing.

use lr_runtime::internal::format::cell::{self, Cell};
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::Graph;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandIn {
    /// One of an entry's own strings.
    Own(usize),
    /// A word of the form that this many spelling rules have made.
    FormWord { spelling_rules: usize, word: usize },
}

#[derive(Debug)]
pub struct StandIns {
    /// Each starts with this, and no tested string does.
    marker: String,
}

impl StandIns {
    pub fn new<'t>(tested: impl Iterator<Item = &'t str> + Clone) -> Self {
        let mut marker = "\u{ffff}".to_owned();
        while tested.clone().any(|text| text.starts_with(&marker)) {
            marker.push('\u{ffff}');
        }
        StandIns { marker }
    }

    pub fn text(&self, stand_in: StandIn) -> String {
        match stand_in {
            StandIn::Own(number) => format!("{}{number}", self.marker),
            StandIn::FormWord {
                spelling_rules,
                word,
            } => format!("{}{spelling_rules}.{word}", self.marker),
        }
    }

    pub fn parse(&self, text: &str) -> Option<StandIn> {
        let numbers = text.strip_prefix(&self.marker)?;
        Some(match numbers.split_once('.') {
            None => StandIn::Own(numbers.parse().ok()?),
            Some((rules, word)) => StandIn::FormWord {
                spelling_rules: rules.parse().ok()?,
                word: word.parse().ok()?,
            },
        })
    }

    pub fn is_form_word(&self, text: &str) -> bool {
        matches!(self.parse(text), Some(StandIn::FormWord { .. }))
    }

    /// A canonical graph with `string` for each word of a form, except those of the form that `kept`
    /// spelling rules have made.
    pub fn forget_forms(&self, signature: &Signature, graph: &Graph, kept: Option<usize>) -> Graph {
        let mut forgotten = graph.clone();
        let mut has_changed = false;
        for (at, _) in cell::scan(&graph.cells).filter(|(_, cell)| cell.is_text()) {
            if let Some(StandIn::FormWord { spelling_rules, .. }) = self.parse(graph.text(at))
                && Some(spelling_rules) != kept
            {
                forgotten.set(at, Cell::leaf(signature.string.get()));
                has_changed = true;
            }
        }
        has_changed
            .then(|| forgotten.canonical(signature))
            .flatten()
            .unwrap_or(forgotten)
    }
}
