//! Scans a description of either language.

use super::scanner::{Scanner, after_sign, extent};
use crate::explain::editor::outline::{Class, Extent, Mark, NameKind, Role};
use crate::explain::editor::sketch::{Step, StepId, Wanted};
use crate::read::editing::Kind;
use crate::source::limits;

/// Where a description stands.
#[derive(Clone, Copy)]
pub struct Node {
    step: StepId,
    depth: usize,
    /// It is the root of a type's definition: its features are the type's, and its types are
    /// supertypes, which need not have a common subtype yet.
    is_declaring: bool,
}

impl Node {
    pub fn root(step: StepId, is_declaring: bool) -> Self {
        Node {
            step,
            depth: 0,
            is_declaring,
        }
    }

    fn inner(self, step: StepId) -> Self {
        Node {
            step,
            depth: self.depth + 1,
            is_declaring: false,
        }
    }
}

impl Scanner<'_> {
    /// Goes on to `=>`, the patterns or the end of the statement, over whatever is out of place.
    pub fn body(&mut self, node: Node) {
        loop {
            let start = self.token.start;
            self.description(node);
            let is_over = self.at(Kind::Dot) || self.at(Kind::Derives) || self.is_at_patterns();
            if is_over || self.is_at_statement() {
                return;
            }
            if self.token.start == start {
                self.advance();
            }
        }
    }

    fn description(&mut self, node: Node) {
        if node.depth > limits::NESTING {
            return;
        }
        let (before, mut is_choice) = (self.steps.len(), false);
        while self.operand(node) {
            if self.eat(Kind::Or) || self.eat(Kind::Append) {
                self.steps.truncate(before);
                is_choice = true;
            } else if !self.eat(Kind::And) && !self.at(Kind::Default) {
                break;
            }
        }
        if is_choice {
            self.forget_steps(before);
        }
    }

    /// What need not hold must not narrow what follows. At the end of the text, though, the
    /// cursor is still inside it.
    fn forget_steps(&mut self, from: usize) {
        if self.wanted.is_none() {
            self.steps.truncate(from);
        }
    }

    /// False if there is none.
    fn operand(&mut self, node: Node) -> bool {
        let mut need_not_hold = false;
        while self.eat(Kind::Default) || self.eat(Kind::Not) {
            need_not_hold = true;
        }
        while self.is_lr() && self.at_word("new") {
            self.take(Class::Keyword);
        }
        self.want(match node.is_declaring {
            true => Wanted::Name(NameKind::Type),
            false => Wanted::At(NameKind::Type, node.step),
        });
        let before = self.steps.len();
        let is_there = !self.is_at_statement() && self.simple(node);
        if need_not_hold {
            self.forget_steps(before);
        }
        is_there
    }

    fn simple(&mut self, node: Node) -> bool {
        match self.token.kind {
            Kind::Name => {
                let name = self.take(Class::Name(NameKind::Type, Role::Uses));
                self.step(Step::Type(node.step, name.extent));
            }
            Kind::Tag => {
                self.step(Step::Tag(node.step, after_sign(self.token)));
                self.advance();
            }
            Kind::Text | Kind::Quoted | Kind::Regex => self.advance(),
            Kind::Call => self.call(node),
            Kind::Stray if self.at_word("@") => _ = self.template(),
            Kind::OpenFeatures => self.features(node),
            Kind::OpenList => self.list(node.inner(node.step), Kind::CloseList),
            Kind::OpenDifference => {
                let list = self.step(Step::Items(node.step));
                self.list(node.inner(list), Kind::CloseDifference);
            }
            Kind::OpenGroup => {
                self.advance();
                self.description(node.inner(node.step));
                self.eat(Kind::CloseGroup);
            }
            _ => return false,
        }
        true
    }

    /// Takes `@name`, or a lone `@`.
    pub fn template(&mut self) -> Option<Mark> {
        let class = Class::Name(NameKind::Template, Role::Uses);
        let name = (self.at(Kind::Call)).then(|| self.mark(after_sign(self.token), class));
        if name.is_some() {
            self.advance();
        } else if self.at_word("@") {
            self.advance();
            self.want(Wanted::Name(NameKind::Template));
        }
        name
    }

    fn call(&mut self, node: Node) {
        let name = self.template().map_or(Extent::default(), |it| it.extent);
        let call = self.step(Step::Call(node.step, name));
        if !self.eat(Kind::OpenGroup) {
            return;
        }
        for number in 0.. {
            let argument = self.step(Step::Argument(call, number));
            self.description(node.inner(argument));
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.eat(Kind::CloseGroup);
    }

    pub fn features(&mut self, node: Node) {
        self.advance();
        loop {
            while self.eat(Kind::Comma) {}
            let Some(value) = self.path(node) else {
                break;
            };
            self.description(node.inner(value));
        }
        self.eat(Kind::CloseFeatures);
    }

    fn path(&mut self, node: Node) -> Option<StepId> {
        let mut at = node.step;
        loop {
            self.want(Wanted::At(NameKind::Feature, at));
            if !self.at(Kind::Name) || self.is_at_statement() {
                return (at != node.step).then_some(at);
            }
            let role = match node.is_declaring && at == node.step {
                true => Role::Declares,
                false => Role::Uses,
            };
            at = self.step(Step::Feature(at, extent(self.token)));
            self.take(Class::Name(NameKind::Feature, role));
            if !self.eat(Kind::Dot) {
                return Some(at);
            }
        }
    }

    fn list(&mut self, mut list: Node, close: Kind) {
        self.advance();
        while !self.at(close) && !self.at(Kind::Ellipsis) {
            let first = self.step(Step::First(list.step));
            self.description(Node {
                step: first,
                ..list
            });
            list.step = self.step(Step::Rest(list.step));
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        if !self.eat(Kind::Ellipsis) && self.eat(Kind::Dot) {
            self.description(list);
        }
        self.eat(close);
    }
}
