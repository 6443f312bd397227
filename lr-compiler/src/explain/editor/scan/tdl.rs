//! Scans a definition or a directive of TDL, or a setting of an ACE config.

use super::description::Node;
use super::scanner::{Scanner, extent};
use crate::explain::editor::outline::{Class, Content, Extent, Mark, NameKind, Role};
use crate::explain::editor::sketch::{Step, Wanted};
use crate::read::editing::{Kind, Token, defined_name_end, next_setting_token};

impl Scanner<'_> {
    /// Gives the name that the statement is about.
    pub fn tdl_statement(&mut self) -> Option<Mark> {
        match (self.token.kind, self.content()) {
            (Kind::Keyword, _) => self.directive(),
            (Kind::LetterSet | Kind::Dot | Kind::End, _) => {}
            (_, Content::Tdl(kind)) => return self.tdl_definition(kind),
            _ => self.config_setting(),
        }
        None
    }

    fn directive(&mut self) {
        let directive = self.slice(self.token).to_ascii_lowercase();
        self.advance();
        match directive.as_str() {
            ":begin" => {
                let content = self.environment();
                self.environments.push(content);
            }
            ":end" if self.environments.len() > 1 => _ = self.environments.pop(),
            ":include" => self.link(self.token, self.content(), false),
            _ => {}
        }
    }

    fn environment(&mut self) -> Content {
        if self.at_word(":config") {
            return Content::Settings;
        }
        if !self.at_word(":instance") {
            return Content::Tdl(NameKind::Type);
        }
        self.advance();
        if self.at_word(":status") {
            self.advance();
        }
        Content::Tdl(if self.at_word("lex-entry") {
            NameKind::Entry
        } else if self.at_word("lex-rule") {
            NameKind::Rule
        } else {
            NameKind::Instance
        })
    }

    fn tdl_definition(&mut self, kind: NameKind) -> Option<Mark> {
        let is_type = kind == NameKind::Type;
        if !is_type
            && self.next.kind != Kind::Define
            && let Some(end) = defined_name_end(self.text, self.token.start)
        {
            (self.token.kind, self.token.end) = (Kind::Name, end);
            self.next = self.after(self.token);
        }
        let role = match (self.token.kind, self.next.kind) {
            (Kind::Name, Kind::Define) => Role::Defines,
            (Kind::Name, Kind::Add) => Role::Uses,
            _ => return None,
        };
        let name = self.take(Class::Name(kind, role));
        self.advance();
        while self.eat(Kind::Affix) || self.eat(Kind::Pattern) {}
        let root = self.step(Step::Root);
        if is_type {
            self.step(Step::Defines(name.extent));
        }
        if is_type && role == Role::Uses {
            self.step(Step::Type(root, name.extent));
        }
        self.body(Node::root(root, is_type));
        Some(name)
    }

    fn config_setting(&mut self) {
        if !self.at(Kind::Name) || !matches!(self.next.kind, Kind::Define | Kind::Add) {
            return;
        }
        let key = self.slice(self.token).to_ascii_lowercase();
        self.take(Class::Keyword);
        let kind = kind_of_values(&key);
        loop {
            self.go_to(next_setting_token(
                self.text,
                self.token.end,
                &mut Vec::new(),
            ));
            self.want(kind.map_or(Wanted::Nothing, Wanted::Name));
            if self.at(Kind::Dot) || self.is_at_statement() {
                return;
            }
            match key.as_str() {
                "grammar-top" => self.link(self.token, Content::Tdl(NameKind::Type), true),
                "irregular-forms" => self.link(self.token, Content::Table, false),
                _ => {}
            }
            match kind {
                Some(kind) if self.at(Kind::Name) => self.setting_names(self.token, kind),
                _ => _ = self.mark(extent(self.token), Class::Text),
            }
        }
    }

    /// One value may be a whole path.
    fn setting_names(&mut self, value: Token, kind: NameKind) {
        let mut start = value.start;
        for name in self.slice(value).split(['.', ',']) {
            let end = start + name.len();
            if end > start {
                self.mark(Extent::new(start, end), Class::Name(kind, Role::Uses));
            }
            start = end + 1;
        }
    }
}

fn kind_of_values(key: &str) -> Option<NameKind> {
    match key.rsplit('-').next()? {
        "path" | "daughters" | "restrictor" => Some(NameKind::Feature),
        "roots" => Some(NameKind::Instance),
        "type" => Some(NameKind::Type),
        _ => None,
    }
}
