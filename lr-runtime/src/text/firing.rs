//! The record of the rules that have fired on a line.

use crate::Structure;

/// The kind of rule that has fired.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// A rule that rewrites the line before it is split.
    Tokenizer,
    /// A token-mapping rule.
    Mapping,
    /// A lexical-filtering rule.
    Filtering,
}

/// One use of a rule; see [`Scanner::explaining`](crate::Scanner::explaining).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Firing<'l> {
    /// The kind of rule.
    pub stage: Stage,
    /// Its name; for a tokenizer rule, its file and line.
    pub rule: String,
    /// What it has taken.
    pub inputs: Vec<Item<'l>>,
    /// What else it has matched.
    pub context: Vec<Item<'l>>,
    /// What it has made.
    pub outputs: Vec<Item<'l>>,
}

/// A line, a token or a word in a [`Firing`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item<'l> {
    /// The line itself, `dogs<4:8>` for a token, or `dog_n1 plural<4:8>` for a word.
    pub label: String,
    /// That of a token.
    pub structure: Option<Structure<'l>>,
}

/// `None` where nobody has asked for the record.
pub(super) type Trace<'l> = Option<Vec<Firing<'l>>>;

impl<'l> Item<'l> {
    pub(super) fn new(
        name: &str,
        characters: Option<std::ops::Range<usize>>,
        structure: Option<Structure<'l>>,
    ) -> Self {
        let label = match characters {
            Some(place) => format!("{name}<{}:{}>", place.start, place.end),
            None => name.to_owned(),
        };
        Item { label, structure }
    }
}
