//! A grammar's regular expressions, each compiled when a text first has the letters that it needs.

use std::cell::OnceCell;
use std::ops::Range;

use fancy_regex::{Captures, Regex, RegexBuilder};

use super::error::{ScanError, Scanned};
use crate::format::text::{Expression, ExpressionId, Letters};
use crate::ids::IdVec;
use crate::limits;

struct Lazy {
    source: Expression,
    full: OnceCell<Regex>,
    for_ascii: OnceCell<Regex>,
}

pub(super) struct Expressions(IdVec<ExpressionId, Lazy>);

/// An expression that is ready for one text.
pub(super) struct Search<'a> {
    regex: &'a Regex,
    text: &'a str,
    /// The byte at which the expression takes the text to start.
    pub start: usize,
    /// The name of the rule, for errors.
    rule: &'a str,
}

pub(super) struct Groups<'a> {
    captures: Captures<'a, str>,
    start: usize,
}

impl Groups<'_> {
    /// The bytes of a group, if it has had a part in the match. Group 0 is the whole.
    pub fn get(&self, number: usize) -> Option<Range<usize>> {
        let found = self.captures.get(number)?;
        Some(self.start + found.start()..self.start + found.end())
    }
}

impl Expressions {
    pub fn new(sources: IdVec<ExpressionId, Expression>) -> Self {
        let lazy = |source| Lazy {
            source,
            full: OnceCell::new(),
            for_ascii: OnceCell::new(),
        };
        Expressions(sources.into_vec().into_iter().map(lazy).collect())
    }

    /// False only if it matches no text with just these letters.
    #[inline]
    pub fn may_match(&self, id: ExpressionId, letters: Letters) -> bool {
        let needs = &self.0[id].source.needs;
        needs.iter().all(|need| need.meets(letters))
    }

    pub fn search<'a>(
        &'a self,
        id: ExpressionId,
        text: &'a str,
        rule: &'a str,
    ) -> Scanned<Search<'a>> {
        let lazy = &self.0[id];
        let (cell, source) = if lazy.source.for_ascii != lazy.source.full && text.is_ascii() {
            (&lazy.for_ascii, &lazy.source.for_ascii)
        } else {
            (&lazy.full, &lazy.source.full)
        };
        let regex = match cell.get() {
            Some(regex) => regex,
            None => {
                let regex = compile(source, rule)?;
                cell.get_or_init(|| regex)
            }
        };
        Ok(Search {
            regex,
            text,
            start: 0,
            rule,
        })
    }
}

#[cold]
fn compile(source: &str, rule: &str) -> Scanned<Regex> {
    RegexBuilder::new(source)
        .backtrack_limit(limits::BACKTRACKING_STEPS)
        .delegate_size_limit(limits::EXPRESSION_BYTES)
        .build()
        .map_err(|error| {
            ScanError::Grammar(format!(
                "a regular expression of the rule `{rule}` cannot be compiled: {error}"
            ))
        })
}

impl<'a> Search<'a> {
    pub fn is_match(&self) -> Scanned<bool> {
        self.regex
            .is_match(&self.text[self.start..])
            .map_err(|_| self.gave_up())
    }

    /// The bytes of the first match that starts at `from` or later.
    pub fn find(&self, from: usize) -> Scanned<Option<Range<usize>>> {
        let found = self
            .regex
            .find_from_pos(&self.text[self.start..], from - self.start);
        let found = found.map_err(|_| self.gave_up())?;
        Ok(found.map(|it| self.start + it.start()..self.start + it.end()))
    }

    /// `find`, with the groups.
    pub fn groups(&self, from: usize) -> Scanned<Option<Groups<'a>>> {
        let start = self.start;
        let found = self
            .regex
            .captures_from_pos(&self.text[start..], from - start);
        let found = found.map_err(|_| self.gave_up())?;
        Ok(found.map(|captures| Groups { captures, start }))
    }

    #[cold]
    fn gave_up(&self) -> ScanError {
        ScanError::Limit(format!(
            "a regular expression of the rule `{}` backtracks too much on this line",
            self.rule
        ))
    }
}
