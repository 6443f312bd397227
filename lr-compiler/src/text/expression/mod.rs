//! Checks a regular expression in Perl's syntax, and writes it in that of the runtime's engine.
//!
//! The two differ in what they take for plain letters, as in `[[({]` and `{{`, and in their POSIX
//! classes. Reading it here also spares every user of the compiler a dependency on that engine.

mod parser;

use lr_runtime::internal::format::text::{Expression, ExpressionId};
use lr_runtime::internal::ids::IdVec;
use rustc_hash::FxHashMap;

use crate::source::{Problem, Span};
pub use parser::Extent;
use parser::{Fault, translate};

#[derive(Clone, Copy)]
pub struct Checked {
    pub id: ExpressionId,
    pub groups: usize,
}

#[derive(Default)]
pub struct Expressions {
    pub all: IdVec<ExpressionId, Expression>,
    known: FxHashMap<(String, Extent), Checked>,
}

impl Expressions {
    /// `span` is the place of `text`.
    pub fn add(&mut self, text: &str, extent: Extent, span: Span) -> Result<Checked, Problem> {
        if let Some(&known) = self.known.get(&(text.to_owned(), extent)) {
            return Ok(known);
        }
        let (expression, groups) = translate(text, extent).map_err(|Fault(at, what)| {
            let length = text[at..].chars().next().map_or(0, char::len_utf8);
            let place = Span {
                start: span.start + at as u32,
                end: span.start + (at + length) as u32,
                ..span
            };
            Problem::error("a regular expression is faulty")
                .at(place, what)
                .help(r"a sign that is meant as itself needs a `\` before it")
        })?;
        let id = self.all.add(expression);
        self.known
            .insert((text.to_owned(), extent), Checked { id, groups });
        Ok(Checked { id, groups })
    }
}
