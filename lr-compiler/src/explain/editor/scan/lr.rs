//! Scans a statement of `.lr`.

use super::description::Node;
use super::scanner::{Scanner, after_sign};
use crate::explain::editor::outline::{Class, Content, Extent, Mark, NameKind, Role};
use crate::explain::editor::sketch::{Step, StepId};
use crate::read::editing::Kind;

/// The words that start a statement.
pub const KEYWORDS: [&str; 17] = [
    "allow",
    "constraint",
    "deny",
    "entries",
    "entry",
    "generic",
    "include",
    "instance",
    "irregular",
    "irregulars",
    "letters",
    "map",
    "rule",
    "set",
    "template",
    "type",
    "warn",
];

impl Scanner<'_> {
    /// Gives the name that the statement is about.
    pub fn lr_statement(&mut self) -> Option<Mark> {
        let keyword = KEYWORDS.into_iter().find(|word| self.at_word(word))?;
        self.take(Class::Keyword);
        match keyword {
            "type" => return self.lr_type(),
            "constraint" => return self.definition(NameKind::Type, Role::Uses),
            "template" => return self.definition(NameKind::Template, Role::Defines),
            "entry" => return self.definition(NameKind::Entry, Role::Defines),
            "generic" => return self.generic(),
            "rule" => return self.definition(NameKind::Rule, Role::Defines),
            "instance" => return self.definition(NameKind::Instance, Role::Defines),
            "letters" => return self.name(NameKind::Letters, Role::Defines),
            "map" => return self.name(NameKind::Map, Role::Defines),
            "include" => self.link(self.token, Content::Lr, false),
            "irregulars" => self.link(self.token, Content::Table, false),
            "entries" => self.word_list(),
            "irregular" => self.irregular(),
            "set" => self.lr_setting(),
            _ => {}
        }
        None
    }

    fn lr_type(&mut self) -> Option<Mark> {
        let name = self.name(NameKind::Type, Role::Defines)?;
        if self.at(Kind::OpenFeatures) {
            let root = self.step(Step::Root);
            self.step(Step::Defines(name.extent));
            self.step(Step::Inherits(root, name.extent));
            self.features(Node::root(root, true));
        }
        if self.eat(Kind::CloseList) {
            self.names(NameKind::Type, Role::Declares, Kind::Comma);
        }
        Some(name)
    }

    fn names(&mut self, kind: NameKind, role: Role, separator: Kind) {
        while self.name(kind, role).is_some() {
            // A period with a space after it ends the statement.
            let is_last = self.at(Kind::Dot) && self.next.start > self.token.end;
            if is_last || !self.eat(separator) {
                break;
            }
        }
    }

    fn generic(&mut self) -> Option<Mark> {
        let name = self.name(NameKind::Entry, Role::Defines)?;
        self.eat_pattern();
        let root = self.step(Step::Root);
        self.after_name(root);
        Some(name)
    }

    fn definition(&mut self, kind: NameKind, role: Role) -> Option<Mark> {
        let name = self.name(kind, role)?;
        let root = self.step(Step::Root);
        if kind == NameKind::Type {
            self.step(Step::Type(root, name.extent));
        }
        self.after_name(root);
        Some(name)
    }

    fn after_name(&mut self, root: StepId) {
        while !self.at(Kind::Define) && !self.at(Kind::Dot) && !self.is_at_statement() {
            self.before_body();
        }
        if self.eat(Kind::Define) {
            self.body(Node::root(root, false));
        }
        if self.eat(Kind::Derives) {
            // A rule may change whatever its input says.
            let output = self.step(Step::Root);
            self.body(Node::root(output, false));
        }
        self.patterns();
    }

    /// Takes one token of a stem, a status or the parameters.
    fn before_body(&mut self) {
        let token = self.token;
        if self.at(Kind::Tag) {
            self.step(Step::Parameter(after_sign(token)));
        } else if self.at(Kind::Text) && self.slice(token).starts_with("\"#") {
            self.step(Step::Parameter(Extent::new(token.start + 2, token.end - 1)));
        } else if self.previous.kind == Kind::Text && self.at_word("head") {
            self.take(Class::Keyword);
            return;
        }
        self.advance();
    }

    fn word_list(&mut self) {
        self.link(self.token, Content::Table, false);
        if self.eat(Kind::Text) && self.eat(Kind::Define) {
            self.template();
        }
    }

    fn irregular(&mut self) {
        self.name(NameKind::Rule, Role::Uses);
        loop {
            self.name(NameKind::Entry, Role::Uses);
            while self.eat(Kind::Text) || self.eat(Kind::Becomes) {}
            if !self.eat(Kind::Comma) {
                break;
            }
        }
    }

    fn lr_setting(&mut self) {
        if !self.at(Kind::Name) {
            return;
        }
        let setting = self.slice(self.token).to_ascii_lowercase();
        self.take(Class::Keyword);
        if !self.eat(Kind::Define) {
            return;
        }
        match setting.as_str() {
            "roots" => self.names(NameKind::Instance, Role::Uses, Kind::Comma),
            "deleted-daughters" => self.names(NameKind::Feature, Role::Uses, Kind::Comma),
            "index" => self.names(NameKind::Feature, Role::Uses, Kind::Dot),
            _ => {
                let root = self.step(Step::Root);
                self.body(Node::root(root, false));
            }
        }
    }
}
