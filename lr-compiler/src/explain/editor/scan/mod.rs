//! Takes text that may be half written; gives its outline, or the sketch of one statement.
//!
//! It has the readers' lexers, but it reports nothing and gives up on nothing.

mod again;
mod description;
mod lr;
mod patterns;
mod scanner;
mod statement;
mod tdl;

use super::outline::{Content, Outline};
use super::sketch::{Step, Wanted};
pub use again::outline_again;
pub use lr::KEYWORDS;
use scanner::Scanner;

pub fn outline(text: &str, content: Content) -> Outline {
    if content == Content::Table {
        return Outline::default();
    }
    let mut scanner = Scanner::new(text, 0, content);
    while !scanner.is_at_end() {
        scanner.statement();
    }
    scanner.outline
}

/// The steps of the statement at `start`, and what is wanted if the text ends before it does.
pub fn sketch(text: &str, start: usize, content: Content) -> (Vec<Step>, Wanted) {
    let mut scanner = Scanner::new(text, start, content);
    scanner.statement();
    if content == Content::Lr {
        scanner.want(Wanted::Keyword);
    }
    (scanner.steps, scanner.wanted.unwrap_or(Wanted::Nothing))
}
