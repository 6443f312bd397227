//! Scans a statement of whatever language the file holds at that place.

use super::scanner::Scanner;
use crate::explain::editor::outline::{Content, Extent, Statement};
use crate::explain::editor::sketch::Wanted;
use crate::read::editing::Kind;

impl Scanner<'_> {
    pub fn statement(&mut self) {
        let (start, content) = (self.token.start, self.content());
        let depth = self.environments.len() - 1;
        self.steps.clear();
        let subject = match content {
            Content::Lr => self.lr_statement(),
            _ => self.tdl_statement(),
        };
        self.skip_rest(start);
        self.outline.statements.push(Statement {
            extent: Extent::new(start, self.previous.end.max(start)),
            subject,
            content,
            depth,
        });
    }

    /// Skips what is left of the statement, and at least one token of it.
    fn skip_rest(&mut self, start: usize) {
        if self.token.start == start && !self.at(Kind::Dot) && !self.is_at_end() {
            self.advance();
        }
        while !self.at(Kind::Dot) && !self.is_at_statement() {
            self.advance();
        }
        if self.token.start > start {
            self.want(Wanted::Nothing);
        }
        self.eat(Kind::Dot);
    }
}
